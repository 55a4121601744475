"""The rules and the score of ITC 2007, as terms. A color is a period and a room: period * rooms + room."""

import math
from collections import defaultdict

import numpy as np

from ... import Instance
from ...formats.itc import ExamSet
from ...model.arrays import Array, Floats
from ...model.keywords import RuleKeywords
from ...model.limits import require_memory
from ...model.terms import ClassTerm, PairTerm
from .students import Students


def students_of(exam_set: ExamSet) -> Students:
    taken = defaultdict(list)
    for exam, students in enumerate(exam_set.students):
        for student in dict.fromkeys(students):
            taken[student].append(exam)
    return Students(list(range(len(exam_set.minutes))), list(map(tuple, taken.values())), list(taken))


def _heads(exam_set: ExamSet) -> Floats:
    return np.array([len(students) for students in exam_set.students], np.float64)


def nearness_parts(exam_set: ExamSet) -> dict[str, Array]:
    """What one student pays for exams in two different periods, by the part of the score."""
    weights, every = exam_set.weights, np.arange(len(exam_set.periods))
    days = np.array([period.start.toordinal() for period in exam_set.periods])
    gap, same_day = np.abs(every[:, None] - every), days[:, None] == days
    return {
        "two in a row": weights["TWOINAROW"][0] * (same_day & (gap == 1)),
        "two in a day": weights["TWOINADAY"][0] * (same_day & (gap > 1)),
        "period spread": (gap > 0) & (gap <= weights["PERIODSPREAD"][0]),
    }


def front_load(exam_set: ExamSet) -> Floats:
    """What each exam pays for each period. Of two with one head count, the earlier counts as the larger."""
    largest, last, cost = exam_set.weights["FRONTLOAD"]
    costs, periods = np.zeros((len(exam_set.minutes), len(exam_set.periods))), len(exam_set.periods)
    costs[np.argsort(-_heads(exam_set), kind="stable")[:largest], max(periods - last, 0) :] = cost
    return costs


def _color_costs(exam_set: ExamSet) -> Floats:
    by_period = front_load(exam_set) + [period.cost for period in exam_set.periods]
    by_period[np.array(exam_set.minutes)[:, None] > [period.minutes for period in exam_set.periods]] = np.inf
    return np.asarray(by_period[:, :, None] + [room.cost for room in exam_set.rooms]).reshape(len(by_period), -1)


def binding_pairs(exam_set: ExamSet, kind: str) -> Array:
    """The pairs under one of the file's rules. A coincidence of two exams that share a student is void."""
    pairs = [(one, other) for one, rule, other in exam_set.pair_rules if rule == kind and one != other]
    if kind == "EXAM_COINCIDENCE":
        pairs = [
            (one, other) for one, other in pairs if set(exam_set.students[one]).isdisjoint(exam_set.students[other])
        ]
    return np.array(pairs, np.int32).reshape(-1, 2)


def _relations(exam_set: ExamSet, students: Students) -> list[PairTerm]:
    every = np.arange(len(exam_set.periods), dtype=np.int32)
    blocks, gaps = every.repeat(len(exam_set.rooms)), every[:, None] - every
    pairs, shared = students.clashes
    nearness = np.where(gaps == 0, np.inf, sum(nearness_parts(exam_set).values()))
    relations = [PairTerm("table", pairs, shared, nearness, blocks)]
    for kind, barred in ("AFTER", gaps <= 0), ("EXCLUSION", gaps == 0), ("EXAM_COINCIDENCE", gaps != 0):
        pairs = binding_pairs(exam_set, kind)
        if len(pairs):
            relations.append(PairTerm("table", pairs, np.ones(len(pairs)), np.where(barred, np.inf, 0), blocks))
    return relations


def _quotas(exam_set: ExamSet) -> list[ClassTerm]:
    heads, quotas = _heads(exam_set), []
    exams = np.arange(len(heads), dtype=np.int32)
    if exam_set.alone:
        # An exam that is alone counts for as many as could ever share a room, and so leaves no place for another.
        most = max(1, int((np.sort(heads).cumsum() <= max(room.seats for room in exam_set.rooms)).sum()))
        amounts = np.where(np.isin(exams, exam_set.alone), float(most), 1.0)
        quotas.append(ClassTerm("range", exams, amounts, math.inf, least=np.zeros(1), most=np.full(1, float(most))))
    lengths, kinds = np.unique(exam_set.minutes, return_inverse=True)
    cost = exam_set.weights["NONMIXEDDURATIONS"][0]
    if cost and len(lengths) > 1:
        quotas.append(ClassTerm("variety", exams, np.ones(len(exams)), float(cost), kinds=kinds.astype(np.int32)))
    return quotas


def competition_problem(exam_set: ExamSet) -> tuple[Instance, int, RuleKeywords]:
    """The instance, the number of colors and the rules for `solve`, whose objective is then the score."""
    exams, periods = len(exam_set.minutes), len(exam_set.periods)
    colors = periods * len(exam_set.rooms)
    require_memory(48.0 * (exams * colors + periods**2), f"{exams:,} exams in {colors:,} pairs of a period and a room")
    rules: RuleKeywords = {
        "relations": _relations(exam_set, students_of(exam_set)),
        "quotas": _quotas(exam_set),
        "color_costs": _color_costs(exam_set),
        "sizes": _heads(exam_set),
        "capacity": np.tile([float(room.seats) for room in exam_set.rooms], periods),
    }
    return Instance.from_pairs(vertices=range(exams), default_penalty=0), colors, rules

"""A plan to start from, dealt like cards. It keeps the sizes, the sections and a quota, but perhaps no other rule."""

import numpy as np

from ...model.arrays import Array, Ints
from .problem import Problem


def _ranks(ordered: Array) -> Array:
    """The place of each entry among its equals."""
    return np.asarray(np.arange(len(ordered)) - np.searchsorted(ordered, ordered))


def _seats(problem: Problem) -> tuple[Ints, Array]:
    """The group and the section of each seat, in the order in which they are dealt to."""
    heads, division = problem.sizing.heads, problem.sizing.division
    sections = np.zeros(len(heads), np.int64)
    if division is not None:
        sections = np.repeat(np.arange(len(division.groups)), division.groups)
    if division is not None and not problem.sizing.has_bench:
        each, spare = np.divmod(np.bincount(division.sections), division.groups)
        heads = each[sections]
        heads[_ranks(sections) < spare[sections]] += 1
    groups = np.repeat(np.arange(len(heads), dtype=np.int32), heads)
    turns = (np.arange(len(groups)) - np.repeat(np.cumsum(heads) - heads, heads) + 0.5) / heads[groups]
    return groups[np.lexsort((turns, sections[groups]))], sections[groups]


def _keys(problem: Problem) -> list[Array]:
    """What to sort the people by, the weightiest last. Dealing spreads whatever is sorted together."""
    asked, everyone = problem.asked, np.arange(len(problem.parties))
    keys: list[Array] = []
    for numbers in [trait.numbers for trait in asked.traits if trait.numbers is not None][:1]:
        # As many bands as a group has seats, so that each group gets some from the top, the middle and the bottom.
        keys.append(np.argsort(np.argsort(numbers)) * problem.sizing.heads.max() // len(everyone))
    keys += [trait.codes for trait in reversed(asked.traits) if trait.codes is not None]
    keys += [~np.isin(everyone, demand.people) for demand in reversed(asked.demands)]
    return keys


def dealt(problem: Problem, seed: int) -> Ints:
    """Those who find no seat have the group -1. They are the ones who have sat out least."""
    (seats, of_section), keys, random = _seats(problem), _keys(problem), np.random.default_rng(seed % 2**64)
    plan, n, division = np.full_like(problem.homes, -1), len(problem.parties), problem.sizing.division
    sections = np.zeros(n, np.int32) if division is None else division.sections
    room, queue = np.bincount(of_section, minlength=sections.max() + 1), random.permutation(n)[problem.parties]
    turns = problem.asked.sat_out.sum(axis=0) + 0.5 * problem.asked.sat_out[-1:].sum(axis=0)
    for row in plan:
        order = np.lexsort((random.permutation(n), *keys, sections))
        if len(seats) < n or problem.sizing.has_bench:
            by_claim = np.lexsort((queue, -turns, problem.may_sit_out, sections))
            resting = by_claim[_ranks(sections[by_claim]) >= room[sections[by_claim]]]
            turns[resting] += 1
            order = order[~np.isin(order, resting)]
        row[order] = seats[(np.cumsum(room) - room)[sections[order]] + _ranks(sections[order])]
    return plan

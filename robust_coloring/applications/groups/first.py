"""A plan to start from, dealt like cards. It keeps the sizes, the sections and a quota, but perhaps no other rule."""

from __future__ import annotations

import numpy as np

from ...model.arrays import Array, Ints
from .problem import Problem


def _seats(problem: Problem) -> Ints:
    """The group of each seat, section by section, in the order in which they are dealt to."""
    heads, division = problem.sizing.heads, problem.sizing.division
    sections = np.zeros(len(heads), np.int64)
    if division is not None:
        sections = np.repeat(np.arange(len(division.groups)), division.groups)
        each, spare = np.divmod(np.bincount(division.sections), division.groups)
        heads = each[sections] + (np.arange(len(heads)) - np.searchsorted(sections, sections) < spare[sections])
    groups = np.repeat(np.arange(len(heads), dtype=np.int32), heads)
    turns = (np.arange(len(groups)) - np.repeat(np.cumsum(heads) - heads, heads) + 0.5) / heads[groups]
    return np.asarray(groups[np.lexsort((turns, sections[groups]))], np.int32)


def _keys(problem: Problem) -> list[Array]:
    """What to sort the people by, the weightiest last. Dealing spreads whatever is sorted together."""
    asked, everyone = problem.asked, np.arange(len(problem.parties))
    keys: list[Array] = []
    for numbers in [trait.numbers for trait in asked.traits if trait.numbers is not None][:1]:
        # As many bands as a group has seats, so that each group gets some from the top, the middle and the bottom.
        keys.append(np.argsort(np.argsort(numbers)) * problem.sizing.heads.max() // len(everyone))
    keys += [trait.codes for trait in reversed(asked.traits) if trait.codes is not None]
    keys += [~np.isin(everyone, demand.people) for demand in reversed(asked.demands)]
    return keys if problem.sizing.division is None else [*keys, problem.sizing.division.sections]


def dealt(problem: Problem, seed: int) -> Ints:
    """Those who find no seat have the group -1: they are the ones who have sat out least, and longest ago."""
    seats, keys, random = _seats(problem), _keys(problem), np.random.default_rng(seed % 2**64)
    plan, n = np.full_like(problem.homes, -1), len(problem.parties)
    turns = problem.asked.sat_out.sum(axis=0) + 0.5 * problem.asked.sat_out[-1:].sum(axis=0)
    queue = random.permutation(n)[problem.parties]
    for row in plan:
        order = np.lexsort((random.permutation(n), *keys))
        if (resting := n - len(seats)) > 0:
            out = np.lexsort((queue, turns, ~problem.may_sit_out))[:resting]
            turns[out] += 1
            order = order[~np.isin(order, out)]
        row[order] = seats[: len(order)]
    return plan

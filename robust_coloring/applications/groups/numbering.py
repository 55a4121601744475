"""Numbers the groups of each section in a run, and alike in every round. Who is with whom does not change."""

from collections import Counter, deque

import numpy as np

from ...formats.handout import alphabetical
from ...model.arrays import Array, Ints
from .problem import Problem
from .sections import sections_by

NO_SECTION = -1


def _runs(held: Ints, is_fixed: Array) -> Ints:
    """A section for each number. They come in order, except that one goes early or late to meet its fixed group."""
    lengths = Counter(held[held != NO_SECTION].tolist())
    anchors: dict[int, int] = {}
    for number in np.flatnonzero(is_fixed & (held != NO_SECTION)).tolist():
        anchors.setdefault(int(held[number]), number)
    anchored, free = deque(anchors), deque(sorted(lengths.keys() - anchors.keys()))
    layout: list[int] = []
    while anchored or free:
        is_due = anchored and (not free or len(layout) + lengths[free[0]] > anchors[anchored[0]])
        section = (anchored if is_due else free).popleft()
        layout += [section] * lengths[section]
    return np.array(layout + [NO_SECTION] * (len(held) - len(layout)), np.int32)


def _numbers(held: Ints, wanted: Ints, is_fixed: Array, kinds: Array) -> Ints:
    """Each group's new number. Within a kind, groups and numbers are paired in the order of their sections."""
    numbers, loose = np.arange(len(held), dtype=np.int32), np.flatnonzero(~is_fixed & (held != wanted))
    groups, vacant = (loose[np.lexsort((sections[loose], kinds[loose]))] for sections in (held, wanted))
    numbers[groups] = vacant
    return numbers


def _renamed(plans: Ints, numbers: Ints) -> Ints:
    return np.where(plans < 0, plans, numbers[plans])


def in_runs(problem: Problem, plans: Ints) -> Ints:
    """`plans` are the best and its alternatives, by round. All get the same numbers, so they differ as they did.

    A group keeps its number if someone is pinned to it or has stayed in it, and trades only with one of equal limits.
    """
    rules, names, count = problem.rules, problem.asked.sections.names, problem.palette.count
    if not names or not all(term.is_alike() for term in rules.terms):
        return plans
    ranks = np.argsort(sorted(range(len(names)), key=lambda section: alphabetical(names[section])))
    sections = _renamed(problem.asked.sections.codes, ranks.astype(np.int32))
    kinds = np.unique(np.column_stack(problem.sizing.limits), axis=0, return_inverse=True)[1].ravel()
    plans, layout = plans.copy(), None
    for turn, homes in enumerate(problem.homes):
        groups, is_fixed = plans[:, turn], np.zeros(count, bool)
        for given in (homes, rules.pins):
            if given is not None:
                is_fixed[groups[(groups == given) & (groups >= 0)]] = True
        held = sections_by(groups[0], sections, count)
        wanted = layout if layout is not None and sorted(layout) == sorted(held) else _runs(held, is_fixed)
        if (homes >= 0).sum() > len(homes) / 2:  # most people know their numbers already
            wanted = sections_by(homes, sections, count)
        renamed = _renamed(groups, _numbers(held, wanted, is_fixed, kinds))
        if rules.costs is not None:
            people, priced, _ = rules.costs
            if not np.array_equal(groups[:, people] == priced, renamed[:, people] == priced):
                is_fixed[priced] = True
                renamed = _renamed(groups, _numbers(held, wanted, is_fixed, kinds))
        plans[:, turn] = renamed
        layout = sections_by(renamed[0], sections, count) if layout is None else layout
    return plans

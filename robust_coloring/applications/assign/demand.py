"""How many resources a schedule needs, and simple rules that place its tasks. Tasks are in order of their starts.

Where any task may use any resource, the most tasks that run at once is exactly enough. Where some may not, that is
only a bound, and it is known to be enough only when an assignment meets it.
"""

import heapq
from collections.abc import Callable, Iterator
from itertools import takewhile

import numpy as np

from ...model.arrays import Array, Floats, classes_of
from .eligibility import Allowed

Loads = tuple[Floats, Floats]  # the size of each task, and the capacity of each resource
MOST_KINDS = 200  # of task, whose resources are counted one kind at a time: clearer reasons against their cost


def busiest(starts: Floats, frees: Floats, among: Array | None = None) -> Array:
    """The largest set of tasks, of all or of those listed, that all overlap."""
    tasks = np.arange(len(starts)) if among is None else among
    n = len(tasks)
    if not n:
        return tasks
    ends = np.maximum(np.searchsorted(starts[tasks], frees[tasks]), np.arange(n) + 1)  # one past the last it blocks
    peak = int(np.argmax(np.arange(1, n + 1) - np.cumsum(np.bincount(ends, minlength=n))[:n]))
    return np.asarray(tasks[: peak + 1][ends[: peak + 1] > peak])


def shortage(starts: Floats, frees: Floats, allowed: Allowed) -> tuple[Array, Array] | None:
    """Tasks that overlap and outnumber the resources that any of them may use, and those resources."""
    kinds = allowed.kinds
    for usable in kinds[np.argsort(kinds.sum(axis=1), kind="stable")[:MOST_KINDS]]:
        confined = ~(kinds & ~usable).any(axis=1)
        tasks = busiest(starts, frees, np.flatnonzero(confined[allowed.kind_of]))
        if len(tasks) > usable.sum():
            return tasks, np.flatnonzero(usable)
    return None


def least_needed(starts: Floats, frees: Floats, allowed: Allowed) -> int:
    """Tasks that can share no resource, as in two terminals, are counted apart and added up."""
    choices, firsts = allowed.kinds.sum(axis=1)[allowed.kind_of], allowed.kinds.argmax(axis=1)[allowed.kind_of]
    return sum(
        max(len(busiest(starts, frees, tasks[choices[tasks] > 0])), len(np.unique(firsts[tasks[choices[tasks] == 1]])))
        for tasks in classes_of(allowed.pools)
    )


def _placed(
    starts: Floats, frees: Floats, allowed: Allowed, prices: Callable[[int, Array], Floats] | None = None
) -> Iterator[int]:
    """Each task takes the resource that has been idle longest, or -1 if none is idle.

    `prices` are for a task and the idle resources that it may use, of which it then takes one of the cheapest.
    """
    usable, free_at = list(map(np.flatnonzero, allowed.kinds)), np.full(allowed.kinds.shape[1], -np.inf)
    for task, kind in enumerate(allowed.kind_of.tolist()):
        idle = usable[kind][free_at[usable[kind]] <= starts[task]]
        if not len(idle):
            yield -1
            continue
        if prices:
            own = prices(task, idle)
            idle = idle[own == own.min()]
        resource = idle[free_at[idle].argmin()]
        free_at[resource] = frees[task]
        yield resource


def _sparing(starts: Floats, frees: Floats, allowed: Allowed, loads: Loads | None) -> Iterator[int]:
    """Each task takes the idle resource that the fewest tasks can use.

    A resource that fills faster than the schedule advances comes after the others, so that it lasts to the end.
    """
    n, due = len(starts), np.zeros(len(allowed.demand))  # the task by which what each holds is its fair share
    chosen = _placed(
        starts, frees, allowed, lambda task, idle: allowed.demand[idle] + n * np.maximum(due[idle] - task, 0)
    )
    for task, resource in enumerate(chosen):
        if loads and resource >= 0:
            due[resource] += n * loads[0][task] / max(loads[1][resource], 1e-100)
        yield resource


def first_plan(starts: Floats, frees: Floats, resources: int, allowed: Allowed | None, loads: Loads | None) -> Array:
    """Each task takes the resource that has been idle longest, which is best if only its next task could be hit.

    Where that leaves some task with none, or overfills a resource, the scarce ones are spared. -1 is no resource.
    """
    if allowed is None:
        idle = [(-np.inf, resource) for resource in range(min(resources, len(starts)))]
        return np.array([heapq.heapreplace(idle, (free, idle[0][1]))[1] for free in frees.tolist()], np.int32)
    chosen = list(takewhile(lambda resource: resource >= 0, _placed(starts, frees, allowed)))
    if len(chosen) < len(starts) or (loads and (np.bincount(chosen, loads[0], resources) > loads[1]).any()):
        chosen = list(_sparing(starts, frees, allowed, loads))
    return np.array(chosen, np.int32)


def packs_into(starts: Floats, frees: Floats, allowed: Allowed, count: int) -> bool:
    """Whether a thrifty rule finds an assignment that uses this many resources at most."""
    # Of those in use, take the one that others need least; or else open the one that serves most. Ties go to the first.
    prices, used = 2 * len(starts) + 1 - allowed.demand, set()
    for resource in _placed(starts, frees, allowed, lambda _, idle: prices[idle] * len(prices) + idle):
        used.add(resource)
        if resource < 0 or len(used) > count:
            return False
        prices[resource] = allowed.demand[resource]
    return True

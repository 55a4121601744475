"""Gives out the rooms of one period, so that its exams are split as little as can be found."""

import random
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from ... import Instance, Result, solve
from ...model.budget import Budget
from ...model.keywords import RuleKeywords
from .rooms import Rooms

Seating = dict[int, dict[int, int]]  # the students of each exam in each of its rooms
Free = list[tuple[int, int]]  # the free seats of a room, and the room, in rising order

EXAMS_SHUFFLED, MOST_SHUFFLES = 1200, 300  # for one period; more seldom saves a room
STRAY = 0.15  # how often a shuffled attempt takes a room at random
PACKING_ITERATIONS = 5000
OVERTIME = 1.1  # of a time limit, to find rooms at all: without them the timetable is lost


def parts_in(seating: Seating) -> int:
    return sum(map(len, seating.values()))


def _free(rooms: Rooms, seating: Seating) -> Free:
    left = rooms.seats.tolist()
    for exam, own in seating.items():
        for room, students in own.items():
            left[room] -= left[room] if rooms.alone[exam] else students
    return sorted((seats, room) for room, seats in enumerate(left) if seats)


def _take(free: Free, students: int, alone: bool, draw: random.Random | None = None) -> dict[int, int] | None:
    """The tightest room that holds them all. Failing that, the largest is filled and the rest go on."""
    taken = {}
    while students:
        if not free:
            return None
        which = bisect_left(free, (students, 0))
        if draw is not None and draw.random() < STRAY:
            which = draw.randrange(which if which < len(free) else 0, len(free))
        seats, room = free.pop(min(which, len(free) - 1))
        taken[room] = min(seats, students)
        students -= taken[room]
        if seats > taken[room] and not alone:
            insort(free, (seats - taken[room], room))
    return taken


def _filled(
    rooms: Rooms, seated: Seating, exams: Sequence[int], whole_first: bool, draw: random.Random | None = None
) -> Seating | None:
    """Seats the students who have no room yet, an exam at a time.

    With `whole_first`, an exam that would be split waits for those that need not be.
    """
    seating, free, queue = dict(seated), _free(rooms, seated), list(exams)
    for turn, exam in enumerate(queue):
        own, alone = seating.get(exam, {}), rooms.alone[exam]
        students = int(rooms.heads[exam]) - sum(own.values())
        if whole_first and turn < len(exams) and not alone and free and students > free[-1][0]:
            queue.append(exam)
            continue
        usable = [(seats, room) for seats, room in free if seats == rooms.seats[room]] if alone else free
        taken = _take(usable, students, alone, draw)
        if taken is None:
            return None
        seating[exam] = own | taken
        free = [(seats, room) for seats, room in free if room not in taken] if alone else free
    return seating


def _in_parts(rooms: Rooms, exams: Sequence[int]) -> Seating | None:
    """Seats exams that are alone in the way that `Rooms.sufficient` counts on."""
    seating: Seating = defaultdict(dict)
    free = _free(rooms, {})
    for exam in exams:
        for students in rooms.parts(exam):
            which = bisect_left(free, (students, 0))
            if which == len(free):
                return None
            seating[exam][free.pop(which)[1]] = students
    return dict(seating)


def _packed(sizes: Sequence[int], colors: int, budget: Budget, iterations: int, limits: RuleKeywords) -> Result:
    items = Instance.from_pairs(vertices=range(len(sizes)), default_penalty=0)
    rules: RuleKeywords = {**limits, "sizes": np.array(sizes, float)}
    seconds = budget.as_options()["time_limit"]
    return solve(items, colors, time_limit=seconds, iterations=iterations, threads=1, on_interrupt="raise", **rules)


def _covered(rooms: Rooms, alone: Sequence[int], sharing: int, budget: Budget) -> Seating | str:
    """Deals the rooms to the exams that are alone, and to the others as one. Without a way, it returns a status."""
    needs = [*rooms.heads[list(alone)].tolist(), sharing]
    result = _packed(
        rooms.seats.tolist(), len(needs), budget, 20 * PACKING_ITERATIONS, {"min_size": np.array(needs, float)}
    )
    if result.array is None:
        return result.status
    dealt = ([(int(rooms.seats[r]), r) for r in np.flatnonzero(result.array == k).tolist()] for k in range(len(alone)))
    return {exam: _take(free, need, True) or {} for exam, free, need in zip(alone, dealt, needs, strict=False)}


def seat_alone(rooms: Rooms, exams: Sequence[int], budget: Budget) -> Seating | str:
    """Rooms for the exams that are alone, which leave seats for the others; or else "infeasible" or "unknown"."""
    alone = sorted((exam for exam in exams if rooms.alone[exam]), key=lambda exam: -rooms.heads[exam])
    sharing = sum(int(rooms.heads[exam]) for exam in exams if not rooms.alone[exam])
    if rooms.heads[list(exams)].sum() > rooms.total:
        return "infeasible"
    for seating in _in_parts(rooms, alone), _filled(rooms, {}, alone, False):
        if seating is not None and sum(seats for seats, _ in _free(rooms, seating)) >= sharing:
            return seating
    key = frozenset(exams)
    if key in rooms.coverings:
        return rooms.coverings[key]
    overtime = budget.until(OVERTIME * budget.time_limit)
    covering = _covered(rooms, alone, sharing, overtime)
    if covering != "unknown" or overtime.seconds_left:
        rooms.coverings[key] = covering
    return covering


def _repacked(rooms: Rooms, seating: Seating, budget: Budget) -> Seating | None:
    """Every exam that could be in one shared room is, if the rooms that the others leave can be packed so."""
    kept = {exam: own for exam, own in seating.items() if rooms.alone[exam] or rooms.fewest[exam] > 1}
    exams, free = [exam for exam in seating if exam not in kept], _free(rooms, kept)
    if parts_in(seating) == parts_in(kept) + len(exams):
        return None
    sizes = rooms.heads[exams].tolist()
    capacity = np.array([seats for seats, _ in free], float)
    packing = _packed(sizes, len(free), budget, PACKING_ITERATIONS, {"capacity": capacity}).array
    if packing is None:
        return None
    return kept | {exam: {free[k][1]: size} for exam, k, size in zip(exams, packing.tolist(), sizes, strict=True)}


def _shuffled(rooms: Rooms, exams: Sequence[int]) -> Iterator[Seating | None]:
    draw, heads = random.Random(0), dict(zip(exams, rooms.heads[list(exams)].tolist(), strict=True))
    for attempt in range(min(EXAMS_SHUFFLED // len(exams), MOST_SHUFFLES)):
        noise = draw.random()
        order = sorted(exams, key=lambda exam: (not rooms.alone[exam], -heads[exam] * (1 - noise * draw.random())))
        yield _filled(rooms, {}, order, attempt % 2 == 0, draw)


def _seat(rooms: Rooms, exams: Sequence[int], budget: Budget, in_haste: bool) -> Seating | None:
    alone = seat_alone(rooms, exams, budget)
    if isinstance(alone, str):
        return None
    sharing = sorted((exam for exam in exams if exam not in alone), key=lambda exam: -rooms.heads[exam])
    best = min((_filled(rooms, alone, sharing, whole_first) or {} for whole_first in (True, False)), key=parts_in)
    fewest = rooms.fewest[list(exams)].sum()
    if in_haste or parts_in(best) == fewest:
        return best
    for other in _shuffled(rooms, exams):
        if not budget.seconds_left:
            return best
        if other is not None:
            best = min(best, other, key=parts_in)
        if parts_in(best) == fewest:
            return best
    return _repacked(rooms, best, budget) or best


def seat(rooms: Rooms, exams: Sequence[int], budget: Budget, in_haste: bool = False) -> Seating | None:
    """None if no way was found, which cannot happen under the limits that suffice.

    In haste, or once the time is up, the first way is taken.
    """
    key = frozenset(exams)
    if key in rooms.seatings:
        return rooms.seatings[key]
    seating = _seat(rooms, exams, budget, in_haste)
    if not in_haste and budget.seconds_left:
        rooms.seatings[key] = seating
    return seating


def _keeping(rooms: Rooms, exams: Sequence[int], claims: Seating, vacated: Collection[int]) -> Seating | None:
    """Each exam takes the seats that it claims, then others in the same rooms, and then those of other rooms."""
    seating: Seating = {exam: {} for exam in exams}
    waiting, left = {exam: int(rooms.heads[exam]) for exam in exams}, rooms.seats.tolist()
    first: dict[int, int] = {}  # the exam that entered each room first
    # Where a room is too full, an exam that is split already gives way.
    by_right = sorted(claims, key=lambda exam: (not rooms.alone[exam], len(claims[exam]), -rooms.heads[exam]))
    for beyond_claim, exam in product((0, rooms.total), by_right):
        for room, claimed in claims[exam].items():
            students, other = min(claimed + beyond_claim, waiting[exam], left[room]), first.get(room, exam)
            if students and room not in vacated and (other == exam or not rooms.alone[[exam, other]].any()):
                seating[exam][room] = seating[exam].get(room, 0) + students
                waiting[exam] -= students
                left[room] -= students
                first[room] = other
    return _filled(rooms, seating, sorted(exams, key=lambda exam: (not rooms.alone[exam], -waiting[exam])), False)


def reseat(rooms: Rooms, exams: Sequence[int], claims: Seating, budget: Budget) -> Seating | None:
    """Students keep the seats that their exams claim, unless an exam that is alone needs the room.

    One that is alone, and has outgrown its one room, moves to a larger one in place of being split.
    """

    def has_outgrown(exam: int) -> bool:
        is_whole = rooms.alone[exam] and len(claims[exam]) == rooms.fewest[exam] == 1
        return bool(is_whole and rooms.seats[min(claims[exam])] < rooms.heads[exam])

    def splits(seating: Seating) -> int:
        alone = (exam for exam in exams if rooms.alone[exam] and rooms.fewest[exam] == 1)
        return sum(len(seating[exam]) > max(len(claims.get(exam, ())), 1) for exam in alone)

    def kept(seating: Seating) -> int:
        return sum(min(count, seating[exam].get(room, 0)) for exam in claims for room, count in claims[exam].items())

    claims = {exam: own for exam, own in claims.items() if not has_outgrown(exam)}
    seating = _keeping(rooms, exams, claims, ())
    if seating and not splits(seating):
        return seating
    cheapest = sorted(range(len(rooms.seats)), key=lambda room: sum(own.get(room, 0) for own in claims.values()))
    choices = [*([room] for room in cheapest), *(cheapest[:count] for count in range(len(cheapest)))]
    tries = [*(_keeping(rooms, exams, claims, vacated) for vacated in choices), seat(rooms, exams, budget)]
    return min(filter(None, tries), key=lambda each: (splits(each), -kept(each), parts_in(each)), default=None)


def seat_in(seats: Sequence[int], heads: Mapping[int, int], allowed: Mapping[int, Sequence[int]]) -> Seating:
    """Seats as many as can be in the rooms that each exam has been given, as a greatest flow."""
    seating: Seating = {exam: dict.fromkeys(own, 0) for exam, own in allowed.items()}
    free = list(seats)

    def enter(exam: int, students: int, tried: set[int]) -> int:
        """Up to so many enter one room, from which others may go on to their other rooms. It returns how many."""
        for room in seating[exam]:
            if room in tried:
                continue
            tried.add(room)
            for other, own in seating.items():
                if own.get(room) and not free[room]:
                    free[room] = enter(other, min(students, own[room]), tried)
                    own[room] -= free[room]
            entered = min(students, free[room])
            if entered:
                seating[exam][room] += entered
                free[room] -= entered
                return entered
        return 0

    for exam, waiting in heads.items():
        while waiting and (entered := enter(exam, waiting, set())):
            waiting -= entered
    return seating

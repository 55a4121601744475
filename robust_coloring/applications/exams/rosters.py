"""The students of each exam in order of name, and which of its rooms each one has."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from itertools import groupby

from ...formats.handout import alphabetical

Seats = Mapping[Hashable, str]  # the room of each student of one exam, or "" for none


def rosters_of(enrolments: Mapping[Hashable, Sequence[Hashable]]) -> dict[Hashable, list[Hashable]]:
    """An exam that nobody takes has an empty one."""
    rosters = defaultdict(list)
    for student in sorted(enrolments, key=alphabetical):
        for exam in enrolments[student]:
            rosters[exam].append(student)
    return rosters


def divided(roster: Sequence[Hashable], counts: Mapping[Hashable, int], earlier: Seats) -> Seats:
    """As many students as can keep their earlier rooms. The others fill the seats that are left, in order."""
    if len(counts) == 1 and sum(counts.values()) >= len(roster):  # most exams, and far quicker than seat by seat
        (only_room,) = counts
        return dict.fromkeys(roster, str(only_room))
    left, kept = Counter({str(room): count for room, count in counts.items()}), {}
    for student, room in earlier.items():
        if left[room]:
            kept[student] = room
            left[room] -= 1
    vacant = left.elements()
    return {student: kept.get(student) or next(vacant, "") for student in roster}


def first_students(seats: Seats) -> dict[str, str]:
    """The first student of each run of names in one room, with that room. `by_name` undoes this."""
    return {str(next(run)): room for room, run in groupby(seats, seats.__getitem__)}


def by_name(roster: Sequence[Hashable], firsts: Seats) -> Seats:
    keys, rooms = zip(*sorted((alphabetical(student), room) for student, room in firsts.items()), strict=True)
    # A name that comes before all of them joins the first run.
    return {student: rooms[bisect_right(keys, alphabetical(student), lo=1) - 1] for student in roster}

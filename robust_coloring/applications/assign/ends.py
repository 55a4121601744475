"""Which columns of a schedule say when each task runs."""

import re

from ...formats.tables.grid import Grid
from ...formats.tables.roles import Role, plain, words_of
from ...model.errors import show
from .choosing import Chooser
from .roles import ARRIVAL, DATE, DELAY, DEPARTURE, DURATION, END, ID, MONTH, START, YEAR

_TIME_WORDS = re.compile("time|hour|minute|zeit|heure|hora|tijd|open|clos|first|last|earl|late|ready|due|^off?$")
_TIMES = ("clock", "moment", "number")


def _times_under(chooser: Chooser, heading: Role) -> list[int]:
    named = chooser.named
    return named(heading, "clock", "moment") or named(heading, "number") or named(heading, "date")


def _is_travel(chooser: Chooser) -> bool:
    """A departure and an arrival count for more than a passing word, such as the "out" of "taxi out"."""
    departure, arrival = chooser.named(DEPARTURE, *_TIMES), chooser.named(ARRIVAL, *_TIMES)
    has_ends = all(chooser.grid.named(role, chooser.free(*_TIMES)) for role in (START, END))
    return bool(departure and arrival) and departure != arrival and not has_ends


def _is_complete(chooser: Chooser) -> bool:
    return bool(chooser.places[START] and (chooser.places[END] or chooser.places[DURATION]))


def _may_be_time(grid: Grid, column: int, ends: list[int]) -> bool:
    """A heading such as t0 or "hour" may stand above times. Of others, only a pair such as "Slot 1, Slot 2" may."""
    heading = plain(grid.headings[column])
    words = [set(words_of(grid.headings[i])) for i in ends]
    is_short = len(heading) < 3 and heading not in ("x", "y")
    return is_short or bool(_TIME_WORDS.search(heading) or (len(ends) > 1 and words[0] & words[1]))


def _by_cells(chooser: Chooser) -> None:
    """Where the headings leave an end open, the columns of times must be just as many as are needed."""
    grid, places, free = chooser.grid, chooser.places, chooser.free
    known = places[START] + places[END]
    wanted = 2 - len(known + places[DURATION])
    if not wanted:
        raise grid.source.error("no column is known to hold the start; give --column start=COLUMN", grid.line)
    numbers = [i for i in free("number") if not any(grid.named(role, [i]) for role in (ID, DELAY, DATE, YEAR, MONTH))]
    if len(numbers) > wanted and numbers[0] == 0 and (grid.width == 3 or grid.is_counter(0)):
        numbers = numbers[1:]
    times, lengths = free("clock", "moment"), free("duration") or ([] if grid.header else numbers)
    if wanted == 2 and len(times) == len(lengths) == 1:
        places[START], places[DURATION] = times, lengths
        return
    found = next((each for each in (times, free("date")) if len(each) >= wanted), numbers)
    if len(found) < wanted == 2 and grid.width == 3 and len(times) != 1:
        found = [1, 2]  # reading them says which cell is no time
    if len(found) != wanted:
        examples = known + (found if len(found) > wanted else times + numbers)
        if len(examples) < 2:
            raise grid.source.error("there are no columns of times; expected id,start,end rows", grid.line)
        options = [grid.option(start=examples[0], end=i) for i in examples[1:4]]
        options.append(grid.option(start=examples[0], duration=examples[-1]))
        raise grid.doubt("it is not clear which columns say when a task starts and ends", options)
    if grid.header and not all(_may_be_time(grid, i, found + known) for i in found if i in free("number")):
        first, last = sorted(known + found) + places[DURATION]
        options = [] if places[DURATION] else [grid.option(start=first, end=last)]
        options.append(grid.option(start=first, duration=last))
        names = " and ".join(show(grid.name(i)) for i in found)
        raise grid.doubt(f"nothing says that the numbers in {names} are times", options)
    for column in found:
        places[END if places[START] else START] = [column]


def choose_ends(chooser: Chooser) -> bool:
    """Finds the start, and the end or the duration. Says whether the headings leave open which end comes first."""
    grid, places = chooser.grid, chooser.places
    if places[START] or places[END] or places[DURATION] or not _is_travel(chooser):
        chooser.fill(START, _times_under(chooser, START))
        if not places[DURATION]:
            chooser.fill(END, _times_under(chooser, END))
    is_open = not places[START] and not places[END]
    for heading in (DEPARTURE, ARRIVAL) if is_open else (ARRIVAL, DEPARTURE):
        if not _is_complete(chooser):
            chooser.fill(END if places[START] else START, _times_under(chooser, heading))
    ranges = [i for i in places[START] or chooser.free() if chooser.kinds.get(i) == "range"]
    if not places[START] and chooser.free(*_TIMES):  # then 3-4 may as well be a score or an age
        ranges = [i for i in ranges if re.search(r"[:hm]|\d{4}", " ".join(grid.sample(i)))]
    if len(ranges) == 1 and not places[END]:
        places[START], places[END], places[DURATION] = ranges, ranges, []
        return False
    if not places[END]:
        chooser.fill(DURATION, chooser.named(DURATION, "number", "clock", "duration"))
    if not _is_complete(chooser):
        _by_cells(chooser)
    return is_open and grid.header is not None

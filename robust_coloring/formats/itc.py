"""The examination track of the International Timetabling Competition 2007: `.exam` problems and `.sln` solutions."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from ..model.errors import counted, show
from .output import replacing
from .reading import Reading, record
from .source import Path, Source

PAIR_RULES = ("AFTER", "EXCLUSION", "EXAM_COINCIDENCE")
_WEIGHTS = {"TWOINAROW": 1, "TWOINADAY": 1, "PERIODSPREAD": 1, "NONMIXEDDURATIONS": 1, "FRONTLOAD": 3}  # numbers each
_SECTIONS = ("Exams", "Periods", "Rooms", "PeriodHardConstraints", "RoomHardConstraints", "InstitutionalWeightings")
_HEADING = re.compile(r"\[\s*(\w+)\s*(?::\s*(\d{1,9})\s*)?\]")
_LARGEST = 10**9


class Period(NamedTuple):
    start: datetime
    minutes: int
    cost: int


class Room(NamedTuple):
    seats: int
    cost: int


@dataclass(frozen=True)
class ExamSet:
    """Exams, periods and rooms are numbered from 0, in the file's order."""

    minutes: list[int]
    students: list[list[str]]  # of each exam
    periods: list[Period]
    rooms: list[Room]
    pair_rules: list[tuple[int, str, int]]
    alone: list[int]
    weights: dict[str, list[int]]


class _Row(NamedTuple):
    source: Source
    line: int
    cells: list[str]

    def require(self, holds: bool, expected: str) -> None:
        if not holds:
            raise self.source.error(f"expected {expected}, not {show(', '.join(self.cells))}", self.line)

    def number(self, cell: int) -> int:
        text = self.cells[cell]
        if not re.fullmatch("[0-9]{1,10}", text) or int(text) > _LARGEST:
            raise self.source.error(f"expected a whole number from 0 to {_LARGEST:,}, not {show(text)}", self.line)
        return int(text)

    def position(self, cell: int, count: int, noun: str) -> int:
        found = self.number(cell)
        if found >= count:
            raise self.source.error(f"there is no {noun} {found}; they are numbered from 0 to {count - 1}", self.line)
        return found


def _rows(source: Source) -> list[_Row]:
    lines = enumerate(source.text.splitlines(), 1)
    rows = (_Row(source, line, re.findall(r'[^,;\s"]+', text.decode())) for line, text in lines)
    return [row for row in rows if row.cells]


def is_exam_set(source: Source) -> bool:
    return source.suffix == ".exam" or re.match(rb"\s*\[Exams:\s*\d+\]", source.text) is not None


def _sections(source: Source) -> dict[str, list[_Row]]:
    sections: dict[str, list[_Row]] = {}
    promised: dict[str, tuple[int, int]] = {}
    name = None
    for row in _rows(source):
        if row.cells[0].startswith("["):
            heading = _HEADING.fullmatch(" ".join(row.cells))
            if heading is None or heading[1] not in _SECTIONS:
                raise source.error(f"expected one of the sections {', '.join(_SECTIONS)}", row.line)
            name = heading[1]
            if name in sections:
                raise source.error(f"the section {name} is given twice", row.line)
            sections[name] = []
            if heading[2]:
                promised[name] = int(heading[2]), row.line
        elif name is None:
            raise source.error("an ITC 2007 problem starts with a line such as [Exams:607]", row.line)
        else:
            sections[name].append(row)
    for name, (count, line) in promised.items():
        if count != len(sections[name]):
            raise source.error(f"{name} should have {counted(count, 'line')}, and has {len(sections[name]):,}", line)
    for name in _SECTIONS:
        if not sections.get(name) and not name.endswith("Constraints"):
            raise source.error(f"the section {name} is missing or empty")
    return sections


def _period(row: _Row) -> Period:
    expected = "a date, a time, minutes and a cost, such as 15:04:2005, 09:30:00, 210, 0"
    row.require(len(row.cells) == 4, expected)
    try:
        start = datetime.strptime(" ".join(row.cells[:2]), "%d:%m:%Y %H:%M:%S")
    except ValueError:
        row.require(False, expected)
    return Period(start, row.number(2), row.number(3))


def _room(row: _Row) -> Room:
    row.require(len(row.cells) == 2, "seats and a cost")
    return Room(row.number(0), row.number(1))


def _pair_rule(row: _Row, exams: int) -> tuple[int, str, int]:
    row.require(len(row.cells) == 3 and row.cells[1] in PAIR_RULES, f"two exams with {' or '.join(PAIR_RULES)} between")
    one, kind, other = row.position(0, exams, "exam"), row.cells[1], row.position(2, exams, "exam")
    row.require(one != other or kind == "EXAM_COINCIDENCE", "two different exams")
    return one, kind, other


def _alone(row: _Row, exams: int) -> int:
    row.require(row.cells[1:] == ["ROOM_EXCLUSIVE"], "an exam and ROOM_EXCLUSIVE")
    return row.position(0, exams, "exam")


def _weights(source: Source, rows: list[_Row]) -> dict[str, list[int]]:
    weights: dict[str, list[int]] = {}
    for row in rows:
        name = row.cells[0]
        row.require(name in _WEIGHTS and name not in weights, f"each of {', '.join(_WEIGHTS)} once")
        row.require(len(row.cells) == 1 + _WEIGHTS[name], f"{name} and {counted(_WEIGHTS[name], 'number')}")
        weights[name] = [row.number(cell) for cell in range(1, len(row.cells))]
    missing = [name for name in _WEIGHTS if name not in weights]
    if missing:
        raise source.error(f"the weight {missing[0]} is missing")
    return weights


def read_exam_set(source: Source) -> ExamSet:
    sections = _sections(source)
    exams = sections["Exams"]
    found = ExamSet(
        minutes=[row.number(0) for row in exams],
        students=[row.cells[1:] for row in exams],
        periods=[_period(row) for row in sections["Periods"]],
        rooms=[_room(row) for row in sections["Rooms"]],
        pair_rules=[_pair_rule(row, len(exams)) for row in sections.get("PeriodHardConstraints", ())],
        alone=sorted({_alone(row, len(exams)) for row in sections.get("RoomHardConstraints", ())}),
        weights=_weights(source, sections["InstitutionalWeightings"]),
    )
    counts = {"vertices": len(exams), "students": len(set().union(*found.students))}
    counts |= {"enrolments": sum(map(len, found.students)), "periods": len(found.periods), "rooms": len(found.rooms)}
    record(Reading(source.name, "ITC 2007", counts=counts))
    return found


def read_solution(source: Source, exam_set: ExamSet) -> list[tuple[int, int]]:
    """Each exam's period and room."""
    places = []
    for row in _rows(source):
        row.require(len(row.cells) == 2, "a period and a room")
        places.append((row.position(0, len(exam_set.periods), "period"), row.position(1, len(exam_set.rooms), "room")))
    if len(places) != len(exam_set.minutes):
        raise source.error(f"expected a line for each of the {len(exam_set.minutes):,} exams, not {len(places):,}")
    return places


def write_solution(path: Path, places: Sequence[tuple[int, int]]) -> None:
    with replacing(path) as file:
        file.write("".join(f"{period}, {room}\n" for period, room in places).encode())

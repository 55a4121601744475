"""The roles of a schedule's columns, and the kinds of time that a column may hold."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace

from ...formats.tables.grid import Grid, is_gap
from ...formats.tables.roles import Role, made_of
from ...formats.tables.schema import Schema
from ...formats.tables.times import DAY, parse_duration, parse_time, split_range, weekdays_of, with_year

ARRIVAL = Role("arrival", "arrive arrives arr sta eta ata inblock sibt ankunft arrivée llegada chegada arrivo aankomst")
DEPARTURE = Role(
    "departure",
    "depart departs leave leaves dep std etd atd offblock sobt abflug abfahrt salida partida partenza vertrek",
)
_OF_TIME = "time date day datetime timestamp at hour minute planned scheduled sched crs local utc"
_TRAVEL = f"arrival departure {ARRIVAL.spellings} {DEPARTURE.spellings}"
ID = Role(
    "id",
    "task flight flt job name label meeting event trip course shift subject session booking title summary activity "
    "flug vol vuelo aufgabe tâche tarea schicht",
    required=False,
)
START = Role(
    "start",
    "starttime begin from starts begins beginn anfang von début inicio inizio desde van "
    "checkin in pickup dtstart release",
    phrases=made_of(f"start starts started starting begin in {_TRAVEL} {_OF_TIME}"),
)
END = Role(
    "end",
    "endtime finish stop to until ends till ende bis fin fim fine hasta eind einde tot checkout out dropoff dtend",
    phrases=made_of(f"end ends ended ending finish stop out {_TRAVEL} {_OF_TIME}"),
)
DURATION = Role(
    "duration",
    "length dur elapsed minutes mins min hours hrs seconds dauer durée duración duração durata duur "
    "processing nights days",
    required=False,
    phrases=made_of(f"duration length elapsed in minutes min mins hours seconds {_OF_TIME}"),
)
DATE = Role(
    "date",
    "day flightdate fldate weekday dayofweek datum tag fecha jour data dia dag giorno wochentag when",
    required=False,
    phrases=made_of(f"start end year month week dayof in out {_TRAVEL} {_OF_TIME}"),
)
DELAY = Role(
    "delay",
    "late lateness verspätung retard retraso atraso ritardo vertraging",
    numeric=True,
    required=False,
    phrases=made_of(f"delay minutes min {_TRAVEL}"),
)
ROLES = (ID, START, END, DURATION, DATE, DELAY)
SCHEDULE = Schema("a schedule", ROLES, other_headings=(ARRIVAL, DEPARTURE))
DELAYS = Schema("a list of delays", (replace(DELAY, spellings=f"{DELAY.spellings} minutes arrdelay", required=True),))
ORIGIN = Role("origin", "originairport from orig source von van origine origen origem")
DESTINATION = Role("dest", "destination destairport destinationairport to nach naar ziel destino")
YEAR, MONTH = Role("year", "jahr année año ano anno jaar yr"), Role("month", "monat mois mes mese maand")
WEEK = Role("week", "woche semaine semana")


def kind_of_text(text: str) -> str:
    for order in ("dmy", "mdy"):
        with suppress(ValueError):
            kind, value = parse_time(with_year(text), order)
            return {"number": "number", "clock time": "clock"}.get(kind, "moment" if value % DAY else "date")
    for kind, parse in (("range", split_range), ("weekday", weekdays_of), ("duration", parse_duration)):
        with suppress(ValueError):
            parse(text)
            return kind
    return "text"


def kind_of(grid: Grid, column: int) -> str:
    """What most cells of the column hold."""
    kinds = Counter(kind_of_text(cell) for cell in grid.sample(column) if not is_gap(cell))
    if kinds["moment"]:
        kinds["moment"] += kinds.pop("date", 0)
    if kinds["weekday"] < 0.9 * kinds.total():
        kinds["text"] += kinds.pop("weekday", 0)
    return kinds.most_common(1)[0][0] if kinds.total() else "empty"

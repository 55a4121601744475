"""A folder with an iCalendar file for each person."""

import hashlib
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timezone
from functools import cache
from typing import Any, NamedTuple

from ..model.errors import InputError, import_extra
from .output import make_folder
from .source import Path

LONGEST_NAME = 120  # bytes; file systems allow 255
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)\s*(\.|$)", re.IGNORECASE)  # which Windows reserves
_FIRST_REVISION = datetime(2025, 1, 1, tzinfo=timezone.utc)  # seconds since then fit a SEQUENCE until 2093
_END = b"END:VCALENDAR\r\n"


class Event(NamedTuple):
    """Times are local: they show as written, wherever the calendar is opened."""

    key: str  # an event with the same key replaces this one when it is imported
    title: str
    start: datetime
    end: datetime | None
    place: str


def require_calendars(purpose: str = "--calendars") -> Any:
    return import_extra("icalendar", "calendar", purpose)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _printable(text: str) -> str:
    return "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in text)


def _as_text(library: Any, text: str) -> Any:
    """As a value of RFC 5545. The library's own escaping would turn a backslash and an N into a new line."""
    return library.prop.vInline(re.sub(r"[\\;,]", r"\\\g<0>", _printable(text)))


def file_names(people: Iterable[str]) -> dict[str, str]:
    """A name that has to change, or that a file system could take for another, gets a code that tells it apart."""

    def safe(name: str) -> str:
        name = re.sub(r'^[-. ]|[<>:"/\\|?*]', "_", "".join(c if c.isprintable() else "_" for c in name)) or "_"
        short = name.encode()[:LONGEST_NAME].decode(errors="ignore")
        return f"_{short}" if _DEVICES.match(name) else short

    def folded(name: str) -> str:
        return unicodedata.normalize("NFKD", name).casefold()

    stems = {name: name if safe(name) == name else f"{safe(name)}-{_digest(name)[:10]}" for name in people}
    times = Counter(map(folded, stems.values()))
    return {
        name: f"{stem}-{_digest(name)[:10]}.ics" if times[folded(stem)] > 1 else f"{stem}.ics"
        for name, stem in stems.items()
    }


def write_calendars(folder: Path, title: str, events: Mapping[str, Sequence[Event]]) -> None:
    """`events` are by person."""
    library, now = require_calendars(), datetime.now(timezone.utc)
    # A client keeps the event with the higher SEQUENCE. The clock gives one with no need of the earlier files.
    revision = max(int((now - _FIRST_REVISION).total_seconds()), 1)

    @cache  # many people have the same event
    def written(event: Event) -> bytes:
        entry = library.Event()
        fields = {"uid": f"{_digest(event.key)[:32]}@robust-coloring", "dtstamp": now, "dtstart": event.start}
        for name, value in (fields | {"dtend": event.end, "sequence": revision}).items():
            if value:
                entry.add(name, value)
        for name, text in (("summary", event.title), ("location", event.place)):
            if text:
                entry[name] = _as_text(library, text)
        return bytes(entry.to_ical())

    calendar = library.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//robust-coloring//EN")
    opening = calendar.to_ical().removesuffix(_END)
    make_folder(folder)
    for person, name in file_names(events).items():
        escaped = _as_text(library, f"{title}: {person}").to_ical().decode()
        heading = library.parser.Contentline(f"X-WR-CALNAME:{escaped}").to_ical() + b"\r\n"
        content = b"".join([opening, heading, *map(written, events[person]), _END])
        path = os.path.join(folder, name)
        try:
            # Not through a draft, since waiting for the disk on each of many thousand files would take minutes.
            with open(path, "wb") as file:
                file.write(content)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror}") from error

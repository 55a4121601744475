"""A file, however it was saved, as UTF-8 bytes."""

from __future__ import annotations

import codecs
import io
import os
import re
import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import IO, Any, NamedTuple

from ..model.errors import InputError, show, warn
from ..model.limits import MAX_FILE_BYTES, MAX_NESTING, require_memory
from ..model.repeats import REPEATS
from .reading import set_preview
from .tables.frames import is_frame, is_records, rows_as_csv, rows_of_frame

Path = str | os.PathLike[str]
LAYOUTS = ("rows", "matrix", "lists", "columns")
_CHUNK = 1 << 24
_PREAMBLE = 1 << 14  # bytes in which JSON must begin
_MEMORY_A_BYTE = 3  # the text, and the arrays that are read from it
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


class Upload(NamedTuple):
    """A file that is already in memory. Its name is never used as a path."""

    name: str
    data: bytes


@dataclass(frozen=True)
class Source:
    """The text, and what the user has said of how to read it."""

    name: str
    text: bytes
    suffix: str = ""
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    columns: Mapping[str, tuple[Hashable, ...]] = field(default_factory=dict)  # by role: headings, or positions from 1
    layout: str | None = None
    repeats: str | None = None
    times: tuple[str, ...] = ()  # how its times and dates are written, such as "hhmm"
    made_from: str | None = None  # "xlsx", "json" or "frame", where the text is a table that was made from one
    originals: Mapping[str, Hashable] = field(default_factory=dict)  # the Python objects that some cells stand for
    flaws: Mapping[int, str] = field(default_factory=dict)  # by column of a sheet: its first cell with no usable value
    serial_offset: int = 0  # days by which its serial numbers of dates fall short of the usual ones
    strict: bool = False  # whether a guess is refused

    def place(self, *lines: int) -> str:
        if not lines:
            return f"{self.name}: "
        word = "line"
        if self.made_from in ("json", "frame"):
            word = "record"
            lines = tuple(max(line - 1, 1) for line in lines) if self.header else lines
        if lines[1:]:
            word += "s"
        return f"{self.name}, {word} {' and '.join(map(str, lines))}: "

    def error(self, cause: str, *lines: int) -> InputError:
        return InputError(self.place(*lines) + cause)

    def as_table(self, text: bytes, made_from: str) -> Source:
        return replace(self, text=text, suffix=".csv", delimiter=";", decimal="", made_from=made_from)

    def require_sound(self, columns: Iterable[int]) -> None:
        """A cell of a sheet that has no usable value matters only in a column that is read."""
        flawed = [column for column in columns if column in self.flaws]
        if flawed:
            raise InputError(f"{self.name}, {self.flaws[flawed[0]]}")

    def quote(self, begin: int, end: int) -> str:
        return show(self.text[begin : min(end, begin + 200)].decode(errors="replace").strip())

    def most_lines(self, start: int = 0, end: int | None = None) -> int:
        lines = 1 + self.text.count(b"\n", start, end)
        if b"\r" in self.text:
            lines += self.text.count(b"\r", start, end) - self.text.count(b"\r\n", start, end)
        return lines

    def is_json(self) -> bool:
        return re.match(rb'\s*\{\s*["}]', self.text) is not None

    def json(self) -> Any:
        import json

        depth = 0
        for bracket in re.findall(rb"[][{}]", re.sub(rb'"(?:[^"\\]|\\.)*"?', b"", self.text)):
            depth = depth + (1 if bracket in b"[{" else -1)
            if depth > MAX_NESTING:
                raise self.error(f"the JSON is nested more than {MAX_NESTING} deep")
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            raise self.error(f"this is not valid JSON: {error.msg}", error.lineno) from error
        except ValueError as error:
            raise self.error(f"this is not valid JSON: {error}") from error


def _read_all(file: IO[bytes] | io.BufferedIOBase, name: str) -> bytes:
    buffer = io.BytesIO()
    while chunk := file.read(_CHUNK):
        if buffer.write(chunk) and buffer.tell() > MAX_FILE_BYTES:
            raise InputError(f"{name}: the file holds more than the limit of {MAX_FILE_BYTES >> 30} GB")
        require_memory((_MEMORY_A_BYTE - 1) * buffer.tell(), f"{name}: reading on")
    return buffer.getvalue()


def _gunzip(data: bytes, name: str) -> bytes:
    import gzip
    import zlib

    try:
        return _read_all(gzip.GzipFile(fileobj=io.BytesIO(data)), name)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: the gzip file is damaged or cut short: {error}") from error


def _line_at(data: bytes, offset: int) -> int:
    return len((data[:offset] + b".").splitlines())


def _guess_encoding(data: bytes, name: str) -> str:
    for mark, encoding in _BOMS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if abs(even - odd) > len(data[:400]) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.isascii() or data.decode()
    except UnicodeDecodeError as error:
        line = _line_at(data, error.start)
        sample = data[max(0, error.start - (1 << 20)) : error.start + (1 << 20)].decode(errors="replace")
        if len(re.findall("[^\x00-\x7f\ufffd]", sample)) >= sample.count("\ufffd"):  # mostly valid UTF-8
            raise InputError(f"{name}, line {line}: the text stops being UTF-8; mend it, or give --encoding") from error
        # Western text has accents among plain letters; whole words of them are some other alphabet.
        if re.search(rb"[\x80-\xff]{3}", data) and b"\0" not in data:
            warn(f"{name}, line {line}: read as Windows-1252, which may garble labels; give --encoding if it is not")
        return "cp1252"
    return "utf-8"


def _to_utf8(data: bytes, name: str, encoding: str | None) -> bytes:
    chosen = encoding or _guess_encoding(data, name)
    try:
        if chosen != "utf-8" or encoding:
            data = data.decode(chosen).encode()
    except LookupError as error:
        raise InputError(f"{show(encoding)} is not a text encoding") from error
    except UnicodeError as error:
        line = _line_at(data, getattr(error, "start", 0))
        raise InputError(f"{name}, line {line}: this is not {chosen} text; give --encoding") from error
    zero = data.find(0)
    if zero >= 0:
        raise InputError(f"{name}, line {_line_at(data, zero)}: this is not text, since it holds a zero byte")
    return data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")


def _bare_json(text: bytes) -> bytes:
    """Without a Markdown fence, the words round it, or comment lines. The lines keep their numbers."""
    opening = rb'\s*(?:\{\s*(?:["}]|//)|\[\s*(?:[\[{]|//))'
    fence = re.search(rb"(?m)^```\w*[ \t]*\r?\n(?=" + opening + rb")", text[:_PREAMBLE])
    if fence:
        text = b"\n" * text.count(b"\n", 0, fence.end()) + text[fence.end() :].partition(b"\n```")[0]
    comment = rb"(?m)^[ \t]*(?://|#|/\*.*\*/[ \t]*\r?$).*"
    if re.match(opening, re.sub(comment, b"", text[:_PREAMBLE])) and re.search(rb"//|#|/\*", text[:_PREAMBLE]):
        return re.sub(comment, b"", text)  # no JSON string spans lines, so none is cut
    return text


def _read_path(path: Path, name: str) -> bytes:
    try:
        if path == "-":
            return _read_all(sys.stdin.buffer, name)
        with open(path, "rb") as file:
            require_memory(_MEMORY_A_BYTE * os.fstat(file.fileno()).st_size, f"{name}: reading the file")
            return _read_all(file, name)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from error


def _columns_by_role(columns: Any) -> Mapping[str, tuple[Hashable, ...]]:
    if not isinstance(columns, Mapping):
        raise InputError(f"columns must map each role to a heading or a position, not {show(columns)}")
    return {role: tuple(given) if isinstance(given, list | tuple) else (given,) for role, given in columns.items()}


def load(
    path: Any,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: bool | None = None,
    sheet: str | None = None,
    columns: Mapping[str, Any] | None = None,
    layout: str | None = None,
    repeats: str | None = None,
    strict: bool | None = None,
) -> Source:
    """Reads a file, an Upload, standard input for "-", a DataFrame, a Series or a list of dicts."""
    set_preview(None)
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(delimiter or "", delimiter)
    if delimiter is not None and not (len(delimiter) == 1 and delimiter.isascii() and delimiter not in '"\r\n\0'):
        raise InputError(f"delimiter must be one character, 'tab' or 'space', not {show(delimiter)}")
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {show(decimal)}")
    for option, value, choices in (("layout", layout, LAYOUTS), ("repeats", repeats, REPEATS)):
        if value is not None and value not in choices:
            raise InputError(f"{option} must be one of {', '.join(choices)}, not {show(value)}")
    roles = _columns_by_role(columns or {})
    source = Source("", b"", "", delimiter, decimal, header, roles, layout, repeats, strict=bool(strict))
    if is_frame(path) or is_records(path):
        (rows, headed, roles), originals = rows_of_frame(path, roles), dict[str, Hashable]()
        source = replace(source, name=f"the {type(path).__name__}", header=headed, columns=roles, originals=originals)
        return source.as_table(rows_as_csv(rows, originals), "frame")
    if isinstance(path, Upload):
        name, data = path
    else:
        name = "standard input" if path == "-" else os.fspath(path)
        data = _read_path(path, name)
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(data, name)
    source = replace(source, name=name, suffix=os.path.splitext(name.lower().removesuffix(".gz"))[1])
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error("this is an old or locked Excel workbook; save it as XLSX or CSV")
    if data.startswith(b"PK\x03\x04"):
        from .archives import member_of

        member = member_of(data, name, sheet)
        if member:
            source, data, sheet = replace(source, suffix=os.path.splitext(member[0].lower())[1]), member[1], None
    if data.startswith(b"PK\x03\x04"):
        from .tables.xlsx import DAYS_TO_1904, sheet_as_csv

        text, flaws, counts_from_1904 = sheet_as_csv(data, name, sheet)
        source = replace(source, flaws=flaws, serial_offset=DAYS_TO_1904 if counts_from_1904 else 0)
        return replace(source.as_table(text, "xlsx"), decimal=decimal or "")
    return replace(source, text=_bare_json(_to_utf8(data, name, encoding)))

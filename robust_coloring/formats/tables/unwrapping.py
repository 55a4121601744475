"""Rewrites what is nearly a table as a table: JSON, `key: members` lines, and text with comments."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..source import Source
from .frames import rows_as_csv, rows_of_records
from .quoting import csv_line

_COMMENT = re.compile(rb"(?<![^\r\n])[ \t]*(?:#+|%+|//|```\w*|\|[ :]*---[ :|-]*)([^\r\n]*)")
_KEYED = re.compile(r"([^:,;\t{\"]+?)\s*(?::|->|=>)(\s.*|[^:]*)")
_RUN_IN = re.compile(
    r"(?m)^(?:\d+[#|~^])?(?P<key>[^,;:>\t\r\n\"]{1,200}?)(?P<mark> ?[:=#|~^] ?| - | )(?P<first>[\w.@-]+)"
    r"(?P<rest>(?:[,;][^\t\r\n\"]*)?)\r?$"
)
_SAMPLE = 1 << 16


def holds_json(source: Source) -> bool:
    opens_list = re.match(rb"\s*\[\s*(?:[\[{]|\]\s*$)", source.text) is not None
    return source.made_from is None and (source.is_json() or opens_list)


def _parse(source: Source) -> Any:
    if re.match(rb"\s*\{[^\n]*\}\s*\n\s*\{", source.text):  # an object a line
        return replace(source, text=b"[" + re.sub(rb"\}([ \t\r]*\n\s*)\{", rb"},\1{", source.text) + b"]").json()
    return source.json()


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """An inner object gives its fields, and an object in a list stands for its first value."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= {f"{key} {inner}": each for inner, each in _flat(value).items()}
        elif isinstance(value, list):
            flat[key] = [next(iter(each.values()), None) if isinstance(each, dict) else each for each in value]
        else:
            flat[key] = value
    return flat


def _json_rows(source: Source, data: Any, is_heading: Callable[[str], bool]) -> tuple[list[Any], bool]:
    """The rows, and whether the first is a header."""
    if isinstance(data, list):
        if not data or not all(isinstance(each, dict) for each in data):
            return [each if isinstance(each, list) else [each] for each in data], False
        return rows_of_records(list(map(_flat, data))), True
    values = list(data.values())
    nested = [v for v in values if v and isinstance(v, list) and all(isinstance(each, dict | list) for each in v)]
    inner = [v for v in values if isinstance(v, dict | list)]
    if len(inner) == 1 and (nested or (isinstance(inner[0], dict) and inner[0])):
        return _json_rows(source, inner[0], is_heading)  # a wrapper, perhaps with a title beside it
    if values and all(isinstance(value, dict) for value in values):
        if any(is_heading(key) for value in values for key in value if len(key) > 1):
            return _json_rows(source, [{"": key} | value for key, value in data.items()], is_heading)
        rows: list[Any] = [["from", "to", "value"], *([key] for key in data)]
        for u, partners in data.items():
            for v, given in partners.items():
                rows.append([u, v, given.get("weight", given.get("value")) if isinstance(given, dict) else given])
        return (rows if any(row[2:] not in ([], [None]) for row in rows[1:]) else [row[:2] for row in rows]), True
    if nested or any(isinstance(value, dict) for value in values):
        raise source.error("this JSON is not one table; expected a list of records, or an object of lists", 1)
    is_by_column = len(inner) == len(values) > 1 and len(set(map(len, values))) == 1
    if is_by_column and sum(is_heading(key) for key in data if not re.search(r"\d", key)) > 1:
        return [list(data), *zip(*values, strict=True)], True
    return [[key, value if isinstance(value, list) else [value]] for key, value in data.items()], False


def json_as_table(source: Source, is_heading: Callable[[str], bool]) -> Source:
    rows, headed = _json_rows(source, _parse(source), is_heading)
    return replace(source.as_table(rows_as_csv(rows, {}), "json"), header=headed)


def without_comments(source: Source) -> tuple[Source, tuple[bytes, int] | None]:
    """Blanks the comment lines. Also gives the last one above the table and its line, since it may be the header.

    A label may start with # too. So a line that has the table's delimiter is a comment only above the table, and
    with a blank after its mark.
    """
    text = source.text
    marks = [mark for mark in (b"#", b"%", b"/", b"`", b"|") if mark in text]
    if source.made_from or not any(
        text[:99].lstrip().startswith(mark) or b"\n" + mark in text or b"\r" + mark in text for mark in marks
    ):
        return source, None
    rest = _COMMENT.sub(b"", text[:_SAMPLE])
    delimiter = max((b"\t", b";", b",", b"|"), key=rest.count)
    is_delimited = 2 * rest.count(delimiter) >= len(rest.split(b"\n")) - rest.count(b"\n\n") - 1 > 0
    pieces, done, quotes, above, last = [], 0, 0, True, None
    for found in _COMMENT.finditer(text):
        between = text[done : found.start()]
        above, quotes = above and not between.strip(), quotes + between.count(b'"')
        is_set_off = not found[1][:1].strip(b" ")
        has_cells = delimiter in found[1] if is_delimited else len(found[1].split()) in (1, 2, 3) and not is_set_off
        is_comment = quotes % 2 == 0 and ((above and is_set_off) or not has_cells)
        if is_comment and above:
            last = found[1].strip(b" "), len((text[: found.start()] + b".").splitlines())
        pieces += [between, b" " if is_comment else found[0]]
        above, done = above and is_comment, found.end()
        quotes += 0 if is_comment else found[0].count(b'"')
    return replace(source, text=b"".join([*pieces, text[done:]])), last


def _first_lines(source: Source) -> list[str]:
    return [line for line in source.text[:_SAMPLE].decode(errors="ignore").splitlines()[:60] if line.strip()]


def _with_lists_beside_keys(source: Source) -> Source:
    """A key may stand on the line above its list, or run into its first member, as in `a=b,c` and `7#a#b,c`."""
    if re.match(rb"\s*[^\r\n\[{,;\t]+\s+[\[{][^\r\n]*[\]}]\s", source.text[:_SAMPLE] + b" "):
        below = rb"(?m)^([^\r\n\[{:]*[^\s\[{:]):?[ \t]*([\r\n]\s*)[\[{](.*)[\]}]"
        return replace(source, text=re.sub(below, rb"\1: \3\2", source.text))
    lines = _first_lines(source)
    found = [each for line in lines if (each := _RUN_IN.fullmatch(line))]
    if len(lines) < 3 or len(found) < len(lines) or len({each["mark"] for each in found}) > 1:
        return source
    later = {member.strip() for each in found for member in re.split("[,;]", each["rest"])}
    is_word = found[0]["mark"] == " " and any(each["first"].isdecimal() for each in found)  # as in "Student 7"
    if (
        is_word
        or any(found[0]["mark"] in each for each in later)
        or 4 * sum(e["first"] in later for e in found) < len(found)
    ):
        return source
    return replace(source, text=_RUN_IN.sub(r"\g<key>: \g<first>\g<rest>", source.text.decode()).encode())


def _key_and_rest(line: str) -> tuple[str, str]:
    found = _KEYED.fullmatch(line)
    return (found[1], found[2].strip()) if found else (line, "")


def keyed_lines_as_table(source: Source) -> Source:
    """Lines such as `a: b c` become a key and a cell that lists its members."""
    if source.made_from or source.delimiter or source.layout == "rows":
        return source
    source = _with_lists_beside_keys(source)
    sample = _first_lines(source)
    keyed = [found for line in sample if (found := _KEYED.fullmatch(line.strip()))]
    if not keyed or len(keyed) < len(sample):
        return source
    # With no blank after it, a colon may be part of a label, as in GO:0001.
    members = {word for found in keyed for word in re.split(r"[\s,;]+", found[2])}
    if any(found[2][:1].strip() for found in keyed) and members.isdisjoint(found[1] for found in keyed):
        return source
    lines = [line.strip() for line in re.split(r"\r\n|\r|\n", source.text.decode())]
    parts = list(map(_key_and_rest, lines))
    keys = {key for key, _ in parts}
    separator = "[,;]" if any(re.search("[,;]", rest) for _, rest in parts) else r"\s+"
    rows = ([key, rest] if rest in keys else [key, *re.split(separator, rest.strip(" []"))] for key, rest in parts)
    rows = ([re.sub(r"""^\s*(['"])(.*)\1\s*$""", r"\2", cell) for cell in row] for row in rows)  # Python's quotes
    text = "\n".join(csv_line(row, ";") for row in rows).encode()
    return replace(source, text=text, delimiter=";", layout="lists")

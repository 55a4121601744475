"""The report: one page that holds its own picture, style and script, so it can be mailed.

Jinja2 escapes whatever it is given, so a label stays text. The page's own policy is a second guard: it lets the
browser run only the one script whose hash it names, and fetch nothing.
"""

import base64
import hashlib
import os
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from .. import InputError, __version__
from ..formats.output import require_writable, suffix_of, write_bytes
from ..formats.reading import Reading
from ..formats.source import Path
from ..model.errors import import_extra
from .canvas import png_of
from .contents import sections, tables
from .kinds import terms_of
from .pictures import draw, has_picture
from .tables import LONGEST
from .verdicts import figures, verdict
from .wording import clipped, described

MOST_NAMES = 60_000  # with more, a phone is slow to open and search the page
MOST_BYTES = 3_500_000  # a mail adds a third to this
MOST_BYTES_WITH_STUDENTS = 12_000_000  # enough for a large university, since each must be found
MOST_PRINTED = 30  # lines
SHARPNESS = 150  # dots an inch, which is enough for print


def require_reportable(path: Path, purpose: str = "--report") -> None:
    if suffix_of(path) not in (".html", ".htm"):
        raise InputError(f"{os.fspath(path)}: a report's name must end in .html")
    for module in ("jinja2", "matplotlib"):
        import_extra(module, "report", purpose)
    require_writable(path)


def _source(file: str) -> str:
    return (files(__package__) / "templates" / file).read_text("utf-8")


def _template(file: str) -> Any:
    import jinja2

    engine = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined)
    engine.loader = jinja2.FunctionLoader(_source)
    return engine.get_template(file, globals={"style": _source("report.css")})


def _embedded(figure: Any) -> str:
    return base64.b64encode(png_of(figure, SHARPNESS)).decode()


def table_page(cells: list[list[str]], figure: Any, notes: list[str]) -> bytes:
    """A benchmark's page. The first row of `cells` has the headings."""
    text = _template("benchmark.html").render(headings=cells[0], rows=cells[1:], picture=_embedded(figure), notes=notes)
    return str(text).encode("utf-8", "replace")


def page(
    plan: Any,
    given: Any,
    figure: Any,
    name: str = "",
    readings: Sequence[Reading] = (),
    printed: Sequence[str] = (),
    moves: Sequence[Sequence[object]] = (),
) -> bytes:
    """`name` is that of the input, and `printed` is what the command said. `moves` are as for `tables`."""
    script = _source("search.js")
    fixed = {
        "terms": terms_of(plan),
        "has_students": getattr(plan, "students_in_report", False),
        "name": clipped(os.path.basename(name), LONGEST),
        "verdict": verdict(plan),
        "figures": figures(plan),
        "picture": figure and _embedded(figure),
        # The sender's folders are no business of the reader's.
        "readings": [
            (
                clipped(os.path.basename(each.name), LONGEST),
                [clipped(line, 600) for line in described(each, "“{}”".format)[:30]],
            )
            for each in readings[:30]
        ],
        "printed": [clipped(line, LONGEST) for line in printed[:MOST_PRINTED]]
        + (["…"] if len(printed) > MOST_PRINTED else []),
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "version": __version__,
    }
    template, room = _template("report.html"), MOST_NAMES
    most = MOST_BYTES_WITH_STUDENTS if fixed["has_students"] else MOST_BYTES
    while True:
        lists, left_out = sections(plan, given, room)
        shown = [table for table in tables(plan, room, moves) if table.rows]
        partial = left_out or any(each.left_out or any(group.left_out for group in each.groups) for each in lists)
        text: str = template.render(fixed, sections=lists, left_out=left_out, partial=bool(partial), tables=shown)
        content = text.encode("utf-8", "replace")
        if len(content) <= most or room < 100:
            return content
        room = int(0.8 * room * most / len(content))


def write_report(plan: Any, path: Path, given: Any = None, *, days: Any = None) -> None:
    """Write an answer as one HTML page that needs no network, with its verdict, picture and groups.

    Args:
        plan: What `solve`, `sweep` or one of the applications returned.
        path: The file to write.
        given: The input that it was made from, for the picture. A `Result` that has a coloring needs its instance.
        days: For a timetable, the day of each period.
    """
    require_reportable(path, "a report")
    write_bytes(path, page(plan, given, draw(plan, given, days=days) if has_picture(plan) else None))

"""Formats that are known and not solved here. Naming one is better than reading its lines as a table."""

import re

from .source import Source

_ENROLMENTS = "export the enrolments as student,exam rows, and give them to the exams command"
_CLASHES = "export the pairs of lessons that share a teacher or students as u,v rows, and give them to solve"
_BY_ROOT = {
    "fet": ("a FET timetable", _CLASHES),
    "timetable": ("a UniTime course timetabling problem", _CLASHES),
    "examtt": ("a UniTime examination problem", _ENROLMENTS),
    "sectioning": ("a UniTime student sectioning problem", _ENROLMENTS),
    "studentenrollments": ("a UniTime export of enrollments", _ENROLMENTS),
    "highschooltimetablearchive": ("an XHSTT timetabling archive", _CLASHES),
}
_BY_START = {
    rb"\[Exams:\s*\d+\]": ("an ITC 2007 examination problem", "give it to the exams command"),
    rb"Name:.*\s+Courses:\s*\d+\s+Rooms:": ("an ITC 2007 curriculum problem", _CLASHES),
    rb"(strict\s+)?(di)?graph(\s+[\w\"]+)?\s*\{": ("a Graphviz graph", "export it as GraphML or GML"),
}
_PROLOG = re.compile(rb"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^[>]*(?:\[.*?\])?\s*>)", re.DOTALL)


def xml_root(text: bytes) -> str | None:
    """The name of the outermost element, in lower case and with no prefix; None if the text is not XML."""
    head, at = text[: 1 << 16], 0
    while skipped := _PROLOG.match(head, at):
        at = skipped.end()
    found = re.compile(rb"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]").match(head, at)
    # A label such as <none> may start a table, so a bare tag must also be closed.
    is_xml = found and (head[:at].strip() or b"</" in head or b"/>" in head)
    return found[1].decode().lower() if found and is_xml else None


def refuse_foreign(source: Source) -> None:
    """For a file that no reader of graphs or maps has claimed, before it is taken for a table."""
    root, head = xml_root(source.text), source.text[:4096].lstrip()
    known = _BY_ROOT.get(root or "") or next((v for start, v in _BY_START.items() if re.match(start, head)), None)
    if root == "problem" and b"nrDays" in head:
        known = "an ITC 2019 (UniTime) course timetabling problem", _CLASHES
    if source.suffix == ".tim" and re.match(rb"\d+([ \t]+\d+){3}\s", head):
        known = "an ITC 2002 or ITC 2007 post-enrolment problem", _ENROLMENTS
    if known:
        raise source.error(f"this is {known[0]}, a format that is not read here; {known[1]}")
    if root is not None:
        raise source.error(f"this is XML with the root <{root}>, which is not read here; export a table as CSV")

"""GAL, the neighbor lists of GeoDa, PySAL and spdep: for each region, its id and a count, then that many ids."""

import re

from ...model.errors import InputError, show
from ...model.palette import as_text
from ..source import Source
from .network import HEAD, Network, is_count, word_lines

_HEADING = re.compile(r"(?:0\s+)?(\d{1,18})(?:\s+\D.*)?", re.ASCII)  # "48", or "0 48 states FIPS"


def is_gal(source: Source) -> bool:
    """With another ending than its own, a file must agree with all of its counts."""
    if not re.match(rb"\s*\d", source.text[:HEAD]):
        return False
    if source.suffix == ".gal":
        return True
    if not re.match(rb"\s*(\d+|0[ \t]+\d+[ \t]+\S.*?)[ \t]*[\r\n]+\S+[ \t]+\d+[ \t]*[\r\n]", source.text[:HEAD]):
        return False
    try:
        pairs = {(u, v) for u, v in read_gal(source).pairs}
    except InputError:
        return False
    return bool(pairs) and all((v, u) in pairs for u, v in pairs)


def read_gal(source: Source) -> Network:
    rows = ((line, text) for line, text in word_lines(source, "") if text)
    first, heading = next(rows, (1, ""))
    found = _HEADING.fullmatch(heading) or re.match(r"0\s+(\d{1,18})\s", heading, re.ASCII)
    if not found:
        raise source.error("expected the number of regions, or a heading such as '0 48 states FIPS'", first)
    index: dict[str, int] = {}
    listed: list[tuple[int, str, int]] = []
    for line, text in rows:
        words = as_text(text).split()
        if len(words) != 2 or not is_count(words[1]):
            raise source.error(f"expected a region and its number of neighbors, not {show(text)}", line)
        if words[0] in index:
            raise source.error(f"{show(words[0])} has a second list of neighbors", line)
        region = index[words[0]] = len(index)
        wanted = len(listed) + int(words[1])
        while len(listed) < wanted and (row := next(rows, None)):  # a long list may be wrapped
            listed += [(region, word, row[0]) for word in as_text(row[1]).split()]
        if len(listed) != wanted:
            count = len(listed) - wanted + int(words[1])
            raise source.error(f"{show(words[0])} declares {words[1]} neighbors, and {count} follow", line)
    if len(index) != int(found[1]):
        raise source.error(f"{int(found[1]):,} regions are declared and {len(index):,} follow", first)
    for _, word, line in listed:
        if word not in index:
            raise source.error(f"the neighbor {show(word)} is not among the regions", line)
    return Network(list(index), [(u, index[word]) for u, word, _ in listed], lines=[line for *_, line in listed])

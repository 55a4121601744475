"""NetworkX edge lists, whose lines end in a dict: `a b {'weight': 3}`. A bare weight may stand in its place.

NetworkX's own reader cannot read back an infinite weight or a NumPy number, and names no line, so this is ours.
"""

import ast
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ...model.errors import show
from ..source import Source
from .network import HEAD, Network, network_of_pairs, word_lines

_NUMBER = re.compile(r"""'[^']*'|"[^"]*"|\bnp\.\w+\(([^()]*)\)|(-?\b(?:inf|nan)\b)""")
_WEIGHTED = re.compile(r"(\S+\s+\S+)\s+(-?(?:\d+(?:\.\d*)?(?:e[-+]?\d+)?|inf))")  # from write_weighted_edgelist
LABEL = r"\([^()]*\)(?!\S)|\S+"  # the vertices of a grid are tuples, which hold blanks


def is_edge_list(source: Source) -> bool:
    first = re.search(rb"(?m)^[ \t]*[^#\s].*", source.text[:HEAD].replace(b"\r", b"\n"))
    if first and source.suffix == ".edgelist" and _WEIGHTED.fullmatch(first[0].decode(errors="replace").strip()):
        return True
    return first is not None and re.fullmatch(rb"[^{\"]*[^{\"\s][\s,;]\{('.*)?\}\s*", first[0]) is not None


def _plain(found: re.Match[str]) -> str:
    if found[1]:
        return _NUMBER.sub(_plain, found[1])
    return repr(found[2]) if found[2] else found[0]


def read_edge_list(source: Source) -> Network:
    @lru_cache(maxsize=4096)
    def attributes(text: str) -> Any:
        try:
            return ast.literal_eval(_NUMBER.sub(_plain, text))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
            return None

    def rows() -> Iterator[tuple[int, list[str], Any]]:
        for line, text in word_lines(source):
            if not text:
                continue
            weighted = "{" not in text and _WEIGHTED.fullmatch(text)
            if weighted:
                yield line, weighted[1].split(), {"weight": weighted[2]}
                continue
            ends, brace, rest = text.partition("{")
            if brace and ends[-1:] in ("\t", ",", ";"):  # the delimiter, which lets labels hold blanks
                labels = [label.strip() for label in ends[:-1].split(ends[-1])]
            else:
                labels = re.findall(LABEL, ends)
            data = attributes(brace + rest) if brace else {}
            if len(labels) != 2 or not all(labels) or not isinstance(data, dict):
                raise source.error(f"expected two labels and a dict, as in a b {{'weight': 3}}, not {show(text)}", line)
            yield line, labels, data

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Python's own, about odd escapes in the dicts
        return network_of_pairs(rows())

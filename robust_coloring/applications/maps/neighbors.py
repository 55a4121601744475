"""A map that is given as a table of neighbors, with no shapes."""

from dataclasses import replace

from ... import Instance
from ...formats.graphs.meaning import VALUE
from ...formats.graphs.pairs import ENDS, PAIRS, read_pairs
from ...formats.source import Source
from ...formats.tables.roles import Role

_AREAS = "country state county province district department municipality area zone land pays país estado gemeinde"
REGION = Role("region", f"from {ENDS[0].spellings} {_AREAS}", phrases=ENDS[0].phrases)
NEIGHBOR = Role("neighbor", f"to {ENDS[1].spellings}", several=True, phrases=ENDS[1].phrases)
NEIGHBORS = replace(PAIRS, name="a table of neighbors", roles=(REGION, NEIGHBOR, VALUE))


def read_neighbors(source: Source) -> Instance:
    return read_pairs(source, "none", NEIGHBORS)

"""Relations and quotas that can be seen at once to rule out every coloring."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from .class_terms import ClassTerms
from .constraints import Constraints
from .pair_terms import PairTerm
from .reasons import Reason


def term_contradictions(labels: Sequence[Hashable], constraints: Constraints) -> Iterator[Reason]:
    families: dict[tuple[str, int], list[PairTerm]] = {}
    for term in constraints.terms:
        if isinstance(term, ClassTerms):
            yield from term.definition.contradictions(term, labels)
        elif isinstance(term, PairTerm):
            yield from term.definition.contradictions(term, labels, np.unique(term.color_blocks()))
            families.setdefault((term.shape, id(term.blocks)), []).append(term)
    for terms in families.values():
        yield from terms[0].definition.joint_contradictions(terms, labels, np.unique(terms[0].color_blocks()))

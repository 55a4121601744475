"""What a kind of file holds. Each reader declares this, and the resolver holds a table against it."""

from collections.abc import Callable
from dataclasses import dataclass

from .roles import Role


@dataclass(frozen=True)
class Schema:
    name: str  # as in "a roster has ..."
    roles: tuple[Role, ...]
    layouts: tuple[str, ...] = ("rows",)
    other_headings: tuple[Role, ...] = ()  # these have no role, but show that a row is the header
    may_head: Callable[[str], object] = lambda _: False  # words that may be headings, or else labels
    has_order: bool = True  # whether a table with no header has its columns in the order of the roles, by definition
    has_keyed_lines: bool = False  # whether a line such as `a: b c` is a list
    has_stacked_header: bool = False  # whether the header may have two rows


CELLS = Schema("a table", (), ("rows", "matrix", "lists", "columns"))  # for a look at the cells, whatever they mean

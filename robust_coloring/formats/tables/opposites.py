"""Headings that say the opposite of what the option for their file means."""

import re
from typing import NamedTuple

from ...model.errors import show
from .grid import Grid
from .roles import words_of


class Sense(NamedTuple):
    """What a column is taken for, and the words of headings that bear it out and that deny it."""

    meaning: str
    own: str
    opposite: str


_BARRED = (
    r"unavailable|forbid\w*|banned|barred|excluded?|impossible|avoid|cannot|never|(must|can|may) not|not (in|at|on)"
)
_OPEN = r"available|allowed|permitted|possible|pinned|fixed|required|preferred|must"
_LEAST, _MOST = "min|minimum|least", "max|maximum|most|within"
GIVEN = Sense("the color that each is to have", "", f"{_BARRED}|not ({_OPEN})")
FORBIDDEN = Sense("a color that is forbidden", f"{_BARRED}|not|no|non", _OPEN)
LEAST = Sense("the least", _LEAST, _MOST)
MOST = Sense("the most", _MOST, _LEAST)


def require_sense(grid: Grid, role: str, column: int, sense: Sense) -> None:
    """Choosing the column by hand overrules its heading."""
    heading = grid.headings[column] if column < grid.width else ""
    words = " ".join(words_of(heading))
    if re.search(rf"\b({sense.opposite})\b", words) and not (sense.own and re.search(rf"\b({sense.own})\b", words)):
        what = f"this column is read as {sense.meaning}, and its heading {show(heading)} says the opposite"
        raise grid.doubt(what, [f"{grid.option(**{role: column})} if that is meant"])

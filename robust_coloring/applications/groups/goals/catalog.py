"""Every rule and goal that is asked for by a column of the roster. The call, the command and its help go by this."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from ..columns import Categories, listed_values
from ..names import nominations
from ..roster import Roster
from ..traits import traits_of
from .alike import Alike
from .alone import NotAlone, watched
from .friends import Avoid, Friends
from .goal import Goal, Setting
from .mix import mixing
from .quota import Demand, Quota

T = TypeVar("T")


@dataclass(frozen=True)
class ByColumn(Generic[T]):
    """Its first three fields are those of an `Option`."""

    name: str
    takes: str
    about: str
    read: Callable[[Roster, list[Any]], Sequence[T]]  # finds in the roster what the requests, one or more, ask for
    state: Callable[[Setting, T], Iterable[Goal]]  # the goals for one of those, once the groups are known
    joint: str = "="  # between the two sides of a request, where a call gives them as a mapping


WITHIN = ByColumn(
    "within",
    "COLUMN",
    "no group spans two of its values, such as sections",
    lambda roster, columns: [Categories.named(roster, column, "within") for column in columns],
    lambda setting, column: [Alike(setting, np.arange(len(column.codes), dtype=np.int32), column, is_rule=True)],
)
QUOTA = ByColumn(
    "quota",
    "COLUMN=VALUE:LEAST:MOST",
    "every group has that many with the value; either number may be left out",
    lambda roster, requests: [Demand.of(roster, request) for request in requests],
    lambda setting, demand: [Quota(setting, demand)],
)
AVOID = ByColumn(
    "avoid",
    "COLUMN",
    "it names people to be kept apart from",
    lambda roster, columns: [nominations(roster, columns, "avoid")],
    lambda setting, named: [Avoid(setting, named)],
)
MIX = ByColumn(
    "mix",
    "COLUMN",
    "spread its categories, or even out its means. A+B crosses two; add :spread, :categories, :number or a :WEIGHT",
    traits_of,
    mixing,
    joint=":",
)
COLUMN_RULES = (WITHIN, QUOTA, AVOID)
COLUMN_GOALS = (  # in the order of their priority
    ByColumn(
        "not_alone",
        "COLUMN[=VALUE]",
        "nobody is the only one with that value in their group",
        watched,
        lambda setting, found: [NotAlone(setting, *found)],
    ),
    ByColumn(
        "friends",
        "COLUMN",
        "it names people; everyone gets one of theirs before anyone gets a second",
        lambda roster, columns: [nominations(roster, columns, "friends")],
        lambda setting, named: [Friends(setting, named)],
    ),
    ByColumn(
        "alike",
        "COLUMN",
        "a group shares a value; a cell may list several, such as free times",
        lambda roster, columns: [listed_values(roster, column, "alike") for column in columns],
        lambda setting, found: [Alike(setting, *found)],
    ),
    MIX,
)
BY_COLUMN: Sequence[ByColumn[Any]] = (*COLUMN_RULES, *COLUMN_GOALS)

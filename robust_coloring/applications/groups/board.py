"""A grouping as a board: a card for each person, in a column for each group."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from ...model.palette import Palette
from ..boards import Board, Call, Fault, Judgment, Placing, Rows, names_of
from ..common import numbered
from .command import COMMAND, prepare
from .example import example
from .goals.goal import NO_FRIEND
from .result import Grouping

# A few moves are worth making to give somebody a friend, and not to improve the mix a little.
MOVE_COST = NO_FRIEND / 4
MOST_CATEGORIES = 4


def _make_up(heading: str, held: Any) -> str:
    if isinstance(held, dict):
        counts = [f"{category} {count}" for category, count in held.items()]
        if len(counts) > MOST_CATEGORIES:
            counts[MOST_CATEGORIES:] = ["…"]
        return f"{heading}: {', '.join(counts)}"
    if isinstance(held, float):
        return f"{heading}: {held:.3g}" if abs(held) < 1000 else f"{heading}: {held:,.0f}"
    return f"{heading}: {held or 'blank'}"


def _notes(plan: Grouping, round: int) -> dict[str, list[str]]:
    groups = zip(names_of(plan.result), plan.make_up(round), strict=True)
    return {name: [_make_up(*column) for column in mixed.items()] for name, mixed in groups}


def _in_groups_of(call: Call, placing: Placing) -> Call:
    """A plan that the user brought may have its own names for groups that the options only count."""
    roster, colors = call.args
    count = len(placing.colors)
    given = numbered(count, call.keywords["numbered"]) if colors is None else Palette.of(colors)
    if given.count != count or set(map(str, given.names or ())) == set(placing.colors):
        return call
    size = call.keywords.get("size") if call.keywords.get("sit_out") else None
    return partial(call.func, roster, placing.colors, **call.keywords | {"size": size, "numbered": None})


class GroupsBoard(Board):
    command = COMMAND
    title = "Classes and teams"
    labels: Mapping[str, str] = {
        "input": "Roster",
        "colors": "Number of groups",
        "size": "Or people in each",
        "numbered": "Call each group",
        "friends": "Friends",
        "avoid": "Keep apart from",
        "mix": "Mix evenly",
        "not_alone": "Nobody alone",
        "together": "Keep together",
        "within": "Never mix",
        "alike": "Have in common",
        "quota": "Quota",
        "sizes": "Places taken",
        "pairs": "Wishes and conflicts",
        "time_limit": "Seconds to search",
    }
    counts = ("colors", "size")
    prepare = staticmethod(prepare)
    example = staticmethod(example)

    def vet(self, call: Call) -> None:
        call(time_limit=0)

    def placing(self, answer: Grouping) -> Placing:
        names = names_of(answer.result)
        rounds = [
            {str(person): names[groups[person]] if person in groups else None for person in answer.people}
            for groups in answer.rounds
        ]
        return Placing(names, tuple(rounds))

    def judge(self, call: Call, placing: Placing) -> Judgment:
        plan: Grouping = call(check=list(placing.rounds))
        names = names_of(plan.result)
        faults = [
            Fault(miss, miss.text, miss.is_rule, tuple(map(str, miss.people)), miss.amount, miss.round)
            for miss in plan.misses
        ]
        # Where only the size of a group is given, the check knows nothing of a group that has been emptied.
        colors = placing.colors if set(names) <= set(placing.colors) else names
        return Judgment(
            Placing(colors, self.placing(plan).rounds),
            faults,
            goals=[(goal.text, goal.is_met) for goal in plan.goals],
            color_notes=[_notes(plan, round) for round in range(len(plan.rounds))],
        )

    def checked(self, call: Call, placing: Placing, earlier: Placing) -> Grouping:
        plan: Grouping = call(check=list(placing.rounds), start=call.keywords.get("start", list(earlier.rounds)))
        return plan

    def repairing(self, call: Call, placing: Placing) -> Call:
        cost = call.keywords.get("move_cost", MOVE_COST)
        return partial(_in_groups_of(call, placing), start=list(placing.rounds), move_cost=cost)

    def starts(self, call: Call) -> Sequence[Mapping[Any, Any]]:
        return list(call.keywords.get("start", ()))

    def rows(self, answer: Grouping) -> Rows:
        return answer.rows()

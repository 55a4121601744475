"""The parts of the report that only groups have."""

from collections.abc import Hashable, Iterator, Sequence

from ..applications import Grouping
from ..model.errors import counted
from .tables import Table, table
from .wording import Figures, number


def opening(plan: Grouping) -> str:
    """The first sentence, for a grouping that has rounds."""
    result, met = plan.result, sum(goal.is_met for goal in plan.goals)
    sentence = f"This plan puts {counted(len(plan.people), 'person', 'people')} in {counted(result.colors, 'group')}"
    if len(plan.rounds) > 1:
        repeats = counted(plan.repeats, "repeated meeting") if plan.repeats else "nobody meeting twice"
        sentence += f" for {len(plan.rounds):,} rounds, with {repeats}"
    if plan.broken_rules:
        return f"{sentence}, and breaks {counted(len(plan.broken_rules), 'rule')}."
    if plan.goals and met == len(plan.goals):
        return f"{sentence}, and every goal is fully met."
    if result.status == "optimal":
        return f"{sentence}, and it is proved that no plan is better on balance."
    return f"{sentence}; a better one may exist."


def figures(plan: Grouping) -> Figures:
    met = f"{sum(goal.is_met for goal in plan.goals)} of {len(plan.goals)}"
    return {
        "goals fully met": met if plan.goals else None,
        "repeated meetings": plan.repeats if plan.repeats or len(plan.rounds) > 1 else None,
    }


def _rounds(plan: Grouping, people: Sequence[Hashable], room: int) -> Table:
    names = {None: "sits out"} | dict(enumerate(plan.result.color_names or range(1, plan.result.colors + 1)))
    rows = ((person, *(names[each.get(person)] for each in plan.rounds)) for person in people)
    headings = ["Person", *(f"Round {turn + 1}" for turn in range(len(plan.rounds)))]
    return table("Each person's groups", headings, rows, len(people), room, names=1)


def tables(plan: Grouping, people: Sequence[Hashable], room: int) -> Iterator[Table]:
    """`people` are in the order in which to list them."""
    little = max(room // 10, 4)
    goals = (("yes" if goal.is_met else "no", goal.text) for goal in plan.goals)
    yield table("Goals", ["Fully met", "Goal"], goals, len(plan.goals), room)
    failed = [(person, goal.text.partition(":")[0]) for goal in plan.goals for person in goal.people]
    yield table("Whom a goal fails", ["Person", "Goal"], failed, len(failed), little, names=1)
    typed = ((each.person, each.column, each.text, " or ".join(map(str, each.nearest))) for each in plan.unmatched)
    headings = ["Person", "Column", "Typed", "Nearest name"]
    yield table("Names that match nobody", headings, typed, len(plan.unmatched), little, names=1)
    if len(plan.rounds) > 1 or (plan.rounds and plan.sitting_out()):
        yield _rounds(plan, people, room)
    for title, pairs in (
        ("Wishes that are not met", plan.unmet_wishes),
        ("Together despite a dislike", plan.unmet_dislikes),
    ):
        rows = ((u, v, number(penalty)) for u, v, penalty in pairs)
        yield table(title, ["Person", "With", "Penalty"], rows, len(pairs), little, names=2)

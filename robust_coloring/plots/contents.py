"""The lists and tables of the report. Each holds only what its room allows, and says what it leaves out."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from .. import Result, Sweep
from ..applications import Assignment, Grouping, HistoryPlan, MapColoring, Timetable
from ..formats.handout import alphabetical
from ..model.errors import counted
from . import exams_report, groups_report, history_report
from .kinds import ranks_pairs, result_of, terms_of
from .tables import LONGEST, Table, column, table
from .times import kind_of_times, moment
from .wording import ASSUMED, Terms, changes, clipped, color_name, measure_of, mix_in_words, number

NAMES_A_GROUP = 10  # a group takes about as much of the page as this many names
_STATUS = {"optimal": "proved best", "feasible": "best found", "infeasible": "impossible", "unknown": "none found"}


class Group(NamedTuple):
    title: str
    notes: list[str]
    members: list[tuple[str, str]]  # a name, and a remark on it
    left_out: int


class Section(NamedTuple):
    title: str
    groups: list[Group]
    left_out: str  # the groups that had no room
    is_open: bool = True


def _fair_share(sizes: Sequence[int], room: int) -> int:
    """The most names that a group may list. What the small groups do not need goes to the large ones."""
    for done, size in enumerate(sorted(sizes)):
        if size * (len(sizes) - done) > room:
            return room // (len(sizes) - done)
        room -= size
    return max(sizes, default=0)


def _section(
    title: str,
    result: Result,
    terms: Terms,
    classes: Sequence[Sequence[Hashable]],
    room: int,
    notes: Callable[[int], list[str]] = lambda _: [],
    remark: Callable[[Any], str] = lambda _: "",
    order: Callable[[Any], Any] = alphabetical,
) -> Section:
    # An empty color is worth a mention, unless there are very many.
    colors = [color for color, members in enumerate(classes) if members or len(classes) <= 200]
    shown = colors[: max(1, room // NAMES_A_GROUP)]
    share = _fair_share([len(classes[color]) for color in shown], room)
    groups = []
    for color in shown:
        members = sorted(classes[color][:share], key=order)
        name = color_name(result, color, terms.color.capitalize())
        about = [clipped(note, 2 * LONGEST) for note in (terms.count_items(len(classes[color])), *notes(color)[:12])]
        listed = [(clipped(member, LONGEST), clipped(remark(member), LONGEST)) for member in members]
        groups.append(Group(clipped(name, LONGEST), about, listed, len(classes[color]) - len(members)))
    rest = len(colors) - len(shown)
    return Section(title, groups, counted(rest, f"more {terms.color}") if rest else "")


def _only_section(plan: Any, given: Any, room: int) -> Section:
    """With what an application has to say of its groups and their members."""
    result, terms = result_of(plan), terms_of(plan)
    section = partial(_section, f"{terms.color.capitalize()}s", result, terms, result.classes, room)
    if isinstance(plan, Timetable):
        notes = partial(exams_report.notes_on_period, plan, plan.head_counts)
        return section(notes=notes, remark=partial(exams_report.remark_on_exam, plan))
    if isinstance(plan, Assignment):
        times, kind, written = (
            {label: span for label, *span in plan.tasks},
            kind_of_times(given),
            getattr(given, "written", {}),
        )
        return section(
            remark=lambda task: " to ".join(written.get(task) or (moment(time, kind) for time in times[task])),
            order=times.get,
        )
    if isinstance(plan, MapColoring) and plan.totals:
        totals = plan.totals
        return section(lambda color: [f"{plan.weight}: {number(totals[color])}"])
    return section()


def sections(plan: Any, given: Any, room: int) -> tuple[list[Section], str]:
    """The groups by name, and the rounds or the steps of a sweep that had no room."""
    if not isinstance(plan, Sweep | Grouping):
        return [] if result_of(plan).coloring is None else [_only_section(plan, given, room)], ""
    steps: Any = plan.rounds if isinstance(plan, Grouping) else [r for r in plan.results if r.coloring is not None]
    # A few whole lists are of more use than a part of each.
    size = len(getattr(steps[0], "coloring", steps[0])) if steps else 0
    count, found, terms = min(len(steps), max(1, room // max(size, NAMES_A_GROUP))), [], terms_of(plan)
    for turn, step in enumerate(steps[:count]):
        if isinstance(plan, Grouping):
            title, notes = (
                f"Round {turn + 1}" if len(steps) > 1 else "Groups",
                list(map(mix_in_words, plan.make_up(turn))),
            )
            found.append(_section(title, result_of(plan), terms, plan.groups(turn), room // count, notes.__getitem__))
        else:
            whole = _section(f"With {counted(step.colors, 'color')}", step, terms, step.classes, room // count)
            found.append(whole._replace(is_open=turn == 0))
    noun = "more round" if isinstance(plan, Grouping) else "more plan"
    return found, counted(len(steps) - count, noun) if count < len(steps) else ""


def _pairs(title: str, terms: Terms, result: Result, room: int) -> Table:
    """The costliest, each with the color that it shares."""
    coloring = result.coloring or {}
    headings = map(str.capitalize, (terms.item, "with", terms.pair_cost, terms.color))
    rows = [(u, v, number(cost), color_name(result, coloring[u])) for u, v, cost in result.costliest_pairs]
    return table(title, list(headings), rows, len(rows), room, names=2)


def _alternatives(result: Result, terms: Terms, room: int) -> Iterator[Table]:
    changed = [changes(result, other) for other in result.alternatives]
    overview = (
        (i + 1, number((other.objective or 0) - (result.objective or 0)), f"{len(changed[i]):,}")
        for i, other in enumerate(result.alternatives)
    )
    headings = ["Alternative", "Costs this much more", f"{terms.items.capitalize()} that move"]
    yield table("Other plans", headings, overview, len(changed), room)
    rows = (
        (label, i, color_name(result, old), color_name(result, new))
        for i, own in enumerate(changed, 1)
        for label, old, new in own
    )
    headings = [terms.item.capitalize(), "Alternative", "In this plan", "In the alternative"]
    yield table("What the other plans change", headings, rows, sum(map(len, changed)), room, names=1)


def tables(plan: Any, room: int, moves: Sequence[Sequence[object]]) -> Iterator[Table]:
    """`moves` has a heading and then the rows of --changes, where the start is known."""
    terms = terms_of(plan)
    if isinstance(plan, Sweep):
        chances = any(result.survival is not None for result in plan.results)
        headings = ["Colors", "Standing", measure_of(plan).capitalize(), "Lower bound"]
        if chances:
            headings.append(f"Survival ({ASSUMED})")
        values = ((r, (r.objective, r.lower_bound, r.survival)[: len(headings) - 2]) for r in plan.results)
        steps = ((r.colors, _STATUS[r.status], *("" if v is None else number(v) for v in own)) for r, own in values)
        yield table("Each number of colors", headings, steps, len(plan.results), room)
        failed = [(r.colors, r.reason) for r in plan.results if r.coloring is None and r.reason]
        yield table("Why there is no plan", ["Colors", "Reason"], failed, len(failed), room // 10)
        for result in islice((result for result in plan.results if result.coloring is not None), 1):
            title = f"{terms.pairs} with {counted(result.colors, 'color')}"
            yield _pairs(title, terms, result, room)
        return
    result, little = result_of(plan), max(room // 10, 4)
    yield column("Rules that are broken", "Rule", getattr(plan, "broken_rules", None) or (), little)
    if isinstance(plan, Timetable):
        yield from exams_report.tables(plan, room)
        if plan.students_in_report and result.coloring is not None:
            return  # the rest is for the planner
    if isinstance(plan, HistoryPlan):
        yield from history_report.tables(plan, room)
    if isinstance(plan, Grouping):
        yield from groups_report.tables(plan, sorted(plan.people, key=alphabetical), room)
    elif ranks_pairs(plan):
        yield _pairs(terms.pairs, terms, result, room)
    yield from _alternatives(result, terms, room // 4)
    noun, obstacle = terms.item.capitalize(), result.clique or result.uncolorable
    yield column(f"The {terms.items} that cannot all be placed", noun, obstacle, little)
    if moves and not isinstance(plan, Timetable):  # whose rows name students, and which has a table of its own
        yield table("Moved", [str(cell).capitalize() for cell in moves[0]], moves[1:], len(moves) - 1, room, names=1)
    else:
        yield column("Moved", noun, result.moved, little)

"""Even teams or tables from a roster, for one sitting or several."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...formats.palettes import as_palette
from ...formats.tables.marks import is_yes
from ...model.arrays import Ints
from ...model.entries import colors_by_vertex
from ...model.errors import InputError, show, warn
from ...model.limits import MAX_COLORS, require_memory, whole_number
from ...model.palette import Palette
from ...stages import without_coloring
from ..common import ColumnsByRole, SolveOptions, sorted_out
from .asked import Asked
from .checks import checked, palette_for, plan_on, with_limits_of
from .columns import households, party_sizes
from .entries import Round, rounds_in
from .goals.alike import ALIKE, WITHIN
from .goals.alone import NOT_ALONE
from .goals.friends import AVOID, FRIENDS
from .goals.goal import ByColumn
from .goals.mix import MIX
from .goals.quota import QUOTA
from .packing import Parties
from .planning import is_one_solve, planned, without_plan
from .problem import Problem
from .result import Grouping
from .roster import Roster
from .sizing import Sizing
from .words import numbered_as

METHODS = ("auto", "search", "exact", "milp")
MOST_ROUNDS = 1000
BYTES_A_SEAT = 60  # in each thread
Columns = str | Iterable[str]
# The rules, and then the goals in the order of their priority.
BY_COLUMN: Sequence[ByColumn[Any]] = (WITHIN, QUOTA, AVOID, NOT_ALONE, FRIENDS, ALIKE, MIX)


def _require_suited(problem: Problem, options: SolveOptions) -> None:
    method = options.method
    if method not in METHODS:
        raise InputError(f"for groups, method must be one of {', '.join(METHODS)}, not {show(method)}")
    if is_one_solve(problem, options):
        return
    if method in ("exact", "milp"):
        raise InputError(f"the method {method} plans one round only, in which nobody sits out; leave it out")
    taken = SolveOptions(method, options.callback, options.runs, options.executor, options.on_interrupt)
    for name, value in sorted(options._asdict().items()):
        if value not in (None, getattr(taken, name)):
            cases = "several rounds, turns to sit out and a very long past"
            raise InputError(f"{cases} are planned by a search that takes no {name}")


def _homes(asked: Asked, palette: Palette, starts: Sequence[Round], rounds: int) -> Ints:
    if len(starts) > rounds:
        raise InputError(f"the start has {len(starts)} rounds, and the plan only {rounds}; see rounds and past")
    homes = np.full((rounds, asked.listed.n), -1, np.int32)
    for row, start in zip(homes, starts, strict=False):
        row[:] = colors_by_vertex(asked.listed, start.groups, "start", palette, lenient=True)
    return homes


def form_groups(
    roster: Any,
    colors: int | Sequence[Hashable] | Any = None,
    *,
    size: int | None = None,
    mix: Columns = (),
    friends: Columns = (),
    avoid: Columns = (),
    within: Columns = (),
    alike: Columns = (),
    not_alone: Columns = (),
    quota: Columns = (),
    pairs: Any = None,
    rounds: int = 1,
    past: Any = None,
    sit_out: bool = False,
    check: Any = None,
    numbered: str | None = None,
    columns: ColumnsByRole | None = None,
    **options: Any,
) -> Grouping:
    """Split a roster into groups, and return a `Grouping`.

    The groups are even, unless `capacity` or `min_size` says otherwise. A rule or a goal that goes by a column also
    takes a list of columns. The goals are listed in the order of their priority.

    Args:
        roster: A list of names, a list of dicts, a mapping of columns or a DataFrame.
        colors: The number of groups, their names, or a table of them with a name and perhaps a capacity and a min_size.
        size: Give this in place of `colors` for the fewest groups with at most that many people.
        numbered: A word such as "Team", with which to name the groups.
        columns: `{"name": heading}` says where the names are. By default they are in the column called "name" or the
            like, or else in the first.
        rounds: How many sittings to plan, so that the same people meet again as little as possible.
        past: Earlier plans, whose meetings count too. It is a `Grouping`, `{name: group}`, or a list of either.
        sit_out: With fewer seats than people, the rest take fair turns to sit out. You may then give both `colors` and
            `size`.
        check: A plan in the same forms as `past`, which is recounted in place of any search.
        **options: The budget and the rules of `solve`. The rules hold in every round. A `start` may be a `Grouping` or
            a list with a mapping for each round. A single mapping starts the first round.

    Rules:
        within: No group spans two of this column's values.
        avoid: This column names the people to be kept apart from.
        quota: "role=lead:1:2" gives every group from 1 to 2 leads.
        together: Those who share a value in this column share a group.
        sizes: This column has the places that each row takes.

    Goals:
        not_alone: "gender" or "gender=F". Nobody is the only one with that value in their group.
        friends: This column names people. Everyone gets one of theirs before anyone gets a second.
        alike: A group's members share a value in this column, of which a cell may list several.
        mix: Categories are spread evenly, and numbers get the same mean in each group. "year:categories" or
            "year:number" says which. "age:spread" evens out the deviations too, "year+house" crosses two columns, and
            "skill:3" makes a column count three times.
        pairs: An `Instance`, or a list with `(name, name)` for a conflict and `(name, name, penalty)` for a dislike. A
            negative penalty is a wish. A repeat, or one more pair of a category in a group, costs two typical
            penalties, and 8 at most.
    """
    budget, rules, how = sorted_out(**options)
    if columns is not None and (not isinstance(columns, Mapping) or set(columns) - {"name"}):
        raise InputError(f"columns must be {{'name': heading}}, since a roster has no other role, not {show(columns)}")
    given, sit_out = rounds_in(check, "check"), is_yes(sit_out, "sit_out")
    rounds = whole_number(rounds, "rounds", 1, MOST_ROUNDS)
    if given and rounds not in (1, len(given)):
        raise InputError(f"rounds is {rounds}, and the plan to check has {len(given)}")
    if (colors is None and size is None and check is None) or (colors is not None and size is not None and not sit_out):
        raise InputError("give either the number of groups or their size")
    size = None if size is None else whole_number(size, "size", 1, MAX_COLORS)
    people = Roster.of(roster, (columns or {}).get("name"))
    requests = dict(zip(BY_COLUMN, (within, quota, avoid, not_alone, friends, alike, mix), strict=True))
    asked = Asked(people, pairs, past, requests)
    if isinstance(rules.together, str):
        rules = rules._replace(together=households(people, rules.together))
    if isinstance(rules.sizes, str):
        rules = rules._replace(sizes=party_sizes(people, rules.sizes))
    parties, n, plan, count = Parties(asked.listed, asked.sections, rules), len(people.names), None, None
    if size and colors is None:
        count = parties.most_full_groups(size) if sit_out else parties.fewest_groups(size)
    has_limits = rules.capacity is not None or rules.min_size is not None or options.get("even") is not None
    if check is None:
        palette = numbered_as(as_palette(count or colors), numbered)
    else:
        palette = palette_for(given, None if colors is None else as_palette(colors), numbered)
        plan = plan_on(people, given, palette, sit_out)
        palette = palette if palette.names else numbered_as(palette, numbered)
        if colors is None and palette.count != count and not has_limits:
            if size is None:
                rules = with_limits_of(plan, rules, parties.sizes, palette.count)
            else:
                rules = rules._replace(capacity=size)
    palette = palette.called("groups")
    if palette.count > n:
        warn(f"there are {palette.count:,} groups for {n:,} people, so some stay empty")
    rounds = len(given) or rounds
    require_memory(BYTES_A_SEAT * budget.threads * rounds * (n + palette.count), f"a plan of {rounds} rounds")
    sizing = Sizing(asked.instance, palette, rules, parties, size, sit_out)
    problem = Problem(asked, palette, sizing, _homes(asked, palette, rounds_in(rules.start, "start"), rounds))
    blank = without_coloring(budget, palette, how.method, status="unknown", stop_reason="iterations")
    if plan is not None:
        are_sizes_given = has_limits or colors is not None or size is not None
        return checked(problem, plan, replace(blank, method="check"), are_sizes_given, count)
    _require_suited(problem, how)
    reason = next(problem.contradictions(), None)
    if reason:
        return without_plan(replace(blank, status="infeasible", stop_reason="proved", reason=reason))
    return planned(problem, budget, how)

"""The groups command."""

import argparse
from functools import partial
from typing import Any

from .. import InputError
from ..applications import form_groups
from ..applications.groups.plan_files import read_plan
from ..applications.groups.reading import FILE_OR_COLUMN, is_file, read_roster, read_wishes
from ..applications.groups.result import plan_rows
from ..applications.groups.roster import Roster
from ..formats.foreign import refuse_foreign
from ..formats.output import suffix_of, write_json, write_table
from ..formats.source import load
from ..model.result import FORMAT_VERSION
from ..plots.kinds import result_of
from . import options, reading, rules
from .answer import BAD_INPUT, Answer, deliver, require_outputs, solving
from .groups_summary import summary

BROKEN = 1  # the exit status of --check
_RULES = {
    "within": ("COLUMN", "no group spans two of its values, such as sections"),
    "quota": ("COLUMN=VALUE:LEAST:MOST", "every group has that many with the value; either number may be left out"),
    "avoid": ("COLUMN", "it names people to be kept apart from"),
}
_GOALS = {
    "not_alone": ("COLUMN[=VALUE]", "nobody is the only one with that value in their group"),
    "friends": ("COLUMN", "it names people; everyone gets one of theirs before anyone gets a second"),
    "alike": ("COLUMN", "a group shares a value; a cell may list several, such as free times"),
    "mix": ("COLUMN", "spread its categories, or even out its means. A+B crosses two; add :spread, :categories, "
            ":number or a :WEIGHT"),
}  # fmt: skip


def register(commands: Any) -> None:
    about = "split a roster into even, well-mixed teams or tables, for one sitting or several"
    example = "groups examples/roster.csv --size 4 --mix year --mix skill --pairs examples/wishes.csv -o teams.csv"
    parser = options.add_command(commands, "groups", "ROSTER (-c GROUPS | --size N)", about, example)
    parser.add_argument("input", metavar="ROSTER", help="a name a row, perhaps with further columns")
    groups = parser.add_argument_group("the groups")
    groups.add_argument("--size", type=int, metavar="N", help="in place of -c: the fewest groups of at most N people")
    groups.add_argument("--check", metavar="PLAN", help="solve nothing, and say how this plan fares")
    by_rule = parser.add_argument_group(
        "rules from the roster (repeatable)", "--together and --sizes take a column too"
    )
    by_goal = parser.add_argument_group("goals, in the order of their priority (repeatable, except --pairs)")
    for group, declared in ((by_rule, _RULES), (by_goal, _GOALS)):
        for name, (metavar, about) in declared.items():
            group.add_argument(f"--{name.replace('_', '-')}", action="append", default=[], metavar=metavar, help=about)
    about = "name,name,penalty rows: inf is a conflict, 1 a dislike and -1 a wish"
    by_goal.add_argument("--pairs", metavar="FILE", help=about)
    reading.add_values_option(by_goal, "--pairs")
    sittings = parser.add_argument_group("several sittings")
    sittings.add_argument("--rounds", type=int, default=1, metavar="R", help="people meet again as little as possible")
    about = "an earlier plan, as -o writes it; repeatable"
    sittings.add_argument("--past", action="append", default=[], metavar="FILE", help=about)
    about = "with fewer seats than people, the rest take fair turns; -c and --size may both be given"
    sittings.add_argument("--sit-out", action="store_true", help=about)
    options.add_solve_options(parser, "groups", required=False)
    reading.add_table_options(parser)
    parser.set_defaults(run=run)


def _further_inputs(args: argparse.Namespace, roster: Roster, has_names: bool) -> dict[str, Any]:
    plan = partial(read_plan, roster=roster)
    given: dict[str, Any] = {
        "past": [each for path in args.past for each in reading.read_side(args, "past", plan, path)]
    }
    if args.pairs is not None:
        wishes = partial(read_wishes, roster=roster, values=args.values)
        given["pairs"] = reading.read_side(args, "pairs", wishes, repeats=args.repeats)
    elif args.values is not None:
        raise InputError("--values says what the numbers of --pairs are, and no --pairs is given")
    for name, by_name in (("start", has_names), ("check", True)):
        if getattr(args, name) is not None:
            given[name] = reading.read_side(args, name, partial(plan, by_name=by_name))
    return given


def _save(args: argparse.Namespace, roster: Roster, names: Any, rounds: Any) -> None:
    if suffix_of(args.output) == ".json":
        named = {} if names is None else {"color_names": list(names)}
        write_json(args.output, {"format_version": FORMAT_VERSION, "coloring": rounds[0], "rounds": rounds} | named)
    else:
        write_table(args.output, plan_rows(roster.names, rounds, names))


def run(args: argparse.Namespace) -> int:
    given_both = args.colors is not None and args.size is not None and not args.sit_out
    if given_both or (args.colors is None and args.size is None and args.check is None):
        raise InputError("give either -c GROUPS or --size N")
    require_outputs(args)
    refuse_foreign(source := load(args.input, **reading.table_options(args) | {"repeats": None}))
    asked = {name: getattr(args, name) for name in (*_RULES, *_GOALS)}
    columns = {name: text for name in FILE_OR_COLUMN if (text := getattr(args, name)) and not is_file(text)}
    roster = read_roster(source, asked | {name: [column] for name, column in columns.items()})
    rules.read_colors(args)
    # The shared readers of rules know one round only, and files only.
    shared = argparse.Namespace(**vars(args) | dict.fromkeys(["start", *columns]))
    if args.colors is None and args.numbered is not None:
        # The number of groups is not known yet, and files may name any that there could be.
        shared.colors, asked["numbered"] = rules.numbered(args, len(roster.names)), args.numbered
    names, latest = rules.color_names(shared), list[Any]()
    further = _further_inputs(args, roster, names is not None)
    with solving(shared, roster.names, lambda _: _save(args, roster, names, latest[0].rounds)) as given:

        def watch(better: Any) -> Any:
            latest[:] = [better]
            return given["callback"](better)

        own: dict[str, Any] = given | asked | columns | further | {"callback": watch}
        plan = form_groups(roster, args.colors, size=args.size, rounds=args.rounds, sit_out=args.sit_out, **own)
    forms = plan.to_dict, plan.rows, lambda: summary(plan, args)
    status = deliver(args, Answer(plan.result, *forms, plan, roster, shown=result_of(plan)))
    return BROKEN if plan.broken_rules and status != BAD_INPUT else status

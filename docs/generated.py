"""A Sphinx extension that adds to the pages what follows from the code, and makes the navigation from the index.

The pages themselves stay plain Markdown, so they can also be read in a clone.
"""

import argparse
import inspect
import re
from collections.abc import Iterator

from sphinx.application import Sphinx

import robust_coloring as rc
from robust_coloring import applications, genetic, plots
from robust_coloring.cli.main import build_parser

MODULES = {"The solver": rc, "The applications": applications, "Pictures": plots, "The genetic algorithm": genetic}
# Users get the other classes from a function, so their constructors are not shown.
CONSTRUCTED = (rc.Quota, rc.Relation, genetic.Decoder)


def navigation(index: str) -> Iterator[str]:
    """A section of the sidebar for each heading of the index, with the pages whose links begin its rows."""
    for section in index.split("\n## ")[1:]:
        if pages := re.findall(r"^\| \[(.*?)\]\(([\w-]+)\.md\)", section, re.MULTILINE):
            yield from ("```{toctree}", ":hidden:", f":caption: {section.splitlines()[0]}", "")
            yield from (f"{title} <{page}>" for title, page in pages)
            yield "```"


def python_reference() -> Iterator[str]:
    for title, module in MODULES.items():
        yield from (f"## {title}", "", f"These names are in `{module.__name__}`.", "")
        yield from ("```{eval-rst}", f".. currentmodule:: {module.__name__}", "")
        for directive, is_of_kind in (("autofunction", inspect.isfunction), ("autoclass", inspect.isclass)):
            yield from (f".. {directive}:: {name}" for name in module.__all__ if is_of_kind(getattr(module, name)))
        yield "```"


def _escaped(text: str) -> str:
    """Help is plain text, in which nothing may be taken for Markdown."""
    return re.sub(r"([\\`*_<\[|])", r"\\\1", text).replace("%%", "%")


def _usage_of(action: argparse.Action) -> str:
    if action.nargs == 0:
        return ", ".join(action.option_strings)
    value = action.metavar or "|".join(action.choices or [action.dest.upper()])
    more = " ..." if action.nargs in ("+", "*") else ""
    return f"{', '.join(action.option_strings)} {value}{more}".strip()


def command_reference() -> Iterator[str]:
    commands = next(each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        about, _, examples = parser.description.partition("\n\n")
        yield from (f"## {name}", "", "```text", parser.format_usage().strip(), "```", "", _escaped(about), "")
        yield from ("```sh", *map(str.strip, examples.splitlines()), "```", "")
        for group in parser._action_groups:
            shown = [each for each in group._group_actions if each.help != argparse.SUPPRESS and each.dest != "help"]
            if not shown:
                continue
            yield from (f"```{{rubric}} {group.title}", "```", "", _escaped(group.description or ""), "")
            yield from ("```{list-table}", ":widths: 2 3", ":width: 100%", "")
            for action in shown:
                yield from (f"* - `{_usage_of(action)}`", f"  - {_escaped(action.help or '')}")
            yield from ("```", "")


def add_generated(app: Sphinx, page: str, source: list[str]) -> None:
    generated = {"index": navigation(source[0]), "python": python_reference(), "commands": command_reference()}
    source[0] += "\n" + "\n".join(generated.get(page, ()))


def public_signature(
    app: Sphinx, kind: str, name: str, item: object, options: object, signature: str | None, returns: str | None
) -> tuple[str, str | None] | None:
    if not signature:
        return None
    if inspect.isclass(item) and item not in CONSTRUCTED:
        return "", None
    return re.sub(r", \*, _\w+=.*\)", ")", signature), returns


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_generated)
    app.connect("autodoc-process-signature", public_signature)

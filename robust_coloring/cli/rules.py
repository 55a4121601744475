"""The rules alone, for `bench`, which gives the same ones to many instances."""

import argparse
from collections.abc import Collection, Hashable
from typing import Any

from ..applications import shared_options as shared
from .options import add_options, request_of

RULES = [option.name for option in shared.RULES]


def add_rule_options(parser: argparse.ArgumentParser) -> None:
    add_options(parser.add_argument_group("rules"), shared.RULES)


def rule_options(args: argparse.Namespace, labels: Collection[Hashable]) -> dict[str, Any]:
    return shared.keywords_of(request_of(args, labels), shared.RULES)

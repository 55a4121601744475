"""Imports follow the layers in docs/contributing.md."""

import ast
from pathlib import Path

import pytest

import robust_coloring as rc

PACKAGE = Path(rc.__file__).parent
MAY_IMPORT = {
    "model": set(),
    "methods": {"model", "_core"},
    "formats": {"model", "_core"},
    "applications": {"public", "model", "formats"},
    "plots": {"public", "model", "formats", "applications"},
    "benchmark": {"public", "model", "methods", "formats", "plots"},
    "cli": {"public", "model", "formats", "applications", "plots", "benchmark"},
}


def layers_imported_by(module):
    for node in ast.walk(ast.parse(module.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == 2:
            for name in [node.module] if node.module else [alias.name for alias in node.names]:
                top = name.partition(".")[0]
                yield top if top in (*MAY_IMPORT, "_core") else "public"


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_just_those_it_builds_on(layer):
    assert {name for module in (PACKAGE / layer).glob("*.py") for name in layers_imported_by(module)} == MAY_IMPORT[
        layer
    ]

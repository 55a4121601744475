"""Imports follow the layers in docs/contributing.md."""

import ast
import graphlib
from pathlib import Path

import robust_coloring as rc

PACKAGE = Path(rc.__file__).parent
# "public" is the package's top level: what `import robust_coloring` offers.
MAY_IMPORT = {
    "model": {"_core"},
    "formats": {"_core", "model"},
    "methods": {"_core", "model", "formats"},
    "public": {"_core", "model", "formats", "methods"},
    "applications": {"model", "formats", "public"},
    "plots": {"model", "formats", "public", "applications"},
    "benchmark": {"model", "formats", "methods", "public", "plots"},
    "cli": {"model", "formats", "public", "applications", "plots", "benchmark", "page"},
    "page": {"model", "formats", "public", "applications", "plots", "cli"},
}
# Folders inside a layer, of which each may import only those before it.
ORDERS = {"formats": ["tables", "graphs"], "methods": ["proofs", "highs", "parallel"]}
TREES = {
    path.relative_to(PACKAGE).with_suffix("").parts: ast.parse(path.read_text(encoding="utf-8"))
    for path in PACKAGE.rglob("*.py")
    if path.name != "__main__.py"
}


def layer_of(module):
    return module[0] if module[0] in (*MAY_IMPORT, "_core") else "public"


def imports_of(module, trees=TREES):
    """Each module of the package that this one imports, inside functions too, and the name that it takes."""
    for node in ast.walk(trees[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = (*module[: -node.level], *(node.module.split(".") if node.module else ()))
            for alias in node.names:
                candidates = (*base, alias.name), (*base, alias.name, "__init__"), base, (*base, "__init__")
                yield next(each for each in candidates if each in trees or each == ("_core",)), alias.name


def cycle_among(trees):
    graph = {module: {target for target, _ in imports_of(module, trees)} for module in trees}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def test_a_layer_imports_only_those_it_builds_on():
    pairs = {(module, target) for module in TREES for target, _ in imports_of(module)}
    assert len(pairs) > 200
    allowed = {layer: {layer, *others} for layer, others in MAY_IMPORT.items()}
    between = {(m, t) for m, t in pairs if (m[0], *t[:2]) != ("applications", "methods", "rounds")}
    assert [(m, t) for m, t in between if layer_of(t) not in allowed[layer_of(m)]] == []
    for layer, order in ORDERS.items():
        inside = [(m, t) for m, t in pairs if m[0] == t[0] == layer and m[1] in order and t[1] in order]
        assert [(m, t) for m, t in inside if order.index(t[1]) > order.index(m[1])] == []


def test_the_page_knows_the_applications_only_by_their_declarations():
    pairs = {(module, target) for module in TREES for target, _ in imports_of(module)}
    known = {target[-1] for module, target in pairs if module[0] == "page" and target[0] == "applications"}
    assert known == {"board", "boards", "common", "options", "unknown_names"}
    assert {module for module, target in pairs if target[0] == "page" != module[0]} == {("cli", "page")}


def test_no_modules_import_each_other():
    assert cycle_among(TREES) is None
    assert cycle_among({("a",): ast.parse("def f():\n from .b import g"), ("b",): ast.parse("from . import a")})


def signs_of_a_search(tree):
    """An application states terms and calls `solve`. It may reword what that reports, but keeps no record itself."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [*(getattr(node, "module", None) or "").split("."), *(alias.name for alias in node.names)]
            is_clock = "time" in (names[:1] if isinstance(node, ast.ImportFrom) else names)
            yield from ["a clock"] * is_clock
            yield from ({"_core", "native", "threading", "timeit"} & set(names))
        elif isinstance(node, ast.Call):
            called = ast.unparse(node.func)
            if called.endswith(("history.append", "history.extend")) or called in ("Improvement", "Run"):
                yield called


def test_no_application_has_a_search_of_its_own():
    applications = {module: tree for module, tree in TREES.items() if module[0] == "applications"}
    assert len(applications) > 20
    signs = {("/".join(module[1:]), sign) for module, tree in applications.items() for sign in signs_of_a_search(tree)}
    assert signs == set()
    searches = [
        "import time",
        "from time import perf_counter",
        "from ... import _core",
        "from ...model.native import native_solver",
        "self.history.append(point)",
        "callback(Improvement(seconds, objective))",
    ]
    assert all(any(signs_of_a_search(ast.parse(code))) for code in searches)


def private_names_defined_in(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Name | ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.id if isinstance(node, ast.Name) else node.attr


def test_no_layer_reaches_into_the_private_names_of_another():
    owners = {}
    for module, tree in TREES.items():
        for name in private_names_defined_in(tree):
            if name.startswith("_") and not name.startswith("__"):
                owners.setdefault(name, set()).add(layer_of(module))
    assert owners["_storage"] == {"model"}
    for module, tree in TREES.items():
        used = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
        assert [name for name in used & owners.keys() if layer_of(module) not in owners[name]] == [], module
        imported = [name for target, name in imports_of(module) if layer_of(target) != layer_of(module)]
        assert [name for name in imported if name.startswith("_") and not name.startswith(("__", "_core"))] == []

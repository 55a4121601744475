"""What has been released keeps working. Add to these lists and fixtures; never change them."""

import argparse
import inspect
import json
import pickle
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring import applications
from robust_coloring.cli.main import build_parser

V1 = Path(__file__).parent / "fixtures" / "v1"
V2, V3 = V1.with_name("v2"), V1.with_name("v3")
INTERFACES = {folder.name: json.loads((folder / "interface.json").read_text()) for folder in (V1, V2, V3)}


def released(part):
    listed = [(release, *item) for release, interface in INTERFACES.items() for item in interface[part].items()]
    return [pytest.param(name, value, id=f"{release}-{name}") for release, name, value in listed]


def resolve(name):
    found = {"rc": rc, "applications": applications}[name.split(".")[0]]
    for part in name.split(".")[1:]:
        found = getattr(found, part)
    return found


def parameters(function):
    """Each as its name, whether a position can give it, and its default."""
    return [
        [each.name, each.kind is each.POSITIONAL_OR_KEYWORD, None if each.default is each.empty else repr(each.default)]
        for each in inspect.signature(function).parameters.values()
    ]


def flags():
    commands = next(each for each in build_parser()._actions if isinstance(each, argparse._SubParsersAction))
    return {name: sorted(parser._option_string_actions) for name, parser in commands.choices.items()}


@pytest.mark.parametrize(("name", "released"), released("functions"))
def test_signatures(name, released):
    now = parameters(resolve(name))
    required = {own for own, _, default in released if default is None}
    now = [
        [own, by_position, None if own in required else default] for own, by_position, default in now
    ]  # may gain one
    positional = [each for each in released if each[1]]
    assert now[: len(positional)] == positional
    assert all(each in now for each in released)
    inspect.signature(resolve(name)).bind(**dict.fromkeys(own for own, *_ in released))  # nothing new is required


@pytest.mark.parametrize(("name", "released"), released("classes"))
def test_attributes(name, released):
    kind = resolve(name)
    assert {*dir(kind), *getattr(kind, "__dataclass_fields__", ())} >= set(released)


@pytest.mark.parametrize(("command", "released"), released("flags"))
def test_flags(command, released):
    assert set(flags()[command]) >= set(released)


@pytest.mark.parametrize("name", ["instance.csv", "instance.rcp"])
@pytest.mark.parametrize("plan", ["coloring.csv", "coloring.json", "result.json"])
def test_saved_instances_and_colorings_open(name, plan):
    assert rc.check(rc.read(V1 / name), rc.read_coloring(V1 / plan)).rigidity == pytest.approx(0.0775)


def test_a_saved_graph_opens():
    assert len(rc.read(V1 / "instance.col").conflicts) == 13


def test_a_saved_result_opens_whole():
    saved, now = json.loads((V1 / "result.json").read_text()), rc.read_result(V1 / "result.json").to_dict()
    assert all(now[key] == value for key, value in saved.items() if key != "format_version")


PICKLED = json.loads((V1 / "pickles" / "contents.json").read_text())


def contents_of(item):
    if isinstance(item, rc.Instance):
        plain = {name: getattr(item, name) for name in ("labels", "storage", "probabilities", "colors")}
        return plain | {"matrix": item.to_matrix().tolist()}
    if isinstance(item, rc.Improvement):
        return {name: getattr(item, name) for name in ("seconds", "objective", "lower_bound", "coloring")}
    if isinstance(item, rc.genetic.Decoder):
        return {"decoded": item.decode(range(6)).tolist()}
    return {"message": str(item)} if isinstance(item, rc.InputError) else item.to_dict()


def holds(now, saved):
    """Later releases may add keys, at any depth."""
    if isinstance(saved, dict):
        return all(holds(now[key], value) for key, value in saved.items() if key != "format_version")
    return len(now) == len(saved) and all(map(holds, now, saved)) if isinstance(saved, list) else now == saved


def unpickled(name):
    return pickle.loads((V1 / "pickles" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", PICKLED)
def test_a_pickle_opens_whole_and_can_be_pickled_again(name):
    for item in (unpickled(name), pickle.loads(pickle.dumps(unpickled(name)))):
        assert holds(json.loads(json.dumps(contents_of(item))), PICKLED[name])


@pytest.mark.parametrize(("name", "colors", "rigidity"), [("dense", 4, 0.0775), ("sparse", 2, 0), ("product", 3, 5)])
def test_a_pickled_instance_can_be_solved(name, colors, rigidity):
    assert rc.solve(unpickled(name), colors).rigidity == pytest.approx(rigidity)


def plain(value):
    """As JSON holds it."""
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, tuple | list | Iterator):
        return [plain(each) for each in value]
    if hasattr(value, "to_dict"):
        return plain(value.to_dict())
    return value if value is None or isinstance(value, int | float) else str(value)


def answer(item, name):
    """An attribute's value, or what a method gives."""
    found = getattr(item, name)
    return plain(found(*([range(6)] if isinstance(item, rc.genetic.Decoder) else [])) if callable(found) else found)


ANSWERS = {
    f"{folder.name}/{name}": answers
    for folder in (V2, V3)
    for name, answers in json.loads((folder / "answers.json").read_text()).items()
}


needs_numpy_2_pickles = pytest.mark.skipif(
    np.lib.NumpyVersion(np.__version__) < "1.26.1", reason="this NumPy cannot open arrays that NumPy 2 pickled"
)


@needs_numpy_2_pickles
@pytest.mark.parametrize("name", ANSWERS)
def test_every_attribute_and_method_of_a_pickle_answers_as_it_did(name):
    if name.endswith("map_shapes"):
        pytest.importorskip("shapely")
    opened = pickle.loads((V1.parent / f"{name}.pickle").read_bytes())
    for item in (opened, pickle.loads(pickle.dumps(opened))):
        assert repr(item)
        assert [part for part, saved in ANSWERS[name].items() if not holds(answer(item, part), saved)] == []


@pytest.mark.parametrize("path", sorted(V1.parent.glob("*/*.result.json")), ids=lambda path: path.name)
def test_a_result_that_was_saved_with_names_or_by_an_application_opens(path):
    saved, now = json.loads(path.read_text()), rc.read_result(path).to_dict()
    shared = {key: saved[key] for key in saved.keys() & now.keys()}
    assert len(shared) > 20
    assert holds(now, shared)
    assert saved["coloring"] is None or rc.read_coloring(path).keys() == saved["coloring"].keys()


@needs_numpy_2_pickles
def test_pickles_work_in_the_calls_that_take_them():
    instance, result = (pickle.loads((V2 / f"{name}.pickle").read_bytes()) for name in ("dense", "result"))
    assert rc.check(instance, result).rigidity == pytest.approx(result.rigidity)
    assert rc.solve(instance, result.color_names, start=result, move_cost=100).moved == ()
    assert result.array.tolist() == list(result.coloring.values())
    assert (result.relation_cost, result.quota_cost) == (None, None)

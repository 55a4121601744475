"""Results as JSON."""

from dataclasses import fields
from typing import Any

from ..model.errors import show
from ..model.palette import Numerals, Palette
from ..model.result import FORMAT_VERSION, Coloring, Result
from .source import Source


def _object(source: Source) -> dict[str, Any]:
    data = source.json()
    if not isinstance(data, dict):
        raise source.error("expected a JSON object", 1)
    if "coloring" in data and data.get("format_version", 1) != FORMAT_VERSION:
        raise source.error(f"format_version {show(data['format_version'])} needs a newer robust-coloring")
    return data


def _coloring(source: Source, given: Any) -> Coloring:
    if not isinstance(given, dict):
        raise source.error("the result holds no coloring")
    for label, color in given.items():
        if type(color) is not int or color < 0:
            raise source.error(f"the color of {show(label)} must be a whole number from 0, not {show(color)}")
    return Coloring(given)


def read_coloring_json(source: Source, palette: Palette | None) -> dict[Any, Any]:
    """From a result, or from an object of labels and colors."""
    data = _object(source)
    is_result = not isinstance(data.get("coloring", 0), int | str)
    given = data["coloring"] if is_result else data
    may_have_names = palette is None or palette.names is not None
    if may_have_names and isinstance(given, dict) and any(isinstance(color, str) for color in given.values()):
        return {label: str(color) for label, color in given.items() if color is not None}
    found = _coloring(source, given)
    if not is_result:
        return Numerals(found)
    names = names_in(source) if may_have_names else None
    if names is None:
        return dict(found) if palette is None else found
    if max(found.values(), default=0) >= len(names):
        raise source.error(f"the coloring uses more colors than the {len(names)} in color_names")
    return {label: names[color] for label, color in found.items()}


def names_in(source: Source) -> list[str] | None:
    """The names of the colors, if this is a JSON result that has them."""
    names = source.json().get("color_names") if source.is_json() and b'"color_names"' in source.text else None
    return list(map(str, names)) if isinstance(names, list) else None


def _result(source: Source, data: Any) -> Result:
    if not isinstance(data, dict):
        raise source.error("this is not a result: an alternative must be an object")
    known = {each.name: data[each.name] for each in fields(Result) if each.name in data}
    if known.get("coloring") is not None:
        known["coloring"] = _coloring(source, known["coloring"])
    try:
        known |= {name: tuple(known.get(name, ())) for name in ("clique", "uncolorable", "moved")}
        tables = "costliest_pairs", "history", "bound_history"
        known |= {name: tuple(map(tuple, known.get(name, ()))) for name in tables}
        known |= {"color_names": tuple(known["color_names"])} if known.get("color_names") is not None else {}
        known["alternatives"] = tuple(_result(source, each) for each in known.get("alternatives", ()))
        return Result(**known)
    except TypeError as error:
        raise source.error(f"this is not a result: {error}") from error


def read_result_json(source: Source) -> Result:
    return _result(source, _object(source))

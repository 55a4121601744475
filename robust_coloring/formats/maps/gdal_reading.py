"""Reading maps with GDAL, through pyogrio."""

import os
from dataclasses import replace
from typing import Any

import numpy as np

from ...model.errors import InputError, import_extra, show, show_some, warn
from .layer import COLOR, Layer, known_crs
from .local import gdal, plain_path, require_own_data

# The endings that are handed to GDAL, and what `input` calls each.
ENDINGS = {".shp": "shapefile", ".gpkg": "geopackage", ".fgb": "flatgeobuf", ".tab": "mapinfo", ".mif": "mapinfo"}
ENDINGS |= {f".{name}": name for name in ("gdb", "sqlite", "kml", "gml", "dxf", "gmt", "jml", "e00", "dgn", "sxf")}
_EXACT = 2**53  # whole numbers up to this survive as floats


def datasets_in(folder: str) -> list[str]:
    """The maps in a folder and those below it. Archives from a Mac hold a hidden twin of every file."""
    found = []
    for parent, folders, files in os.walk(folder):
        found += [os.path.join(parent, each) for each in folders if each.lower().endswith(".gdb")]
        folders[:] = [each for each in folders if not each.lower().endswith((".gdb", "__macosx"))]
        visible = (each for each in files if not each.startswith("."))
        found += [os.path.join(parent, each) for each in visible if os.path.splitext(each.lower())[1] in ENDINGS]
    return sorted(found)


def _choose(pyogrio: Any, found: list[tuple[Any, str, Any]], wanted: str | None, colored: bool, name: str) -> Any:
    """Each layer is (dataset, name, kind of shapes). Of several, the only one that may hold polygons is taken."""
    names = [each[1] for each in found]
    if colored and len(found) > 1:
        found = [each for each in found if COLOR in pyogrio.read_info(each[0], layer=each[1])["fields"]] or found
    if wanted is not None and not (colored and len(found) == 1):
        found = [each for each in found if each[1].lower() == wanted.lower()]
        if not found:
            raise InputError(f"{name}: there is no layer {show(wanted)}; there are {show_some(names)}")
    elif len(found) > 1:
        found = [each for each in found if each[2] and "Point" not in each[2] and "Line" not in each[2]]
    if not found:
        raise InputError(f"{name}: no layer holds polygons" + (f"; there are {show_some(names)}" if names else ""))
    if len(found) > 1:
        raise InputError(f"{name}: there are several layers; give --layer one of {show_some(e[1] for e in found)}")
    return found[0]


def _cells(array: Any, declared: str) -> list[Any]:
    """Python's values, with None for a gap. A gap makes pyogrio return whole numbers and booleans as floats."""
    if array.dtype.kind != "f":
        return list(array.tolist())
    kind: Any = {"bool": bool, "int": int}.get(declared.rstrip("0123456789"), float)
    return [None if cell != cell else kind(cell) for cell in array.tolist()]


def _read(pyogrio: Any, dataset: Any, layer: str, encoding: str | None, name: str) -> Layer:
    shapely = import_extra("shapely", "map", "reading polygons")
    options = {"layer": layer, "encoding": encoding, "datetime_as_string": True}
    try:
        meta, _, shapes, arrays = pyogrio.raw.read(dataset, **options)
    except UnicodeDecodeError as error:
        raise InputError(f"{name}: its text is not {error.encoding}; give --encoding") from error
    if shapes is None:
        raise InputError(f"{name}: the layer {show(layer)} has no shapes")
    types = dict(zip(meta["fields"].tolist(), map(str, meta["dtypes"]), strict=True))
    columns = {key: _cells(array, types[key]) for key, array in zip(types, arrays, strict=True)}
    for key, array in zip(types, arrays, strict=True):
        if types[key] == "int64" and array.dtype.kind == "f" and (np.abs(array) >= _EXACT).any():
            filled = '"{}" IS NOT NULL'.format(key.replace('"', '""'))
            exact = iter(pyogrio.raw.read(dataset, columns=[key], where=filled, **options)[3][0].tolist())
            columns[key] = [None if cell is None else next(exact) for cell in columns[key]]
    properties = [{key: cells[row] for key, cells in columns.items()} for row in range(len(shapes))]
    try:
        geometries = shapely.from_wkb(shapes)
    except shapely.errors.GEOSException:  # a ring that is not closed, as a rule
        geometries = shapely.from_wkb(shapes, on_invalid="fix")
    return Layer(list(geometries), properties, (), known_crs(meta["crs"]), name=layer, types=types)


def read_datasets(
    datasets: list[Any], name: str, wanted: str | None, encoding: str | None, colored: bool, scratch: str = ""
) -> Layer:
    """One layer from among local paths, or from JSON as bytes. With `colored`, one that has colors is preferred."""
    with gdal(name, "read") as pyogrio:
        found = []
        for number, dataset in enumerate(datasets):
            if isinstance(dataset, str):
                if os.path.isfile(dataset):
                    require_own_data(dataset, name)
                own = os.path.join(scratch, str(number))
                os.mkdir(own)
                dataset = plain_path(dataset, own)
            found += [(dataset, str(layer), kind) for layer, kind in pyogrio.list_layers(dataset)]
        dataset, chosen, _ = _choose(pyogrio, found, wanted, colored, name)
        layer = _read(pyogrio, dataset, chosen, encoding, name)
    stem, ending = os.path.splitext(dataset) if isinstance(dataset, str) else ("", "")
    if ending.lower() == ".shp" and not any(os.path.exists(stem + table) for table in (".dbf", ".DBF")):
        warn(f"{name}: there is no .dbf file beside it, so the regions have no properties")
    return replace(layer, format=ENDINGS.get(ending.lower(), "json"))

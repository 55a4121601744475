"""Writing maps with GDAL, through pyogrio. It writes in a scratch folder, so a failure leaves the old map whole."""

import contextlib
import json
import os
import shutil
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...model.arrays import Array
from ...model.errors import import_extra
from ..output import replacing, suffix_of
from ..source import Path
from .layer import COLOR, Layer, shapes_as_given
from .local import gdal, plain_path, require_own_data

DRIVERS = {
    ".shp": "ESRI Shapefile",
    ".zip": "ESRI Shapefile",
    ".gpkg": "GPKG",
    ".fgb": "FlatGeobuf",
    ".sqlite": "SQLite",
    ".kml": "KML",
    ".gml": "GML",
    ".tab": "MapInfo File",
    ".mif": "MapInfo File",
}
# FlatGeobuf's index would reorder the regions, and SQLite would put the properties' names in lower case.
_LAYER_OPTIONS = {"FlatGeobuf": {"SPATIAL_INDEX": "NO"}, "SQLite": {"LAUNDER": "NO"}}
_STALE = {".shp": (".prj", ".qpj", ".qix", ".sbn", ".sbx"), ".gml": (".gfs",)}  # they describe the old map


def _array(cells: list[Any], declared: str | None) -> Array:
    """The cells as one type, with a filler in each gap. What is mixed or nested becomes JSON text."""
    kinds = {type(cell) for cell in cells if cell is not None}
    if declared is None and kinds and kinds <= {bool, int, float}:
        declared = np.result_type(*kinds).name
    if declared is not None and declared.startswith(("bool", "int", "float")):
        with contextlib.suppress(OverflowError):
            array = np.array([0 if cell is None else cell for cell in cells], declared)
            return array.astype(np.int32) if declared == "int64" and (np.abs(array) < 1e9).all() else array
    if declared is not None and declared.startswith("datetime64"):
        with contextlib.suppress(ValueError):
            # NumPy has no time zones, so a time that has one stays text.
            if not any(mark in str(cell)[10:] for cell in cells if cell is not None for mark in "Z+-"):
                return np.array(cells, declared)
    cells = [cell.hex() if isinstance(cell, bytes) else cell for cell in cells]
    texts = (cell if cell is None or isinstance(cell, str) else _as_json(cell) for cell in cells)
    return np.array(list(texts), object)


def _as_json(cell: Any) -> str:
    return json.dumps(cell.tolist() if hasattr(cell, "tolist") else cell, ensure_ascii=False, default=str).strip('"')


def _columns(layer: Layer, colors: Sequence[Any]) -> dict[str, list[Any]]:
    """These formats ignore the case of a name, so names that differ only in case get a number."""
    given = {key: layer.column(key) for key in layer.fields() if str(key).lower() != COLOR}
    if any(each is not None for each in layer.ids) and layer.key("id") is None:
        given = {"id": list(layer.ids)} | given
    columns: dict[str, list[Any]] = {}
    for number, (key, cells) in enumerate(given.items()):
        columns[f"{key}_{number}" if str(key).lower() in map(str.lower, columns) else str(key)] = cells
    return columns | {COLOR: list(colors)}


def _keep_other_layers(pyogrio: Any, path: str, draft: str, scratch: str) -> None:
    """A GeoPackage of several layers is a database, and only the layer that is written is replaced."""
    if os.path.isfile(path):
        with contextlib.suppress(ValueError, pyogrio.errors.DataSourceError):
            require_own_data(path, path)
            if len(pyogrio.list_layers(plain_path(path, scratch))) > 1:
                shutil.copyfile(path, draft)


def _move_into_place(folder: str, path: str, ending: str) -> None:
    stem, written = path[: len(path) - len(ending)], sorted(os.listdir(folder))
    if ending == ".zip":
        import zipfile

        with replacing(path) as file, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for each in written:
                archive.write(os.path.join(folder, each), os.path.basename(stem).removesuffix(".shp") + each[-4:])
        return
    endings = [os.path.splitext(each)[1] for each in written]
    with contextlib.ExitStack() as drafts:  # no file is replaced until all of them are complete
        for each, own in zip(written, endings, strict=True):
            with open(os.path.join(folder, each), "rb") as file:
                shutil.copyfileobj(file, drafts.enter_context(replacing(path if own == ending else stem + own)))
    for stale in set(_STALE.get(ending, ())) - set(endings):
        with contextlib.suppress(FileNotFoundError):
            os.remove(stem + stale)


def write_with_gdal(path: Path, layer: Layer, colors: Sequence[Any], quiet: bool) -> None:
    import tempfile

    shapely, name, ending = import_extra("shapely", "map", "writing polygons"), os.fspath(path), suffix_of(path)
    shapes, columns, driver = shapes_as_given(layer, range(len(colors))), _columns(layer, colors), DRIVERS[ending]
    kinds = {shape.geom_type for shape in shapes if shape is not None}
    kind = "MultiPolygon" if "MultiPolygon" in kinds else "Polygon"
    if kinds - {"Polygon", "MultiPolygon"}:
        kind = "Unknown"
    in_degrees = not (np.abs(shapely.get_coordinates(shapes)) > (360, 90)).any()
    crs = layer.crs or ("EPSG:4326" if layer.format in ("geojson", "topojson") and in_degrees else None)
    options = dict(_LAYER_OPTIONS.get(driver, {}))
    if driver == "GPKG":  # its own two columns must not take the name of a property
        taken = {key.lower() for key in columns}
        options = {"FID": "fid_" if "fid" in taken else "fid", "GEOMETRY_NAME": "geom_" if "geom" in taken else "geom"}
    stem = os.path.splitext(os.path.basename(name))[0]
    title = layer.name if layer.format == "geopackage" else stem
    with tempfile.TemporaryDirectory() as scratch:
        folder = os.path.join(scratch, "out")
        os.mkdir(folder)
        # Some formats name their other files inside the main one.
        plain = stem if stem.replace("-", "_").isidentifier() else "map"
        draft = os.path.join(folder, plain + ending.replace(".zip", ".shp"))
        with gdal(name, "written", quiet) as pyogrio:
            if driver == "GPKG":
                _keep_other_layers(pyogrio, name, draft, scratch)
            pyogrio.raw.write(
                draft,
                shapely.to_wkb(shapes),
                [_array(cells, None if key == COLOR else layer.types.get(key)) for key, cells in columns.items()],
                list(columns),
                field_mask=[np.array([cell is None for cell in cells], bool) for cells in columns.values()],
                layer=title if driver in ("GPKG", "SQLite") else None,
                driver=driver,
                geometry_type=f"{kind} Z" if kind != "Unknown" and shapely.has_z(shapes).any() else kind,
                promote_to_multi=kind == "MultiPolygon",
                crs=crs,
                encoding="UTF-8",
                layer_options=options,
            )
        _move_into_place(folder, name, ending)

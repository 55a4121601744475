"""Chooses how a map is read and written, and reads the colors back from one."""

import json
import os
import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from ...model.errors import InputError, import_extra, show, warn
from ..foreign import xml_root
from ..output import replacing, suffix_of
from ..source import Path, Source, load
from .gdal_reading import ENDINGS, datasets_in, read_datasets
from .gdal_writing import DRIVERS, write_with_gdal
from .geojson import crs_in, geojson_bytes, layer_of
from .layer import COLOR, Layer, are_labels, labels_of
from .local import unpack
from .topojson import checked_topology, members_of, topojson_bytes

MAP_ENDINGS = (".geojson", ".topojson", *DRIVERS)
_SHAPES = re.compile(
    rb'"type"\s*:\s*"(Feature|FeatureCollection|Topology|GeometryCollection|(Multi)?Polygon)"|"features"\s*:\s*\['
)
_SEQUENCES = (".geojsonl", ".geojsons", ".geojsonseq", ".ndjson", ".jsonl")  # a feature a line
_SIDECARS = (".dbf", ".shx", ".prj", ".cpg")


def is_gdal_file(path: Path) -> bool:
    """By its ending and its first bytes, since .gml is also a graph and .tab also a table."""
    name = os.fspath(path)
    if os.path.isdir(name):
        return name.lower().rstrip("/").endswith(".gdb") or any(e.lower().endswith(".shp") for e in os.listdir(name))
    if not os.path.isfile(name) or not os.access(name, os.R_OK):
        return False
    with open(name, "rb") as file:
        head = file.read(1 << 16).removeprefix(b"\xef\xbb\xbf")
    ending = os.path.splitext(name.lower())[1]
    if ending in (".zip", ".kmz", ".shz"):
        from ..archives import holds_only_tables

        is_workbook = b"[Content_Types].xml" in head or b"xl/" in head[:4096]
        return head.startswith(b"PK") and not is_workbook and not holds_only_tables(name)
    if ending in (".gml", ".xml"):
        return xml_root(head) is not None and b"opengis.net/gml" in head
    if ending == ".tab":
        return head.lower().startswith(b"!table")
    # The released version wrote GeoJSON whatever the ending.
    return ending in (*ENDINGS, *_SIDECARS, ".vrt") and not head.lstrip().startswith(b"{")


def holds_shapes(source: Source) -> bool:
    if source.suffix in (".geojson", ".topojson"):
        return True
    return re.match(rb"[\s\x1e]*[{[]", source.text) is not None and _SHAPES.search(source.text) is not None


def read_gdal_file(path: Path, layer: str | None, encoding: str | None = None, colored: bool = False) -> Layer:
    import tempfile

    name = os.fspath(path)
    stem, ending = os.path.splitext(name.rstrip("/"))
    if ending.lower() in _SIDECARS:
        raise InputError(f"{name}: this is one part of a shapefile; give {stem}.shp")
    with tempfile.TemporaryDirectory() as scratch:
        if ending.lower() in (".zip", ".kmz", ".shz"):
            datasets = datasets_in(unpack(name, scratch, name))
            if not datasets:
                raise InputError(f"{name}: the archive holds no shapefile or other map; unpack it and give the file")
        else:
            datasets = datasets_in(name) if os.path.isdir(name) and ending.lower() != ".gdb" else [name]
        return read_datasets(datasets, name, layer, encoding, colored, scratch)


def read_json_map(source: Source, layer: str | None, colored: bool = False) -> Layer:
    if source.suffix in _SEQUENCES or source.text.startswith(b"\x1e"):
        rows = [row for row in source.text.replace(b"\x1e", b"").splitlines() if row.strip()]
        source = replace(source, text=b"[" + b",\n".join(rows) + b"]")
    document = source.json()
    is_topology = isinstance(document, dict) and document.get("type") == "Topology"
    if is_topology or (isinstance(document, dict) and document.get("geometryType") == "esriGeometryPolygon"):
        # GDAL gets only the members that hold data: it would follow a link to a coordinate system or a next page.
        keys = ("type", "geometryType", "spatialReference", "fields", "transform", "features")
        data = checked_topology(source, document) if is_topology else {k: document[k] for k in keys if k in document}
        found = read_datasets([json.dumps(data).encode()], source.name, layer, None, colored)
        format = "topojson" if is_topology else "esrijson"
        found = replace(found, format=format, document=document, crs=found.crs or crs_in(document))
        lost = len(members_of(found) or ()) - len(found.geometries)
        if lost > 0 and not colored:
            warn(f"{source.name}: {lost:,} of the regions have no shape that can be read, and are left out")
        return found
    if layer is not None and not colored:
        raise source.error("GeoJSON has no layers to choose from; leave out --layer")
    try:
        return layer_of(document)
    except InputError as error:
        raise source.error(str(error)) from error


def read_map(path: Path, layer: str | None = None, colored: bool = False, **table_options: Any) -> Layer | Source:
    """The shapes in a file, or its text if it holds none."""
    if is_gdal_file(path):
        return read_gdal_file(path, layer, table_options.get("encoding"), colored)
    source = load(path, **table_options)
    return read_json_map(source, layer, colored) if holds_shapes(source) else source


def colors_in(earlier: Layer, name: str, labels: Sequence[Hashable], named: bool) -> dict[Any, Any]:
    """The colors of a map that was written before, by the labels of today's.

    A format may have shortened the name of the property that holds the labels, so it is found by its values.
    """
    key = earlier.key(COLOR)
    if key is None:
        raise InputError(f"{name}: the map has no property {COLOR!r} to start from")
    known = set(map(str, labels))
    positions = [list(range(len(earlier.properties)))] if list(labels) == list(range(len(labels))) else []
    choices = [labels_of(earlier, None), *(earlier.column(each) for each in earlier.fields() if each != key)]
    own = max(filter(are_labels, [*choices, *positions]), key=lambda choice: len(known.intersection(map(str, choice))))

    def plain(color: Any) -> Any:
        """Some formats hold every number as a float, or as text."""
        is_whole = isinstance(color, float) and color.is_integer()
        return int(color) if is_whole or (isinstance(color, str) and color.isdecimal() and not named) else color

    return {
        label: plain(color) for label, color in zip(own, earlier.column(key), strict=True) if color not in (None, "")
    }


def prepare_to_write(path: Path, layer: Layer) -> None:
    """Says before the solve what would go wrong, or be lost, after it."""
    name, by_gdal = os.fspath(path), suffix_of(path) in DRIVERS
    if by_gdal:
        import_extra("pyogrio", "map", f"{name}: writing this kind of map")
        if name.lower().endswith(".gz"):
            raise InputError(f"{name}: this kind of map is not gzipped; write a .zip, which holds a shapefile")
    key = layer.key(COLOR)
    if key is not None and (by_gdal or key == COLOR):
        warn(f"{name}: the regions' own property {show(key)} is replaced there by the new colors")


def write_map(path: Path, layer: Layer, colors: Sequence[Any], quiet: bool = False) -> None:
    """In the format that the ending names; GeoJSON if it names none. `quiet` drops GDAL's warnings."""
    if suffix_of(path) in DRIVERS:
        write_with_gdal(path, layer, colors, quiet)
        return
    data = (topojson_bytes if suffix_of(path) == ".topojson" else geojson_bytes)(layer, colors)
    with replacing(path) as file:
        file.write(data)

"""Zip archives of tables, such as a GTFS feed. A workbook is one too, and has a reader of its own."""

import io
import shlex
import zipfile
import zlib

from ..model.errors import InputError, show, show_some
from ..model.limits import MAX_FILE_BYTES, require_memory
from .reading import ask


def _files_in(archive: zipfile.ZipFile) -> list[str]:
    return [each for each in archive.namelist() if not each.endswith("/") and "__MACOSX" not in each]


def holds_only_tables(path: str) -> bool:
    """Other archives are taken for maps."""
    try:
        with zipfile.ZipFile(path) as archive:
            return all(each.lower().endswith((".csv", ".tsv", ".txt", ".xlsx")) for each in _files_in(archive))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return False


def member_of(data: bytes, name: str, chosen: str | None) -> tuple[str, bytes] | None:
    """The name and the bytes of the only file in the archive, or of the chosen one. None for a workbook."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return None  # most likely a workbook that is damaged, as its reader will say
    names = _files_in(archive)
    if "[Content_Types].xml" in names or name.lower().endswith(".xlsx"):
        return None
    if "mimetype" in names and "content.xml" in names:
        raise InputError(f"{name}: this is an OpenDocument file; save it as XLSX or CSV")
    found = [each for each in names if chosen in (None, each, each.rpartition("/")[2])]
    if len(found) != 1:
        cause = f"has no file {show(chosen)}, only" if chosen and not found else "holds"
        doubt = f"{name}: the archive {cause} {show_some(names) or 'nothing'}"
        raise ask(doubt, (f"--sheet {shlex.quote(each)}" for each in names)) if names else InputError(doubt)
    size = archive.getinfo(found[0]).file_size
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name}: the file holds more than the limit of {MAX_FILE_BYTES >> 30} GB")
    require_memory(3 * size, f"{name}: unpacking {found[0]}")
    try:
        return found[0], archive.read(found[0])
    except (zipfile.BadZipFile, RuntimeError, OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: {show(found[0])} cannot be unpacked: {error}") from error

"""Dropped files. They stay in memory, and their names are never paths."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from .. import InputError
from ..formats.source import Upload

MOST_BYTES = 20 << 20  # in one drop
MOST_UNPACKED = 100 << 20  # in one drop, and in all the files that are held
MOST_MEMBERS, MOST_DEPTH = 1000, 3  # of an archive; of archives inside each other
LONGEST_NAME = 120
TOO_LARGE = f"That is more than the {MOST_BYTES >> 20} MB that this page takes at once. The command line reads more."
_ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"


def plain_name(path: str) -> str:
    """Without its folders, and without what a command line would take for an option or an @FILE."""
    name = re.split(r"[/\\]", path)[-1]
    name = "".join(c if c.isprintable() and c not in '<>:"|?*' else "_" for c in name)
    return name[-LONGEST_NAME:].lstrip("-@. ").rstrip() or "file"


def _streams(data: bytes) -> Iterator[IO[bytes] | gzip.GzipFile]:
    if data.startswith(_GZIP):
        yield gzip.GzipFile(fileobj=io.BytesIO(data))
    elif data.startswith(_ZIP):
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = archive.infolist()
        # The other methods cannot be unpacked a little at a time.
        if any(each.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for each in members):
            raise zipfile.BadZipFile("it is packed in an unusual way")
        if len(members) > MOST_MEMBERS:
            raise zipfile.BadZipFile(f"it holds more than {MOST_MEMBERS:,} files")
        yield from map(archive.open, members)


def _room_after(data: bytes, room: int, depth: int = 0) -> int:
    """What is left of `room` once the data and all that is packed in it are counted. It stops below 0."""
    room -= len(data)
    for stream in _streams(data):
        if room < 0:
            break
        if depth == MOST_DEPTH:
            raise zipfile.BadZipFile("it has archives within archives")
        room = _room_after(stream.read(room + 1), room, depth + 1)
    return room


def require_modest(uploads: list[Upload]) -> None:
    """A small archive or workbook can unpack to more than the memory holds."""
    room = MOST_UNPACKED
    for name, data in uploads:
        try:
            room = _room_after(data, room)
        except (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError) as error:
            raise InputError(f"{name}: this workbook or archive is damaged, or cannot be unpacked: {error}") from error
        if room < 0:
            raise InputError(f"{name}: it unpacks to more than the {MOST_UNPACKED >> 20} MB that this page takes")


def members_of(upload: Upload) -> list[Upload]:
    """The files in a zip archive that `require_modest` has passed. Any other file has none."""
    if not upload.data.startswith(_ZIP):
        return []
    archive = zipfile.ZipFile(io.BytesIO(upload.data))
    found = [each for each in archive.infolist() if not each.is_dir() and "__MACOSX" not in each.filename]
    return [Upload(plain_name(each.filename), archive.read(each)) for each in found]

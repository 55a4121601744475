"""Writing files so that a failure leaves the old one whole."""

import contextlib
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any

import numpy as np

from ..model.errors import InputError, import_extra
from .source import Path
from .tables.quoting import csv_line, protect

LONGEST_NAME = 255
_HARMLESS = re.compile(r"[\w .:/#]*")


def suffix_of(path: Path) -> str:
    return os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]


def is_stream(path: Path) -> bool:
    """A device or a pipe, which cannot be replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _draft_beside(target: str) -> str:
    return os.path.join(os.path.dirname(target), f".{os.path.basename(target)[:40]}.{os.urandom(6).hex()}.part")


def _failure(path: Path, error: OSError) -> InputError:
    may_be_open = sys.platform == "win32" and isinstance(error, PermissionError)
    hint = "; is it open in another program?" * may_be_open
    return InputError(f"{os.fspath(path)}: cannot be written: {error.strerror or error}{hint}")


def require_writable(path: Path) -> None:
    target = os.path.realpath(path)
    if os.path.isdir(target) or not os.path.basename(path):
        raise InputError(f"{os.fspath(path)}: cannot be written: it is a folder")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise InputError(f"{os.fspath(path)}: cannot be written: it is read-only")
    if len(os.path.basename(target)) > LONGEST_NAME:  # Windows would call it not found
        raise InputError(f"{os.fspath(path)}: cannot be written: its name is too long")
    if suffix_of(path) == ".xlsx":
        import_extra("openpyxl", "xlsx", f"{os.fspath(path)}: writing a workbook")
    try:
        with contextlib.suppress(FileNotFoundError):
            os.stat(target)  # a name that is too long shows here
        if sys.platform == "win32" and os.path.isfile(target):
            open(target, "r+b").close()  # fails while another program, such as Excel, has it open
        if not is_stream(path):
            draft = _draft_beside(target)
            open(draft, "xb").close()
            os.remove(draft)
    except OSError as error:
        raise _failure(path, error) from error


def require_writable_folder(path: Path) -> None:
    """One that is there, or that `make_folder` can make."""
    nearest = os.path.realpath(path)
    while not os.path.exists(nearest) and nearest != os.path.dirname(nearest):
        nearest = os.path.dirname(nearest)
    try:
        draft = _draft_beside(os.path.join(nearest, "folder"))
        open(draft, "xb").close()
        os.remove(draft)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written as a folder: {error.strerror}") from error


def make_folder(path: Path) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written as a folder: {error.strerror}") from error


@contextlib.contextmanager
def _drafting(path: Path) -> Iterator[IO[bytes]]:
    target = os.path.realpath(path)
    draft = _draft_beside(target)
    try:
        with open(draft, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(FileNotFoundError):
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        os.replace(draft, target)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Any]:
    """A binary file that takes the path's place once it is complete; gzipped if the name ends in .gz."""
    try:
        with open(path, "wb") if is_stream(path) else _drafting(path) as file:
            if not os.fspath(path).lower().endswith(".gz"):
                yield file
                return
            import gzip

            with gzip.GzipFile("", "wb", 6, file, mtime=0) as zipped:
                yield zipped
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _failure(path, error) from error


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def _as_python(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"JSON cannot hold a {type(value).__name__}")


def json_text(value: Any) -> str:
    """NumPy's booleans, numbers and arrays are written as Python's would be."""
    import json

    return json.dumps(value, default=_as_python)


def write_json(path: Path, value: Any) -> None:
    write_bytes(path, json_text(value).encode() + b"\n")


def table_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    def line(row: Sequence[object]) -> str:
        cells = ["" if value is None else str(value) for value in row]
        if _HARMLESS.fullmatch("".join(cells)):  # as most rows are, and one look is quicker than one at each cell
            return delimiter.join(cells)
        return csv_line([protect(c) if isinstance(v, str) else c for c, v in zip(cells, row, strict=True)], delimiter)

    return "".join(line(row) + "\n" for row in rows)


def write_table(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """CSV, TSV or XLSX by the path's ending. Cells are text, numbers or None."""
    with replacing(path) as file:
        if suffix_of(path) == ".xlsx":
            from .workbooks import workbook_of

            file.write(workbook_of(rows))
        else:
            text = table_text(rows, "\t" if suffix_of(path) == ".tsv" else ",")
            # Without the mark, Excel reads UTF-8 as a local code page.
            file.write(text.encode("utf-8" if text.isascii() else "utf-8-sig", "backslashreplace"))

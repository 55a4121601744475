"""The page command."""

import argparse
import sys
import threading
from importlib.util import find_spec
from typing import Any

from .. import InputError
from ..formats.source import Upload
from ..model.errors import import_extra
from .options import add_command


def _first_file(path: str, most: int, refusal: str) -> Upload:
    try:
        with open(path, "rb") as file:
            data = file.read(most + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    if len(data) > most:
        raise InputError(f"{path}: {refusal}")
    return Upload(path, data)


def run(args: argparse.Namespace) -> int:
    for module in ("flask", "openpyxl", "matplotlib"):
        if find_spec(module) is None:  # to import Matplotlib would leave a folder in the user's home
            import_extra(module, "page", "the page")
    import webbrowser

    from ..page.server import serve
    from ..page.uploads import MOST_BYTES, TOO_LARGE

    def announce(address: str) -> None:
        print(address, flush=True)
        print("The page is at that address, on this machine alone. Ctrl-C ends it.", file=sys.stderr)
        if not args.no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(args.port, None if args.file is None else _first_file(args.file, MOST_BYTES, TOO_LARGE), announce)
    return 0


def register(commands: Any) -> None:
    parser = add_command(commands, "page", "[FILE]", "plan groups or exams on a private page in your browser", "page")
    parser.add_argument("file", nargs="?", metavar="FILE", help="a table to begin with, or work that the page saved")
    parser.add_argument("--port", type=int, default=0, metavar="N", help="default: 0, which takes any that is free")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.set_defaults(run=run)

#!/usr/bin/env python3
"""Builds the package into .venv when it has changed, then runs it.

python run.py solve FILE -c N ...    any robust-coloring command
python run.py test [pytest options]  the tests
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
NEEDING_EXTRAS = ("--plot", "--report", "--scheduler", ".xlsx", ".graphml", ".gexf", ".gml", ".mtx", "--calendars")


def fingerprint() -> str:
    sources = [ROOT / "pyproject.toml", ROOT / "setup.py"]
    sources += [path for folder in ("csrc", "robust_coloring") for path in sorted((ROOT / folder).rglob("*.*"))]
    kinds = {".toml", ".py", ".pyx", ".pxi", ".pxd", ".c", ".h"}
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources if path.suffix in kinds)).hexdigest()


def install(extra: str) -> None:
    stamp = ENVIRONMENT / "installed.txt"
    done = stamp.read_text().split() if stamp.exists() else []
    if done[:1] != [fingerprint()]:
        done = [fingerprint()]
    if extra in done[1:]:
        return
    print("Building into .venv; this takes a minute or two.", file=sys.stderr)
    if not stamp.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    # Editable, so the compiled core lands in the checkout and the source that Python finds there is built.
    command = [PYTHON, "-m", "pip", "install", "--quiet", "--editable", "." if extra == "core" else f".[{extra}]"]
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The build failed. It needs Python 3.10 or later with its headers, and a C compiler.")
    stamp.write_text(" ".join([*done, extra]))


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("test")
        return subprocess.run([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT).returncode
    wants_extras = any(word in " ".join(arguments).lower() for word in NEEDING_EXTRAS)
    install("all" if wants_extras or arguments[:1] == ["map"] else "core")
    command = [str(PYTHON), "-m", "robust_coloring", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # signals then go straight to the solver
    return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

#!/usr/bin/env python3
"""Builds the package into .venv when it has changed, then runs it.

python run.py solve FILE -c N ...    any robust-coloring command
python run.py page                   the page, in your browser
python run.py test [pytest options]  the tests; on every core if there are no options
python run.py lint                   ruff, mypy and clang-format
python run.py docs                   the manual as a site, in build/site
"""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
NEEDING_EXTRAS = ("--plot", "--report", "--scheduler", ".xlsx", ".graphml", ".gexf", ".gml", ".mtx", "--calendars")
C_FILES = ("csrc/**/*.[ch]", "tests/c/*.[ch]", "examples/embedding/solve.c*")


def fingerprint() -> str:
    """Of all that goes into the build. The Python files are run from where they lie."""
    sources = [ROOT / "pyproject.toml", ROOT / "setup.py", *sorted(ROOT.glob("csrc/**/*.[ch]"))]
    sources += sorted(ROOT.glob("robust_coloring/*.pyx")) + sorted(ROOT.glob("robust_coloring/*.px[di]"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


def requirements(extra: str) -> list[str]:
    """What an extra needs. To ask pip for it by name would compile the core again."""
    listing = re.search(rf"^{extra} = (\[.*\])$", (ROOT / "pyproject.toml").read_text("utf-8"), re.MULTILINE)
    assert listing, f"pyproject.toml must list the extra {extra} on one line"
    needed = []
    for requirement in json.loads(listing[1]):
        own = re.fullmatch(r"robust-coloring\[(.*)\]", requirement)
        needed += [each for name in own[1].split(",") for each in requirements(name)] if own else [requirement]
    return needed


def install(extra: str) -> None:
    stamp = ENVIRONMENT / "installed.txt"
    done = stamp.read_text().split() if stamp.exists() else []
    if done[:1] != [fingerprint()]:
        done = [fingerprint()]
    missing = [each for each in dict.fromkeys(["core", extra]) if each not in done]
    if not missing:
        return
    print("Installing into .venv; this takes a minute or two.", file=sys.stderr)
    if not stamp.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    command = [PYTHON, "-m", "pip", "install", "--quiet"]
    if not sys.dont_write_bytecode:
        command.append("--no-compile")  # most modules of the libraries are never imported
    for each in missing:
        # Editable, so the compiled core lands in the checkout and the source that Python finds there is built.
        command += ["--editable", "."] if each == "core" else requirements(each)
    if subprocess.run(command, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The build failed. It needs Python 3.10 or later with its headers, and a C compiler.")
    stamp.write_text(" ".join(done + missing))


def extra_for(arguments: list[str]) -> str:
    if arguments[:1] == ["page"]:
        return "page"
    wants_extras = any(word in " ".join(arguments).lower() for word in NEEDING_EXTRAS)
    return "all" if wants_extras or arguments[:1] == ["map"] else "core"


def lint() -> int:
    c_files = [path for pattern in C_FILES for path in sorted(ROOT.glob(pattern))]
    commands = [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]]
    commands.append(["clang-format", "--dry-run", "--Werror", *map(str, c_files)])
    failed = [subprocess.run([PYTHON.with_name(tool), *rest], cwd=ROOT).returncode for tool, *rest in commands]
    return int(any(failed))


def build_site() -> int:
    """From scratch, and strictly: a warning, such as that of a broken link, is a failure."""
    site = ROOT / "build" / "site"
    shutil.rmtree(site, ignore_errors=True)
    command = [str(PYTHON), "-m", "sphinx", "--quiet", "--fail-on-warning", "docs", str(site)]
    status = subprocess.run(command, cwd=ROOT).returncode
    if status == 0:
        print((site / "index.html").as_uri())
    return status


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install("test")
        options = arguments[1:] or ["--numprocesses=logical", "--maxprocesses=8", "--dist=worksteal"]
        return subprocess.run([PYTHON, "-m", "pytest", *options], cwd=ROOT).returncode
    if arguments == ["lint"]:
        install("lint")
        return lint()
    if arguments == ["docs"]:
        install("docs")
        return build_site()
    install(extra_for(arguments))
    command = [str(PYTHON), "-m", "robust_coloring", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)  # signals then go straight to the solver
    return subprocess.run(command).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""Measures the tables of docs/benchmarks.md again, one at a time, and rewrites each as soon as it is measured."""

import argparse
import contextlib
import importlib
import multiprocessing
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
import time
from importlib.metadata import PackageNotFoundError, version
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from measuring import Figures, Run

import robust_coloring
from robust_coloring.benchmark.report import machine, markdown

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "benchmarks.md"
END = "<!-- end -->"
SPARE_MINUTES = 2  # a table is given up after this, and twice its expected time


class Table(NamedTuple):
    function: str  # as module.name; it takes a Run and returns Figures
    minutes: float  # on two idle cores
    folders: tuple[str, ...] = ()
    peers: tuple[str, ...] = ()  # as pip names them
    programs: tuple[str, ...] = ()


# In the order of the page.
TABLES = {
    "public": Table("robust.public_benchmark", 0.5, ("dimacs",)),
    "genetic": Table("robust.genetic_algorithm", 0.1),
    "general": Table("peers.general_solvers", 2.7, ("dimacs", "networks"), ("ortools", "highspy", "gcol")),
    "records": Table("records.misses", 2.7, ("gset", "mdgplib", "cplib")),
    "fields": Table("fields.sums_and_layouts", 0.9, ("dimacs", "qaplib")),
    "fewest": Table("fewest.colorings", 1.1, ("geom", "dimacs")),
    "cuts": Table("peers.max_cuts", 2.4, ("gset",), ("MQLib", "dwave-samplers")),
    "partitions": Table("peers.graph_partitions", 1.6, ("walshaw",), ("kahip",)),
    "frequencies": Table("peers.frequencies", 2.1, ("celar",), ("pytoulbar2",)),
    "bounds": Table("bounds.gaps", 2.2, ("networks", "dimacs", "toronto", "gset")),
    "proofs": Table("bounds.proofs", 0.9, ("dimacs",)),
    "scale": Table("scale.large_inputs", 2.0),
    "itc": Table("exams.competition", 3.7, ("itc2007",)),
    "late": Table("exams.late_students", 4.3, ("toronto",), ("networkx",)),
    "spread": Table("exams.spread", 1.1, ("toronto",)),
    "rosters": Table("rosters.hidden_plans", 0.5),
    "rounds": Table("rounds.repeats", 0.4),
    "histories": Table("histories.later_clashes", 0.5, ("toronto",)),
    "million": Table("histories.million_rows", 1.2),
    "page": Table("page.moves", 0.7, programs=("chromium",)),
    "clusters": Table("clusters.diameters", 0.4, peers=("scikit-learn", "scipy")),
    "assignments": Table("assignments.simulated_days", 0.3),
    "embedding": Table("embedding.costs", 0.7),
}


def peer_version(peer: str) -> str | None:
    """None if it is not installed."""
    if peer == "MQLib":  # its wheels stop at Python 3.8, so it has an interpreter of its own
        script = "import MQLib, importlib.metadata as m; print(m.version('MQLib'))"
        interpreter = shutil.which(os.environ.get("MQLIB_PYTHON", sys.executable))
        if interpreter:
            asked = subprocess.run([interpreter, "-c", script], capture_output=True, text=True, check=False)
            return asked.stdout.strip() or None
        return None
    try:
        return version(peer)
    except PackageNotFoundError:
        return None


def missing(table: Table, data: Path) -> list[str]:
    lacks = [f"the folder {data / folder}" for folder in table.folders if not (data / folder).is_dir()]
    lacks += [f"the program {program}" for program in table.programs if not shutil.which(program)]
    for peer in table.peers:
        if peer_version(peer) is None:
            lacks.append("MQLib (set MQLIB_PYTHON)" if peer == "MQLib" else f"the package {peer}")
    return lacks


def code_measured() -> str:
    def git(*words: str) -> str:
        return subprocess.check_output(["git", *words], cwd=ROOT, text=True).strip()

    if not (ROOT / ".git").exists() or Path(robust_coloring.__file__).resolve().parents[1] != ROOT:
        return f"Version {robust_coloring.__version__}, of an unknown commit"
    commit = f"Commit {git('rev-parse', '--short', 'HEAD')}"
    if git("status", "--porcelain", "bench", "csrc", "robust_coloring", "setup.py"):
        return f"{commit} with uncommitted changes"
    return commit


def stamp(table: Table) -> str:
    hardware = machine().partition(";")[0]
    software = [f"Python {platform.python_version()}", *(f"{peer} {peer_version(peer)}" for peer in table.peers)]
    return f"{code_measured()}; {hardware}; {', '.join(software)}."


def rewritten(page: str, name: str, text: str) -> str:
    """The page with `text` between the table's markers."""
    # A lost end marker must not let the match run on into the next table.
    pattern = re.compile(rf"(<!-- table: {name} -->)(?:(?!<!--).)*{END}", re.DOTALL)
    page, count = pattern.subn(lambda found: f"{found[1]}\n\n{text} {END}", page)
    if count != 1:
        raise ValueError(f"the page must have one pair of markers for the table {name}, and it has {count}")
    return page


def _send_figures(function: str, run: Run, parent: Connection) -> None:
    os.setpgrp()  # so that it can be ended together with the processes that it starts
    module, name = function.split(".")
    parent.send(getattr(importlib.import_module(module), name)(run))


def measure(table: Table, run: Run) -> Figures | None:
    """In a new process, so that no table's memory or libraries touch another's. None if it fails."""
    context = multiprocessing.get_context("spawn")
    inbox, outbox = context.Pipe(duplex=False)
    child = context.Process(target=_send_figures, args=(table.function, run, outbox))
    child.start()
    outbox.close()
    minutes = 2 * table.minutes + SPARE_MINUTES
    try:
        if inbox.poll(60 * minutes):
            return inbox.recv()
        print(f"{table.function} was given up after {minutes:g} minutes", file=sys.stderr)
        return None
    except EOFError:  # the child has printed why
        return None
    finally:
        child.join(timeout=2)
        with contextlib.suppress(ProcessLookupError):
            os.killpg(child.pid, signal.SIGKILL)
        child.kill()


def renew(name: str, run: Run) -> bool:
    """Whether the table was measured. If not, it stays as it was, under its old commit."""
    table, began = TABLES[name], time.perf_counter()
    source = stamp(table)
    figures = measure(table, run)
    if figures is None:
        return False
    text = markdown(figures.rows) + "\n" + f"{figures.summary} *{source}*".strip()
    print(f"{name}, in {(time.perf_counter() - began) / 60:.1f} minutes:\n\n{text}\n", flush=True)
    if not run.is_trial:
        PAGE.write_text(rewritten(PAGE.read_text("utf-8"), name, text), "utf-8")
    return True


def main(words: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", metavar="DATA", help="holds the folders that the page lists")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES), metavar="NAME", help="these tables")
    parser.add_argument("--list", action="store_true", help="name the tables, with their expected minutes")
    parser.add_argument("--trial", action="store_true", help="try the code with tiny budgets, and write nothing")
    args = parser.parse_args(words)
    if args.list:
        for name in args.only:
            print(f"{name:12}{TABLES[name].minutes:5.1f}")
        print(f"{'in all':12}{sum(TABLES[name].minutes for name in args.only):5.1f} minutes on two idle cores")
        return 0
    if args.data is None:
        parser.error("give DATA, the folder of public files")

    run, left_out = Run(args.data.resolve(), args.trial), []
    for name in args.only:  # all at the start, while there is time to mend them
        lacks = missing(TABLES[name], run.data)
        if lacks:
            print(f"{name} cannot be measured without {' and '.join(lacks)}", file=sys.stderr)
            left_out.append(name)
    for name in args.only:
        if name not in left_out and not renew(name, run):
            print(f"{name} failed", file=sys.stderr)
            left_out.append(name)
    if left_out:
        print(f"Not measured, and left as they were: {' '.join(left_out)}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""What every table's code is given and returns, and how a whole process is timed."""

import json
import subprocess
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

Case = TypeVar("Case")
Row = dict[str, object]

# The peak of a child includes what its parent held when it forked, so a small process stands between.
_MEASURED = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Run:
    """Where the public files are. A trial only shows that the code runs, so it shrinks every budget."""

    data: Path
    is_trial: bool = False

    def cases(self, cases: Iterable[Case]) -> list[Case]:
        return list(cases)[:2] if self.is_trial else list(cases)

    def seconds(self, seconds: float) -> float:
        return seconds / 20 if self.is_trial else seconds

    def size(self, count: int) -> int:
        """Of iterations, or of the rows of a made-up file."""
        return count // 50 if self.is_trial else count


class Figures(NamedTuple):
    rows: list[Row]
    summary: str = ""  # the means and counts, in sentences


class Process(NamedTuple):
    answer: Any  # the JSON that it printed
    seconds: float
    gigabytes: float

    @property
    def costs(self) -> Row:
        return {"seconds": self.seconds, "GB": f"{self.gigabytes:.2f}"}


def python(*words: object, folder: Path | None = None) -> Process:
    """The exit status is not checked, since a command that finds no coloring still prints an answer."""
    began = time.perf_counter()
    ended = subprocess.run(
        [sys.executable, "-c", _MEASURED, sys.executable, *map(str, words)],
        cwd=folder,
        capture_output=True,
        text=True,
        check=True,
    )
    seconds = time.perf_counter() - began
    answer, _, kilobytes = ended.stdout.rstrip().rpartition("\n")
    if not answer:
        raise RuntimeError(f"the process printed no answer: {ended.stderr}")
    return Process(json.loads(answer), seconds, int(kilobytes) * 1024 / 1e9)


def command(*words: object, folder: Path | None = None) -> Process:
    return python("-m", "robust_coloring", *words, "--json", folder=folder)

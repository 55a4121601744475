"""How many times longer the search takes without AVX2, with GCC and with Clang, on the cases of tests/c/answers.c.

It counts processor time, and keeps the least of several runs. `--build` only compiles, which takes most of a first run.
"""

import itertools
import os
import resource
import subprocess
import sys
from pathlib import Path

from cases import publish

ROOT = Path(__file__).resolve().parents[1]
SCALE, REPEATS = 2, 3


def build(compiler: str) -> list[Path]:
    folder = Path("build", f"processors-{compiler}")
    programs = [folder / "plain/bin/answers", folder / "answers-NO_AVX2"]
    command = ["make", "--silent", f"--jobs={os.cpu_count()}", f"CC={compiler}", f"BUILD={folder}"]
    subprocess.run([*command, *map(str, programs)], cwd=ROOT, check=True)
    return [ROOT / program for program in programs]


def timed(program: Path, case: int) -> tuple[str, float]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    answer = subprocess.check_output([program, str(SCALE), str(case)], text=True)
    return answer, resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


builds = {compiler: build(compiler) for compiler in ("gcc", "clang")}
if "--build" in sys.argv:
    sys.exit()
rows = []
for case in itertools.count():
    answers: set[str] = set()
    ratios = {}
    for compiler, programs in builds.items():
        runs = [timed(program, case) for _ in range(REPEATS) for program in programs]
        answers.update(answer for answer, _ in runs)
        wide, narrow = (min(seconds for _, seconds in runs[side::2]) for side in (0, 1))
        ratios[compiler] = round(narrow / max(wide, 1e-3), 2)
    if answers == {""}:
        break
    rows.append({"case": min(answers).partition(":")[0], **ratios, "same answers": len(answers) == 1})
publish(rows)

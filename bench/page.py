"""How long the page takes to show what a move does: from the key that puts a card down to the frame that is painted.

It needs Chromium, and the `test` extra.
"""

import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from measuring import Figures, Run

from robust_coloring.applications.boards import Example
from robust_coloring.applications.exams.example import example as exams
from robust_coloring.applications.groups.example import example as pupils
from robust_coloring.formats.output import table_text

sys.path += [str(Path(__file__).parents[1] / folder) for folder in ("tests", "tests/page")]
from driving import Planner, Server

MOVES = 20
# A task that is queued in a frame runs once that frame is painted.
STOPWATCH = """
addEventListener("keydown", ({ timeStamp }) => {
  window.took = null;
  const frame = () => {
    if (document.querySelector("#page[aria-busy=true]")) requestAnimationFrame(frame);
    else setTimeout(() => (window.took = performance.now() - timeStamp));
  };
  requestAnimationFrame(frame);
}), 0
"""


def row(planner: Planner, folder: Path, case: str, command: str, example: Example) -> dict[str, object]:
    server = Server(folder)
    try:
        files = {name: table_text(rows) for name, rows in example.tables.items()}
        server.drop(files | {f"{command}-settings.txt": "\n".join([*example.words, "--time-limit=3"])})
        server.act("solve")
        planner.visit(f"{server.address}#plan")
        planner.value(STOPWATCH)
        plan, times = planner.plan(), []
        first = next(iter(plan.values()))
        movable = [label for label, color in plan.items() if color != first]
        for label in movable[:: len(movable) // MOVES][:MOVES]:
            planner.click(f'.item[data-label="{label}"]')
            for key in (" ", "Home", " "):
                planner.press(key)
                planner.until("window.took")
            times.append(planner.value("window.took"))
            assert planner.plan()[label] == first
            if len(times) % 4 == 0:  # so that no color comes to hold them all
                for _ in range(4):
                    planner.click("#undo")
                planner.settle()
    finally:
        server.end()
    return {"case": case, "median, ms": round(statistics.median(times)), "slowest, ms": round(max(times))}


def moves(run: Run) -> Figures:
    cases = [
        ("200 pupils", "groups", pupils(200)),
        ("1,000 pupils", "groups", pupils(1000)),
        ("200 exams, 2,000 students", "exams", exams(200, 2000, 10)),
        ("200 exams, 10,000 students", "exams", exams(200, 10_000, 10)),
    ]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        planner = Planner(shutil.which("chromium"), Path(folder))
        try:
            return Figures([row(planner, Path(folder), *case) for case in run.cases(cases)])
        finally:
            planner.close()

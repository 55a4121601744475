"""How long the page takes to show what a move does: from the key that puts a card down to the frame that is painted.

The processor's time is given too, since other work on the machine hardly changes it.
It needs Linux, Chromium, and the `test` extra.
"""

import os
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
  window.took = new Promise((resolve) => {
    const page = document.getElementById("page");
    const look = () => {
      if (page.ariaBusy === "true") return;
      watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
    };
    const watcher = new MutationObserver(look);
    watcher.observe(page, { attributeFilter: ["aria-busy"] });
    look();
  });
}), 0
"""


def processor_times(planner: Planner, server: Server) -> tuple[float, float]:
    """The milliseconds that the server and the browser's tab have used."""
    ticks = Path(f"/proc/{server.process.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    metrics = {each["name"]: each["value"] for each in planner.call("Performance.getMetrics")["metrics"]}
    return 1000 * sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK"), 1000 * metrics["ProcessTime"]


def press(planner: Planner, key: str) -> float:
    planner.press(key)
    return planner.call("Runtime.evaluate", expression="took", awaitPromise=True)["result"]["value"]


def row(planner: Planner, folder: Path, case: str, command: str, example: Example) -> dict[str, object]:
    server = Server(folder)
    try:
        files = {name: table_text(rows) for name, rows in example.tables.items()}
        server.drop(files | {f"{command}-settings.txt": "\n".join([*example.words, "--time-limit=3"])})
        server.act("solve")
        planner.visit(f"{server.address}#plan")
        planner.value(STOPWATCH)
        planner.call("Performance.enable")
        plan, times, used = planner.plan(), [], []
        first = next(iter(plan.values()))
        movable = [label for label, color in plan.items() if color != first]
        for label in movable[:: len(movable) // MOVES][:MOVES]:
            planner.click(f'.item[data-label="{label}"]')
            press(planner, " ")
            press(planner, "Home")
            before = processor_times(planner, server)
            times.append(press(planner, " "))
            used.append([now - then for now, then in zip(processor_times(planner, server), before, strict=True)])
            assert planner.plan()[label] == first
            if len(times) % 4 == 0:  # so that no color comes to hold them all
                for _ in range(4):
                    planner.click("#undo")
                planner.settle()
    finally:
        server.end()
    of_server, of_browser = map(statistics.mean, zip(*used, strict=True))
    return {
        "case": case,
        "median, ms": round(statistics.median(times)),
        "slowest, ms": round(max(times)),
        "server's CPU, ms": round(of_server),
        "browser's CPU, ms": round(of_browser),
    }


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

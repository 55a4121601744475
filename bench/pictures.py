"""Redraws the manual's pictures: python bench/pictures.py [NAME ...]. The report's screenshot needs chromium."""

import contextlib
import io
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from robust_coloring.cli.main import main

ROOT = Path(__file__).resolve().parent.parent
EXAMS = (
    "exams {examples}/enrolments.csv -c {examples}/sittings.csv --rooms {examples}/rooms.csv "
    "--exams {examples}/exams.csv --most-per-day 2 --balance 0.5"
)
COMMANDS = {
    "solve": "solve {examples}/les_miserables.csv -c 6",
    "large": "solve {scratch}/large.csv -c 4",
    "sweep": "sweep {examples}/les_miserables.csv -c 4:10",
    "timetable": EXAMS,
    "gantt": "assign {examples}/flights.csv -c 12 --turnaround 20 --mean-delay 15",
    "eligibility": "assign {examples}/turns.csv -c {examples}/gates.csv --match zone --fits wingspan --mean-delay 15",
    "clusters": "cluster {examples}/iris.csv -c 3",
    "diameter": "cluster {examples}/iris.csv --diameter 2.5",
    "map": "map {examples}/regions.geojson -c 4",
    "weighted-map": "map {examples}/regions.geojson -c 4 --weight area",
    "groups": "groups {examples}/roster.csv --size 4 --mix year --mix skill --pairs {examples}/wishes.csv",
    "report": EXAMS,
}
ITERATIONS, LARGE_ITERATIONS = 1_000_000, 8_000_000  # the larger gives the bound time to rise


def write_large(path: Path, vertices: int = 3000) -> None:
    """A made-up network in which a few vertices have many partners, and some pairs wish to share a color."""
    random = np.random.default_rng(0)
    ends = np.sort((vertices * random.random((8 * vertices, 2)) ** 1.5).astype(int), axis=1)
    rows = (f"v{u},v{v},{random.integers(-9, 10)}\n" for u, v in np.unique(ends, axis=0) if u != v)
    path.write_text("u,v,penalty\n" + "".join(rows))


def screenshot(page: Path, picture: Path) -> None:
    flags = ["--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1000,1250"]
    flags += ["--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
    flags += [f"--user-data-dir={page.parent / 'profile'}", f"--screenshot={picture}"]
    subprocess.run(["chromium", *flags, page.as_uri()], check=True, capture_output=True, timeout=120)


def redraw(name: str, scratch: Path) -> None:
    picture, page = scratch / f"{name}.png", scratch / "plan.html"
    if name == "large":
        write_large(scratch / "large.csv")
    words = [word.format(examples=ROOT / "examples", scratch=scratch) for word in COMMANDS[name].split()]
    budget = ["--iterations", str(LARGE_ITERATIONS if name == "large" else ITERATIONS), "--threads", "1"]
    output = ["--report", str(page)] if name == "report" else ["--plot", str(picture)]
    with contextlib.redirect_stdout(io.StringIO()):
        status = main([*words, *budget, *output])
        if status:
            sys.exit(f"{name}: the command ended with status {status}")
    if name == "report":
        screenshot(page, picture)
    small = Image.open(picture).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE)
    small.save(ROOT / "docs" / "images" / picture.name, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for each in sys.argv[1:] or COMMANDS:
            redraw(each, Path(folder))

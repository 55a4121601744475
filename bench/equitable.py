"""Equitable colorings, beside Table 2 of Sun, Hao, Wang and Wu (preprint, 2019).

Each coloring is checked against the graph's file by the lines below, which use nothing of the package.
"""

import json
import tempfile
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from cases import bench, data_folder, publish

SECONDS = 60
# The colors that we try, and the fewest in that table.
CASES = {
    "r1000.5": (234, 247),
    "DSJR500.5": (122, 124),
    "wap01a": (41, 42),
    "wap06a": (40, 41),
    "fpsol2.i.2": (47, None),
    "flat1000_76_0": (93, None),
    "DSJC500.5": (51, None),
    "flat300_28_0": (32, None),
    "latin_square_10": (103, None),
}


def is_equitable(path: Path, colors: int, coloring: Mapping[object, int]) -> bool:
    color = {str(label): value for label, value in coloring.items()}
    lines = [line.split() for line in path.read_text().splitlines()]
    n = next(int(words[2]) for words in lines if words[:1] == ["p"])
    sizes = Counter(color[str(v)] for v in range(1, n + 1)).values()
    proper = all(color[words[1]] != color[words[2]] for words in lines if words[:1] == ["e"])
    return proper and len(sizes) == colors and max(sizes) - min(sizes) <= 1


if __name__ == "__main__":
    data, only = data_folder(__doc__)
    rows = []
    for name in only or CASES:
        (colors, published), path = CASES[name], data / "dimacs" / f"{name}.col"
        with tempfile.TemporaryDirectory() as scratch:
            bench(path, Path(scratch), "-c", colors, "--time-limits", SECONDS, "--save", scratch)
            result = json.loads(next(Path(scratch).glob("*.json")).read_text())
        found = result["coloring"] is not None and is_equitable(path, colors, result["coloring"])
        rows.append(
            {"graph": name, "colors": colors, "Table 2": published, "found": found, "seconds": result["seconds"]}
        )
    publish(rows)

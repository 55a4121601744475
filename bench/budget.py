"""What more time and more threads buy: the mean rigidity over three seeds, and one run of 30 s."""

import tempfile
from pathlib import Path

from cases import bench, data_folder, load, publish

import robust_coloring as rc

data, _ = data_folder(__doc__)
rows = []
with tempfile.TemporaryDirectory() as scratch:
    for name, colors in (("DSJC500.5/u", 65), ("G(1000, 0)", 40)):
        rc.write(load(data, name), path := Path(scratch, "case.csv"))
        row = {"case": f"{name}, c = {colors}"}
        for seconds, threads, seeds in ((0.5, 1, 3), (5, 1, 3), (2.5, 2, 3), (30, 1, 1)):
            budget = ["--time-limits", seconds, "--threads", threads, "--seeds", *range(seeds)]
            (found,) = bench(path, path.parent, "-c", colors, "--methods", "search", *budget)
            row[f"{seconds} s x {threads}"] = found["mean"]
        rows.append(row)
publish(rows)

"""What more time and more threads buy: the mean rigidity over six seeds, and three at 60 s."""

from statistics import fmean

from cases import data_folder, load, publish

import robust_coloring as rc

data, _ = data_folder(__doc__)
rows = []
for name, colors in (("DSJC250.5/u", 36), ("DSJC500.5/u", 65), ("DSJC1000.5/u", 120)):
    instance, row = load(data, name), {"case": f"{name}, c = {colors}"}
    for seconds, threads, seeds in ((1, 1, 6), (10, 1, 6), (5, 2, 6), (60, 1, 3)):
        options = {"method": "search", "time_limit": seconds, "threads": threads}
        row[f"{seconds} s x {threads}"] = fmean(
            rc.solve(instance, colors, seed=seed, **options).rigidity for seed in range(seeds)
        )
    rows.append(row)
publish(rows)

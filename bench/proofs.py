"""How far the exact method reaches in a minute."""

from cases import data_folder, load, publish

import robust_coloring as rc
from robust_coloring.benchmark.families import random_instance

data, _ = data_folder(__doc__)
families = ((20, 0.5, 7), (40, 0.5, 11), (60, 0.5, 14), (60, 0.1, 12), (80, 0.5, 18), (120, 0.5, 40))
cases = [(f"G({n}, {p})", random_instance(n, unit=False, seed=1, density=p), colors) for n, p, colors in families]
rows = []
for name, instance, colors in [*cases, ("DSJC125.5/u", load(data, "DSJC125.5/u"), 20)]:
    result = rc.solve(instance, colors, method="exact", time_limit=60)
    figures = {key: getattr(result, key) for key in ("status", "rigidity", "lower_bound", "seconds")}
    rows.append({"case": name, "c": colors, **figures})
publish(rows)

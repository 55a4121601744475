"""The ITC 2007 exam sets in a folder, beside their best known scores. Each solution is checked from its file."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from cases import publish

# For each set: the best known score, and the best of the competition's winner, Tomáš Müller.
RECORDS = {
    "set1": (3085, 4370),
    "set2": (380, 400),
    "set4": (10448, 18141),
    "set6": (25120, 26585),
    "set9": (898, 1030),
    "set11": (22186, 34129),
    "set12": (5095, 5535),
}


def exams(*words: object) -> dict:
    command = [sys.executable, "-m", "robust_coloring", "exams", "--json", *map(str, words)]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=False).stdout)


def score(path: Path, args: argparse.Namespace) -> int | None:
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder, "set.sln")
        found = exams(
            path, "-o", solution, "--time-limit", args.seconds, "--threads", args.threads, "--seed", args.seed
        )
        if found["coloring"] is None:
            return None
        checked = exams(path, "--check", solution)
    assert checked["proper"]
    assert checked["objective"] == found["objective"]
    return round(found["objective"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds set1.exam and so on, perhaps gzipped")
    parser.add_argument("only", nargs="*", help="the sets to run; default: all")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    args, rows, ratios = parser.parse_args(), [], []
    paths = {path.name.partition(".")[0].removeprefix("exam_comp_"): path for path in args.folder.glob("*.exam*")}
    for name in args.only or sorted(paths, key=lambda name: (len(name), name)):
        ours, (record, winner) = score(paths[name], args), RECORDS.get(name, (None, None))
        ratios += [ours / record] if ours and record else []
        above = f"{ratios[-1] - 1:.1%}" if ours and record else None
        rows.append({"set": name, "ours": ours, "best_known": record, "above_it": above, "competition_winner": winner})
        print(name, ours, file=sys.stderr)
    publish(rows)
    if ratios:
        print(f"{statistics.geometric_mean(ratios) - 1:.1%} above the best known, over {len(ratios)} sets")


if __name__ == "__main__":
    main()

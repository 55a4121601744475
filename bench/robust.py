"""Robust coloring's own test cases: the public benchmark, and the families of the paper."""

import tempfile
from pathlib import Path

from measuring import Figures, Row, Run, command

import robust_coloring as rc
from robust_coloring.benchmark.families import TABLE_4, TABLE_5, random_instance

BEST_KNOWN = Path(__file__).resolve().with_name("products.csv")
SECONDS, SLOWEST_SHOWN = 10, 5


def public_benchmark(run: Run) -> Figures:
    graphs = run.data / "dimacs" / "myciel3.col" if run.is_trial else run.data / "dimacs"
    options = ["--products", "--best-known", BEST_KNOWN, "--time-limits", run.seconds(SECONDS), "--threads", 1]
    with tempfile.TemporaryDirectory() as scratch:
        cases = command("bench", graphs, *options, "-o", Path(scratch, "rows.csv")).answer["rows"]
    assert all(case["best"] is not None for case in cases), "a case was not colored"
    proved = [case for case in cases if case["runs"] == "1 optimal"]
    quick = [case for case in proved if case["seconds"] < 0.1]
    short = [case for case in cases if case["best_known"] is not None and case["best"] > case["best_known"]]
    rows: list[Row] = [
        {
            "graph": case["instance"].removesuffix(".col"),
            "c": case["colors"],
            "rigidity": round(case["best"]),
            "lower bound": round(case["bound"]),
            "proved": "yes" if case in proved else "no",
            "seconds": case["seconds"],
        }
        for case in sorted(cases, key=lambda case: -case["seconds"])[:SLOWEST_SHOWN]
    ]
    return Figures(
        rows,
        f"Of {len(cases)} cases, {len(proved)} are proved optimal, {len(quick)} of them within 0.1 s. "
        f"{len(cases) - len(short)} reach the value in `bench/products.csv`.",
    )


def genetic_algorithm(run: Run) -> Figures:
    rows: list[Row] = []
    for n, colors, generations, seconds, rigidity in run.cases(TABLE_5):
        instance = random_instance(n, unit=True, seed=1)
        ours = rc.solve(instance, colors, method="ga", iterations=generations, seed=1)
        paper = {"paper's rigidity": rigidity, "paper's seconds": seconds}
        proved = "yes" if ours.status == "optimal" else "no"
        rows.append(
            {"n": n, "c": colors, **paper, "ours": ours.rigidity, "proved": proved, "our seconds": ours.seconds}
        )
    exact = [
        rc.solve(random_instance(n, unit=False, seed=1), colors, method="exact", time_limit=SECONDS)
        for n, colors, *_ in run.cases(TABLE_4)
    ]
    settled = [result for result in exact if result.status in ("optimal", "infeasible")]
    return Figures(
        rows,
        f"The exact method settles {len(settled)} of {len(exact)} graphs like those of Table 4, "
        f"and the longest run takes {max(result.seconds for result in exact):.2g} s.",
    )

"""Tables 4 and 5 again, on new instances of the same families."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from statistics import fmean
from typing import Any, NamedTuple

from .. import Result
from ..methods.parallel.pool import Pool
from .families import TABLE_4, TABLE_4_GENERATIONS, TABLE_5, random_instance
from .report import Cell, Row

CASE = ("table", "n", "colors")
_OF_THE_PAPER = (*CASE, "paper_exact", "paper_ga", "paper_seconds")


class Case(NamedTuple):
    table: int
    n: int
    colors: int
    paper_exact: float | None
    paper_ga: float | None
    paper_seconds: float | None
    seed: int
    generations: int


def paper_cases(seeds: Sequence[int]) -> Iterator[Case]:
    """Each seed makes another instance."""
    for seed in seeds:
        for n, colors, optimum, seconds, genetic in TABLE_4:
            yield Case(4, n, colors, optimum, genetic, seconds, seed, TABLE_4_GENERATIONS)
        for n, colors, generations, seconds, rigidity in TABLE_5:
            yield Case(5, n, colors, None, rigidity, seconds, seed, generations)


def _repeat_case(shared: tuple[Sequence[str], Callable[..., Result]], case: Case) -> Row:
    (methods, run), seed = shared, case.seed
    row: dict[str, Cell] = {name: getattr(case, name) for name in _OF_THE_PAPER}
    instance = random_instance(case.n, unit=case.table == 5, seed=seed)
    statuses, errors = {}, []
    for method in methods:
        iterations = case.generations if method == "ga" else None
        try:
            result = run(instance, case.colors, method=method, seed=seed, iterations=iterations)
        except Exception as error:
            row |= {method: "error", f"{method}_seconds": None}
            errors.append(f"{method} failed: {error}")
            continue
        row[method] = result.status if result.rigidity is None else result.rigidity
        row[f"{method}_seconds"], statuses[method] = result.seconds, result.status
    if "exact" in methods:
        row["exact_status"] = statuses.get("exact", "error")
    return row | {"seed": seed, "error": "; ".join(errors) or None}


def repeat_cases(cases: list[Case], methods: Sequence[str], run: Callable[..., Result], executor: Any) -> Iterator[Row]:
    """`run` is `run_method`, with its threads and its time limit."""
    with Pool(executor) as pool:
        yield from (row for _, row in pool.results(_repeat_case, [((methods, run), case) for case in cases]))


def _mean_row(rows: list[Row], methods: Sequence[str]) -> Row:
    """The methods are compared on the same instances: those that they all colored."""
    colored = [row for row in rows if all(isinstance(row[method], float) for method in methods)]
    mean = {name: rows[0][name] for name in _OF_THE_PAPER}
    mean["instances"] = f"{len(colored)} of {len(rows)}"
    for method in methods:
        for name in (method, f"{method}_seconds"):
            mean[name] = fmean(float(row[name] or 0) for row in colored) if colored else None
        mean[f"{method}_colored"] = len([row for row in rows if isinstance(row[method], float)])
    return mean


def over_the_seeds(rows: list[Row], methods: Sequence[str]) -> list[Row]:
    """A row for each case of the paper, from rows that are sorted by case."""
    if len({row["seed"] for row in rows}) == 1:
        return [{name: row[name] for name in row if name not in ("seed", "error")} for row in rows]
    return [_mean_row(list(group), methods) for _, group in groupby(rows, itemgetter(*CASE))]

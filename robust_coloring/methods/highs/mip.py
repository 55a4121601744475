"""Solves a binary programme with HiGHS."""

import math
import time
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from ...model.arrays import Ints
from ..proofs.explicit import Explicit, Report
from ..proofs.programme import Programme
from .model import new_highs

# HiGHS's tolerances are absolute, so the best objective is scaled to this, where they do not show.
SCALED_OBJECTIVE = 1e6
SCALED_TOLERANCE = 1e-4
LARGEST_RATE = 1e3  # times the best objective, for a variable that may be a small fraction


def _solve_once(
    report: Report, programme: Programme, best: Ints | None, ceiling: float, deadline: float
) -> tuple[Any, Ints | None]:
    scale = SCALED_OBJECTIVE / ceiling
    # The feasibility tolerance stays at HiGHS's default. A looser model only lowers the bound, and every coloring
    # is recounted; much tighter ones have made HiGHS call feasible models infeasible.
    highs = new_highs(mip_rel_gap=0.0, mip_abs_gap=1e-6, time_limit=max(deadline - time.perf_counter(), 0.0))
    costs, limits, integral = programme.columns()
    count = len(costs)
    # Lowering a cost keeps every bound valid, and one this large is in no better coloring anyway.
    costs = np.minimum(costs, np.where(limits > 1, LARGEST_RATE, 2) * ceiling) * scale
    highs.addCols(count, costs, np.zeros(count), limits, 0, np.zeros(count, np.int32), [], [])
    lower, upper, starts, columns, values = programme.rows()
    highs.addRows(len(lower), lower, upper, len(columns), starts[:-1], columns, values)
    highs.changeColsIntegrality(count, np.arange(count), integral.astype(np.uint8))
    if best is not None:
        start = programme.encode(best)
        highs.setSolution(len(start), np.arange(len(start)), start)
    reported = -math.inf

    def report_bound(bound: float) -> None:
        nonlocal reported
        if math.isfinite(bound) and bound > reported:
            reported = bound
            report("bound", (bound - SCALED_TOLERANCE) / scale)

    raised: list[BaseException] = []  # it must not pass through HiGHS

    def heed(tell: Callable[[], None]) -> None:
        try:
            if not raised:
                tell()
        except BaseException as error:
            raised.append(error)

    def on_improvement(event: Any) -> None:
        heed(lambda: report("coloring", programme.decode(event.data_out.mip_solution)))

    def on_pause(event: Any) -> None:
        heed(lambda: report_bound(event.data_out.mip_dual_bound))
        event.data_in.user_interrupt = bool(raised)

    highs.cbMipImprovingSolution.subscribe(on_improvement)
    highs.cbMipInterrupt.subscribe(on_pause)
    highs.run()
    if raised:
        raise raised[0]
    status = highs.getModelStatus()
    if status != highspy.HighsModelStatus.kOptimal:
        return status, None
    colors = programme.decode(highs.getSolution().col_value)
    report("coloring", colors)
    report_bound(highs.getInfo().mip_dual_bound)
    return status, colors


def solve_programme(
    report: Report, problem: Explicit, best: Ints | None, objective: float, as_printed: bool, deadline: float
) -> None:
    programme = Programme(problem, as_printed)
    ceiling = problem.magnitude(objective) if best is not None else float(np.abs(programme.columns()[0]).sum()) or 1.0
    while ceiling:
        status, found = _solve_once(report, programme, best, ceiling, deadline)
        if status == highspy.HighsModelStatus.kTimeLimit:
            report("stopped", "time_limit")
            return
        if found is None:
            infeasible = status == highspy.HighsModelStatus.kInfeasible
            report("infeasible" if infeasible else "failed", f"HiGHS ended with {status.name}")
            return
        recount = problem.objective(found)
        if recount <= objective:
            best, objective = found, recount
        magnitude = problem.magnitude(objective)
        # Beside a much smaller objective, the tolerances are no longer negligible.
        is_well_scaled = ceiling / 2 < magnitude <= 2 * ceiling
        if recount == math.inf or (not programme.terms.add_tangents(found) and is_well_scaled):
            return
        ceiling = magnitude

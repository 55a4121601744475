"""HiGHS on the paper's programme, less the pairs that cost nothing.

It runs in a process of its own, since it can overrun its limit and cannot load beside OR-Tools.
"""

import multiprocessing
import time
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from . import THREADS, Found

SETTINGS = ({}, {"presolve": "off", "mip_detect_symmetry": False, "mip_heuristic_effort": 1.0})


def _add_rows(highs: Any, columns: np.ndarray, coefficients: list[int], lower: float) -> None:
    count, width = columns.shape
    values = np.tile(np.array(coefficients, float), count)
    highs.addRows(
        count, np.full(count, lower), np.ones(count), columns.size, width * np.arange(count), columns.ravel(), values
    )


def _build(highs: Any, matrix: np.ndarray, x: np.ndarray) -> None:
    colors = x.shape[1]
    u, v = np.nonzero(np.triu(np.isfinite(matrix) & (matrix > 0)))
    count = x.size + len(u)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, np.uint8))
    highs.changeColsCost(len(u), np.arange(x.size, count), matrix[u, v])
    _add_rows(highs, x, [1] * colors, 1)
    _add_rows(highs, np.c_[x[u].ravel(), x[v].ravel(), np.arange(x.size, count).repeat(colors)], [1, 1, -1], -np.inf)
    u, v = np.nonzero(np.triu(np.isinf(matrix)))
    _add_rows(highs, np.c_[x[u].ravel(), x[v].ravel()], [1, 1], -np.inf)


def _solve(matrix: np.ndarray, colors: int, setting: dict[str, object], parent: Connection) -> None:
    import highspy

    highs, x = highspy.Highs(), np.arange(len(matrix) * colors).reshape(-1, colors)
    for name, value in (setting | {"output_flag": False, "threads": THREADS, "mip_rel_gap": 0.0}).items():
        highs.setOptionValue(name, value)
    _build(highs, matrix, x)
    parent.send("built")
    began = time.perf_counter()
    highs.cbMipImprovingSolution.subscribe(
        lambda event: parent.send((time.perf_counter() - began, np.array(event.data_out.mip_solution)[x].argmax(1)))
    )
    highs.run()


def run(matrix: np.ndarray, colors: int, seconds: float) -> Found:
    """Each setting gets the whole time."""
    context, found = multiprocessing.get_context("spawn"), []
    for setting in SETTINGS:
        inbox, outbox = context.Pipe(duplex=False)
        child = context.Process(target=_solve, args=(matrix, colors, setting, outbox))
        child.start()
        outbox.close()
        inbox.recv()
        deadline = time.perf_counter() + seconds
        with suppress(EOFError):  # it has finished
            while inbox.poll(max(0, deadline - time.perf_counter())):
                found.append(inbox.recv())
        child.kill()
        child.join()
    return found

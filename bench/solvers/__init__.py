"""Other solvers, each set up as well as we could.

A peer takes the penalty matrix (`inf` is a conflict), the number of colors and the seconds. It returns the colorings
that it found and when, proper or not. Building its model is not counted against it.
"""

import numpy as np

THREADS = 2
Found = list[tuple[float, np.ndarray]]


def is_unit(matrix: np.ndarray) -> bool:
    return bool(np.isin(matrix + np.eye(len(matrix)), (1, np.inf)).all())

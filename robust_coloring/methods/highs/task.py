"""What HiGHS is asked to prove."""

from typing import Any, NamedTuple

from ..proofs.explicit import Explicit


class Task(NamedTuple):
    name: str  # "partition", or which of the programmes
    problem: Explicit
    best: Any  # the best coloring so far. Only a programme can do without one
    objective: float
    unit: float
    iterations: float
    memory: float  # bytes

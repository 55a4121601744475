"""Lower bounds on the objective."""

import math

from ... import _core
from ..run import Run
from .sharing import sharings

QUICK_SHARE = 0.05  # of the time that is left
QUICK_ITERATIONS = 300_000
# Under relations the core also passes messages, which take longer. It gives up at once where they gain nothing.
RELATIONS_FACTOR = 3
ROUNDING = 1e-12  # of what relations add: they are first turned into penalties


def least_term_cost(run: Run) -> float:
    """What the relations and quotas cost at least, for a bound that does not see them to add."""
    return _core.bound_terms(run.solver) if run.constraints.terms else 0.0


def quick_bound(run: Run, most: int | None = None) -> None:
    """The core's counting bounds: in a group of more vertices than colors, some pairs must share one."""
    if not run.is_settled:
        factor = RELATIONS_FACTOR if any(term.option == "relations" for term in run.constraints.terms) else 1
        most = factor * QUICK_ITERATIONS if most is None else most
        work = int(min(most, 1000 + run.budget.iterations / 10))
        solvers = [each.solver() for each in sharings(run, priced=True)]
        count = 1 + len(solvers)
        seconds = run.budget.allowance(factor * QUICK_SHARE / count)[0]
        sharing = math.fsum(run.configure(seconds, work // count, solver).lower_bound() for solver in solvers)
        run.raise_bound(run.configure(seconds, work // count).lower_bound(sharing * (1 - ROUNDING)))

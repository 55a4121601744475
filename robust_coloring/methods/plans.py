"""What each method does with its budget, step by step."""

from . import exact
from .feasibility import explain_failure, find_briefly, find_or_refute
from .run import Run

TINY = 30  # vertices: branch and bound alone usually settles these in milliseconds
SMALL = 160  # vertices: the LP bound costs a second or so
SPLITTABLE = 2_000_000  # entries: looking for parts takes a tenth of a second
GLANCEABLE = 200_000  # entries: setting up a search takes a few milliseconds


def bound(run: Run, most: int = 300_000) -> None:
    if not run.is_settled:
        work = most if run.budget.iterations is None else min(most, 1000 + run.budget.iterations // 10)
        run.raise_bound(run.configure(run.allowance(0.05)[0], work).lower_bound())


def _glance(run: Run) -> None:
    """A few milliseconds of search, for a good answer before the full bound and the first long anneal end."""
    instance, entries = run.instance, run.instance._storage.entries
    if run.best is None or instance.n <= TINY or entries > GLANCEABLE:
        return
    if instance.storage == "product":
        bound(run, most=100)  # the even split costs nothing, and is often met
    if run.is_open:
        run.call("search", *run.allowance(0.02, most=min(instance.n**2 // 2, 2000 + entries // 10)))


def begin(run: Run, *, proving: float) -> bool:
    """Gets a coloring and a bound, and says whether there is more to do."""
    find_briefly(run)
    find_or_refute(run, proving=proving)
    _glance(run)
    bound(run)
    if run.best is None and not run.infeasible:
        explain_failure(run)
    return run.best is not None and run.is_open


def search(run: Run) -> None:
    if begin(run, proving=0.05):
        run.call("search", *run.allowance(1))


def _search_and_branch(run: Run, share: float) -> None:
    """The cheap proof, which needs no LP."""
    n = run.instance.n
    run.call("search", *run.allowance(share, most=100 + n**3 // 8))
    if run.is_open and (n <= 2 * TINY or run.instance.storage == "sparse"):
        exact.branch(run, share, most=200_000 if n <= TINY else 30_000)


def auto(run: Run) -> None:
    if not begin(run, proving=0.2):
        return
    n = run.instance.n
    if n <= SMALL:
        _search_and_branch(run, 0.2)
        if run.is_open and n > 2 * TINY:
            run.call("search", *run.allowance(0.3, most=n**3 // 4))
        if run.is_open and exact.suits_partition(run) and exact.can_afford_highs(run, 0.4):
            exact.partition(run, 0.4, most=min(2e6, 50 * n**3))
        elif run.is_open and n <= 2 * TINY:
            exact.branch(run, 0.3, most=1e6)
    elif run.instance.storage == "sparse" and (entries := run.instance._storage.entries) <= SPLITTABLE:
        exact.branch(run, 0.02, most=20_000 + entries // 5)  # it may fall apart into tiny parts
    if run.is_open:
        run.call("search", *run.allowance(1))


def prove(run: Run) -> None:
    """The exact method. With no limit it gets about a minute."""
    if not begin(run, proving=0.7):
        return
    _search_and_branch(run, 0.1)
    if run.is_open and run.instance.n > 2 * TINY:
        run.call("search", *run.allowance(0.1, most=run.instance.n**3))
    if run.is_open and exact.suits_partition(run):
        exact.partition(run, 0.95, usual=4e7)
    if run.is_open and run.instance.n <= 2 * TINY:
        exact.branch(run, 0.5 if exact.suits_programme(run) else 1, usual=1e7)
    if run.is_open and exact.suits_programme(run):
        exact.programme(run, 0.9, as_printed=False)
    if run.is_open:
        run.call("search", *run.allowance(1))


def milp(run: Run) -> None:
    exact.require_programme_fits(run.instance, run.colors)
    find_briefly(run)
    bound(run)
    if not run.is_settled:
        exact.programme(run, 1, as_printed=True)


def genetic(run: Run) -> None:
    bound(run)
    run.call("ga", run.seconds_left, -1 if run.budget.iterations is None else run.budget.iterations)
    if run.best is None:
        run.reason = f"no ordering was decoded to {run.colors} colors; the default method tries harder"


PLANS = {"auto": auto, "search": search, "exact": prove, "milp": milp, "ga": genetic}

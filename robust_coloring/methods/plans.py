"""What each method does with its budget, step by step.

A stage gets a share of the budget that is left when it starts. It may also have a cap, in iterations (about a
microsecond each), so that a small instance is not made to sit through a long limit before the next stage.
"""

import math

import numpy as np

from ..model.contradictions import contradictions
from ..model.options import Job
from ..model.reasons import Reason
from ..model.result import relative_gap
from ..model.storage import Product
from .highs import stages as highs
from .proofs.bounds import quick_bound
from .proofs.branching import branch
from .proofs.feasibility import explain_failure, find_briefly, find_or_refute
from .proofs.programme import require_programme_fits
from .proofs.semidefinite.bound import LARGEST_MATRIX, semidefinite_bound
from .proofs.semidefinite.branching import branch_on_relaxation
from .proofs.written_out import without_terms
from .run import Run, Stop

# Sizes in vertices, up to which a way of proving is worth a try.
TINY = 30  # branch and bound alone usually settles these in milliseconds
BRANCHABLE = 60  # branch and bound sometimes finishes
SMALL = 160  # the set-partitioning bound costs a second or so
RELAXABLE = 150  # branching on the semidefinite bound sometimes finishes

# Where set partitioning is no use, in colors and in vertices a class.
FEW_COLORS = 3
LARGE_CLASS = 7

# The semidefinite bound. It has stalled when a third of its steps closes less than such a fraction of the gap.
BOUND_SHARE = 0.25  # of the default method's budget, at most
QUICK_STALL, PATIENT_STALL = 0.015, 0.002
CLOSE_ENOUGH = 0.005  # a gap that the default method spends nothing on
NEARLY_CLOSED = 0.03  # a gap after a short search that a long one may close

# Sizes in stored entries.
SPLITTABLE = 2_000_000  # looking for independent parts takes a tenth of a second
GLANCEABLE = 200_000  # setting up a search takes a few milliseconds

# Caps in iterations.
HURRIED = 5000  # a whole budget that is too small to share with a proof
EVEN_SPLIT_ONLY = 100  # too few for any bound but the one that needs no search
TINY_BRANCHING = 200_000  # enough to settle most tiny instances
TRIAL_BRANCHING = 30_000  # enough to see whether a larger one is easy
PATIENT_BRANCHING = 1_000_000
QUICK_PARTITION = 2_000_000  # the default method stays within seconds
USUAL_EXACT_PARTITION = 40_000_000  # with no limit, the exact method takes about a minute in all
USUAL_EXACT_BRANCHING = 10_000_000
GAUGING_SEARCH = 100_000  # shows roughly how large the gap is, and so what a better bound is worth
USUAL_BOUND = 2_500_000  # with no limit: about a third of what the search then takes
USUAL_EXACT_BOUND = 20_000_000


def _effort_to_settle(run: Run) -> int:
    """Iterations after which the search of a small instance has usually found its optimum."""
    return 100 + run.instance.n**3


def _search(run: Run, share: float = 1, most: float = math.inf) -> None:
    if run.is_open:
        run.call("search", *run.budget.allowance(share, most=most))


def _glance(run: Run) -> None:
    """A few milliseconds of search, for a good answer before the bound and the first long anneal end."""
    n, entries = run.instance.n, run.storage.entries
    if run.best is None or n <= TINY or entries > GLANCEABLE:
        return
    if run.instance.storage == "product":
        quick_bound(run, most=EVEN_SPLIT_ONLY)  # it costs nothing, and is often met
    a_few_passes = min(n**2 // 2, 2000 + entries // 10)
    _search(run, share=0.02, most=a_few_passes)


def _begin(run: Run, *, refuting_share: float) -> bool:
    """Gets a coloring and a bound, or shows that there is no coloring. Says whether there is more to do."""
    find_briefly(run)
    find_or_refute(run, proving=refuting_share)
    _glance(run)
    quick_bound(run)
    if run.best is None and not run.infeasible:
        explain_failure(run)
    return run.best is not None and run.is_open


def _try_the_cheap_proof(run: Run, share: float) -> None:
    """A short search, then a short branch and bound from its answer. Neither needs an LP."""
    n = run.instance.n
    _search(run, share, most=100 + _effort_to_settle(run) // 8)
    if n <= BRANCHABLE or run.instance.storage == "sparse":
        branch(run, share, most=TINY_BRANCHING if n <= TINY else TRIAL_BRANCHING)


def _suits_relaxation(run: Run) -> bool:
    """Whether branching on the semidefinite bound is the likeliest proof."""
    n = run.instance.n
    has_large_classes = run.colors <= FEW_COLORS and n > LARGE_CLASS * run.colors
    is_in_reach = n <= RELAXABLE and not run.is_dwarfed and not run.constraints.terms
    return is_in_reach and (has_large_classes or not highs.suits_partition(run))


def _bound_briefly(run: Run, share: float = BOUND_SHARE) -> None:
    if run.relaxes and relative_gap(run.objective, run.bound) > CLOSE_ENOUGH:
        semidefinite_bound(run, share, QUICK_STALL, usual=min(USUAL_BOUND, _effort_to_settle(run)))


def _try_to_prove_a_small_instance(run: Run) -> None:
    if run.instance.n > BRANCHABLE:
        _search(run, share=0.3, most=_effort_to_settle(run) // 4)
    if run.instance.n <= BRANCHABLE and run.relaxes and _suits_relaxation(run):
        branch_on_relaxation(run, BOUND_SHARE, most=PATIENT_BRANCHING)
        return
    if not _suits_relaxation(run) and highs.suits_partition(run) and highs.can_afford(run, share=0.4):
        highs.partition(run, share=0.4, most=min(QUICK_PARTITION, 50 * _effort_to_settle(run)))
    elif run.instance.n <= BRANCHABLE:
        branch(run, share=0.3, most=PATIENT_BRANCHING)
    _bound_briefly(run)


def _try_to_prove_it_in_parts(run: Run) -> None:
    """A large sparse instance may fall apart into tiny ones."""
    if run.instance.storage == "sparse" and run.storage.entries <= SPLITTABLE:
        to_find_the_parts = run.storage.entries // 5
        branch(run, share=0.02, most=20_000 + to_find_the_parts)


def _may_meet_its_bound(run: Run) -> bool:
    """Whether the search may yet close the gap by itself, so that a better bound would only delay it."""
    storage, gap = run.storage, relative_gap(run.objective, run.bound)
    has_one_penalty = isinstance(storage, Product) and bool(np.ptp(storage.weights) == 0)
    return run.instance.n <= LARGEST_MATRIX and (has_one_penalty or CLOSE_ENOUGH < gap < NEARLY_CLOSED)


def _bound_and_search(run: Run) -> None:
    """The bound comes first as a rule, so that the search gets all that it leaves, in one long call."""
    if run.relaxes and run.storage.entries <= SPLITTABLE:
        _search(run, share=0.02, most=GAUGING_SEARCH)
    if run.relaxes and _may_meet_its_bound(run):
        _search(run, share=0.9)
        _bound_briefly(run, share=1)
        if not run.budget.is_limited:
            return  # the search has had its usual work
    else:
        _bound_briefly(run)
    _search(run)


def _hurry(run: Run) -> bool:
    """A tiny budget, as in another program's loop, goes to one search. Says whether that was all there was to do."""
    work, n = run.budget.iterations, run.instance.n
    if work > min(HURRIED, n**3 // 6):
        return False
    work = int(work)
    if work // 10 >= n or run.instance.storage == "product":
        quick_bound(run, most=work // 10)
    run.call("search", run.budget.seconds_left, work)
    return run.best is not None


def search(run: Run) -> None:
    """The whole budget goes to better colorings."""
    if not _hurry(run) and _begin(run, refuting_share=0.05):
        _search(run)


def auto(run: Run) -> None:
    """Proves what is cheap to prove, and searches for the rest of the time."""
    if _hurry(run) or not _begin(run, refuting_share=0.2):
        return
    if run.instance.n <= SMALL:
        _try_the_cheap_proof(run, share=0.2)
        with without_terms(run) as plain:
            _try_to_prove_a_small_instance(plain)
        _search(run)
    else:
        _try_to_prove_it_in_parts(run)
        _bound_and_search(run)


def _prove_by_relaxation(run: Run) -> None:
    if run.instance.storage == "sparse" and highs.suits_programme(run):  # with few pairs it may be the quicker
        semidefinite_bound(run, 0.1, QUICK_STALL, usual=USUAL_BOUND)
        highs.programme(run, share=0.4, as_printed=False)
    branch_on_relaxation(run, share=0.97, usual=USUAL_EXACT_PARTITION)


def _prove_by_classes(run: Run) -> None:
    if run.instance.n > min(SMALL, LARGE_CLASS * run.colors):  # the LP may never be solved
        semidefinite_bound(run, 0.15, QUICK_STALL, usual=USUAL_BOUND)
    highs.partition(run, share=0.95, usual=USUAL_EXACT_PARTITION)


def _prove(run: Run) -> None:
    if not run.is_open:
        return
    if _suits_relaxation(run):
        _prove_by_relaxation(run)
    elif highs.suits_partition(run):
        _prove_by_classes(run)
    else:
        semidefinite_bound(run, 0.3 if highs.suits_programme(run) else 0.6, PATIENT_STALL, usual=USUAL_EXACT_BOUND)
    if run.instance.n <= BRANCHABLE:
        branch(run, share=0.5 if highs.suits_programme(run) else 1, usual=USUAL_EXACT_BRANCHING)
    if highs.suits_programme(run) and not _suits_relaxation(run):
        highs.programme(run, share=0.9, as_printed=False)


def exact(run: Run) -> None:
    """Searches briefly, then tries each way of proving that suits the instance, the strongest first."""
    if not _begin(run, refuting_share=0.7):
        return
    _try_the_cheap_proof(run, share=0.1)
    if run.instance.n > BRANCHABLE:
        _search(run, share=0.1, most=_effort_to_settle(run))
    with without_terms(run) as plain:
        _prove(plain)
    _search(run)


def milp(run: Run) -> None:
    """The paper's binary programme, as printed, from a first coloring."""
    require_programme_fits(run.instance.n, run.colors, run.constraints)
    find_briefly(run)
    quick_bound(run)
    highs.programme(run, share=1, as_printed=True)


def genetic(run: Run) -> None:
    """The paper's genetic algorithm. Its iterations are generations."""
    quick_bound(run)
    run.call("ga", run.budget.seconds_left, int(run.budget.iterations) if run.budget.by_work else -1)
    if run.best is None:
        run.reason = Reason.of("not_decoded", given=run.colors)


PLANS = {"auto": auto, "search": search, "exact": exact, "milp": milp, "ga": genetic}


def follow_plan(run: Run, job: Job) -> str | None:
    """Runs the job's method. Returns the stop reason if Ctrl-C or the callback cut it short."""
    try:
        reason = next(contradictions(run.instance, run.constraints), None)
        if reason:
            run.rule_out(reason)
            return None
        if job.first is not None:
            run.offer(job.first)
        if job.genetic:
            run.solver.set_genetic(*job.genetic)
        PLANS[job.method](run)
    except KeyboardInterrupt:
        return "interrupted"
    except Stop as stop:
        return str(stop)
    return None

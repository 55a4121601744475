"""Finding a first coloring, or proving that there is none."""

import numpy as np

from ... import _core
from ...model.arrays import Ints
from ...model.errors import show_some
from ...model.reasons import Reason
from ..run import Run
from .libraries import Meanwhile
from .refuting import refute_by_learning
from .rules import RuleLearner, refute_by_related_clique

BRIEF = 20_000  # iterations: what most instances need, and more
FIRST_TURN, LAST_TURN = 0.1, 0.92  # shares of what is left; the rest goes to saying how many colors would do
USUAL_FIRST_TURN, USUAL_LAST_TURN = 1e6, 9e6  # iterations, when there is no limit
LEARNING_SHARE = 0.5  # for the SAT solver against the search, where it knows every rule
NAMING = 3_000_000  # iterations, to find the vertices to blame once backtracking has shown that there are some


def find_briefly(run: Run) -> None:
    """Whatever the work budget: with no coloring at all, the rest of it would be no use."""
    run.call("find", run.budget.seconds_left, BRIEF + run.storage.entries // 4)
    run.budget.spent = 0


def largest_clique(run: Run, solver: _core.Solver | None = None) -> Ints:
    seconds = run.budget.allowance(0.2)[0]
    return run.configure(seconds, 10 * BRIEF + run.storage.entries // 20, solver).find_clique()


def _refute_by_clique(run: Run, clique: Ints) -> None:
    if len(clique) > run.colors:
        run.clique = run.uncolorable = clique.tolist()
        names = show_some((run.instance.labels[v] for v in clique), 50)
        run.rule_out(Reason.of("clique", count=len(clique), given=run.colors, names=names))


def _is_pending(run: Run) -> bool:
    return run.best is None and run.is_open


def _find(run: Run, share: float, usual: float) -> None:
    if _is_pending(run):
        run.call("find", *run.budget.allowance(share, usual))


def _backtrack(run: Run, clique: Ints, learner: RuleLearner, seconds: float, iterations: int) -> None:
    if _is_pending(run) and run.call("decide", seconds, iterations) and run.best is None:
        run.rule_out(Reason.of("exhausted_under_rules" if run.constraints.in_use else "exhausted", given=run.colors))
        refute_by_learning(run, run.budget.part(0.5, most=NAMING), clique)
        if not run.uncolorable:
            learner.take_turn(run.budget.part(0.5, most=NAMING))


def _learn_beside_the_search(run: Run, learner: RuleLearner) -> None:
    """Only under the clock, since which of the two wins does not repeat."""
    budget = run.budget

    def find() -> None:
        budget.threads -= 1
        try:
            run.call("find", run.budget.seconds_left, -1)
        finally:
            budget.threads += 1

    learner.take_turn(run.budget.part(1), Meanwhile(find, run.solver.cancel))


def _take_turns_under_rules(run: Run, learner: RuleLearner, proving: float) -> None:
    """The SAT solver knows every rule here, so it finds as well as refutes."""
    if run.budget.threads > 1 and run.budget.is_timed and not run.budget.by_work:
        _learn_beside_the_search(run, learner)
    learning = max(proving, LEARNING_SHARE)
    for share, usual in (FIRST_TURN, USUAL_FIRST_TURN), (1, USUAL_LAST_TURN):
        if _is_pending(run):
            learner.take_turn(run.budget.part(share * learning, usual * learning))
        _find(run, share * (1 - learning) / (1 - share * learning), usual * (1 - learning))


def find_or_refute(run: Run, *, proving: float) -> None:
    """Searching and proving take turns, each longer than the last; `proving` is the share of the latter."""
    if run.best is not None or run.infeasible or not run.budget.seconds_left:
        return
    clique = largest_clique(run)
    _refute_by_clique(run, clique)
    if _is_pending(run):
        refute_by_related_clique(run)
    learner = RuleLearner(run)
    _backtrack(run, clique, learner, *run.budget.allowance(0.1, most=5 * BRIEF))
    if _is_pending(run):
        refute_by_learning(run, run.budget.part(0.1 * proving, most=5 * BRIEF), clique)
    if _is_pending(run) and learner.is_ready(run.budget.part(LEARNING_SHARE, USUAL_LAST_TURN * LEARNING_SHARE)):
        _take_turns_under_rules(run, learner, proving)
        return

    def refute(share: float, usual: float) -> None:
        """Learning wins on graphs with structure. Backtracking wins on dense random ones, and knows about sizes."""
        if _is_pending(run):
            refute_by_learning(run, run.budget.part(share / 2, usual / 2), clique)
        _backtrack(run, clique, learner, *run.budget.allowance(share / (2 - share), usual / 2))

    _find(run, FIRST_TURN * (1 - proving), USUAL_FIRST_TURN * (1 - proving))
    refute(FIRST_TURN * proving, USUAL_FIRST_TURN * proving)
    refute(LAST_TURN * proving, USUAL_LAST_TURN * proving)
    _find(run, LAST_TURN * (1 - proving) / (1 - LAST_TURN * proving), USUAL_LAST_TURN * (1 - proving))


def fewest_colors(run: Run, at_least: int, seconds: float, iterations: int) -> Ints:
    """A coloring of the conflicts alone with colors 0, 1, ...: as few as it can, stopping at `at_least`."""
    deadline, n = run.budget.seconds + seconds, run.instance.n
    # The decoder takes no negative penalties, and here only the conflicts matter.
    graph = _core.Graph.product(run.storage.conflicts, np.ones(n), 1.0) if run.gains else run.graph
    first_fit = _core.Solver(graph, 1)
    first_fit.set_genetic(1, 0, 0, True)
    best: Ints = first_fit.decode(np.arange(n, dtype=np.int32)[None])[0][0]
    while (fewer := int(best.max(initial=0))) >= max(at_least, 1) and run.budget.seconds < deadline and iterations:
        solver = run.configure(max(0, deadline - run.budget.seconds), iterations, _core.Solver(run.graph, fewer))
        colors, _, done, _, raised = solver.run("find", np.where(best < fewer, best, -1).astype(np.int32), None)
        if raised is not None:
            raise raised
        if colors is None:
            break
        best, iterations = colors, max(0, iterations - done) if iterations > 0 else iterations
    return best


def explain_failure(run: Run) -> None:
    """Says how many colors would do, unless the attempt stumbles on a coloring after all."""
    colors = None if run.constraints.in_use else fewest_colors(run, run.colors, *run.budget.allowance(1, most=5e5))
    if colors is not None and colors.max() < run.colors:
        run.offer(colors)
        return
    run.reason = Reason.of("not_found", given=run.colors)
    if colors is not None:
        run.fewest_colors = int(colors.max()) + 1
        run.reason = Reason.of("more_would_do", given=run.colors, fewest=run.fewest_colors)

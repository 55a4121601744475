"""The result of a run, with the user's own vertices and colors and with every figure recounted."""

from collections.abc import Hashable, Sequence
from typing import cast

from ..model.arrays import Ints
from ..model.evaluation import recount
from ..model.merging import Group
from ..model.reasons import Reason, Words
from ..model.result import Coloring, Found, Result, relative_gap, result_of
from .run import Run

HIDDEN_BY_ROUNDING = "large gains and costs cancel, so rounding could hide a {coloring} that is better by {error:.1g}"


def figures(run: Run, colors: Ints) -> Found:
    """The fields of a result that a valid coloring decides."""
    given, labels, colors = run.given_constraints, run.given_instance.labels, run.as_given(colors)
    found = cast(Found, recount(run.given_instance, given, colors, is_proper=True))
    found["coloring"] = Coloring.of(labels, colors)
    if given.start is not None:
        found["moved"] = tuple(labels[v] for v in given.moved(colors).tolist())
    return found


def _as_told(run: Run, reason: Reason) -> Reason:
    facts, given = reason.facts.copy(), run.given_constraints
    if run.kept_colors is not None and "which" in facts:
        facts["which"] = int(run.kept_colors[facts["which"]])
    if facts.get("given") == run.colors:
        facts["given"] = given.colors
    return Reason.own(reason.kind, reason.sentence, **facts).worded(Words(color_names=given.names))


def _members(label: Hashable) -> tuple[Hashable, ...]:
    return label.members if isinstance(label, Group) else (label,)


def _without_coloring(run: Run, bound: float) -> Found:
    labels = run.instance.labels
    clique = tuple(labels[v] for v in run.clique)
    return {
        "status": "infeasible" if run.infeasible else "unknown",
        "lower_bound": None if run.infeasible else bound,
        "clique": () if any(isinstance(label, Group) for label in clique) else clique,
        "uncolorable": tuple(member for v in run.uncolorable for member in _members(labels[v])),
    }


def _rises_to(run: Run, final: float | None) -> tuple[tuple[float, float], ...]:
    """The bound's history, made to end in the very number that the result gives."""
    if final is None or not run.bound_history:
        return () if final is None else ((0.0, final),)
    below = [point for point in run.bound_history if point[1] < final]
    reached = run.bound_history[len(below) :]
    if reached:
        return (*below, (reached[0][0], final))
    return (*below, (run.budget.seconds, final))


def describe(run: Run, method: str, stopped: str | None, others: Sequence[Ints] = ()) -> Result:
    """`stopped` is the stop reason, if the run's own is not. `others` are the colorings of the alternatives."""
    given, rounding, reason = run.given_constraints, run.rounding, run.reason
    bound = float(run.bound + run.unavoidable_cost - rounding)
    stop_reason = stopped or run.ending
    if run.best is None:
        every = [_without_coloring(run, bound)]
    else:
        every, is_settled = [figures(run, run.best)], run.is_settled
        if others:  # the search's sums were rounded, so only these put them in order
            every = sorted([*every, *(figures(run, each) for each in others)], key=lambda each: each["objective"])
        least, is_optimal = every[0]["objective"], is_settled and not rounding
        bound = least if is_optimal else min(least, bound)
        if is_settled and rounding:
            reason = Reason.own("rounding", HIDDEN_BY_ROUNDING, error=rounding)
            if stop_reason == "proved":
                stop_reason = run.stop_reason
        for each in every:
            each["lower_bound"], each["gap"] = bound, relative_gap(each["objective"], bound)
            each["status"] = "optimal" if is_optimal and not each["gap"] else "feasible"
    bound_history = _rises_to(run, every[0]["lower_bound"])
    common: dict[str, object] = {"colors": given.colors, "color_names": given.names, "method": method}
    common |= {"seed": run.budget.seed, "stop_reason": stop_reason, "seconds": run.budget.seconds}
    return result_of(
        every[0],
        alternatives=tuple([result_of(each, **common) for each in every[1:]]),
        reason=reason and _as_told(run, reason),
        fewest_colors=run.fewest_colors,
        history=tuple(run.history),
        bound_history=bound_history,
        **common,
    )

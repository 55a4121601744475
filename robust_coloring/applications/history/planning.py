"""Plans from a history of conflicts, and measures plans made in the same way on occasions that they did not see."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ... import InputError, Instance, Result, check, solve
from ...formats.palettes import as_palette
from ...model.arrays import Array
from ...model.budget import Budget
from ...model.entries import colors_by_vertex
from ...model.errors import counted, warn
from ...model.keywords import SolveKeywords
from ...model.options import raises_on_interrupt
from ...model.palette import Palette
from ...model.reasons import Words
from ...model.result import Coloring
from ...stages import solve_within, without_coloring
from ..common import Rules, SolveOptions, sorted_out
from .outlook import FEW_OCCASIONS, Outlook, Trial, held_out_trials, outlook_of
from .past import History, Past
from .plan import HistoryPlan
from .repairs import repairs_of

T = TypeVar("T")
FOLDS = 5  # more would make the trial plans more like the real one, and take longer
MOST_STEPS = 100
MOST_UNJUDGED = 0.2  # of the conflicts; with more, the outlook comes with a warning
PLAN_SHARE = 0.35  # of a time limit, for the plan itself; the rest measures its outlook
TRIALS_SHARE = 0.85  # of that rest, for the trial plans; the repairs get what is left
ITERATIONS_A_VERTEX, MOST_TRIAL_ITERATIONS = 4000, 1_500_000  # for a trial plan, where no limit is set
LEAST_SECONDS = 0.02  # for a trial plan, when the time is up
LEARNING_SHARE = 0.8  # of a plan's time, at most
LEARNING_SECONDS = 0.3  # it may always take, so that small inputs do not change their model by chance


def _share(budget: Budget, share: float) -> Budget:
    """Of the time that is left, on a clock of its own. A limit on the work holds for each solve."""
    return budget.until(share * budget.seconds_left).afresh()


def _in_turn(items: Sequence[T], budget: Budget) -> Iterator[tuple[T, Budget]]:
    """Each with an equal share of the time that is left when its turn comes."""
    return ((item, _share(budget, 1 / (len(items) - done))) for done, item in enumerate(items))


def _for_learning(budget: Budget) -> Budget:
    return budget.until(max(LEARNING_SHARE * budget.time_limit, LEARNING_SECONDS))


def _palettes(colors: Any) -> list[Palette]:
    if not isinstance(colors, range):
        return [as_palette(colors)]
    if not 0 < len(colors) <= MOST_STEPS:
        raise InputError(f"a range of colors must have from 1 to {MOST_STEPS} numbers, such as range(4, 9)")
    return [Palette.of(count) for count in sorted(colors)]


def _labels_in(plan: Any) -> list[Hashable]:
    coloring = (plan.coloring or {}) if isinstance(plan, Result) else plan
    return [label for label, color in coloring.items() if color is not None] if hasattr(coloring, "items") else []


@dataclass(frozen=True)
class _Planner:
    past: Past
    palettes: list[Palette]
    rules: Rules
    how: SolveOptions

    def results(self, instance: Instance, budget: Budget) -> list[Result]:
        """The callback hears of the last palette alone, whose plan is the answer."""
        found = []
        for palette, own in _in_turn(self.palettes, budget):
            how = self.how if palette is self.palettes[-1] else self.how._replace(callback=None)
            found.append(solve_within(own, instance, palette, Words(), how.keywords(self.rules)))
            if found[-1].stop_reason == "interrupted":
                break
        return found

    def trials(self, model: str, palettes: list[Palette], budget: Budget) -> dict[int, list[Trial] | None]:
        """By the number of colors. Each fold is a run of occasions, since neighbors in time tend to be alike."""
        past, rules = self.past, self.rules
        if rules.move_cost is None:  # the start may have been made from the very occasions that are held out
            rules = rules._replace(start=None)
        how = self.how._replace(callback=None, solutions=1, distance=1, on_interrupt="raise")
        if how.method == "auto":  # a trial plan needs no proof
            how = how._replace(method="search")
        if not budget.is_limited and how.method == "search":
            work = min(ITERATIONS_A_VERTEX * past.occasions.n, MOST_TRIAL_ITERATIONS)
            budget = replace(budget, iterations=work)
        folds = np.array_split(np.arange(past.occasions.count), min(FOLDS, past.occasions.count))
        turns = _in_turn(folds, budget)

        def plans(which: Array) -> dict[int, Array | None]:
            known, (_, own), found = past.occasions.some(which), next(turns), {}
            instance, _ = past.risks(known, _for_learning(own)) if model == "learned" else (past.frequencies(known), "")
            # No plan answers for a vertex that first appears after it was made, so a trial plan does not either.
            is_new = (known.heads == 0) & (past.occasions.heads > 0) & ~past.is_declared
            for palette, part in _in_turn(palettes, own):
                keywords: SolveKeywords = {**how.keywords(rules), **part.as_options(LEAST_SECONDS)}
                colors = solve(instance, palette, **keywords).array
                found[palette.count] = None if colors is None else np.where(is_new, -1, colors)
            return found

        return held_out_trials(past.occasions, folds, plans)

    def outlook(self, trials: list[Trial] | None, palette: Palette, budget: Budget) -> Outlook | None:
        if trials is None:
            warn(f"with {counted(palette.count, 'color')}, a trial plan was not found, so there is no outlook")
            return None
        occasions = self.past.occasions
        # With one color for all the vertices that a plan knows, each conflict that it can judge is a clash.
        judged = sum(occasions.some(each.unseen).clashes(np.minimum(each.colors, 0)).sum() for each in trials)
        conflicts = occasions.clashes(np.zeros(occasions.n, int)).sum()
        if conflicts - judged > MOST_UNJUDGED * conflicts and palette is self.palettes[-1]:
            warn(f"the outlook leaves out {1 - judged / conflicts:.0%} of the conflicts, which are of new vertices")
        return outlook_of(trials, repairs_of(trials, self.past, palette, self.rules, budget), 0 == judged < conflicts)

    def planned(self, budget: Budget) -> HistoryPlan:
        own = _share(budget, PLAN_SHARE)
        instance, cause = self.past.risks(self.past.occasions, _for_learning(own))
        model = "frequencies" if cause else "learned"
        if cause:
            what = f"the risks of {counted(instance.n, 'vertex', 'vertices')}"
            warn(f"{cause} to learn {what}, so each pair counts only as often as it was seen")
        results, outlooks = self.results(instance, own), {}
        palettes = [each for each, result in zip(self.palettes, results, strict=False) if result.coloring is not None]
        try:
            if palettes and results[-1].stop_reason not in ("interrupted", "callback"):
                trials = self.trials(model, palettes, _share(budget, TRIALS_SHARE))
                for palette, own in _in_turn(palettes, budget):
                    outlooks[palette.count] = self.outlook(trials[palette.count], palette, own)
        except KeyboardInterrupt:
            results[-1] = replace(results[-1], stop_reason="interrupted")
        steps = tuple(
            HistoryPlan(result=result, outlook=outlooks.get(result.colors), model=model, occasion_names=self.past.names)
            for result in results
        )
        return replace(steps[-1], steps=steps if len(self.palettes) > 1 else ())

    def checked(self, plan: Any, budget: Budget) -> HistoryPlan:
        (palette,), past = self.palettes, self.past
        instance, cause = past.risks(past.occasions, _for_learning(_share(budget, PLAN_SHARE)))  # to rank the pairs
        model = "frequencies" if cause else "learned"
        found = check(instance, plan, palette, **self.rules._asdict())
        broken = (*(f"{u} and {v} conflict, and share a color" for u, v in found.broken_conflicts), *found.broken_rules)
        colors = colors_by_vertex(instance, plan, "the plan", palette)
        figures = {name: getattr(found, name) for name in ("rigidity", "objective", "costliest_pairs")}
        figures |= {"coloring": Coloring.of(past.labels, colors), "status": "unknown" if broken else "feasible"}
        result = without_coloring(budget, palette, "check", stop_reason="iterations", **figures)
        trial = Trial.of(past.occasions, colors, np.arange(past.occasions.count))
        outlook = self.outlook([trial], palette, budget)
        return HistoryPlan(result=result, outlook=outlook, model=model, occasion_names=past.names, broken_rules=broken)


def plan_from_history(
    history: History,
    colors: int | range | Sequence[Hashable] | Any,
    *,
    conflicts: Any = None,
    check: Mapping[Any, Any] | HistoryPlan | Result | None = None,
    **options: Any,
) -> HistoryPlan:
    """Color the vertices so that occasions like those of the past bring few clashes, and return a `HistoryPlan`.

    Args:
        history: The occasions in order of time, as a list or by name. Each is a list of groups, and the members of a
            group all conflicted with each other. A quiet occasion is an empty list, and must not be left out.
        colors: How many there are, or their names. A `range` plans for each number in it, as the plan's `steps`.
        conflicts: Pairs that must always be apart.
        check: A plan to judge on all of these occasions, which it should not have been made from. Nothing is planned.
        **options: Those of `solve`. The plan and five trial plans share `time_limit`, and `iterations` is for each.
    """
    budget, rules, how = sorted_out(**options)
    raises, palettes = raises_on_interrupt(how.on_interrupt), _palettes(colors)
    plan, start = (each.result if isinstance(each, HistoryPlan) else each for each in (check, rules.start))
    if plan is not None and (len(palettes) > 1 or how.solutions != 1):
        raise InputError("check judges one plan and solves nothing, so it cannot honor a range of colors or solutions")
    placed = _labels_in(start if plan is None else plan)
    past = Past.of(history, conflicts, placed, only_placed=plan is not None and bool(placed))
    count = past.occasions.count
    if count < FEW_OCCASIONS:
        warn(f"with {counted(count, 'occasion')}, there are too few for a useful outlook; it takes {FEW_OCCASIONS}")
    if plan is None and start is not None and rules.move_cost is not None:
        warn("the trial plans keep close to the start, so the outlook is too good if that was made from this history")
    planner = _Planner(past, palettes, rules._replace(start=start), how)
    found = planner.planned(budget) if plan is None else planner.checked(plan, budget)
    if raises and found.result.stop_reason == "interrupted":
        raise KeyboardInterrupt
    return replace(found, result=replace(found.result, seconds=budget.seconds))

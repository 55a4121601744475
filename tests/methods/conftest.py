import pytest

from robust_coloring.methods import plans
from robust_coloring.methods.highs import process, stages
from robust_coloring.methods.proofs.branching import branch
from robust_coloring.methods.proofs.feasibility import find_briefly, find_or_refute
from robust_coloring.methods.proofs.semidefinite.bound import semidefinite_bound
from robust_coloring.methods.proofs.semidefinite.branching import branch_on_relaxation


@pytest.fixture
def highs_in_process(monkeypatch):
    """Starting a process for each of thousands of instances would take most of an hour."""

    def alone(stage):
        def plan(run):  # from the first coloring and no bound, so the stage has to do all the work
            find_briefly(run)
            find_or_refute(run, proving=0.9)
            if run.best is not None and not run.is_settled:
                stage(run)

        return plan

    monkeypatch.setattr(process, "known_python", lambda: None)
    monkeypatch.setitem(plans.PLANS, "partition", alone(lambda run: stages.partition(run, 1, 1e7)))
    monkeypatch.setitem(plans.PLANS, "compact", alone(lambda run: stages.programme(run, 1, as_printed=False)))
    monkeypatch.setitem(plans.PLANS, "branch", alone(lambda run: branch(run, 1)))
    monkeypatch.setitem(plans.PLANS, "relaxed", alone(lambda run: semidefinite_bound(run, 1, 0.01, 5000)))
    monkeypatch.setitem(plans.PLANS, "tree", alone(lambda run: branch_on_relaxation(run, 1, 1e7)))
    monkeypatch.setattr("robust_coloring.model.options.METHODS", tuple(plans.PLANS))

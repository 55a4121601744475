"""Rounds of groups in which nobody should meet twice."""

from collections import Counter, defaultdict
from itertools import combinations

from measuring import Figures, Run

from robust_coloring.applications import Grouping, form_groups

SECONDS = 5
# People, size and rounds.
SITTINGS = (
    "15-3-7 16-4-5 18-3-8 20-4-5 21-3-10 24-3-11 24-4-5 24-4-7 25-5-6 27-3-13 28-4-9 30-5-6 32-4-7 32-4-9 32-4-10 "
    "36-4-8 40-4-13 40-5-8 50-5-7 60-6-5"
)


def recount(plan: Grouping) -> int:
    groups = (group for number in range(len(plan.rounds)) for group in plan.groups(number))
    return sum(times - 1 for times in Counter(pair for group in groups for pair in combinations(group, 2)).values())


def repeats(run: Run) -> Figures:
    cases = defaultdict(list)
    for case in run.cases(SITTINGS.split()):
        people, size, rounds = map(int, case.split("-"))
        plan = form_groups(range(people), size=size, rounds=rounds, time_limit=run.seconds(SECONDS), seed=1)
        assert len(plan.rounds) == rounds
        cases[recount(plan)].append(case)
    return Figures([{"repeats": count, "cases": ", ".join(cases[count])} for count in sorted(cases)])

"""The plan after each change, and how two plans differ."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..applications.boards import Fault, Placing

Move = tuple[int, str, str | None, str | None]  # the round, the label, from and to


@dataclass(frozen=True)
class Step:
    told: str  # what was done
    placing: Placing
    origin: Placing  # what the list of changes counts from
    pinned: frozenset[str] = frozenset()
    by_hand: frozenset[str] = frozenset()  # those that the user has moved, which a repair leaves where they are
    solved: Any = None  # the solver's own answer, until the plan is changed
    made_from: Hashable = None  # the content of the inputs when the plan was made, repaired or opened

    def places(self, labels: frozenset[str]) -> dict[str, str]:
        """Of those that have one."""
        return {label: color for label, color in self.placing.rounds[0].items() if label in labels and color}


def with_moves(placing: Placing, moves: Sequence[tuple[int, str, str | None]]) -> Placing:
    """Each move is a round, a label and its color."""
    rounds = [dict(each) for each in placing.rounds]
    for round, label, color in moves:
        if round < len(rounds) and label in rounds[round]:
            rounds[round][label] = color
    return replace(placing, rounds=tuple(rounds))


def renamed(step: Step, names: Mapping[str, str]) -> Step:
    """With new names for its colors."""

    def of(placing: Placing) -> Placing:
        rounds = [
            {label: color and names.get(color, color) for label, color in each.items()} for each in placing.rounds
        ]
        return Placing(tuple(names.get(color, color) for color in placing.colors), tuple(rounds))

    return replace(step, placing=of(step.placing), origin=of(step.origin))


def moves_between(earlier: Placing, later: Placing) -> Iterator[Move]:
    for round, (before, after) in enumerate(zip(earlier.rounds, later.rounds, strict=False)):
        for label, color in after.items():
            if before.get(label, color) != color:
                yield round, label, before[label], color


def effects(before: Sequence[Fault], after: Sequence[Fault]) -> Iterator[tuple[str, Fault]]:
    """Each fault that a change "broke", "mended", made "worse" or "better", or only "changed"."""
    earlier, later = {fault.key: fault for fault in before}, {fault.key: fault for fault in after}
    for key, fault in later.items():
        if key not in earlier:
            yield "broke", fault
        elif fault.text != earlier[key].text:
            change = (fault.amount or 0) - (earlier[key].amount or 0)
            if change:
                yield "worse" if change > 0 else "better", fault
            else:
                yield "changed", fault
    at_fault = {fault.labels for fault in after}
    for key, fault in earlier.items():
        # A common fault is not mended if a worse one has taken its place.
        if key not in later and not (fault.is_common and fault.labels in at_fault):
            yield "mended", fault

"""What `plan_from_history` returns."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from ... import Result
from ...model.result import Json
from .outlook import Outlook


@dataclass(frozen=True, kw_only=True)
class HistoryPlan:
    """A coloring, and what to expect of it.

    Attributes:
        result: Its rigidity, status and bound speak of the estimated risk, and its `costliest_pairs` are those most at
            risk. Only the outlook is a measurement.
        outlook: An `Outlook`, or None if there is no coloring or the measurement could not be finished.
        model: "learned", or "frequencies" where there was too little to learn from, or too little time or memory.
        occasion_names: Their names, in the order of the outlook's `clashes_by_occasion`.
        broken_rules: The rules that a checked plan breaks. It is None if no plan was checked.
        steps: With a range of colors, a plan for each number. This plan is then the last.
    """

    result: Result
    outlook: Outlook | None
    model: str
    occasion_names: tuple[Hashable, ...] = field(repr=False)
    broken_rules: tuple[str, ...] | None = None
    steps: tuple[HistoryPlan, ...] = field(default=(), repr=False)

    def to_dict(self) -> Json:
        """The object that `--json` prints."""
        return self.result.to_dict() | {
            "outlook": None if self.outlook is None else self.outlook.to_dict(),
            "model": self.model,
            "occasion_names": [str(name) for name in self.occasion_names],
            "broken_rules": None if self.broken_rules is None else list(map(str, self.broken_rules)),
            "steps": [step.to_dict() for step in self.steps],
        }

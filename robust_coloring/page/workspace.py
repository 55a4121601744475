"""One planner's work: the inputs, and the plan with every step that led to it. Only the worker's thread uses it."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

from .. import Improvement, InputError
from ..applications.boards import Board, Call, Fault, Judgment, Placing, names_of, with_pins
from ..cli.moves import moved_rows
from ..model.errors import show_some
from ..plots.verdicts import verdict
from .inputs import Inputs
from .preparing import Prepared, hearing, prepare
from .resuming import resumed
from .steps import Step, effects, renamed, with_moves

MOST_STEPS = 200  # that can be undone


class Workspace:
    def __init__(self) -> None:
        self.inputs, self.prepared = Inputs(), Prepared()
        self.steps: list[Step] = []
        self.judgment: Judgment | None = None  # of the last step, unless it cannot be judged
        self.earlier: tuple[Placing, Judgment | None] | None = None  # what was shown before the last change
        self.told = ""  # what that change was
        self.misfit: str | None = None  # why the plan cannot be judged
        self.failure: str | None = None  # why the last run gave no plan
        self.notices: list[str] = []
        self.has_chosen = False  # whether the user has said which application it is for

    @property
    def board(self) -> Board:
        return self.inputs.board

    @property
    def _unpinned_call(self) -> Call:
        if self.prepared.call is None:
            raise InputError(self.prepared.problem or "There are no files yet.")
        return self.prepared.call

    @property
    def call(self) -> Call:
        """With what the user has pinned, which overrules a file of pins."""
        return with_pins(self._unpinned_call, self.pins())

    @property
    def step(self) -> Step:
        if not self.steps:
            raise InputError("There is no plan yet.")
        return self.steps[-1]

    @property
    def is_outdated(self) -> bool:
        return self.step.made_from != self.inputs.content

    @property
    def solved(self) -> Any:
        """The solver's own answer, for as long as the plan, the files and the settings are its own."""
        return None if self.is_outdated else self.step.solved

    @property
    def origin(self) -> Placing:
        """What the changes count from: the user's own start, or else the plan as it was first made."""
        placing = self.step.placing
        starts = None if self.prepared.call is None else self.board.starts(self.call)
        if not starts:
            return self.step.origin
        moves, positions = [], {name: position for position, name in enumerate(self.names)}
        for round, (start, now) in enumerate(zip(starts, placing.rounds, strict=False)):
            rows = moved_rows(start, {label: positions.get(color or "") for label, color in now.items()}, self.names)
            moves += [(round, str(label), None if before is None else str(before)) for label, before, _ in rows]
        return with_moves(placing, moves)

    @property
    def names(self) -> tuple[str, ...]:
        """Of the colors, in the order in which files number them."""
        return self.prepared.colors or self.step.placing.colors

    def effects(self) -> Iterator[tuple[str, Fault]]:
        if self.judgment is not None and self.earlier is not None and self.earlier[1] is not None:
            yield from effects(self.earlier[1].faults, self.judgment.faults)

    def forget_plan(self) -> None:
        self.steps, self.judgment, self.earlier, self.misfit = [], None, None, None

    def read(self) -> None:
        """After any change to the inputs. The plan stays, and is judged anew."""
        # These stand if the reading is cut short, so that nothing is left of the older files.
        self.prepared = Prepared(problem="The files could not be read")
        self.judgment, self.misfit = None, self.prepared.problem
        self.earlier, self.failure, self.told = None, None, ""
        self.prepared = prepare(self.board, self.inputs.settings, self.inputs.files)
        last = self.steps[-1] if self.steps else None
        step, self.prepared = resumed(self.inputs, self.prepared, last, self.notices)
        if step is not None:
            self.steps.append(step)
            self.inputs.presumed = None
        self._judge()
        if self.misfit and self.prepared.colors and set(self.prepared.colors).isdisjoint(self.step.placing.colors):
            names = dict(zip(self.step.placing.colors, self.prepared.colors, strict=False))
            self.steps = [renamed(step, names) for step in self.steps]
            self.notices.append(f"The plan's {self.board.command.words.colors} have taken the new names, in order.")
            self._judge()

    def _judge(self) -> None:
        self.judgment, self.misfit = None, None
        if not self.steps:
            return
        self.misfit = "it could not be judged"  # which stands if a fault of ours cuts this short
        try:
            with hearing():
                self.judgment = self.board.judge(self.call, self.step.placing)
        except InputError as error:
            self.misfit = self._what_is_gone() or str(error)
        else:
            self.steps[-1], self.misfit = replace(self.step, placing=self.judgment.placing), None

    def _what_is_gone(self) -> str | None:
        """The commonest reasons why a plan no longer fits, in a planner's words."""
        if self.prepared.call is None:
            return None
        first, labels, words = self.step.placing.rounds[0], self.prepared.labels, self.board.command.words
        used = {color for each in self.step.placing.rounds for color in each.values()}
        found = {
            "Not in the plan yet": [label for label in labels if label not in first],
            "No longer in the files": sorted(first.keys() - labels),
            f"No longer among the {words.colors}": [
                color for color in self.step.placing.colors if color in used and color not in self.names
            ],
        }
        return ". ".join(f"{what}: {show_some(names, 8)}" for what, names in found.items() if names) or None

    def _take(self, step: Step, is_change: bool = True) -> None:
        self.earlier = (self.step.placing, self.judgment) if is_change else None
        self.steps = [*self.steps[-MOST_STEPS:], step]
        self.told, self.failure = step.told, None
        self._judge()

    def move(self, round: int, label: str, color: str | None) -> None:
        step = self.step
        if label not in step.placing.rounds[round] or color not in (None, *step.placing.colors):
            raise InputError("The plan has changed meanwhile.")
        if step.placing.rounds[round][label] != color:
            told = f"{label} sits out" if color is None else f"Moved {label} to {color}"
            placing = with_moves(step.placing, [(round, label, color)])
            self._take(replace(step, told=told, placing=placing, by_hand=step.by_hand | {label}, solved=None))

    def pin(self, label: str, is_pinned: bool) -> None:
        step = self.step
        if len(step.placing.rounds) > 1 or step.placing.rounds[0].get(label) is None:
            raise InputError("A pin holds in every round, so only what has one place can be pinned.")
        if is_pinned:
            self._take(replace(step, told=f"Pinned {label}", pinned=step.pinned | {label}))
        else:
            freed = {"pinned": step.pinned - {label}, "by_hand": step.by_hand - {label}}
            self._take(replace(step, told=f"Unpinned {label}", **freed))  # type: ignore[arg-type]

    def undo(self) -> None:
        if len(self.steps) > 1:
            undone = self.steps.pop()
            self.earlier, self.told, self.failure = (undone.placing, self.judgment), f"Undone: {undone.told}", None
            self._judge()

    def pins(self, with_moved: bool = False) -> dict[str, str]:
        """The user's own, where the label and its color are both still there."""
        if not self.steps:
            return {}
        labels = self.step.pinned | self.step.by_hand if with_moved else self.step.pinned
        places = self.step.places(labels & frozenset(self.prepared.labels))
        return {label: color for label, color in places.items() if color in self.names}

    def solve(
        self,
        is_repair: bool,
        stoppable: Callable[[], AbstractContextManager[None]],
        watch: Callable[[Improvement], None],
    ) -> None:
        call, pins = self._unpinned_call, self.pins(with_moved=is_repair)
        if is_repair and len(self.step.placing.rounds) > 1:
            raise InputError("Only a plan of one round can be repaired here.")
        if is_repair:
            call = self.board.repairing(call, self.step.placing)
        try:
            with hearing() as heard, stoppable():
                if pins and "colors" not in self.inputs.settings:  # only the application knows how many there are
                    names = names_of(call(time_limit=0).result)
                    pins = {label: color for label, color in pins.items() if color in names}
                answer = with_pins(call, pins)(callback=watch)
        except KeyboardInterrupt:
            self.failure = "It was stopped before it had a plan."
            return
        except InputError as error:
            self.failure = str(error)
            return
        said = [str(each.message) for each in heard if str(each.message) not in self.prepared.heard]
        # What a repair says of its start, the page has said of the plan already.
        self.notices += [text for text in said if not (is_repair and text.startswith("start "))]
        self._take_answer(answer, is_repair, frozenset(pins))

    def _take_answer(self, answer: Any, is_repair: bool, held: frozenset[str]) -> None:
        if answer.result.coloring is None:
            self.failure = verdict(answer)
            if answer.result.stop_reason == "interrupted":
                self.failure = "It was stopped before it had a plan."
            elif held:
                self.failure += " That is with what you have pinned or moved left where it is."
            return
        placing = self.board.placing(answer)
        step = Step("Made a plan", placing, placing, solved=answer, made_from=self.inputs.content)
        if held:
            step = replace(step, pinned=self.step.pinned & held)
        if is_repair:
            told = "The repair moved nothing" if placing.rounds == self.step.placing.rounds else "Repaired"
            step = replace(step, told=told, origin=self.step.origin, by_hand=self.step.by_hand & held, solved=None)
        self.inputs.presumed = None
        self._take(step, is_change=is_repair)

"""What the browser needs to show the plan, what the last change did to it, and what can be kept."""

from collections.abc import Iterable

from ..applications.boards import Fault
from ..formats.handout import alphabetical
from ..model.result import Json
from ..plots.verdicts import verdict
from .inputs_view import with_labels
from .keeping import Keeping
from .settings import to_words
from .steps import Move, moves_between
from .workspace import Workspace

MOST_LISTED = 200


def _fault(fault: Fault, rounds: int) -> Json:
    text = fault.text if rounds == 1 or fault.round is None else f"Round {fault.round + 1}: {fault.text}"
    return {"text": text, "isRule": fault.is_rule, "labels": fault.labels}


def _moves(moves: Iterable[Move]) -> list[Json]:
    return [dict(zip(("round", "label", "from", "to"), move, strict=True)) for move in moves]


def _last_change(work: Workspace) -> Json | None:
    if work.earlier is None:
        return None
    (placing, before), now, rounds = work.earlier, work.judgment, len(work.step.placing.rounds)
    figures = []
    if before is not None and now is not None:
        figures = [(name, before.figures.get(name), text) for name, text in now.figures.items()]
    found = sorted(work.effects(), key=lambda each: (not each[1].is_rule, each[1].is_common, not each[1].labels))
    first = work.step.placing.rounds[0]
    newcomers = [(0, label, "new", color) for label, color in first.items() if label not in placing.rounds[0]]
    return {
        "told": work.told,
        "moves": _moves([*newcomers, *moves_between(placing, work.step.placing)]),
        "effects": [{"kind": kind, **_fault(fault, rounds)} for kind, fault in found[:MOST_LISTED]],
        "figures": [each for each in figures if each[1] not in (None, each[2])],
    }


def _judged(work: Workspace) -> Json | None:
    judgment = work.judgment
    if judgment is None:
        return None
    rounds, keeping = len(work.step.placing.rounds), Keeping(work)
    broken = [fault for fault in judgment.faults if fault.is_rule]
    marked = [fault for fault in judgment.faults if not fault.is_common]
    marks = [[label, fault.round, fault.is_rule, fault.text] for fault in marked for label in fault.labels]
    return {
        "broken": [_fault(fault, rounds) for fault in broken[:MOST_LISTED]],
        "brokenCount": len(broken),
        "marks": marks,
        "goals": judgment.goals,
        "figures": list(judgment.figures.items()),
        "colorNotes": judgment.color_notes,
        "labelNotes": list(judgment.label_notes.items()),
        "kept": [each[:2] for each in keeping.files()],
        "words": to_words(keeping.settings()),
        "isSolvedAgain": keeping.is_solved_again,
    }


def plan_view(work: Workspace) -> Json | None:
    if not work.steps:
        return None
    step, placing, solved = work.step, work.step.placing, work.solved
    labels = sorted(placing.rounds[0], key=alphabetical)
    return {
        "verdict": solved and verdict(solved),
        "wasStopped": bool(solved and solved.result.stop_reason == "interrupted"),
        "isOutdated": work.is_outdated,
        "colors": placing.colors,
        "labels": labels,
        "rounds": [[each.get(label) for label in labels] for each in placing.rounds],
        "pinned": sorted(step.pinned),
        "changes": _moves(moves_between(work.origin, placing)),
        "undo": step.told if len(work.steps) > 1 else None,
        "last": _last_change(work),
        "judged": _judged(work),
        "misfit": with_labels(work.board, work.misfit),
    }

"""The picture and the report, which every solving command offers."""

import argparse
import contextlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from .. import InputError
from ..formats.output import write_bytes
from ..plots import pictures, report
from ..plots.canvas import require_plottable, save
from .terminal import readings


def require_showable(args: argparse.Namespace) -> None:
    if args.plot is not None:
        require_plottable(args.plot)
    if args.report is not None:
        for option in ("trial", "export"):
            if getattr(args, option, None):
                raise InputError(f"--{option} makes no plan, and cannot honor --report")
        report.require_reportable(args.report)


@contextlib.contextmanager
def _noting(failures: list[str], path: str) -> Iterator[None]:
    """Whatever goes wrong in drawing, the answer has been paid for and must still be delivered."""
    try:
        yield
    except InputError as error:
        failures.append(str(error))
    except KeyboardInterrupt:
        failures.append(f"{path}: interrupted")
    except Exception as error:
        failures.append(f"{path}: could not be made: {type(error).__name__}: {error}")


def show(
    args: argparse.Namespace,
    plan: Any,
    given: Any,
    summary: Callable[[], list[str]],
    moves: Sequence[Sequence[object]] = (),
) -> None:
    """`plan` is a result, a sweep or an application's answer, and `given` is the input that it was made from.

    Each file is tried even if the other fails. Failures are raised together at the end, as an `InputError`.
    """
    if args.plot is None and args.report is None:
        return

    figure = None
    failures: list[str] = []
    if pictures.has_picture(plan):
        with _noting(failures, args.plot or "the report's picture"):
            figure = pictures.draw(plan, given)
            if args.plot is not None:
                save(figure, args.plot)
    if args.report is not None:
        with _noting(failures, args.report):
            content = report.page(
                plan, given, figure, "" if args.input == "-" else args.input, readings(), summary(), moves
            )
            write_bytes(args.report, content)
    if failures:
        raise InputError("; ".join(failures))

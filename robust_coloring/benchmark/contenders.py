"""Other people's methods, named `module:function`. Their answers are timed and recounted here."""

import contextlib
import importlib
import inspect
import os
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import InputError, Instance, Result, check, solve
from ..model.entries import colors_by_vertex
from ..model.errors import show
from ..model.options import METHODS
from ..model.palette import Palette
from ..model.result import Coloring
from .rows import fingerprint

OFFERED = ["seed", "time_limit", "iterations", "threads"]  # a method takes those of them that it wants


def function_named(name: str) -> Callable[..., Any]:
    """The module is an installed one, or one in the working folder."""
    module, _, function = name.partition(":")
    if not function or not all(part.isidentifier() for part in module.split(".")):
        raise InputError(f"a method is one of {', '.join(METHODS)}, or MODULE:FUNCTION, and not {show(name)}")
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())
    try:
        with contextlib.redirect_stdout(sys.stderr):
            found = getattr(importlib.import_module(module), function)
    except Exception as error:
        raise InputError(f"the method {name} cannot be loaded: {error}") from error
    if not callable(found):
        raise InputError(f"the method {name} is not a function")
    return found  # type: ignore[no-any-return]


def code_fingerprint(method: str = "auto") -> str:
    """Of the module or package that a method is in. Two installs from git may differ, and have one version."""
    if method not in METHODS:
        function_named(method)
    module = __name__ if method in METHODS else method.partition(":")[0]
    top = sys.modules[module.partition(".")[0]]
    files = [path for folder in getattr(top, "__path__", ()) for path in Path(folder).rglob("*")]
    code = sorted(path for path in files if path.suffix in (".py", ".so", ".pyd"))
    return fingerprint(code or [Path(getattr(top, "__file__", ""))])


def _wanted_by(function: Callable[..., Any]) -> list[str]:
    with contextlib.suppress(ValueError):  # a compiled function may not say
        parameters = inspect.signature(function).parameters
        if all(each.kind is not each.VAR_KEYWORD for each in parameters.values()):
            return list(parameters)
    return OFFERED


def _stop_if_interrupted(result: Result) -> None:
    if result.stop_reason == "interrupted":
        raise KeyboardInterrupt


def _run_contender(instance: Instance, colors: int | None, *, method: str, **options: Any) -> Result:
    """As `solve`. Nothing that the method claims is believed, so the status is `feasible` or `unknown`."""
    function, colors = function_named(method), colors or instance.colors
    if colors is None:
        raise InputError("the number of colors is not given; add -c")
    offered = {name: options.pop(name, None) for name in OFFERED}
    limits = {name: offered[name] for name in _wanted_by(function) if offered.get(name) is not None}
    with contextlib.redirect_stdout(sys.stderr):  # the table goes to the standard output
        began = time.perf_counter()
        answer = function(instance, colors, **limits, **options)
        seconds = time.perf_counter() - began
    if isinstance(answer, Result):
        _stop_if_interrupted(answer)
        answer = answer.coloring
    blank = Result(
        status="unknown", stop_reason="iterations", colors=colors, method=method, seed=offered["seed"], seconds=seconds
    )
    if answer is None:
        return blank
    found = check(instance, answer, colors, **options)
    if not found.proper or found.objective is None:
        broken = [f"{show(u)} and {show(v)} conflict" for u, v in found.broken_conflicts[:1]] + [*found.broken_rules]
        raise InputError(f"{method} gave a coloring that is not valid: {broken[0]}")
    return replace(
        blank,
        status="feasible",
        coloring=Coloring.of(instance.labels, colors_by_vertex(instance, answer, "the coloring", Palette(colors))),
        rigidity=found.rigidity,
        objective=found.objective,
        history=((seconds, found.objective),),
    )


def run_method(instance: Instance, colors: int | None, *, method: str, **options: Any) -> Result:
    """One of our own, or a contender. Ctrl-C ends the whole benchmark."""
    run = solve if method in METHODS else _run_contender
    result = run(instance, colors, method=method, **options)
    _stop_if_interrupted(result)
    return result

"""Robust graph coloring: keep conflicts apart, and pay least for the pairs that share a color."""

import importlib as _importlib
import typing as _typing

from . import _compiled

_compiled.use_compiled_copy(__path__)

if _typing.TYPE_CHECKING:
    from . import genetic
    from ._compiled import get_include, get_sources
    from .checking import check
    from .export import export_milp
    from .formats.files import read, read_coloring, read_result, write
    from .methods.solve import solve
    from .methods.sweep import Sweep, sweep
    from .model.errors import InputError, InputWarning
    from .model.evaluation import Evaluation
    from .model.instance import Instance
    from .model.result import Improvement, Result
    from .model.terms import Quota, Relation

__version__ = "1.0.0"  # a test holds the C header and CITATION.cff to this
__all__ = [
    "Evaluation",
    "Improvement",
    "InputError",
    "InputWarning",
    "Instance",
    "Quota",
    "Relation",
    "Result",
    "Sweep",
    "check",
    "export_milp",
    "genetic",
    "get_include",
    "get_sources",
    "read",
    "read_coloring",
    "read_result",
    "solve",
    "sweep",
    "write",
]
# Each is imported on first use, so a program pays only for the parts that it calls.
_HOMES = {
    "_compiled": ("get_include", "get_sources"),
    "checking": ("check",),
    "export": ("export_milp",),
    "formats.files": ("read", "read_coloring", "read_result", "write"),
    "methods.solve": ("solve",),
    "methods.sweep": ("Sweep", "sweep"),
    "model.errors": ("InputError", "InputWarning"),
    "model.evaluation": ("Evaluation",),
    "model.instance": ("Instance",),
    "model.result": ("Improvement", "Result"),
    "model.terms": ("Quota", "Relation"),
}

if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name in ("genetic", "applications"):
            return _importlib.import_module(f".{name}", __name__)
        for home, names in _HOMES.items():
            if name in names:
                return globals().setdefault(name, getattr(_importlib.import_module(f".{home}", __name__), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

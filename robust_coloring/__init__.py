"""Robust graph coloring: keep conflicts apart, and pay least for the pairs that share a color."""

from ._compiled import use_compiled_copy as _use_compiled_copy

_use_compiled_copy(__path__)

from . import genetic  # noqa: E402
from ._compiled import get_include, get_sources  # noqa: E402
from .formats.files import read, read_coloring, read_result, write  # noqa: E402
from .methods.export import export_milp  # noqa: E402
from .methods.solve import solve  # noqa: E402
from .methods.sweep import Sweep, sweep  # noqa: E402
from .model.errors import InputError, InputWarning  # noqa: E402
from .model.evaluation import Evaluation, check  # noqa: E402
from .model.instance import Instance  # noqa: E402
from .model.result import Improvement, Result  # noqa: E402

__version__ = "0.1.0"
__all__ = [
    "Evaluation",
    "Improvement",
    "InputError",
    "InputWarning",
    "Instance",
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

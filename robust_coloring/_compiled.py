"""Where the compiled core and its sources are."""

import os
import sys
from collections.abc import MutableSequence
from importlib.machinery import EXTENSION_SUFFIXES


def use_compiled_copy(package_path: MutableSequence[str]) -> None:
    """Point the package at the installed copy when Python found an unbuilt checkout first."""
    for folder in [*package_path, *(os.path.join(entry, "robust_coloring") for entry in sys.path)]:
        if any(os.path.exists(os.path.join(folder, "_core" + suffix)) for suffix in EXTENSION_SUFFIXES):
            package_path[:] = [folder]
            return
    raise ImportError("robust_coloring's C core is not built; run `python -m pip install .` in the checkout")


def _core_folder() -> str:
    package = sys.modules["robust_coloring"].__path__[0]
    shipped = os.path.join(package, "csrc")
    return shipped if os.path.isdir(shipped) else os.path.join(os.path.dirname(package), "csrc")


def get_include() -> str:
    """The folder that holds `robust_coloring.h`."""
    return os.path.join(_core_folder(), "include")


def get_sources() -> list[str]:
    """The C files to compile into a program that includes `robust_coloring.h`."""
    from glob import escape, glob

    folder = escape(_core_folder())
    return sorted(glob(os.path.join(folder, "*", "*.c")) + glob(os.path.join(folder, "*", "*", "*.c")))

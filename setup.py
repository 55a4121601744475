"""Builds the one extension module; everything else is in pyproject.toml."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

CORE = sorted(path.as_posix() for path in Path("csrc").rglob("*.c"))
HEADERS = sorted(path.as_posix() for path in Path("csrc").rglob("*.h"))

if sys.platform == "win32":
    compile_flags, link_flags = ["/std:c11", "/O2"], []
else:
    # Fused multiply-adds would make the same seed give other answers on other processors.
    compile_flags, link_flags = ["-std=gnu11", "-O3", "-ffp-contract=off", "-fvisibility=hidden", "-g0"], ["-pthread"]
debug = os.environ.get("ROBUST_COLORING_DEBUG") == "1"


class BuildWithCore(build_py):
    """Ships the C sources in the package, for programs that build against them."""

    def run(self) -> None:
        super().run()
        for source in [*CORE, *HEADERS, "csrc/CMakeLists.txt"]:
            target = Path(self.build_lib, "robust_coloring", source)
            self.mkpath(str(target.parent))
            self.copy_file(source, str(target))


class BuildOnAllCores(build_ext):
    """Compiles the C files side by side. Setuptools does that only for separate extensions, and there is one."""

    def build_extensions(self) -> None:
        compile_in_turn = self.compiler.compile

        def compile_side_by_side(sources: list[str], **options: Any) -> list[str]:
            with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
                return list(pool.map(lambda source: compile_in_turn([source], **options)[0], sources))

        if sys.platform != "win32":  # MSVC sets itself up in its first call, which threads would race for
            self.compiler.compile = compile_side_by_side
        super().build_extensions()


extension = Extension(
    "robust_coloring._core",
    ["robust_coloring/_core.pyx", *CORE],
    include_dirs=["csrc", "csrc/include"],
    depends=HEADERS,
    define_macros=[("RC_DEBUG", "1")] if debug else [],
    undef_macros=["NDEBUG"] if debug else [],
    extra_compile_args=compile_flags,
    extra_link_args=link_flags,
    libraries=[] if sys.platform == "win32" else ["m"],
)
setup(
    ext_modules=cythonize([extension], build_dir="build/cython"),
    cmdclass={"build_py": BuildWithCore, "build_ext": BuildOnAllCores},
)

"""Run beside even_split.pyx as `python build_even_split.py build_ext --inplace`."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

import robust_coloring as rc

extension = Extension("even_split", ["even_split.pyx", *rc.get_sources()], include_dirs=[rc.get_include()])
# Cython does not find capi.pxd by itself in an editable install.
setup(name="even_split", ext_modules=cythonize([extension], include_path=[str(Path(rc.__path__[0]).parent)]))

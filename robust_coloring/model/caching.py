"""A `cached_property` without the lock that Python had before 3.12.

That lock is shared by all the objects of a class, so threads that solve different problems would wait for each other.
"""

import functools
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING or sys.version_info >= (3, 12):
    cached_property = functools.cached_property
else:

    class cached_property:
        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self.compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, owner: Any, kind: Any = None) -> Any:
            return self if owner is None else owner.__dict__.setdefault(self.compute.__name__, self.compute(owner))

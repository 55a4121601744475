"""Makes HiGHS models. Only the worker imports this, and so HiGHS itself."""

from typing import Any

import highspy


def new_highs(**options: Any) -> Any:
    highs = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refused {name} = {value!r}")
    return highs

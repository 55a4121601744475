"""The paper's programme as a file for other solvers."""

import os
from typing import Any

from .formats.output import replacing
from .formats.programmes import LinearModel, lp_lines, mps_lines
from .methods.proofs.explicit import Explicit
from .methods.proofs.programme import Programme, require_programme_fits
from .model.constraints import Constraints
from .model.errors import InputError
from .model.instance import Instance, require_instance


def export_milp(instance: Instance, colors: Any, path: str | os.PathLike[str], **constraints: Any) -> None:
    """Write the binary programme as LP or MPS, by the path's ending. It takes `solve`'s side constraints.

    `x3_1` says that the third of `instance.labels` has the first color, and `y2_5` that two vertices share one.
    The variables `z1`, `z2` and so on count what relations and quotas cost.
    """
    require_instance(instance)
    writer = {".lp": lp_lines, ".mps": mps_lines}.get(os.path.splitext(path)[1].lower())
    if writer is None:
        raise InputError(f"{os.fspath(path)}: the name must end in .lp or .mps")
    side = Constraints.of(instance, colors, **constraints)
    require_programme_fits(instance.n, side.colors, side)
    problem = Explicit.of(instance, side, side.colors)
    problem.costs[:] += side.unavoidable_costs(instance.n)[:, None]
    programme = Programme(problem, as_printed=True, may_be_quadratic=True)
    names = [f"x{v + 1}_{k + 1}" for v in range(instance.n) for k in range(side.colors)]
    names += [f"y{u + 1}_{v + 1}" for u, v in programme.pairs.tolist()]
    names += [f"z{i + 1}" for i in range(programme.count - len(names))]
    model = LinearModel(names, *programme.columns(), *programme.rows(), programme.terms.squares)
    with replacing(path) as file:
        file.writelines(line.encode() + b"\n" for line in writer(model))

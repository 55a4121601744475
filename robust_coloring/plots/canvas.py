"""What every picture shares."""

import warnings
from typing import Any

from ..formats.output import replacing, require_writable, suffix_of
from ..model.errors import InputError, import_extra

# Okabe and Ito's palette, then some of Paul Tol's muted one: both are made for color-blind readers.
_PALETTE = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#999999"]
_PALETTE += ["#332288", "#882255", "#44AA99", "#999933"]
INK, ACCENT, WARNING = "#333333", _PALETTE[0], _PALETTE[5]


def require_plottable(path: str) -> None:
    if suffix_of(path) not in (".png", ".svg"):
        raise InputError(f"{path}: a picture's name must end in .png or .svg")
    import_extra("matplotlib", "plot", "--plot")
    require_writable(path)


def palette(count: int) -> list[Any]:
    if count <= len(_PALETTE):
        return list(_PALETTE)
    from matplotlib import colormaps

    return [colormaps["viridis"](i / (count - 1)) for i in range(count)]


def ink_on(color: Any) -> str:
    from matplotlib.colors import to_rgb

    red, green, blue = to_rgb(color)
    return "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.45 else "white"


def literal(label: object, longest: int = 24) -> str:
    """A label that is drawn as it is: no control characters, and no maths between dollar signs."""
    text = "".join(c if c.isprintable() else "?" for c in str(label))
    return (text if len(text) <= longest else text[: longest - 1] + "…").replace("$", r"\$")


def new_figure(width: float = 8, height: float = 5, ratios: tuple[float, ...] = (1,)) -> tuple[Any, Any]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, height), dpi=110, layout="constrained")
    panels = figure.subplots(1, len(ratios), width_ratios=ratios, squeeze=False)[0]
    for axes in panels:
        axes.spines[["top", "right"]].set_visible(False)
    return figure, panels


def save(figure: Any, path: str) -> None:
    from matplotlib import rc_context

    with (
        replacing(path) as file,
        warnings.catch_warnings(),
        rc_context({"text.usetex": False, "text.parse_math": True}),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(file, format=suffix_of(path)[1:])

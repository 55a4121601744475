"""The shapes of term, by name and in the order of the core's. Other code asks a shape, and never branches on it."""

from .apart import Apart
from .before import Before
from .class_shape import ClassShape
from .lone import Lone
from .outsiders import Outsiders
from .pair_shape import PairShape
from .range import Range
from .table import Table
from .variety import Variety

PAIR_SHAPES: dict[str, PairShape] = {"table": Table(), "apart": Apart(), "before": Before()}
CLASS_SHAPES: dict[str, ClassShape] = {"range": Range(), "lone": Lone(), "outsiders": Outsiders(), "variety": Variety()}

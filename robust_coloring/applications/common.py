"""What the applications share: the options of `solve`, sorted by what they do, and names for numbered colors."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, cast

from .. import Improvement
from ..formats.tables.frames import is_frame, is_records
from ..model.budget import Budget
from ..model.keywords import SolveKeywords
from ..model.limits import require_memory
from ..model.palette import Palette

ColumnsByRole = Mapping[str, Hashable | Sequence[Hashable]]  # headings, or positions from 1


class Rules(NamedTuple):
    """Each is in any of the forms that `solve` takes."""

    start: Any = None
    move_cost: Any = None
    pin: Any = None
    forbid: Any = None
    color_costs: Any = None
    sizes: Any = None
    capacity: Any = None
    min_size: Any = None
    even: bool = False
    together: Any = None
    relations: Any = None
    quotas: Any = None


class SolveOptions(NamedTuple):
    """Those that are neither rules nor the budget."""

    method: str = "auto"
    callback: Callable[[Improvement], Any] | None = None
    runs: int = 1
    executor: Any = None
    on_interrupt: str = "return"
    solutions: int = 1
    distance: int = 1
    population: int | None = None
    crossover_rate: float | None = None
    mutation_rate: float | None = None
    decoder: str | None = None

    def keywords(self, rules: Rules) -> SolveKeywords:
        return cast(SolveKeywords, self._asdict() | rules._asdict())


def is_table(given: object) -> bool:
    return is_frame(given) or is_records(given)


def is_collection(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes)


def rereadable(rule: Any) -> Any:
    """A rule is read by an application and again by `solve`, which a generator would not survive."""
    if isinstance(rule, Iterator | list):
        return [rereadable(each) for each in rule]
    return {key: rereadable(each) for key, each in rule.items()} if type(rule) is dict else rule


def sorted_out(**keywords: Any) -> tuple[Budget, Rules, SolveOptions]:
    """The budget's clock starts now. A keyword that `solve` does not take is a `TypeError`."""
    budget = Budget.taken_from(keywords)
    rules = Rules(**{name: rereadable(keywords.pop(name)) for name in Rules._fields if name in keywords})
    return budget, rules, SolveOptions(**keywords)


def numbered(count: int, word: str) -> Palette:
    """That many colors, called "Table 1", "Table 2" and so on."""
    count = Palette.of(count).count
    require_memory(200.0 * count, f"naming {count:,} colors")
    return Palette(count, tuple(f"{word} {number}".strip() for number in range(1, count + 1)))

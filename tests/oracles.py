"""Answers worked out without the package: recounts and brute force, on seeded random problems."""

import itertools
import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest

import robust_coloring as rc
from robust_coloring.applications.exams.reading import read_students
from robust_coloring.model.terms import ClassTerm, PairTerm

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
STORAGES = ("dense", "sparse", "product")
CONSTRAINTS = ("pin", "forbid", "color_costs", "capacity", "sizes", "start", "move_cost")
PAIR_SHAPES, CLASS_SHAPES = ("table", "apart", "before"), ("range", "lone", "outsiders", "variety")
TERMS = (*PAIR_SHAPES, *CLASS_SHAPES)  # further kinds for `random_problem`
RULES = ("signed", "min_size", "even", "together")  # further kinds for `random_problem`


def read_enrolments(source, toronto):
    return list(read_students(source, toronto).values())


def close(value, rounding=0):
    return pytest.approx(value, rel=2e-9, abs=rounding)


def random_matrix(n, seed, conflicts=0.5, penalties=1.0):
    random = np.random.default_rng(seed)
    upper = np.triu(
        np.where(
            random.random((n, n)) < conflicts, np.inf, random.random((n, n)) * (random.random((n, n)) < penalties)
        ),
        1,
    )
    return upper + upper.T


def recount(matrix, coloring):
    colors = np.array([coloring[v] for v in range(len(matrix))])
    return math.fsum(matrix[np.triu(colors[:, None] == colors, 1)])


def pair_costs(term, colorings):
    places, total = colorings if term.blocks is None else np.array(term.blocks)[colorings], np.zeros(len(colorings))
    for (u, v), weight in zip(term.pairs, term.weights, strict=True):
        a, b = places[:, u], places[:, v]
        if term.shape == "table":
            total += weight * np.array(term.table)[a, b] if weight else 0
        else:
            total[a >= b if term.shape == "before" else abs(a - b) < weight] = np.inf
    return total


def class_costs(term, colorings, colors):
    blocks, total = np.arange(colors) if term.blocks is None else np.array(term.blocks), np.zeros(len(colorings))
    amounts, kinds = np.array(term.amounts, float), np.array(term.kinds if term.kinds is not None else [], int)
    for block in set(blocks.tolist()):
        inside = blocks[colorings[:, list(term.vertices)]] == block
        by_kind = [inside @ (amounts * (kinds == kind)) for kind in set(kinds.tolist()) - {-1}]
        if term.shape == "range":
            least, most = (limit[block if len(limit) > 1 else 0] for limit in (term.least, term.most))
            breach = (inside @ amounts - np.clip(inside @ amounts, least, most)) ** 2
        elif term.shape == "lone":
            breach = inside @ amounts == 1
        elif term.shape == "outsiders":
            breach = inside @ (amounts * (kinds == -1)) - (np.max(by_kind, axis=0) if by_kind else 0)
        else:
            breach = sum((held > 0 for held in by_kind), np.zeros(len(colorings))) - 1
        total[breach > 0] += term.cost * breach[breach > 0]
    return total


@dataclass
class Problem:
    instance: rc.Instance
    matrix: np.ndarray
    colors: int
    options: dict = field(default_factory=dict)

    def objectives(self, colorings):
        """Of each row; inf where it breaks anything."""
        n, options, total = len(self.matrix), self.options, np.zeros(len(colorings))
        for u, v in itertools.combinations(range(n), 2):
            total += np.where(colorings[:, u] == colorings[:, v], self.matrix[u, v], 0)
        for v, color in options.get("pin", {}).items():
            total[colorings[:, v] != color] = np.inf
        for v, barred in options.get("forbid", {}).items():
            total[np.isin(colorings[:, v], barred)] = np.inf
        for v, costs in options.get("color_costs", {}).items():
            total += np.array(costs)[colorings[:, v]]
        for v, color in options["start"].items() if "move_cost" in options else ():
            total += options["move_cost"] * (colorings[:, v] != color)
        sizes = np.array([options.get("sizes", {}).get(v, 1) for v in range(n)])
        for color, capacity in enumerate(options.get("capacity", ())):
            total[(colorings == color) @ sizes > capacity] = np.inf
        for color, least in enumerate(options.get("min_size", ())):
            total[(colorings == color) @ sizes < least] = np.inf
        if options.get("even"):
            total[np.ptp([(colorings == color) @ sizes for color in range(self.colors)], axis=0) > 1] = np.inf
        for group in options.get("together", ()):
            total[np.ptp(colorings[:, list(group)], axis=1) > 0] = np.inf
        for term in options.get("relations", ()):
            total += pair_costs(term, colorings)
        for term in options.get("quotas", ()):
            total += class_costs(term, colorings, self.colors)
        return total

    def colorings(self):
        n = len(self.matrix)
        return np.arange(self.colors**n)[:, None] // self.colors ** np.arange(n) % self.colors

    def optimum(self):
        return self.objectives(self.colorings()).min()

    def verify(self, result, optimum):
        """Everything that a result claims must be true."""
        if result.coloring is None:
            assert result.status == "unknown" or (result.status, optimum) == ("infeasible", math.inf)
            return
        colors = np.array([[result.coloring[v] for v in range(len(self.matrix))]], int)
        # Where penalties of both signs cancel, a sum is only as exact as its largest terms.
        rounding = -1e-14 * np.minimum(self.matrix, 0).sum() + 1e-14 * ("relations" in self.options)
        assert result.objective == close(self.objectives(colors)[0], rounding)
        assert result.objective < math.inf
        assert result.rigidity == close(recount(self.matrix, result.coloring), rounding)
        assert result.lower_bound <= optimum + 2e-9 * abs(optimum) + rounding
        assert result.status == "feasible" or result.objective == close(optimum, rounding)
        if not self.options.keys() - {"start"} and not rounding:
            assert len(set(result.coloring.values())) == min(len(self.matrix), self.colors)
        assert set(result.coloring.values()) <= set(range(self.colors))


def _amounts(random, shape, style):
    if style == 0:
        return random.integers(0, 4, shape).astype(float)
    if style == 1:
        return 10 ** random.uniform(-12, 12, shape)
    return random.random(shape) * (1e-12, 1e-7, 1, 1e12)[style - 2]


def _side_constraints(random, n, colors, style, kinds):
    def some():
        return np.flatnonzero(random.random(n) < 0.3).tolist()

    options = {}
    if "pin" in kinds:
        options["pin"] = {v: int(random.integers(colors)) for v in some()[:2]}
    if "forbid" in kinds:
        options["forbid"] = {v: random.integers(colors, size=random.integers(1, 3)).tolist() for v in some()}
    if "color_costs" in kinds:
        options["color_costs"] = {v: _amounts(random, colors, style).tolist() for v in some()}
    if "sizes" in kinds:
        options["sizes"] = {v: int(random.integers(4)) for v in range(n)}
    total = sum(options["sizes"].values()) if "sizes" in kinds else n
    if "capacity" in kinds or ("sizes" in kinds and not kinds & {"min_size", "even"}):
        options["capacity"] = (-(-total // colors) + random.integers(0, random.integers(1, 4), colors)).tolist()
    if kinds & {"start", "move_cost"}:
        options["start"] = {v: int(random.integers(colors + 1)) for v in range(n) if random.random() < 0.8}
    if "move_cost" in kinds:
        options["move_cost"] = float(_amounts(random, 1, style)[0])
    if "min_size" in kinds:
        options["min_size"] = np.maximum(total // colors - random.integers(-1, 3, colors), 0).tolist()
    if "even" in kinds:
        options["even"] = True
    if "together" in kinds and n:
        options["together"] = [random.integers(n, size=random.integers(1, 4)).tolist() for _ in range(2)]
    for name, shapes, make in (("relations", PAIR_SHAPES, _pair_term), ("quotas", CLASS_SHAPES, _class_term)):
        wanted = [shape for shape in shapes if shape in kinds and n]
        if wanted:
            options[name] = [make(random, shape, n, colors) for shape in wanted for _ in range(random.integers(1, 3))]
    return options


def _blocks(random, colors):
    """Some leave a number out."""
    return random.integers(colors + 1, size=colors).tolist() if random.random() < 0.4 else None


def _pair_term(random, shape, n, colors):
    blocks, count = _blocks(random, colors), random.integers(1, 5 if shape == "table" else 3)
    pairs = np.array([random.choice(n, 2, replace=n < 2 or random.random() < 0.05) for _ in range(count)])
    if shape != "table":
        return PairTerm(shape, pairs, random.choice([0, 1, 1, 1.5, 2], count), None, blocks)
    side = colors if blocks is None else max(blocks) + 1
    table = random.choice([0, 0, 0, 1, 5, -1, 0.5, np.inf if random.random() < 0.5 else 2], (side, side))
    table = np.where(np.eye(side), *table[0, [0, -1]]) if random.random() < 0.2 else table
    return PairTerm(shape, pairs, random.integers(0 if np.isinf(table).any() else -2, 4, count), table, blocks)


def _class_term(random, shape, n, colors):
    blocks, count = _blocks(random, colors), random.integers(1, n + 3)
    vertices, cost = random.integers(n, size=count), random.choice([np.inf, 1, 3, 0.25, 0])
    if shape != "range":
        kinds = None if shape == "lone" else random.integers(-1 if shape == "outsiders" else 0, 2, count)
        return ClassTerm(shape, vertices, random.choice([1, 1, 1, 2, 0], count), cost, kinds=kinds, blocks=blocks)
    width = 1 if random.random() < 0.6 else colors if blocks is None else max(blocks) + 1
    least = random.choice([-np.inf, -1, 0, 0, 1, 2], width)
    most = np.maximum(least, 0) + random.choice([np.inf, 0, 1, 2.5, 4], width)
    return ClassTerm(shape, vertices, random.choice([1, 1, 2, 3.5, -1], count), cost, least, most, blocks=blocks)


def random_problem(seed, storage=None, kinds=(), n=None):
    """Small enough for brute force, with penalties anywhere from 1e-12 to 1e12."""
    random = np.random.default_rng(seed)
    n = int(random.choice([0, 1, 2, 4, 5, 6, 7, 7, 8, 8])) if n is None else n
    colors, style = int(random.integers(1, 7 if n < 6 else 5)), int(random.integers(6))
    storage = storage or STORAGES[seed % (2 if "signed" in kinds else 3)]
    hard = np.triu(random.random((n, n)) < random.choice([0, 0.15, 0.3, 0.5]), 1)
    if storage == "product":
        weights = np.ones(n) if style == 0 else np.sqrt(_amounts(random, n, style))
        upper = np.outer(weights, weights)
    else:
        upper = _amounts(random, (n, n), style) * (random.random((n, n)) < (0.35 if storage == "sparse" else 1))
        if "signed" in kinds:
            upper = np.where(random.random((n, n)) < random.choice([0.1, 0.5, 1]), -upper, upper)
    upper = np.triu(np.where(hard, np.inf, upper), 1)
    matrix = upper + upper.T
    if storage == "product":
        instance = rc.Instance.from_pairs(np.argwhere(hard), weights=dict(enumerate(weights)))
    elif storage == "sparse":
        instance = rc.Instance.from_pairs(
            [(u, v, upper[u, v]) for u, v in np.argwhere(upper).tolist()] or [],
            vertices=range(n),
            default_penalty=None if upper.any() else 0,
        )
    else:
        instance = rc.Instance.from_matrix(matrix)
    return Problem(instance, matrix, colors, _side_constraints(random, n, colors, style, set(kinds)))

"""Branch and bound on the semidefinite relaxation: two vertices either share a color, or do not.

It suits few colors and negative penalties, where classes are large and set partitioning is no use.
"""

from __future__ import annotations

import heapq
import itertools
import math
from typing import NamedTuple

import numpy as np

from .... import _core
from ....model.arrays import Array
from ....model.blas import one_blas_thread
from ....model.budget import WORK_AN_ITERATION, Budget
from ....model.limits import MAX_VALUE
from ....model.machine import available_memory
from ...run import Run
from .bound import largest_matrix, whole_problem
from .pairing import Pairing
from .relaxation import Relaxation, step_work
from .tightening import rounds

LEAF_COLORINGS = 1e6  # a problem with no more is quicker to hand to the core's branch and bound
PATIENCE = 4  # a node goes on if so many more rounds, at its present pace, would close it
ROOT_PATIENCE = 40  # all other nodes start from the root's cuts
FEWEST_ROUNDS = 3  # to tell the pace
MOST_MEMORY = 5e8  # bytes, for open nodes; beyond, the search goes depth first
BYTES_AN_ENTRY = 80


class Node(NamedTuple):
    bound: float
    number: int  # breaks ties
    relaxation: Relaxation
    vertex_of: Array  # for each vertex of the run, the one that it has become part of
    mirrored: Array  # and whether it has the other of two colors


class Tree:
    def __init__(self, run: Run, budget: Budget, problem: Pairing) -> None:
        self.run, self.budget, self.numbers = run, budget, itertools.count()
        vertices = problem.anchors + np.arange(run.instance.n)
        self.open = [Node(run.bound, next(self.numbers), Relaxation(problem), vertices, np.zeros(len(vertices), bool))]
        self.diving: list[Node] = []
        self.most_open = min(MOST_MEMORY, available_memory() / 4) / (BYTES_AN_ENTRY * problem.n**2)

    @property
    def cutoff(self) -> float:
        """A node whose bound is above this holds no better coloring."""
        return self.run.objective - self.run.least_gain(self.run.objective)

    def announce(self, in_hand: float) -> None:
        bounds = [node.bound for node in (*self.open[:1], *self.diving)]
        self.run.raise_bound(min(self.run.objective, in_hand, *bounds))

    def evaluate(self, node: Node) -> float:
        """Raises the node's bound for as long as that is likely to be quicker than branching."""
        history, best = [], node.bound
        for bound, ends_round in rounds(node.relaxation, self.budget, node.number << 20):
            best = max(best, bound)
            if best > self.cutoff:
                break
            if not ends_round:
                continue
            self.announce(best)
            history.append(bound)
            if len(history) >= (FEWEST_ROUNDS if node.number else 2 * FEWEST_ROUNDS):
                pace = (bound - history[-3]) / 2
                if bound + (PATIENCE if node.number else ROOT_PATIENCE) * pace <= self.cutoff:
                    break
        return best

    def solve_leaf(self, node: Node) -> bool:
        """Says whether the best coloring of the node is now known."""
        problem = node.relaxation.problem
        solver = _core.Solver(_core.Graph.dense(np.ascontiguousarray(problem.pairs)), problem.colors)
        if problem.anchors:
            solver.set_pins(np.r_[: problem.anchors, np.full(problem.n - problem.anchors, -1)].astype(np.int32))
        if problem.sizes is not None and problem.capacities is not None and problem.min_sizes is not None:
            solver.set_capacities(problem.capacities, problem.sizes)
            solver.set_min_sizes(problem.min_sizes)
        solver.configure(0, 1, *self.budget.allowance(), -MAX_VALUE)
        colors, _, done, reason, raised = solver.run("prove", None, None)
        self.budget.spend(step_work(problem.n) + done * WORK_AN_ITERATION)
        if raised is not None:
            raise raised
        is_valid = colors is None or self.run.offer(colors[node.vertex_of] ^ node.mirrored) < math.inf
        return reason == "finished" and is_valid

    def children(self, node: Node, bound: float) -> list[Node]:
        """On the least decided pair, among the vertices that weigh most."""
        relaxation, problem = node.relaxation, node.relaxation.problem
        doubt = relaxation.shares * (1 - relaxation.shares) + 1e-3
        weights = np.abs(relaxation.costs).sum(axis=1) + 1e-9
        conflicts = problem.n - 1 - relaxation.free.sum(axis=1)
        weights += weights.mean() * conflicts / problem.n
        u, v = sorted(divmod(int(np.argmax(doubt * np.outer(weights, weights) * relaxation.free)), problem.n))
        merged = np.where(node.vertex_of > v, node.vertex_of - 1, node.vertex_of)
        merged[node.vertex_of == v] = u
        together = relaxation.child(problem.joined(u, v), u, v, 1), merged, node.mirrored
        if problem.can_mirror(v):
            apart = relaxation.child(problem.mirrored(u, v), u, v, -1), merged, node.mirrored ^ (node.vertex_of == v)
        else:
            apart = relaxation.child(problem.parted(u, v), u, v, 0), node.vertex_of, node.mirrored
        self.budget.spend(2 * step_work(problem.n))
        return [Node(bound, next(self.numbers), *child) for child in (together, apart)]

    def search(self) -> None:
        """The node of least bound comes first, so that the run's bound rises all the while."""
        while (self.open or self.diving) and not self.run.is_settled:
            node = self.diving.pop() if self.diving else heapq.heappop(self.open)
            problem = node.relaxation.problem
            is_small = (problem.n - problem.anchors) * math.log(min(problem.colors, 4)) <= math.log(LEAF_COLORINGS)
            if node.bound > self.cutoff:
                continue
            if self.budget.work_left <= step_work(problem.n):
                return
            bound = self.evaluate(node)
            if bound > self.cutoff:
                continue
            if is_small or not node.relaxation.free.any():
                if not self.solve_leaf(node):
                    return
            elif len(self.open) < self.most_open:
                for child in self.children(node, bound):
                    heapq.heappush(self.open, child)
            else:
                self.diving += self.children(node, bound)
        self.announce(math.inf)


def branch_on_relaxation(run: Run, share: float, usual: float = math.inf, most: float = math.inf) -> None:
    if not run.is_open or run.best is None or run.constraints.terms:  # a node is told in pairs alone
        return
    budget = run.budget.part(share, usual, most)
    problem = whole_problem(run, largest_matrix(budget))
    if problem is None:
        return
    # Without anchors the leaves would not know the color costs, and the core takes no sums beyond its limit.
    total = np.abs(problem.pairs[np.isfinite(problem.pairs)]).sum()
    costs = run.constraints.cost_matrix(run.instance.n, run.colors)
    has_every_cost = problem.anchors or (costs == costs[:, :1]).all()
    if has_every_cost and max(total, 0 if problem.sizes is None else problem.sizes.sum()) < MAX_VALUE:
        with one_blas_thread():
            Tree(run, budget, problem).search()

import math
import pickle

import numpy as np
import pytest
from oracles import STORAGES, close, random_matrix, random_problem, recount

import robust_coloring as rc
from robust_coloring.genetic import Decoder, crossover


def decode_by_hand(matrix, colors, order, rule):
    coloring = np.full(len(matrix), -1)
    for v in order:
        costs = [matrix[v, coloring == k].sum() for k in range(len(matrix) + colors)]
        cheapest = rule == "cheapest" and min(costs[:colors]) < math.inf
        coloring[v] = np.argmin(costs[:colors]) if cheapest else np.argmax(np.isfinite(costs))
    return coloring


@pytest.mark.parametrize("rule", ["cheapest", "first-fit"])
@pytest.mark.parametrize("storage", STORAGES)
def test_the_decoder_matches_its_definition(storage, rule):
    for seed in range(40):
        problem = random_problem(seed, storage, n=13)
        colors, random = problem.colors + 2, np.random.default_rng(seed)
        orders = np.array([random.permutation(13) for _ in range(6)])
        decoder = Decoder(problem.instance, colors, rule)
        proper, improper = [math.inf], [0]
        for order, coloring, fitness in zip(orders, decoder.decode(orders), decoder.fitness(orders), strict=True):
            assert coloring.tolist() == decode_by_hand(problem.matrix, colors, order, rule).tolist()
            (proper if coloring.max() < colors else improper).append(fitness)
            assert coloring.max() >= colors or 1 / fitness == close(recount(problem.matrix, coloring))
        assert max(improper) < min(proper)


def test_one_ordering_gives_one_answer_and_a_decoder_pickles():
    decoder = pickle.loads(pickle.dumps(Decoder(rc.Instance.from_pairs([(0, 1), (1, 2)]), 2)))
    assert (decoder.decode([2, 1, 0]).tolist(), decoder.fitness([2, 1, 0])) == ([0, 1, 0], 1)


@pytest.mark.parametrize("order", [[0, 1], [0, 1, 1], [0, 1, 3], [0.5, 1, 2], [0, 1, 2**32 + 2]])
def test_what_is_not_a_permutation_is_refused(order):
    with pytest.raises(rc.InputError):
        Decoder(rc.Instance.from_pairs([(0, 1), (1, 2)]), 2).decode(order)
    with pytest.raises(rc.InputError):
        crossover([0, 1, 2], order, 1)


def test_evolution_beats_its_first_generation_and_needs_its_operators():
    instance = rc.Instance.from_matrix(random_matrix(40, 1, 0.2))
    first, evolved, idle = (
        rc.solve(instance, 10, method="ga", **options).rigidity
        for options in (
            {"iterations": 0},
            {"iterations": 200},
            {"iterations": 200, "crossover_rate": 0, "mutation_rate": 0},
        )
    )
    assert evolved < first == idle

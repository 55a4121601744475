"""DEAP's loop and selection, with the decoder and crossover of robust_coloring."""

import random
from pathlib import Path

from deap import algorithms, base, creator, tools

import robust_coloring as rc

instance = rc.read(Path(__file__).parents[1] / "les_miserables.csv")
decoder = rc.genetic.Decoder(instance, colors=7)
random.seed(1)


def mate(one: list[int], other: list[int]) -> tuple[list[int], list[int]]:
    children = rc.genetic.crossover(one, other, random.randint(1, instance.n))
    one[:], other[:] = (child.tolist() for child in children)
    return one, other


creator.create("Fitness", base.Fitness, weights=(1.0,))
creator.create("Ordering", list, fitness=creator.Fitness)
toolbox = base.Toolbox()
toolbox.register("evaluate", lambda order: (decoder.fitness(order),))
toolbox.register("mate", mate)
toolbox.register("mutate", tools.mutShuffleIndexes, indpb=0.05)
toolbox.register("select", tools.selTournament, tournsize=3)

population = [creator.Ordering(random.sample(range(instance.n), instance.n)) for _ in range(40)]
best = tools.HallOfFame(1)
algorithms.eaSimple(population, toolbox, cxpb=0.6, mutpb=0.3, ngen=30, halloffame=best, verbose=False)

evaluation = rc.check(instance, dict(zip(instance.labels, decoder.decode(best[0]), strict=True)))
print(f"{evaluation.colors} colors, proper: {evaluation.proper}, rigidity {evaluation.rigidity:g}")

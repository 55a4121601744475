"""The crossover of section 4.2 of Yáñez and Ramírez (2003), which counts vertices from 1."""

import numpy as np

from robust_coloring.genetic import crossover

first = np.array([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])
second = np.array([7, 3, 9, 1, 4, 6, 2, 8, 10, 5])
for child in crossover(first - 1, second - 1, cut=3):
    print(*(child + 1))

"""Clusters of the least diameter, beside complete linkage."""

import numpy as np
from measuring import Figures, Run
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist
from sklearn.datasets import load_iris, load_wine, make_blobs

from robust_coloring.applications import cluster_points


def diameters(run: Run) -> Figures:
    random, rows = np.random.default_rng(1), []
    sets = {
        "Iris": (load_iris().data, 3),
        "Wine": (load_wine().data, 3),
        "5,000 in blobs, 2 dimensions": (make_blobs(5000, centers=6, cluster_std=2, random_state=1)[0], 5),
        "5,000 uniform, 10 dimensions": (random.random((5000, 10)), 10),
    }
    for name, (points, k) in run.cases(sets.items()):
        found, linked = cluster_points(points, k), fcluster(linkage(points, "complete"), k, "maxclust")
        widest = max(pdist(points[linked == each]).max(initial=0) for each in set(linked))
        figures = {
            "diameter": found.diameter,
            "lower bound": found.diameter_lower_bound,
            "complete_linkage": float(widest),
        }
        rows.append({"points": name, "k": k, **figures, "seconds": found.result.seconds})
    return Figures(rows)

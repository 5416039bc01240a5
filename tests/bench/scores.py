"""Scores any layout with scikit-learn, so that ours and the peers' are judged alike. See docs/methods.md."""

from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.stats import spearmanr
from sklearn.cluster import KMeans
from sklearn.metrics import v_measure_score
from sklearn.neighbors import NearestNeighbors


def nearest(points: Any, queries: Any, count: int) -> Any:
    found = NearestNeighbors(n_jobs=-1).fit(points).kneighbors(points[queries], count + 1, return_distance=False)
    return np.array([row[row != query][:count] for query, row in zip(queries, found, strict=True)])


@cache
def truth(data: Path) -> tuple[Any, Any, Any, Any]:
    """Sampled rows, the true neighbors of the first few, random pairs, and their distances."""
    rows = np.load(data)
    random = np.random.default_rng(7)
    sample = random.permutation(len(rows))[:30_000]
    pairs = random.integers(len(rows), size=(2, 20_000))
    return sample, nearest(rows, sample[:3000], 15), pairs, np.linalg.norm(rows[pairs[0]] - rows[pairs[1]], axis=1)


def score(layout: Any, data: Path, labels: Path) -> dict[str, float]:
    sample, true, pairs, distances = truth(data)
    classes = np.unique(labels.read_text().splitlines(), return_inverse=True)[1]
    near = nearest(layout, sample, 100)
    few = sample[:10_000]
    clusterings = [KMeans(classes.max() + 1, n_init=3, random_state=seed).fit_predict(layout[few]) for seed in range(3)]
    return {
        "accuracy": 100 * float(np.mean([np.bincount(row).argmax() for row in classes[near]] == classes[sample])),
        "v_measure": 100 * float(np.mean([v_measure_score(classes[few], found) for found in clusterings])),
        "recall": 100 * float((true[:, :, None] == near[: len(true), None, :15]).any(axis=2).mean()),
        "global": float(spearmanr(distances, np.linalg.norm(layout[pairs[0]] - layout[pairs[1]], axis=1))[0]),
    }

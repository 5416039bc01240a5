"""Runs one peer at its fastest on all cores: peers.py NAME DATA.npy RESULT.npy. Prints the seconds of a warm run."""

import os
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

CORES = len(os.sched_getaffinity(0))


def umap_learn(data: Any) -> Any:
    import umap

    return umap.UMAP(n_jobs=CORES, compatibility_layout=False).fit_transform(data)


def intel_tsne(data: Any) -> Any:
    from sklearnex.manifold import TSNE

    return TSNE(n_jobs=CORES).fit_transform(data)


def rinnd_neighbors(data: Any) -> Any:
    import rinnd

    return rinnd.RINND(data, n_neighbors=15).neighbor_graph[0]


# Each with the rows of its warm-up, which for umap-learn must be enough to compile its approximate search too.
PEERS: dict[str, tuple[Callable[[Any], Any], int]] = {
    "umap-learn": (umap_learn, 5000),
    "intel-tsne": (intel_tsne, 500),
    "rinnd": (rinnd_neighbors, 5000),
}

if __name__ == "__main__":
    name, source, target = sys.argv[1:]
    peer, warm_up = PEERS[name]
    rows = np.load(source)
    peer(rows[:warm_up])
    start = time.perf_counter()
    result = peer(rows)
    print(time.perf_counter() - start)
    np.save(target, np.asarray(result))

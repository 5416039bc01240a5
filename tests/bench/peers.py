"""Runs one peer at its defaults on all cores: peers.py NAME DATA.npy LAYOUT.npy. Prints the seconds of a warm fit."""

import os
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np

CORES = len(os.sched_getaffinity(0))
WARM_UP_ROWS = 5000  # enough for umap-learn to compile its approximate search too


def umap_learn(data: Any) -> Any:
    import umap

    return umap.UMAP(n_jobs=CORES).fit_transform(data)


def open_tsne(data: Any) -> Any:
    import openTSNE

    return openTSNE.TSNE(n_jobs=CORES).fit(data)


def scran_layout(result: Any) -> Any:
    layout = np.asarray(result)
    return layout.T if layout.shape[0] == 2 else layout


def scran_umap(data: Any) -> Any:
    import scranpy

    return scran_layout(scranpy.run_umap(data.T.astype(np.float64), num_threads=CORES))


def scran_tsne(data: Any) -> Any:
    import scranpy

    return scran_layout(scranpy.run_tsne(data.T.astype(np.float64), num_threads=CORES))


PEERS: dict[str, Callable[[Any], Any]] = {
    "umap-learn": umap_learn,
    "openTSNE": open_tsne,
    "scranpy-umap": scran_umap,
    "scranpy-tsne": scran_tsne,
}

if __name__ == "__main__":
    name, source, target = sys.argv[1:]
    rows = np.load(source)
    PEERS[name](rows[: WARM_UP_ROWS if name == "umap-learn" else 300])
    start = time.perf_counter()
    layout = PEERS[name](rows)
    print(time.perf_counter() - start)
    np.save(target, np.asarray(layout))

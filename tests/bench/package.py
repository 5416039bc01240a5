"""The Python package beside the command line and umap-learn. It imports the package that is installed."""

import subprocess
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from measure import BUILD, WORK, fashion, timed
from sklearn.neighbors import NearestNeighbors


def fastest(work: Callable[[], Any], rounds: int = 5) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return min(once() for _ in range(rounds))


def package() -> None:
    """Fitting against the command line, placing new rows against umap-learn, and importing."""
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", str(BUILD.parent)], check=True)
    import driftmap
    import umap

    warnings.simplefilter("ignore")
    data, labels = fashion()
    rows, classes = np.load(data), np.loadtxt(labels, dtype=int)
    command = [str(BUILD / "driftmap"), "embed", str(data), "-o", str(WORK / "package.csv")]
    ours = fastest(lambda: driftmap.UMAP().fit_transform(rows))
    alike = fastest(lambda: timed([*command, "--scalars", "fitted", "--symmetrize", "fuzzy"]))
    print(
        f"UMAP() {ours:.2f} s; the command line {alike:.2f} s, and {fastest(lambda: timed(command)):.2f} s by default"
    )

    models = {"umap-learn": umap.UMAP(compatibility_layout=False), "UMAP": driftmap.UMAP(), "TSNE": driftmap.TSNE()}
    models["UMAP, normalized"] = driftmap.UMAP(settings={"normalize": True})
    for name, model in models.items():
        near = NearestNeighbors(n_neighbors=100).fit(model.fit(rows[:50_000]).embedding_)
        found = np.vstack([near.kneighbors()[1], near.kneighbors(model.transform(rows[50_000:]))[1]])
        right = 100 * (np.array([np.bincount(votes).argmax() for votes in classes[found]]) == classes)
        seconds = fastest(lambda model=model: model.transform(rows[50_000:]))
        print(
            f"{name}: placing {seconds:.2f} s, accuracy {right[50_000:].mean():.1f} against {right[:50_000].mean():.1f}"
        )

    both, alone = (
        fastest(lambda code=code: timed([sys.executable, "-c", code]))
        for code in ("import sklearn, driftmap", "import sklearn")
    )
    print(f"importing adds {both - alone:.3f} s to scikit-learn's")

"""A sweep over the shapes of tables, which shows any that is slower than a wider one."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.sparse
from measure import WORK, embed

ROWS = (1000, 10_000, 30_000, 100_000, 300_000)
MOST_VALUES = 250_000_000
GROUPS = 20
HIDDEN_COLUMNS = 16


def dense(rows: int, columns: int) -> Path:
    """The same overlapping groups in 16 dimensions, seen through random columns with a little noise."""
    random = np.random.default_rng(0)
    centers = random.standard_normal((GROUPS, HIDDEN_COLUMNS), np.float32)
    hidden = centers[random.integers(GROUPS, size=rows)] + random.standard_normal((rows, HIDDEN_COLUMNS), np.float32)
    values = hidden @ random.standard_normal((HIDDEN_COLUMNS, columns), np.float32)
    values += random.random((rows, columns), np.float32)
    np.save(WORK / "shape.npy", values)
    return WORK / "shape.npy"


def sparse(rows: int, columns: int) -> Path:
    """Up to 30 entries in a row, in columns that each group draws by Zipf's law in an order of its own."""
    random = np.random.default_rng(0)
    entries = min(30, max(1, columns // 8))
    orders = np.array([random.permutation(columns) for _ in range(GROUPS)])
    ranks = (columns ** random.random((rows, entries))).astype(int) - 1
    chosen = orders[random.integers(GROUPS, size=(rows, 1)), ranks]
    values = random.random(rows * entries, np.float32) + 0.5
    matrix = scipy.sparse.coo_matrix((values, (np.repeat(np.arange(rows), entries), chosen.ravel())), (rows, columns))
    scipy.sparse.save_npz(WORK / "shape.npz", matrix.tocsr(), compressed=False)
    return WORK / "shape.npz"


def sweep(make: Callable[[int, int], Path], widths: tuple[int, ...]) -> None:
    print(f"{make.__name__:>8}", *(f"{columns:>6}" for columns in widths), " most over a wider one")
    for rows in ROWS:
        seconds = []
        for columns in widths:
            if make is sparse or rows * columns <= MOST_VALUES:
                data = make(rows, columns)
                runs = [embed(data, "shape", "--input", "table") for _ in range(3 if rows <= 30_000 else 1)]
                seconds.append(min(run.seconds for run in runs))
        worst = max(own / min(seconds[at + 1 :]) for at, own in enumerate(seconds[:-1]))
        print(f"{rows:>8}", *(f"{spent:6.2f}" for spent in seconds), f" {worst:.2f}", flush=True)


def shapes() -> None:
    """Seconds for each number of rows and columns."""
    WORK.mkdir(parents=True, exist_ok=True)
    sweep(dense, (2, 3, 4, 5, 6, 8, 9, 16, 63, 64, 256, 768, 3072))
    sweep(sparse, (2, 8, 64, 256, 1024, 3072))

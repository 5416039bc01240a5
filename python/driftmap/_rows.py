"""What `UMAP` does with the rows that it was fitted to."""

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.spatial import KDTree
from sklearn.utils import check_array

from ._arrays import Floats
from ._frames import Columns


def distinct_rows(rows: Any) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first of each set of equal rows, and for every row which of those it equals."""
    keys: Any
    if scipy.sparse.issparse(rows):
        rows = rows.copy()
        rows.sum_duplicates()
        rows.eliminate_zeros()
        spans = map(slice, rows.indptr[:-1], rows.indptr[1:])
        keys = (rows.indices[span].tobytes() + rows.data[span].tobytes() for span in spans)
    elif hasattr(rows, "itertuples"):
        keys = map(repr, rows.itertuples(index=False))
    else:
        keys = ((row + 0).tobytes() for row in rows)  # adding 0 makes -0 equal to 0
    numbers: dict[Any, int] = {}
    inverse = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.intp)
    return np.unique(inverse, return_index=True)[1], inverse


def stacked(rows: Any, more: Any, columns: Columns | None) -> Any:
    """A data frame, if the `rows` are the numbers of one that has these `columns`."""
    if columns:
        import pandas as pd

        more = columns.numbers(columns.read(more)) if hasattr(more, "columns") else more
        return pd.DataFrame(np.vstack([rows, more]), columns=columns.names)
    if scipy.sparse.issparse(rows) or scipy.sparse.issparse(more):
        return scipy.sparse.vstack([scipy.sparse.csr_matrix(rows), scipy.sparse.csr_matrix(more)], "csr")
    return np.vstack([rows, more])


def rows_between(rows: Floats, layout: Floats, places: Any, count: int = 10) -> Floats:
    """Shepard's interpolation among the nearest points of the map, with weights that reach 0 at the next one."""
    places = check_array(places, input_name="X")
    if places.shape[1] != layout.shape[1]:
        raise ValueError(f"X has {places.shape[1]} columns, and the map has {layout.shape[1]} dimensions.")
    placed = np.flatnonzero(np.isfinite(layout).all(axis=1))
    distances, nearest = KDTree(layout[placed]).query(places, min(count + 1, len(placed)))
    reach = distances[:, -1:] + 1e-12
    weights = ((reach - distances) / (distances + 1e-6 * reach)) ** 2
    weights /= weights.sum(axis=1, keepdims=True)
    result = np.zeros((len(places), rows.shape[1]), np.float32)
    for weight, indices in zip(weights.T, placed[nearest].T, strict=True):
        result += weight[:, None] * rows[indices]
    return result

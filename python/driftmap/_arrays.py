"""Arrays and sparse matrices in the forms that the engine takes. Nothing here changes its input."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._messages import warn

Floats: TypeAlias = NDArray[np.float32]
Lists: TypeAlias = tuple[NDArray[np.uint32], Floats]

# The engine looks for NaN, since it can say where.
AS_FLOATS: dict[str, Any] = {"dtype": np.float32, "order": "C", "accept_sparse": "csr", "ensure_all_finite": False}


def checked_lists(lists: Any) -> Lists:
    """An index of -1 or an infinite distance stands for no neighbor."""
    indices, distances = np.asarray(lists[0]), np.asarray(lists[1], np.float32)
    if indices.ndim != 2 or indices.shape != distances.shape:
        raise ValueError("Neighbors are two arrays of one shape: indices and distances, with a row for each point.")
    if (wrong := np.argwhere((indices < -1) | (indices >= 2**32) | (indices % 1 != 0))).size:
        raise ValueError(f"Row {wrong[0, 0]} (counting from 0) lists the neighbor {indices[tuple(wrong[0])]}.")
    distances = np.where(indices < 0, np.float32(np.inf), distances)
    return np.ascontiguousarray(np.maximum(indices, 0), np.uint32), np.ascontiguousarray(distances)


def nearest_stored(distances: Any, without_diagonal: bool) -> Lists:
    """The nearest entries of each row of a sparse matrix, as many as its emptiest row has."""
    entries = distances.tocoo()
    kept = entries.row != entries.col if without_diagonal else slice(None)
    rows, columns, values = entries.row[kept], entries.col[kept], entries.data[kept]
    counts = np.bincount(rows, minlength=distances.shape[0])
    if counts.min() == 0:
        raise ValueError(f"Row {counts.argmin()} (counting from 0) of the sparse distances has no neighbor.")
    nearest = np.lexsort((values, rows))[(np.cumsum(counts) - counts)[:, None] + np.arange(counts.min())]
    return checked_lists((columns[nearest], values[nearest]))


def compressed(rows: Any) -> tuple[NDArray[np.uintp], NDArray[np.uint32], Floats, int]:
    if not rows.has_canonical_format:
        rows = rows.copy()
        rows.sum_duplicates()
    return rows.indptr.astype(np.uintp), rows.indices.astype(np.uint32), rows.data, rows.shape[1]


def class_numbers(labels: Any) -> NDArray[np.int32]:
    """-1, NaN and None are unknown."""
    column = np.asarray(labels)
    if column.ndim != 1 and column.shape[1:] != (1,):
        raise ValueError(f"There must be one label for each row, not an array of shape {column.shape}.")
    numbers: dict[Any, int] = {}

    def number_of(label: Any) -> int:
        unknown = label is None or str(label) in ("nan", "<NA>") or label == -1
        return -1 if unknown else numbers.setdefault(label, len(numbers))

    return np.array([number_of(label) for label in column.ravel().tolist()], np.int32)


def guiding_classes(labels: Any, remedy: str) -> NDArray[np.int32]:
    classes = class_numbers(labels)
    count = classes.max(initial=-1) + 1
    if count > max(10, len(classes) / 2):
        warn(f"The {len(classes)} labels have {count} different values, and each is taken as a class. {remedy}")
    return classes


def are_empty(rows: Any, ignored: Sequence[int] = ()) -> NDArray[np.bool_]:
    """Whether each row is zero in all columns but the `ignored` ones."""
    present = rows != 0
    counts = present.sum(axis=1) - present[:, list(ignored)].sum(axis=1)
    return np.asarray(counts == 0).ravel()


def with_blanks(rows: Any, columns: Sequence[int]) -> Any:
    """A copy in which the columns are 0. Their first row has 1, or a note would call them constant."""
    rows = rows.copy()
    if not scipy.sparse.issparse(rows):
        rows[:, columns] = np.eye(len(rows), 1)
        return rows
    rows.data[np.isin(rows.indices, columns)] = 0
    ones = scipy.sparse.csr_matrix(([1] * len(columns), ([0] * len(columns), columns)), rows.shape, np.float32)
    rows.eliminate_zeros()
    return rows + ones

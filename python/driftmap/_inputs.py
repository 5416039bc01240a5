"""Turns arrays, data frames and sparse matrices into what the engine takes. Nothing here changes its input."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from sklearn.utils import check_array

from . import _engine
from ._frames import Columns, as_pandas
from ._messages import warn

Floats: TypeAlias = NDArray[np.float32]
Kind: TypeAlias = Literal["features", "distances", "neighbors", "graph"]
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


@dataclass
class Source:
    """What a map is made from, as values that can be pickled."""

    values: Any
    kind: Kind
    labels: NDArray[np.int32] | None = None
    label_weight: float = 0.5
    start: Floats | None = None
    targets: Floats | None = None
    columns: Columns | None = None  # if the values are a data frame

    @staticmethod
    def of(data: Any, kind: Kind, copy: bool) -> "Source":
        if kind not in ("features", "distances", "neighbors", "graph"):
            raise ValueError(f"kind must be features, distances, neighbors or graph, not {kind!r}.")
        if kind == "neighbors":
            return Source(checked_lists(data), kind)
        if kind == "features" and (frame := as_pandas(data)) is not None:
            columns = Columns.of(frame)
            return Source(frame[columns.names].copy(), kind, columns=columns)
        values = check_array(data, copy=copy, **AS_FLOATS)
        if kind != "features" and values.shape[0] != values.shape[1]:
            raise ValueError(f"A matrix of {kind} must be square, not of shape {values.shape}.")
        return Source(values, kind)

    @property
    def has_categories(self) -> bool:
        return bool(self.columns and self.columns.orders)

    def data(self, preprocessing: _engine.Preprocessing) -> _engine.Data:
        data = self._unguided(preprocessing)
        if self.start is not None:
            data = data.with_start(self.start)
        if self.targets is not None:
            return data.with_targets(self.targets, self.label_weight)
        return data if self.labels is None else data.with_labels(self.labels, self.label_weight)

    def _unguided(self, preprocessing: _engine.Preprocessing) -> _engine.Data:
        values, sparse = self.values, scipy.sparse.issparse(self.values)
        if self.columns:
            return _engine.Data.frame(self.columns.table(values), preprocessing)
        if self.kind == "features":
            return (
                _engine.Data.sparse(*compressed(values), preprocessing)
                if sparse
                else _engine.Data.dense(values, preprocessing)
            )
        if self.kind == "neighbors":
            return _engine.Data.neighbors(*values)
        if self.kind == "distances":
            return _engine.Data.neighbors(*nearest_stored(values, True)) if sparse else _engine.Data.distances(values)
        given = scipy.sparse.coo_matrix(values, dtype=np.float64)
        if (wrong := np.flatnonzero(~(np.isfinite(given.data) & (given.data >= 0)))).size:
            place = f"Row {given.row[wrong[0]]}, column {given.col[wrong[0]]} (counting from 0)"
            raise ValueError(f"{place}: a weight cannot be {given.data[wrong[0]]}.")
        edges = scipy.sparse.triu(given + given.T, format="coo")
        return _engine.Data.graph(edges.shape[0], np.column_stack([edges.row, edges.col]).astype(np.uint32), edges.data)

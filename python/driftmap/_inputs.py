"""Turns arrays, data frames and sparse matrices into what the engine takes. Nothing here changes its input."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from sklearn.utils import check_array

from . import _engine
from ._frames import Columns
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
    blanked: Sequence[int] = ()  # the columns whose values a pickle has left out
    # If empty rows are linked, these are the features that they may have all the same.
    empty_but_for: Sequence[int] | None = None

    @staticmethod
    def of(data: Any, kind: Kind, copy: bool) -> "Source":
        """For anything but the features of a data frame."""
        if kind not in ("features", "distances", "neighbors", "graph"):
            raise ValueError(f"kind must be features, distances, neighbors or graph, not {kind!r}.")
        if kind == "neighbors":
            return Source(checked_lists(data), kind)
        values = check_array(data, copy=copy, **AS_FLOATS)
        if kind != "features" and values.shape[0] != values.shape[1]:
            raise ValueError(f"A matrix of {kind} must be square, not of shape {values.shape}.")
        return Source(values, kind)

    def holds_categories(self, column: int) -> bool:
        return bool(self.columns and self.columns.names[column] in self.columns.orders)

    def column_names(self, numbers: Sequence[int]) -> list[str]:
        """As the settings name them, which count the columns of an array from 1."""
        return [self.columns.names[number] if self.columns else str(number + 1) for number in numbers]

    def bare(self, unused: Sequence[int]) -> "Source":
        """What a pickle holds: nothing of a frame but its cells, and none of the values of the `unused` columns."""
        if self.columns:
            values, columns = self.columns.bare(self.values, self.column_names(unused))
            return replace(self, values=values, columns=columns, blanked=unused)
        return replace(self, values=with_blanks(self.values, unused), blanked=unused) if unused else self

    def link_empty_rows(self, unused: Sequence[int]) -> None:
        """Gives empty rows one more feature, which they share, if there are several. `unused` columns do not count."""
        rows = self.values
        if self.columns:
            names = self.column_names(unused)
            unused = [number for number, name in enumerate(self.columns.numeric) if name in names]
            rows = self.columns.numbers(rows)
        if np.count_nonzero(are_empty(rows, unused)) > 1:
            self.empty_but_for = unused

    def features(self, rows: Any) -> Any:
        """The map's own rows or new ones, with the feature that links empty rows."""
        if self.empty_but_for is None:
            return rows
        width = len(self.columns.numeric) if self.columns else self.values.shape[1]
        if rows.shape[1] != width:  # the engine would count the added feature
            raise ValueError(f"The new rows have {rows.shape[1]} features, and the map's have {width}.")
        marks = are_empty(rows, self.empty_but_for).astype(np.float32)[:, None]
        return scipy.sparse.hstack([rows, marks], "csr") if scipy.sparse.issparse(rows) else np.hstack([rows, marks])

    def table(self, frame: Any) -> _engine.Frame:
        """The map's own frame or new rows, as the engine takes them."""
        assert self.columns
        numbers, cells = self.features(self.columns.numbers(frame)), self.columns.cells(frame, self.values)
        columns = self.columns
        names = [name for name in columns.names if name in frame.columns]
        names += [] if self.empty_but_for is None else ["(empty row)"]
        described = [(name, columns.kind_of(name), cells.get(name, []), columns.orders.get(name, [])) for name in names]
        return _engine.Frame(numbers, described, bool(columns.reading and columns.reading.one_unit))

    def data(self, preprocessing: _engine.Preprocessing, vectors: _engine.Vectors) -> _engine.Data:
        data = self._unguided(preprocessing, vectors)
        if self.start is not None:
            data = data.with_start(self.start)
        if self.targets is not None:
            return data.with_targets(self.targets, self.label_weight)
        return data if self.labels is None else data.with_labels(self.labels, self.label_weight)

    def _unguided(self, preprocessing: _engine.Preprocessing, vectors: _engine.Vectors) -> _engine.Data:
        values, sparse = self.values, scipy.sparse.issparse(self.values)
        if self.columns:
            return _engine.Data.frame(self.table(values), preprocessing, vectors)
        if self.kind == "features":
            values = self.features(values)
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

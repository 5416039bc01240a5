"""What a map is made from. Pickles name this module and its class."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from sklearn.utils import check_array

from . import _engine
from ._arrays import AS_FLOATS, Floats, are_empty, checked_lists, compressed, nearest_stored, with_blanks
from ._cells import Cells, annotations
from ._frames import Columns

Kind: TypeAlias = Literal["features", "distances", "neighbors", "graph"]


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
    cells: Cells | None = None  # if they are a matrix of an AnnData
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
        named = self.columns or self.cells
        return [named.names[number] if named else str(number + 1) for number in numbers]

    def annotations(self, wanted: Collection[Any] = ()) -> Any:
        """A data frame of what could color the map, with the `wanted` genes, or None."""
        if self.cells:
            return None if self.cells.adata is None else annotations(self.cells.adata, wanted)
        return self.values if self.columns else None

    def bare(self, unused: Sequence[int], batches: Sequence[str]) -> "Source":
        """What a pickle holds: nothing of a frame but its cells, and none of the values of the `unused` columns."""
        if self.columns:
            values, columns = self.columns.bare(self.values, self.column_names(unused))
            return replace(self, values=values, columns=columns, blanked=unused)
        bare = replace(self, cells=self.cells and self.cells.bare(batches))
        return replace(bare, values=with_blanks(self.values, unused), blanked=unused) if unused else bare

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
        if self.cells:
            return _engine.Data.frame(self.cells.table(values), preprocessing, vectors)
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

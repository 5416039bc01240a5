"""Groups of points: the clusters, the user's own labels, and what marks a group."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._matching import NEW, aligned

# As the program's exports name them.
CLUSTER, CLUSTER_NAME, MY_LABEL = "cluster", "cluster_name", "my_label"
MARKER_NUMBERS = ["effect", "auc", "log2_fold_change", "share_in", "share_out", "p_adjusted"]


def checked_resolution(resolution: float) -> float:
    if not 0 < resolution <= 1000:
        raise ValueError(f"resolution must be above 0, and at most 1000, not {resolution!r}.")
    return resolution


def cluster_numbers(numbers: NDArray[np.uint32], last_is_lone: bool) -> NDArray[np.int32]:
    clusters = numbers.ravel().astype(np.int32)
    return np.where(last_is_lone & (clusters == clusters.max()), np.int32(-1), clusters)


def chosen_rows(rows: Any, count: int, index: Any = None) -> NDArray[np.intp]:
    """From row numbers, a mask, names that the `index` has, or None."""
    rows = aligned(rows, index)
    rows = rows.fillna(False) if hasattr(rows, "fillna") and rows.dtype.kind == "b" else rows
    chosen = np.array([] if rows is None else list(rows))
    if chosen.dtype.kind in "UO":
        if unknown := [name for name in chosen.tolist() if index is None or name not in index]:
            raise ValueError(f"No row is named {unknown[0]!r}. Give row numbers or a mask.")
        chosen = index.isin(chosen)
    return np.unique(np.arange(count)[chosen]) if chosen.size else np.empty(0, np.intp)


@dataclass(frozen=True)
class OwnLabels:
    names: NDArray[Any]  # each row's, or ""
    colors: Mapping[str, int] = field(default_factory=dict)  # by name, in the window's order. 0 is the palette's

    @staticmethod
    def none(count: int) -> "OwnLabels":
        return OwnLabels(np.full(count, "", object))

    @staticmethod
    def of(cells: list[str]) -> "OwnLabels":
        names = sorted(set(cells) - {""})
        return OwnLabels(np.array(cells, object), dict(zip(names, _engine.class_colors(len(names)), strict=False)))

    def __bool__(self) -> bool:
        return bool((self.names != "").any())

    def assigned(self, rows: Any, name: str | None, index: Any = None) -> "OwnLabels":
        names, name = self.names.copy(), "" if name is None else str(name).strip()
        names[chosen_rows(rows, len(names), index)] = name
        if not name or name in self.colors:
            return OwnLabels(names, self.colors)
        free = [color for color in _engine.class_colors(len(self.colors) + 1) if color not in self.colors.values()]
        return OwnLabels(names, {**self.colors, name: free[0] if free else 0})

    def carried(self, predecessors: NDArray[Any]) -> "OwnLabels":
        is_new = predecessors == NEW
        return OwnLabels(np.where(is_new, "", self.names[np.where(is_new, 0, predecessors)]), self.colors)

    def classes(self) -> list[tuple[str, int, list[int]]]:
        """Each one's name, color and rows."""
        found = [(name, color, np.flatnonzero(self.names == name).tolist()) for name, color in self.colors.items()]
        return [each for each in found if each[2]]


def marker_frame(embedding: _engine.Embedding, genes: _engine.Frame | None, groups: list[str], column: str) -> Any:
    """Without a `column` that they are from, the groups count as found in the data."""
    import pandas as pd

    names, titles, places, numbers = embedding.markers(genes, groups, column)
    frame = pd.DataFrame(numbers, columns=MARKER_NUMBERS)
    frame.insert(0, "feature", np.array(titles, object)[places[:, 1]])
    frame.insert(0, "group", np.array(names, object)[places[:, 0]])
    return frame

"""Groups of points: the clusters, the user's own labels, and what marks a group."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._matching import NEW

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


def chosen_rows(rows: Any, count: int) -> NDArray[np.intp]:
    """From row numbers, a mask or None."""
    rows = rows.fillna(False) if hasattr(rows, "fillna") and rows.dtype.kind == "b" else rows
    chosen = np.array([] if rows is None else list(rows))
    return np.unique(np.arange(count)[chosen]) if chosen.size else np.empty(0, np.intp)


@dataclass(frozen=True)
class OwnLabels:
    names: NDArray[Any]  # each row's, or ""
    colors: Mapping[str, int] = field(default_factory=dict)  # by name, in the window's order. 0 is the palette's

    @staticmethod
    def none(count: int) -> "OwnLabels":
        return OwnLabels(np.full(count, "", object))

    def __bool__(self) -> bool:
        return bool((self.names != "").any())

    def assigned(self, rows: Any, name: str | None) -> "OwnLabels":
        names, name = self.names.copy(), "" if name is None else str(name).strip()
        names[chosen_rows(rows, len(names))] = name
        return OwnLabels(names, {**self.colors, name: self.colors.get(name, 0)})

    def carried(self, predecessors: NDArray[Any]) -> "OwnLabels":
        is_new = predecessors == NEW
        return OwnLabels(np.where(is_new, "", self.names[np.where(is_new, 0, predecessors)]), self.colors)

    def classes(self) -> list[tuple[str, int, list[int]]]:
        """Each one's name, color and rows."""
        found = [(name, color, np.flatnonzero(self.names == name).tolist()) for name, color in self.colors.items()]
        return [each for each in found if each[0] and each[2]]


def marker_frame(embedding: _engine.Embedding, genes: _engine.Frame | None, groups: list[str], column: str) -> Any:
    """Without a `column` that they are from, the groups count as found in the data."""
    import pandas as pd

    names, titles, places, numbers = embedding.markers(genes, groups, column)
    frame = pd.DataFrame(numbers, columns=MARKER_NUMBERS)
    frame.insert(0, "feature", np.array(titles, object)[places[:, 1]])
    frame.insert(0, "group", np.array(names, object)[places[:, 0]])
    return frame

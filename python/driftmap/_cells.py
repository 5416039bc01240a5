"""AnnData, of which a run maps one matrix. It is chosen as the program chooses that of an .h5ad file."""

import contextlib
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import scipy.sparse
from sklearn.utils import check_array

from . import _engine
from ._arrays import AS_FLOATS, compressed
from ._frames import cells_of, is_free_text, numbers_of
from ._messages import warn

MOST_UNREDUCED = 50  # variables, up to which scanpy takes no principal components
GENES = "driftmap_genes"  # in the attrs of a frame, the names of its columns that are genes
MAPPED = "driftmap_input"
METRICS = {"l2": "euclidean", "l1": "manhattan", "cityblock": "manhattan"}


def is_anndata(data: Any) -> bool:
    return hasattr(data, "obsm") and hasattr(data, "obs_names")


def in_memory(matrix: Any) -> Any:
    """That of a backed AnnData is in its file."""
    return matrix.to_memory() if hasattr(matrix, "to_memory") else matrix


def main_matrix(adata: Any) -> Any:
    if adata.X is None:
        raise ValueError("The AnnData has no X. Give one of its obsm, or give it to driftmap.Run, which chooses one.")
    return in_memory(adata.X)


def with_columns(values: Any, names: list[str], wanted: list[str]) -> Any:
    """New cells' values under the names that the map's have, in that order."""
    if names == wanted:
        return values
    numbers = {name: number for number, name in enumerate(names)}
    if lacking := [name for name in wanted if name not in numbers]:
        raise ValueError(f"The new cells lack {len(lacking)} of the map's columns, such as {lacking[0]}.")
    if len(numbers) < len(names):
        raise ValueError("The new cells' columns cannot be matched by their names, some of which repeat.")
    return values[:, [numbers[name] for name in wanted]]


def matrix_names(adata: Any) -> list[str]:
    names = [*(["X"] if adata.X is not None else []), *adata.obsm]
    names += [f"layers/{name}" if name in names else name for name in adata.layers if name]
    return names + (["raw"] if adata.raw is not None else [])


def recorded(adata: Any) -> Mapping[str, Any]:
    """What scanpy's `neighbors` was given."""
    parameters: Mapping[str, Any] = adata.uns.get("neighbors", {}).get("params", {})
    return {name: np.ravel(value)[0] for name, value in parameters.items() if np.size(value) == 1 and value is not None}


def usual_matrix(adata: Any) -> str:
    """That of its own neighbors, or else X_pca, or else the first that is more than a map."""
    names, known = matrix_names(adata), recorded(adata)
    if not names:
        raise ValueError("The AnnData has no matrix: neither X, nor any in obsm or layers.")
    components, name = known.get("n_pcs"), known.get("use_rep")
    if name and name not in names:
        warn(f"The AnnData's neighbors were found in {name}, which it no longer has. matrix= chooses another.")
    if not name and (components == 0 or (known.keys() & {"n_pcs", "n_neighbors"} and adata.n_vars <= MOST_UNREDUCED)):
        name = "X"
    if (name := name or (components and "X_pca")) in names:
        return (
            f"{name}:{components}"
            if name in adata.obsm and 0 < (components or 0) < adata.obsm[name].shape[1]
            else str(name)
        )
    wide = [name for name in names if name not in adata.obsm or np.shape(adata.obsm[name])[1:] > (3,)]
    return "X_pca" if "X_pca" in wide else (wide or names)[0]


def matrix_named(adata: Any, wanted: str) -> tuple[Any, list[str], bool]:
    """Its values, the names of its columns, and whether those are genes. "X_pca:30" is the first 30 columns."""
    name, _, width = wanted.removeprefix("obsm/").partition(":")
    if wanted == "X" and adata.X is not None:
        return adata.X, list(adata.var_names), True
    if name in adata.obsm and (width or "1").isdigit() and 0 < int(width or 1) <= adata.obsm[name].shape[1]:
        whole = adata.obsm[name]
        names = [str(each) for each in getattr(whole, "columns", (f"{name}_{j + 1}" for j in range(whole.shape[1])))]
        values = np.asarray(whole) if hasattr(whole, "columns") else whole
        return (values[:, : int(width)], names[: int(width)], False) if width else (values, names, False)
    if (layer := wanted.removeprefix("layers/")) in adata.layers:
        return adata.layers[layer], list(adata.var_names), True
    if wanted == "raw" and adata.raw is not None:
        return adata.raw.X, list(adata.raw.var_names), True
    raise ValueError(f"The AnnData has no matrix {wanted!r}. It has: {', '.join(matrix_names(adata))}.")


def log_base(adata: Any) -> float:
    """As scanpy's log1p recorded it, or 0."""
    return float(adata.uns["log1p"].get("base") or math.e) if "log1p" in adata.uns else 0


def annotations(adata: Any, wanted: Collection[Any] = ()) -> Any:
    """Its obs, with those of the `wanted` names that are genes. Like scanpy's plots, it takes them from raw."""
    frame = adata.obs.rename_axis(adata.obs.index.name or "cell")
    for name in (each for each in wanted if isinstance(each, str) and each not in frame.columns):
        if owner := [each for each in (adata.raw, adata) if each is not None and name in each.var_names]:
            column = owner[0].X[:, list(owner[0].var_names).index(name)]
            frame[name] = np.ravel(column.toarray() if scipy.sparse.issparse(column) else column)
            frame.attrs = {GENES: [*frame.attrs.get(GENES, []), name]}
    return frame


@dataclass
class Cells:
    """What a run knows of its AnnData, beside the matrix."""

    matrix: str  # as --matrix names it
    names: list[str]  # of its columns
    are_genes: bool
    log_base: float
    labels: dict[str, list[str]]  # the columns of obs that hold classes
    adata: Any = None  # until the run is pickled

    @staticmethod
    def of(adata: Any, matrix: str | None, copy: bool = True) -> tuple[Any, "Cells"]:
        matrix = matrix or usual_matrix(adata)
        values, names, are_genes = matrix_named(adata, matrix)
        labels = {
            str(name): cells_of(column)
            for name, column in adata.obs.items()
            if column.dtype.kind in "biu" or (numbers_of(column) is None and not is_free_text(column))
        }
        cells = Cells(matrix, names, are_genes, log_base(adata) if matrix in ("X", "raw") else 0, labels, adata)
        return check_array(in_memory(values), copy=copy, **AS_FLOATS), cells

    def table(self, values: Any) -> _engine.Frame:
        described = self.names, self.are_genes, self.log_base, self.labels
        if scipy.sparse.issparse(values):
            return _engine.Frame.sparse_cells(*compressed(values), *described)
        return _engine.Frame.dense_cells(values, *described)

    def table_of_others(self, adata: Any) -> _engine.Frame:
        values, others = Cells.of(adata, self.matrix, copy=False)
        values = check_array(with_columns(values, others.names, self.names), **AS_FLOATS)
        return replace(others, names=self.names).table(values)

    def whole(self, values: Any) -> tuple[Any, str]:
        """The AnnData in memory, and the name of the mapped `values` in it, which it gets if it has changed since."""
        adata = self.adata.to_memory() if self.adata.isbacked else self.adata  # or it would follow the new file
        with contextlib.suppress(ValueError):
            present = Cells.of(adata, self.matrix, copy=False)[0]
            if type(present) is type(values) and present.shape == values.shape and (present != values).sum() == 0:
                return adata, self.matrix
        adata = adata.copy()
        (adata.layers if list(adata.var_names) == self.names else adata.obsm)[MAPPED] = values
        return adata, MAPPED

    def suited_settings(self, values: Any, is_usual: bool) -> dict[str, Any]:
        suited: dict[str, Any] = {"counts": self.table(values).holds_counts()}
        if is_usual and (metric := recorded(self.adata).get("metric", "euclidean")) != "euclidean":
            try:
                _engine.Settings.preset("default").set("metric", METRICS.get(metric, str(metric)))
                suited["metric"] = METRICS.get(metric, str(metric))
            except ValueError:
                warn(f"The AnnData's own neighbors were found under the metric {metric}, which Driftmap lacks.")
        return suited

    def other_genes(self, values: Any) -> _engine.Frame | None:
        """Those that mark groups, if the matrix has components, or genes that were scaled."""
        adata = self.adata
        if adata is None or (
            self.are_genes and not (self.matrix == "X" and adata.raw is not None and values.min() < 0)
        ):
            return None
        if adata.raw is None and adata.X is None:
            return None
        genes, cells = Cells.of(adata, "X" if adata.raw is None else "raw", copy=False)
        return replace(cells, labels={}).table(genes)

    def bare(self, needed: Collection[str]) -> "Cells":
        return replace(self, labels={name: self.labels[name] for name in needed}, adata=None)

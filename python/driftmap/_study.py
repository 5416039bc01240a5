"""The methods of `Run` that study a map: its markers, its figure, and its way back into an AnnData."""

import difflib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _plot, _scanpy
from ._frames import cells_of
from ._groups import CLUSTER, CLUSTER_NAME, MY_LABEL, checked_resolution, cluster_numbers, marker_frame
from ._matching import aligned
from ._page import Column, named_columns

if TYPE_CHECKING:
    from ._run import Run


def require_same_cells(run: "Run") -> None:
    cells = run._source.cells
    if cells and cells.adata is not None and run._ids and not cells.adata.obs_names.equals(run._ids[None]):
        raise ValueError("The AnnData has other cells than when it was mapped. change(data=...) follows it.")


def genes_of(run: "Run") -> _engine.Frame | None:
    require_same_cells(run)
    return run._source.cells.other_genes(run._source.values) if run._source.cells else None


def named_clusters(run: "Run", resolution: float) -> tuple[NDArray[Any], NDArray[Any]]:
    """Each point's cluster as a text, and its name."""
    of, names, last_is_lone = run._map.named_clusters(genes_of(run), checked_resolution(resolution))
    numbers = cluster_numbers(of, last_is_lone)
    return np.where(numbers < 0, "", numbers.astype(str)).astype(object), np.array(names, object)[of.ravel()]


def column_of(run: "Run", name: str | None, resolution: float = 1) -> Any:
    """A column of the data comes before what was computed under that name. None is the clusters, as texts."""
    require_same_cells(run)
    frame = run._source.annotations([name])
    if frame is not None and name in frame.columns and not (name == MY_LABEL and run._labels):
        return frame[name]
    if name is None:
        return np.where((numbers := run.clusters(resolution)) < 0, "", numbers.astype(str))
    computed: dict[str, Callable[[], Any]] = {
        CLUSTER: lambda: column_of(run, None, resolution),
        CLUSTER_NAME: lambda: named_clusters(run, resolution)[1],
        MY_LABEL: lambda: run.labels,
        "misplaced": lambda: run.trust(resolution)["misplaced"],
        "moved": lambda: run.moved,
    }
    if name not in computed or (values := computed[name]()) is None:
        known = [*([] if frame is None else map(str, frame.columns)), *computed]
        genes = cells.adata.var_names if (cells := run._source.cells) and cells.adata is not None else []
        by_case = {each.casefold(): each for each in [*known, *genes]}
        close = [by_case[each] for each in difflib.get_close_matches(name.casefold(), by_case)]
        hint = f"Did you mean {' or '.join(close)}?" if close else f"It has: {', '.join(dict.fromkeys(known[:30]))}."
        raise ValueError(run._why_no_data or f"The run has no column {name!r}. {hint}")
    return values


def markers(run: "Run", groups: Any = None, resolution: float = 1) -> Any:
    """A data frame of what sets each group apart from all other points, with its best markers first.

    `groups` is a column's name, "my_label", or a class for each point. By default they are `clusters(resolution)`,
    which were found in the same data and so get no p-values. The markers of an AnnData are its genes.
    """
    name = groups if isinstance(groups, str) else str(getattr(groups, "name", None) or "group")
    values = column_of(run, groups, resolution) if isinstance(groups, str) else aligned(groups, run._ids.get(None))
    if values is None or (np.asarray(values).dtype.kind in "iu" and np.array_equal(values, run.clusters(resolution))):
        values, name = column_of(run, None, resolution), CLUSTER
    (values,) = named_columns({name: values}, "groups", len(run.layout)).values()
    cells = Column(name, values, False).cells.tolist()
    return marker_frame(run._map, genes_of(run), cells, "" if name in (CLUSTER, CLUSTER_NAME, MY_LABEL) else name)


def plot(run: "Run", color: Any = None, ax: Any = None, *, resolution: float = 1, **scatter: Any) -> Any:
    """Draws the map with matplotlib, in the window's colors and with the classes' names, and returns the axes.

    `color` is a value for each point, or the name of a column, of a gene, or of "cluster", "cluster_name",
    "my_label", "misplaced" or "moved". By default it is your labels, or else the `clusters(resolution)`. Further
    keywords go to `Axes.scatter`.
    """
    titles: dict[str, str] = {}
    if color is None and (run._labels or run._why_no_data):
        color = MY_LABEL
    if color is None:
        numbers, names = named_clusters(run, resolution)
        column = Column(CLUSTER, numbers, True)
        titles = {number: f"{number}  {name}" for number, name in zip(numbers, names, strict=True)}
    elif isinstance(color, str):
        chosen = run._own_labels().colors if color == MY_LABEL else None
        column = Column(color, column_of(run, color, resolution), True, chosen)
        if color == CLUSTER_NAME and np.array_equal(column.cells, (found := named_clusters(run, resolution))[1]):
            column.colors = Column(CLUSTER, found[0], True).colors
    else:
        column = Column(
            *next(iter(named_columns(aligned(color, run._ids.get(None)), "color", len(run.layout)).items())), True
        )
    return _plot.plot(run.layout, column, titles, ax, scatter)


def to_anndata(run: "Run", adata: Any = None, *, resolution: float = 1, markers: bool = True) -> Any:
    """Writes the map, its clusters and your labels into `adata`, or else into a copy of the run's, and returns it.

    obsm gets X_driftmap, and X_umap or X_tsne. obs gets cluster, cluster_name and my_label, behind driftmap_ where
    such a name is taken. With `markers`, uns gets the clusters' as rank_genes_groups, if the run is of an AnnData.
    """
    layout, cells = run.layout, run._source.cells
    own: Any = cells.adata if cells else None
    if adata is None and own is None:
        import anndata

        adata = anndata.AnnData(shape=(len(layout), 0))
        adata.obs_names = cells_of(run._ids[None]) if run._ids else adata.obs_names
    adata = own.to_memory(copy=True) if adata is None else adata
    if adata.n_obs != len(layout) or (own is not None and not adata.obs_names.equals(run._ids[None])):
        raise ValueError("The AnnData must have the map's cells, in their order.")
    numbers, names = named_clusters(run, resolution)
    columns = {CLUSTER: Column(CLUSTER, numbers, True), CLUSTER_NAME: Column(CLUSTER_NAME, names, True)}
    columns[CLUSTER_NAME].colors = columns[CLUSTER].colors
    if run._labels:
        columns[MY_LABEL] = Column(MY_LABEL, run._labels.names, True, run._labels.colors)
    has_markers = markers and own is not None and own.n_vars > 0 and len(set(numbers)) > 1
    found = marker_frame(run._map, genes_of(run), numbers.tolist(), "") if has_markers else None
    _scanpy.put_map(adata, layout, run.settings["normalize"] == "row" or run.settings["normalize"] >= 0.5)
    keys = _scanpy.put_classes(adata, columns)
    if found is not None:
        _scanpy.put_markers(adata, found, keys[CLUSTER])
    return adata

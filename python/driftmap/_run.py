"""A map that can be stepped, and changed in between."""

import inspect
import warnings
from typing import Any

import numpy as np
import scipy.sparse
from sklearn.utils import check_array

from . import _engine, _settings
from ._inputs import AS_FLOATS, Floats, Kind, Source, checked_lists, class_numbers, compressed, nearest_stored
from ._progress import ProgressBar


class DriftmapWarning(UserWarning):
    """Something was changed on your behalf, an argument has no effect, or a setting has ruined the map."""


def warn(message: str) -> None:
    """Points at the first caller outside this package and scikit-learn, which wraps the estimators' methods."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("driftmap", "sklearn"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, DriftmapWarning, stacklevel=level)


class Run:
    """A map in the making.

    >>> run = driftmap.Run(X).step(50)
    >>> run.change(normalize=True).finish().layout  # UMAP has turned into t-SNE

    Parameters
    ----------
    data : array, data frame or sparse matrix, or for `kind="neighbors"` a pair of arrays: indices and distances
        Contiguous float32 features are not copied, and must not be changed while the run is in use.
    kind : "features", "distances", "neighbors" or "graph"
        Sparse distances list each point's neighbors. A graph is a square matrix of weights.
    preset : str, optional
        A whole method, such as "tsne" or "umap". By default "ws-sne" for a graph, and else "default".
    start : array of shape (points, dimensions), optional
        Where the points begin. Its size does not count.
    labels : array, optional
        Classes, which draw apart by `label_weight`, from 0 to 1. -1, None and NaN are unknown.
    threads : int
        0 is as many as the process may use. The map is the same on any number.
    verbose : bool
        Shows a progress bar.
    **settings
        Any setting of the manual, such as `normalize=True` or `device="opencl"`, and for features `scale`, `counts`,
        `pca` and `cofactor`. Features are not scaled unless that is asked for.

    A run that was pickled has its layout and settings, and places rows alike. It counts as finished.
    """

    def __init__(
        self,
        data: Any,
        kind: Kind = "features",
        *,
        preset: str | None = None,
        start: Any = None,
        labels: Any = None,
        label_weight: float = 0.5,
        threads: int = 0,
        verbose: bool = False,
        **settings: Any,
    ) -> None:
        chosen = _settings.canonical(settings)
        if kind != "features" and (unused := chosen.keys() & _settings.PREPARATION.keys()):
            raise ValueError(f"{', '.join(sorted(unused))} is for features, not for {kind}.")
        self._preparation = {name: chosen.pop(name, usual) for name, usual in _settings.PREPARATION.items()}
        self._source = Source(data, kind, None if labels is None else class_numbers(labels), label_weight)
        if start is not None:
            self._source.start = check_array(start, dtype=np.float32, order="C", copy=True, input_name="start")
            chosen = {"dimensions": self._source.start.shape[1], **chosen, "init": "auto"}
        first = _settings.apply(_engine.Settings.preset(preset or ("ws-sne" if kind == "graph" else "default")), chosen)
        self._threads, self._verbose, self._warned = threads, verbose, set[str]()
        self._saved: tuple[dict[str, Any], Floats] | None = None
        with ProgressBar(verbose) as bar:
            bar("Preparing", 0)
            self._made: _engine.Embedding | None = _engine.Embedding.start(self._data(), first, threads, bar)
        self._warn_of_notes()

    def step(self, epochs: int = 1) -> "Run":
        """Goes on for some epochs, also past the end."""
        self._map.step(epochs)
        self._warn_of_notes()
        return self

    def finish(self) -> "Run":
        """Goes on to the end. After Ctrl+C the epochs so far are kept."""
        with ProgressBar(self._verbose) as bar:
            bar("Optimizing", 0)
            self._map.finish(bar)
        self._warn_of_notes()
        return self

    def change(self, **settings: Any) -> "Run":
        """Changes settings from the next epoch on. Unless `epochs` is fixed, the run lengthens to settle again."""
        with ProgressBar(self._verbose) as bar:
            self._map.change(_settings.apply(self._map.settings(), settings), bar)
        self._warn_of_notes()
        return self

    def place(self, rows: Any) -> Floats:
        """The coordinates of new rows on the map, which stays as it is.

        They are features if the map's were. For a map of distances they are the distances to its points, and for any
        map they may be a tuple of indices and distances: their neighbors among its points, nearest first.
        """
        with ProgressBar(self._verbose) as bar:
            if isinstance(rows, tuple):
                return self._map.place_by_neighbors(*checked_lists(rows), bar)
            rows = check_array(rows, **AS_FLOATS)
            sparse = scipy.sparse.issparse(rows)
            if self._source.kind == "distances" and (sparse or scipy.sparse.issparse(self._source.values)):
                if not sparse:
                    raise ValueError("The map's distances were sparse, so those of the new rows must be too.")
                return self._map.place_by_neighbors(*nearest_stored(rows, False), bar)
            return self._map.place_sparse(*compressed(rows), bar) if sparse else self._map.place(rows, bar)

    def copy(self) -> "Run":
        """A run that goes its own way from here. It costs next to nothing."""
        twin = Run.__new__(Run)
        twin.__dict__.update(self.__dict__, _made=self._map.copy(), _warned=set(self._warned))
        return twin

    @property
    def layout(self) -> Floats:
        """A new array, with a row for each point."""
        return self._map.coordinates()

    @property
    def epoch(self) -> int:
        return self._map.epoch()

    @property
    def last_epoch(self) -> int:
        """Where the run will stop, unless something changes."""
        return self._map.last_epoch()

    @property
    def finished(self) -> bool:
        return self.epoch >= self.last_epoch

    @property
    def settings(self) -> dict[str, Any]:
        """All of them, as they are now."""
        return _settings.as_dict(self._map.settings())

    @property
    def loss(self) -> float:
        """What the run minimizes. With normalization on, the Kullback-Leibler divergence."""
        return self._map.loss()

    @property
    def graph(self) -> Any:
        """The affinities, as a symmetric sparse matrix."""
        ends, weights = self._map.graph()
        return scipy.sparse.csr_matrix((weights.ravel(), tuple(ends.T)), shape=(len(self.layout),) * 2)

    @property
    def notes(self) -> list[str]:
        """What was noticed about the data, and what was changed on your behalf, which is also a `DriftmapWarning`."""
        return self._map.notes(True)

    def _data(self) -> _engine.Data:
        return self._source.data(_settings.preprocessing(self._preparation))

    @property
    def _map(self) -> _engine.Embedding:
        if self._made is None:
            assert self._saved is not None
            values, layout = self._saved
            # Release 0.2 had no automatic anchor, and so its pickles do not name it.
            settings = _settings.apply(_engine.Settings.preset("default"), {"auto_anchor": False, **values})
            with ProgressBar(self._verbose) as bar:
                self._made = _engine.Embedding.restored(self._data(), settings, layout, self._threads, bar)
        return self._made

    def _warn_of_notes(self) -> None:
        """A note that has gone and comes back is warned of again."""
        notes = self._map.notes(False)
        known, self._warned = self._warned, set(notes)
        for note in notes:
            if note not in known:
                warn(note)

    def __getstate__(self) -> dict[str, Any]:
        """The neighbors are found again when the map is next needed."""
        saved = (self.settings, self.layout) if self._made else self._saved
        return {**self.__dict__, "_made": None, "_saved": saved, "_format": 3}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.2 recorded no format, and measured wide sparse rows in 50 principal components."""
        self.__dict__.update(state)
        if "_format" in state or self._source.kind != "features" or not scipy.sparse.issparse(self._source.values):
            return
        rows, columns = self._source.values.shape
        if self._preparation["pca"] == 0 and columns > 50 and (columns > 2000 or rows * columns > 50_000_000):
            self._preparation = {**self._preparation, "pca": 50}

"""A map that can be stepped, and changed in between."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from sklearn.utils import check_array

from . import _engine, _models, _saved_map, _scanpy, _settings, _study
from ._arrays import AS_FLOATS, Floats, checked_lists, compressed, guiding_classes, nearest_stored
from ._cells import Cells, is_anndata
from ._frames import LABEL, Columns, as_pandas, names_holding, with_texts_as_frame
from ._groups import OwnLabels, checked_resolution, cluster_numbers
from ._inputs import Kind, Source
from ._matching import Ids, ids_of, predecessors_of
from ._messages import Wording, warn
from ._picture import picture_of
from ._progress import ProgressBar


class Run:
    """A map in the making.

    >>> run = driftmap.Run(X).step(50)
    >>> run.change(normalize=True).finish().layout  # UMAP has turned into t-SNE

    Parameters
    ----------
    data : array, data frame, AnnData, texts or sparse matrix, or for `kind="neighbors"` indices and distances
        A data frame is read and prepared as the window does a file. Its columns that are given as `labels` or
        `targets` stay out of the distances.
    kind : "features", "distances", "neighbors" or "graph"
        Sparse distances list each point's neighbors. A graph is a square matrix of weights.
    matrix : str, optional
        Of an AnnData: "X", "raw", a layer, an entry of obsm, or its first columns as in "X_pca:30". By default the one
        in which its own neighbors were found, or else X_pca, or else X.
    preset : str, optional
        A whole method, such as "tsne" or "umap". By default "ws-sne" for a graph, and else "default".
    start : array of shape (points, dimensions), optional
        Where the points begin. Its size does not count, unless `epochs` is 0.
    labels : array, optional
        Classes, which draw apart. -1, None and NaN are unknown.
    targets : array, optional
        In place of classes, one or more numbers for each point, in which neighbors are to agree.
    label_weight : float
        How firmly the labels or the targets guide the map, from 0 to 1.
    copy : bool
        False saves the memory of a copy of contiguous float32 features, which must then stay as they are.
    threads : int
        0 is as many as the process may use. The map is the same on any number.
    verbose : bool
        Shows a progress bar.
    **settings
        Any setting of the manual, such as `normalize=True` or `device="opencl"`, and for features `scale`, `counts`,
        `pca`, `cofactor` and `fill_gaps`. An array is not scaled unless that is asked for. `column_weight` and
        `column_scale` take a dict, and `batch` one column or a list. For a data frame, `missing_values` is a list of
        more signs for a gap. Texts are compared by their words, or by their meaning if `model` names one in ONNX form.

    A run that was pickled has its layout and settings, and places rows alike. It counts as finished. The pickle has
    neither a frame's index nor the values of a column of weight 0, so that column cannot get a weight afterward.
    """

    _wording = Wording()
    _roles: Mapping[str, int] = {}  # that columns of a data frame have, whatever they hold
    _labels: OwnLabels | None = None
    _file: _saved_map.SavedMap | None = None  # that it was loaded from
    _own_files: tuple[bytes, ...] = ()  # the digests of the saved maps that it came from or wrote
    _why_no_data = ""
    _ids: Ids = {}  # of a data frame, until it is pickled
    _remedy_for_continuous_labels = "targets= takes them as numbers."

    def __init__(
        self,
        data: Any,
        kind: Kind = "features",
        *,
        matrix: str | None = None,
        preset: str | None = None,
        start: Any = None,
        labels: Any = None,
        targets: Any = None,
        label_weight: float = 0.5,
        copy: bool = True,
        threads: int = 0,
        verbose: bool = False,
        **settings: Any,
    ) -> None:
        data, chosen = with_texts_as_frame(data), _settings.canonical(settings)
        if kind != "features" and (unused := chosen.keys() & _settings.PREPARATION.keys()):
            raise ValueError(f"{', '.join(sorted(unused))} is for features, not for {kind}.")
        if is_anndata(data):
            if kind != "features":
                raise ValueError(f"An AnnData is mapped by its features. For kind={kind!r}, give one of its obsp.")
            values, cells = Cells.of(data, matrix, copy)
            self._source, self._labels = Source(values, kind, cells=cells), _scanpy.labels_in(data)
            chosen = {**_settings.AUTOMATIC_PREPARATION, **cells.suited_settings(values, not matrix), **chosen}
            labels, targets = (
                _study.column_of(self, each) if isinstance(each, str) else each for each in (labels, targets)
            )
        elif matrix is not None:
            raise ValueError("matrix chooses among those of an AnnData.")
        elif kind == "features" and (frame := as_pandas(data)) is not None:
            self._source, chosen = self._read(frame, chosen, [labels, targets])
        else:
            self._source = Source.of(data, kind, copy)
        source, self._ids = self._source, ids_of(data)
        self._preparation = {name: chosen.pop(name, value) for name, value in _settings.PREPARATION.items()}
        source.label_weight = label_weight
        if labels is not None and targets is not None:
            raise ValueError("A map is guided by labels or by targets, not by both.")
        if labels is not None:
            source.labels = guiding_classes(labels, self._remedy_for_continuous_labels)
        if targets is not None:
            source.targets = np.array(targets, np.float32, order="C").reshape(len(targets), -1)
        if start is not None:
            source.start = check_array(start, dtype=np.float32, order="C", copy=True, input_name="start")
            chosen = {"dimensions": source.start.shape[1], **chosen, "init": "auto"}
        self._threads, self._verbose, self._warned = threads, verbose, set[str]()
        self._saved: tuple[dict[str, Any], Floats] | None = None
        self._made: _engine.Embedding | None = None
        self._vectors = _engine.Vectors()
        with self._wording.errors():
            first = _engine.Settings.preset(preset or ("ws-sne" if kind == "graph" else "default"))
            self._begin(self._embedded_for(_settings.apply(first, chosen)))

    def _read(self, frame: Any, chosen: dict[str, Any], guides: list[Any]) -> tuple[Source, dict[str, Any]]:
        """Also gives the settings that suit the frame, as far as none were `chosen`."""

        def named_by(setting: str) -> list[str]:
            return _settings.columns_in(_settings.text_of(setting, chosen.get(setting, "")), frame.columns)

        signs = [] if isinstance(chosen.get("missing_values"), Mapping) else chosen.pop("missing_values", [])
        held = [name for guide in guides for name in names_holding(frame, guide)]
        roles = {**self._roles, **dict.fromkeys([*named_by("batch"), *held], LABEL)}
        wanted = named_by("batch") + named_by("column_weight")
        with self._wording.errors():
            read, columns, suited = Columns.of(frame, roles, wanted, [str(sign) for sign in np.ravel(signs)])
        return Source(read, "features", columns=columns), {**_settings.AUTOMATIC_PREPARATION, **suited, **chosen}

    def _begin(self, settings: _engine.Settings) -> None:
        with ProgressBar(self._verbose) as bar:
            bar("Preparing", 0)
            if self._source.start is not None and settings.get("epochs") == "0":
                self._made = _engine.Embedding.restored(self._data(), settings, self._source.start, self._threads, bar)
            else:
                self._made = _engine.Embedding.start(self._data(), settings, self._threads, bar)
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

    def change(self, *, data: Any = None, relations: Mapping[int, int] | None = None, **settings: Any) -> "Run":
        """Changes settings from the next epoch on. Unless `epochs` is fixed, the run lengthens to settle again.

        `data` is other data about the same rows, of the same kind and with any columns. Its rows are matched by
        `relations`, a dict from the map's row numbers to its own; else by two data frames' ids; else by their order.
        They stay where they are unless it moves them. `layout` and `moved` then have its rows.
        """
        if data is not None:
            settings = self._switch(data, relations, settings)[1]
        elif relations is not None:
            raise ValueError("relations is for a change of data.")
        with self._wording.errors(), ProgressBar(self._verbose) as bar:
            self._map.change(self._changed(self._map.settings(), settings), bar)
        self._warn_of_notes()
        return self

    def place(self, rows: Any) -> Floats:
        """The coordinates of new rows on the map, which stays as it is.

        They are features if the map's were. For a map of distances they are the distances to its points, and for any
        map they may be a tuple of indices and distances: their neighbors among its points, nearest first.
        """
        return self._placed(rows).coordinates()

    def novelty(self, rows: Any) -> Floats:
        """How unlike the map's rows each new row is. Above 1 it is unlike any, and its place means little.

        It is the row's distance to its neighbors, over the most that is usual in the map. `rows` are as for `place`.
        """
        if self._source.kind == "graph":
            raise ValueError("A graph has no distances to compare those of new rows with.")
        return self._placed(rows).novelties().ravel()

    def scores(self, labels: Any = None) -> dict[str, float]:
        """How faithful the map is, under the names of the command line's report.

        Accuracy, V-measure and AUC need `labels`, with a class for each point.
        """
        classes = guiding_classes([] if labels is None else labels, "Accuracy is for classes.")
        if labels is not None and len(classes) != len(self.layout):
            raise ValueError(f"There are {len(classes)} labels for {len(self.layout)} points.")
        if unknown := np.count_nonzero(classes < 0):
            raise ValueError(f"labels must have a class for every point, and {unknown} are unknown.")
        return self._map.scores(classes.astype(np.uint32))

    def clusters(self, resolution: float = 1) -> NDArray[np.int32]:
        """Each point's Leiden cluster in the data, from 0 by falling size, or -1 for a point without a neighbor.

        A higher `resolution` gives more.
        """
        return cluster_numbers(*self._map.clusters(checked_resolution(resolution)))

    def label(self, rows: Any, name: str | None) -> "Run":
        """Gives some rows, by their numbers, their names or a mask, a label of your own. None takes theirs away."""
        self._labels = self._own_labels().assigned(rows, name, self._ids.get(None))
        return self

    def trust(self, resolution: float = 1) -> dict[str, Any]:
        """Which groups are real, and where the map errs.

        `groups` counts the data's separate groups, with their `group_sizes` and a `summary`. `tears` and
        `false_contacts` count the map's errors. `group` (from 0, or -1) and `misplaced` (0 to 1) have an entry for each
        point, and `stability` for each of the `clusters(resolution)`. `islands` has the size, the column and the value
        of each group that rests on one column.
        """
        found = self._map.trust(checked_resolution(resolution))
        return {**found, "group": found["group"].ravel().astype(np.int32), "misplaced": found["misplaced"].ravel()}

    markers = _study.markers
    plot = _study.plot
    to_anndata = _study.to_anndata
    save = _saved_map.save

    def copy(self) -> "Run":
        """A run that goes its own way from here. It costs next to nothing."""
        return self._with_map(self._made and self._made.copy())

    @property
    def layout(self) -> Floats:
        """A new array, with a row for each point."""
        return self._saved[1].copy() if self._made is None and self._saved else self._map.coordinates()

    @property
    def labels(self) -> NDArray[Any]:
        """Each point's label of your own, from `label`, the view or the window, or an empty text."""
        return self._own_labels().names.copy()

    @property
    def rows(self) -> NDArray[np.intp]:
        """Each point's row in the data, from 0. Only a loaded map can lack some, such as that of a selection."""
        return self._file.rows.copy() if self._file else np.arange(len(self.layout))

    @property
    def moved(self) -> Floats | None:
        """After a change of data, the share of each row's neighbors that changed. It is NaN for a new row."""
        moved = self._map.moved()
        return None if moved is None else moved.ravel()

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
        return _settings.as_dict(self._present_settings())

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
        return [self._wording(note) for note in self._map.notes(True)]

    def __repr__(self) -> str:
        dial = self.settings["normalize"]
        method = {True: "t-SNE", False: "UMAP", "row": "SNE"}.get(dial, f"{dial} from UMAP to t-SNE")
        state = f"at epoch {self.epoch} of {self.last_epoch}" if self._made else "finished"
        return f"<driftmap.Run of {len(self.layout):,} points as {method}, {state}>"

    def _repr_png_(self) -> bytes | None:
        layout = self.layout
        return picture_of(layout, self._source.labels) if layout.shape[1] == 2 else None

    def _own_labels(self) -> OwnLabels:
        return OwnLabels.none(len(self.layout)) if self._labels is None else self._labels

    def _decided_preparation(self) -> dict[str, Any]:
        if self._preparation["scale"] != "auto":
            return self._preparation
        keeps_proportions = self._present_settings().get("metric") not in ("euclidean", "manhattan")
        return {**self._preparation, "scale": self._data().scale(keeps_proportions)}

    def _unbegun_like(self, data: Any, chosen: Mapping[str, Any]) -> "UnbegunRun":
        """With this run's settings, as far as they are not about columns that the data lacks."""
        frame, cells = data.obs if is_anndata(data) else as_pandas(with_texts_as_frame(data)), self._source.cells
        kept = {name: value for name, value in self.settings.items() if name not in _settings.OF_DATA}
        if self._source.kind == "features":
            present = self._map.settings()
            names = self._source.column_names(range(self._source.values.shape[1]))
            for name in _settings.LISTS:
                used = _settings.columns_in(
                    text := present.get(name.replace("_", "-")), cells.labels if cells else names
                )
                if used and frame is not None and set(used) <= set(frame.columns):
                    kept[name] = text
            if (frame is None) == (self._source.columns is None) and not cells and not is_anndata(data):
                kept |= self._preparation
            if frame is not None and list(frame.columns) == list(names):
                kept["model"] = present.get("model")
            if present.get("metric") != "euclidean":
                kept["metric"] = present.get("metric")
        if "batch" not in {**kept, **chosen} or "batch" in chosen:
            del kept["integrate"]
        options = {"kind": self._source.kind, "verbose": self._verbose, **kept, **chosen}
        return UnbegunRun(
            data, dict.fromkeys(self._source.columns.labels if self._source.columns else [], LABEL), **options
        )

    def _switch(
        self, given: Any, relations: Mapping[int, int] | None, settings: Mapping[str, Any]
    ) -> tuple[NDArray[np.uint32], dict[str, Any]]:
        """Gives each later row's predecessor, and those of the `settings` that are not about the data."""
        others = _settings.canonical(settings)
        later = self._unbegun_like(given, {name: others.pop(name) for name in others.keys() & _settings.OF_DATA})
        _settings.apply(self._map.settings(), others)  # so that a wrong one fails first
        with self._wording.errors(), ProgressBar(self._verbose) as bar:
            data = later._data()
            predecessors = predecessors_of(self._ids, later._ids, (len(self.layout), data.points()), relations)
            self._made = self._map.carried_to(data, later.first_settings, predecessors, bar)
        self._source, self._preparation, self._ids = later._source, later._preparation, later._ids
        self._vectors, self._file = later._vectors, None
        self._labels = self._labels.carried(predecessors) if self._labels else None
        return predecessors, others

    @staticmethod
    def _without_data(reason: str) -> "Run":
        run = Run.__new__(Run)
        run._source, run._made, run._warned, run._why_no_data = Source(None, "features"), None, set(), reason
        return run

    def _with_map(self, embedding: _engine.Embedding | None) -> "Run":
        twin = Run.__new__(Run)
        twin.__dict__.update(self.__dict__, _made=embedding, _warned=set(self._warned))
        return twin

    def _placed(self, rows: Any) -> _engine.Placed:
        with self._wording.errors(), ProgressBar(self._verbose) as bar:
            if isinstance(rows, tuple):
                return self._map.place_by_neighbors(*checked_lists(rows), bar)
            if (cells := self._source.cells) and is_anndata(rows):
                if not cells.are_genes:
                    warn(f"The new cells are placed by their {cells.matrix}, which must have the axes of the map's.")
                return self._map.place_frame(cells.table_of_others(rows), bar)
            columns, frame = self._source.columns, as_pandas(with_texts_as_frame(rows))
            if (
                columns
                and frame is not None
                and (columns.orders or columns.reading or set(columns.names) <= set(frame.columns))
            ):
                read, batches = (
                    columns.read(frame),
                    _settings.columns_in(self._map.settings().get("batch"), columns.labels),
                )
                if lacking := [name for name in batches if name not in read.columns]:
                    raise ValueError(f"The rows lack columns that the map was made from: {', '.join(lacking)}.")
                self._embedded_for(self._map.settings(), read)
                return self._map.place_frame(self._source.table(read), bar)
            rows = self._source.features(check_array(rows, **AS_FLOATS))
            sparse = scipy.sparse.issparse(rows)
            if self._source.kind == "distances" and (sparse or scipy.sparse.issparse(self._source.values)):
                if not sparse:
                    raise ValueError("The map's distances were sparse, so those of the new rows must be too.")
                return self._map.place_by_neighbors(*nearest_stored(rows, False), bar)
            return self._map.place_sparse(*compressed(rows), bar) if sparse else self._map.place(rows, bar)

    def _data(self) -> _engine.Data:
        return self._source.data(_settings.preprocessing(self._preparation), self._vectors)

    def _embedded_for(self, settings: _engine.Settings, rows: Any = None) -> _engine.Settings:
        """Returns the settings, once the map's texts or those of new `rows` have gone through their model."""
        if (model := settings.get("model")) != "none" and self._source.columns:
            with ProgressBar(self._verbose) as bar:
                table = self._source.table(self._source.values if rows is None else rows)
                _models.embed(model, table, self._vectors, bar)
        return settings

    def _unused_columns(self, settings: _engine.Settings) -> list[int]:
        """The columns that have no weight and are no batch."""
        weighted = self._source.kind == "features" and re.search(r"=-?0(,|$)", settings.get("column-weight"))
        labeled = self._source.columns and self._source.columns.labels
        unused = self._data().unused_columns(settings) if weighted or labeled else []
        return [number for number in unused if number < self._source.values.shape[1]]  # not the mark of empty rows

    def _require_values(self, settings: _engine.Settings) -> None:
        """Refuses settings that use a column which a pickle has left out."""
        blanked = set(self._source.blanked)
        if blanked and (lacking := sorted(blanked - set(self._unused_columns(settings)))):
            names = ", ".join(self._source.column_names(lacking))
            raise ValueError(f"This map was pickled without the values of {names}. Make it again from the data.")

    def _changed(self, settings: _engine.Settings, changes: Mapping[str, Any]) -> _engine.Settings:
        settings = _settings.apply(settings, changes)
        if _settings.canonical(changes).keys() & set(_settings.LISTS):
            self._require_values(settings)
        return self._embedded_for(settings) if "model" in changes else settings

    def _present_settings(self) -> _engine.Settings:
        """Unlike `_map`, this does not search for the neighbors of a run that was pickled."""
        if self._made:
            return self._made.settings()
        assert self._saved is not None
        # Release 0.2 had no automatic anchor, and so its pickles do not name it.
        return _settings.apply(_engine.Settings.preset("default"), {"auto_anchor": False, **self._saved[0]})

    @property
    def _map(self) -> _engine.Embedding:
        if self._why_no_data:
            raise ValueError(self._why_no_data)
        if self._made is None:
            assert self._saved is not None
            settings, layout = self._embedded_for(self._present_settings()), self._saved[1]
            with ProgressBar(self._verbose) as bar:
                self._made = _engine.Embedding.restored(self._data(), settings, layout, self._threads, bar)
        return self._made

    def _warn_of_notes(self) -> None:
        """A note that has gone and comes back is warned of again."""
        notes = self._map.notes(False)
        known, self._warned = self._warned, set(notes)
        for note in notes:
            if note not in known:
                warn(self._wording(note))

    def __getstate__(self) -> dict[str, Any]:
        """The state has only the columns that the map uses. The neighbors are found again when it is next needed."""
        saved = (self.settings, self.layout) if self._made else self._saved
        if self._why_no_data:
            return {**self.__dict__, "_file": None, "_format": 4}
        source, preparation = self._source, self._preparation
        unused = self._unused_columns(self._present_settings())
        if preparation["counts"] not in _settings.OFF:  # every number is part of its row's total
            unused = [number for number in unused if source.holds_categories(number)]
        if unused:  # the choice may rest on the values that are left out
            preparation = self._decided_preparation()
        batches = _settings.columns_in(
            self._present_settings().get("batch"), source.cells.labels if source.cells else []
        )
        kept: dict[str, Any] = {"_source": source.bare(unused, batches), "_preparation": preparation}
        kept |= {"_ids": {}, "_vectors": None, "_file": None}
        return {**self.__dict__, **kept, "_made": None, "_saved": saved, "_format": 4}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.2 recorded no format, and measured wide sparse rows in 50 principal components."""
        self.__dict__.update(state, _vectors=_engine.Vectors())
        if state.get("_format", 2) < 4 and self._saved:
            self._saved = (_settings.with_former_repulsion(self._saved[0], len(self._saved[1])), self._saved[1])
        if state.get("_format", 2) < 4 and self._preparation["scale"] == "auto":  # which only standardized, at most
            self._preparation = {**self._preparation, "scale": self._data().scale(True)}
        if "_format" in state or self._source.kind != "features" or not scipy.sparse.issparse(self._source.values):
            return
        rows, columns = self._source.values.shape
        if self._preparation["pca"] == 0 and columns > 50 and (columns > 2000 or rows * columns > 50_000_000):
            self._preparation = {**self._preparation, "pca": 50}


class UnbegunRun(Run):
    """Has checked its arguments, and leaves the work to a worker or to another run."""

    def __init__(self, data: Any, roles: Mapping[str, int], **options: Any) -> None:
        self._roles = roles
        super().__init__(data, **options)
        del self._roles

    def _begin(self, settings: _engine.Settings) -> None:
        self.first_settings = settings

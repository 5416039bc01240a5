"""umap-learn's estimator, on Driftmap's fast path."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import scipy.sparse
from sklearn.utils.validation import check_is_fitted

from . import _engine
from ._arrays import Floats
from ._estimator import MapEstimator, thread_count
from ._inputs import Kind
from ._messages import warn
from ._rows import distinct_rows, rows_between, stacked
from ._run import Run
from ._search import OF_SETS, GivenIndex, Metric

# How the names of umap-learn's further arguments begin. They tune its own search, start and optimizers.
TUNING = (
    "negative_selection_",
    "negative_sample_scale",
    "exclude_graph_",
    "recursive_",
    "nearest_neighbor_",
    "coarse",
    "init_",
    "umato_",
)


# From umap-learn's names to scikit-learn's.
METRIC_ALIASES = {
    **dict.fromkeys(("linf", "linfty", "linfinity"), "chebyshev"),
    "standardised_euclidean": "seuclidean",
}
METRIC_KEYWORDS = {"sigma": "V", "vinv": "VI"}
# Where a bounded metric says that two rows have nothing in common.
DISCONNECTION_DISTANCES = {"correlation": 2, "cosine": 2, "hellinger": 1, "jaccard": 1, "dice": 1}
STARTS = {"auto": "auto", "spectral": "spectral", "tswspectral": "spectral", "pca": "pca", "random": "random"}
CONTINUOUS_TARGETS = ("l1", "l2", "euclidean", "manhattan", "ordinal", "count")


class NoSearchIndex(ValueError, NotImplementedError):
    """Programs that were written for umap-learn catch the second."""


def lenient(ensure_all_finite: bool | str) -> bool | str:
    """The strict check is left to the engine, which can say where a value fails it."""
    if ensure_all_finite not in (True, False, "allow-nan"):
        raise ValueError(f"ensure_all_finite must be True, False or 'allow-nan', not {ensure_all_finite!r}.")
    return ensure_all_finite if ensure_all_finite == "allow-nan" else False


def disconnects(run: Run) -> bool:
    """Whether a row without an edge is beyond `disconnection_distance`.

    The engine also leaves a sparse row alone that shares no feature, though its cosine distance is only 1.
    """
    limit, metric = run.settings["disconnection_distance"], run.settings["metric"]
    return limit != "auto" and not (metric == "cosine" and limit > 1 and scipy.sparse.issparse(run._source.values))


def blank_disconnected(coordinates: Floats, degrees: Floats) -> None:
    """The warning begins as umap-learn's does, since programs filter it by that."""
    if count := np.count_nonzero(degrees == 0):
        coordinates[degrees == 0] = np.nan
        warn(
            f"{'A few' if count <= 0.1 * len(degrees) else 'A large number'} of your vertices, {count} of "
            f"{len(degrees)}, have no neighbor nearer than disconnection_distance, so their coordinates are NaN. "
            "disconnection_distance=numpy.inf gives them a place, which means nothing."
        )


def usual_repulsion(rows: int, densmap: bool) -> float:
    """The weight that gives a few thousand rows umap-learn's size and grain, to which clusterers are tuned. Large data
    gets more, which keeps more of its neighbors, and so does densMAP, whose sparse groups need the room."""
    return 11.0 if densmap else float(np.clip(3.3 * (rows / 3000) ** 0.4, 3.3, 11))


class UMAP(MapEstimator):
    """Takes the arguments of umap-learn's `UMAP`, with their meanings and defaults.

    `fit(X, y)` lets y guide the map. An argument that cannot be honored raises `ValueError` or warns.

    Parameters
    ----------
    n_neighbors : int
        How many rows, itself included, each row has edges to. Too many are lowered, with a warning.
    n_components : int
        The map's dimensions, up to 100.
    metric : str or function
        Any of scikit-learn's, "hellinger", "matching", or "precomputed" if X holds distances.
    metric_kwds : dict, optional
        Keywords for the metric. Without them, "mahalanobis" and "seuclidean" take their scales from the fitted rows.
    n_epochs : int, optional
        The length of the run. By default fewer rows get more epochs.
    learning_rate : float
        The size of the steps, as a multiple of the usual one.
    init : "auto", "spectral", "tswspectral", "pca", "random" or an array of shape (n_samples, n_components)
        Where the points begin. "auto" is the data's broad shape.
    min_dist, spread : float
        The distance in the map up to which points count as fully similar, and that over which similarity then fades.
    a, b : float, optional
        The kernel's scalars. Unless both are given, both are fitted to `min_dist` and `spread`.
    n_jobs : int
        The threads. -1 is all cores.
    set_op_mix_ratio : float
        At 1 an edge is strong if either row finds it so, and at 0 only if both do.
    local_connectivity : float
        How many of a row's nearest neighbors count in full.
    repulsion_strength, negative_sample_rate : float
        Their product scales the repulsion.
    random_state : int, RandomState or None
        The same seed gives the same map on any number of threads.
    target_metric : str
        "categorical" and "string" take y as classes. "l1", "l2", "euclidean", "manhattan", "ordinal" and "count" take
        it as numbers.
    target_weight : float
        How firmly y guides the map, from 0 to 1.
    transform_mode : "embedding" or "graph"
        "graph" makes no map: `fit_transform` and `transform` return the affinities to the fitted rows.
    force_approximation_algorithm : bool
        Searches for neighbors approximately even in small data.
    verbose : bool
        Shows a progress bar.
    unique : bool
        Maps each distinct row once, and puts its copies on the same spot.
    densmap : bool
        Keeps local density, so that a sparse group is large in the map.
    dens_lambda : float
        How firmly it does, up to 10.
    output_dens : bool
        `fit_transform` also returns the logarithms of the local radii in the data and in the map.
    disconnection_distance : float, optional
        Rows this far apart are never neighbors. By default it is the largest value of a bounded metric. A row that is
        left without a neighbor has NaN as its coordinates.
    precomputed_knn : indices, distances and optionally an index that has `query`
        Each row's neighbors, with -1 for none. `transform` needs the index.
    output_metric, output_metric_kwds, umato
        Must stay at their defaults.
    low_memory, transform_queue_size, angular_rp_forest, target_n_neighbors, target_metric_kwds, transform_seed, \
tqdm_kwds, dens_frac, dens_var_shift, compatibility_layout, optimizer, negative_selection_range, \
negative_sample_scale, exclude_graph_neighbors, negative_sample_scale_adaptation_samples, \
recursive_coarsening_ratio, nearest_neighbor_backend, coarse_layout_weights, coarsen_on_layout_weights, \
init_rescale, init_scale_factor, recursive_init_kwds, umato_n_hubs, umato_global_epochs
        Tune ways of computing that Driftmap does not use, and have no effect.
    device : "cpu", "opencl" or "opencl:N"
        Where the epochs run. `driftmap.devices()` lists them.
    settings : dict, optional
        Anything that `driftmap.Run` takes by keyword, such as `{"normalize": True}`. It overrules the other arguments.

    Attributes
    ----------
    embedding_ : float32 array of shape (n_samples, n_components)
    graph_ : the fuzzy graph of neighbors, as a sparse matrix
    rad_orig_, rad_emb_ : the logarithms of the local radii, if `output_dens`
    notes_ : what was changed on your behalf
    """

    _ARGUMENTS = {
        "neighbors": "n_neighbors",
        "dimensions": "n_components",
        "epochs": "n_epochs",
        "learning-rate": "learning_rate",
        "min-dist": "min_dist",
        "spread": "spread",
        "scalar-a": "a",
        "scalar-b": "b",
        "density": "dens_lambda",
        "union-share": "set_op_mix_ratio",
        "local-connectivity": "local_connectivity",
        "disconnection-distance": "disconnection_distance",
    }

    # A model that was pickled by release 0.2 has none of these.
    _rows: Any = None  # the features as they were given, if the run has only their neighbors
    _unique_inverse_: Any = None
    _disconnects = False
    _supervised = False

    def __init__(
        self,
        n_neighbors: int = 15,
        n_components: int = 2,
        metric: Metric = "euclidean",
        metric_kwds: Mapping[str, Any] | None = None,
        output_metric: str = "euclidean",
        output_metric_kwds: Mapping[str, Any] | None = None,
        n_epochs: int | None = None,
        learning_rate: float = 1.0,
        init: Any = "auto",
        min_dist: float = 0.1,
        spread: float = 1.0,
        low_memory: bool = True,
        n_jobs: int | None = -1,
        set_op_mix_ratio: float = 1.0,
        local_connectivity: float = 1.0,
        repulsion_strength: float = 1.0,
        negative_sample_rate: float = 5,
        transform_queue_size: float = 4.0,
        a: float | None = None,
        b: float | None = None,
        random_state: Any = None,
        angular_rp_forest: bool = False,
        target_n_neighbors: int = -1,
        target_metric: str = "categorical",
        target_metric_kwds: Mapping[str, Any] | None = None,
        target_weight: float = 0.5,
        transform_seed: int = 42,
        transform_mode: str = "embedding",
        force_approximation_algorithm: bool = False,
        verbose: bool = False,
        tqdm_kwds: Mapping[str, Any] | None = None,
        unique: bool = False,
        densmap: bool = False,
        dens_lambda: float = 2.0,
        dens_frac: float = 0.3,
        dens_var_shift: float = 0.1,
        output_dens: bool = False,
        disconnection_distance: float | None = None,
        precomputed_knn: Any = (None, None, None),
        compatibility_layout: bool | None = None,
        optimizer: str | None = None,
        negative_selection_range: Any = "auto",
        negative_sample_scale: Any = None,
        exclude_graph_neighbors: bool = False,
        negative_sample_scale_adaptation_samples: int = 128,
        recursive_coarsening_ratio: int = 4,
        nearest_neighbor_backend: Any = "auto",
        coarse_layout_weights: str = "transition",
        coarsen_on_layout_weights: bool = True,
        init_rescale: str = "balance",
        init_scale_factor: float = 1.0,
        recursive_init_kwds: Any = None,
        umato: bool = False,
        umato_n_hubs: Any = None,
        umato_global_epochs: Any = None,
        *,
        device: str = "cpu",
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.n_components = n_components
        self.metric = metric
        self.metric_kwds = metric_kwds
        self.output_metric = output_metric
        self.output_metric_kwds = output_metric_kwds
        self.n_epochs = n_epochs
        self.learning_rate = learning_rate
        self.init = init
        self.min_dist = min_dist
        self.spread = spread
        self.low_memory = low_memory
        self.n_jobs = n_jobs
        self.set_op_mix_ratio = set_op_mix_ratio
        self.local_connectivity = local_connectivity
        self.repulsion_strength = repulsion_strength
        self.negative_sample_rate = negative_sample_rate
        self.transform_queue_size = transform_queue_size
        self.a = a
        self.b = b
        self.random_state = random_state
        self.angular_rp_forest = angular_rp_forest
        self.target_n_neighbors = target_n_neighbors
        self.target_metric = target_metric
        self.target_metric_kwds = target_metric_kwds
        self.target_weight = target_weight
        self.transform_seed = transform_seed
        self.transform_mode = transform_mode
        self.force_approximation_algorithm = force_approximation_algorithm
        self.verbose = verbose
        self.tqdm_kwds = tqdm_kwds
        self.unique = unique
        self.densmap = densmap
        self.dens_lambda = dens_lambda
        self.dens_frac = dens_frac
        self.dens_var_shift = dens_var_shift
        self.output_dens = output_dens
        self.disconnection_distance = disconnection_distance
        self.precomputed_knn = precomputed_knn
        self.compatibility_layout = compatibility_layout
        self.optimizer = optimizer
        self.negative_selection_range = negative_selection_range
        self.negative_sample_scale = negative_sample_scale
        self.exclude_graph_neighbors = exclude_graph_neighbors
        self.negative_sample_scale_adaptation_samples = negative_sample_scale_adaptation_samples
        self.recursive_coarsening_ratio = recursive_coarsening_ratio
        self.nearest_neighbor_backend = nearest_neighbor_backend
        self.coarse_layout_weights = coarse_layout_weights
        self.coarsen_on_layout_weights = coarsen_on_layout_weights
        self.init_rescale = init_rescale
        self.init_scale_factor = init_scale_factor
        self.recursive_init_kwds = recursive_init_kwds
        self.umato = umato
        self.umato_n_hubs = umato_n_hubs
        self.umato_global_epochs = umato_global_epochs
        self.device = device
        self.settings = settings

    def fit(self, X: Any, y: Any = None, ensure_all_finite: bool | str = True) -> "UMAP":
        """Makes the map of X: features, or distances under `metric="precomputed"`. y guides it, by `target_metric`.

        `ensure_all_finite="allow-nan"` lets NaN pass, and False infinity too. A function as the metric gets them as
        they are. Among distances they stand for no edge, and among features for their column's median.
        """
        with self._draft() as draft:
            draft._fit_rows(draft._validated(X, True, lenient(ensure_all_finite)), y, ensure_all_finite is True)
        return self

    def fit_transform(self, X: Any, y: Any = None, ensure_all_finite: bool | str = True) -> Any:
        """As `fit`, and returns the coordinates, or what `transform_mode` and `output_dens` ask for."""
        self.fit(X, y, ensure_all_finite)
        if self.transform_mode == "graph":
            return self.graph_
        return (self.embedding_, self.rad_orig_, self.rad_emb_) if self.output_dens else self.embedding_

    def transform(self, X: Any, ensure_all_finite: bool | str = True) -> Any:
        """Places the new rows X on the map, which stays as it is. A data frame's columns are matched by name.

        `ensure_all_finite` is as for `fit`, and lets gaps pass only if that did.
        """
        placed = self._placed_rows(X, ensure_all_finite)
        if self.transform_mode == "graph":
            indices, weights = placed.neighbors()
            offsets = np.arange(0, indices.size + 1, indices.shape[1])
            shape = len(indices), len(self._fitted_run().layout)
            graph = scipy.sparse.csr_matrix((weights.ravel(), indices.ravel(), offsets), shape)
            graph.eliminate_zeros()
            return graph
        coordinates = placed.coordinates()
        if self._disconnects:
            indices, weights = placed.neighbors()
            has_place = self._fitted_run()._map.degrees().ravel() > 0
            blank_disconnected(coordinates, (weights * has_place[indices]).sum(axis=1))
        return coordinates

    def novelty(self, X: Any, ensure_all_finite: bool | str = True) -> Floats:
        """How unlike the fitted rows each new row of X is. Above 1 it is unlike any, and its place means little.

        It is the row's distance to its neighbors, over the most that is usual in the map, and infinite for a row
        without a neighbor. The arguments are as for `transform`.
        """
        return self._placed_rows(X, ensure_all_finite).novelties().ravel()

    def inverse_transform(self, X: Any) -> Floats:
        """Rows that would lie at the places X of the map: the weighted means of the rows that lie around them.

        A column that a pickle has left out is NaN.
        """
        rows = self._fitted_rows("inverse_transform")
        if scipy.sparse.issparse(rows) or self.metric in (*OF_SETS, "jaccard", "hamming"):
            raise ValueError("inverse_transform is not for sparse rows, nor for a metric of sets.")
        between = rows_between(rows, self.embedding_, X)
        between[:, list(self._fitted_run()._source.blanked)] = np.nan
        return between

    def update(self, X: Any, ensure_all_finite: bool | str = True) -> "UMAP":
        """Adds the rows X, and lets the whole map settle from where it is. `ensure_all_finite` is as for `fit`."""
        rows = self._fitted_rows("update")
        if self._supervised or self._fitted_run()._source.labels is not None:
            raise ValueError("update is not for a map that y has guided. Fit it again to all rows.")
        if self.precomputed_knn is not None and self.precomputed_knn[0] is not None:
            raise ValueError("update is not for a map of precomputed_knn.")
        X = self._validated(X, False, lenient(ensure_all_finite))
        start = np.nan_to_num(np.vstack([self.embedding_, self._placed(X).coordinates()]))
        with self._draft() as draft:
            draft._fit_rows(
                stacked(rows, X, self._fitted_run()._source.columns), None, ensure_all_finite is True, start
            )
            if run := draft._run:
                run._source.blanked = self._fitted_run()._source.blanked
                run._require_values(run._map.settings())
        return self

    def __add__(self, other: object) -> "UMAP":
        raise NotImplementedError("Driftmap has no operators between models. Weigh the columns of one table instead.")

    __sub__ = __mul__ = __add__

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.3 kept all that it was given beside the run, such as a frame with its ids."""
        super().__setstate__(state)
        if self._rows is not None:
            self._keep_rows(self._rows)

    def _keep_rows(self, X: Any) -> None:
        """`update` and `inverse_transform` need an array of features, which a run of neighbors lacks."""
        of_neighbors = self._run is not None and self._run._source.kind == "neighbors"
        self._rows = X if of_neighbors and not hasattr(X, "columns") else None

    def _placed_rows(self, X: Any, ensure_all_finite: bool | str) -> _engine.Placed:
        check_is_fitted(self)
        if self._search is None and self._fitted_run()._source.kind == "neighbors":
            raise NoSearchIndex("transform needs a search index as the third part of precomputed_knn.")
        checks = ensure_all_finite if self._search or self._fitted_run()._preparation.get("fill_gaps") else False
        X = self._validated(X, False, checks)
        if self.metric == "precomputed" and self._unique_inverse_ is not None:
            X = X[:, np.unique(self._unique_inverse_, return_index=True)[1]]
        return self._placed(X)

    def _fitted_rows(self, method: str) -> Any:
        source = self._fitted_run()._source
        rows = self._for_every_row(source.values) if source.kind == "features" and not source.columns else self._rows
        if source.columns and source.columns.reading and source.columns.reading.is_whole:
            rows = self._for_every_row(source.columns.numbers(source.values).astype(np.float32))
        if rows is None or self.metric == "precomputed" or self.transform_mode == "graph":
            raise ValueError(
                f"{method} needs a map that was made from an array of features, or a frame of nothing else."
            )
        return rows

    def _fit_rows(self, X: Any, y: Any, finite: bool, start: Any = None) -> None:
        if y is not None and len(y := np.asarray(y)) != X.shape[0]:
            raise ValueError(f"y has {len(y)} entries, and X has {X.shape[0]} rows.")
        if start is None and not isinstance(self.init, str):
            start = self._start_options(self.init, STARTS, (X.shape[0], self.n_components))["start"]
        given, self._supervised, self._unique_inverse_ = X, y is not None, None
        has_lists = self.precomputed_knn is not None and self.precomputed_knn[0] is not None
        if self.unique and (has_lists or (self.metric == "precomputed" and scipy.sparse.issparse(X))):
            warn("unique=True has no effect on given neighbors, which do not tell which rows are equal.")
        elif self.unique and (self.metric != "precomputed" or X.shape[0] == X.shape[1]):  # the run refuses others
            kept, self._unique_inverse_ = distinct_rows(X)
            X = X.iloc[kept] if hasattr(X, "iloc") else X[np.ix_(kept, kept) if self.metric == "precomputed" else kept]
            y, start = (None if each is None else np.asarray(each)[kept] for each in (y, start))
        self._fit(X, y, finite, **({} if start is None or "init" in (self.settings or {}) else {"start": start}))
        self._keep_rows(given)

        for name in ("rad_orig_", "rad_emb_"):
            self.__dict__.pop(name, None)
        if self.output_dens and self.transform_mode != "graph":
            in_map = Run(self.embedding_, neighbors=self._fitted_run().settings["neighbors"], affinity="exponential")
            self.rad_orig_, self.rad_emb_ = (
                self._for_every_row(run._map.log_radii().ravel()) for run in (self._fitted_run(), in_map)
            )
        self._disconnects = self._run is not None and disconnects(self._run)
        if self._disconnects:
            blank_disconnected(self.embedding_, self._fitted_run()._map.degrees().ravel())
        self.embedding_ = self._for_every_row(self.embedding_)

    def _for_every_row(self, values: Floats) -> Floats:
        return values if self._unique_inverse_ is None else values[self._unique_inverse_]

    def _finish(self, run: Run, options: Mapping[str, Any]) -> None:
        if self.transform_mode != "graph":
            run.finish()

    def _metric(self) -> tuple[Metric, Mapping[str, Any] | None]:
        parameters = {METRIC_KEYWORDS.get(name, name): value for name, value in (self.metric_kwds or {}).items()}
        if not isinstance(self.metric, str):
            return self.metric, self.metric_kwds
        return METRIC_ALIASES.get(self.metric, self.metric), parameters

    def _input(self, X: Any, options: dict[str, Any], finite: bool) -> tuple[Any, Kind]:
        if self.precomputed_knn is None or self.precomputed_knn[0] is None:
            return super()._input(X, options, finite)
        indices, distances, index = (*self.precomputed_knn, None)[:3]
        if len(indices) != X.shape[0]:
            raise ValueError(f"precomputed_knn has {len(indices)} rows, and X has {X.shape[0]}.")
        if index is None:
            warn("precomputed_knn has no search index, which transforming new data would need.")
        else:
            self._search = GivenIndex(index, min(options["neighbors"], X.shape[0]) - 1)
        return (indices, distances), "neighbors"

    def _check_arguments(self) -> None:
        self._refuse("output_metric", "output_metric_kwds", "umato")
        if self.transform_mode not in ("embedding", "graph"):
            raise ValueError(f"transform_mode must be embedding or graph, not {self.transform_mode!r}.")
        self._require_within("n_neighbors", 2)
        self._require_within("n_components", 1, 100)
        self._require_within("target_weight", 0, 1)
        self._require_within("dens_frac", 0, 1)
        for name in ("repulsion_strength", "negative_sample_rate", "dens_lambda", "dens_var_shift"):
            self._require_within(name, 0)
        if self.target_n_neighbors != -1:
            self._require_within("target_n_neighbors", 2, whole=True)
        self._warn_unused("low_memory", "transform_queue_size", "angular_rp_forest", "transform_seed", "tqdm_kwds")
        self._warn_unused("target_n_neighbors", "target_metric_kwds", "dens_frac", "dens_var_shift")
        self._warn_unused("compatibility_layout", "optimizer", *(() if self.densmap else ("dens_lambda",)))
        self._warn_unused(*(name for name in vars(self) if name.startswith(TUNING)))

    def _target_options(self, y: Any) -> dict[str, Any]:
        if y is None or self.target_metric in ("categorical", "string"):
            return {"labels": y}
        if self.target_metric not in CONTINUOUS_TARGETS:
            names = ", ".join(("categorical", "string", *CONTINUOUS_TARGETS))
            raise ValueError(f"target_metric must be one of {names}, not {self.target_metric!r}.")
        return {"targets": np.sqrt(y) if self.target_metric == "count" else y}  # counts vary more as they grow

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        self._check_arguments()
        repulsion = self.repulsion_strength * self.negative_sample_rate / 5
        limit = self.disconnection_distance
        if limit is None and isinstance(self.metric, str) and "metric" not in (self.settings or {}):
            limit = DISCONNECTION_DISTANCES.get(self.metric)
        return {
            **(self._start_options(self.init, STARTS, X.shape) if isinstance(self.init, str) else {}),
            "neighbors": self.n_neighbors,
            "dimensions": self.n_components,
            "epochs": self.n_epochs,
            "learning_rate": self.learning_rate,
            "affinity": "exponential",
            "symmetrize": "fuzzy",
            "union_share": self.set_op_mix_ratio,
            "local_connectivity": self.local_connectivity,
            "disconnection_distance": None if limit == np.inf else limit,
            "density": self.dens_lambda if self.densmap else 0,
            "scalars": "fitted",
            "min_dist": self.min_dist,
            "spread": self.spread,
            **self._scalar_options(self.a, self.b),
            "repulsion_weight": max(1e-6, repulsion * usual_repulsion(X.shape[0], self.densmap)),
            "neighbor_search": "approximate" if self.force_approximation_algorithm else "auto",
            **self._target_options(y),
            "label_weight": self.target_weight,
            "threads": thread_count(self.n_jobs),
        }

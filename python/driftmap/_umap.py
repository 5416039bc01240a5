"""umap-learn's estimator, on Driftmap's fast path."""

from collections.abc import Mapping
from typing import Any

from . import _engine
from ._estimator import MapEstimator, Metric, thread_count
from ._inputs import Kind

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
    "matching": "hamming",
    "standardised_euclidean": "seuclidean",
}
METRIC_KEYWORDS = {"sigma": "V", "vinv": "VI"}


class UMAP(MapEstimator):
    """Takes the arguments of umap-learn's `UMAP`, with their meanings and defaults.

    `fit(X, y)` lets the classes in y guide the map. An argument that cannot be honored raises `ValueError` or warns.

    Parameters
    ----------
    device : "cpu", "opencl" or "opencl:N"
        Where the epochs run. `driftmap.devices()` lists them.
    settings : dict, optional
        Anything that `driftmap.Run` takes by keyword, such as `{"normalize": True}`. It overrules the other arguments.

    Attributes
    ----------
    embedding_ : float32 array of shape (n_samples, n_components)
    graph_ : the fuzzy graph of neighbors, as a sparse matrix
    notes_ : what was changed on your behalf
    """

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

    def _metric(self) -> tuple[Metric, Mapping[str, Any] | None]:
        parameters = {METRIC_KEYWORDS.get(name, name): value for name, value in (self.metric_kwds or {}).items()}
        if not isinstance(self.metric, str):
            return self.metric, self.metric_kwds
        return METRIC_ALIASES.get(self.metric, self.metric), parameters

    def _input(self, X: Any, options: dict[str, Any]) -> tuple[Any, Kind]:
        if self.precomputed_knn is None or self.precomputed_knn[0] is None:
            return super()._input(X, options)
        if len(self.precomputed_knn[0]) != X.shape[0]:
            raise ValueError(f"precomputed_knn has {len(self.precomputed_knn[0])} rows, and X has {X.shape[0]}.")
        return self.precomputed_knn[:2], "neighbors"

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        self._refuse("output_metric", "output_metric_kwds", "set_op_mix_ratio", "local_connectivity", "transform_mode")
        self._refuse("densmap", "output_dens", "umato", "disconnection_distance")
        if y is not None:
            self._refuse("target_metric", "target_metric_kwds")
        self._warn_unused("low_memory", "transform_queue_size", "angular_rp_forest", "transform_seed", "tqdm_kwds")
        self._warn_unused("unique", "target_n_neighbors", "dens_lambda", "dens_frac", "dens_var_shift")
        self._warn_unused(
            "compatibility_layout", "optimizer", *(name for name in vars(self) if name.startswith(TUNING))
        )
        if self.a is None or self.b is None:  # umap-learn then fits both
            self._warn_unused("a", "b")
        if min(self.repulsion_strength, self.negative_sample_rate) < 0:
            raise ValueError("repulsion_strength and negative_sample_rate cannot be negative.")
        starts = {"auto": "auto", "spectral": "spectral", "tswspectral": "spectral", "pca": "pca", "random": "random"}
        repulsion = self.repulsion_strength * self.negative_sample_rate / 5
        return {
            **self._start_options(self.init, starts),
            "neighbors": self.n_neighbors,
            "dimensions": self.n_components,
            "epochs": self.n_epochs,
            "learning_rate": self.learning_rate,
            "affinity": "exponential",
            "symmetrize": "fuzzy",
            "scalars": "fitted",
            "min_dist": self.min_dist,
            "spread": self.spread,
            **({} if self.a is None or self.b is None else {"scalar_a": self.a, "scalar_b": self.b}),
            "repulsion_weight": None if repulsion == 1 else max(1e-6, repulsion * _engine.USUAL_REPULSION),
            "neighbor_search": "approximate" if self.force_approximation_algorithm else "auto",
            "labels": y,
            "label_weight": self.target_weight,
            "threads": thread_count(self.n_jobs),
        }

"""scikit-learn's t-SNE, on Driftmap's fast path."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from . import _engine
from ._estimator import MapEstimator, thread_count
from ._messages import warn
from ._run import Run
from ._search import Metric

# Up to this many rows the exact repulsion takes no time to speak of, and the divergence ends lower.
MOST_SUMMED_EXACTLY = 500
USUAL_REACH = 3  # neighbors for each unit of perplexity


class TSNE(MapEstimator):
    """Takes the arguments of scikit-learn's `TSNE`, and can also `transform` new rows.

    Parameters
    ----------
    n_components : int
        The map's dimensions, up to 100.
    perplexity : float
        The effective number of neighbors of each row. One that the rows are too few for is lowered, with a warning.
    early_exaggeration : float
        How many times stronger attraction is early in the run.
    learning_rate : float or "auto"
        Counts as a multiple of scikit-learn's automatic one.
    max_iter : int
        The most epochs. A run stops once it has settled, which is usually well before.
    n_iter_without_progress, min_grad_norm
        Have no effect.
    metric : str or function
        Any of scikit-learn's, "hellinger", or "precomputed" if X holds distances.
    metric_params : dict, optional
        Keywords for the metric.
    init : "pca", "random" or an array of shape (n_samples, n_components)
        Where the points begin.
    verbose : int
        Shows a progress bar.
    random_state : int, RandomState or None
        The same seed gives the same map on any number of threads.
    method : "barnes_hut" or "exact"
        How the repulsion is summed.
    angle : float
        Barnes-Hut's accuracy, as a multiple of its default of 0.5. Lower is more exact.
    n_jobs : int, optional
        The threads. None is all cores.
    device : "cpu", "opencl" or "opencl:N"
        Where the epochs run. `driftmap.devices()` lists them.
    settings : dict, optional
        Anything that `driftmap.Run` takes by keyword, such as `{"anchor": 1}`. It overrules the other arguments.

    Attributes
    ----------
    embedding_ : float32 array of shape (n_samples, n_components)
    kl_divergence_ : float
    n_iter_ : the number of the last epoch, counting from 0
    notes_ : what was changed on your behalf
    """

    _ARGUMENTS = {
        "dimensions": "n_components",
        "perplexity": "perplexity",
        "exaggeration": "early_exaggeration",
        "epochs": "max_iter",
    }

    def __init__(
        self,
        n_components: int = 2,
        *,
        perplexity: float = 30.0,
        early_exaggeration: float = 12.0,
        learning_rate: float | str = "auto",
        max_iter: int = 1000,
        n_iter_without_progress: int = 300,
        min_grad_norm: float = 1e-7,
        metric: Metric = "euclidean",
        metric_params: Mapping[str, Any] | None = None,
        init: Any = "pca",
        verbose: int = 0,
        random_state: Any = None,
        method: str = "barnes_hut",
        angle: float = 0.5,
        n_jobs: int | None = None,
        device: str = "cpu",
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.n_components = n_components
        self.perplexity = perplexity
        self.early_exaggeration = early_exaggeration
        self.learning_rate = learning_rate
        self.max_iter = max_iter
        self.n_iter_without_progress = n_iter_without_progress
        self.min_grad_norm = min_grad_norm
        self.metric = metric
        self.metric_params = metric_params
        self.init = init
        self.verbose = verbose
        self.random_state = random_state
        self.method = method
        self.angle = angle
        self.n_jobs = n_jobs
        self.device = device
        self.settings = settings

    @property
    def kl_divergence_(self) -> float:
        return self._fitted_run().loss

    def _metric(self) -> tuple[Metric, Mapping[str, Any] | None]:
        return self.metric, self.metric_params

    def _finish(self, run: Run, options: Mapping[str, Any]) -> None:
        if run.last_epoch > self.max_iter and "epochs" not in options:
            run.change(epochs=self.max_iter)
        run.finish()

    def _fit(self, X: Any, y: Any, finite: bool = True, **overruling: Any) -> None:
        super()._fit(X, y, finite, **overruling)
        self.n_iter_ = max(0, self.n_iter_ - 1)

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        self._warn_unused("n_iter_without_progress", "min_grad_norm")
        if self.method not in ("barnes_hut", "exact"):
            raise ValueError(f"method must be barnes_hut or exact, not {self.method!r}.")
        self._require_within("angle", 0, 1)

        self._require_within("early_exaggeration", 1, 100)
        usual_rate = max(X.shape[0] / max(self.early_exaggeration, 1) / 4, 50)
        if self.learning_rate != "auto":
            self._require_within("learning_rate", 1e-9)
        self.learning_rate_ = usual_rate if self.learning_rate == "auto" else float(self.learning_rate)
        options = {
            **self._start_options(self.init, {"pca": "pca", "random": "random"}, (X.shape[0], self.n_components)),
            "normalize": True,
            "affinity": "gaussian",
            "pseudo_distance": False,
            "dimensions": self.n_components,
            "perplexity": self.perplexity,
            "exaggeration": self.early_exaggeration,
            "learning_rate": min(max(self.learning_rate_ / usual_rate, 1e-3), 1e3),
            "threads": thread_count(self.n_jobs),
        }
        if isinstance(self.perplexity, Real) and 0 < self.perplexity < X.shape[0] <= USUAL_REACH * self.perplexity:
            options["perplexity_reach"] = max(1, (X.shape[0] - 0.5) / self.perplexity)  # all other rows
        if self.max_iter == 0:
            options["epochs"] = 0
        if self.method == "exact":
            self._warn_unused("angle")
            if "theta" in (self.settings or {}):
                warn("theta has no effect under method='exact'.")
            options.update(repulsion="exact", neighbor_search="exact")
        elif self.angle != 0.5:
            options.update(repulsion="barnes-hut", theta=_engine.USUAL_THETA * self.angle / 0.5)
        elif X.shape[0] <= MOST_SUMMED_EXACTLY and "theta" not in (self.settings or {}):
            options.update(repulsion="exact")
        return options

"""scikit-learn's t-SNE, on Driftmap's fast path."""

from collections.abc import Mapping
from typing import Any

from . import _engine
from ._estimator import MapEstimator, Metric, thread_count
from ._inputs import Kind
from ._run import Run


class TSNE(MapEstimator):
    """Takes the arguments of scikit-learn's `TSNE`, and can also `transform` new rows.

    It stops once it has settled, which is usually well before `max_iter`. `learning_rate` and `angle` count as
    multiples of their defaults.

    Parameters
    ----------
    device : "cpu", "opencl" or "opencl:N"
        Where the epochs run. `driftmap.devices()` lists them.
    settings : dict, optional
        Anything that `driftmap.Run` takes by keyword, such as `{"anchor": 1}`. It overrules the other arguments.

    Attributes
    ----------
    embedding_ : float32 array of shape (n_samples, n_components)
    kl_divergence_ : float
    n_iter_ : the epochs that it ran
    notes_ : what was changed on your behalf
    """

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

    def _start(self, data: Any, kind: Kind, options: dict[str, Any]) -> Run:
        run = Run(data, kind, **options)
        return run.change(epochs=self.max_iter) if run.last_epoch > self.max_iter and "epochs" not in options else run

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        self._warn_unused("n_iter_without_progress", "min_grad_norm")
        if self.method not in ("barnes_hut", "exact"):
            raise ValueError(f"method must be barnes_hut or exact, not {self.method!r}.")
        usual_rate = max(X.shape[0] / max(self.early_exaggeration, 1) / 4, 50)
        self.learning_rate_ = usual_rate if self.learning_rate == "auto" else float(self.learning_rate)
        options = {
            **self._start_options(self.init, {"pca": "pca", "random": "random"}),
            "normalize": True,
            "affinity": "gaussian",
            "pseudo_distance": False,
            "dimensions": self.n_components,
            "perplexity": self.perplexity,
            "exaggeration": self.early_exaggeration,
            "learning_rate": self.learning_rate_ / usual_rate,
            "threads": thread_count(self.n_jobs),
        }
        if self.method == "exact":
            options.update(repulsion="exact", neighbor_search="exact")
        elif self.angle != 0.5:
            options.update(repulsion="barnes-hut", theta=_engine.USUAL_THETA * self.angle / 0.5)
        return options

"""The estimator of the GDR paper, in which every difference between t-SNE and UMAP is an argument."""

from collections.abc import Mapping
from typing import Any

from ._estimator import MapEstimator, Metric, thread_count


class GDR(MapEstimator):
    """Takes the arguments of the authors' `GradientDR` (Draganov and others, 2023), and runs their update rule.

    `normalized=True` gives t-SNE's picture, and False UMAP's.

    Parameters
    ----------
    amplify_grads : bool, optional
        Momentum and a constant rate. By default it goes with `normalized`, which needs it.
    optimize_method : "gdr", "umap" or "tsne"
        One negative sample for each edge; `neg_sample_rate` of them, with immediate updates; or Barnes-Hut.
    device : "cpu", "opencl" or "opencl:N"
        Where the epochs run. `driftmap.devices()` lists them.
    settings : dict, optional
        Anything that `driftmap.Run` takes by keyword. It overrules the other arguments.

    Attributes
    ----------
    embedding_ : float32 array of shape (n_samples, dim)
    graph_ : the affinities, as a sparse matrix
    notes_ : what was changed on your behalf
    """

    def __init__(
        self,
        n_neighbors: int = 15,
        dim: int = 2,
        n_epochs: int | None = None,
        learning_rate: float | None = None,
        random_init: bool = False,
        pseudo_distance: bool = True,
        tsne_symmetrization: bool = False,
        optimize_method: str = "gdr",
        normalized: bool = False,
        accelerated: bool = False,
        angular: bool = False,
        sym_attraction: bool = True,
        nn_alg: Any = None,
        frob: bool = False,
        cython: bool = False,
        torch: bool = False,
        gpu: bool = False,
        amplify_grads: bool | None = None,
        min_dist: float = 0.1,
        spread: float = 1.0,
        num_threads: int = -1,
        neg_sample_rate: int = 5,
        a: float | None = None,
        b: float | None = None,
        random_state: Any = None,
        verbose: bool = False,
        *,
        device: str = "cpu",
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.dim = dim
        self.n_epochs = n_epochs
        self.learning_rate = learning_rate
        self.random_init = random_init
        self.pseudo_distance = pseudo_distance
        self.tsne_symmetrization = tsne_symmetrization
        self.optimize_method = optimize_method
        self.normalized = normalized
        self.accelerated = accelerated
        self.angular = angular
        self.sym_attraction = sym_attraction
        self.nn_alg = nn_alg
        self.frob = frob
        self.cython = cython
        self.torch = torch
        self.gpu = gpu
        self.amplify_grads = amplify_grads
        self.min_dist = min_dist
        self.spread = spread
        self.num_threads = num_threads
        self.neg_sample_rate = neg_sample_rate
        self.a = a
        self.b = b
        self.random_state = random_state
        self.verbose = verbose
        self.device = device
        self.settings = settings

    def _metric(self) -> tuple[Metric, None]:
        return "cosine" if self.angular else "euclidean", None

    def _method_options(self) -> dict[str, Any]:
        amplified = bool(self.normalized if self.amplify_grads is None else self.amplify_grads)
        amplify = "on" if amplified else "off"
        sampling = "both" if self.accelerated else "off"
        if self.optimize_method == "umap":
            self._warn_unused("accelerated")
            samples = {"samples": self.neg_sample_rate, "repulsion_weight": self.neg_sample_rate}
            return {"amplify": amplify, "scalar_sampling": "on", "update": "immediate", **samples}
        self._warn_unused("neg_sample_rate")
        if self.optimize_method == "tsne":
            return {"amplify": amplify, "scalar_sampling": sampling, "repulsion": "barnes-hut", "samples": None}
        if self.optimize_method != "gdr":
            raise ValueError(f"optimize_method must be gdr, umap or tsne, not {self.optimize_method!r}.")
        return {"amplify": "gdr" if amplified == bool(self.normalized) else amplify, "scalar_sampling": sampling}

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        self._refuse("nn_alg")
        self._warn_unused("cython", "torch")
        usual_rate = X.shape[0] / 500 if self.normalized else 1
        return {
            **self._method_options(),
            "preset": "gdr",
            "device": "opencl" if self.gpu and self.device == "cpu" else self.device,
            "neighbors": self.n_neighbors,
            "dimensions": self.dim,
            "epochs": self.n_epochs,
            "learning_rate": 1 if self.learning_rate is None else self.learning_rate / usual_rate,
            "init": "random" if self.random_init else "spectral",
            "pseudo_distance": bool(self.pseudo_distance),
            "symmetrize": "mean" if self.tsne_symmetrization else "fuzzy",
            "normalize": bool(self.normalized),
            "symmetric_attraction": bool(self.sym_attraction),
            "loss": "frobenius" if self.frob else "kl",
            "scalars": "fitted",
            "min_dist": self.min_dist,
            "spread": self.spread,
            "scalar_a": self.a,
            "scalar_b": self.b,
            "threads": thread_count(self.num_threads),
        }

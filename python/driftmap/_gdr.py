"""The estimator of the GDR paper, in which every difference between t-SNE and UMAP is an argument."""

from collections.abc import Mapping
from typing import Any

from ._arrays import Floats
from ._estimator import MapEstimator, thread_count
from ._search import Metric


class GDR(MapEstimator):
    """Takes the arguments of the authors' `GradientDR` (Draganov and others, 2023), and runs their update rule.

    `normalized=True` gives t-SNE's picture, and False UMAP's.

    Parameters
    ----------
    n_neighbors : int
        How many rows, itself included, each row has edges to. Too many are lowered, with a warning.
    dim : int
        The map's dimensions.
    n_epochs : int, optional
        The length of the run.
    learning_rate : float, optional
        By default 1, or the number of rows over 500 if `normalized`.
    random_init : bool
        Starts at random, and not from the spectral layout.
    pseudo_distance : bool
        Measures each row's distances from its nearest neighbor.
    tsne_symmetrization : bool
        Joins the two directions of an edge by their mean, and not by their fuzzy union.
    normalized : bool, or a number from 0 to 1
        Divides the similarities by their sum. A number is a position of the dial.
    accelerated : bool
        Samples weak edges less often.
    angular : bool
        Measures the cosine distance in the data.
    sym_attraction : bool
        An edge moves both of its ends.
    frob : bool
        Minimizes the Frobenius norm, and not the Kullback-Leibler divergence.
    nn_alg, cython, torch
        The first must be None, and the others have no effect.
    gpu : bool
        The same as `device="opencl"`.
    min_dist, spread : float
        The distance in the map up to which points count as fully similar, and that over which similarity then fades.
    a, b : float, optional
        The kernel's scalars. Unless both are given, both are fitted to `min_dist` and `spread`.
    num_threads : int
        -1 is all cores.
    neg_sample_rate : int
        Negative samples for each edge, under `optimize_method="umap"`.
    random_state : int, RandomState or None
        The same seed gives the same map on any number of threads.
    verbose : bool
        Shows a progress bar.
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
    embedding_, embedding : float32 array of shape (n_samples, dim)
    graph_ : the affinities, as a sparse matrix
    notes_ : what was changed on your behalf
    """

    _ARGUMENTS = {
        "neighbors": "n_neighbors",
        "dimensions": "dim",
        "epochs": "n_epochs",
        "min-dist": "min_dist",
        "spread": "spread",
        "scalar-a": "a",
        "scalar-b": "b",
        "samples": "neg_sample_rate",
    }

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
        normalized: float = False,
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

    @property
    def embedding(self) -> Floats:
        """The authors' name for `embedding_`."""
        return self.embedding_

    def _metric(self) -> tuple[Metric, None]:
        return "cosine" if self.angular else "euclidean", None

    def _method_options(self) -> dict[str, Any]:
        amplified = bool(self.normalized >= 0.5 if self.amplify_grads is None else self.amplify_grads)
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
        return {"amplify": "gdr" if amplified == (self.normalized >= 0.5) else amplify, "scalar_sampling": sampling}

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        self._refuse("nn_alg")
        self._warn_unused("cython", "torch")
        if self.learning_rate is not None:
            self._require_within("learning_rate", 1e-9)
        usual_rate = X.shape[0] / 500 if self.normalized >= 0.5 else 1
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
            "normalize": float(self.normalized),
            "symmetric_attraction": bool(self.sym_attraction),
            "loss": "frobenius" if self.frob else "kl",
            "scalars": "fitted",
            "min_dist": self.min_dist,
            "spread": self.spread,
            **self._scalar_options(self.a, self.b),
            "threads": thread_count(self.num_threads, "num_threads"),
        }

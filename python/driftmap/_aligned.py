"""umap-learn's maps of a sequence of data sets."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from ._arrays import Floats
from ._matching import predecessors_by_relations
from ._messages import warn
from ._run import Run
from ._umap import UMAP

USUAL_REGULARISATION = 1e-2
USUAL_WINDOW = 3
OWN_ARGUMENTS = ("alignment_regularisation", "alignment_window_size", "settings")
OF_WHOLE_SEQUENCE = ("n_components", "random_state", "init", "metric_kwds")


class FollowingUMAP(UMAP):
    """Goes on from the run of the slice before, which it leaves as it is."""

    def follow(self, X: Any, y: Any, earlier: Run, relations: Mapping[int, int]) -> "FollowingUMAP":
        self._earlier, self._relations = earlier, relations
        self.fit(X, y)
        del self._earlier, self._relations
        return self

    def _finish(self, run: Run, options: Mapping[str, Any]) -> None:
        earlier, settings = self._earlier._map, run._map.settings()
        if options["epochs"] is not None:
            settings.set("epochs", str(earlier.epoch() + options["epochs"]))
        counts = len(self._earlier.layout), len(run.layout)
        predecessors = predecessors_by_relations(self._relations, counts)
        if self._relations:
            run._made = earlier.carried_to(run._map, settings, predecessors, lambda *_: None)
        run.finish()


class AlignedUMAP(BaseEstimator):
    """A map for each data set of a sequence, tied to the one before. It takes umap-learn's arguments.

    >>> maps = driftmap.AlignedUMAP().fit([X1, X2], relations=[{i: i for i in range(len(X1))}]).embeddings_

    Parameters
    ----------
    alignment_regularisation : float
        How firmly a row that keeps its neighbors keeps its place. The setting `tie` is a hundred times this.
    alignment_window_size : int
        Has no effect, since a map is tied only to the one before. So `update` changes no earlier one.
    n_neighbors, n_components, metric, metric_kwds, n_epochs, learning_rate, init, min_dist, spread, low_memory, \
set_op_mix_ratio, local_connectivity, repulsion_strength, negative_sample_rate, transform_queue_size, a, b, \
random_state, angular_rp_forest, target_n_neighbors, target_metric, target_metric_kwds, target_weight, \
transform_seed, force_approximation_algorithm, verbose, device, settings
        As for `UMAP`. Most may be a list, with a value for each data set.
    unique : bool
        Must be False.

    Attributes
    ----------
    embeddings_ : list of float32 arrays, one for each data set
    moved_ : for each data set, the share of each row's neighbors that changed since the one before, or NaN
    mappers_ : the fitted `UMAP` of each
    dict_relations_ : the relations so far
    """

    def __init__(
        self,
        n_neighbors: Any = 15,
        n_components: int = 2,
        metric: Any = "euclidean",
        metric_kwds: Mapping[str, Any] | None = None,
        n_epochs: Any = None,
        learning_rate: Any = 1.0,
        init: Any = "auto",
        alignment_regularisation: float = USUAL_REGULARISATION,
        alignment_window_size: int = USUAL_WINDOW,
        min_dist: Any = 0.1,
        spread: Any = 1.0,
        low_memory: bool = True,
        set_op_mix_ratio: Any = 1.0,
        local_connectivity: Any = 1.0,
        repulsion_strength: Any = 1.0,
        negative_sample_rate: Any = 5,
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
        force_approximation_algorithm: bool = False,
        verbose: bool = False,
        unique: bool = False,
        *,
        device: str = "cpu",
        settings: Mapping[str, Any] | None = None,
    ) -> None:
        self.n_neighbors = n_neighbors
        self.n_components = n_components
        self.metric = metric
        self.metric_kwds = metric_kwds
        self.n_epochs = n_epochs
        self.learning_rate = learning_rate
        self.init = init
        self.alignment_regularisation = alignment_regularisation
        self.alignment_window_size = alignment_window_size
        self.min_dist = min_dist
        self.spread = spread
        self.low_memory = low_memory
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
        self.force_approximation_algorithm = force_approximation_algorithm
        self.verbose = verbose
        self.unique = unique
        self.device = device
        self.settings = settings

    def fit(
        self, X: Sequence[Any], y: Any = None, relations: Sequence[Mapping[int, int]] | None = None
    ) -> "AlignedUMAP":
        """Maps the data sets X. `relations[i]` leads from the row numbers of `X[i]` to those of `X[i + 1]`.

        y may have labels for each data set.
        """
        if relations is None or len(relations) != len(X) - 1 or len(X) < 2:
            raise ValueError(
                "AlignedUMAP needs two or more data sets, and relations with a dict for each step between."
            )
        if y is not None and len(y) != len(X):
            raise ValueError(f"y has labels for {len(y)} data sets, and X has {len(X)}.")
        if self.unique:
            raise ValueError("Driftmap cannot honor unique=True for aligned maps, whose copies may part.")
        if self.alignment_window_size != USUAL_WINDOW:
            warn(f"alignment_window_size={self.alignment_window_size!r} has no effect in Driftmap.")
        mappers = [UMAP(**self._arguments(0, {})).fit(X[0], None if y is None else y[0])]
        for step, pairs in enumerate(relations, 1):
            mappers.append(self._next(mappers, X[step], None if y is None else y[step], pairs, {}))
        self.mappers_, self.dict_relations_ = mappers, list(relations)
        return self

    def fit_transform(
        self, X: Sequence[Any], y: Any = None, relations: Sequence[Mapping[int, int]] | None = None
    ) -> list[Floats]:
        """As `fit`, and returns the coordinates."""
        return self.fit(X, y, relations).embeddings_

    def update(
        self, X: Any, y: Any = None, relations: Mapping[int, int] | None = None, **arguments: Any
    ) -> "AlignedUMAP":
        """Adds the map of one more data set. `relations` leads from the row numbers of the last to its own.

        The `arguments`, such as `n_neighbors`, hold for it alone.
        """
        check_is_fitted(self, "mappers_")
        if relations is None:
            raise ValueError("update needs relations: a dict from the rows of the last data set to the new ones.")
        self.mappers_ = [*self.mappers_, self._next(self.mappers_, X, y, relations, arguments)]
        self.dict_relations_ = [*self.dict_relations_, relations]
        return self

    @property
    def embeddings_(self) -> list[Floats]:
        return [mapper.embedding_ for mapper in self.mappers_]

    @property
    def moved_(self) -> list[Floats]:
        return [getattr(each, "moved_", np.full(len(each.embedding_), np.nan, np.float32)) for each in self.mappers_]

    def _arguments(self, step: int, overruling: Mapping[str, Any]) -> dict[str, Any]:
        """A list that is too short goes on with its last value."""
        arguments = {**self.get_params(), **overruling}
        tie = arguments["alignment_regularisation"] / USUAL_REGULARISATION
        chosen = {"settings": {"tie": min(tie, 100), **(arguments["settings"] or {})}}
        for name, value in arguments.items():
            if name not in OWN_ARGUMENTS:
                varies = name not in OF_WHOLE_SEQUENCE and isinstance(value, list | tuple | np.ndarray)
                chosen[name] = value[min(step, len(value) - 1)] if varies else value
        return chosen

    def _next(
        self, mappers: Sequence[UMAP], X: Any, y: Any, relations: Mapping[int, int], overruling: Mapping[str, Any]
    ) -> UMAP:
        earlier = mappers[-1]._fitted_run()
        arguments = {
            **self._arguments(len(mappers), overruling),
            "init": "pca",
            "random_state": earlier.settings["seed"],
        }
        mapper: FollowingUMAP = FollowingUMAP(**arguments).follow(X, y, earlier, relations)
        if (moved := mapper._fitted_run().moved) is not None:
            mapper.moved_ = moved
        return mapper

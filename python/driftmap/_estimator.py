"""What the three estimators share: scikit-learn's conventions, over a `Run`."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from . import _settings
from ._inputs import AS_FLOATS, Floats, Kind
from ._run import Run, warn

Self = TypeVar("Self", bound="MapEstimator")
Metric = str | Callable[..., float]

OWN_METRICS = {
    **{name: name for name in ("euclidean", "cosine", "correlation", "manhattan", "jaccard")},
    **{"l2": "euclidean", "l1": "manhattan", "cityblock": "manhattan", "taxicab": "manhattan"},
}


def thread_count(jobs: int | None) -> int:
    """joblib's convention, except that None is all cores."""
    if jobs == 0:
        raise ValueError("The number of jobs cannot be 0.")
    return 0 if jobs is None or jobs == -1 else jobs if jobs > 0 else max(1, (os.cpu_count() or 1) + 1 + jobs)


class MapEstimator(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """A subclass turns its library's arguments into those of a `Run`."""

    settings: Mapping[str, Any] | None
    device: str
    random_state: Any
    verbose: Any
    embedding_: Floats

    def fit(self: Self, X: Any, y: Any = None) -> Self:
        """Makes the map of X: features, or distances under `metric="precomputed"`."""
        X = validate_data(self, X, ensure_min_samples=3, **AS_FLOATS)
        seed = self.random_state
        if not isinstance(seed, Integral):
            seed = check_random_state(seed).randint(2**32, dtype=np.uint32)
        options = {"seed": seed, "device": self.device, "verbose": bool(self.verbose), **self._options(X, y)}
        overruling = _settings.canonical(self.settings)
        if "init" in overruling:
            options.pop("start", None)
        options.update(overruling)
        self._search: Any = None
        data, kind = self._input(X, options)
        self._run = self._start(data, kind, options).finish()
        self.embedding_ = self._run.layout
        self.n_iter_ = self._run.epoch
        self.notes_ = self._run.notes
        self._n_features_out = self.embedding_.shape[1]
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Floats:
        """Makes the map of X, and returns its coordinates."""
        return self.fit(X, y).embedding_

    def transform(self, X: Any) -> Floats:
        """Places new rows on the map, which stays as it is. A data frame's columns are matched by name."""
        check_is_fitted(self)
        if hasattr(X, "columns") and all(name in X.columns for name in getattr(self, "feature_names_in_", [None])):
            X = X[list(self.feature_names_in_)]
        X = validate_data(self, X, reset=False, **AS_FLOATS)
        return self._run.place(X if self._search is None else self._search.kneighbors(X)[::-1])

    @property
    def graph_(self) -> Any:
        """The affinities, as a symmetric sparse matrix."""
        return self._fitted_run().graph

    def _fitted_run(self) -> Run:
        check_is_fitted(self)
        return self._run

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        raise NotImplementedError

    def _metric(self) -> tuple[Metric, Mapping[str, Any] | None]:
        raise NotImplementedError

    def _start(self, data: Any, kind: Kind, options: dict[str, Any]) -> Run:
        return Run(data, kind, **options)

    def _input(self, X: Any, options: dict[str, Any]) -> tuple[Any, Kind]:
        """Under a metric that the engine lacks, scikit-learn finds the neighbors."""
        metric, parameters = self._metric()
        if metric == "precomputed":
            return X, "distances"
        if "metric" in options:
            return X, "features"
        if isinstance(metric, str) and metric in OWN_METRICS and not parameters:
            options["metric"] = OWN_METRICS[metric]
            return X, "features"
        from sklearn.neighbors import NearestNeighbors  # which takes a while to import

        parameters = dict(parameters or {})
        count = min(int(options.get("neighbors") or 3 * options["perplexity"] + 1), X.shape[0]) - 1
        self._search = NearestNeighbors(
            n_neighbors=count, metric=metric, p=parameters.pop("p", 2), metric_params=parameters or None
        ).fit(X)
        return self._search.kneighbors()[::-1], "neighbors"

    def _start_options(self, init: Any, names: Mapping[str, str]) -> dict[str, Any]:
        if not isinstance(init, str):
            return {"start": init}
        if init not in names:
            raise ValueError(f"init must be an array or one of {', '.join(names)}, not {init!r}.")
        return {"init": names[init]}

    def _given(self, names: Iterable[str]) -> list[str]:
        """Those of the arguments that are not at their defaults."""
        parameters = inspect.signature(type(self)).parameters

        def is_default(value: Any, default: Any) -> bool:
            return bool(np.all(value == default)) or (default is None and isinstance(value, dict) and not value)

        return [
            name
            for name in names
            if name in parameters and not is_default(getattr(self, name), parameters[name].default)
        ]

    def _refuse(self, *names: str) -> None:
        """For arguments that ask for another kind of result."""
        for name in self._given(names):
            raise ValueError(f"Driftmap cannot honor {name}={getattr(self, name)!r}.")

    def _warn_unused(self, *names: str) -> None:
        """For arguments that tune a way of computing that Driftmap does not use."""
        for name in self._given(names):
            warn(f"{name}={getattr(self, name)!r} has no effect in Driftmap.")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = self._metric()[0] == "precomputed"
        tags.transformer_tags.preserves_dtype = ["float32"]
        return tags

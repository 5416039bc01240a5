"""What the three estimators share: scikit-learn's conventions, over a `Run`."""

import inspect
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Integral, Real
from typing import Any, ClassVar, TypeVar

import numpy as np
import scipy.sparse
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, TransformerMixin
from sklearn.utils import assert_all_finite, check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from . import _engine, _settings
from ._arrays import AS_FLOATS, Floats
from ._cells import is_anndata, main_matrix, with_columns
from ._frames import as_pandas
from ._inputs import Kind
from ._messages import Wording, warn
from ._run import Run
from ._search import Metric, Search, neighbors_of, search_in

Self = TypeVar("Self", bound="MapEstimator")

MOST = {"neighbors": 500, "perplexity": 5000}
OWN_METRICS = {
    **{name: name for name in ("euclidean", "cosine", "correlation", "manhattan", "jaccard", "hellinger")},
    **{"l2": "euclidean", "l1": "manhattan", "cityblock": "manhattan", "taxicab": "manhattan"},
}


def thread_count(jobs: int | None, name: str = "n_jobs") -> int:
    """joblib's convention, except that None is all cores."""
    if jobs == 0:
        raise ValueError(f"{name} cannot be 0.")
    return 0 if jobs is None or jobs == -1 else jobs if jobs > 0 else max(1, (os.cpu_count() or 1) + 1 + jobs)


def are_all_alike(rows: Any) -> bool:
    if scipy.sparse.issparse(rows) or hasattr(rows, "columns"):
        return bool(rows.shape[0] == 1)
    return all(np.array_equal(row, rows[0]) for row in rows[1:])


class EstimatorsRun(Run):
    """Speaks of an estimator's arguments."""

    _remedy_for_continuous_labels = "target_metric='l2' takes y as numbers."

    def __init__(self, wording: Wording, data: Any, kind: Kind, **options: Any) -> None:
        self._wording = wording
        super().__init__(data, kind, copy=False, **options)

    def _begin(self, settings: _engine.Settings) -> None:
        """In umap-learn and scikit-learn two empty rows are alike. The engine links only rows that share a feature.

        That holds under Jaccard, and under cosine and Hellinger for sparse rows that it searches as they are.
        """
        source, metric = self._source, settings.get("metric")
        reduced = self._preparation["pca"] or self._preparation["counts"] not in _settings.OFF
        as_sparse = metric in ("cosine", "hellinger") and scipy.sparse.issparse(source.values) and not reduced
        if source.kind == "features" and (metric == "jaccard" or as_sparse):
            source.link_empty_rows(self._unused_columns(settings))
        super()._begin(settings)


class MapEstimator(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseEstimator):
    """A subclass turns its library's arguments into those of a `Run`."""

    # The arguments that stand for one of the engine's settings, by the setting.
    _ARGUMENTS: ClassVar[Mapping[str, str]]

    settings: Mapping[str, Any] | None
    device: str
    random_state: Any
    verbose: Any
    embedding_: Floats
    _search: Search | None
    _run: Run | None
    _genes: list[str] | None = None  # if it was fitted to an AnnData

    def fit(self: Self, X: Any, y: Any = None) -> Self:
        """Makes the map of X: features, an AnnData's X, or distances under `metric="precomputed"`. y is ignored."""
        with self._draft() as draft:
            draft._fit(draft._validated(X, reset=True), y)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Floats:
        """Makes the map of X, and returns its coordinates. y is ignored."""
        return self.fit(X, y).embedding_

    def transform(self, X: Any) -> Floats:
        """Places the new rows X on the map, which stays as it is. A data frame's columns are matched by name."""
        check_is_fitted(self)
        return self._placed(self._validated(X, reset=False)).coordinates()

    def novelty(self, X: Any) -> Floats:
        """How unlike the fitted rows each new row of X is. Above 1 it is unlike any, and its place means little.

        It is the row's distance to its neighbors, over the most that is usual in the map. X is as for `transform`.
        """
        check_is_fitted(self)
        return self._placed(self._validated(X, reset=False)).novelties().ravel()

    @property
    def graph_(self) -> Any:
        """The affinities, as a symmetric sparse matrix."""
        return self._fitted_run().graph

    @contextmanager
    def _draft(self: Self) -> Iterator[Self]:
        """A shallow copy to fit, which replaces this model in one step. Whatever raises leaves the model as it was."""
        draft = object.__new__(type(self))
        draft.__dict__.update(self.__dict__)
        yield draft
        self.__dict__ = draft.__dict__

    def _fitted_run(self) -> Run:
        check_is_fitted(self)
        if self._run is None:
            raise ValueError("The rows that this model was fitted to were all alike, so it has no map.")
        return self._run

    def _options(self, X: Any, y: Any) -> dict[str, Any]:
        raise NotImplementedError

    def _metric(self) -> tuple[Metric, Mapping[str, Any] | None]:
        raise NotImplementedError

    def _finish(self, run: Run, options: Mapping[str, Any]) -> None:
        run.finish()

    def _validated(self, X: Any, reset: bool, finite: bool | str = False) -> Any:
        """What a model is fitted to is its own copy. A data frame stays one, unless the metric is foreign."""
        if reset:
            self._genes = list(X.var_names) if is_anndata(X) else None
        if is_anndata(X):
            if "batch" in (self.settings or {}):
                raise ValueError("An estimator takes only the X of an AnnData. driftmap.Run takes its batches too.")
            X = with_columns(main_matrix(X), list(X.var_names), self._genes or list(X.var_names))
        frame = as_pandas(X)
        metric, parameters = self._metric()
        if reset and frame is not None and metric != "precomputed":
            own = isinstance(metric, str) and metric in OWN_METRICS and not parameters
            named = _settings.canonical(self.settings).keys() & {"metric", *_settings.LISTS}
            if own or named or any(dtype.kind not in "biuf" for dtype in frame.dtypes):
                return validate_data(self, frame, skip_check_array=True)
        if not reset and self._run and self._run._source.columns and frame is not None:
            return frame
        if not reset and hasattr(X, "columns") and set(getattr(self, "feature_names_in_", [None])) <= set(X.columns):
            X = X[list(self.feature_names_in_)]
        return validate_data(self, X, reset=reset, copy=reset, **{**AS_FLOATS, "ensure_all_finite": finite})

    def _fit(self, X: Any, y: Any, finite: bool = True, **overruling: Any) -> None:
        seed = self.random_state
        if not isinstance(seed, Integral):
            seed = check_random_state(seed).randint(2**32, dtype=np.uint32)
        options = {"seed": seed, "device": self.device, "verbose": bool(self.verbose), **self._options(X, y)}
        chosen = _settings.canonical(self.settings)
        if "init" in chosen:
            options.pop("start", None)
        arguments = {key: name for key, name in self._ARGUMENTS.items() if key.replace("-", "_") not in chosen}
        wording = Wording({"seed": "random_state", "device": "device", "metric": "metric", **arguments})
        options.update({**chosen, **overruling})
        for name, most in MOST.items():
            if isinstance(options.get(name), Real) and options[name] > most:
                if X.shape[0] > most:  # or else it is lowered further
                    warn(wording(f"{name} is lowered to {most}, which is the most that Driftmap takes."))
                options[name] = most

        self._search = None
        if are_all_alike(X) and X.shape[0] != 2 and not np.isnan(np.asarray(X[:1].sum())).any():
            warn(f"All {X.shape[0]} rows are alike, so they all lie at the origin.")
            self._run, self.n_iter_, self.notes_ = None, 0, []
            self.embedding_ = np.zeros((X.shape[0], options["dimensions"]), np.float32)
        else:
            data, kind = self._input(X, options, finite)
            self._run = run = EstimatorsRun(wording, data, kind, **options)
            self._finish(run, options)
            self.embedding_, self.n_iter_, self.notes_ = run.layout, run.epoch, run.notes
        self._n_features_out = self.embedding_.shape[1]

    def _placed(self, X: Any) -> _engine.Placed:
        return self._fitted_run()._placed(X if self._search is None else neighbors_of(X, self._search)[::-1])

    def _input(self, X: Any, options: dict[str, Any], finite: bool) -> tuple[Any, Kind]:
        """Under a metric that the engine lacks, the neighbors are found here."""
        metric, parameters = self._metric()
        if metric == "precomputed" and (finite or scipy.sparse.issparse(X) or np.isfinite(X).all()):
            return X, "distances"
        if metric != "precomputed" and isinstance(metric, str) and metric in OWN_METRICS and not parameters:
            options.setdefault("metric", OWN_METRICS[metric])
        if metric != "precomputed" and "metric" in options:
            if not finite:
                options.setdefault("fill_gaps", True)
            return X, "features"
        if hasattr(X, "columns"):
            raise ValueError(f"Categories and column weights need one of Driftmap's own metrics, not {metric!r}.")
        if finite:
            assert_all_finite(X, input_name="X")
        count = min(int(options.get("neighbors") or 3 * options["perplexity"] + 1), X.shape[0]) - 1
        self._search = search_in(X, count, metric, parameters or {}, finite)
        distances, indices = self._search.kneighbors()
        if distances.min() < 0:
            raise ValueError(f"All distances must be 0 or more, and the metric given returns {distances.min()}.")
        return (indices, distances), "neighbors"

    def _start_options(self, init: Any, names: Mapping[str, str], shape: tuple[int, int]) -> dict[str, Any]:
        if not isinstance(init, str):
            if np.shape(init) != shape:
                raise ValueError(f"init must be one of {', '.join(names)}, or an array of shape {shape}.")
            return {"start": init}
        if init not in names:
            raise ValueError(f"init must be an array or one of {', '.join(names)}, not {init!r}.")
        return {"init": names[init]}

    def _scalar_options(self, a: float | None, b: float | None) -> dict[str, Any]:
        """Unless both are given, both are fitted."""
        if a is not None and b is not None:
            return {"scalar_a": a, "scalar_b": b}
        self._warn_unused("a", "b")
        return {}

    def _require_within(self, name: str, low: float, high: float = np.inf, whole: bool = False) -> None:
        """For arguments that reach the engine in another form, or not at all."""
        value = getattr(self, name)
        if not isinstance(value, Integral if whole else Real) or not low <= float(value) <= high:
            limits = f"of at least {low:g}" if high == np.inf else f"from {low:g} to {high:g}"
            raise ValueError(f"{name} must be a {'whole ' if whole else ''}number {limits}, not {value!r}.")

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

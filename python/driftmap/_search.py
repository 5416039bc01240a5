"""Neighbors under the metrics that the engine lacks."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._arrays import are_empty

Metric = str | Callable[..., Any]
Found = tuple[NDArray[Any], NDArray[Any]]  # distances and indices, nearest first

# They look only at which features are not zero.
OF_SETS = ("dice", "kulsinski", "matching", "rogerstanimoto", "russellrao", "sokalmichener", "sokalsneath", "yule")
# scikit-learn lacks these for sparse rows, or gives wrong values.
ONLY_DENSE = ("braycurtis", "mahalanobis", "sqeuclidean", "yule")
BLOCK = 4_000_000  # distances, or dense values, at a time


class Search(Protocol):
    def kneighbors(self, X: Any = None) -> Found:
        """Of new rows, or else of each fitted row among the others."""


def dense(rows: Any) -> Any:
    return rows.toarray() if scipy.sparse.issparse(rows) else rows


def nearest_of(distances: NDArray[Any], count: int) -> Found:
    """NaN is as far as can be."""
    distances = np.nan_to_num(distances, nan=np.inf, posinf=np.inf)
    indices = np.argpartition(distances, count - 1, axis=1)[:, :count]
    nearest = np.take_along_axis(distances, indices, axis=1)
    order = np.argsort(nearest, axis=1, kind="stable")
    return np.take_along_axis(nearest, order, axis=1), np.take_along_axis(indices, order, axis=1)


def joined(parts: list[Found]) -> Found:
    return np.vstack([part[0] for part in parts]), np.vstack([part[1] for part in parts])


class AllPairs:
    """Measures every pair, a block of rows at a time, so that sparse rows stay sparse."""

    def __init__(self, rows: Any, count: int, metric: Metric, parameters: Mapping[str, Any]) -> None:
        self._rows, self._count, self._metric, self._parameters = rows, count, metric, parameters

    def kneighbors(self, X: Any = None) -> Found:
        queries = self._rows if X is None else X
        step = max(1, BLOCK // self._rows.shape[0])
        # Two empty rows are alike, as in umap-learn, though a metric such as Dice divides 0 by 0 for them.
        named = isinstance(self._metric, str) and self._metric != "precomputed"
        empty = np.flatnonzero(are_empty(self._rows)) if named else np.array([], np.intp)
        parts = []
        for first in range(0, queries.shape[0], step):
            block = queries[first : first + step]
            distances = np.array(self._distances(block), np.float64)
            if empty.size:
                distances[np.ix_(are_empty(block), empty)] = 0
            if X is None:
                np.fill_diagonal(distances[:, first:], np.inf)
            parts.append(nearest_of(distances, self._count))
        return joined(parts)

    def _distances(self, queries: Any) -> Any:
        from scipy.spatial.distance import cdist
        from sklearn.metrics import DistanceMetric

        metric, rows, parameters = self._metric, self._rows, self._parameters
        if metric == "precomputed":
            return queries
        if metric == "matching":  # the share of the features that only one of the two has
            ours, theirs = (scipy.sparse.csr_matrix(each != 0, dtype=np.float32) for each in (queries, rows))
            return (ours.sum(axis=1) + theirs.sum(axis=1).T - 2 * (ours @ theirs.T).toarray()) / rows.shape[1]
        if isinstance(metric, str) and metric not in ONLY_DENSE and scipy.sparse.issparse(rows):
            if metric in OF_SETS:
                queries, rows = queries != 0, rows != 0
            both = (scipy.sparse.csr_matrix(each, dtype=np.float64) for each in (queries, rows))
            return DistanceMetric.get_metric(metric, **parameters).pairwise(*both)
        if callable(metric):
            metric, parameters = self._distance_alone, {}
        step = max(1, BLOCK // rows.shape[1])
        blocks = (dense(rows[first : first + step]) for first in range(0, rows.shape[0], step))
        convert = (lambda block: block != 0) if metric in OF_SETS else np.array
        return np.hstack([cdist(convert(dense(queries)), convert(block), metric, **parameters) for block in blocks])

    def _distance_alone(self, a: Any, b: Any) -> Any:
        """umap-learn's metrics may also return a gradient."""
        assert callable(self._metric)
        result = self._metric(a, b, **self._parameters)
        return result[0] if isinstance(result, tuple) else result


class GivenIndex:
    """The search index of umap-learn's `precomputed_knn`."""

    def __init__(self, index: Any, count: int) -> None:
        self._index, self._count = index, count

    def kneighbors(self, X: Any = None) -> Found:
        indices, distances = self._index.query(X, self._count)
        return distances, indices


def neighbors_of(X: Any, search: Search) -> Found:
    """A search of scikit-learn's in dense rows refuses sparse ones, or measures them wrongly."""
    if not scipy.sparse.issparse(X) or not isinstance(getattr(search, "_fit_X", None), np.ndarray):
        return search.kneighbors(X)
    step = max(1, BLOCK // X.shape[1])
    return joined([search.kneighbors(dense(X[first : first + step])) for first in range(0, X.shape[0], step)])


def covariance_of(rows: Any) -> NDArray[np.float64]:
    """A block of rows at a time, so that sparse rows stay sparse."""
    step = max(1, BLOCK // rows.shape[1])
    spans = [slice(first, first + step) for first in range(0, rows.shape[0], step)]
    mean = sum(dense(rows[span]).sum(axis=0, dtype=np.float64) for span in spans) / rows.shape[0]
    blocks = (dense(rows[span]) - mean for span in spans)
    return np.asarray(sum(block.T @ block for block in blocks) / (rows.shape[0] - 1))


def inverse_of(covariance: Any) -> NDArray[np.float64]:
    """Directions in which the rows do not vary count for nothing, whatever the columns' units are."""
    deviations = np.sqrt(np.diag(covariance))
    scales = np.outer(*[np.where(deviations > 0, deviations, 1)] * 2)
    return np.asarray(np.linalg.pinv(covariance / scales, 1e-10, hermitian=True) / scales)


def variances_of(rows: Any) -> NDArray[np.float64]:
    from sklearn.preprocessing import StandardScaler

    count: int = rows.shape[0]
    variances: NDArray[np.float64] = StandardScaler(with_mean=False).fit(rows).scale_ ** 2 * count / (count - 1)
    return variances


def search_in(rows: Any, count: int, metric: Metric, parameters: Mapping[str, Any], finite: bool) -> Search:
    """scikit-learn's trees serve dense, finite rows."""
    from sklearn.neighbors import VALID_METRICS, NearestNeighbors  # which takes a while to import

    parameters = dict(parameters)
    known = {*VALID_METRICS["brute"], *VALID_METRICS["ball_tree"], "matching"}
    if not callable(metric) and (not isinstance(metric, str) or metric not in known):
        raise ValueError(f"metric must be a function or one that scikit-learn has, not {metric!r}.")
    if metric == "seuclidean" and "V" not in parameters:
        parameters["V"] = variances_of(rows)
    if metric == "mahalanobis" and "VI" not in parameters:  # or else SciPy would estimate it anew for each block
        covariance = parameters.pop("V") if "V" in parameters else covariance_of(rows)
        parameters["VI"] = inverse_of(covariance)
    if metric == "minkowski":
        parameters.setdefault("p", 2)
    sparse = scipy.sparse.issparse(rows)
    if callable(metric):
        by_trees = finite and (sparse or not isinstance(metric(rows[0].copy(), rows[1].copy(), **parameters), tuple))
    else:
        by_trees = finite and not sparse and metric not in OF_SETS
    if not by_trees:
        return AllPairs(rows, count, metric, parameters)
    search: Search = NearestNeighbors(
        n_neighbors=count, metric=metric, p=parameters.pop("p", 2), metric_params=parameters or None
    ).fit(rows)
    return search

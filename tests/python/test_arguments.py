"""The arguments and methods that umap-learn's users call, against brute force."""

import inspect
import pickle
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.spatial
import scipy.stats
from driftmap import GDR, TSNE, UMAP, DriftmapWarning, Run, view
from scipy.spatial.distance import cdist
from sklearn.neighbors import KNeighborsRegressor, NearestNeighbors

RANDOM = np.random.default_rng(0)
COUNTS = RANDOM.poisson(0.4, (90, 40)) * RANDOM.uniform(1, 2, (90, 40))


def log_radii(rows):
    return np.log((NearestNeighbors(n_neighbors=15).fit(rows).kneighbors()[0] ** 2).mean(axis=1))


def test_densmap_keeps_local_radii(digits):
    X = digits[0]
    layout, in_data, in_map = UMAP(densmap=True, output_dens=True, random_state=0).fit_transform(X)
    plain = UMAP(random_state=0).fit_transform(X)
    assert (
        np.corrcoef(log_radii(X), log_radii(layout))[0, 1]
        > 0.8
        > 0.5
        > np.corrcoef(log_radii(X), log_radii(plain))[0, 1]
    )
    assert np.corrcoef(in_data, log_radii(X))[0, 1] > 0.8 < np.corrcoef(in_map, log_radii(layout))[0, 1]


def hellinger(rows):
    roots = np.sqrt(rows / rows.sum(axis=1, keepdims=True))
    return cdist(roots, roots) / np.sqrt(2)


@pytest.mark.parametrize("container", [np.asarray, scipy.sparse.csr_matrix])
@pytest.mark.parametrize("metric", ["hellinger", "seuclidean", "braycurtis", "canberra", "minkowski", "sqeuclidean"])
def test_a_metric_gives_the_graph_of_its_distances(metric, container):
    distances = hellinger(COUNTS) if metric == "hellinger" else cdist(COUNTS, COUNTS, metric)
    model = UMAP(metric=metric, n_epochs=5).fit(container(COUNTS))
    assert abs(model.graph_ - UMAP(metric="precomputed", n_epochs=5).fit(distances).graph_).mean() < 2e-3
    np.testing.assert_allclose(model.transform(container(COUNTS[:3])), model.embedding_[:3], atol=0.5)


def test_hellinger_on_wide_sparse_rows():
    wide = scipy.sparse.hstack([scipy.sparse.csr_matrix(COUNTS), scipy.sparse.csr_matrix((90, 20_000))], "csr")
    graphs = [UMAP(metric="hellinger", n_epochs=5).fit(rows).graph_ for rows in (wide, COUNTS)]
    assert abs(graphs[0] - graphs[1]).max() < 1e-2
    for rows in (-wide, -COUNTS):
        with pytest.raises(ValueError, match="Row 0 .*negative"):
            UMAP(metric="hellinger").fit(rows)


@pytest.mark.parametrize("container", [np.asarray, scipy.sparse.csr_matrix])
@pytest.mark.parametrize("metric, peer", [("matching", "hamming"), ("dice", "dice"), ("yule", "yule")])
def test_a_metric_of_sets_binarizes(metric, peer, container):
    distances = cdist(COUNTS != 0, COUNTS != 0, peer) + np.diag(np.full(90, np.inf))
    found = UMAP(metric=metric, n_epochs=5).fit(container(COUNTS))._search.kneighbors()[0]
    np.testing.assert_allclose(found, np.sort(distances)[:, :14], atol=1e-6)


def test_the_graph_follows_its_arguments():
    def graph(**arguments):
        return UMAP(transform_mode="graph", **arguments).fit_transform(COUNTS).toarray()

    union, intersection = graph(), graph(set_op_mix_ratio=0)
    assert 0 < np.count_nonzero(intersection) < np.count_nonzero(union)
    np.testing.assert_allclose(graph(set_op_mix_ratio=0.25), 0.25 * union + 0.75 * intersection, atol=1e-6)
    assert (graph(local_connectivity=3) > 0.9999).sum(axis=1).min() == 3
    assert (graph(local_connectivity=0) > 0.9999).sum() == 0

    model = UMAP(transform_mode="graph").fit(COUNTS[:80])
    new = model.transform(COUNTS[80:])
    assert new.shape == (10, 80)
    np.testing.assert_array_equal(new.toarray().argmax(axis=1), cdist(COUNTS[80:], COUNTS[:80]).argmin(axis=1))


@pytest.mark.parametrize("unit", [1, 1000])
@pytest.mark.parametrize("metric", ["euclidean", "precomputed"])
def test_disconnected_rows_are_nan_with_a_warning(metric, unit):
    rows = unit * np.vstack([COUNTS, np.full(40, 9)])
    given = cdist(rows, rows) if metric == "precomputed" else rows
    with pytest.warns(DriftmapWarning, match="1 of 91"):
        model = UMAP(metric=metric, disconnection_distance=20 * unit).fit(given)
    assert np.flatnonzero(np.isnan(model.embedding_[:, 0])).tolist() == [90]
    with pytest.warns(DriftmapWarning, match="1 of 2"):
        placed = model.transform(given[:2] + [[0], [50 * unit]])
    assert np.isnan(placed[:, 0]).tolist() == [False, True]


def test_missing_neighbors_get_no_edge():
    distances, indices = NearestNeighbors(n_neighbors=15).fit(COUNTS).kneighbors(COUNTS)
    indices[:, 4:] = -1
    with pytest.warns(DriftmapWarning, match="search index"):
        model = UMAP(precomputed_knn=(indices, distances)).fit(COUNTS)
    listed = {frozenset((i, j)) for i in range(90) for j in indices[i, 1:4]}
    assert set(map(frozenset, zip(*model.graph_.nonzero(), strict=True))) <= listed
    assert np.isfinite(model.embedding_).all()


def test_unique_update_and_the_inverse(digits, accuracy):
    X, y = digits
    repeated = UMAP(unique=True, random_state=0).fit_transform(np.vstack([X[:200], X[:50]]))
    np.testing.assert_array_equal(repeated[:200], UMAP(random_state=0).fit_transform(X[:200]))
    np.testing.assert_array_equal(repeated[200:], repeated[:50])

    model = UMAP(random_state=0).fit(X[:500])
    before = model.embedding_
    restored = model.inverse_transform(model.transform(X[500:]))
    assert np.mean((restored - X[500:]) ** 2) < 0.6 * X.var(axis=0).mean()
    assert accuracy(model.update(X[500:]).embedding_, y) > 0.9
    assert np.corrcoef(before.ravel(), model.embedding_[:500].ravel())[0, 1] > 0.8


def test_a_continuous_target_guides_the_map_or_warns():
    noise, y = RANDOM.normal(size=(400, 10)), RANDOM.uniform(size=400)

    def explained(layout):
        return KNeighborsRegressor().fit(layout[:300], y[:300]).score(layout[300:], y[300:])

    assert (
        explained(UMAP(target_metric="l2").fit_transform(noise, y)) > 0.8 > 0.2 > explained(UMAP().fit_transform(noise))
    )
    with pytest.warns(DriftmapWarning, match="400 different values.*target_metric"):
        UMAP().fit(noise, y)


def test_gaps_pass_only_if_they_are_allowed():
    rows = COUNTS.copy()
    rows[3, 5] = np.nan
    with pytest.raises(ValueError, match="Row 3, column 5"):
        UMAP().fit(rows)
    with pytest.warns(DriftmapWarning, match="median"):
        assert np.isfinite(UMAP().fit_transform(rows, ensure_all_finite="allow-nan")).all()
    model = UMAP(metric=lambda a, b: (np.nansum(abs(a - b)), a)).fit(rows, ensure_all_finite="allow-nan")
    assert np.isfinite(model.transform(rows[:5], ensure_all_finite="allow-nan")).all()
    with pytest.raises(ValueError, match="infinity"):
        UMAP().fit(np.nan_to_num(rows, nan=np.inf), ensure_all_finite="allow-nan")


@pytest.mark.parametrize("metric", ["euclidean", "chebyshev"])
def test_a_model_does_not_depend_on_the_callers_array(digits, metric):
    X = digits[0][:300].copy()
    model, run = UMAP(metric=metric).fit(X), Run(X).finish()
    before = model.transform(digits[0][300:]), run.place(digits[0][300:])
    X[:] = X[::-1]
    np.testing.assert_array_equal(before, (model.transform(digits[0][300:]), run.place(digits[0][300:])))


@pytest.mark.parametrize(
    "estimator, argument, value",
    [(UMAP, name, -1) for name in ("n_neighbors", "n_components", "min_dist", "learning_rate", "set_op_mix_ratio")]
    + [(UMAP, name, 7.5) for name in ("n_epochs", "n_neighbors", "min_dist", "metric", "init", "target_weight")]
    + [(TSNE, name, -1) for name in ("max_iter", "angle", "early_exaggeration", "learning_rate", "random_state")]
    + [(GDR, "dim", 0), (GDR, "num_threads", 0)],
)
def test_an_error_names_the_argument(estimator, argument, value):
    with pytest.raises(ValueError, match=f"^{argument} "):
        estimator(**{argument: value}).fit(COUNTS)


@pytest.mark.parametrize("rows", [40, 700])
def test_too_many_neighbors_are_lowered(digits, rows):
    with pytest.warns(DriftmapWarning, match=f"n_neighbors is lowered to {min(rows, 500)}") as caught:
        UMAP(n_neighbors=2000, n_epochs=1).fit(digits[0][:rows])
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("thing", [UMAP, TSNE, GDR, Run, view])
def test_every_argument_is_described(thing):
    headings = " ".join(re.findall(r"^\S[^:\n]*", inspect.getdoc(thing).partition("----------")[2], re.MULTILINE))
    assert set(inspect.signature(thing).parameters) <= set(re.findall(r"\w+", headings))


def test_gdr_fits_both_scalars_unless_both_are_given():
    usual = GDR(random_state=0).fit(COUNTS)
    with pytest.warns(DriftmapWarning, match="b=2"):
        np.testing.assert_array_equal(GDR(random_state=0, b=2).fit(COUNTS).embedding, usual.embedding_)


def test_what_release_0_2_pickled_transforms_alike():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Trying to unpickle estimator")
        cases = pickle.loads((Path(__file__).parents[1] / "saved" / "estimators-0.2.0.pickle").read_bytes())
    assert len(cases) == 7
    for model, rows, placed in cases:
        shifts = np.linalg.norm(
            model.transform(pd.DataFrame(rows) if isinstance(rows, dict) else rows) - placed, axis=1
        )
        assert np.quantile(shifts, 0.9) < 0.01 * model.embedding_.std(), model


def test_dask_workers_place_rows_alike(digits):
    import dask.array
    from distributed import Client, LocalCluster

    model, new = UMAP(random_state=0).fit(digits[0][:400]), digits[0][400:]
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        shared = client.scatter(model, broadcast=True)
        rows = dask.array.from_array(new, chunks=(70, -1))
        places = rows.map_blocks(
            lambda block, model: model.transform(block), shared, chunks=(rows.chunks[0], 2), dtype="f4"
        )
        np.testing.assert_array_equal(places.compute(), model.transform(new))


@pytest.mark.filterwarnings("error::driftmap.DriftmapWarning")
def test_any_perplexity_below_the_number_of_rows_is_honored(digits):
    X = digits[0]
    for rows, perplexity in ((60, 50), (700, 550)):
        affinities = TSNE(perplexity=perplexity, max_iter=1).fit(X[:rows]).graph_.toarray()
        shares = affinities / affinities.sum(axis=1, keepdims=True)
        assert np.median(np.exp(scipy.stats.entropy(shares, axis=1))) == pytest.approx(perplexity, rel=0.06)


def test_a_start_without_epochs_is_the_map(digits):
    start = np.random.default_rng(0).normal(40, 9, (200, 2)).astype(np.float32)
    for model in (UMAP(init=start, n_epochs=0), TSNE(init=start, max_iter=0)):
        np.testing.assert_array_equal(model.fit_transform(digits[0][:200]), start)


@pytest.mark.parametrize("make", [UMAP, TSNE])
def test_theta_counts_on_small_data(make, digits):
    maps = [make(random_state=0, settings={"theta": theta}).fit_transform(digits[0][:200]) for theta in (0.2, 1.2)]
    assert not np.array_equal(*maps)
    with pytest.warns(DriftmapWarning, match="theta has no effect"):
        TSNE(method="exact", settings={"theta": 0.2}).fit(digits[0][:100])


def test_unique_with_given_distances(digits):
    X = np.vstack([digits[0][:100], digits[0][:30]])
    distances = scipy.spatial.distance.cdist(X, X)
    model = UMAP(unique=True, metric="precomputed").fit(distances)
    np.testing.assert_array_equal(model.embedding_[:30], model.embedding_[100:])
    assert model.transform(distances[:5]).shape == (5, 2)


def test_notes_count_rows_from_0():
    X = np.random.default_rng(0).normal(size=(200, 6))
    X[7, 2], X[9, 4] = 1e6, np.nan
    notes = " ".join(UMAP(settings={"scale": "auto"}).fit(X, ensure_all_finite=False).notes_)
    assert "(row 7)" in notes and "row 9 (counting from 0)" in notes

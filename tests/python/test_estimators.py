import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from driftmap import GDR, TSNE, UMAP, DriftmapWarning
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsClassifier, NearestNeighbors, kneighbors_graph
from sklearn.pipeline import make_pipeline
from sklearn.utils.estimator_checks import check_estimator

ALL = pytest.mark.parametrize("estimator", [UMAP, TSNE, GDR])
pytestmark = pytest.mark.filterwarnings("ignore::driftmap.DriftmapWarning")


@ALL
def test_conventions(estimator):
    check_estimator(estimator(), on_skip=None)


@ALL
def test_new_rows_and_pickles(estimator, digits):
    X, y = digits
    model = estimator(random_state=1).fit(X[:600])
    placed = model.transform(X[600:])
    assert KNeighborsClassifier().fit(model.embedding_, y[:600]).score(placed, y[600:]) > 0.8
    assert np.array_equal(model.transform(X[600:][::-3]), placed[::-3])
    assert np.array_equal(pickle.loads(pickle.dumps(model)).transform(X[600:]), placed)


def test_grid_search_under_joblib(digits):
    pipeline = make_pipeline(UMAP(random_state=0), KNeighborsClassifier())
    search = GridSearchCV(pipeline, {"umap__n_components": [1, 5]}, cv=2, n_jobs=2).fit(*digits)
    assert search.best_score_ > 0.8


def test_any_form_of_the_same_numbers_gives_the_same_map(digits):
    X = digits[0][:200]
    expected = UMAP(random_state=3).fit_transform(X)
    forms = [
        X.astype(np.uint8),
        X.astype(">f8"),
        np.asfortranarray(X),
        X.tolist(),
        pd.DataFrame(X),
        scipy.sparse.coo_matrix(X),
        scipy.sparse.csc_array(X),
    ]
    for form in forms:
        assert np.array_equal(UMAP(random_state=3, n_jobs=3).fit_transform(form), expected)
    assert not np.array_equal(UMAP().fit_transform(X), UMAP().fit_transform(X))


def test_columns_are_matched_by_name(digits):
    frame = pd.DataFrame(digits[0][:200]).add_prefix("p")
    model = TSNE().fit(frame[:150])
    assert np.array_equal(model.transform(frame[150:].iloc[:, ::-1]), model.transform(frame[150:]))
    with pytest.raises(ValueError, match="p17"):
        model.transform(frame.drop(columns="p17"))


@ALL
@pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_matrix])
def test_nan_says_where(estimator, form, digits):
    X = digits[0][:50].copy()
    model = estimator().fit(X.copy())
    X[12, 3] = np.nan
    for call in (model.transform, model.fit):
        with pytest.raises(ValueError, match="Row 12, column 3 .*NaN"):
            call(form(X))


@pytest.mark.parametrize("estimator", [UMAP, TSNE])
def test_other_ways_to_give_distances(estimator, digits):
    X, y = digits
    old, new = X[:600], X[600:]
    sparse = NearestNeighbors(n_neighbors=40).fit(old)
    for arguments, fitted, placed in [
        ({"metric": "precomputed"}, pairwise_distances(old), pairwise_distances(new, old)),
        (
            {"metric": "precomputed"},
            sparse.kneighbors_graph(mode="distance"),
            sparse.kneighbors_graph(new, mode="distance"),
        ),
        ({"metric": "canberra"}, old, new),
        ({"metric": "jaccard"}, old > 7, new > 7),
    ]:
        model = estimator(random_state=0, **arguments).fit(fitted)
        vote = KNeighborsClassifier().fit(model.embedding_, y[:600])
        assert vote.score(model.transform(placed), y[600:]) > 0.75, arguments


def test_umap_graph_is_the_fuzzy_union(digits):
    X = digits[0] + np.random.default_rng(0).random(digits[0].shape, np.float32)
    distances, indices = NearestNeighbors(n_neighbors=15).fit(X).kneighbors(X)
    graph = UMAP(n_epochs=0).fit(X).graph_
    near = kneighbors_graph(X, 14)
    assert abs(graph - graph.T).max() == 0 and ((graph > 0) != (near + near.T > 0)).nnz == 0
    assert np.allclose(graph.max(axis=1).toarray(), 1)
    assert abs(UMAP(n_epochs=0, precomputed_knn=(indices, distances)).fit(X).graph_ - graph).max() < 1e-3


def test_tsne_reports_the_divergence(digits):
    model = TSNE(max_iter=250, random_state=0).fit(digits[0])
    p = model.graph_.toarray() / model.graph_.sum()
    q = 1 / (1 + pairwise_distances(model.embedding_) ** 2) - np.eye(len(p))
    assert model.kl_divergence_ == pytest.approx((p * np.log((p + 1e-30) / (q / q.sum() + 1e-30))).sum(), rel=0.01)
    assert model.n_iter_ == 249  # as scikit-learn counts


CHANGES = {
    UMAP: dict(
        n_neighbors=5,
        metric="cosine",
        n_epochs=50,
        learning_rate=0.5,
        init="random",
        min_dist=0.5,
        spread=2,
        repulsion_strength=2,
        negative_sample_rate=2,
        settings={"normalize": True},
    ),
    TSNE: dict(perplexity=5, early_exaggeration=2, learning_rate=100, init="random", method="exact", angle=0.2),
    GDR: dict(
        n_neighbors=5,
        n_epochs=50,
        learning_rate=0.5,
        random_init=True,
        pseudo_distance=False,
        tsne_symmetrization=True,
        optimize_method="umap",
        normalized=True,
        accelerated=True,
        angular=True,
        sym_attraction=False,
        frob=True,
        amplify_grads=True,
        min_dist=0.5,
    ),
}


@ALL
def test_each_argument_has_an_effect(estimator, digits, accuracy):
    X, y = digits[0][:510], digits[1][:510]
    usual = estimator(random_state=0).fit_transform(X)
    for name, value in CHANGES[estimator].items():
        layout = estimator(random_state=0, **{name: value}).fit_transform(X)
        assert not np.array_equal(layout, usual) and accuracy(layout, y) > 0.7, name


def test_what_cannot_be_honored_says_so(digits):
    X = digits[0][:50]
    for model in (
        UMAP(output_metric="haversine"),
        UMAP(init="recursive"),
        UMAP(settings={"colour": 1}),
        TSNE(method="fft"),
        GDR(nn_alg=len),
        UMAP(n_components=101),
    ):
        with pytest.raises(ValueError):
            model.fit(X)
    for model, name in (
        (UMAP(low_memory=False), "low_memory"),
        (TSNE(perplexity=5, min_grad_norm=1), "min_grad_norm"),
        (GDR(torch=True), "torch"),
        (TSNE(perplexity=60), "perplexity is lowered"),
    ):
        with pytest.warns(DriftmapWarning, match=name):
            model.fit(X)
    with pytest.warns(DriftmapWarning, match="init_rescale"):
        UMAP(init_rescale="isotropic").fit(X)


def test_labels_guide_umap(accuracy):
    noise, y = np.random.default_rng(0).normal(size=(300, 5)), np.array(["a", "b", "c"] * 100)
    assert (
        accuracy(UMAP(random_state=0).fit_transform(noise, y), y)
        > 0.9
        > 0.5
        > accuracy(UMAP(random_state=0).fit_transform(noise), y)
    )


def test_a_and_b_count_only_as_a_pair():
    rows = np.random.default_rng(1).normal(size=(80, 5))
    usual = UMAP(random_state=1).fit_transform(rows)
    with pytest.warns(UserWarning, match="a=2 has no effect"):
        assert np.array_equal(UMAP(random_state=1, a=2).fit_transform(rows), usual)
    assert not np.array_equal(UMAP(random_state=1, a=2, b=1.2).fit_transform(rows), usual)


def test_settings_overrule_a_metric_that_scikit_learn_would_search_by():
    rows = np.random.default_rng(1).normal(size=(80, 5))

    def mapped(**arguments):
        return UMAP(random_state=1, **arguments).fit_transform(rows)

    assert np.array_equal(mapped(metric="linf"), mapped(metric="chebyshev"))
    assert np.array_equal(mapped(metric="linf", settings={"metric": "cosine"}), mapped(metric="cosine"))
    assert np.array_equal(mapped(metric="linf", settings={"neighbors": 30}), mapped(metric="linf", n_neighbors=30))


def test_a_common_learning_rate_is_safe(digits, accuracy):
    with pytest.warns(DriftmapWarning, match="learning rate"):
        layout = TSNE(learning_rate=200, random_state=0).fit_transform(digits[0])
    usual = TSNE(random_state=0).fit_transform(digits[0])
    assert accuracy(layout, digits[1]) > accuracy(usual, digits[1]) - 0.03


def test_a_ruined_map_warns_at_the_callers_line(digits):
    with pytest.warns(DriftmapWarning, match="The map has .*n_neighbors=15") as caught:
        UMAP(n_neighbors=2, init="random").fit_transform(digits[0])
    assert {warning.filename for warning in caught if warning.category is DriftmapWarning} == {__file__}


def test_umap_keeps_the_subtypes_of_a_class_apart():
    random = np.random.default_rng(0)
    subtype = np.arange(600) % 4
    rows = random.normal(size=(600, 10)) + 6 * np.eye(10)[subtype]
    layout = UMAP(n_neighbors=30, min_dist=0, random_state=0).fit_transform(rows, subtype // 2)
    assert adjusted_rand_score(subtype, HDBSCAN(25, copy=True).fit_predict(layout)) > 0.95


def test_umap_without_a_least_distance_makes_no_grains():
    random = np.random.default_rng(0)
    rows = random.normal(size=(900, 20)) + 4.5 * np.eye(20)[np.arange(900) % 3]
    layout = UMAP(n_neighbors=30, min_dist=0, random_state=0).fit_transform(rows)
    nearest = NearestNeighbors(n_neighbors=15).fit(layout).kneighbors()[0]
    assert np.median(nearest[:, 0] / nearest[:, -1]) > 0.2  # a random scatter has 0.22


def test_gdr_takes_a_position_of_the_dial():
    rows = np.random.default_rng(0).normal(size=(80, 5))
    maps = {GDR(normalized=position, random_state=0).fit_transform(rows).tobytes() for position in [False, 0.3, True]}
    assert len(maps) == 3

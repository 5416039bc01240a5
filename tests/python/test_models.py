"""What a fitted model holds and answers: its pickle, new rows, and a fit that fails."""

import pickle
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from driftmap import GDR, TSNE, UMAP, Run
from scipy.spatial.distance import cdist
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.neighbors import NearestNeighbors

ALL = pytest.mark.parametrize("estimator", [UMAP, TSNE, GDR])
pytestmark = pytest.mark.filterwarnings("ignore::driftmap.DriftmapWarning")
ROWS = np.random.default_rng(0).normal(size=(150, 6)).astype(np.float32)
SALARY = 54321.0


def reopened(thing):
    return pickle.loads(pickle.dumps(thing))


def widened(rows):
    return scipy.sparse.hstack([scipy.sparse.csr_matrix(rows), scipy.sparse.csr_matrix((len(rows), 5000))], "csr")


def holds(kept, number):
    return any(np.array(number, dtype).tobytes() in kept for dtype in ("f4", "f8", "i8"))


@pytest.fixture
def patients():
    numbers = np.arange(len(ROWS))
    frame = pd.DataFrame(ROWS).add_prefix("v")
    frame = frame.assign(
        sex=pd.Categorical.from_codes(numbers % 2, ["f", "m", "SECRET category of no row"]),
        site=np.array(["north", "south", "west"])[numbers % 3],
        name=[f"SECRET name {number}" for number in numbers],
        patient_id=7_654_321 + numbers,
        ward=[f"SECRET ward {number % 4}" for number in numbers],
        salary=SALARY + numbers,
    )
    frame.attrs["origin"] = "SECRET attribute"
    return frame.set_axis([f"SECRET index {number}" for number in numbers])


@pytest.mark.parametrize("make", [UMAP, TSNE, GDR, lambda settings: UMAP(unique=True, settings=settings), None])
def test_a_pickle_has_only_the_columns_that_the_model_uses(make, patients):
    settings = {"column_weight": {"ward": 0, "salary": 0, "site": 0}, "batch": "site"}
    old, new = patients[:120], patients[120:]
    model = make(settings=settings).fit(old) if make else Run(old, **settings).finish()
    place = type(model).transform if make else Run.place
    kept = pickle.dumps(model)
    assert b"SECRET" not in kept and not holds(kept, SALARY + 7) and not holds(kept, 7_654_328)
    np.testing.assert_array_equal(place(reopened(pickle.loads(kept)), new), place(model, new))


@pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_matrix])
@pytest.mark.parametrize("scale", ["none", "auto"])
def test_a_pickle_of_an_array_lacks_its_columns_without_weight(form, scale):
    rows = form(np.column_stack([ROWS * [1, 2, 3, 1, 2, 3], SALARY + 100 * np.arange(150)]))
    model = UMAP(settings={"column_weight": {7: 0}, "scale": scale}).fit(rows[:120])
    assert not holds(pickle.dumps(model), SALARY + 700)
    np.testing.assert_array_equal(reopened(model).transform(rows[120:]), model.transform(rows[120:]))
    assert not any("same value" in note for note in reopened(model)._run.notes)
    if form is np.array:
        between = reopened(model).inverse_transform(model.embedding_[:2])
        assert np.isnan(between).all(axis=0).tolist() == [False] * 6 + [True]


def test_a_column_that_a_pickle_left_out_cannot_get_a_weight(patients):
    run = Run(patients, column_weight={"ward": 0}).finish()
    with pytest.raises(ValueError, match="pickled without the values of ward"):
        reopened(run).change(column_weight={"ward": 1})
    reopened(run).change(column_weight={"v1": 2})
    run.change(column_weight={"ward": 1})


def test_what_release_0_3_pickled_opens_whole():
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Trying to unpickle estimator")
        cases = pickle.loads((Path(__file__).parents[1] / "saved" / "estimators-0.3.0.pickle").read_bytes())
    assert len(cases) == 7
    for model, rows, placed in cases:
        assert b"SECRET" not in pickle.dumps(model)
        for each in (model, reopened(model)):
            found = each.place(rows) if isinstance(each, Run) else each.transform(rows)
            assert np.quantile(np.linalg.norm(found - placed, axis=1), 0.9) < 0.01 * placed.std(), model
            assert np.isfinite(each.novelty(rows)).all()
    for model, rows, _ in cases[:2]:
        count = len(model.embedding_)
        assert len(model.update(rows).embedding_) == count + len(rows)
    cases[-1][0].change(column_weight={"ward": 1})


def novelty_routes():
    old, new = ROWS[:120], np.vstack([ROWS[120:], ROWS[:1], ROWS[120:125] + 30])
    near = NearestNeighbors(n_neighbors=40).fit(old)

    def frame(rows):
        return pd.DataFrame(rows).add_prefix("v").assign(kind=np.where(rows[:, 0] > 0, "a", "b"))

    return {
        "dense": ({}, old, new),
        "sparse": ({}, widened(old), widened(new)),
        "frame": ({}, frame(old), frame(new)),
        "distances": ({"metric": "precomputed"}, cdist(old, old), cdist(new, old)),
        "sparse distances": (
            {"metric": "precomputed"},
            near.kneighbors_graph(mode="distance"),
            near.kneighbors_graph(new, mode="distance"),
        ),
        "scikit-learn": ({"metric": "chebyshev"}, old, new),
    }


@pytest.mark.parametrize("estimator", [UMAP, TSNE])
@pytest.mark.parametrize("route", novelty_routes())
def test_novelty_is_above_1_for_rows_unlike_any(estimator, route):
    arguments, old, new = novelty_routes()[route]
    model = estimator(random_state=0, **arguments).fit(old)
    novelty = model.novelty(new)
    assert novelty.shape == (36,) and np.mean(novelty[:30] < 1) > 0.9 and novelty[30] < 1e-3 and novelty[31:].min() > 5
    np.testing.assert_array_equal(reopened(model).novelty(new), novelty)


def test_novelty_of_a_run():
    new = np.vstack([ROWS[120:], ROWS[:5] + 30])
    np.testing.assert_allclose(Run(ROWS[:120]).novelty(new), GDR().fit(ROWS[:120]).novelty(new), rtol=1e-4)
    with pytest.raises(ValueError, match="graph has no distances"):
        Run(UMAP().fit(ROWS).graph_, "graph").novelty(([[0, 1]], [[1.0, 2.0]]))
    with pytest.raises(NotFittedError):
        UMAP().novelty(new)


SPELLINGS = {
    "int": lambda codes: pd.Categorical(codes),
    "float": lambda codes: pd.Categorical(codes.astype(float)),
    "ordered float": lambda codes: pd.Categorical(codes.astype(float), ordered=True),
    "nullable": lambda codes: pd.Series(codes, dtype="Int64").astype("category"),
    "text of floats": lambda codes: pd.Categorical(codes.astype(float).astype(str)),
    "bool": lambda codes: pd.Categorical(codes.astype(bool)),
    "plain float": lambda codes: codes.astype(float),
    "plain bool": lambda codes: pd.array(codes, "boolean"),
}


@pytest.mark.parametrize("settings", [{}, {"batch": "code"}])
@pytest.mark.parametrize("fitted", SPELLINGS)
def test_a_category_is_matched_however_pandas_spells_it(fitted, settings):
    codes = np.arange(150) % 2
    frame = pd.DataFrame(ROWS + 3 * codes[:, None]).add_prefix("v").assign(word=["a", "b", "c"] * 50)
    model = UMAP(n_epochs=20, settings=settings).fit(frame[:120].assign(code=SPELLINGS[fitted](codes[:120])))
    new = frame[120:].reset_index(drop=True)
    expected = model.transform(new.assign(code=SPELLINGS[fitted](codes[120:])))
    for name, spell in SPELLINGS.items():
        np.testing.assert_array_equal(model.transform(new.assign(code=spell(codes[120:]))), expected, name)
    with_gap = new.assign(code=[*codes[120:-1], None])
    np.testing.assert_array_equal(model.transform(with_gap)[:-1], expected[:-1])


def test_codes_that_only_look_like_one_number_stay_apart():
    frame = pd.DataFrame({"v": ROWS[:, 0], "code": pd.Categorical(["1.1", "1.10", "1", "1.0", "01"] * 30)})
    run = Run(frame, column_weight={"code": 100}).finish()
    assert all(frame.code[i] == frame.code[j] for i, j in zip(*run.graph.nonzero(), strict=True))
    np.testing.assert_array_equal(run.place(frame[:5]), run.layout[:5])


def interrupt(*_):
    raise KeyboardInterrupt


@ALL
def test_a_fit_that_fails_leaves_the_old_model(estimator, monkeypatch):
    frame = pd.DataFrame(ROWS).add_prefix("v")
    model = estimator().fit(frame[:100])
    before, placed, unfitted = dict(vars(model)), model.transform(frame[100:]), clone(model)
    with pytest.raises(ValueError):
        model.fit(np.full((50, 3), np.nan))
    monkeypatch.setattr(Run, "finish", interrupt)
    calls = [model.fit, model.fit_transform, unfitted.fit]
    if estimator is UMAP:
        calls.append(lambda _: model.update(frame[100:]))
    for call in calls:
        with pytest.raises(KeyboardInterrupt):
            call(ROWS[:, :3])
    assert vars(model).keys() == before.keys() and all(vars(model)[name] is before[name] for name in before)
    np.testing.assert_array_equal(model.transform(frame[100:]), placed)
    with pytest.raises(NotFittedError):
        unfitted.transform(ROWS)


def test_a_second_fit_keeps_nothing_of_the_first():
    model = UMAP(output_dens=True).fit(ROWS)
    assert not hasattr(model.set_params(output_dens=False).fit(ROWS[:50]), "rad_orig_")


SPARSE = np.where(ROWS > -0.3, ROWS + 1, 0) @ np.diag([1, 2, 3, 4, 5, 6])
SPARSE = np.column_stack([SPARSE, *(np.roll(SPARSE, shift, axis=0) + SPARSE * (shift == 1) for shift in (1, 2))])
COVARIANCE = np.cov(SPARSE[:120].T)


@pytest.mark.parametrize("fitted", [np.array, scipy.sparse.csr_matrix])
@pytest.mark.parametrize(
    "metric, given, known",
    [
        ("mahalanobis", {"vinv": np.linalg.inv(COVARIANCE)}, {"VI": np.linalg.inv(COVARIANCE)}),
        ("mahalanobis", {"V": COVARIANCE}, {"VI": np.linalg.inv(COVARIANCE)}),
        ("mahalanobis", {}, {"VI": np.linalg.inv(COVARIANCE)}),
        ("seuclidean", {}, {"V": np.diag(COVARIANCE)}),
        ("seuclidean", {"sigma": np.arange(1.0, 19)}, {"V": np.arange(1.0, 19)}),
        ("minkowski", {"p": 3, "w": np.arange(1.0, 19)}, {"p": 3, "w": np.arange(1.0, 19)}),
        *((metric, {}, {}) for metric in ("chebyshev", "canberra", "braycurtis", "hamming", "sqeuclidean")),
    ],
)
def test_neighbors_are_those_of_brute_force(metric, given, known, fitted):
    old, new = SPARSE[:120], SPARSE[120:]
    model = UMAP(metric=metric, metric_kwds=given, transform_mode="graph").fit(fitted(old))
    own = np.sort(cdist(old, old, metric, **known))[:, 1:15]
    np.testing.assert_allclose(model._search.kneighbors()[0], own, rtol=1e-4)
    brute = UMAP(metric="precomputed", transform_mode="graph").fit(cdist(old, old, metric, **known))
    expected = brute.novelty(cdist(new, old, metric, **known))
    for form in (np.array, scipy.sparse.csr_matrix):
        np.testing.assert_allclose(model.novelty(form(new)), expected, rtol=1e-3)


@pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_matrix, widened])
@pytest.mark.parametrize("metric", ["jaccard", "dice", "hellinger", "cosine"])
def test_empty_rows_are_each_others_neighbors_as_in_umap_learn(metric, form):
    rows = np.vstack([SPARSE, np.zeros((4, 18))])
    model = UMAP(metric=metric, random_state=0).fit(form(rows))
    assert np.isfinite(model.embedding_).all() and np.all(model.graph_[150:, 150:].toarray() + np.eye(4) > 0.99)
    for each in (model, reopened(model)):
        placed = each.transform(form(rows[[0, 150]]))
        assert np.isfinite(placed).all() and placed[1].tolist() in model.embedding_[150:].tolist()

    # One alone has no neighbor nearer than 1, which disconnects it under all but cosine.
    model = UMAP(metric=metric, random_state=0).fit(form(rows[:151]))
    assert np.flatnonzero(np.isnan(model.embedding_[:, 0])).tolist() == ([] if metric == "cosine" else [150])
    assert np.isnan(model.transform(form(rows[[0, 150]]))[:, 0]).tolist() == [False, metric != "cosine"]


def test_a_row_is_empty_if_only_its_columns_without_weight_are_not():
    frame = pd.DataFrame(np.vstack([SPARSE, np.zeros((4, 18))])).add_prefix("v").assign(year=2020)
    model = UMAP(metric="jaccard", settings={"column_weight": {"year": 0}}).fit(frame)
    assert np.isfinite(model.embedding_).all()
    assert reopened(model).transform(frame[150:151])[0].tolist() in model.embedding_[150:].tolist()

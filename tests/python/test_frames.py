"""Data frames, and what a run says about its map."""

import pickle

import numpy as np
import pandas as pd
import pytest
from driftmap import UMAP, DriftmapWarning, Run
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.neighbors import NearestNeighbors

pytestmark = pytest.mark.filterwarnings("ignore::driftmap.DriftmapWarning")


@pytest.fixture
def study():
    random = np.random.default_rng(0)
    kind, site = random.integers(3, size=600), random.integers(2, size=600)
    numbers = random.normal(size=(600, 12)) + 7 * np.eye(12)[kind] + 3.5 * np.eye(12)[site + 5]
    frame = pd.DataFrame(numbers).add_prefix("gene")
    return frame.assign(
        site=np.array(["1st, north", "south"])[site], ward=pd.Categorical(random.choice([*"abc"], 600))
    ), kind


def agreement(layout, classes):
    classes = np.asarray(classes)
    return np.mean(classes[NearestNeighbors(n_neighbors=10).fit(layout).kneighbors()[1]] == classes[:, None])


def test_categories_enter_by_their_weight(study):
    frame = study[0]
    run = Run(frame, column_weight={"ward": 0}).finish()
    assert agreement(run.layout, frame.ward) < 0.4
    assert agreement(run.change(column_weight={"ward": 20}).finish().layout, frame.ward) > 0.95
    assert agreement(Run(frame[["site", "ward"]]).finish().layout, frame.site + frame.ward.astype(str)) > 0.95
    with pytest.raises(ValueError, match="no column"):
        Run(frame, column_weight={"town": 2})


def test_an_id_of_numbers_is_left_out_or_pointed_out(study):
    frame = study[0]
    ids = np.random.default_rng(1).permutation(len(frame))
    with pytest.warns(DriftmapWarning, match="Left out as ids or free text: RespondentID"):
        layout = Run(frame.assign(RespondentID=ids), epochs=20).finish().layout
    assert np.array_equal(layout, Run(frame, epochs=20).finish().layout)
    assert not np.array_equal(layout, Run(frame.assign(lipid=ids), epochs=20).finish().layout)
    with pytest.warns(DriftmapWarning, match="patient_id looks like an id"):
        Run(frame.filter(like="gene").assign(patient_id=ids))


def test_a_frame_of_texts_says_what_to_do():
    with pytest.raises(ValueError, match="All columns are ids or free text: said"):
        Run(pd.DataFrame({"said": [f"text {number}" for number in range(50)]}))


def test_a_batch_is_removed_also_from_new_rows(study):
    frame, kind = study
    assert agreement(Run(frame).finish().layout, frame.site) > 0.9
    model = pickle.loads(pickle.dumps(UMAP(settings={"batch": ["site"]}, random_state=0).fit(frame[:500])))
    layout = np.vstack([model.embedding_, model.transform(frame[500:][frame.columns[::-1]])])
    assert agreement(layout, frame.site) < 0.65 and agreement(layout, kind) > 0.95
    with pytest.raises(ValueError, match="lack .*ward"):
        model.transform(frame.drop(columns="ward"))


def test_ids_are_left_out_and_gaps_filled_with_a_warning(study):
    frame = study[0].assign(patient=[f"p{number}" for number in range(600)])
    frame.loc[4, "gene2"] = None
    with pytest.warns(DriftmapWarning) as caught:
        Run(frame)
    said = " ".join(str(warning.message) for warning in caught)
    assert "free text: patient" in said and "median" in said
    with pytest.raises(ValueError, match="Row 4, column gene2"):
        Run(frame.filter(like="gene"))


def test_a_frame_of_numbers_maps_like_its_array(study):
    numbers = study[0].filter(like="gene")
    np.testing.assert_array_equal(Run(numbers).step(20).layout, Run(numbers.to_numpy()).step(20).layout)


def test_a_run_reports_on_its_map():
    X, y = make_blobs(600, 10, centers=4, random_state=0)
    run = Run(X).finish()
    assert "accuracy" not in run.scores() and 30 < run.scores()["recall"] < 100
    assert run.scores(y)["accuracy"] > 99 > 40 > run.scores(np.arange(600) % 4)["accuracy"]
    assert adjusted_rand_score(run.clusters(0.1), y) == 1 and run.clusters(3).max() > 3
    trust = run.trust()
    assert trust["groups"] == 4 and adjusted_rand_score(trust["group"], y) == 1 and trust["misplaced"].shape == (600,)
    assert run._repr_png_().startswith(b"\x89PNG") and "600 points as UMAP" in repr(run)

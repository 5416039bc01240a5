"""Data frames, and what a run says about its map."""

import os
import pickle
import subprocess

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


def test_an_id_of_numbers_is_left_out(study):
    frame = study[0].filter(like="gene")
    ids = np.random.default_rng(1).permutation(len(frame))
    with pytest.warns(DriftmapWarning, match="Left out as .*: respondent"):
        layout = Run(frame.assign(respondent=ids), epochs=20).finish().layout
    assert np.array_equal(layout, Run(frame, epochs=20).finish().layout)
    assert not np.array_equal(layout, Run(frame.assign(lipid=ids // 3), epochs=20).finish().layout)


def test_a_frame_of_labels_alone_says_so():
    with pytest.raises(ValueError, match="No column is left .*: said"):
        Run(pd.DataFrame({"said": [f"text{number}" for number in range(50)]}))


def survey(kind):
    random = np.random.default_rng(2)
    groups = random.integers(3, size=240)
    frame = pd.DataFrame(
        (random.normal(size=(240, 3)) + 5 * np.eye(3)[groups]).round(3), columns=["pace", "load", "wear"]
    )
    if kind == "messy":
        return frame.assign(
            age=np.where(np.arange(240) == 7, "?", random.integers(18, 80, 240)),
            weight=[f"{kilos} kg" for kilos in random.integers(50, 110, 240)],
            income=np.where(np.arange(240) % 20 == 0, -999, random.lognormal(10, 1, 240).round()),
            smokes=random.integers(2, size=240),
            diagnosis=np.array(["flu", "cold", "none seen"])[groups],
            seen=pd.date_range("2020-01-01", periods=240),
        )
    words = {name: random.choice([*"abc"], 240) for name in ("shop", "plan", "ward")}
    towns = pd.get_dummies(pd.Series(random.choice(["Lyon", "Porto", "Oslo"], 240)), prefix="town")
    return (
        frame[["pace"]]
        .assign(**words, member=random.integers(2, size=240), area=random.choice([201, 305, 702], 240))
        .join(towns)
    )


@pytest.mark.parametrize("kind", ["messy", "categories"])
def test_a_frame_gives_the_map_of_its_file(kind, tmp_path):
    survey(kind).to_csv(tmp_path / "survey.csv", index=False)
    command = [os.environ["DRIFTMAP"], "embed", tmp_path / "survey.csv", "-qo", tmp_path / "map.npy"]
    subprocess.run(command, check=True, timeout=120)
    for frame in (survey(kind), pd.read_csv(tmp_path / "survey.csv")):
        run = Run(frame).finish()
        np.testing.assert_array_equal(run.layout, np.load(tmp_path / "map.npy"))
        np.testing.assert_array_equal(pickle.loads(pickle.dumps(run)).place(frame[5:9]), run.layout[5:9])


def test_labels_stay_out_of_the_distances(study):
    frame, kind = study[0].filter(like="gene"), study[1]
    plain = Run(frame, targets=kind + 0.5).step(10).layout
    np.testing.assert_array_equal(Run(frame.assign(score=kind + 0.5), targets=kind + 0.5).step(10).layout, plain)


def test_columns_can_be_overruled():
    frame = survey("messy")
    assert any("-999 in income" in note for note in Run(frame).notes)
    assert not any("-999 in income" in note for note in Run(frame, column_scale={"income": "linear"}).notes)
    assert any("in age" in note and "in weight" in note for note in Run(frame, missing_values=[60]).notes)


def test_a_batch_is_removed_also_from_new_rows(study):
    frame, kind = study
    assert agreement(Run(frame).finish().layout, frame.site) > 0.9
    model = pickle.loads(pickle.dumps(UMAP(settings={"batch": ["site"]}, random_state=0).fit(frame[:500])))
    layout = np.vstack([model.embedding_, model.transform(frame[500:][frame.columns[::-1]])])
    assert agreement(layout, frame.site) < 0.65 and agreement(layout, kind) > 0.95
    with pytest.raises(ValueError, match="lack .*gene3"):
        model.transform(frame.drop(columns="gene3"))
    with pytest.raises(ValueError, match="site"):
        model.transform(frame.drop(columns="site"))


def test_ids_are_left_out_and_gaps_filled_with_a_warning(study):
    frame = study[0].assign(patient=[f"p{number}" for number in range(600)])
    frame.loc[4, "gene2"] = None
    with pytest.warns(DriftmapWarning) as caught:
        Run(frame)
    said = " ".join(str(warning.message) for warning in caught)
    assert "ward, patient" in said and "similar row" in said
    with pytest.raises(ValueError, match="Row 4, column gene2"):
        Run(frame.filter(like="gene"), fill_gaps=False)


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

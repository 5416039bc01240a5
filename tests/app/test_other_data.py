"""A map goes on with other data, or is made for each time."""

import json
from pathlib import Path

import anndata
import numpy as np
import pandas as pd
import pytest
from program import FEATURES, cells, groups, run
from sklearn.metrics import roc_auc_score


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def with_ids(table):
    return table.set_index(pd.Index([f"p{row}" for row in range(len(table))], name="id"))


def embedded(line):
    run(f"embed {line} -o map.csv")
    return pd.read_csv("map.csv", index_col="id")


def shifts(one, other):
    """In units of the map's radius."""
    return np.hypot(one.x - other.x, one.y - other.y) / np.sqrt(one.x.var() + one.y.var())


@pytest.mark.parametrize("normalize", ["off", "on"])
def test_planted_moves_are_found_and_the_rest_stays(normalize):
    before = with_ids(groups(900))
    before.to_csv("a.csv")
    planted = np.arange(900) % 33 == 0
    values = before[FEATURES].to_numpy().copy()
    values[planted] = np.roll(groups(900, seed=1)[FEATURES].to_numpy(), 1, axis=0)[planted]
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(12, 5)))[0]
    pd.DataFrame(values @ turn.T, before.index).add_prefix("e").sample(frac=1, random_state=0).to_csv("b.csv")

    first = embedded(f"a.csv --scale none --normalize {normalize}")
    second = embedded(f"a.csv --scale none --normalize {normalize} --at end:data=b.csv --report r.json").loc[
        first.index
    ]
    assert roc_auc_score(planted, second.moved) > 0.99
    assert shifts(first, second)[~planted].median() < 0.05 < 0.5 < shifts(first, second)[planted].median()
    assert second.kind.equals(first.kind)
    assert "b.csv" in json.loads(Path("r.json").read_text())["methods"]


def test_the_same_data_twice_moves_nothing():
    with_ids(groups()).to_csv("a.csv")
    with_ids(groups()).iloc[::-1].to_csv("b.csv")
    first, second = embedded("a.csv"), embedded("a.csv --at end:data=b.csv")
    assert shifts(first, second).max() == 0 and second.moved.max() == 0


def test_a_difference_in_scaling_moves_nothing():
    table = with_ids(groups(300)).assign(insulin=lambda own: np.exp(own.insulin / 3), bmi=lambda own: 9 * own.bmi)
    table.to_csv("a.csv")
    table[table.kind != "south"].to_csv("b.csv")
    assert embedded("a.csv --at end:data=b.csv").moved.max() == 0


def test_a_split_and_a_merge_are_named():
    before = groups(600)
    before["kind"] = np.array(["a", "b", "c", "d"])[np.arange(600) % 4]
    before[FEATURES] = np.random.default_rng(0).normal(size=(600, 5)) + 9 * np.eye(5)[np.arange(600) % 4]
    after = before.copy()
    after.loc[np.arange(600) % 8 == 0, FEATURES[4]] += 14
    after.loc[after.kind == "c", FEATURES] += 9 * (np.eye(5)[1] - np.eye(5)[2])
    before.to_csv("a.csv", index=False)
    after.to_csv("b.csv", index=False)
    assert "matched by order" in run("embed a.csv --scale none --at end:data=b.csv --report r.json")
    fates = {group["name"]: group["fate"] for group in json.loads(Path("r.json").read_text())["moves"]["groups"]}
    assert fates == {"a": "split in 2", "b": "merged with c", "c": "merged with b", "d": "held"}


def test_a_saved_map_goes_on_as_if_it_had_not_stopped():
    with_ids(groups()).to_csv("a.csv")
    with_ids(groups(160, seed=1)).iloc[5:].to_csv("b.csv")
    whole = embedded("a.csv --at 100:data=b.csv")
    assert whole.moved.isna().sum() == 10 and len(whole) == 155
    for stop in (60, 130):
        run(f"embed a.csv --at 100:data=b.csv --stop {stop} --save {stop}.driftmap")
        pd.testing.assert_frame_equal(embedded(f"{stop}.driftmap --continue"), whole)
    for own in ("a.csv", "b.csv"):
        run(f"embed 130.driftmap -o {own}", 1)


def test_another_matrix_of_the_same_file():
    data = cells()
    data.obsm["X_pca"], data.obsm["X_other"] = data.X, groups(seed=1)[FEATURES].to_numpy()
    with anndata.settings.override(allow_write_nullable_strings=True):
        data.write_h5ad("cells.h5ad")
    assert "X_other" in run("embed cells.h5ad --at end:data=X_none -o map.csv", 2)
    assert embedded("cells.h5ad --at end:data=X_other").moved.mean() > 0.5


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda table: table.rename(index={"p7": "p3"}), "repeats"),
        (lambda table: table.rename(index=str.upper).rename(index=lambda name: name + "x"), "no ids in common"),
        (lambda table: table.iloc[:100].reset_index(drop=True).rename_axis(None), "100"),
        (lambda table: table.sample(frac=1, random_state=0).rename_axis(None), "kind in another order"),
    ],
)
def test_rows_that_cannot_be_matched_are_refused(change, cause):
    with_ids(groups()).to_csv("a.csv")
    later = change(with_ids(groups()))
    later.to_csv("b.csv", index=later.index.name is not None)
    assert cause in run("embed a.csv --at end:data=b.csv -o map.csv", 1)
    assert not Path("map.csv").exists()


def years(drift=0.0):
    noise = np.random.default_rng(1).normal(size=(4, 90, 5)).cumsum(axis=0)
    tables = [with_ids(groups(90)).assign(year=2000 + 5 * step) for step in range(4)]
    for table, steps in zip(tables, noise, strict=True):
        table[FEATURES] += drift * steps
    return pd.concat(tables)


def motion(places):
    by_year = [table for _, table in places.groupby("year")]
    return np.mean([shifts(one, other).mean() for one, other in zip(by_year, by_year[1:], strict=False)])


def test_times_are_tied_as_firmly_as_the_setting_says():
    years(0.3).sample(frac=1, random_state=0).to_csv("years.csv")
    loose, usual, firm = (embedded(f"years.csv --over year --tie {tie}") for tie in (0, 1, 30))
    assert motion(firm) < motion(usual) < motion(loose)
    assert usual.index.equals(pd.read_csv("years.csv", index_col="id").index)
    assert (usual.moved.isna() == (usual.year == 2000)).all()
    run("embed years.csv --over year --stop 2 --save half.driftmap")
    pd.testing.assert_frame_equal(embedded("half.driftmap --continue"), usual)

    years().to_csv("still.csv")
    assert motion(embedded("still.csv --over year")) == 0


@pytest.mark.parametrize(
    "names",
    [
        ["Q3 2020", "Q4 2020", "Q1 2021", "Q2 2021"],
        ["Jan", "Feb", "Apr", "Oct"],
        ["t1", "t2", "t9", "t10"],
        list("pqba"),
    ],
)
def test_times_in_words_are_taken_in_their_order(names):
    table = years(0.3).reset_index().sort_values(["id", "year"]).iloc[1:]
    table["year"] = np.array(names)[(table.year - 2000) // 5]
    (table if names[0] == "p" else table.iloc[::-1]).to_csv("years.csv", index=False)
    assert f"order: {', '.join(names[:3])} and {names[3]}." in run("embed years.csv --over year -o map.csv")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda table: table.assign(year=2000), "only one value"),
        (lambda table: table.iloc[:273], "only 3 rows where year is 2015"),
        (lambda table: pd.concat([table, table.iloc[[4]]]), "repeats in id where year is 2000"),
        (lambda table: with_ids(table), "no ids in common"),
    ],
)
def test_times_that_cannot_be_followed_are_refused(change, cause):
    change(years(0.3)).to_csv("years.csv")
    assert cause in run("embed years.csv --over year -o map.csv", 1)

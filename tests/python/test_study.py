"""A study from Python: AnnData in and out, markers, figures, labels and saved maps, each against the program."""

import os
import pickle
import subprocess

import anndata
import driftmap
import matplotlib
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.stats
from driftmap import Run
from matplotlib.figure import Figure

pytestmark = pytest.mark.filterwarnings("ignore::driftmap.DriftmapWarning")
matplotlib.use("agg")


def program(*arguments):
    done = subprocess.run([os.environ["DRIFTMAP"], *map(str, arguments)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stderr


def layout_in(path):
    return pd.read_csv(path)[["x", "y"]].to_numpy(np.float32)


@pytest.fixture
def counts():
    """Each of three types has five genes of its own."""
    random = np.random.default_rng(0)
    types = np.arange(240) % 3
    rates = np.full((240, 80), 0.6)
    for each in range(3):
        rates[types == each, 5 * each : 5 * each + 5] = 9
    obs = pd.DataFrame(
        {"type": pd.Categorical(np.array(["B", "NK", "T"])[types]), "sample": np.where(np.arange(240) < 120, "a", "b")},
        index=[f"AC{i}" for i in range(240)],
    )
    X = scipy.sparse.csr_matrix(random.poisson(rates), dtype=np.float32)
    return anndata.AnnData(X, obs, pd.DataFrame(index=[f"G{j}" for j in range(80)]))


@pytest.fixture
def analyzed(counts):
    adata = counts.copy()
    adata.X, adata.layers["counts"] = counts.X.log1p(), counts.X
    adata.uns["log1p"] = {"base": None}
    dense = adata.X.toarray()
    adata.obsm["X_pca"] = np.linalg.svd(dense - dense.mean(0), full_matrices=False)[0][:, :20] * np.arange(40, 20, -1)
    adata.obsm["X_umap"] = np.zeros((240, 2))
    return adata


@pytest.fixture
def frame():
    random = np.random.default_rng(1)
    kinds = np.arange(150) % 3
    columns = {name: random.normal(size=150) + 6 * (kinds == j) for j, name in enumerate(["height", "a, b", "$c$"])}
    named = {"kind": np.array(["_x", "$y^$", "z"])[kinds], "weight": random.normal(size=150) * 100}
    return pd.DataFrame({**columns, **named}, index=pd.Index([f"p{i}" for i in range(150)], name="who"))


@pytest.mark.parametrize("case", ["counts", "pca", "declared", "layer", "batch"])
def test_an_anndata_gives_the_map_of_its_file(case, counts, analyzed, tmp_path):
    adata = counts if case == "counts" else analyzed
    if case == "declared":
        adata.uns["neighbors"] = {"params": {"n_pcs": 8, "metric": "cosine"}}
    options = {"layer": {"matrix": "counts"}, "batch": {"batch": "sample"}}.get(case, {})
    adata.write_h5ad(tmp_path / "cells.h5ad")
    flags = [part for name, value in options.items() for part in (f"--{name}", value)]
    program("embed", tmp_path / "cells.h5ad", "-o", tmp_path / "map.csv", *flags)
    np.testing.assert_array_equal(Run(adata, **options).finish().layout, layout_in(tmp_path / "map.csv"))


def test_estimators_take_its_x_or_refuse_it(analyzed):
    np.testing.assert_array_equal(*(driftmap.UMAP(random_state=1).fit_transform(X) for X in (analyzed, analyzed.X)))
    with pytest.raises(ValueError, match="has no X"):
        driftmap.TSNE().fit(anndata.AnnData(obs=analyzed.obs))
    with pytest.raises(ValueError, match="It has: X, X_pca, X_umap, counts"):
        Run(analyzed, matrix="X_scvi")
    with pytest.raises(ValueError, match="driftmap.load"):
        driftmap.view("cells.h5ad")


def test_markers_are_genes_and_agree_with_scipy(analyzed):
    run = Run(analyzed).finish()
    markers = run.markers("type")
    assert set(markers[markers.group == "NK"].head(5).feature) == {f"G{j}" for j in range(5, 10)}
    values, within = analyzed.X.toarray(), np.asarray(analyzed.obs["type"] == "T")
    test = scipy.stats.mannwhitneyu(values[within], values[~within], use_continuity=False)
    found = markers[markers.group == "T"].set_index("feature").loc[analyzed.var_names]
    np.testing.assert_allclose(found.auc, test.statistic / (80 * 160), atol=1e-6)
    np.testing.assert_allclose(found.p_adjusted, scipy.stats.false_discovery_control(test.pvalue), rtol=1e-3)
    for clusters in (None, run.clusters(), "cluster"):
        assert run.markers(clusters).p_adjusted.isna().all()


def test_markers_of_frames_and_arrays(frame):
    best = Run(frame).markers("kind").groupby("group").first().feature
    assert best.to_dict() == {"_x": "height", "$y^$": "a, b", "z": "$c$"}
    best = Run(frame.iloc[:, :3].to_numpy()).markers(frame.kind).groupby("group").first().feature
    assert best.to_dict() == {"_x": "x0", "$y^$": "x1", "z": "x2"}
    with pytest.raises(ValueError, match="no column 'kin'"):
        Run(frame).markers("kin")


def test_results_go_where_scanpy_looks(analyzed, tmp_path):
    analyzed.obs["cluster"] = "theirs"
    run = Run(analyzed).finish().label(range(10), "odd")
    copy = run.to_anndata()
    assert "X_driftmap" not in analyzed.obsm and not analyzed.obsm["X_umap"].any()
    assert run.to_anndata(copy) is copy  # which replaces its own columns
    assert list(copy.obs) == ["type", "sample", "cluster", "driftmap_cluster", "driftmap_cluster_name", "my_label"]
    copy.write_h5ad(tmp_path / "out.h5ad")
    copy = anndata.read_h5ad(tmp_path / "out.h5ad")
    np.testing.assert_array_equal(copy.obsm["X_umap"], run.layout)
    np.testing.assert_array_equal(copy.obs.driftmap_cluster.astype(int), run.clusters())
    assert copy.obs.my_label.value_counts().to_dict() == {"odd": 10}
    assert len(copy.uns["driftmap_cluster_colors"]) == run.clusters().max() + 1
    assert copy.uns["rank_genes_groups"]["names"]["0"][0] == run.markers().feature[0]
    assert "X_tsne" in run.change(normalize=True).to_anndata().obsm
    with pytest.raises(ValueError, match="in their order"):
        run.to_anndata(analyzed[::-1].copy())


def test_cells_are_matched_by_name_and_a_pickle_has_no_other_column(analyzed):
    analyzed.obs["donor"] = "Secret"
    run = Run(analyzed, batch="sample").finish().label([0], "first")
    pickled = pickle.dumps(run)
    assert b"Secret" not in pickled and b"AC17" not in pickled
    np.testing.assert_array_equal(pickle.loads(pickled).place(analyzed[:9]), run.place(analyzed[:9]))
    run.change(data=analyzed[::-1].copy())
    assert run.labels[-1] == "first" and run.settings["batch"] == "sample"
    assert not Run(analyzed).change(data=analyzed[::-1].copy()).moved.any()


def test_a_plot_has_our_colors_and_the_users_own_words(frame, analyzed):
    run = Run(frame).finish()
    ax = run.plot("kind", ax=Figure().subplots())
    ax.figure.savefig(os.devnull, format="png")
    assert {text.get_text() for text in ax.get_legend().get_texts()} == set(frame.kind)
    assert {text.get_text() for text in ax.texts} == set(frame.kind)
    drawn = {matplotlib.colors.to_hex(color) for color in ax.collections[0].get_facecolors()}
    assert drawn == {f"#{color & 0xFFFFFF:06x}" for color in driftmap.view(run, frame.kind)._columns[0].colors}
    assert any("height" in text.get_text() for text in run.plot().get_legend().get_texts())
    assert Run(analyzed).plot("G3").figure.axes[1].get_ylabel() == "G3"


def test_labels_of_a_view_are_read_back(analyzed):
    shown = driftmap.view(analyzed, labels=["type", "G3"]).wait()
    shown.selection = [4, 5]
    shown._hear(None, {"label": "mine"}, None)
    shown.label([5], None)
    assert np.flatnonzero(shown.labels == "mine").tolist() == [4]
    assert shown.widget.color_by == "my_label" and shown.run.labels[4] == "mine"
    assert driftmap.view(shown.run).labels[4] == "mine"


@pytest.mark.parametrize("case", ["frame", "array", "sparse", "cells", "texts"])
def test_the_program_goes_on_with_a_saved_run(case, frame, analyzed, tmp_path):
    texts = [f'the {"cat sleeps" if i % 2 else "tax rises"}, "word{i % 11}"\nword{i % 7}' for i in range(77)]
    given = {"frame": frame, "array": analyzed.obsm["X_pca"], "sparse": analyzed.X, "cells": analyzed, "texts": texts}
    run, path = Run(given[case]).step(20).label([1, 2], "mine"), tmp_path / "run.driftmap"
    run.save(path)
    loaded = driftmap.load(path)
    np.testing.assert_array_equal(loaded.layout, run.layout)
    assert (loaded.graph != run.graph).nnz == 0 and loaded.labels.tolist() == run.labels.tolist()
    program("embed", path, "--continue", "-o", tmp_path / "map.csv")
    np.testing.assert_array_equal(layout_in(tmp_path / "map.csv"), run.finish().layout)
    assert pd.read_csv(tmp_path / "map.csv").my_label.fillna("").tolist() == run.labels.tolist()


def test_a_map_of_the_program_is_labeled_and_handed_back(frame, tmp_path):
    table, path = tmp_path / "table.csv", tmp_path / "map.driftmap"
    frame.to_csv(table, sep=";", decimal=",")
    program("embed", table, "--rows", "11-150", "--clusters", "--save", path, "-o", tmp_path / "first.csv")
    run, first = driftmap.load(path), pd.read_csv(tmp_path / "first.csv").dropna(subset="x")
    assert run.rows.tolist() == list(range(10, 150))
    np.testing.assert_array_equal(run.clusters() + 1, first.cluster)
    run.label([0], "mine").save(path)
    assert {each.name for each in tmp_path.iterdir()} == {"table.csv", "map.driftmap", "first.csv"}
    program("embed", path, "-o", tmp_path / "second.csv")
    assert pd.read_csv(tmp_path / "second.csv").query("my_label == 'mine'").who.tolist() == ["p10"]

    table.unlink()
    bare = pickle.loads(pickle.dumps(driftmap.load(path)))
    assert bare.labels[0] == "mine" and bare.plot().get_legend() and "140 points" in repr(bare)
    with pytest.raises(ValueError, match="table.csv is not there"):
        bare.clusters()
    np.testing.assert_array_equal(driftmap.load(path, frame.reset_index()).clusters(), run.clusters())
    for wrong, reason in ((frame[1:], "149"), (frame.assign(more=frame.weight), "not from 5"), (frame[::-1], "p139")):
        with pytest.raises(ValueError, match=reason):
            driftmap.load(path, wrong.reset_index())


def test_a_map_can_be_saved_without_its_data(frame, tmp_path):
    run = Run(frame).finish()
    run.save(tmp_path / "bare.driftmap", data=False)
    with pytest.raises(ValueError, match="must end in .driftmap"):
        run.save(tmp_path / "table.csv")
    assert [each.name for each in tmp_path.iterdir()] == ["bare.driftmap"]
    assert b"p149" not in (content := (tmp_path / "bare.driftmap").read_bytes()) and b"$y^$" not in content
    np.testing.assert_array_equal(driftmap.load(tmp_path / "bare.driftmap", frame).clusters(), run.clusters())
    with pytest.raises(ValueError, match="another order"):
        driftmap.load(tmp_path / "bare.driftmap", frame[::-1])
    program("embed", tmp_path / "bare.driftmap", "-o", tmp_path / "map.csv")
    np.testing.assert_array_equal(layout_in(tmp_path / "map.csv"), run.layout)


def test_no_labels_are_lost_to_a_second_run(analyzed, tmp_path):
    path, first = tmp_path / "cells.driftmap", Run(analyzed).label([0], "mine")
    first.save(path)
    first.label([0], "renamed").save(path)
    Run(analyzed).label([0, 1], "renamed").save(path)
    with pytest.raises(ValueError, match="force=True"):
        Run(analyzed).save(path)
    assert driftmap.load(path).labels[1] == "renamed"
    unlabeled = Run(analyzed)
    unlabeled.save(path, force=True)
    first.to_anndata(analyzed)
    assert unlabeled.to_anndata(analyzed).obs.my_label.iloc[0] == "renamed" == Run(analyzed).labels[0]


def test_genes_and_series_are_matched_by_their_names(counts):
    run, model, new = Run(counts).finish(), driftmap.UMAP().fit(counts), counts[:20]
    for place in (run.place, model.transform):
        np.testing.assert_array_equal(place(new[:, ::-1]), place(new))
        with pytest.raises(ValueError, match="such as G0"):
            place(new[:, 1:])
    types = counts.obs["type"].sort_index()
    assert run.markers(types).equals(run.markers("type"))
    assert run.label(types == "B", "B").label(["AC1"], "one").labels[:4].tolist() == ["B", "one", "", "B"]
    with pytest.raises(ValueError, match="Did you mean G17"):
        run.plot("g17")


def test_an_anndata_that_is_backed_or_has_changed_is_saved(counts, tmp_path):
    counts.write_h5ad(source := tmp_path / "private.h5ad")
    source.chmod(0o600)
    backed = anndata.read_h5ad(source, backed="r")
    Run(backed).save(tmp_path / "backed.driftmap")
    assert backed.filename == source and all(each.stat().st_mode & 0o77 == 0 for each in tmp_path.iterdir())
    run = Run(counts).step(5)
    counts.X = counts.X.toarray() - 1
    run.save(tmp_path / "changed.driftmap")
    program("embed", tmp_path / "changed.driftmap", "--continue", "-o", tmp_path / "map.csv")
    np.testing.assert_array_equal(layout_in(tmp_path / "map.csv"), run.finish().layout)


def test_a_messy_frame_comes_back(frame, tmp_path):
    messy = frame.reset_index(drop=True).assign(
        customer_id=[f"{i:05}" for i in range(150)], day=pd.date_range("2020", periods=150)
    )
    messy.iloc[5, [0, 1, 2, 4]] = np.nan
    run, path = Run(messy).step(5), tmp_path / "messy.driftmap"
    run.save(path)
    assert (driftmap.load(path, messy).graph != run.graph).nnz == 0
    program("embed", path, "--continue", "-o", tmp_path / "map.csv")
    np.testing.assert_array_equal(layout_in(tmp_path / "map.csv"), run.finish().layout)
    assert pd.read_csv(tmp_path / "map.csv", dtype=str).iloc[7, 0] == "00007"

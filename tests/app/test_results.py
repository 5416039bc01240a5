"""Markers and the copies of the input, as SciPy, AnnData and NetworkX see them."""

import os
import shutil
import subprocess
from pathlib import Path

import anndata
import networkx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

SAMPLES = Path(__file__).parent.parent / "samples"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def embed(*arguments, status=0):
    done = subprocess.run([os.environ["DRIFTMAP"], "embed", *arguments], capture_output=True, text=True)
    assert done.returncode == status, done.stderr
    return done.stderr


def write_cells():
    random = np.random.default_rng(1)
    kinds = np.arange(300) % 3
    counts = random.poisson(random.gamma(0.4, 2, (3, 80))[kinds] * random.uniform(0.5, 2, (300, 1)))
    obs = pd.DataFrame({"cell_type": [f"type {k}" for k in kinds], "cluster": "theirs"}, [f"c{i}" for i in range(300)])
    cells = anndata.AnnData(sparse.csr_matrix(counts.astype("f4")), obs)
    cells.var_names = [f"g{j}" for j in range(80)]
    cells.write("cells.h5ad")
    return cells


def check_markers(values, groups):
    markers = pd.read_csv("markers.csv")
    assert sorted(markers.group.unique()) == sorted(groups.unique())
    for group, found in markers.groupby("group"):
        assert found.auc.is_monotonic_decreasing
        inside, outside = values[found.feature][groups == group], values[found.feature][groups != group]
        test = stats.mannwhitneyu(inside, outside, use_continuity=False, method="asymptotic", nan_policy="omit")
        np.testing.assert_allclose(found.auc, test.statistic / inside.count() / outside.count(), rtol=1e-4)
        np.testing.assert_allclose(found.p_adjusted, stats.false_discovery_control(test.pvalue), rtol=2e-3)
        np.testing.assert_allclose(found.share_in, (inside.fillna(0) != 0).sum() / inside.count(), rtol=1e-4)
        spread = np.sqrt((inside.var(ddof=0) + outside.var(ddof=0)) / 2)
        np.testing.assert_allclose(found.effect, (inside.mean() - outside.mean()) / spread, rtol=5e-3, atol=1e-5)
    return markers


def test_markers_of_raw_counts_are_those_of_their_logarithms():
    cells = write_cells()
    embed("cells.h5ad", "--markers", "markers.csv")
    counts = cells.to_df().astype(float)
    totals = counts.sum(axis=1)
    logarithms = np.log1p(counts.div(totals, axis=0) * np.sort(totals)[150])
    best = check_markers(logarithms, cells.obs.cell_type).iloc[0]
    means = np.expm1(logarithms[best.feature].groupby(cells.obs.cell_type == best.group).mean())
    assert best.log2_fold_change == pytest.approx(np.log2(means[True] / means[False]), rel=1e-3)


def test_markers_of_a_table_cover_gaps_signs_ties_and_categories():
    random = np.random.default_rng(2)
    table = pd.DataFrame(random.normal(size=(200, 4)).round(0), columns=list("abcd"))
    table["species"] = np.where(table.a + table.b > 0, "high", "low")
    table["ward"] = np.where(random.random(200) < np.where(table.species == "high", 0.9, 0.2), "icu", "day")
    table.loc[::7, "b"] = np.nan
    table.to_csv("table.csv", index=False)
    embed("table.csv", "--markers", "markers.csv")
    wards = pd.get_dummies(table.ward, prefix="ward", prefix_sep=": ", dtype=float)
    assert len(check_markers(pd.concat([table[list("abcd")], wards], axis=1), table.species)) == 2 * 6
    assert "no p-values" in embed("table.csv", "--markers", "markers.csv", "--clusters", "-o", "map.csv")
    assert set(pd.read_csv("markers.csv").group) == set(pd.read_csv("map.csv").cluster)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("sample", [None, "legacy.h5ad", "lzf.h5ad"])
def test_anndata_reads_the_copy(sample):
    if sample:
        shutil.copy(SAMPLES / sample, "cells.h5ad")
    else:
        write_cells()
    before = Path("cells.h5ad").read_bytes()
    rows = f"2-{anndata.read_h5ad('cells.h5ad').n_obs}"
    embed("cells.h5ad", "-o", "once.h5ad", "--rows", rows)
    embed("cells.h5ad", "-o", "map.csv", "--rows", rows, "--clusters")
    embed("once.h5ad", "-o", "twice.h5ad", "--trust")
    assert Path("cells.h5ad").read_bytes() == before

    original, copy, plain = anndata.read_h5ad("cells.h5ad"), anndata.read_h5ad("once.h5ad"), pd.read_csv("map.csv")
    np.testing.assert_allclose(copy.obsm["X_driftmap"], plain[["x", "y"]], rtol=1e-6)
    np.testing.assert_array_equal(copy.obs["cluster" if sample else "driftmap_cluster"].astype(float), plain.cluster)
    pd.testing.assert_frame_equal(copy.obs[original.obs.columns], original.obs)
    assert (copy.X != original.X).sum() == 0 if original.X is not None else copy.X is None
    assert anndata.read_h5ad("twice.h5ad").obs.misplaced.between(0, 1).all()


@pytest.mark.parametrize("ending", ["graphml", "gml"])
def test_networkx_reads_the_copy_and_agrees_on_the_centralities(ending):
    network = networkx.les_miserables_graph()
    network.add_edge("a <&> b", "c", weight=2.5)
    network.add_node("alone", x=7, team="none")
    getattr(networkx, f"write_{ending}")(network, f"in.{ending}")
    embed(f"in.{ending}", "-o", "out.graphml")
    copy = networkx.read_graphml("out.graphml")
    assert networkx.utils.edges_equal(copy.edges(data="weight"), network.edges(data="weight"))
    assert copy.nodes["alone"].items() >= {"x": 7, "team": "none", "cluster_name": "No neighbors"}.items()
    assert len({(node["driftmap_x"], node["driftmap_y"]) for node in copy.nodes.values()}) == len(network)
    for name, expected in {
        "degree": dict(network.degree),
        "closeness": networkx.closeness_centrality(network),
        "betweenness": networkx.betweenness_centrality(network),
        "eigenvector": networkx.eigenvector_centrality(network, weight="weight", max_iter=1000),
    }.items():
        assert dict(copy.nodes(data=name)) == pytest.approx(expected, abs=1e-4)


def test_a_copy_needs_an_input_of_its_kind():
    write_cells()
    assert "only for a network" in embed("cells.h5ad", "-o", "out.graphml", status=2)
    assert "is an input" in embed("cells.h5ad", "-o", "cells.h5ad", status=1)
    assert os.listdir() == ["cells.h5ad"]


def test_a_saved_map_does_not_take_its_batch_for_the_groups():
    random = np.random.default_rng(0)
    table = pd.DataFrame(random.normal(size=(300, 6)) + 12 * np.eye(6)[np.arange(300) % 3]).add_prefix("m")
    table.assign(sample=random.choice(["ctrl", "stim"], 300)).to_csv("in.csv", index=False)
    embed("in.csv", "--at", "50:batch=sample", "--save", "a.driftmap")
    embed("a.driftmap", "--markers", "m.csv")
    assert {"1", "2", "3"} <= set(pd.read_csv("m.csv").group.astype(str))

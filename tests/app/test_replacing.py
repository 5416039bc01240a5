"""Nothing is replaced by something else, and a file is what its ending says."""

import gzip
import json
import os
import subprocess
from pathlib import Path

import anndata
import networkx
import numpy as np
import pandas as pd
import pytest
from program import PROGRAM, cells, edit_saved, groups, run

LABELS = [{"name": "mine", "color": 0, "rows": "1-5"}]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    groups().assign(remark=['a, "b"\tc', "d, e", "=f()"] * 50).to_csv("in.csv", index=False)


@pytest.mark.parametrize("line", ["embed - -o in.csv < in.csv", "embed in.csv -o - >> in.csv"])
def test_a_redirected_input_is_not_written_to(line):
    before = Path("in.csv").read_bytes()
    assert "is an input" in run(line, status=1)
    assert Path("in.csv").read_bytes() == before


def test_closed_streams_never_become_an_output():
    run("embed in.csv -o open.csv")
    for closed in ["2>&-", ">&- 2>&-", "<&- >&- 2>&-"]:
        run(f"embed in.csv -o closed.csv {closed}")
        assert Path("closed.csv").read_bytes() == Path("open.csv").read_bytes()
    assert "Cannot write" in run("embed in.csv -o - --report a.json >&-", status=1)
    assert not Path("a.json").exists()


def test_endings_choose_the_format():
    run("embed in.csv --rows 2-150 -o a.csv --markers m.csv --save a.driftmap")
    run("embed a.driftmap -o a.TSV --markers m.tsv.gz --report a.json.gz")
    run("embed a.driftmap -o a.csv.gz")
    run("embed a.driftmap -o a.npy")
    plain = pd.read_csv("a.csv")
    pd.testing.assert_frame_equal(pd.read_csv("a.TSV", sep="\t"), plain)
    assert "\td, e\n" in Path("a.TSV").read_text()
    assert gzip.decompress(Path("a.csv.gz").read_bytes()) == Path("a.csv").read_bytes()
    pd.testing.assert_frame_equal(pd.read_csv("m.tsv.gz", sep="\t"), pd.read_csv("m.csv"))
    assert json.loads(gzip.decompress(Path("a.json.gz").read_bytes()))["rows"] == 150
    np.testing.assert_array_equal(np.load("a.npy"), plain[["x", "y"]].to_numpy("f4"))

    run("place a.driftmap in.csv -o p.npy")
    run("place a.driftmap in.csv -o p.tsv")
    np.testing.assert_array_equal(np.load("p.npy"), pd.read_csv("p.tsv", sep="\t")[["x", "y"]].to_numpy("f4"))


@pytest.mark.parametrize(
    "option",
    [
        "-o a.xlsx",
        "-o a.parquet.gz",
        "-o a.csv.zip",
        "--markers a.npy",
        "--report a.csv",
        "--page a.pdf",
        "--save a.h5ad",
    ],
)
def test_the_ending_of_another_format_is_refused_at_once(option):
    said = run(f"embed in.csv {option}", status=2)
    assert "cannot be written as" in said and "Reading" not in said
    assert os.listdir() == ["in.csv"]


@pytest.mark.parametrize(
    "work", [{"labels": LABELS}, {"view": {"styles": [{"of": ["column", "kind"], "classes": {"west": {"name": "W"}}}]}}]
)
def test_a_saved_map_with_the_users_work_is_replaced_only_by_its_continuation(work):
    run("embed in.csv --stop 10 --save mine")
    run("embed in.csv --stop 20 --save mine")
    run("embed in.csv --save other")
    edit_saved("mine", **work)
    before = Path("mine").read_bytes()
    for line in [
        "embed in.csv --save mine",
        "embed other --save mine",
        "embed in.csv -o mine",
        "place other in.csv -o mine",
    ]:
        assert "--force replaces it" in run(line, status=1)
    assert "is an input" in run("embed mine -o mine --force", status=1)
    assert Path("mine").read_bytes() == before

    run("embed mine --stop 30 --save later")
    run("embed mine --continue --save later")
    run("embed mine --continue --save mine")
    assert Path("mine").read_bytes() == Path("later").read_bytes() != before
    run("embed in.csv --save mine --force")
    assert Path("mine").read_bytes() == Path("other").read_bytes()


def test_no_copy_is_made_of_an_input_that_was_saved_again():
    cells(2000).write_h5ad("cells.h5ad")
    cells(2000)[::-1].copy().write_h5ad("next.h5ad")
    arguments = [PROGRAM, "embed", "cells.h5ad", "-o", "copy.h5ad", "--epochs", "3000"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        while "as points" not in process.stderr.readline():
            assert process.poll() is None
        os.replace("next.h5ad", "cells.h5ad")
        assert "has changed since it was opened" in process.stderr.read()
    assert process.returncode == 1 and not Path("copy.h5ad").exists()


def test_a_copy_keeps_an_index_that_is_named_like_a_finding():
    data = cells()
    data.obs.index.name = "cluster"
    data.write_h5ad("cells.h5ad")
    run("embed cells.h5ad -o copy.h5ad")
    obs = anndata.read_h5ad("copy.h5ad").obs
    assert list(obs.index) == list(data.obs.index)
    assert list(obs.columns) == ["kind", "driftmap_cluster", "driftmap_cluster_name"]


@pytest.mark.parametrize("theirs", [[], ["group"], ["cluster", "misplaced"]])
def test_mapping_a_copy_again_leaves_no_stale_findings(theirs):
    data = cells()
    data.obs[theirs] = 7
    data.write_h5ad("cells.h5ad")
    run("embed cells.h5ad --trust --resolution 5 -o once.h5ad")
    run("embed once.h5ad -o twice.h5ad")
    run("embed cells.h5ad -o direct.h5ad")
    pd.testing.assert_frame_equal(anndata.read_h5ad("twice.h5ad").obs, anndata.read_h5ad("direct.h5ad").obs)


def test_mapping_a_networks_copy_again_leaves_no_stale_findings():
    network = networkx.les_miserables_graph()
    networkx.set_node_attributes(network, "theirs", "degree")
    networkx.write_graphml(network, "in.graphml")
    run("embed in.graphml --trust --dimensions 3 --resolution 3 -o once.graphml")
    run("embed once.graphml -o twice.graphml")
    run("embed in.graphml -o direct.graphml")
    twice = dict(networkx.read_graphml("twice.graphml").nodes(data=True))
    assert twice == dict(networkx.read_graphml("direct.graphml").nodes(data=True))
    assert twice["Myriel"]["degree"] == "theirs" and twice["Myriel"]["driftmap_degree"] == 10

"""What is made to be sent holds only what it shows, and no output has more readers than its input."""

import os
import signal
import subprocess
from pathlib import Path

import networkx
import numpy as np
import pandas as pd
import pytest
from program import PROGRAM, cells, edit_saved, groups, run


@pytest.fixture(autouse=True)
def patients(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = groups()
    table.insert(0, "patient", [f"secretid{i:03}" for i in range(len(table))])
    table["ward"] = [f"secretward{i % 2}" for i in range(len(table))]
    table["notes"] = [f"seen on day {i} and feels secretword{kind} again" for i, kind in enumerate(table.kind)]
    table["secretpay"] = 100 * (table.kind == "west") + np.arange(len(table)) % 40 / 7
    table.to_csv("in.csv", index=False)
    return table


def held(path):
    return Path(path).read_bytes().decode("latin-1")


def test_a_page_holds_its_coloring_and_clusters_alone():
    run("embed in.csv --label kind --ignore secretpay --clusters --page a.html")
    assert "north" in held("a.html") and "Leiden" in held("a.html") and "secret" not in held("a.html")
    run("embed in.csv --page a.html --page-columns patient,ward")
    assert "secretid007" in held("a.html") and "secretward" in held("a.html") and "secretword" not in held("a.html")


def test_a_page_holds_the_texts_and_names_that_are_mapped(patients):
    patients[["patient", "notes"]].to_csv("texts.csv", index=False)
    run("embed texts.csv --page a.html")
    assert "seen on day 7 and" in held("a.html") and "secretid" not in held("a.html")
    network = networkx.les_miserables_graph()
    networkx.set_node_attributes(network, {name: f"secret {name}" for name in network}, "address")
    networkx.write_gml(network, "in.gml")
    run("embed in.gml --page a.html")
    assert "Jondrette" in held("a.html") and "secret" not in held("a.html")


def test_a_page_leaves_hidden_classes_out():
    run("embed in.csv --label kind --save a.driftmap")
    edit_saved("a.driftmap", view={"color_by": "column", "color_column": "kind", "hidden": "2"})
    run("embed a.driftmap --page a.html --page-columns patient,kind,notes")
    page = held("a.html")
    assert "secretid000" in page and "secretid002" in page and "secretid001" not in page and "south" not in page


@pytest.mark.parametrize(
    "options", ["--ignore notes,secretpay", "--column-weight secretpay=0", "--at 5:column-weight=secretpay=0"]
)
def test_only_what_is_mapped_names_clusters(options):
    run(f"embed in.csv {options} --clusters --resolution 3 --markers markers.csv -o map.csv")
    assert not pd.read_csv("map.csv").cluster_name.str.contains("secret").any()
    features = pd.read_csv("markers.csv").feature
    assert features.str.contains("secretword|secretpay").any() == ("ignore" not in options)


def test_a_text_names_clusters_beside_its_embedding_but_not_beside_answers(patients):
    random = np.random.default_rng(1)
    vectors = random.normal(size=(150, 24)) + 5 * random.normal(size=(3, 24))[np.arange(150) % 3]
    for values, named in [(vectors, True), (vectors.round().clip(-3, 3) + 4, False)]:
        pd.DataFrame(values).add_prefix("q").join(patients[["patient", "notes"]]).to_csv("both.csv", index=False)
        run("embed both.csv --clusters -o map.csv")
        assert pd.read_csv("map.csv").cluster_name.str.contains("secretword").all() == named


def test_a_saved_map_leaves_ignored_columns_and_other_rows_in_the_data():
    run("embed in.csv --ignore notes --rows 1-100 --save a.driftmap -o first.csv")
    assert "secretid099" in held("a.driftmap")
    assert "secretword" not in held("a.driftmap") and "secretid100" not in held("a.driftmap")
    run("embed a.driftmap -o again.csv")
    assert held("again.csv") == held("first.csv")

    os.rename("in.csv", "moved.csv")
    assert "lacks the ignored columns" in run("embed a.driftmap -o alone.csv --save b.driftmap")
    assert pd.read_csv("alone.csv").x.equals(pd.read_csv("first.csv").x)
    run("embed b.driftmap --data moved.csv -o again.csv")
    assert held("again.csv") == held("first.csv")


@pytest.mark.parametrize(("given", "expected"), [(0o600, 0o600), (0o640, 0o640), (0o644, 0o644)])
def test_no_output_has_more_readers_than_the_input(given, expected):
    os.chmod("in.csv", given)
    Path("old.csv").write_text("old")
    os.chmod("old.csv", 0o644)
    mask = os.umask(0o022)
    try:
        run("embed in.csv -o old.csv --page a.html --image a.svg --save a.driftmap --report a.json --markers m.csv")
        os.chmod("a.driftmap", 0o644)
        run("embed a.driftmap -o b.csv")
        run("embed - -o c.csv < in.csv")
        run("ablate in.csv -o trials --epochs 2")
    finally:
        os.umask(mask)
    for name in ["old.csv", "a.html", "a.svg", "a.json", "m.csv", "b.csv", "c.csv", "trials/ablation.png"]:
        assert os.stat(name).st_mode & 0o777 == expected, name


def test_a_private_folder_counts_only_for_outputs_that_leave_it():
    os.mkdir("private", 0o700)
    os.rename("in.csv", "private/in.csv")
    os.chmod("private/in.csv", 0o644)
    mask = os.umask(0o022)
    try:
        run("embed private/in.csv -o private/map.csv --page out.html")
    finally:
        os.umask(mask)
    assert [os.stat(name).st_mode & 0o777 for name in ["private/map.csv", "out.html"]] == [0o644, 0o600]


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_an_interrupted_copy_leaves_nothing(tmp_path, ending):
    data = cells()
    data.uns["ballast"] = np.zeros(1_000_000)
    data.write_h5ad("cells.h5ad")
    (tmp_path / "tmp").mkdir()
    os.mkfifo("copy.h5ad")  # on which the program blocks in the middle of its copy
    arguments = [PROGRAM, "embed", "cells.h5ad", "-o", "copy.h5ad", "-q"]
    with (
        subprocess.Popen(arguments, env={**os.environ, "TMPDIR": str(tmp_path / "tmp")}) as process,
        open("copy.h5ad", "rb") as copy,
    ):
        assert copy.read(4) == b"\x89HDF"
        process.send_signal(ending)
        process.wait(60)
    assert list((tmp_path / "tmp").iterdir()) == []


def test_names_that_repeat_a_little_are_no_classes():
    groups().drop(columns="kind").assign(who=[f"Secret{i // 2}" for i in range(150)]).to_csv("in.csv", index=False)
    run("embed in.csv --page page.html --markers markers.csv")
    assert "Secret" not in Path("page.html").read_text() + Path("markers.csv").read_text()

"""Numbers in the outputs are true, or else blank."""

import json
import shutil
import struct
import subprocess
from pathlib import Path

import anndata
import networkx
import numpy as np
import pandas as pd
import pytest
from program import FEATURES, PROGRAM, groups, run, saved_json

TESTS = Path(__file__).parent.parent


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_rows_of_totals_keep_their_lines_and_renumber_nothing():
    table = groups(60)

    def total(part, name):
        return part[FEATURES].sum().to_frame().T.assign(kind=name)

    parts = [table[:30], total(table[:30], "Subtotal"), table[30:], total(table[30:], "Subtotal"), total(table, "All")]
    pd.concat(parts)[["kind", *FEATURES]].to_csv("in.csv", index=False)
    run("embed in.csv -o map.csv --save a.driftmap")
    written = pd.read_csv("map.csv")
    assert list(written.id) == list(range(1, 64)) and list(written.kind) == list(pd.read_csv("in.csv").kind)
    assert list(written.id[written.x.isna()]) == [31, 62, 63]
    run("place a.driftmap in.csv -o placed.csv")
    assert list(pd.read_csv("placed.csv").kind) == list(written.kind)


def test_a_map_that_was_saved_without_its_row_of_totals_gets_it_back():
    for name in ["first-total.csv", "first-total-3.driftmap"]:
        shutil.copy(TESTS / "saved" / name, name)
    run("embed first-total-3.driftmap -o map.csv")
    run("embed first-total-3.driftmap --continue -o on.csv")
    for written in [pd.read_csv("map.csv"), pd.read_csv("on.csv")]:
        assert list(written.kind) == list(pd.read_csv("first-total.csv").kind)
        assert list(written.id[written.x.isna()]) == [1]
        assert list(written.id[written.my_label.notna()]) == [2, 3, 4]


@pytest.mark.parametrize("spoil", ["one huge row", "two huge rows", "a name"])
def test_only_its_numbers_make_a_row_a_total(spoil):
    table = groups(20_000 if "huge" in spoil else 40).drop(columns="kind")
    if spoil == "a name":
        table.insert(0, "title", [f"Film {chr(65 + i // 8)}{chr(97 + i % 8)}" for i in range(39)] + ["Total Recall"])
    else:
        table.iloc[[777, -1] if "two" in spoil else [777]] = 99_999_999
    table.to_csv("in.csv", index=False)
    assert "totals" not in run("embed in.csv --epochs 0 -o map.csv")
    assert pd.read_csv("map.csv").x.count() == len(table)


def test_a_total_is_not_counted_among_the_rows():
    table = groups(40).drop(columns="kind")
    pd.concat([table, table.sum().to_frame().T]).to_csv("in.csv", index=False)
    run("inspect in.csv > inspected.json")
    run("embed in.csv --epochs 0 --report report.json")
    assert [json.loads(Path(name).read_text())["rows"] for name in ["inspected.json", "report.json"]] == [40, 40]


def effect(feature):
    return pd.read_csv("markers.csv").query("group == 'north' and feature == @feature").effect.item()


@pytest.mark.parametrize("style", ["%.3f", None])
def test_a_label_has_its_files_decimal_mark(style):
    table = groups()
    table["dose"] = (np.random.default_rng(1).uniform(1, 3, 150) + (table.kind == "north")).round(3)
    table[FEATURES] += 10
    table.to_csv("in.csv", sep=";", decimal=",", index=False, float_format=style)
    run("embed in.csv --label kind --markers markers.csv")
    as_feature = effect("dose")
    run("embed in.csv --label kind --as-labels dose --markers markers.csv --page a.html --page-columns dose")
    assert effect("dose") == pytest.approx(as_feature) and f'"{table.dose[0]}"' in Path("a.html").read_text()


def test_markers_and_names_follow_the_runs_preparation():
    table = groups()
    table[FEATURES] = np.exp(table[FEATURES] / 2)
    table.to_csv("in.csv", index=False)
    found = []
    for options in ["--scale log1p", "--scale none --at 0:scale=log1p"]:
        run(f"embed in.csv {options} --markers markers.csv")
        run(f"embed in.csv {options} --resolution 3 -o map.csv")
        found.append((effect("glucose"), list(pd.read_csv("map.csv").cluster_name)))
    assert found[0] == found[1]


@pytest.mark.parametrize(
    ("base", "evidence"),
    [(2, "declared"), (np.e, "declared"), (2, "counts"), (10, "counts"), (np.e, "totals"), (2, "totals"), (2, None)],
)
def test_a_fold_change_goes_by_the_base_that_is_declared_or_shown(base, evidence):
    random = np.random.default_rng(0)
    kind = np.arange(200) % 2
    means = np.where((np.arange(80) == 0) & (kind[:, None] == 1), 160, 40.0) * np.geomspace(1, 0.02, 80)
    amounts = random.poisson(means) * random.uniform(0.9, 1.1, (200, 1 if evidence == "counts" else 80))
    if evidence == "totals":
        amounts *= 1000 / amounts.sum(axis=1, keepdims=True)
    obs = pd.DataFrame({"kind": pd.Categorical(kind)}, pd.Index([f"c{i}" for i in range(200)], dtype=object))
    data = anndata.AnnData((np.log1p(amounts) / np.log(base)).astype("f4"), obs=obs)
    if evidence == "declared":
        data.uns["log1p"] = {"base": base if base == 2 else None}
    data.write_h5ad("in.h5ad")
    run("embed in.h5ad --label kind --epochs 0 --markers markers.csv")
    found = pd.read_csv("markers.csv").query("group == 1 and feature == 0").log2_fold_change.item()
    typical = np.expm1([np.log1p(amounts[kind == k, 0]).mean() for k in (0, 1)])
    assert found == pytest.approx(np.log2(typical[1] / typical[0]) if evidence else np.nan, abs=1e-3, nan_ok=True)


def test_found_groups_get_no_p_values():
    groups().assign(leiden=np.arange(150) % 3).to_csv("in.csv", index=False)
    for options, tested in [("--label kind", True), ("--clusters", False), ("--label leiden", False)]:
        run(f"embed in.csv {options} --markers markers.csv")
        markers = pd.read_csv("markers.csv")
        assert markers.auc.notna().all() and (markers.p_adjusted.notna() == tested).all()


def test_a_new_row_unlike_any_gets_no_label():
    groups(300).to_csv("known.csv", index=False)
    new = pd.concat([groups(200, seed=1), groups(50, seed=2).assign(bmi=lambda t: t.bmi + 30), groups(300)[:5]])
    new.drop(columns="kind").to_csv("new.csv", index=False)
    run("embed known.csv --save a.driftmap")
    assert "unlike any in the map" in run("place a.driftmap new.csv -o placed.csv")
    placed = pd.read_csv("placed.csv")
    assert (placed.novelty[:200] <= 1).mean() > 0.95 and (placed.novelty[200:250] > 3).all()
    assert (placed.novelty[250:] == 0).all()
    for column in ["predicted_kind", "predicted_share"]:
        assert placed[column].isna().equals(placed.novelty > 1)


def test_a_column_in_a_smaller_unit_is_named():
    groups(300).assign(ldl=lambda t: t.ldl + 10).to_csv("known.csv", index=False)
    run("embed known.csv --save a.driftmap")
    for factor in [1, 1000]:
        groups(50, seed=1).assign(ldl=lambda t, factor=factor: (t.ldl + 10) / factor).to_csv("new.csv", index=False)
        assert ("In ldl, nearly all" in run("place a.driftmap new.csv -o placed.csv")) == (factor > 1)


@pytest.mark.parametrize("ending", ["json", "gml", "gexf"])
def test_graphml_keeps_texts_and_weights(ending):
    network = networkx.karate_club_graph()
    for node in network:
        network.nodes[node].update(code=f"{node + 1}E4", zip=str(10_000 + node), age=node - 3, size=node / 7)
    network[0][1]["weight"], network[0][2]["weight"] = 82_541_759, 0.123456789012
    network = networkx.relabel_nodes(network, lambda node: f"n{node}")
    if ending == "json":
        Path("in.json").write_text(json.dumps(networkx.node_link_data(network, edges="links")))
    else:
        getattr(networkx, f"write_{ending}")(network, f"in.{ending}")
    run(f"embed in.{ending} -o out.graphml")
    copy = networkx.read_graphml("out.graphml")
    assert networkx.utils.edges_equal(copy.edges(data="weight"), network.edges(data="weight"))
    assert all(copy.nodes[node].items() >= own.items() for node, own in network.nodes(data=True))


def test_a_symmetric_matrix_keeps_its_weights():
    network = networkx.les_miserables_graph()
    networkx.to_pandas_adjacency(network).to_csv("in.csv")
    run("embed in.csv --input graph -o out.graphml")
    copy = networkx.read_graphml("out.graphml")
    assert networkx.utils.edges_equal(copy.edges(data="weight"), network.edges(data="weight"))


@pytest.mark.parametrize("network", [networkx.path_graph(600), networkx.grid_2d_graph(30, 25)], ids=["path", "grid"])
def test_eigenvector_centrality_converges(network):
    network = networkx.convert_node_labels_to_integers(network)
    networkx.write_edgelist(network, "in.edges", data=False)
    run("embed in.edges --epochs 0 --centralities -o map.csv")
    expected = np.abs(np.linalg.eigh(networkx.to_numpy_array(network))[1][:, -1])
    np.testing.assert_allclose(pd.read_csv("map.csv").eigenvector, expected, rtol=1e-4)


def test_times_keep_their_zone():
    shutil.copy(TESTS / "samples" / "zones.parquet", "in.parquet")
    run("embed in.parquet -o map.csv")
    first = pd.read_csv("map.csv").iloc[0]
    assert pd.Timestamp(first.tokyo) == pd.Timestamp("2024-01-01 00:30", tz="Asia/Tokyo")
    assert first.naive == "2024-01-01 00:30:00"


def test_methods_tells_of_compensation_density_and_both_papers_on_harmony():
    groups().assign(site=np.arange(150) % 2).to_csv("in.csv", index=False)
    run("embed in.csv --batch site --density 2 --report a.json")
    methods = json.loads(Path("a.json").read_text())["methods"]
    assert all(methods.count(paper) == 2 for paper in ["Korsunsky et al.", "Patikas et al.", "Narayan et al."])

    events = np.random.default_rng(0).uniform(0, 1000, (100, 2)).astype("<f4").tobytes()
    text = "/$PAR/2/$TOT/100/$MODE/L/$DATATYPE/F/$BYTEORD/1,2,3,4/$SPILLOVER/2,A,B,1,0.2,0.1,1/"
    text += "".join(f"$P{n}N/{name}/$P{n}B/32/$P{n}E/0,0/$P{n}R/1024/" for n, name in [(1, "A"), (2, "B")])
    offsets = [58, 57 + len(text), 58 + len(text), 57 + len(text) + len(events), 0, 0]
    Path("in.fcs").write_bytes(("FCS3.1    " + "".join(f"{at:8}" for at in offsets) + text).encode() + events)
    for options, told in [("", True), ("--matrix raw", False)]:
        run(f"embed in.fcs {options} --report a.json")
        assert ("was compensated" in json.loads(Path("a.json").read_text())["methods"]) == told


def test_a_change_reaches_both_runs_of_a_saved_comparison():
    for name in ["version1.csv", "version1.driftmap"]:
        shutil.copy(TESTS / "saved" / name, name)
    before = saved_json("version1.driftmap")
    run("embed version1.driftmap --at 50:metric=manhattan --save on.driftmap")
    after = saved_json("on.driftmap")
    for side in ["run", "twin"]:
        assert after[side]["changes"][-1] == "50:metric=manhattan"
        assert after[side]["epoch"] == after[side]["phase"][1] > 50
        assert after[side]["settings"]["normalize"] == before[side]["settings"]["normalize"]


@pytest.mark.parametrize("source", ["cat", "gzip -c"])
def test_a_map_of_a_pipe_goes_on_with_the_same_data_alone(source):
    groups().to_csv("in.csv", index=False)
    groups(seed=1).to_csv("other.csv", index=False)
    run("embed in.csv -o whole.csv")
    subprocess.run(f"{source} in.csv > in.any", shell=True, check=True)
    run("embed - --stop 20 --save a.driftmap < <(cat in.any)")
    assert "--data names the data" in run("embed a.driftmap --continue -o on.csv", status=1)
    for data in ["in.csv", "in.any", "- < in.csv", "<(cat in.any)"]:
        run(f"embed a.driftmap --continue -o on.csv --data {data}")
        assert Path("on.csv").read_bytes() == Path("whole.csv").read_bytes()
    for data in ["other.csv", "- < other.csv"]:
        assert "is not the data" in run(f"embed a.driftmap --continue -o on.csv --data {data}", status=1)


def test_a_nan_that_is_written_into_a_mapped_array_ends_the_run():
    np.save("in.npy", np.random.default_rng(0).normal(size=(40_000, 256)).astype("f4"))
    arguments = [PROGRAM, "embed", "in.npy", "-o", "map.csv"]
    with subprocess.Popen(arguments, stderr=subprocess.PIPE, text=True) as process:
        try:
            while "as points" not in process.stderr.readline():
                assert process.poll() is None
            with open("in.npy", "r+b") as file:
                file.seek(128 + 4 * 256 * 39_001)
                file.write(struct.pack("<f", np.nan))
            assert "was changed while" in process.communicate(timeout=120)[1]
        finally:
            process.kill()
    assert not Path("map.csv").exists()

"""Folders of pictures, models, their cache, and downloads."""

import hashlib
import json
import os
import random
import subprocess
from pathlib import Path

import huggingface_hub
import numpy as np
import pandas as pd
import pytest
import tiny_models
from PIL import Image
from program import PROGRAM, run, saved_json
from sklearn.neighbors import NearestNeighbors


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path / "hub"))
    monkeypatch.setenv("HF_ENDPOINT", "http://127.0.0.1:1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setenv("DRIFTMAP_ONNXRUNTIME", tiny_models.RUNTIME)
    monkeypatch.delenv("HF_HUB_OFFLINE", raising=False)


@pytest.fixture
def hub(monkeypatch):
    tiny_models.text_model(Path("remote"))
    tiny_models.texts().to_csv("texts.csv", index=False)
    with tiny_models.Hub(Path("remote")) as server:
        monkeypatch.setenv("HF_ENDPOINT", f"http://127.0.0.1:{server.server_port}")
        yield server
        server.shutdown()


def vectors_of(model, data, column, rows):
    subprocess.run([Path(PROGRAM).parent / "tests/encode_cells", model, data, column, "vectors.f32"], check=True)
    return np.fromfile("vectors.f32", "f4").reshape(rows, -1)


def unit(rows):
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def purity(places, label):
    nearest = NearestNeighbors(n_neighbors=1).fit(places[["x", "y"]]).kneighbors(return_distance=False).ravel()
    return np.mean(places[label].to_numpy()[nearest] == places[label].to_numpy())


def cached_bytes():
    return sum(path.stat().st_size for path in Path("cache/driftmap/vectors").iterdir())


@pytest.mark.parametrize("options", [{}, {"lowercase": False}, {"strip_accents": False, "handle_chinese_chars": False}])
def test_texts_are_cut_as_the_tokenizers_package_does(options):
    tokenizer, states = tiny_models.text_model(Path("model"), **options)
    parts = [
        *tiny_models.LETTERS,
        *"    ÉñÅΣД😀한あ—«\t\n\x01\u200b\u00a0\u0301\ufffd^",
        "cat",
        "ings",
        "[SEP]",
        "a" * 99,
    ]
    chance = random.Random(1)
    texts = ["", *("".join(chance.choices(parts, k=chance.choice([1, 5, 20, 300]))) for _ in range(400))]
    Path("texts.json").write_text(json.dumps([{"a": row % 7 / 3, "text": text} for row, text in enumerate(texts)]))
    expected = unit(np.array([states[encoding.ids].mean(axis=0) for encoding in tokenizer.encode_batch(texts)]))
    np.testing.assert_allclose(vectors_of("model", "texts.json", "text", len(texts)), expected, atol=1e-5)


@pytest.mark.parametrize(
    ("description", "shorter"),
    [
        ({"size": {"shortest_edge": 15}, "do_center_crop": True, "crop_size": 12, "resample": 3}, 15),
        ({"size": 12, "crop_pct": 0.875, "resample": 3}, 13),
        ({"size": {"width": 12, "height": 12}, "resample": 2}, None),
    ],
)
def test_pictures_are_resized_as_pillow_does(description, shorter):
    tiny_models.picture_model(Path("model"), description)
    tiny_models.pictures(Path("pictures"), 12)
    expected = []
    for path in sorted(Path("pictures").rglob("*.png")):
        image = Image.open(path)
        width, height = (side * shorter // min(image.size) if shorter else 12 for side in image.size)
        left, top = (width - 12) // 2, (height - 12) // 2
        pixels = np.array(image.resize((width, height), description["resample"]))[top : top + 12, left : left + 12]
        expected.append(((pixels / 255 - [0.4, 0.5, 0.6]) / [0.2, 0.3, 0.25]).transpose(2, 0, 1).ravel())
    np.testing.assert_allclose(vectors_of("model", "pictures", "picture", 12), unit(np.array(expected)), atol=1e-3)


def test_a_folder_is_labeled_by_its_subfolders_and_counts_what_cannot_be_read():
    tiny_models.pictures(Path("pictures"))
    Path("pictures/red/empty.jpg").touch()
    Path("pictures/red/._hidden.png").touch()
    Path("pictures/red/huge.pgm").write_text("P5 20000 20000 255\n")
    Path("pictures/red/loop").symlink_to("..")
    said = run("embed pictures -o map.csv --save map.driftmap --image map.svg --page plain.html")
    assert "Left out 2 pictures" in said and "shrunken pixels" in said
    places = pd.read_csv("map.csv")
    assert len(places) == 60 and purity(places, "label") == 1
    assert (places.picture.str.split("/").str[0] == places.label).all()
    assert Path("map.svg").read_text().count("<image") > 5
    run("embed map.driftmap --page full.html --page-columns picture,label")
    assert '"pictures"' in Path("full.html").read_text()
    assert not any(part in Path("plain.html").read_text() for part in ("000.png", '"files"'))
    assert "is an input" in run("embed pictures --image pictures/red/000.png", 1)

    tiny_models.pictures(Path("new"), 6, seed=1)
    run("place map.driftmap new -o placed.csv")
    assert pd.read_csv("placed.csv").eval("label == predicted_label").all()
    Path("pictures/red/000.png").rename("pictures/blue/moved.png")
    assert "0 new, 0 changed and 0 missing" in run("embed map.driftmap --refresh -o map.csv")


def test_a_column_of_paths_is_mapped_and_keeps_a_line_for_a_missing_picture():
    tiny_models.pictures(Path("data/pictures"))
    paths = [*sorted(Path("data").rglob("*.png")), Path("data/pictures/red/gone.png")]
    table = pd.DataFrame({"file": [path.relative_to("data") for path in paths]})
    table.assign(kind=[path.parent.name for path in paths]).to_csv("data/list.csv", index=False)
    assert "gone.png" in run("embed data/list.csv -o map.csv")
    places = pd.read_csv("map.csv")
    assert places.x.isna().tolist() == [False] * 60 + [True] and purity(places.dropna(), "kind") == 1


def test_a_saved_map_records_its_model_and_opens_without_it():
    tiny_models.text_model(Path("model"))
    tiny_models.texts().to_csv("texts.csv", index=False)
    run("embed texts.csv --at 50:model=model -o map.csv --save map.driftmap --report report.json")
    weights = hashlib.sha256(Path("model/onnx/model.onnx").read_bytes()).hexdigest()
    assert saved_json("map.driftmap")["model_sha256"] == weights
    assert weights in json.loads(Path("report.json").read_text())["methods"]
    pd.DataFrame({"text": ["bank pay", "fur bark", "snow wind"]}).to_csv("new.csv", index=False)
    run("place map.driftmap new.csv -o placed.csv")
    assert (
        purity(
            pd.concat([pd.read_csv("placed.csv").assign(topic=list(tiny_models.TOPICS)), pd.read_csv("map.csv")]),
            "topic",
        )
        == 1
    )

    tiny_models.text_model(Path("model"), seed=1)
    assert "other weights" in run("embed map.driftmap --continue -o again.csv")
    Path("model").rename("elsewhere")
    run("embed map.driftmap -o again.csv")
    assert Path("again.csv").read_text() == Path("map.csv").read_text()
    assert "neither a folder" in run("embed map.driftmap --continue -o again.csv", 1)


def test_nothing_is_embedded_twice_and_the_cache_is_private_and_bounded():
    tiny_models.text_model(Path("model"))
    table = tiny_models.texts(150).drop_duplicates()
    table[:100].to_csv("texts.csv", index=False)
    run("embed texts.csv --model model -o first.csv --threads 1")
    each = cached_bytes() / 100
    run("embed texts.csv --model model -o second.csv")
    assert Path("first.csv").read_text() == Path("second.csv").read_text()
    folder = Path("cache/driftmap/vectors")
    assert all(path.stat().st_mode & 0o77 == 0 for path in [folder, *folder.iterdir()])

    with open(folder / "unused", "wb") as old:
        old.truncate(2_000_000_000)
    os.utime(folder / "unused", (0, 0))
    table.to_csv("texts.csv", index=False)
    run("embed texts.csv --model model -o third.csv")
    assert cached_bytes() == each * len(table)


def test_what_a_model_cannot_do_is_named(monkeypatch):
    tiny_models.text_model(Path("model"))
    tiny_models.picture_model(Path("eyes"), {"size": 12})
    tiny_models.texts().to_csv("texts.csv", index=False)
    assert "eyes is a model for pictures" in run("embed texts.csv --model eyes -o map.csv", 2)
    tokenizer = Path("model/tokenizer.json")
    for text, cause in ((tokenizer.read_text().replace('"WordPiece"', '"Unigram"'), "Unigram"), ("{", "JSON")):
        tokenizer.write_text(text)
        assert cause in run("embed texts.csv --model model -o map.csv", 1)
    Path("eyes/model.onnx").write_text("no network")
    assert "eyes: ONNX Runtime says" in run("embed texts.csv --model eyes -o map.csv", 1)
    monkeypatch.setenv("DRIFTMAP_ONNXRUNTIME", "libnone.so")
    assert "fetch-onnxruntime" in run("embed texts.csv --model eyes -o map.csv", 1)
    run("embed texts.csv -o map.csv")


def test_a_model_is_downloaded_once_and_only_when_it_is_named(hub):
    run("embed texts.csv -o map.csv")
    assert not hub.asked
    assert "under the license mit" in run("embed texts.csv --model tiny/model --save map.driftmap")
    weights = huggingface_hub.try_to_load_from_cache("tiny/model", "onnx/model.onnx", "hub")
    assert Path(weights).read_bytes() == Path("remote/onnx/model.onnx").read_bytes()
    hub.asked.clear()
    run("embed texts.csv --model tiny/model -o map.csv")
    Path("hub").rename("gone")
    assert "driftmap download tiny/model" in run("embed map.driftmap --continue -o map.csv", 1)
    assert not hub.asked
    run("download tiny/model")
    run("embed map.driftmap --continue -o map.csv")
    assert "no public model" in run("download tiny/other", 1)


@pytest.mark.parametrize("damage", [lambda data: data[:-1], lambda data: data[::-1], lambda data: data + b"more"])
def test_a_damaged_download_leaves_no_model(hub, damage):
    whole = hub.served["/stored/onnx/model.onnx"]
    hub.served["/stored/onnx/model.onnx"] = damage(whole)
    assert "checksum" in run("download tiny/model", 1)
    assert [path.read_bytes() for path in Path("hub").rglob("*") if path.is_file()] == [
        hub.served["/stored/tokenizer.json"]
    ]
    hub.served["/stored/onnx/model.onnx"] = whole
    run("download tiny/model")

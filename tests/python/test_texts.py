"""Columns of texts, by their words and through a model."""

import csv
import pickle

import driftmap
import numpy as np
import pandas as pd
import pytest
import tiny_models
from program import run


@pytest.fixture
def model(tmp_path):
    tiny_models.text_model(tmp_path / "model")
    return str(tmp_path / "model")


def test_a_list_of_texts_gives_the_map_of_its_file(tmp_path):
    table = tiny_models.texts()
    table[["text"]].to_csv(tmp_path / "texts.csv", index=False, quoting=csv.QUOTE_ALL)
    run(f"embed {tmp_path}/texts.csv -o {tmp_path}/map.npy")
    for texts in (list(table.text), table.text, table.text.to_numpy()):
        np.testing.assert_array_equal(driftmap.Run(texts).finish().layout, np.load(tmp_path / "map.npy"))


def test_a_model_places_texts_that_share_no_word_with_the_map(model):
    table = tiny_models.texts()
    made = driftmap.Run(table.text, model=model).finish()
    for each in (made, pickle.loads(pickle.dumps(made))):
        placed = each.place(["bank pay", "fur bark", "snow wind"])
        nearest = np.linalg.norm(placed[:, None] - made.layout, axis=2).argmin(axis=1)
        assert list(table.topic[nearest]) == list(tiny_models.TOPICS)


def test_a_view_switches_from_words_to_meaning(model):
    texts = tiny_models.texts().text
    shown = driftmap.view(texts).wait()
    expected = shown.run.change(model=model).finish()
    shown.change(model=model)
    np.testing.assert_array_equal(shown.wait().layout, expected.layout)
    assert shown.run.settings["model"] == model


def test_a_model_needs_texts(model, digits):
    for numbers in (digits[0][:50], pd.DataFrame(digits[0][:50]).add_prefix("px")):
        with pytest.raises(ValueError, match="texts"):
            driftmap.Run(numbers, model=model)

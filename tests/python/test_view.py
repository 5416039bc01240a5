"""The live view: from Python, and in JupyterLab."""

import base64
import json
import os
from types import SimpleNamespace

import driftmap
import numpy as np
import pandas as pd
import pytest
from browser import Browser
from lab import Notebook, eventually

HOSTILE = "</script><img src=x onerror=alert(1)>"
CELL = f"""import driftmap, numpy as np, pandas as pd
from sklearn.datasets import make_blobs
X, y = make_blobs(900, 10, centers=3, random_state=0)
shown = driftmap.view(pd.DataFrame(X).add_prefix("v"), labels=np.array(["a", "b", {HOSTILE!r}])[y], height=380)
shown._live.worker.set_pace(120)  # seconds, so that it still moves when a slow browser gets to it
shown"""


def test_a_view_is_the_run_that_python_would_make(digits):
    shown = driftmap.view(digits[0], scale="none").wait()
    run = driftmap.Run(digits[0]).finish()
    np.testing.assert_array_equal(shown.layout, run.layout)
    shown.change(normalize=True)
    np.testing.assert_array_equal(shown.wait().run.layout, run.copy().change(normalize=True).finish().layout)

    resumed = driftmap.view(run, normalize=True).wait()
    np.testing.assert_array_equal(resumed.layout, shown.layout)
    assert not run.settings["normalize"]
    with pytest.raises(ValueError, match="min_dist must be"):
        shown.change(min_dist=-1)


def test_the_kept_picture_is_of_the_map_before_it_is_called_settled(digits, monkeypatch):
    kept, kept_when_settled = {}, []
    output = SimpleNamespace(update=lambda still, raw: kept.update(still))
    monkeypatch.setattr("IPython.display.display", lambda *_, **__: output)
    shown = driftmap.view(digits[0][:100]).wait()
    shown._ipython_display_()
    shown.change(normalize=True)
    eventually(lambda: shown.widget.frame["moving"])
    shown.widget.observe(lambda frame: frame.new["moving"] or kept_when_settled.append(dict(kept)), "frame")
    shown.wait()
    assert kept_when_settled and kept_when_settled[0].get("image/png") == shown._still()["image/png"]


def test_a_view_takes_estimators_and_checks_its_columns(digits):
    X = np.vstack([digits[0][:100]] * 2)
    model = driftmap.UMAP(unique=True).fit(X)
    shown = driftmap.view(model, labels=np.arange(200.0))
    np.testing.assert_array_equal(shown.layout, model.embedding_)
    shown.selection = np.arange(200) % 90 == 0
    assert shown.selection.tolist() == [0, 90, 180]
    with pytest.raises(ValueError, match="hover must have one value for each of the 200"):
        driftmap.view(model, hover=["a"])
    with pytest.raises(ValueError, match="2 dimensions"):
        driftmap.view(X, dimensions=3)


def test_a_page_has_the_columns_as_text(digits, tmp_path):
    frame = pd.DataFrame(digits[0][:, 20:28]).add_prefix("v").assign(kind=np.where(digits[1] > 4, HOSTILE, "low"))
    shown = driftmap.view(frame, labels="kind", title=HOSTILE).wait()
    np.testing.assert_array_equal(shown.layout, driftmap.view(frame.drop(columns="kind")).wait().layout)
    without = driftmap.view(frame.drop(columns=["kind", "v1"])).wait().layout
    np.testing.assert_array_equal(without, driftmap.view(frame, labels=frame.kind, hover=["v1"]).wait().layout)
    np.testing.assert_array_equal(without, driftmap.view(frame, labels=frame.v1.to_numpy()).wait().layout)
    shown.save_page(tmp_path / "map.html")
    shown.widget.color_by = "v7"
    shown.save_page(tmp_path / "v7.html")
    browser = Browser(tmp_path / "profile")
    try:
        browser.open(tmp_path / "map.html")
        assert browser.text("#title") == HOSTILE and HOSTILE in browser.text("#legend")
        assert "v7" not in browser.text("#colorBy")
        browser.open(tmp_path / "v7.html")
        assert browser.text("#count") == "700 points" and "v7" in browser.text("#colorBy") and not browser.complaints()
    finally:
        browser.close()


@pytest.mark.filterwarnings("ignore::driftmap.DriftmapWarning")
@pytest.mark.parametrize("make", [lambda frame: frame, driftmap.Run, lambda frame: driftmap.UMAP().fit(frame)])
def test_what_is_sent_holds_only_what_it_shows(make, digits, tmp_path):
    numbers = range(100)
    frame = pd.DataFrame(digits[0][:100, 20:28], [f"INDEX {number}" for number in numbers]).add_prefix("v")
    frame = frame.assign(
        name=[f"NAME {number}" for number in numbers],
        ward=[f"WARD {number % 3}" for number in numbers],
        kind=[f"KIND {number % 2}" for number in numbers],
        patient_id=[7_654_300 + number for number in numbers],
        salary=[5_432_100 + number for number in numbers],
    )

    def sent(shown):
        shown.wait().save_page(tmp_path / "map.html")
        words = ("INDEX 1", "NAME 1", "WARD 1", "KIND 1", "7654301", "5432101")
        in_state, in_page = (
            [word for word in words if word in text]
            for text in (repr(shown.widget.get_state()), (tmp_path / "map.html").read_text())
        )
        assert in_state == in_page
        return in_page

    assert sent(driftmap.view(make(frame))) == []
    assert sent(driftmap.view(make(frame), hover=frame.name)) == ["NAME 1"]
    shown = driftmap.view(make(frame), labels="kind")
    assert sent(shown) == ["KIND 1"] and not {"name", "patient_id"} & set(shown.widget.offered)
    shown.widget.color_by = "ward"
    assert sent(shown) == ["WARD 1", "KIND 1"]
    shown.widget.color_by = "kind"
    assert sent(shown) == ["KIND 1"]


def test_a_page_replaces_a_file_whole_and_for_the_same_readers(digits, tmp_path, monkeypatch):
    shown, page = driftmap.view(digits[0][:50]).wait(), tmp_path / "map.html"
    page.write_text("old")
    (tmp_path / "link.html").symlink_to(page)
    for mode, name in ((0o600, "map.html"), (0o640, "link.html")):
        page.chmod(mode)
        shown.save_page(tmp_path / name)
        assert (tmp_path / name).stat().st_mode & 0o777 == mode and page.read_text().startswith("<!DOCTYPE")
    for name in ("rows.csv", "map.png", "map.html.gz"):
        with pytest.raises(ValueError, match="must end in .html"):
            shown.save_page(tmp_path / name)

    def fail(_):
        raise OSError(28, "No space left on device")

    page.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="map.html"):
        shown.save_page(page)
    assert page.read_text() == "old" and sorted(os.listdir(tmp_path)) == ["link.html", "map.html"]


@pytest.fixture
def notebook(tmp_path):
    opened = Notebook(tmp_path, [CELL])
    yield opened
    opened.close()


def test_the_main_job_in_jupyterlab(notebook):
    notebook.open()
    notebook.command("notebook:run-all-cells")
    places = set()
    eventually(lambda: places.add(notebook.viewer("viewer.screenX(0)")) or len(places) > 10)
    assert notebook.python("print(shown.run.finished)") == "False"  # so the kernel answers while the points move

    def progress():
        return notebook.viewer("root.getElementById('progress').textContent")

    notebook.click("#main .tsne")
    eventually(lambda: notebook.viewer("root.querySelector('#main .tsne').ariaPressed") == "true")
    notebook.python("shown._live.worker.set_pace(1)")
    eventually(lambda: progress() == "settled")
    assert notebook.python("print(shown.run.settings['normalize'], shown.run.finished)") == "True True"
    for position in [0.8, 0.3]:
        notebook.viewer(f"(dial => (dial.value = {position}, dial.oninput(), 1))(root.getElementById('dial'))")
    eventually(lambda: notebook.python("print(shown.run.settings['normalize'], shown.run.finished)") == "0.3 True")
    eventually(lambda: progress() == "settled")
    assert HOSTILE in notebook.viewer("root.getElementById('legend').textContent")
    assert notebook.viewer("root.querySelectorAll('img').length + 1") == 1

    members = notebook.python("print(np.flatnonzero(y == 1).tolist())")
    places = notebook.viewer(
        f"(({{x, y}}) => {members}.map(i => [x + viewer.screenX(i), y + viewer.screenY(i)]))"
        "(viewer.canvas.getBoundingClientRect())"
    )
    (left, top), (right, bottom) = np.min(places, axis=0) - 3, np.max(places, axis=0) + 3
    corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, bottom)]
    for kind, corner in zip(["mousePressed", *["mouseMoved"] * 3, "mouseReleased"], corners, strict=True):
        notebook.browser.mouse(kind, *corner, button="left", modifiers=8, clickCount=1)
    eventually(lambda: notebook.python("print(shown.selection.tolist())") == members)
    notebook.python("shown.selection = [3, 5]")
    eventually(lambda: notebook.viewer("root.getElementById('count').textContent") == "2 of 900 points")

    # A column of the frame comes from the kernel when it is chosen, and leaves the widget's state afterward.
    choose = "(c => [c.value = '{}', c.dispatchEvent(new Event('change'))])(root.getElementById('colorBy'))".format
    notebook.viewer(choose("v3"))
    eventually(lambda: notebook.viewer("viewer.map.colored?.of.length == 900 && root.querySelector('.ramp') != null"))
    assert notebook.python("print(shown.widget.coloring['name'])") == "v3"
    notebook.viewer(choose("label"))
    eventually(lambda: notebook.python("print(shown.widget.coloring)") == "{}")
    assert HOSTILE in notebook.viewer("root.getElementById('legend').textContent")

    notebook.command("docmanager:save")
    still = json.loads(notebook.path.read_text())["cells"][0]["outputs"][-1]["data"]["image/png"]
    assert base64.b64decode(still).startswith(b"\x89PNG") and still.strip() == notebook.python(
        "print(shown._still()['image/png'])"
    )
    assert notebook.browser.evaluate("document.querySelector('img[alt=\"The map\"]').checkVisibility()") is False

    notebook.viewer(
        "(box => [box.value = 'mine', box.dispatchEvent(new KeyboardEvent('keydown', {key: 'Enter'}))])"
        "(root.querySelector('#label:not([hidden])'))"
    )
    eventually(lambda: notebook.python("print(np.flatnonzero(shown.labels == 'mine').tolist())") == "[3, 5]")
    eventually(lambda: "mine" in (notebook.viewer("root.getElementById('legend').textContent") or ""))

"""The live view: from Python, and in JupyterLab."""

import base64
import json
from types import SimpleNamespace

import driftmap
import numpy as np
import pandas as pd
import pytest
from browser import Browser
from lab import Notebook, eventually

HOSTILE = "</script><img src=x onerror=alert(1)>"
CELL = f"""import driftmap, numpy as np
from sklearn.datasets import make_blobs
X, y = make_blobs(900, 10, centers=3, random_state=0)
shown = driftmap.view(X, labels=np.array(["a", "b", {HOSTILE!r}])[y], height=380)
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
    np.testing.assert_array_equal(shown.layout, driftmap.view(frame, labels=frame.kind, hover=["v1"]).wait().layout)
    shown.save_page(tmp_path / "map.html")
    browser = Browser(tmp_path / "profile")
    try:
        browser.open(tmp_path / "map.html")
        assert browser.text("#title") == HOSTILE and HOSTILE in browser.text("#legend")
        assert browser.text("#count") == "700 points" and "v7" in browser.text("#colorBy") and not browser.complaints()
    finally:
        browser.close()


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

    notebook.command("docmanager:save")
    still = json.loads(notebook.path.read_text())["cells"][0]["outputs"][-1]["data"]["image/png"]
    assert base64.b64decode(still).startswith(b"\x89PNG") and still.strip() == notebook.python(
        "print(shown._still()['image/png'])"
    )
    assert notebook.browser.evaluate("document.querySelector('img[alt=\"The map\"]').checkVisibility()") is False

import json
import os
import pickle
import signal
import subprocess
import sys
import threading

import driftmap
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from sklearn.neighbors import kneighbors_graph


def test_a_run_is_the_command_line(digits, tmp_path):
    np.save(tmp_path / "rows.npy", digits[0])
    command = [
        os.environ["DRIFTMAP"],
        "embed",
        tmp_path / "rows.npy",
        "-o",
        tmp_path / "map.csv",
        "--at",
        "40:normalize=on",
    ]
    subprocess.run(command, check=True)
    run = driftmap.Run(digits[0]).step(40)
    twin = run.copy().change(normalize=True).finish()
    assert (run.epoch, run.finished, run.settings["normalize"], twin.finished) == (40, False, False, True)
    assert np.array_equal(twin.layout, pd.read_csv(tmp_path / "map.csv")[["x", "y"]].to_numpy(np.float32))


def test_a_graph_and_a_start(digits, accuracy):
    X, y = digits
    graph = kneighbors_graph(X, 20)
    assert accuracy(driftmap.Run(graph, "graph").finish().layout, y) > 0.85
    start = np.random.default_rng(0).random((len(X), 4))
    assert np.corrcoef(driftmap.Run(X, start=start).layout[:, 3], start[:, 3])[0, 1] > 0.999
    with pytest.raises(ValueError, match="Row 0, column .* cannot be -1"):
        driftmap.Run(-graph, "graph")


# Prints by how many times the array's size a fit raises the peak of resident memory, which counts C++'s memory too.
PEAK_OF_A_FIT = """
import re, sys, driftmap, numpy as np
def peak():
    return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
X = np.random.default_rng(0).random((20_000, 1000), np.float32)
if sys.argv[1] == "reversed":
    X = X[:, ::-1]
before = peak()
driftmap.Run(X, epochs=1, threads=2, copy=False).finish()
print((peak() - before) / X.nbytes)
"""


def test_float32_need_not_be_copied():
    def growth(order):
        return float(subprocess.check_output([sys.executable, "-c", PEAK_OF_A_FIT, order]))

    assert growth("contiguous") < 1  # the search takes about 0.6, and a copy would add 1
    assert growth("reversed") > 1  # which must be copied


def test_float32_is_held_as_long_as_the_run():
    X = np.random.default_rng(0).random((2000, 500), np.float32)
    holders = sys.getrefcount(X)
    model = driftmap.Run(X, copy=False)
    assert sys.getrefcount(X) > holders
    del model
    assert sys.getrefcount(X) == holders


def test_ctrl_c_stops_a_run_that_has_let_go_of_the_gil(digits):
    run = driftmap.Run(digits[0], epochs=1_000_000)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        run.finish()
    assert 0 < run.epoch < 1_000_000 and np.isfinite(run.step().layout).all()


def test_verbose_and_threads(digits, capsys):
    model = driftmap.UMAP(random_state=0, n_jobs=3).fit(digits[0])
    assert model._run._map.threads() == 3 and capsys.readouterr().err == ""
    driftmap.UMAP(verbose=True).fit(digits[0])
    assert "#] 100%" in capsys.readouterr().err


@pytest.mark.parametrize("form", [np.array, pd.DataFrame, scipy.sparse.csr_matrix])
def test_show_hands_over_what_the_application_reads(form, digits, tmp_path, monkeypatch):
    stand_in = tmp_path / "driftmap"
    stand_in.write_text(f'#!/bin/sh\nexec "{os.environ["DRIFTMAP"]}" inspect "$@" > "{tmp_path}/read.json"\n')
    stand_in.chmod(0o755)
    monkeypatch.setenv("DRIFTMAP", str(stand_in))
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    assert driftmap.show(form(digits[0]), digits[1]).wait() == 0
    read = json.loads((tmp_path / "read.json").read_text())
    assert (read["rows"], read["features"], read["columns"][-1]["role"]) == (700, 64, "label")
    stand_in.unlink()
    with pytest.raises(RuntimeError, match="not installed"):
        driftmap.show(digits[0])


def test_a_device(digits, accuracy):
    assert "opencl:0" in driftmap.devices()
    on_device, on_cpu = (driftmap.GDR(gpu=gpu, random_state=0).fit_transform(digits[0]) for gpu in (True, False))
    assert accuracy(on_device, digits[1]) > 0.85 and not np.array_equal(on_device, on_cpu)
    with pytest.warns(driftmap.DriftmapWarning, match="no device opencl:7"):
        driftmap.UMAP(device="opencl:7").fit(digits[0])


def test_sparse_rows_are_searched_as_they_are_unless_pickled_by_0_2():
    rows = scipy.sparse.random(200, 3000, density=0.02, format="csr", dtype=np.float32, random_state=0)
    run = driftmap.Run(rows, metric="cosine").finish()
    assert (pickle.loads(pickle.dumps(run)).graph != run.graph).nnz == 0
    assert np.array_equal(run.place(rows[:5]), run.layout[:5])
    assert not any("principal components" in note for note in run.notes)
    state = run.__getstate__()
    del state["_format"]
    old = driftmap.Run.__new__(driftmap.Run)
    old.__setstate__(state)
    assert any("first 50 principal components" in note for note in old.notes)


def test_steps_keep_their_threads():
    before = set(os.listdir("/proc/self/task"))
    run = driftmap.Run(np.random.default_rng(0).normal(size=(5000, 8)), threads=37)
    run.step()
    threads = set(os.listdir("/proc/self/task"))
    for _ in range(40):
        run.step()
    assert threads - before
    assert threads - before <= set(os.listdir("/proc/self/task"))

"""Opens data in Driftmap's window."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse

from ._cells import is_anndata


def _write_data(X: Any, folder: Path) -> Path:
    if is_anndata(X):
        (X.to_memory() if X.isbacked else X).write_h5ad(
            path := folder / "data.h5ad", convert_strings_to_categoricals=False
        )
    elif hasattr(X, "to_csv"):
        X.to_csv(path := folder / "data.csv", index=X.index.dtype.kind not in "iu")
    elif scipy.sparse.issparse(X):
        scipy.sparse.save_npz(path := folder / "data.npz", X.tocsr(), compressed=False)
    else:
        np.save(path := folder / "data.npy", np.asarray(X), allow_pickle=False)
    return path


def show(X: Any, labels: Any = None) -> "subprocess.Popen[bytes]":
    """Opens an array, frame, sparse matrix or AnnData in the window, colored by `labels`, and returns its process.

    The application is looked for under the name in the variable DRIFTMAP, and else as `driftmap` on the PATH. It reads
    a temporary copy of the data, which is removed when the window closes, if Python is still running then.
    """
    program = shutil.which(os.environ.get("DRIFTMAP", "driftmap"))
    if program is None:
        raise RuntimeError(
            "The Driftmap application is not installed. Unpack its package for this system, or build it with "
            "packaging/run, and set the variable DRIFTMAP to the program's path."
        )
    has_display = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if not has_display and sys.platform not in ("win32", "darwin"):
        raise RuntimeError("There is no display for the window.")
    if labels is not None and len(labels) != np.shape(X)[0]:
        raise ValueError(f"There are {len(labels)} labels for {np.shape(X)[0]} rows.")
    folder = Path(tempfile.mkdtemp(prefix="driftmap-"))
    try:
        command = [program, str(_write_data(X, folder)), "--no-transpose"]
        if labels is not None:
            with open(folder / "labels.csv", "w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows([["label"], *([label] for label in np.asarray(labels).ravel().tolist())])
            command += ["--labels", file.name]
        window = subprocess.Popen(command, start_new_session=True)
    except BaseException:
        shutil.rmtree(folder)
        raise

    def tidy_up() -> None:
        window.wait()
        shutil.rmtree(folder, ignore_errors=True)

    threading.Thread(target=tidy_up, daemon=True).start()
    return window

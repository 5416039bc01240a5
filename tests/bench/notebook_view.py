"""How many frames a second the notebook's view paints while 60,000 points move. It needs compare.py's data."""

import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "tests/python"), str(ROOT / "tests/app")]

from lab import Notebook, eventually  # noqa: E402

CELL = f"""import sys
sys.path.insert(0, {str(ROOT / "build/python")!r})
import driftmap, numpy as np
X, labels = np.load({str(ROOT / "build/bench/fashion.npy")!r}), open({str(ROOT / "build/bench/fashion-labels.txt")!r})
driftmap.view(X, labels=labels.read().splitlines()[-len(X):], height=400)"""


def frames_a_second(notebook: Notebook) -> float:
    def progress() -> str:
        return str(notebook.viewer("root.getElementById('progress').textContent"))

    eventually(lambda: progress().startswith("epoch"))
    began, before = time.monotonic(), notebook.viewer("viewer.map.frames")
    while progress() != "settled":
        time.sleep(0.25)
    return float(notebook.viewer("viewer.map.frames") - before) / (time.monotonic() - began)


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        notebook = Notebook(Path(folder), [CELL])
        try:
            notebook.open()
            notebook.command("notebook:run-all-cells")
            print(f"frames a second while it settles: {frames_a_second(notebook):.0f}")
            notebook.click("#main .tsne")
            print(f"after a flip: {frames_a_second(notebook):.0f}")
        finally:
            notebook.close()


if __name__ == "__main__":
    main()

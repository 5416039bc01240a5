"""Scores the maps that device_bench has left in a folder, and times the peers on its rows: FOLDER COLUMNS."""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import torch

NEIGHBORS = 15
QUERIES = 500
WARM_UP_ROWS = 9000


def flashlib(name: str) -> Callable[[Any], Any]:
    return lambda rows: getattr(__import__("flashlib"), name)(rows)


def torchdr(name: str) -> Callable[[Any], Any]:
    """Without FAISS, which it would have to download."""
    return lambda rows: getattr(__import__("torchdr"), name)(backend=None).fit_transform(rows)


PEERS = {
    "FlashLib UMAP": flashlib("flash_umap"),
    "FlashLib t-SNE": flashlib("flash_tsne"),
    "TorchDR UMAP": torchdr("UMAP"),
    "TorchDR InfoTSNE": torchdr("InfoTSNE"),
}


def nearest(rows: Any) -> list[set[int]]:
    step = max(1, len(rows) // QUERIES)
    distances = torch.cdist(
        rows[::step],
        rows,
        compute_mode="donot_use_mm_for_euclid_dist" if rows.shape[1] < 4 else "use_mm_for_euclid_dist",
    )
    return [set(own[1:]) for own in distances.topk(NEIGHBORS + 1, largest=False).indices.tolist()]


def compare(folder: Path, columns: int) -> None:
    """A peer's time includes moving the rows to the device and the map back, as Driftmap's does."""
    device = "cuda" if torch.cuda.is_available() else "cpu"
    rows = torch.from_numpy(np.fromfile(folder / "rows.f32", np.float32).reshape(-1, columns))
    truth = nearest(rows.to(device))

    def recall(layout: Any) -> str:
        found = nearest(torch.as_tensor(layout).float().to(device))
        return f"recall {np.mean([len(a & b) for a, b in zip(truth, found, strict=True)]) / NEIGHBORS:.1%}"

    for path in sorted(folder.glob("*.map")):
        print(f"Driftmap {path.stem}: {recall(np.fromfile(path, np.float32).reshape(-1, 2))}")
    for name, fit in PEERS.items():
        try:
            fit(rows[:WARM_UP_ROWS].to(device))
            start = time.perf_counter()
            layout = torch.as_tensor(fit(rows.to(device))).cpu()
            print(f"{name}: {time.perf_counter() - start:.3f} s on {device}, {recall(layout)}", flush=True)
        except Exception as error:  # a missing package, or too little memory, must not keep the others from running
            print(f"{name} did not run: {error!r:.200}", flush=True)


if __name__ == "__main__":
    compare(Path(sys.argv[1]), int(sys.argv[2]))

"""Maps of sequences, beside umap-learn's AlignedUMAP."""

import time
from typing import Any

import numpy as np
from measure import BUILD, WORK, fashion, timed
from sklearn.neighbors import NearestNeighbors


def recall(rows: Any, places: Any) -> float:
    lists = [NearestNeighbors(n_neighbors=15).fit(each).kneighbors(return_distance=False) for each in (rows, places)]
    return float(100 * (lists[0][:, :, None] == lists[1][:, None, :]).any(axis=2).mean())


def motion(maps: list[Any], relations: list[dict[int, int]]) -> float:
    """A row's mean way from one slice to the next, in percent of the map's radius."""
    ways = [
        np.linalg.norm(one[list(pairs)] - other[list(pairs.values())], axis=1).mean() / np.sqrt(one.var(axis=0).sum())
        for one, other, pairs in zip(maps, maps[1:], relations, strict=False)
    ]
    return float(100 * np.mean(ways))


def sequences() -> dict[str, tuple[list[Any], list[dict[int, int]]]]:
    images = np.load(fashion()[0], mmap_mode="r")[:3000] / 255
    components = (images - images.mean(axis=0)) @ np.linalg.svd(images - images.mean(axis=0), False)[2][:64].T
    components = components.astype(np.float32)
    return {
        "A window of 1,000 images that slides by 250": (
            [components[first : first + 1000] for first in range(0, 2001, 250)],
            [{row + 250: row for row in range(750)}] * 8,
        ),
        "1,000 images in ever more components": (
            [components[:1000, :width].copy() for width in (3, 4, 6, 9, 14, 24, 40, 64)],
            [{row: row for row in range(1000)}] * 7,
        ),
    }


def compare(slices: list[Any], relations: list[dict[int, int]], estimators: dict[str, Any]) -> None:
    for name, estimator in estimators.items():
        start = time.perf_counter()
        maps = [np.asarray(each) for each in estimator().fit(slices, relations=relations).embeddings_]
        seconds = time.perf_counter() - start
        recalls = " ".join(f"{recall(rows, places):.1f}" for rows, places in zip(slices, maps, strict=True))
        print(f"{name:12}{seconds:7.2f} s  motion {motion(maps, relations):.1f}  recall {recalls}", flush=True)


def many_times() -> None:
    """10,000 things that wander in 16 columns."""
    random = np.random.default_rng(0)
    rows = 3 * random.normal(size=(20, 16))[random.integers(20, size=10_000)] + random.normal(size=(10_000, 16))
    with (WORK / "times.csv").open("w") as table:
        table.write("id,step," + ",".join(f"v{column}" for column in range(16)) + "\n")
        for step in range(1, 101):
            rows += 0.1 * random.normal(size=rows.shape)
            numbered = np.column_stack([np.arange(len(rows)), np.full(len(rows), step), rows])
            np.savetxt(table, numbered, ["%d", "%d", *["%.3f"] * 16], ",")
            if step in (10, 100):
                table.flush()
                run = timed(
                    [str(BUILD / "driftmap"), "embed", table.name, "--over", "step", "-o", str(WORK / "over.npy")]
                )
                print(f"{step} times of 10,000 rows: {run.seconds:.1f} s, {run.megabytes:.0f} MB", flush=True)


def aligned() -> None:
    """Sequences of maps, beside a warm fit of umap-learn's AlignedUMAP."""
    import driftmap
    import umap

    for title, (slices, relations) in sequences().items():
        print(title)
        umap.AlignedUMAP().fit([each[:100] for each in slices[:3]], relations=[{row: row for row in range(100)}] * 2)
        compare(slices, relations, {"driftmap": driftmap.AlignedUMAP, "umap-learn": umap.AlignedUMAP})
    many_times()

"""What the benchmarks share: their data, and timing a process."""

import gzip
import json
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.decomposition import PCA

BUILD = Path(__file__).resolve().parents[2] / "build"
WORK = BUILD / "bench"
FASHION = Path("/usr/share/datasets/fashion-mnist")


@dataclass
class Timed:
    seconds: float
    megabytes: float
    output: str
    stages: dict[str, float] = field(default_factory=dict)


def timed(command: list[str]) -> Timed:
    """GNU time gives the peak memory, since a child of Python would inherit its parent's."""
    start = time.perf_counter()
    done = subprocess.run(["time", "-f", "%M", *command], check=True, capture_output=True, text=True)
    return Timed(time.perf_counter() - start, int(done.stderr.split()[-1]) * 1024 / 1e6, done.stdout)


def embed(data: Path, name: str, *options: str, program: Path = BUILD / "driftmap") -> Timed:
    """The time of the whole process, less what it took to score the map for the report."""
    report = WORK / f"{name}.json"
    outputs = ["-o", str(WORK / f"{name}.csv"), "--report", str(report)]
    run = timed([str(program), "embed", str(data), *outputs, *options])
    run.stages = json.loads(report.read_text())["seconds"]
    run.seconds -= run.stages.pop("quality")
    return run


def fashion() -> tuple[Path, Path]:
    """The 60,000 training images as .npy, and their labels."""
    data, labels = WORK / "fashion.npy", WORK / "fashion-labels.txt"
    if not labels.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        pixels = gzip.decompress((FASHION / "train-images-idx3-ubyte.gz").read_bytes())
        np.save(data, np.frombuffer(pixels, np.uint8, offset=16).reshape(-1, 784).astype(np.float32))
        classes = gzip.decompress((FASHION / "train-labels-idx1-ubyte.gz").read_bytes())[8:]
        labels.write_text("".join(f"{label}\n" for label in classes))
    return data, labels


def few_fashion() -> tuple[Path, Path]:
    """The first 5,000."""
    data, labels = WORK / "fashion-5000.npy", WORK / "fashion-5000-labels.txt"
    source, classes = fashion()
    np.save(data, np.load(source, mmap_mode="r")[:5000])
    labels.write_text("".join(classes.read_text().splitlines(keepends=True)[:5000]))
    return data, labels


def fashion_csv() -> Path:
    path = WORK / "fashion-table.csv"
    if not path.exists():
        data, labels = fashion()
        table = pd.DataFrame(np.load(data).astype(np.uint8)).add_prefix("pixel")
        table.assign(label=np.loadtxt(labels, dtype=int)).to_csv(path, index=False)
    return path


def resampled(rows: int) -> tuple[Path, Path]:
    """Fashion-MNIST's 50 components, drawn with replacement, with noise about as large as the gap between neighbors."""
    data, labels = WORK / f"resampled-{rows}.npy", WORK / f"resampled-{rows}-labels.txt"
    if not labels.exists():
        source, classes = fashion()
        components = PCA(50, random_state=0).fit_transform(np.load(source))
        random = np.random.default_rng(0)
        drawn = random.integers(len(components), size=rows)
        np.save(data, (components[drawn] + 70 * random.standard_normal((rows, 50))).astype(np.float32))
        np.savetxt(labels, np.loadtxt(classes, dtype=int)[drawn], fmt="%d")
    return data, labels

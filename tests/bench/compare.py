"""Driftmap's benchmarks. Run them on a quiet machine, and compare times only within one run."""

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from aligned import aligned
from cores import cores
from measure import BUILD, WORK, Timed, embed, fashion, fashion_csv, few_fashion, resampled, timed
from media import media
from package import package
from scores import score
from sentences import blends, sentences
from shapes import shapes

RUNS = {
    "off": [],
    "on": ["--normalize", "on"],
    "anchored-off": ["--anchor", "1"],
    "anchored-on": ["--anchor", "1", "--normalize", "on"],
    "umap": ["--preset", "umap"],
    "tsne": ["--preset", "tsne"],
    "gdr": ["--preset", "gdr"],
    "gdr-accelerated": ["--preset", "gdr-accelerated"],
}


def show(name: str, run: Timed, data: Path, labels: Path, more: str = "") -> None:
    layout = pd.read_csv(WORK / f"{name}.csv")[["x", "y"]].to_numpy()
    scores = "  ".join(f"{key} {value:.3g}" for key, value in score(layout, data, labels).items())
    print(f"{name:16} {run.seconds:7.2f} s {run.megabytes:5.0f} MB  {scores}  {more}", flush=True)


def typical(data: Path, name: str, *options: str, rounds: int = 3) -> Timed:
    """The median run. If DRIFTMAP_BEFORE names another build of the program, the two take turns and are compared."""
    before = os.environ.get("DRIFTMAP_BEFORE")
    runs, former = [], []
    for _ in range(rounds):
        if before:
            former.append(embed(data, name, *options, program=Path(before)).seconds)
        runs.append(embed(data, name, *options))
    median = sorted(runs, key=lambda run: run.seconds)[rounds // 2]
    if former:
        print(f"{name} {' '.join(options)}: {median.seconds / np.median(former):.2f} of the other build's time")
    return median


def peer(name: str, data: Path) -> Timed:
    run = timed([sys.executable, str(Path(__file__).with_name("peers.py")), name, str(data), str(WORK / name)])
    run.seconds = float(run.output.split()[-1])
    return run


def peers() -> None:
    """Our whole process against the fastest peer's warm fit, on Fashion-MNIST and on sentences."""
    for data, labels in (fashion(), sentences(), few_fashion()):
        print(data.stem)
        for side, rival in {"off": "umap-learn", "on": "intel-tsne"}.items():
            ours = typical(data, side, *RUNS[side], rounds=7)
            show(side, ours, data, labels, " ".join(f"{stage} {spent:.2f}" for stage, spent in ours.stages.items()))
            theirs = peer(rival, data)
            np.savetxt(WORK / f"{rival}.csv", np.load(WORK / f"{rival}.npy"), delimiter=",", header="x,y", comments="")
            show(rival, theirs, data, labels, f"{theirs.seconds / ours.seconds:.1f} times as long")


def presets() -> None:
    """The published methods, and the anchor, on Fashion-MNIST."""
    data, labels = fashion()
    for name, options in RUNS.items():
        show(name, embed(data, name, *options), data, labels)


def neighbors() -> None:
    """The search alone, on data that is hard for it."""
    seconds = []
    for rows in (30_000, 300_000):
        runs = [timed([str(BUILD / "tests/neighbors_bench"), str(blends(rows))]).output.split() for _ in range(3)]
        seconds.append(sorted(float(run[0]) for run in runs)[1])
        print(f"{rows} rows: {seconds[-1]:.2f} s, recall {runs[0][1]}")
    print(f"time grows {seconds[1] / seconds[0]:.1f}")
    print(f"rinnd: {peer('rinnd', blends(300_000)).seconds / seconds[1]:.1f} times as long")


def processor() -> None:
    """One thread against two, the narrower instruction sets, and the hottest kernels."""
    data, labels = fashion()
    for side in ("off", "on"):
        one, two = (typical(data, side, *RUNS[side], "--threads", threads).seconds for threads in "12")
        with ThreadPoolExecutor(2) as pool:
            apart = [pool.submit(embed, data, name, *RUNS[side], "--threads", "1") for name in ("left", "right")]
        most = sum(one / run.result().seconds for run in apart)
        print(f"{side}: two threads are {one / two:.2f} times as fast as one, and two separate processes {most:.2f}")
        for limit in ("avx2", "portable"):
            os.environ["DRIFTMAP_ISA"] = limit
            show(f"{side}-{limit}", embed(data, f"{side}-{limit}", *RUNS[side]), data, labels)
            del os.environ["DRIFTMAP_ISA"]
    subprocess.run([BUILD / "tests/kernels_bench"], check=True)


def devices() -> None:
    """The scores on OpenCL's first GPU, or else its first device, against the CPU's. `gpu` times each stage."""
    data, labels = few_fashion()
    subprocess.run([BUILD / "driftmap", "devices"], check=True)
    for name in ("off", "on", "gdr"):
        cpu = embed(data, name, *RUNS[name])
        embed(data, "device", *RUNS[name], "--device", "opencl")  # which builds the kernels
        show(name, cpu, data, labels, f"epochs {cpu.stages['epochs']:.2f} s")
        run = embed(data, "device", *RUNS[name], "--device", "opencl")
        report = json.loads((WORK / "device.json").read_text())
        launches = report["device_work"]["launches"] / report["epochs"]
        times = run.stages["epochs"] / cpu.stages["epochs"]
        show("device", run, data, labels, f"epochs {times:.2f} times as long on {report['device']}")
        print(f"  {launches:.1f} launches for each epoch")


def findings() -> None:
    """What clustering adds to the time of a map, and the size of its page."""
    data, labels = fashion()
    plain, clustered = (typical(data, "findings", *more).seconds for more in ((), ("--clusters",)))
    print(f"clustering takes {clustered - plain:.2f} s, which is {clustered / plain - 1:.1f} times as long as the map")
    page = WORK / "findings.html"
    subprocess.run([BUILD / "driftmap", "embed", data, "--labels", labels, "--page", page, "--quiet"], check=True)
    print(f"the page has {page.stat().st_size / 1e6:.2f} MB")


def scale() -> None:
    """From 100,000 to 1,000,000 rows."""
    for name, options in {"off": [], "on": RUNS["on"], "flipped": ["--at", "100:normalize=on"]}.items():
        runs = []
        for rows in (100_000, 1_000_000):
            data, labels = resampled(rows)
            runs.append(typical(data, f"{name}-{rows}", *options, rounds=1 if name == "flipped" else 3))
            show(f"{name}-{rows}", runs[-1], data, labels)
        small, large = runs
        print(f"{name}: time grows {large.seconds / small.seconds:.1f}, memory {large.megabytes / small.megabytes:.1f}")
        if name == "off":
            alone = embed(data, "alone", "--threads", "1").seconds
            print(f"all threads are {alone / large.seconds:.2f} times as fast as one")


def reading() -> None:
    """Fashion-MNIST as CSV, against pandas."""
    path = fashion_csv()
    ours = min((timed([str(BUILD / "driftmap"), "inspect", str(path)]) for _ in range(3)), key=lambda run: run.seconds)
    theirs = []
    for _ in range(2):
        start = time.perf_counter()
        pd.read_csv(path)
        theirs.append(time.perf_counter() - start)
    print(f"reading: {ours.seconds:.2f} s and {ours.megabytes:.0f} MB for a matrix of {60_000 * 784 * 4 / 1e6:.0f} MB")
    print(f"pandas.read_csv: {min(theirs) / ours.seconds:.1f} times as long")


def window() -> None:
    """Drawing and measuring at 60,000 points, and smoothness at a million."""
    subprocess.run([BUILD / "tests/window_bench", "instruments", *fashion()], check=True)
    subprocess.run([BUILD / "tests/window_bench", "dial", *fashion()], check=True)
    subprocess.run([BUILD / "tests/window_bench", "smoothness", *resampled(1_000_000)], check=True)
    subprocess.run([BUILD / "tests/window_bench", "brush", *resampled(1_000_000)], check=True)


PARTS: dict[str, Callable[[], None]] = {
    part.__name__: part
    for part in (
        peers,
        presets,
        neighbors,
        processor,
        cores,
        devices,
        findings,
        shapes,
        aligned,
        media,
        scale,
        reading,
        window,
        package,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    for part in parser.parse_args().parts or PARTS:
        print(f"\n{PARTS[part].__doc__}", flush=True)
        PARTS[part]()

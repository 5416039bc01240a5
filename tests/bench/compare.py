"""Times Driftmap's whole process against warm fits of its peers on Fashion-MNIST, one after another."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
from measure import WORK, embed, fashion, timed

SIDES = {"umap-learn": "off", "scranpy-umap": "off", "openTSNE": "on", "scranpy-tsne": "on"}


def run_peer(name: str, data: Path) -> tuple[float, float]:
    """Seconds and peak megabytes. The layout is left in the work folder as CSV."""
    layout = WORK / f"{name}.npy"
    run = timed([sys.executable, str(Path(__file__).with_name("peers.py")), name, str(data), str(layout)])
    np.savetxt(WORK / f"{name}.csv", np.load(layout), delimiter=",", header="x,y", comments="")
    return float(run.output.split()[-1]), run.megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peers", nargs="*", choices=SIDES, default=list(SIDES))
    peers = parser.parse_args().peers
    data, labels = fashion()
    ours = {}
    for side in ("off", "on"):
        runs = [embed(data, f"driftmap-{side}", "--labels", str(labels), "--normalize", side) for _ in range(3)]
        run = sorted(runs, key=lambda run: run.seconds)[1]
        ours[side] = run.seconds
        stages = json.dumps({stage: round(seconds, 2) for stage, seconds in run.report["seconds"].items()})
        print(f"driftmap {side:4} {run.seconds:7.2f} s {run.megabytes:6.0f} MB  {stages}", flush=True)
    for name in peers:
        try:
            seconds, megabytes = run_peer(name, data)
        except subprocess.CalledProcessError as error:
            print(f"{name:13} did not run: {error.stderr.strip().splitlines()[-1]}")
            continue
        print(
            f"{name:13} {seconds:7.2f} s {megabytes:6.0f} MB  {seconds / ours[SIDES[name]]:.1f} times as long",
            flush=True,
        )


if __name__ == "__main__":
    main()

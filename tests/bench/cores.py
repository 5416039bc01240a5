"""What would hold many cores back: the time outside the parallel loops, and loops with too few chunks."""

import subprocess
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from measure import BUILD, WORK, fashion, resampled
from sentences import sentences

PROGRAM = BUILD / "tests/timed_driftmap"
LONG_LOOP_SECONDS = 0.005
FEWEST_CHUNKS = 64


@dataclass
class Loop:
    begin: float
    end: float
    chunks: int
    caller: str


def traced(data: Path, options: list[str]) -> tuple[list[tuple[str, float]], list[Loop]]:
    """When each stage began and the process ended, and the loops. Both clocks are the system's monotonic one."""
    command = [str(PROGRAM), "embed", str(data), "-o", str(WORK / "cores.csv"), "--threads", "2", *options]
    with (WORK / "loops.txt").open("w") as log:
        stages = [("Starting and reading", time.monotonic())]
        with subprocess.Popen(command, stdout=log, stderr=subprocess.PIPE, text=True) as process:
            stages += [(line[:-4], time.monotonic()) for line in process.stderr or () if line.endswith("...\n")]
        ended = time.monotonic()
    *lines, printing = (WORK / "loops.txt").read_text().splitlines()
    loops = [Loop(float(begin), float(end), int(chunks), at) for begin, end, chunks, at in map(str.split, lines)]
    return [*stages, ("", ended - float(printing))], loops


def serial_share(data: Path, options: list[str]) -> None:
    runs = [traced(data, options) for _ in range(3)]
    stages, loops = sorted(runs, key=lambda run: run[0][-1][1] - run[0][0][1])[1]
    outside: dict[str, float] = defaultdict(float)
    for (name, begin), (_, end) in zip(stages, stages[1:], strict=False):
        outside[name] += end - begin - sum(max(0, min(end, loop.end) - max(begin, loop.begin)) for loop in loops)
    whole = stages[-1][1] - stages[0][1]
    print(f"{data.stem} {' '.join(options)}: {sum(outside.values()) / whole:.1%} of {whole:.2f} s")
    print("  " + ", ".join(f"{name} {1000 * seconds:.0f} ms" for name, seconds in outside.items()))
    coarse: dict[str, list[Loop]] = defaultdict(list)
    for loop in loops:
        if loop.end - loop.begin > LONG_LOOP_SECONDS and loop.chunks < FEWEST_CHUNKS:
            coarse[loop.caller].append(loop)
    for caller, own in coarse.items():
        name = subprocess.check_output(["addr2line", "-Cfe", str(PROGRAM), caller], text=True).splitlines()[0]
        fewest, seconds = min(loop.chunks for loop in own), sum(loop.end - loop.begin for loop in own)
        print(f"  {len(own)} loops of {fewest} or more chunks take {1000 * seconds:.0f} ms in {name[:90]}")


def cores() -> None:
    """The share of a run on one thread that lies outside the parallel loops, and the long loops with few chunks."""
    for data, _ in (fashion(), sentences(), resampled(1_000_000)):
        for side in ("off", "on"):
            serial_share(data, ["--normalize", side])

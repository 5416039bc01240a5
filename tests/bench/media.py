"""Texts through a model, beside the packages tokenizers and onnxruntime, and a map of many pictures."""

import csv
import subprocess
import tempfile
import time

import numpy as np
from measure import BUILD, WORK, fashion, timed
from sentences import MODEL, encode, summaries


def texts() -> None:
    import onnxruntime

    lines = list(summaries())[:60_000]
    with (WORK / "texts.csv").open("w", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([["text"], *([line] for line in lines)])
    start = time.perf_counter()
    encode(lines)
    theirs = time.perf_counter() - start
    runtime = f"{onnxruntime.__path__[0]}/capi/libonnxruntime.so.{onnxruntime.__version__}"
    subprocess.run(["env", f"DRIFTMAP_ONNXRUNTIME={runtime}", BUILD / "driftmap", "download", MODEL], check=True)
    with tempfile.TemporaryDirectory() as cache:
        command = ["env", f"DRIFTMAP_ONNXRUNTIME={runtime}", f"XDG_CACHE_HOME={cache}", f"HF_HOME={hub_home()}"]
        command += [str(BUILD / "driftmap"), "embed", file.name, "--model", MODEL, "-o", str(WORK / "texts.npy")]
        first, again = timed(command), timed(command)
    print(f"{len(lines)} texts to a map: {first.seconds:.1f} s, {first.megabytes:.0f} MB; again {again.seconds:.1f} s")
    print(f"the packages' vectors alone: {theirs:.1f} s", flush=True)


def hub_home() -> str:
    from huggingface_hub import constants

    return str(constants.HF_HOME)


def pictures() -> None:
    """100,000 files, of Fashion-MNIST and its mirror images."""
    images = np.load(fashion()[0]).astype(np.uint8).reshape(-1, 28, 28)
    labels = fashion()[1].read_text().splitlines()
    for number in range(0 if (WORK / "pictures").exists() else 100_000):
        turn, row = divmod(number, len(images))
        path = WORK / "pictures" / labels[row] / f"{number}.pgm"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"P5 28 28 255\n" + images[row, :, :: -1 if turn else 1].tobytes())
    subprocess.run([BUILD / "tests/window_bench", "pictures", WORK / "pictures"], check=True)


def media() -> None:
    """60,000 texts through a model, and 100,000 pictures in the window."""
    texts()
    pictures()

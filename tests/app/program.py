"""Runs the program in a test's own folder, and makes inputs for it."""

import json
import os
import struct
import subprocess
import zlib
from pathlib import Path

import anndata
import numpy as np
import pandas as pd

PROGRAM = os.environ["DRIFTMAP"]
FEATURES = ["glucose", "insulin", "bmi", "pressure", "ldl"]


def run(line, status=0):
    """`line` follows the program's name in a shell. Returns what went to standard error."""
    done = subprocess.run(["bash", "-c", f'"$DRIFTMAP" {line}'], capture_output=True, text=True, timeout=120)
    assert done.returncode == status, done.stderr
    return done.stderr


def groups(rows=150, seed=0):
    random = np.random.default_rng(seed)
    kind = np.arange(rows) % 3
    values = (random.normal(size=(rows, 5)) + 8 * np.eye(5)[kind]).round(3)
    return pd.DataFrame(values, columns=FEATURES).assign(kind=np.array(["north", "south", "west"])[kind])


def cells(rows=150):
    table = groups(rows)
    obs = pd.DataFrame({"kind": pd.Categorical(table.kind)}, pd.Index([f"c{i}" for i in range(rows)], dtype=object))
    return anndata.AnnData(table[FEATURES].to_numpy("f4"), obs=obs)


def saved_json(path):
    data = Path(path).read_bytes()
    return json.loads(data[24 : 24 + struct.unpack("<Q", data[16:24])[0]])


def edit_saved(path, **keys):
    """Gives a saved map what the window would have."""
    data = Path(path).read_bytes()
    text = json.dumps(saved_json(path) | keys).encode()
    edited = data[:16] + struct.pack("<Q", len(text)) + text + data[24 + struct.unpack("<Q", data[16:24])[0] : -4]
    Path(path).write_bytes(edited + struct.pack("<I", zlib.crc32(edited)))

"""Text embeddings for the benchmarks: the summaries of Debian's packages, through all-MiniLM-L6-v2."""

import re
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from measure import WORK

MODEL = "Xenova/all-MiniLM-L6-v2"


def summaries() -> dict[str, str]:
    """Each distinct summary, with the section of its package."""
    found: dict[str, str] = {}
    for package in subprocess.check_output(["apt-cache", "dumpavail"], text=True).split("\n\n"):
        summary = re.search(r"^Description(?:-en)?: (.+)", package, re.MULTILINE)
        section = re.search(r"^Section: (.+)", package, re.MULTILINE)
        if summary and section:
            found.setdefault(summary[1], section[1])
    return found


def encode(texts: list[str]) -> Any:
    """The mean over each text's tokens, at unit length. Texts of one length go together, so none is padded."""
    from huggingface_hub import hf_hub_download
    from onnxruntime import InferenceSession
    from tokenizers import Tokenizer

    tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    tokenizer.no_padding()
    tokens = [encoding.ids for encoding in tokenizer.encode_batch(texts)]
    lengths = np.array([len(ids) for ids in tokens])
    session = InferenceSession(hf_hub_download(MODEL, "onnx/model.onnx"))
    vectors = np.zeros((len(texts), 384), np.float32)
    for length in np.unique(lengths):
        alike = np.flatnonzero(lengths == length)
        for first in range(0, len(alike), 128):
            rows = alike[first : first + 128]
            ids = np.array([tokens[row] for row in rows])
            inputs = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
            vectors[rows] = session.run(None, inputs)[0].mean(axis=1)
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def sentences() -> tuple[Path, Path]:
    data, labels = WORK / "sentences.npy", WORK / "sentences-labels.txt"
    if not labels.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        sections = summaries()
        np.save(data, encode(list(sections)))
        labels.write_text("".join(f"{section}\n" for section in sections.values()))
    return data, labels


def blends(rows: int) -> Path:
    """Larger data that is as hard to search: each row is a sentence plus 0.6 times another."""
    path = WORK / f"blends-{rows}.npy"
    if not path.exists():
        vectors = np.load(sentences()[0])
        first, second = np.random.default_rng(0).integers(len(vectors), size=(2, rows))
        np.save(path, vectors[first] + np.float32(0.6) * vectors[second])
    return path

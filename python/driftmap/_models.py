"""Sends texts through a model in ONNX form, with the packages of the extra `models`."""

import functools
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from . import _engine
from ._arrays import Floats

WEIGHTS = ("onnx/model.onnx", "model.onnx")
POOLING = "1_Pooling/config.json"
LONGEST = 512
TOKENS_IN_BATCH = 2048
TEXTS_IN_PIECE = 512


def folder_of(model: str) -> Path:
    """The hub is asked only if its cache lacks the model."""
    if Path(model).is_dir():
        return Path(model)
    from huggingface_hub import snapshot_download, try_to_load_from_cache

    for name in WEIGHTS:
        cached = try_to_load_from_cache(model, name)
        if isinstance(cached, str) and (folder := Path(cached.removesuffix(name))).joinpath("tokenizer.json").exists():
            return folder
    return Path(snapshot_download(model, allow_patterns=[*WEIGHTS, "tokenizer.json", "config.json", POOLING]))


class TextModel:
    """Makes the vectors that the program does, and takes any kind of tokenizer."""

    def __init__(self, model: str) -> None:
        try:
            import onnxruntime
            from tokenizers import Tokenizer

            folder = folder_of(model)
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError(f"A model needs {error.name}: pip install 'driftmap[models]'") from error
        weights = [folder / name for name in WEIGHTS if (folder / name).is_file()]
        if not weights or not (folder / "tokenizer.json").is_file():
            raise ValueError(f"{model} is no model for texts in ONNX form, which has model.onnx and tokenizer.json.")

        def description(name: str) -> Any:
            return json.loads((folder / name).read_bytes()) if (folder / name).is_file() else {}

        self._tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
        self._tokenizer.no_padding()
        if not self._tokenizer.truncation:
            positions = description("config.json").get("max_position_embeddings", LONGEST)
            self._tokenizer.enable_truncation(min(LONGEST, positions))
        self._by_first_token = description(POOLING).get("pooling_mode_cls_token", False)
        onnxruntime.disable_telemetry_events()
        self._session = onnxruntime.InferenceSession(weights[0], providers=["CPUExecutionProvider"])
        outputs = [output.name for output in self._session.get_outputs()]
        self._output = "sentence_embedding" if "sentence_embedding" in outputs else outputs[0]

    def vectors(self, texts: list[str]) -> Floats:
        """At unit length. Texts of one length go together, so that none is padded."""
        tokens = [encoding.ids for encoding in self._tokenizer.encode_batch(texts)]
        lengths = np.array([len(ids) for ids in tokens])
        made: dict[int, Floats] = {}
        for length in np.unique(lengths):
            alike = np.flatnonzero(lengths == length)
            for rows in np.array_split(alike, min(len(alike), 1 + len(alike) * length // TOKENS_IN_BATCH)):
                ids = np.array([tokens[row] for row in rows], np.int64)
                known = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
                inputs = {each.name: known[each.name] for each in self._session.get_inputs() if each.name in known}
                states = self._session.run([self._output], inputs)[0]
                pooled = states if states.ndim == 2 else states[:, 0] if self._by_first_token else states.mean(axis=1)
                made.update(zip(rows, pooled, strict=True))
        vectors = np.array([made[row] for row in range(len(texts))], np.float32)
        vectors /= np.linalg.norm(vectors, axis=1, keepdims=True).clip(1e-30)
        return vectors


loaded = functools.lru_cache(1)(TextModel)


def embed(model: str, frame: _engine.Frame, known: _engine.Vectors, report: Callable[[str, float], None]) -> None:
    """Adds the vectors of the frame's texts to those that are `known`."""
    texts = sorted(known.lacking(model, frame), key=len)
    for first in range(0, len(texts), TEXTS_IN_PIECE):
        report("Embedding", first / len(texts))
        piece = texts[first : first + TEXTS_IN_PIECE]
        known.add(model, piece, loaded(model).vectors(piece))

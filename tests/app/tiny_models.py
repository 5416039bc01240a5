"""Tiny models in ONNX form, texts and pictures for them, and a hub on loopback."""

import hashlib
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
import pandas as pd
from onnx import TensorProto, helper, numpy_helper
from PIL import Image
from tokenizers import BertWordPieceTokenizer

RUNTIME = str(next(Path(onnxruntime.__file__).parent.glob("capi/libonnxruntime.so.*")))
TOPICS = {
    "money": ["cash", "coin", "wallet", "purse", "bank", "pay"],
    "pets": ["cat", "dog", "puppy", "kitten", "bark", "fur"],
    "sky": ["cloud", "rain", "sun", "storm", "wind", "snow"],
}
LETTERS = [*"abcdefghijklmnopqrstuvwxyz0123456789ßσςд日本.,!$-"]
COMMIT = "c0" * 20


def save_graph(path, nodes, inputs, output, **weights):
    constants = [numpy_helper.from_array(value.astype("f4"), name) for name, value in weights.items()]
    graph = helper.make_graph(nodes, "tiny", inputs, [helper.make_tensor_value_info(output, 1, None)], constants)
    path.parent.mkdir(parents=True, exist_ok=True)
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)], ir_version=8), path)


def text_model(folder, seed=0, **options):
    """The words of a topic have about the same state."""
    words = [word for topic in TOPICS.values() for word in topic]
    tokens = [*words, "[UNK]", "[CLS]", "[SEP]", *LETTERS, *(f"##{letter}" for letter in LETTERS), "##ing", "##ings"]
    states = np.random.default_rng(seed).normal(size=(len(tokens), 16))
    states[: len(words)] += 12 * np.eye(16)[np.arange(len(words)) // 6]
    names = ["input_ids", "attention_mask", "token_type_ids"]
    inputs = [helper.make_tensor_value_info(name, TensorProto.INT64, ["texts", "tokens"]) for name in names]
    nodes = [helper.make_node("Gather", ["states", "input_ids"], ["last_hidden_state"])]
    save_graph(folder / "onnx/model.onnx", nodes, inputs, "last_hidden_state", states=states)
    tokenizer = BertWordPieceTokenizer({token: number for number, token in enumerate(tokens)}, **options)
    tokenizer.enable_truncation(40)
    tokenizer.save(str(folder / "tokenizer.json"))
    return tokenizer, states


def picture_model(folder, description):
    """Its vector is its input, so that every pixel is checked."""
    inputs = [helper.make_tensor_value_info("pixel_values", TensorProto.FLOAT, ["pictures", 3, 12, 12])]
    save_graph(folder / "model.onnx", [helper.make_node("Flatten", ["pixel_values"], ["flat"])], inputs, "flat")
    usual = {"do_normalize": True, "image_mean": [0.4, 0.5, 0.6], "image_std": [0.2, 0.3, 0.25]}
    (folder / "preprocessor_config.json").write_text(json.dumps(usual | description))


def texts(rows=120, seed=0):
    """No text has the last two words of its topic."""
    random = np.random.default_rng(seed)
    topics = [list(TOPICS)[row % 3] for row in range(rows)]
    lines = [
        " ".join([*random.choice(TOPICS[topic][:4], random.integers(1, 4)), "and", f"n{random.integers(999)}"])
        for topic in topics
    ]
    return pd.DataFrame({"text": lines, "topic": topics})


def pictures(folder, count=60, seed=0):
    """Blotches on red, green or blue, of many sizes."""
    random = np.random.default_rng(seed)
    for number in range(count):
        path = folder / ["red", "green", "blue"][number % 3] / f"{number:03}.png"
        path.parent.mkdir(parents=True, exist_ok=True)
        blotches = random.integers(100, size=(5, 5, 3)) + 150 * np.eye(3)[number % 3]
        Image.fromarray(blotches.astype("u1")).resize(tuple(random.integers(8, 70, 2))).save(path)


class Hub(HTTPServer):
    """Has the one model `tiny/model`. `served` may be changed to other bytes than the listing promises."""

    def __init__(self, folder):
        files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.*")}
        listing = [
            {"path": name, "size": len(data), "oid": hashlib.sha1(b"blob %d\0%s" % (len(data), data)).hexdigest()}
            | ({"lfs": {"oid": hashlib.sha256(data).hexdigest()}} if name.endswith(".onnx") else {})
            for name, data in files.items()
        ]
        self.asked = []
        self.served = {f"/stored/{name}": data for name, data in files.items()} | {
            "/api/models/tiny/model": json.dumps({"sha": COMMIT, "tags": ["license:mit"]}).encode(),
            f"/api/models/tiny/model/tree/{COMMIT}?recursive=true": json.dumps(listing).encode(),
        }
        super().__init__(("127.0.0.1", 0), HubAnswers)
        threading.Thread(target=self.serve_forever, daemon=True).start()


class HubAnswers(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        stored = self.path.replace(f"/tiny/model/resolve/{COMMIT}/", "/stored/")
        body = self.server.served.get(self.path, b"elsewhere")
        self.send_response(302 if stored != self.path else 200 if self.path in self.server.served else 404)
        self.send_header("Location", stored)
        self.send_header("Content-Length", len(body))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass

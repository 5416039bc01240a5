"""Saved maps, which the window opens and writes. The engine has their format, and this module their data."""

import json
import os
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse

from . import _engine, _settings
from ._cells import is_anndata
from ._files import staged, write_whole
from ._frames import ENCODED, FEATURE, LABEL, as_pandas, cells_of
from ._groups import OwnLabels
from ._inputs import Source
from ._matching import Ids, only_counts
from ._messages import warn
from ._study import require_same_cells

if TYPE_CHECKING:
    from ._run import Run

NO_PATH = "-"
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": r"\s+"}
ROLES = {"features": FEATURE, "as-labels": LABEL, "encoded-features": ENCODED}


def checksum_of(path: Path) -> str:
    crc = 0
    with open(path, "rb") as file:
        while piece := file.read(1 << 22):
            crc = zlib.crc32(piece, crc)
    return f"crc32:{crc:08x}:{path.stat().st_size}"


def named_ids(ids: Ids, taken: Any) -> tuple[str, list[str]] | None:
    """An index of names comes first, then a column, and last the row numbers that a part of a frame has kept."""
    columns = [name for name in ids if name is not None and name not in taken and ids[name].is_unique]
    if columns and ids[None].dtype.kind in "iu":
        return columns[0], cells_of(ids[columns[0]])
    if not ids or only_counts(ids[None]) or not ids[None].is_unique:
        return None
    name = str(ids[None].name or "id")
    while name in taken:
        name += "_"
    return name, cells_of(ids[None].to_flat_index())


def write_data(source: Source, ids: tuple[str, list[str]] | None, draft: Path) -> dict[str, Any]:
    """Gives the import options that read it."""
    if source.cells and source.cells.adata is not None:
        source.cells.adata.write_h5ad(draft, convert_strings_to_categoricals=False)
        return {"matrix": [source.cells.matrix], "plan": {"format": "AnnData"}}
    if columns := source.columns:
        frame = source.values.assign(**dict([ids] if ids else []))
        frame.to_csv(draft, index=False, encoding="utf-8")
        roles = {
            "features": columns.numeric,
            "as-labels": columns.labels,
            "encoded-features": [name for name in columns.orders if name not in columns.labels],
        }
        text = {"separator": ["comma"], "decimal": ["point"], "header": ["yes"], "encoding": ["UTF-8"]}
        return {**roles, "id": [ids[0]] if ids else [], **text, "pivot": ["none"], "totals": ["keep"]}
    with open(draft, "wb") as file:
        if scipy.sparse.issparse(source.values):
            scipy.sparse.save_npz(file, source.values, compressed=False)
            return {"plan": {"format": "a NumPy archive"}}
        np.save(file, source.values)
    return {"plan": {"format": "NumPy array"}}


@contextmanager
def data_beside(path: Path, source: Source, ids: Any, preparation: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """Gives what the saved map says of the data's file, which appears once the map is written."""
    of_array = ".npz" if scipy.sparse.issparse(source.values) else ".npy"
    ending = ".h5ad" if source.cells and source.cells.adata is not None else ".csv" if source.columns else of_array
    target = path.with_name(path.name + ending)
    options = {
        "input": ["table"],
        "transpose": ["no"],
        "scale": [preparation["scale"]],
        "counts": ["no" if preparation["counts"] in _settings.OFF else "yes"],
        "pca": [str(preparation["pca"])] if preparation["pca"] else [],
        "cofactor": [str(preparation["cofactor"])] if preparation["scale"] == "arcsinh" else [],
    }
    with staged(target) as draft:
        options |= write_data(source, ids, draft)
        yield {"path": str(target.absolute()), "checksum": checksum_of(draft), "import": options}


def checked_path(path: str | os.PathLike[str]) -> Path:
    for name in (Path(path), Path(path).resolve()):
        if name.suffix.lower() != ".driftmap":
            raise ValueError(f"The name of a saved map must end in .driftmap, and {name.name} does not.")
    return Path(path)


def write_map(path: Path, embedding: _engine.Embedding, data: Mapping[str, Any], ids: Any, labels: OwnLabels) -> None:
    about = {"path": NO_PATH, "checksum": "crc32:00000000:0", "import": {}, **data, "labels": labels.classes()}
    write_whole(path, embedding.saved(str(path.absolute()), json.dumps({**about, **({"ids": ids} if ids else {})})))


def save(run: "Run", path: str | os.PathLike[str], data: bool = True) -> None:
    """Writes the map and your labels as a .driftmap file, for the window and `driftmap.load`.

    The window goes on with a map only if it has the features. Unless `data` is False they go into a second file,
    under the same name with .csv, .npy, .npz or .h5ad added. A loaded map that has not changed but for its labels
    keeps its own data, and all else that was saved with it.
    """
    target, source = checked_path(path), run._source
    if run._file and run._saved and run.settings == run._saved[0] and np.array_equal(run.layout, run._saved[1]):
        return run._file.write(target, run._own_labels())
    if source.labels is not None or source.targets is not None:
        warn("The saved map does not have the labels that guided it, so it goes on without them.")
    ids = named_ids(run._ids, source.columns.names if source.columns else ())
    if source.cells and ids:
        ids = "cell", ids[1]
    if not data or source.kind != "features":
        return write_map(target, run._map, {}, ids, run._own_labels())
    require_same_cells(run)
    with data_beside(target, source, ids, run._decided_preparation()) as described:
        write_map(target, run._map, described, ids, run._own_labels())


class SavedMap:
    def __init__(self, path: Path) -> None:
        self.path, self.content = path.absolute(), path.read_bytes()
        self.parts = _engine.saved_parts(self.content, str(self.path))
        self.options: dict[str, Any] = json.loads(self.parts["import"])
        self.rows = np.array(self.parts["rows"], np.intp)
        self.labels = OwnLabels(np.array(self.parts["labels"], object), self.parts["colors"])

    def write(self, path: Path, labels: OwnLabels) -> None:
        """All that it has, with other labels."""
        write_whole(path, _engine.relabeled(self.content, str(self.path), str(path.absolute()), labels.classes()))

    def option(self, name: str, usual: str = "") -> str:
        return str(self.options.get(name, [self.options.get("plan", {}).get(name, usual)])[0])

    def read_data(self) -> Any:
        """Raises ValueError with the reason, unless its file is unchanged, and one that pandas or NumPy reads alike."""
        path = Path(self.parts["path"])
        if not path.is_file():
            raise ValueError("It names no file." if str(path) == NO_PATH else f"{path} is not there.")
        if checksum_of(path) != self.parts["checksum"]:
            raise ValueError(f"{path} has changed.")
        if path.suffix == ".h5ad":
            import anndata

            return anndata.read_h5ad(path)
        if path.suffix in (".npy", ".npz"):
            return np.load(path) if path.suffix == ".npy" else scipy.sparse.load_npz(path)
        if self.option("separator") not in SEPARATORS or self.option("header") != "yes":
            raise ValueError(f"Only the program reads {path}.")
        import pandas as pd

        return pd.read_csv(
            path,
            sep=SEPARATORS[self.option("separator")],
            decimal="," if self.option("decimal") == "comma" else ".",
            encoding=self.option("encoding", "UTF-8"),
            skiprows=int(self.option("skip", "0")),
            dtype=dict.fromkeys([*self.options.get("id", []), *self.options.get("encoded-features", [])], str),
            keep_default_na=False,
            na_values=[""],
            low_memory=False,
            float_precision="round_trip",
        )

    def points_of(self, data: Any) -> tuple[Any, dict[str, int], dict[str, Any]]:
        """The mapped rows and columns of the data, the columns' roles, and how a run prepares them."""
        if self.option("input", "table") != "table" or self.option("transpose") == "yes":
            raise ValueError("Only the program goes on with a map of a network, of distances or of a table's columns.")
        if np.shape(data)[0] != self.parts["count"]:
            raise ValueError(f"The map's data has {self.parts['count']} rows, and this has {np.shape(data)[0]}.")
        options: dict[str, Any] = {
            "scale": self.option("scale", "auto"),
            "counts": self.option("counts") == "yes",
            "pca": int(self.option("pca", "0")),
            "fill_gaps": True,
        }
        if cofactor := self.option("cofactor"):
            options["cofactor"] = float(cofactor)
        if is_anndata(data):
            self._require_ids(data.obs_names[self.rows])
            whole = len(self.rows) == data.n_obs
            return data if whole else data[self.rows].copy(), {}, {**options, "matrix": self.option("matrix")}
        if (frame := as_pandas(data)) is None:
            return (data.tocsr() if scipy.sparse.issparse(data) else np.asarray(data))[self.rows], {}, options
        frame = frame.iloc[self.rows]
        if (name := self.option("id")) in frame.columns:
            frame = frame.set_index(name)
            self._require_ids(frame.index)
        frame = frame.drop(columns=self.options.get("ignore", []), errors="ignore")
        roles = {name: role for key, role in ROLES.items() for name in self.options.get(key, [])}
        if signs := self.option("missing-values"):
            options["missing_values"] = signs.split(",")
        return frame, {name: roles.get(name, FEATURE) for name in frame.columns}, options

    def _require_ids(self, given: Any) -> None:
        for own, other in zip(self.parts["ids"] or [], cells_of(given), strict=False):
            if own.strip() != other.strip() and not (other.isdigit() and own.lstrip("0") == other.lstrip("0")):
                raise ValueError(f"The data has the row {other!r} where the map has {own!r}.")

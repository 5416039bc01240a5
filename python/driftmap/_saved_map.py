"""Saved maps, which the window opens and writes. The engine has their format, and this module their data."""

import hashlib
import json
import os
import zlib
from collections.abc import Mapping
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

NO_PATH, NO_CHECKSUM = "-", "crc32:00000000:0"
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": r"\s+"}
ROLES = {"features": FEATURE, "as-labels": LABEL, "encoded-features": ENCODED}


def checksum_of(path: Path) -> str:
    crc = 0
    with open(path, "rb") as file:
        while piece := file.read(1 << 22):
            crc = zlib.crc32(piece, crc)
    return f"crc32:{crc:08x}:{path.stat().st_size}"


def digest_of(path: Path) -> bytes:
    """A saved map ends in its own CRC, so that of the whole file says nothing."""
    return hashlib.sha256(path.read_bytes()).digest()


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


def fingerprint_of(source: Source) -> str:
    """Of the numbers, by which the data of a map without a file is known again."""
    values: Any = source.columns.numbers(source.values) if source.columns else source.values
    parts = (values.data, values.indices.astype(np.int64)) if scipy.sparse.issparse(values) else (values,)
    crc = 0
    for part in parts:
        crc = zlib.crc32(np.ascontiguousarray(part).tobytes(), crc)
    return f"crc32:{crc:08x}:{values.shape[0]}"


def backing_of(source: Source) -> Path | None:
    adata = source.cells.adata if source.cells else None
    return Path(adata.filename) if adata is not None and adata.isbacked else None


def import_options(source: Source, preparation: Mapping[str, Any]) -> dict[str, Any]:
    options = {
        "input": ["table"],
        "transpose": ["no"],
        "scale": [preparation["scale"]],
        "counts": ["no" if preparation["counts"] in _settings.OFF else "yes"],
        "pca": [str(preparation["pca"])] if preparation["pca"] else [],
        "cofactor": [str(preparation["cofactor"])] if preparation["scale"] == "arcsinh" else [],
        "matrix": [source.cells.matrix] if source.cells else [],
    }
    if columns := source.columns:
        options["features"], options["as-labels"] = columns.numeric, columns.labels
        options["encoded-features"] = [name for name in columns.orders if name not in columns.labels]
    return options


def write_data(source: Source, ids: tuple[str, list[str]] | None, draft: Path) -> dict[str, Any]:
    """Gives the import options that are particular to its format."""
    if source.cells and source.cells.adata is not None:
        adata, matrix = source.cells.whole(source.values)
        adata.write_h5ad(draft, convert_strings_to_categoricals=False)
        return {"matrix": [matrix], "plan": {"format": "AnnData"}}
    if source.columns:
        source.values.assign(**dict([ids] if ids else [])).to_csv(draft, index=False, encoding="utf-8")
        text = {"separator": ["comma"], "decimal": ["point"], "header": ["yes"], "encoding": ["UTF-8"]}
        return {"id": [ids[0]] if ids else [], **text, "pivot": ["none"], "totals": ["keep"]}
    with open(draft, "wb") as file:
        if scipy.sparse.issparse(source.values):
            scipy.sparse.save_npz(file, source.values, compressed=False)
            return {"matrix": [], "plan": {"format": "a NumPy archive"}}
        np.save(file, source.values)
    return {"matrix": [], "plan": {"format": "NumPy array"}}


def path_of_data(path: Path, source: Source) -> Path:
    of_array = ".npz" if scipy.sparse.issparse(source.values) else ".npy"
    ending = ".h5ad" if source.cells and source.cells.adata is not None else ".csv" if source.columns else of_array
    return path.with_name(path.name + ending)


def require_replaceable(path: Path, run: "Run", force: bool) -> None:
    """A map with labels, names or colors gives way only to the run that it came from, or to one that has them."""
    for name in (path, path.resolve()):
        if name.suffix.lower() != ".driftmap":
            raise ValueError(f"The name of a saved map must end in .driftmap, and {name.name} does not.")
    if force or not path.is_file() or digest_of(path) in run._own_files:
        return
    try:
        old = SavedMap(path)
    except ValueError as error:
        raise ValueError(f"{error} force=True replaces it.") from None
    labeled, own = old.labels.names != "", run.labels
    has_labels = not labeled.any() or (len(own) == len(labeled) and (own == old.labels.names)[labeled].all())
    if not has_labels or old.parts["has_other_work"]:
        raise ValueError(
            f"{path} holds labels, names or colors that this run lacks. driftmap.load opens it, and force=True "
            "replaces it."
        )


def write_run(run: "Run", path: Path, with_data: bool) -> None:
    source = run._source
    if source.labels is not None or source.targets is not None:
        warn("The saved map does not have the labels that guided it, so it goes on without them.")
    embedding, backing = run._map, backing_of(source)
    about = {"path": NO_PATH, "checksum": NO_CHECKSUM, "import": {}, "labels": run._own_labels().classes()}
    if source.kind == "features":
        about |= {"checksum": fingerprint_of(source), "import": import_options(source, run._decided_preparation())}
    if not with_data or source.kind != "features":
        return write_whole(path, embedding.saved(str(path), json.dumps(about)), backing)
    require_same_cells(run)
    ids = named_ids(run._ids, source.columns.names if source.columns else ())
    if ids:
        about["ids"] = ("cell", ids[1]) if source.cells else ids
    with staged(target := path_of_data(path, source), backing) as draft:  # which appears once the map is written
        options = import_options(source, run._decided_preparation()) | write_data(source, ids, draft)
        about |= {"path": str(target), "checksum": checksum_of(draft), "import": options}
        write_whole(path, embedding.saved(str(path), json.dumps(about)), backing)


def save(run: "Run", path: str | os.PathLike[str], data: bool = True, force: bool = False) -> None:
    """Writes the map and your labels as a .driftmap file, for the window and `driftmap.load`.

    The window goes on with a map only if it has the features. They go into a second file, under the same name with
    .csv, .npy, .npz or .h5ad added. With `data=False` there is none, and the map has no ids or cells either. A loaded
    map that has not changed but for its labels keeps its own data, and all else that was saved with it.

    Only with `force` does it replace a map whose labels, names or colors would be lost.
    """
    target = Path(path).absolute()
    require_replaceable(target, run, force)
    is_as_loaded = run._saved and run.settings == run._saved[0] and np.array_equal(run.layout, run._saved[1])
    if run._file and is_as_loaded and data:
        run._file.write(target, run._own_labels())
    else:
        write_run(run, target, data)
    run._own_files = (*run._own_files, digest_of(target))


class SavedMap:
    def __init__(self, path: Path) -> None:
        self.path, self.content = path.absolute(), path.read_bytes()
        self.parts = _engine.saved_parts(self.content, str(self.path))
        self.options: dict[str, Any] = json.loads(self.parts["import"])
        self.rows = np.array(self.parts["rows"], np.intp)
        self.labels = OwnLabels(np.array(self.parts["labels"], object), self.parts["colors"])

    def write(self, path: Path, labels: OwnLabels) -> None:
        """All that it has, with other labels."""
        write_whole(
            path,
            _engine.relabeled(self.content, str(self.path), str(path), labels.classes()),
            None if path == self.path else self.path,
        )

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
            dtype={
                name: str for role in ("id", "as-labels", "encoded-features") for name in self.options.get(role, [])
            },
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
        if not self.parts["ids"] and only_counts(frame.index.sort_values()):  # it has been sorted since
            frame = frame.sort_index()
        frame = frame.iloc[self.rows]
        if names := [name for name in (self.option("id"), "Unnamed: 0") if name in frame.columns]:
            frame = frame.set_index(names[0])
        self._require_ids(frame.index.to_flat_index())
        frame = frame.drop(columns=self.options.get("ignore", []), errors="ignore")
        roles = {name: role for key, role in ROLES.items() for name in self.options.get(key, [])}
        if len(self.options.get("features", [])) == self.parts["features"] and "plan" not in self.options:
            frame = frame[[name for name in frame.columns if name in roles]]  # `save` names all that it has
        if signs := self.option("missing-values"):
            options["missing_values"] = signs.split(",")
        return frame, {name: roles.get(name, FEATURE) for name in frame.columns}, options

    def require_same(self, source: Source) -> None:
        width = len(source.columns.numeric) if source.columns else source.values.shape[1]
        if width != self.parts["features"]:
            raise ValueError(f"The map was made from {self.parts['features']} columns of numbers, not from {width}.")
        has_fingerprint = self.parts["path"] == NO_PATH and "plan" not in self.options
        if has_fingerprint and self.parts["checksum"] not in (NO_CHECKSUM, fingerprint_of(source)):
            raise ValueError("The map was made from other numbers, or from these in another order.")

    def _require_ids(self, given: Any) -> None:
        for own, other in zip(self.parts["ids"] or [], cells_of(given), strict=False):
            if own.strip() != other.strip() and not (other.isdigit() and own.lstrip("0") == other.lstrip("0")):
                raise ValueError(f"The data has the row {other!r} where the map has {own!r}.")

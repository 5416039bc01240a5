"""Writes this folder's files with each format's own library: pip install anndata openpyxl pyarrow xlsxwriter.

Unless it says otherwise, a file holds six rows whose features are `row + column / 4`.
"""

import datetime
import decimal
import json
import zipfile
from pathlib import Path

import anndata
import h5py
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.sparse

HERE = Path(__file__).parent
VALUES = np.arange(6)[:, None] + np.arange(5) / 4
KINDS = list("ababab")
IDS = [2**60 + row for row in range(6)]


def write_parquet():
    columns = {f"m{j}": VALUES[:, j] for j in range(5)}
    table = pa.table({"id": IDS, "kind": KINDS, **columns})
    for codec in ("none", "snappy", "gzip", "brotli", "lz4", "zstd"):
        pq.write_table(table, HERE / f"{codec}.parquet", compression=codec, store_schema=False, write_statistics=False)
    types = pa.table(
        {
            "deltas": pa.array([5, -(2**40), None, 7], pa.int64()),
            "lengths": ["a", None, "", "ünï"],
            "prefixes": ["apple", "apply", "ape", None],
            "split": pa.array([0.1, None, -2.5, 3e10], pa.float32()),
            "truth": [True, False, None, True],
            "day": pa.array([datetime.date(1969, 12, 31), datetime.date(2024, 2, 29), None, None]),
            "moment": pa.array([-1, 1_700_000_000_000, None, 0], pa.timestamp("ms")),
            "price": pa.array([decimal.Decimal("-1.25"), None, decimal.Decimal("300.50"), 0], pa.decimal128(12, 2)),
            "half": pa.array(np.array([1.5, -2, 0, 0.25], np.float16)),
            "unsigned": pa.array([2**32 - 1, 0, 1, 2], pa.uint32()),
            "list": pa.array([[1, 2], None, [], [None, 4]], pa.list_(pa.int32())),
            "meta": [{"size": 1}, None, {"size": None}, {"size": 4}],
            "picture": [b"\x89PNG", b"", None, b"\xff"],
            "nested": [[[1]], None, [], [[2]]],
        }
    )
    encodings = {
        "deltas": "DELTA_BINARY_PACKED",
        "lengths": "DELTA_LENGTH_BYTE_ARRAY",
        "prefixes": "DELTA_BYTE_ARRAY",
        "split": "BYTE_STREAM_SPLIT",
    }
    plain = {"compression": "none", "store_schema": False, "write_statistics": False}
    pq.write_table(
        types,
        HERE / "encodings.parquet",
        use_dictionary=False,
        column_encoding=encodings,
        data_page_version="2.0",
        **plain,
    )
    pq.write_table(types, HERE / "dictionaries.parquet", row_group_size=3, **plain)
    frame = pd.DataFrame({"tokens": [9, 3, 5, 1, 8, 2], "embedding": list(VALUES.astype("f4"))}, index=list("uvwxyz"))
    frame.to_parquet(HERE / "embeddings.parquet")


def write_declared():
    def write(table, name):
        pq.write_table(table, HERE / name, compression="none", write_statistics=False)

    frame = pd.DataFrame(VALUES, columns=[f"m{j}" for j in range(5)], index=[9, 4, 7, 1, 3, 8])
    frame["dose"] = pd.Categorical([10, 5, 20, 5, 10, 20], [5, 10, 20], ordered=True)
    frame["size"] = pd.Categorical(["mid", "low", "high"] * 2, ["low", "mid", "high"], ordered=True)
    write(pa.Table.from_pandas(frame), "pandas.parquet")
    frame.index = pd.MultiIndex.from_product([[7, 3], [1, 2, 4]], names=["patient", "visit"])
    write(pa.Table.from_pandas(frame), "levels.parquet")

    vector = pa.struct(
        {"type": pa.int8(), "size": pa.int32(), "indices": pa.list_(pa.int32()), "values": pa.list_(pa.float64())}
    )
    narrow = [(0, 5, [1, 2, 3, 4], VALUES[0, 1:])] + [(1, None, None, row) for row in VALUES[1:]]
    wide = [(0, 2**18, [row, 2**18 - 1], [1, row + 2]) for row in range(5)] + [(0, 2**18, [], [])]
    table = pa.table(
        {"label": [1, 0, -1, 1, 0, 1], "features": pa.array(narrow, vector), "words": pa.array(wide, vector)}
    )
    classes = {"info": {"features": {"label": {"names": ["cat", "dog"], "_type": "ClassLabel"}}}}
    write(table.replace_schema_metadata({"huggingface": json.dumps(classes)}), "spark.parquet")


def write_workbook():
    book = openpyxl.Workbook()
    book.active.title = "About"
    book.active.append(["Made in", 2024])
    sheet = book.create_sheet("Data")
    sheet["B1"] = "A title"
    sheet.append([])
    sheet.append([None, "kind", "when", *(f"m{j}" for j in range(5))])
    for row in range(6):
        sheet.append([None, KINDS[row] + ', "x"', datetime.date(2024, 2, 24 + row), *VALUES[row]])
    book.save(HERE / "book.xlsx")


def write_sheets():
    """One sheet for each thing that people and libraries do to a table."""
    names = [f"m{j}" for j in range(5)]
    with pd.ExcelWriter(HERE / "sheets.xlsx", engine="xlsxwriter") as writer:
        index = pd.MultiIndex.from_arrays([list("aaabbb"), list("uvwxyz")], names=["kind", "id"])
        columns = pd.MultiIndex.from_arrays([list("AAABB"), ["low", "mid", "top", "low", "top"]])
        pd.DataFrame(VALUES, index, columns).to_excel(writer, sheet_name="pandas")

        def table(name, rows, top=0):
            sheet = writer.book.add_worksheet(name)
            for row, cells in enumerate(
                [["id", *names], *([key, *rest] for key, rest in zip("uvwxyz", rows, strict=True))]
            ):
                sheet.write_row(top + row, 0, cells)
            return sheet

        sheet = table("headings", VALUES, top=3)
        sheet.merge_range("A1:F2", "A title")
        sheet.merge_range("A3:A4", "id")
        sheet.merge_range("B3:C3", "Left")
        sheet.merge_range("D3:F3", "Right")
        sheet.merge_range("A11:F11", "Source: made up")
        sheet = table("wide name", VALUES)
        sheet.merge_range("B1:F1", "m")
        table("commas, mixed", [[f"{v:.3f}".replace(".", ",") if v % 2 < 1 else v for v in row] for row in VALUES])
        table("thousands", [[f"{v + 1:.3f}".replace(".", ",") for v in row] for row in VALUES])
        sheet = table("texts", VALUES)
        bold = writer.book.add_format({"bold": True})
        sheet.write_rich_string("A2", bold, "Homo", " ", bold, "sapiens")
        sheet.write("A3", "a\x1fb")
        sheet.write("A4", "_x0041_")
        sheet = table("one formula", VALUES)
        sheet.write("D3", "=B3+0.5")
        sheet = table("true zero", VALUES)
        sheet.write_formula("B2", "=C2-0.25", value=0)
        sheet.write_formula("B3", "=C3-0.25", value=1)
        table("formulas", [["=RAND()"] * 5] * 6)
    book = openpyxl.Workbook()
    book.active.append(["id", *names])
    for key in "uvwxyz":
        book.active.append([key, 1, *["=RAND()"] * 4])
    book.save(HERE / "uncomputed.xlsx")


def write_wrapped():
    book = openpyxl.Workbook()
    for row in [[*"abcde"], *VALUES.tolist()]:
        book.active.append(row)
    book.active.column_dimensions["B"].hidden = True
    book.active.row_dimensions[3].hidden = book.active.row_dimensions[4].hidden = True
    book.save(HERE / "hidden.xlsx")
    with zipfile.ZipFile(HERE / "one_table.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("data/table.csv", pd.DataFrame(VALUES, columns=[*"abcde"]).to_csv(index=False))
        archive.writestr("__MACOSX/data/._table.csv", "")


def write_neighbors():
    cases = {"use_rep": {"use_rep": "X_scVI"}, "n_pcs": {"n_pcs": 5}, "few_genes": {"n_pcs": 4, "metric": "cosine"}}
    for name, params in cases.items():
        spaces = {"X_pca": np.hstack([VALUES, -VALUES]), "X_scVI": VALUES + 10}
        genes = np.tile(VALUES + 20, 11 if name == "n_pcs" else 1)
        cells = anndata.AnnData(genes, obsm=spaces, uns={"neighbors": {"params": params}})
        cells.write_h5ad(HERE / f"{name}.h5ad")


def write_arrays():
    np.savez_compressed(HERE / "cases.npz", x=-VALUES[:, :2], X=VALUES)
    np.savez_compressed(HERE / "arrays.npz", small=np.eye(3), x=VALUES, y=KINDS, ids=np.array(IDS))
    scipy.sparse.save_npz(HERE / "sparse.npz", scipy.sparse.csc_matrix(VALUES))
    np.save(HERE / "fortran.npy", np.asfortranarray(np.arange(24.0).reshape(4, 2, 3)))


def write_cells():
    obs = pd.DataFrame({"kind": pd.Categorical(KINDS), "number": IDS}, index=list("uvwxyz"))
    cells = anndata.AnnData(np.tile(VALUES, 20) + 1e9, obs=obs)
    cells.obsm["X_pca"] = VALUES
    cells.obsm["X_umap"] = VALUES[:, :2]
    cells.obsm["frame"] = pd.DataFrame(VALUES, columns=list("abcde"), index=obs.index)
    cells.write_h5ad(HERE / "lzf.h5ad", compression="lzf")
    with h5py.File(HERE / "legacy.h5ad", "w") as file:
        file["obs"] = np.array(
            [(name, row % 2) for row, name in enumerate("uvwxyz")], [("index", "S1"), ("kind", "i1")]
        )
        file["obsm"] = np.array([(row,) for row in VALUES], [("X_latent", "f4", 5)])
        file["uns/kind_categories"] = np.array(["a", "b"], "S1")
    with h5py.File(HERE / "cell_ranger_2.h5", "w") as file:
        matrix = scipy.sparse.csr_matrix(VALUES)
        for part in ("data", "indices", "indptr"):
            file[f"mm10/{part}"] = getattr(matrix, part)
        file["mm10/barcodes"] = np.array(list("uvwxyz"), "S1")
        file["mm10/gene_names"] = np.array(list("ABCDE"), "S1")


def write_long_cell():
    """Three rows, of which the second has a text one byte past the limit."""
    table = pa.table({"x": [1.5, 7.5, 3.5], "y": [5.5, 2.5, 9.5], "text": ["a", "b" * (2**20 + 1), "c"]})
    pq.write_table(table, HERE / "long_cell.parquet", compression="zstd", write_statistics=False)


def write_zones():
    """One time of day in Tokyo, and the same on a clock in no zone."""
    naive = pd.date_range("2024-01-01 00:30", periods=6, freq="D")
    frame = pd.DataFrame(VALUES).add_prefix("m").assign(tokyo=naive.tz_localize("Asia/Tokyo"), naive=naive)
    frame.to_parquet(HERE / "zones.parquet", write_statistics=False)


if __name__ == "__main__":
    write_zones()
    write_parquet()
    write_declared()
    write_long_cell()
    write_workbook()
    write_sheets()
    write_neighbors()
    write_wrapped()
    write_arrays()
    write_cells()

"""Data frames, which the engine reads as it reads files. It takes those of pandas, and of whatever has `to_pandas`."""

import os
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._messages import warn

FEATURE, LABEL, ENCODED = 0, 1, 4  # as the engine numbers these roles


def as_pandas(data: Any) -> Any:
    """With strings as its columns' names. None unless it is a data frame, and more than numbered columns of numbers."""
    if not hasattr(data, "columns"):
        return None
    frame = data if hasattr(data, "iloc") else data.to_pandas() if hasattr(data, "to_pandas") else None
    if frame is None or not frame.columns.map(str).is_unique:
        return None
    named = [isinstance(name, str) for name in frame.columns]
    if not any(named) and all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return None
    return frame if all(named) else frame.set_axis([str(name) for name in frame.columns], axis=1)


def with_texts_as_frame(data: Any) -> Any:
    """A list or a column of texts becomes a frame with the one column `text`. Anything else stays as it is."""
    if isinstance(data, str | os.PathLike):
        raise ValueError(
            "The data is a name or a text. Give an array, a data frame, an AnnData or a list of texts. The program "
            "reads files and folders of pictures, and driftmap.load opens the maps that it saves."
        )
    is_column = isinstance(data, list) or getattr(data, "ndim", 0) == 1
    if not is_column or not any(isinstance(cell, str) for cell in data):
        return data
    import pandas as pd

    return pd.Series(data, dtype=object).to_frame("text")


def numbers_of(column: Any) -> NDArray[np.float64] | None:
    """None for categories and text. Times count in seconds, and a gap is NaN."""
    if column.dtype.name == "category":
        return None
    if column.dtype.kind in "mM":
        since = column if column.dtype.kind == "m" else column.dt.tz_localize(None) - np.datetime64("2000-01-01")
        seconds: NDArray[np.float64] = since.dt.total_seconds().to_numpy(np.float64)
        return seconds
    try:
        values: NDArray[np.float64] = column.to_numpy(np.float64, na_value=np.nan)
    except (TypeError, ValueError):
        return None
    return values


def spelling_of(cell: Any) -> str:
    """A whole number is spelled alike whether pandas holds it as an integer or as a float."""
    if isinstance(cell, np.ndarray):  # whose own text leaves out the middle
        return str(cell.tolist())
    return str(int(cell) if isinstance(cell, float | np.floating) and cell.is_integer() else cell)


def cells_of(column: Any) -> list[str]:
    return ["" if gap else spelling_of(cell) for cell, gap in zip(column.tolist(), column.isna(), strict=True)]


def number_spelled(cell: str) -> float | None:
    """None unless Python would write a number or a bool so, which keeps codes such as 01, 1.10 and 4E4 as text."""
    if cell in ("False", "True"):
        return int(cell == "True")
    try:
        number = float(cell)
    except ValueError:
        return None
    if number.is_integer():
        return int(cell.removesuffix(".0")) if re.fullmatch(r"(0|-?[1-9][0-9]*)(\.0)?", cell) else None
    return float(np.float32(number)) if cell == str(number) and abs(number) < 2**24 else None


def respelled(cells: list[str], categories: Iterable[str]) -> list[str]:
    """A cell that is none of the categories becomes the one that stands for the same number, as 1.0 and True do."""
    known = set(categories)
    by_number = {number_spelled(category): category for category in sorted(known)}
    by_number.pop(None, None)
    spellings = {cell: by_number.get(number_spelled(cell), cell) for cell in set(cells) - known}
    return [spellings.get(cell, cell) for cell in cells]


def is_free_text(column: Any) -> bool:
    """Such as ids and comments, of which most differ."""
    return bool(column.dtype.name != "category" and column.astype(str).nunique() > max(20, len(column) / 2))


def is_numeric_id(name: str, column: Any) -> bool:
    """Whole numbers that all differ, under a name such as `id`, `patient_id` or `RespondentID`."""
    values = numbers_of(column)
    is_named = re.search(r"(^|[\W_])(id|Id|ID)$|[a-z](Id|ID)$|^Unnamed: 0$", name) is not None
    return is_named and values is not None and bool((values % 1 == 0).all()) and len(np.unique(values)) == len(values)


def raw_column(name: str, column: Any) -> tuple[str, NDArray[np.float64] | None, list[str], list[str] | None]:
    if column.dtype.name == "category":
        order = [spelling_of(category) for category in column.cat.categories] if column.cat.ordered else []
        return name, None, cells_of(column), order
    if column.dtype.kind in "iuf":
        return name, np.array(column.to_numpy(np.float64, na_value=np.nan)), [], None
    return name, None, cells_of(column.astype(str).where(column.notna()) if column.dtype.kind in "mM" else column), None


def frame_of(read: dict[str, Any]) -> Any:
    import pandas as pd

    return pd.DataFrame(
        {
            name: numbers.ravel() if kind == "numbers" else pd.Series(cells, dtype=object)
            for name, kind, numbers, cells, _ in read["columns"]
            if kind != "unused"
        }
    )


def names_holding(frame: Any, values: Any) -> list[str]:
    """The frame's columns that have the same cells as `values`, or as one of its columns."""
    if values is None or np.ndim(values) == 0 or len(values) != len(frame):
        return []
    import pandas as pd

    def are_equal(one: Any, other: Any) -> bool:
        return cells_of(one.head(20)) == cells_of(other.head(20)) and cells_of(one) == cells_of(other)

    given = [column for _, column in pd.DataFrame(values).items()]
    return [name for name, own in frame.items() if any(are_equal(own, column) for column in given)]


@dataclass
class Reading:
    """What the engine has decided about the columns of a frame."""

    roles: dict[str, int]
    kinds: dict[str, str]
    dummies: dict[str, list[str]]
    units: dict[str, str]
    missing_values: list[str]
    one_unit: bool
    is_whole: bool  # all of the frame's columns are numbers, and enter


@dataclass
class Columns:
    """The columns of a frame that has been read: those that a map rests on, and the labels that it could."""

    names: list[str]
    orders: dict[
        str, list[str]
    ]  # has each column that is no numbers, with the order of its categories if they have one
    reading: Reading | None = None  # releases up to 0.3 took every column as its dtype had it

    @staticmethod
    def of(
        frame: Any, given: Mapping[str, int], wanted: Collection[str], missing_values: list[str]
    ) -> tuple[Any, "Columns", dict[str, Any]]:
        """Gives the frame as it was read, its columns, and the settings that suit it.

        Some columns have `given` roles, and the `wanted` ones are kept even if they are ids, dates or texts.
        """
        roles = {name: role for name, role in given.items() if name in frame.columns}
        are_texts = list(frame.columns) == ["text"] and frame["text"].dtype == object
        if are_texts:
            roles = {"text": FEATURE}
        read = _engine.read_frame(
            [raw_column(*item) for item in frame.items()], roles, {}, {}, missing_values, list(wanted), False
        )
        kinds = {name: kind for name, kind, *_ in read["columns"] if kind != "unused"}
        if are_texts:  # however short they are
            kinds, read["metric"] = {"text": "text"}, "cosine"
        entering = [name for name, kind in kinds.items() if not kind.startswith("label")]
        if not entering:
            raise ValueError(
                f"No column is left to map by. These are labels, ids or dates: {', '.join(frame.columns)}."
            )
        expanded = {name for name, role in read["roles"].items() if role == FEATURE}
        if left_out := [name for name in frame.columns if name not in {*entering, *expanded, *roles, *wanted}]:
            warn(f"Left out as labels, flags, ids or dates: {', '.join(left_out)}. column_weight brings a column in.")
        if worded := [name for name in entering if kinds[name] != "numbers" and name not in roles]:
            warn(
                f"These columns of categories or text shape the map: {', '.join(worded)}. column_weight takes one out."
            )
        for note in read["notes"]:
            warn(note)
        is_whole = list(kinds) == list(frame.columns) and set(kinds.values()) == {"numbers"}
        orders = {name: order for name, _, _, _, order in read["columns"] if kinds.get(name, "numbers") != "numbers"}
        reading = Reading(
            read["roles"], kinds, read["dummies"], read["units"], missing_values, read["one_unit"], is_whole
        )
        suited = {"metric": read["metric"]} if read["metric"] else {}
        if read["cofactor"]:
            suited |= {"scale": "arcsinh", "cofactor": read["cofactor"]}
        return frame_of(read), Columns(list(kinds), orders, reading), suited

    def read(self, frame: Any) -> Any:
        """New rows, as the map's own were read."""
        reading = self.reading
        given = [raw_column(name, column) for name, column in frame.items() if reading and name in reading.roles]
        if reading is None or not given:
            return frame
        dummies = {name: members for name, members in reading.dummies.items() if set(members) <= set(frame.columns)}
        return frame_of(
            _engine.read_frame(given, reading.roles, dummies, reading.units, reading.missing_values, self.names, True)
        )

    def kind_of(self, name: str) -> str:
        usual = "categories" if name in self.orders else "numbers"
        return self.reading.kinds.get(name, usual) if self.reading else usual

    @property
    def labels(self) -> list[str]:
        return [name for name in self.orders if self.kind_of(name).startswith("label")]

    @property
    def numeric(self) -> list[str]:
        return [name for name in self.names if name not in self.orders]

    def numbers(self, frame: Any) -> NDArray[np.float64]:
        """The values of the `numeric` columns."""
        if missing := [name for name in self.names if name not in frame.columns and name not in self.labels]:
            raise ValueError(f"The rows lack columns that the map was made from: {', '.join(missing)}.")
        numbers = np.empty((len(frame), len(self.numeric)))
        for number, name in enumerate(self.numeric):
            column = frame[name]
            if (values := numbers_of(column.astype(object) if column.dtype.name == "category" else column)) is None:
                raise ValueError(f"The column {name} must hold numbers, as it does in the map.")
            numbers[:, number] = values
        return numbers

    def cells(self, frame: Any, fitted: Any) -> dict[str, list[str]]:
        """The categories of `frame`, as the map of the frame `fitted` spells them."""
        return {
            name: respelled(
                cells_of(frame[name]),
                [*order, *cells_of(fitted[name])] if self.reading else order or cells_of(fitted[name]),
            )
            for name, order in self.orders.items()
            if name in frame.columns
        }

    def bare(self, frame: Any, blanked: Collection[str]) -> tuple[Any, "Columns"]:
        """The frame without its index, its attributes, the categories of no row, and the cells of `blanked` columns."""
        import pandas as pd

        def values_of(name: str) -> Any:
            if name not in self.orders:
                return np.eye(len(frame), 1, dtype=np.float32).ravel() if name in blanked else frame[name].array
            return pd.Categorical([""] * len(frame) if name in blanked else cells_of(frame[name]))

        orders = {name: [] if name in blanked else order for name, order in self.orders.items()}
        return pd.DataFrame({name: values_of(name) for name in self.names}), replace(self, orders=orders)

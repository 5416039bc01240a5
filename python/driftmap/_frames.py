"""Data frames as tables of numbers and categories. It takes those of pandas, and of whatever has `to_pandas`."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._messages import warn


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


@dataclass
class Columns:
    """The columns that a map rests on."""

    names: list[str]
    orders: dict[str, list[str]]  # has each column of categories, with their order if they have one

    @staticmethod
    def of(frame: Any, warns: bool = True) -> "Columns":
        worded = [name for name in frame.columns if numbers_of(frame[name]) is None]
        free = [name for name in worded if is_free_text(frame[name])]
        ids = [name for name in frame.columns if is_numeric_id(name, frame[name])]
        if ids and not worded and warns:
            warn(f"{', '.join(ids)} looks like an id, but a frame of numbers is used as it is. Drop it if it is one.")
        free += ids if worded else []
        if free and len(free) == len(frame.columns):
            raise ValueError(
                f"All columns are ids or free text: {', '.join(free)}. Give the texts' embeddings or TF-IDF instead, "
                "or use the application, which maps texts by their words."
            )
        if free and warns:
            warn(f"Left out as ids or free text: {', '.join(free)}. The dtype category brings a column in.")

        def order_of(column: Any) -> list[str]:
            ordered = column.dtype.name == "category" and column.cat.ordered
            return [spelling_of(category) for category in column.cat.categories] if ordered else []

        orders = {name: order_of(frame[name]) for name in worded if name not in free}
        return Columns([name for name in frame.columns if name not in free], orders)

    @property
    def numeric(self) -> list[str]:
        return [name for name in self.names if name not in self.orders]

    def numbers(self, frame: Any) -> NDArray[np.float32]:
        """The values of the `numeric` columns."""
        if missing := [name for name in self.names if name not in frame.columns]:
            raise ValueError(f"The rows lack columns that the map was made from: {', '.join(missing)}.")
        numbers = np.empty((len(frame), len(self.numeric)), np.float32)
        for number, name in enumerate(self.numeric):
            column = frame[name]
            if (values := numbers_of(column.astype(object) if column.dtype.name == "category" else column)) is None:
                raise ValueError(f"The column {name} must hold numbers, as it does in the map.")
            numbers[:, number] = values
        return numbers

    def cells(self, frame: Any, fitted: Any) -> dict[str, list[str]]:
        """The categories of `frame`, as the map of the frame `fitted` spells them."""
        return {
            name: respelled(cells_of(frame[name]), order or cells_of(fitted[name]))
            for name, order in self.orders.items()
        }

    def bare(self, frame: Any, blanked: Collection[str]) -> tuple[Any, "Columns"]:
        """The frame without its index, its attributes, the categories of no row, and the cells of `blanked` columns."""
        import pandas as pd

        def values_of(name: str) -> Any:
            if name not in self.orders:
                return np.eye(len(frame), 1, dtype=np.float32).ravel() if name in blanked else frame[name].array
            return pd.Categorical([""] * len(frame) if name in blanked else cells_of(frame[name]))

        orders = {name: [] if name in blanked else order for name, order in self.orders.items()}
        return pd.DataFrame({name: values_of(name) for name in self.names}), Columns(self.names, orders)

"""Data frames as tables of numbers and categories. It takes those of pandas, and of whatever has `to_pandas`."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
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


def cells_of(column: Any) -> list[str]:
    return ["" if missing else str(cell) for cell, missing in zip(column.tolist(), column.isna(), strict=True)]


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
            return [str(category) for category in column.cat.categories] if ordered else []

        orders = {name: order_of(frame[name]) for name in worded if name not in free}
        return Columns([name for name in frame.columns if name not in free], orders)

    def table(self, frame: Any) -> _engine.Frame:
        if missing := [name for name in self.names if name not in frame.columns]:
            raise ValueError(f"The rows lack columns that the map was made from: {', '.join(missing)}.")
        numeric = [name for name in self.names if name not in self.orders]
        numbers = np.empty((len(frame), len(numeric)), np.float32)
        for number, name in enumerate(numeric):
            if (values := numbers_of(frame[name])) is None:
                raise ValueError(f"The column {name} must hold numbers, as it does in the map.")
            numbers[:, number] = values
        cells = {name: cells_of(frame[name]) for name in self.orders}
        return _engine.Frame(numbers, [(name, cells.get(name), self.orders.get(name, [])) for name in self.names])

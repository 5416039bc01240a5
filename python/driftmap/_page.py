"""The data of the viewer in resources/viewer, and the web page that holds both."""

import base64
import json
import re
from collections.abc import Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._files import write_whole
from ._frames import as_pandas
from ._inputs import Floats
from ._picture import CLASS_COLORS, MISSING, RAMP, Colors, class_colors, ramp_colors

MOST_NUMBERED_CLASSES = 30
CSS_RAMP = [f"#{color:06x}" for color in RAMP]


def viewer_part(*names: str) -> str:
    return "".join(files("driftmap").joinpath("viewer").joinpath(name).read_text("utf-8") for name in names)


def in_base64(values: NDArray[Any]) -> str:
    return base64.b64encode(values.tobytes()).decode()


def places_of(layout: Floats) -> Floats:
    """The viewer has y downward."""
    return np.ascontiguousarray(layout * np.array([1, -1], np.float32), "<f4")


def named_columns(given: Any, argument: str, count: int) -> dict[str, Any]:
    """From one column, a dict of them or a data frame."""
    if given is None:
        return {}
    if hasattr(given, "columns"):
        given = dict((given if as_pandas(given) is None else as_pandas(given)).items())
    elif not isinstance(given, Mapping):
        given = {getattr(given, "name", None) or {"labels": "label", "hover": "text"}[argument]: given}
    given = {name: np.ravel(values) if np.shape(values) == (count, 1) else values for name, values in given.items()}
    for name, values in given.items():
        if np.ndim(values) != 1 or len(values) != count:
            raise ValueError(
                f"{argument} must have one value for each of the {count} points, or name columns of a data frame. "
                f"{name} has the shape {np.shape(values)}."
            )
    return {str(name): values for name, values in given.items()}


def in_natural_order(text: str) -> list[Any]:
    """Digits count by their value, and a blank comes last."""
    return [not text, *(int(part) if at % 2 else part.casefold() for at, part in enumerate(re.split(r"(\d+)", text)))]


class Column:
    """Its distinct cells, which of them each point has, and unless it is only for reading the color of each."""

    def __init__(self, name: str, values: Any, colored: bool) -> None:
        self.name = name
        self.scale: dict[str, Any] | None = None
        self.colors: Colors | None = None
        numbers = np.asarray(values)
        if numbers.dtype.kind in "iuf" and getattr(values, "dtype", numbers.dtype).name != "category":
            distinct, self.of = np.unique(numbers, return_inverse=True)
            spelling = "{:.7g}" if numbers.dtype.kind == "f" else "{}"
            self.cells = ["" if np.isnan(number) else spelling.format(number) for number in distinct]
            finite = distinct[np.isfinite(distinct)]
            if colored and (len(finite) > MOST_NUMBERED_CLASSES or (finite % 1).any()):
                self._color_by_scale(numbers[np.isfinite(numbers)], distinct)
                return
        elif numbers.dtype.kind == "M":
            distinct, self.of = np.unique(numbers, return_inverse=True)
            self.cells = [cell.replace("NaT", "") for cell in np.datetime_as_string(distinct, "auto")]
            if colored and (last := np.count_nonzero(~np.isnat(distinct)) - 1) > 0:
                self.colors = ramp_colors((distinct - distinct[0]) / (distinct[last] - distinct[0]))
                self.scale = {"low": self.cells[0], "high": self.cells[last], "ramp": CSS_RAMP}
                return
        else:
            cells = ["" if cell is None or str(cell) in ("nan", "<NA>", "NaT") else str(cell) for cell in list(values)]
            self.cells = sorted(set(cells), key=in_natural_order)
            self.of = np.array([*map({cell: at for at, cell in enumerate(self.cells)}.get, cells)])
        if colored:
            self.colors = np.where(
                np.array(self.cells, object) == "", np.uint32(MISSING), class_colors(len(self.cells))
            )

    def _color_by_scale(self, finite: NDArray[Any], distinct: NDArray[Any]) -> None:
        """Its ends leave out the outermost hundredth, if that lies far out."""
        least, most = float(finite.min()), float(finite.max())
        low, high = (float(end) for end in np.quantile(finite, [0.01, 0.99]))
        if most - least < 2 * (high - low) or low == high:
            low, high = least, most
        self.colors = ramp_colors(np.clip((distinct - low) / (high - low or 1), 0, 1))
        self.scale = {
            "low": f"{'≤ ' if low > least else ''}{low:.3g}",
            "high": f"{'≥ ' if high < most else ''}{high:.3g}",
            "ramp": CSS_RAMP,
        }

    def described(self) -> dict[str, Any]:
        size = 1 if len(self.cells) <= 2**8 else 2 if len(self.cells) <= 2**16 else 4
        indices = {"bytes": size, "data": in_base64(self.of.astype(f"<u{size}"))}
        many = len(self.cells) > 2 * len(CLASS_COLORS)
        return {
            "name": self.name,
            "cells": self.cells,
            "of": indices,
            "colors": None if self.colors is None else in_base64(self.colors.astype("<u4")),
            "scale": self.scale,
            "caveat": f"{len(self.cells)} classes: some colors look alike" if many else "",
        }


def viewer_data(title: str, columns: list[Column]) -> dict[str, Any]:
    """All but the maps. Rows count from 0."""
    return {"title": title, "titles": [], "firstRow": 0, "columns": [column.described() for column in columns]}


def write_page(path: Path, data: Mapping[str, Any], layout: Floats) -> None:
    for name in (path, path.resolve()):
        if name.suffix.lower() not in ("", ".html", ".htm"):
            raise ValueError(f"A page is HTML, so its name must end in .html, and {name.name} does not.")
    parts = {
        "/*STYLE*/": viewer_part("viewer.css"),
        "<!--VIEWER-->": viewer_part("viewer.html"),
        "/*SCRIPT*/": viewer_part("names.js", "painter.js", "viewer.js"),
        # Without a "<", no text of the user's can end the element that holds it.
        "/*DATA*/": json.dumps({**data, "maps": [in_base64(places_of(layout))]}).replace("<", "\\u003c"),
    }
    page = re.sub("|".join(map(re.escape, parts)), lambda match: parts[match[0]], viewer_part("page.html"))
    write_whole(path, page.encode())

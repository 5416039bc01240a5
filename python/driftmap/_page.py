"""Hands columns to the viewer of a notebook or a web page. The engine colors them, and writes the page."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine
from ._arrays import Floats
from ._cells import GENES
from ._files import write_whole
from ._frames import as_pandas

MOST_NUMBERED_CLASSES = 30


def viewer_part(*names: str) -> str:
    return "".join(map(_engine.viewer_part, names))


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
        given = {getattr(given, "name", None) or {"labels": "label", "hover": "text"}.get(argument, argument): given}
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
    """`described` is what the viewer takes. `cells` has each point's text, and `colors` its color if `colored`."""

    def __init__(self, name: str, values: Any, colored: bool, chosen: Mapping[str, int] | None = None) -> None:
        """Some classes may have `chosen` colors."""
        self.name = name
        given = np.asarray(values)
        scaled: NDArray[Any] = np.empty(0)
        if given.dtype.kind in "iuf" and getattr(values, "dtype", given.dtype).name != "category":
            distinct, of = np.unique(given, return_inverse=True)
            spelling = "{:.7g}" if given.dtype.kind == "f" else "{}"
            cells = ["" if np.isnan(number) else spelling.format(number) for number in distinct]
            finite = distinct[np.isfinite(distinct)]
            scaled = given if len(finite) > MOST_NUMBERED_CLASSES or (finite % 1).any() else scaled
        elif given.dtype.kind == "M":
            distinct, of = np.unique(given, return_inverse=True)
            cells = [cell.replace("NaT", "") for cell in np.datetime_as_string(distinct, "auto")]
            times = distinct[~np.isnat(distinct)]
            scaled = (given - times[0]) / (times[-1] - times[0]) if len(times) > 1 else scaled
        else:
            texts = ["" if cell is None or str(cell) in ("nan", "<NA>", "NaT") else str(cell) for cell in list(values)]
            cells = sorted(set(texts), key=in_natural_order)
            of = np.array([*map({cell: at for at, cell in enumerate(cells)}.get, texts)])
        of_gene = name in getattr(values, "attrs", {}).get(GENES, ())
        scaled = given if of_gene else scaled
        own = [chosen.get(cell, 0) for cell in cells] if chosen else []
        text, colors = _engine.viewer_column(
            name, cells, of.astype(np.uint32), scaled.astype(np.float64), colored, of_gene, own
        )
        self.described: dict[str, Any] = json.loads(text)
        self.colors = colors.ravel() if colored else None
        self.cells, self.numbers = np.array(cells, object)[of], scaled
        if given.dtype.kind == "M" and "scale" in self.described:
            self.described["scale"] |= {"low": cells[0], "high": cells[len(times) - 1]}

    def class_colors(self) -> dict[str, str]:
        """In the classes' order, without the blank one."""
        assert self.colors is not None
        colors = dict(zip(self.cells, self.colors.tolist(), strict=True))
        return {cell: f"#{colors[cell] & 0xFFFFFF:06x}" for cell in self.described["cells"] if cell}


def viewer_data(title: str, columns: list[Column]) -> dict[str, Any]:
    """All but the maps. Rows count from 0."""
    return {"title": title, "titles": [], "firstRow": 0, "columns": [column.described for column in columns]}


def write_page(path: Path, data: Mapping[str, Any], layout: Floats) -> None:
    for name in (path, path.resolve()):
        if name.suffix.lower() not in ("", ".html", ".htm"):
            raise ValueError(f"A page is HTML, so its name must end in .html, and {name.name} does not.")
    write_whole(path, _engine.page(json.dumps(data), np.ascontiguousarray(layout)).encode())

"""Driftmap's settings as Python's values, under their names in the manual with `_` or `-`."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _engine
from ._messages import warn

PREPARATION = {"scale": "none", "counts": False, "pca": 0, "cofactor": 150.0, "fill_gaps": False}
# As in the window.
AUTOMATIC_PREPARATION = {"scale": "auto", "fill_gaps": True}
OFF = (False, None, "no", "off")
LISTS = ("batch", "column_weight", "column_scale", "missing_values")

OF_DATA = {"matrix", "metric", "model", *LISTS, *PREPARATION}


def canonical(values: Mapping[str, Any] | None) -> dict[str, Any]:
    return {name.replace("-", "_"): value for name, value in (values or {}).items()}


def text_of(name: str, value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return "on" if value else "off"
    if name in LISTS and isinstance(value, Mapping):
        return ",".join(f"{column}={entry}" for column, entry in value.items()) or "auto"
    if name == "batch" and np.ndim(value) == 1 and len(set(value)) < len(value):
        raise ValueError("batch takes the names of columns, and not their values. Add those to a data frame.")
    if name == "batch" and np.ndim(value) == 1:
        return ",".join('"{}"'.format(str(column).replace('"', '""')) for column in value) or "none"
    return "auto" if value is None else str(value)


def columns_in(text: str, names: Iterable[str]) -> list[str]:
    """Those of the `names` that the text of a list has."""
    return [name for name in names if name in text and re.search(rf'(^|[,"]){re.escape(name)}($|[,"=])', text)]


def apply(settings: _engine.Settings, values: Mapping[str, Any]) -> _engine.Settings:
    names = [name.replace("-", "_") for name in settings.names()]
    for name, value in canonical(values).items():
        if name not in names:
            raise ValueError(f"There is no setting {name!r}. There are: {', '.join(names)}.")
        settings.set(name.replace("_", "-"), text_of(name, value))
    if "theta" in values and "repulsion" not in values and settings.get("repulsion") != "barnes-hut":
        if settings.get("repulsion") == "auto":
            settings.set("repulsion", "barnes-hut")
        else:
            warn(f"theta has no effect while repulsion is {settings.get('repulsion')}.")
    return settings


def as_dict(settings: _engine.Settings) -> dict[str, Any]:
    def value_of(name: str) -> bool | int | float | str:
        text = settings.get(name.replace("_", "-"))
        if name in (*LISTS, "model"):
            return text
        if text in ("on", "off"):
            return text == "on"
        return int(text) if text.isdigit() else float(text) if text[0].isdigit() else text

    values = {name: value_of(name) for name in (each.replace("-", "_") for each in settings.names())}
    # Until a change overrules it, the preparation is the data's, and no setting.
    return {name: value for name, value in values.items() if name not in PREPARATION or value != "auto"}


def with_former_repulsion(values: Mapping[str, Any], rows: int) -> dict[str, Any]:
    """Spells out what `auto` meant in releases 0.2 and 0.3, so that new rows meet the forces that made the map."""
    usual = {"normalize": False, "loss": "kl", "kernel": "cauchy", "amplify": "annealed"}
    if any(values[name] != value for name, value in usual.items()):
        return dict(values)
    close = values["neighbors"] - 1
    wide = min(int(close * min(30_000 / rows, 2.5)), 90, rows // 10) if values["affinity"] == "multiscale" else close
    widening = max(0, wide / close - 1) / 1.5
    weight = float(11 + 7 * widening) if values["repulsion_weight"] == "auto" else values["repulsion_weight"]
    return {**values, "repulsion_weight": weight, "repulsion_core": 0.4 if values["dimensions"] <= 3 else "auto"}


def preprocessing(values: Mapping[str, Any]) -> _engine.Preprocessing:
    if values["scale"] not in _engine.Scale.__members__:
        raise ValueError(f"scale must be one of {', '.join(_engine.Scale.__members__)}, not {values['scale']!r}.")
    if values["pca"] < 0:
        raise ValueError(f"pca must be a number of components, not {values['pca']!r}.")
    counts = values["counts"] not in OFF
    scale, fills_gaps = _engine.Scale[values["scale"]], bool(values.get("fill_gaps"))
    return _engine.Preprocessing(scale, counts, int(values["pca"]), float(values["cofactor"]), fills_gaps)

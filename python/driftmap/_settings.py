"""Driftmap's settings as Python's values, under their names in the manual with `_` or `-`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from . import _engine

PREPARATION = {"scale": "none", "counts": False, "pca": 0, "cofactor": 150.0}


def canonical(values: Mapping[str, Any] | None) -> dict[str, Any]:
    return {name.replace("-", "_"): value for name, value in (values or {}).items()}


def apply(settings: _engine.Settings, values: Mapping[str, Any]) -> _engine.Settings:
    for name, value in values.items():
        if isinstance(value, bool | np.bool_):
            value = "on" if value else "off"
        settings.set(name.replace("_", "-"), "auto" if value is None else str(value))
    return settings


def as_dict(settings: _engine.Settings) -> dict[str, Any]:
    def value_of(text: str) -> bool | int | float | str:
        if text in ("on", "off"):
            return text == "on"
        return int(text) if text.isdigit() else float(text) if text[0].isdigit() else text

    values = {name.replace("-", "_"): value_of(settings.get(name)) for name in settings.names()}
    # Until a change overrules it, the preparation is the data's, and no setting.
    return {name: value for name, value in values.items() if name not in PREPARATION or settings.get(name) != "auto"}


def preprocessing(values: Mapping[str, Any]) -> _engine.Preprocessing:
    if values["scale"] not in _engine.Scale.__members__:
        raise ValueError(f"scale must be one of {', '.join(_engine.Scale.__members__)}, not {values['scale']!r}.")
    if values["pca"] < 0:
        raise ValueError(f"pca must be a number of components, not {values['pca']!r}.")
    counts = values["counts"] not in (False, None, "no", "off")
    return _engine.Preprocessing(_engine.Scale[values["scale"]], counts, int(values["pca"]), float(values["cofactor"]))

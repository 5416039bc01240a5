"""Draws a map with matplotlib."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Floats
from ._page import Column

MOST_LISTED = 30
SMALL_INCHES = 0.35  # a class that its name would hide has it above
MOST_AS_VECTORS = 20_000


def rgb_of(colors: Any) -> Any:
    return ((np.asarray(colors)[:, None] >> np.array([16, 8, 0])) & 255) / 255


def add_color_bar(ax: Any, column: Column) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LinearSegmentedColormap

    scale = column.described["scale"]
    ramp = ScalarMappable(cmap=LinearSegmentedColormap.from_list("driftmap", scale["ramp"]))
    bar = ax.figure.colorbar(ramp, ax=ax, shrink=0.4, aspect=14, pad=0.02)
    bar.set_ticks([0, 1], labels=[scale["low"], scale["high"]], parse_math=False)
    bar.set_label(column.name, parse_math=False)
    bar.outline.set_visible(False)


def add_legend(ax: Any, column: Column, titles: Mapping[str, str]) -> None:
    from matplotlib.lines import Line2D

    colors = column.class_colors()
    listed = list(colors.items())[:MOST_LISTED]
    marks = [Line2D([], [], marker="o", linestyle="", color=color) for _, color in listed]
    texts = [titles.get(name, name) for name, _ in listed]
    if len(colors) > len(listed):
        marks, texts = [*marks, Line2D([], [], linestyle="")], [*texts, f"and {len(colors) - len(listed)} more"]
    place = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "frameon": False, "fontsize": "small"}
    legend = ax.legend(marks, [" "] * len(marks), title=column.name, alignment="left", handletextpad=0.2, **place)
    legend.get_title().set_parse_math(False)
    for text, words in zip(legend.get_texts(), texts, strict=True):  # a label that begins with _ would be left out
        text.set(text=words, parse_math=False)


def add_names(ax: Any, layout: Floats, column: Column) -> None:
    """The larger classes first. One that is scattered among others, or whose name would cover another's, gets none."""
    from matplotlib.patheffects import withStroke
    from scipy.spatial import KDTree

    tree, covered = KDTree(layout), list[Any]()
    members = {name: column.cells == name for name in list(column.class_colors())[:MOST_LISTED]}
    look = {"ha": "center", "va": "center", "fontsize": "small", "fontweight": "bold", "color": "#1d2126"}
    halo = [withStroke(linewidth=2.5, foreground="white")]
    ax.apply_aspect()
    for name, within in sorted(members.items(), key=lambda item: -item[1].sum()):
        own = layout[within]
        middle = own[np.argmin(((own - np.median(own, axis=0)) ** 2).sum(axis=1))]
        if within[tree.query(middle, min(20, len(own)))[1]].mean() < 0.6:
            continue
        is_small = np.ptp(ax.transData.transform(own)[:, 1]) < SMALL_INCHES * ax.figure.dpi
        place, rise = ((middle[0], own[:, 1].max()), 8) if is_small else (middle, 0)
        text = ax.annotate(
            name, place, (0, rise), textcoords="offset points", parse_math=False, path_effects=halo, **look
        )
        if (box := text.get_window_extent()).count_overlaps(covered):
            text.remove()
        else:
            covered.append(box)


def plot(layout: Floats, column: Column, titles: Mapping[str, str], ax: Any, scatter: Mapping[str, Any]) -> Any:
    """`titles` has what the legend says for some of the classes."""
    if layout.shape[1] != 2:
        raise ValueError(f"plot draws a map in 2 dimensions, not one in {layout.shape[1]}.")
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=(8, 5.5), layout="constrained")[1]
    assert column.colors is not None
    order = np.random.default_rng(0).permutation(len(layout))  # so that no class covers another
    order = order[np.argsort(column.cells[order] != "", kind="stable")]
    if column.described.get("scale", {}).get("highOnTop"):
        order = np.argsort(np.nan_to_num(column.numbers, nan=-np.inf), kind="stable")
    usual = {"s": np.clip(30_000 / len(layout), 0.3, 24), "linewidths": 0, "rasterized": len(layout) > MOST_AS_VECTORS}
    ax.scatter(*layout[order].T, c=rgb_of(column.colors[order]), **{**usual, **scatter})
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.08)
    ax.set_axis_off()
    if "scale" in column.described:
        add_color_bar(ax, column)
    else:
        add_legend(ax, column, titles)
        add_names(ax, layout, column)
    return ax

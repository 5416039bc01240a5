"""The notebook's side of a view. resources/viewer/widget.js is the browser's."""

import json

import anywidget
import traitlets

from ._page import viewer_part

STYLE = viewer_part("viewer.css", "widget.css")
MARKUP = f"<style>{STYLE}</style>{viewer_part('widget.html', 'viewer.html')}"


class MapWidget(anywidget.AnyWidget):
    """Positions and the selection go as binary."""

    _esm = f"const markup = {json.dumps(MARKUP)};\n" + viewer_part(
        "names.js", "times.js", "painter.js", "viewer.js", "widget.js"
    )

    data = traitlets.Dict().tag(sync=True)
    offered = traitlets.List[str]().tag(sync=True)  # the names of further columns to color by
    coloring = traitlets.Dict().tag(sync=True)  # the one of those that `color_by` names, if it does
    differences = traitlets.List[dict[str, str]]().tag(sync=True)
    still_class = traitlets.Unicode().tag(sync=True)
    height = traitlets.Int().tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)
    selected = traitlets.CBytes().tag(sync=True)
    color_by = traitlets.Unicode().tag(sync=True)

"""The live map in a notebook."""

import base64
import os
import threading
import time
import uuid
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _engine, _settings
from ._arrays import Floats
from ._cells import annotations, is_anndata
from ._estimator import MapEstimator
from ._frames import as_pandas, is_free_text, is_numeric_id, names_holding, numbers_of, with_texts_as_frame
from ._groups import MY_LABEL, OwnLabels, chosen_rows
from ._live import LiveRun
from ._matching import NEW
from ._messages import warn
from ._page import Column, named_columns, places_of, viewer_data, write_page
from ._picture import painted, picture_of
from ._run import Run

FRAME_SECONDS = 1 / 30
FRAMES_UNDER_WAY = 8  # of which the browser has not yet told; it tells of every third
PATIENCE_SECONDS = 1  # after which a frame is sent anyway, since a busy kernel hears no answers
MOST_COLORING_FEATURES = 40


# Columns by their names, each with whether it can color the map.
Given = Mapping[str, tuple[Any, bool]]


def columns_of(given: Given) -> list[Column]:
    return [Column(name, values, colored) for name, (values, colored) in given.items()]


def carried(values: Any, predecessors: NDArray[np.uint32]) -> Any:
    """For the later rows, with a gap for a new one."""
    is_new = predecessors == NEW
    taken = np.asarray(values)[np.where(is_new, 0, predecessors)]
    gap: Any = np.nan if taken.dtype.kind == "f" else None
    return np.where(is_new, gap, taken) if is_new.any() else taken


class View:
    """What `driftmap.view` returns. It shows itself in a notebook, and its `widget` fits into layouts of ipywidgets."""

    def __init__(
        self, live: LiveRun, given: Given, offered: Mapping[str, Any], title: str, height: int, rows: Any
    ) -> None:
        """The browser gets the `given` columns, and the values of an `offered` one only while it colors the map.

        `rows` has each row's point, where equal rows share one.
        """
        try:
            from ._widget import MapWidget
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("driftmap.view needs anywidget: pip install 'driftmap[notebook]'") from error

        columns = columns_of(given)
        self._live, self._given, self._columns, self._rows = live, given, columns, rows
        self._offered = offered
        self._labels = OwnLabels.none(self._count)
        self._coloring: list[Column] = []  # the offered column that colors the map, if one does
        self._stills: list[Any] = []
        self._sent, self._painted = 0, 0
        self._sending = threading.RLock()
        self._sender: threading.Thread | None = None
        self.widget = MapWidget(
            data=viewer_data(title, columns),
            offered=list(offered),
            differences=_engine.differences(),
            still_class=f"driftmap-{uuid.uuid4().hex}",
            height=height,
            color_by=next((column.name for column in columns if column.colors is not None), ""),
        )
        self.widget.on_msg(self._hear)
        self.widget.observe(lambda _: self._recolor(), "color_by")
        self._send_frame()
        self._keep_sending()

    @property
    def layout(self) -> Floats:
        """The present map: a new array, with a row for each point."""
        return self._of_rows(self._live.layout())

    @property
    def run(self) -> Run:
        """The run as it is now, for its `scores()`, `clusters()`, `trust()` and `place()`. It goes its own way.

        That of an estimator with `unique=True` has only the distinct rows.
        """
        run = self._live.run()
        firsts = np.arange(self._count) if self._rows is None else np.unique(self._rows, return_index=True)[1]
        run._labels = self._labels.carried(firsts)
        return run

    @property
    def labels(self) -> NDArray[Any]:
        """Each row's label, as it was typed over a selection or given to `label`, or an empty text."""
        return self._labels.names.copy()

    def label(self, rows: Any, name: str | None) -> None:
        """Gives some rows, by their numbers, their names or a mask, a label of your own. None takes theirs away."""
        self._show_labels(self._labels.assigned(rows, name, self._live.index))

    @property
    def selection(self) -> NDArray[np.intp]:
        """The selected rows, counting from 0. It can be set to row numbers, to a mask, or to None."""
        return np.frombuffer(self.widget.selected, "<u4").astype(np.intp)

    @selection.setter
    def selection(self, rows: Any) -> None:
        self.widget.selected = chosen_rows(rows, self._count, self._live.index).astype("<u4").tobytes()

    def on_selection(self, callback: Callable[[NDArray[np.intp]], object]) -> None:
        """Calls `callback` with the selected rows whenever they change."""
        self.widget.observe(lambda _: callback(self.selection), "selected")

    def change(self, *, data: Any = None, relations: Mapping[int, int] | None = None, **settings: Any) -> None:
        """Changes settings or the data mid-run, as `Run.change` does.

        After a change of data the view has its rows, with the labels and the selection, and can color by `moved`.
        """
        if data is None:
            self._live.change(settings)
        else:
            self._switch(data, relations, settings)
        self._keep_sending()

    def wait(self) -> "View":
        """Lets the map settle as fast as it can, and returns when it has."""
        self._live.finish()
        self._send_frame()
        return self

    def save_page(self, path: str | os.PathLike[str]) -> None:
        """Writes the present map to `path`, as one web page that works offline. Its name ends in .html.

        The page holds the positions, `labels`, `hover` and the column that colors the map, and no other column.
        """
        data = viewer_data(self.widget.data["title"], self._columns + self._coloring)
        write_page(Path(path), {**data, "colorBy": self.widget.color_by}, self.layout)

    def close(self) -> None:
        """Stops the run, and leaves the last picture in place of the widget."""
        self._live.worker.cancel()
        self._update_stills()
        self.widget.close()

    def _switch(self, data: Any, relations: Mapping[int, int] | None, settings: Mapping[str, Any]) -> None:
        if self._rows is not None:
            raise ValueError("The view of an estimator with unique=True cannot take other data.")
        run = self.run
        predecessors, settings = run._switch(data, relations, settings)
        live = LiveRun.resume(run, settings)
        selected = np.isin(predecessors, self.selection)
        self._live.worker.cancel()
        with self._sending, self.widget.hold_sync():
            self._live = live
            self._given = {
                name: (carried(values, predecessors), colored) for name, (values, colored) in self._given.items()
            }
            self._columns = columns_of(self._given)
            self._labels = run._own_labels()
            self._offered = {"moved": run.moved, **({MY_LABEL: self._labels.names} if self._labels else {})}
            self.widget.offered = list(self._offered)
            self.selection = selected
            if self.widget.color_by not in self._given:
                self.widget.color_by = "moved"
            self._recolor()
            self._send_frame()
            self._rebuild()

    def _rebuild(self) -> None:
        """The browser takes the choices of color anew."""
        builds = self.widget.data.get("builds", 0) + 1
        self.widget.data = {**viewer_data(self.widget.data["title"], self._columns), "builds": builds}

    def _show_labels(self, labels: OwnLabels, colors: bool = True) -> None:
        with self._sending, self.widget.hold_sync():
            self._labels, self._offered = labels, {**self._offered, MY_LABEL: labels.names}
            self.widget.color_by = MY_LABEL if colors else self.widget.color_by
            self._recolor()
            if MY_LABEL not in self.widget.offered:
                self.widget.offered = list(self._offered)
                self._rebuild()

    def _ipython_display_(self) -> None:
        """The picture is an output of its own, which a live widget hides, and a saved notebook keeps."""
        from IPython.display import display

        display(self.widget)
        with self._sending:
            if handle := display(self._still(), raw=True, display_id=True):
                self._stills.append(handle)

    @property
    def _count(self) -> int:
        return self._live.points if self._rows is None else len(self._rows)

    def _of_rows(self, layout: Floats) -> Floats:
        return layout if self._rows is None else layout[self._rows]

    def _still(self) -> dict[str, str]:
        layout = self._live.worker.latest().coordinates()
        if layout is None:
            layout = np.zeros((self._live.points, 2), np.float32)
        colors = {column.name: column.colors for column in self._columns[::-1] + self._coloring}.get(
            self.widget.color_by
        )
        places = self._of_rows(layout)
        png = base64.b64encode(picture_of(places, None) if colors is None else painted(places, colors)).decode()
        return {
            "text/html": f'<img class="{self.widget.still_class}" alt="The map" src="data:image/png;base64,{png}">',
            "image/png": png,
            "text/plain": f"<driftmap.View of {self._count:,} points>",
        }

    def _recolor(self) -> None:
        name = self.widget.color_by
        chosen = self._labels.colors if name == MY_LABEL else None
        self._coloring = [Column(name, self._offered[name], True, chosen)] if name in self._offered else []
        self.widget.coloring = self._coloring[0].described if self._coloring else {}
        self._update_stills()

    def _update_stills(self) -> None:
        with self._sending:
            still = self._still() if self._stills else None
            for handle in self._stills:
                handle.update(still, raw=True)

    def _hear(self, _widget: object, message: dict[str, Any], _buffers: object) -> None:
        if "painted" in message:
            self._painted = max(self._painted, message["painted"])
            return
        if "label" in message:
            self.label(self.selection, message["label"])
            self.selection = None
            return
        try:
            if "change" in message:
                self._live.change(message["change"], continues=bool(message.get("continues")))
            else:
                self._live.command(message["command"])
        except ValueError as error:
            self._live.error = str(error)
        self._keep_sending()

    def _send_frame(self) -> bool:
        """Returns whether more are to come."""
        with self._sending:
            layout, status = self._live.status()
            if not status["moving"]:  # first, so that a notebook saved at the word "settled" has the settled map
                self._update_stills()
            self._sent += 1
            places = b"" if layout is None else places_of(self._of_rows(layout)).tobytes()
            self.widget.frame = {**status, "number": self._sent, "count": self._count, "places": places}
            return bool(status["moving"])

    def _keep_sending(self) -> None:
        """A thread sends frames for as long as the points move."""
        with self._sending:
            if self._sender is None:
                self._sender = threading.Thread(target=self._send_frames, daemon=True)
                self._sender.start()

    def _send_frames(self) -> None:
        began = time.monotonic()
        while True:
            time.sleep(max(0, began + FRAME_SECONDS - time.monotonic()))
            while self._sent - self._painted >= FRAMES_UNDER_WAY and time.monotonic() < began + PATIENCE_SECONDS:
                time.sleep(0.005)
            began = time.monotonic()
            with self._sending:
                if not self._send_frame():
                    self._sender = None
                    return


def colorings_of(frame: Any) -> dict[str, Any]:
    """Copies of its categories, and of its numbers unless they are many. Ids and free text are not among them."""
    numeric = [name for name in frame.columns if numbers_of(frame[name]) is not None]
    names = [name for name in frame.columns if name not in numeric and not is_free_text(frame[name])]
    if len(numeric) <= MOST_COLORING_FEATURES:
        names += [name for name in numeric if frame[name].dtype.kind != "m" and not is_numeric_id(name, frame[name])]
    return {name: frame[name].copy() for name in names}


def looked_up(given: Any, frame: Any) -> Any:
    """The columns that `given` names, or else `given` itself. A named index counts as a column."""
    names = [given] if isinstance(given, str) else given
    if (
        frame is None
        or np.ndim(names) != 1
        or len(names) > frame.shape[1] + frame.index.nlevels
        or hasattr(names, "iloc")
    ):
        return given
    known = {**{name: frame.index.get_level_values(name) for name in frame.index.names if name}, **dict(frame.items())}
    unknown = [str(name) for name in names if str(name) not in known]
    if unknown and len(names) != len(frame):
        raise ValueError(f"The data has no column {unknown[0]!r}.")
    return given if unknown else {str(name): known[str(name)] for name in names}


def names_among(frame: Any, given: Mapping[str, Any]) -> list[str]:
    """The frame's columns that have the name or the values of a given one."""
    if frame is None:
        return []
    found = [[name] if name in frame.columns else names_holding(frame, values) for name, values in given.items()]
    return [name for names in found for name in names]


def count_of(data: Any) -> int:
    """A tuple holds neighbors."""
    return int(np.shape(data[0] if isinstance(data, tuple) else data)[0])


def view(
    data: Any, labels: Any = None, hover: Any = None, *, title: str = "", height: int = 520, **options: Any
) -> View:
    """Shows a map in a notebook as it settles, with the switches between t-SNE and UMAP. It returns at once.

    Parameters
    ----------
    data : array, sparse matrix, data frame, AnnData, texts, `Run` or fitted estimator
        Features are prepared as in the window. A run or an estimator stays as it is, and the view goes on from a copy.
    labels : one column, a dict of columns or a data frame; or one or more names of the columns of `data`
        Classes or numbers to color by, or genes. Like those of `hover`, they have no say in the map.
    hover : in the same forms
        What is shown of the point under the mouse, and searched. Ids and texts reach the browser, a saved notebook and
        a page only if they are given here or as `labels`.
    title : str
        Stands over the legend.
    height : int
        Of the map, in pixels.
    **options
        Anything that `Run` takes by keyword, such as `normalize=True`, `metric="cosine"` or `batch="sample"`.
    """
    if (texts := with_texts_as_frame(data)) is not data:
        data, hover = texts, {"text": texts["text"]} if hover is None else hover
    named = [name for each in (labels, hover) if isinstance(each, str | list) for name in np.ravel(each)[:100].tolist()]
    rows, frame = None, annotations(data, named) if is_anndata(data) else as_pandas(data)
    if isinstance(data, MapEstimator):
        rows, data = getattr(data, "_unique_inverse_", None), data._fitted_run()
    if isinstance(data, Run):
        frame = data._source.annotations(named) if rows is None else None

    labels, hover = looked_up(labels, frame), looked_up(hover, frame)
    count = len(rows) if rows is not None else len(data.layout) if isinstance(data, Run) else count_of(data)
    given = {name: (values, True) for name, values in named_columns(labels, "labels", count).items()}
    labeling = names_among(frame, named_columns(labels, "labels", count))
    given |= {
        name: (values, False) for name, values in named_columns(hover, "hover", count).items() if name not in given
    }
    shown = list(dict.fromkeys(labeling + names_among(frame, named_columns(hover, "hover", count))))
    if isinstance(data, Run):
        if labeling := [name for name in labeling if data._source.columns and name not in data._source.columns.labels]:
            warn(f"This map was made from {', '.join(labeling)} too, so it is bound to agree with those labels.")
        live = LiveRun.resume(data, options)
    else:
        if options.get("kind", "features") == "features" and frame is None:
            options = {**_settings.AUTOMATIC_PREPARATION, **options}
        live = LiveRun.start(data if frame is None or is_anndata(data) else frame, options, shown)
    offered = {} if frame is None else colorings_of(frame.drop(columns=shown))
    if isinstance(data, Run) and rows is None and data.moved is not None:
        offered["moved"] = data.moved
    made = View(live, given, offered, title, height, rows)
    if rows is None and (own := live.own_labels):
        made._show_labels(own, colors=labels is None)
    return made

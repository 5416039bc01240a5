"""A run that settles on a thread of the engine's, so that Python stays free."""

import time
from collections.abc import Mapping
from typing import Any

from . import _engine
from ._arrays import Floats
from ._frames import LABEL
from ._messages import Wording
from ._run import Run, UnbegunRun

PACE_SECONDS = 4.0  # that a small map takes at least, so that one can watch it


def require_flat(settings: _engine.Settings) -> None:
    if settings.get("dimensions") != "2":
        raise ValueError(f"A view shows a map in 2 dimensions, not one in {settings.get('dimensions')}.")


class LiveRun:
    def __init__(self, worker: _engine.Worker, template: Run, points: int) -> None:
        self.worker, self.points = worker, points
        self.error = ""
        self._template = template
        self.index, self.own_labels = template._ids.get(None), template._labels
        self._asked = worker.latest().settings()

    @staticmethod
    def start(data: Any, options: Mapping[str, Any], unmeasured: list[str]) -> "LiveRun":
        """The `unmeasured` columns of a data frame are left out, unless the options name them."""
        template = UnbegunRun(data, dict.fromkeys(unmeasured, LABEL), **options)
        settings = vars(template).pop("first_settings")
        require_flat(settings)
        with Wording().errors():
            prepared = template._data()
            worker = _engine.Worker.start(prepared, settings, template._threads, PACE_SECONDS)
        return LiveRun(worker, template, prepared.points())

    @staticmethod
    def resume(run: Run, settings: Mapping[str, Any]) -> "LiveRun":
        require_flat(run._map.settings())
        live = LiveRun(_engine.Worker.resume(run._map, PACE_SECONDS), run, len(run.layout))
        live.change(settings)
        return live

    def change(self, settings: Mapping[str, Any], continues: bool = False) -> None:
        """`continues` is for the later moves of a drag of the dial."""
        frame = self.worker.latest()
        with Wording().errors():
            present = frame.settings() if frame.commands_done == self.worker.commands_sent() else self._asked.copy()
            wanted = self._template._changed(present, settings)
            require_flat(wanted)
            (self.worker.turn if continues else self.worker.change)(wanted)
        self._asked, self.error = wanted, ""

    def command(self, name: str) -> None:
        {"play": self.worker.play, "pause": self.worker.pause, "restart": self.worker.restart}[name]()

    def layout(self) -> Floats:
        """The principal components, until the run has begun."""
        while (layout := self.worker.latest().coordinates()) is None:
            self._wait_a_moment()
        return layout

    def run(self) -> Run:
        while (embedding := self.worker.latest().embedding()) is None:
            self._wait_a_moment()
        return self._template._with_map(embedding)

    def finish(self) -> None:
        self.worker.set_pace(0)
        self.worker.play()
        try:
            while self._is_moving(self.worker.latest()):
                time.sleep(0.01)
        finally:
            self.worker.set_pace(PACE_SECONDS)
        while self._is_moving(self.worker.latest()):
            time.sleep(0.001)
        if self._last_error():
            raise ValueError(self.error)

    def status(self) -> tuple[Floats | None, dict[str, Any]]:
        """The latest positions, and what a view says beside them."""
        frame = self.worker.latest()
        moving, embedding = self._is_moving(frame), frame.embedding()
        settings = frame.settings() if frame.commands_done == self.worker.commands_sent() else self._asked
        names = [difference["name"] for difference in _engine.differences()]
        progress = f"epoch {embedding.epoch()} of {embedding.last_epoch()}" if embedding else ""
        return frame.coordinates(), {
            "moving": moving,
            "paused": frame.activity == _engine.Activity.paused,
            "progress": self.worker.stage() or (progress if moving else frame.activity.name),
            "values": {name: settings.get(name) for name in names},
            "idle": {name: _engine.why_idle(name, embedding) for name in names} if embedding else {},
            "notes": [Wording()(note) for note in embedding.notes(False)] if embedding else [],
            "error": self._last_error(),
        }

    def _is_moving(self, frame: _engine.RunFrame) -> bool:
        resting = frame.activity in (_engine.Activity.paused, _engine.Activity.settled)
        return not resting or frame.commands_done < self.worker.commands_sent()

    def _last_error(self) -> str:
        self.error = Wording()(" ".join(self.worker.take_errors())) or self.error
        return self.error

    def _wait_a_moment(self) -> None:
        frame = self.worker.latest()
        if not self._is_moving(frame) and frame.embedding() is None:
            raise ValueError(self._last_error() or "The view was stopped before it had a map.")
        time.sleep(0.01)

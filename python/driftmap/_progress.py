"""The progress bar of `verbose=True`."""

import sys


class ProgressBar:
    """One line on standard error for each stage. It prints nothing unless it is `shown`."""

    WIDTH = 30

    def __init__(self, shown: bool) -> None:
        self._shown = shown
        self._stage = ""

    def __call__(self, stage: str, fraction: float) -> None:
        if not self._shown or not stage:
            return
        if stage != self._stage:
            self._end_line(completed=True)
        self._stage = stage
        filled = round(self.WIDTH * fraction)
        bar = "#" * filled + "." * (self.WIDTH - filled)
        print(f"\r{stage:30} [{bar}] {fraction:4.0%}", end="", file=sys.stderr, flush=True)

    def _end_line(self, completed: bool) -> None:
        if self._stage:
            if completed:
                self(self._stage, 1)
            print(file=sys.stderr)
        self._stage = ""

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, failure: object, *details: object) -> None:
        self._end_line(completed=failure is None)

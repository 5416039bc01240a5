"""Warnings and errors in the words of the caller's own arguments."""

import inspect
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass


class DriftmapWarning(UserWarning):
    """Something was changed on your behalf, an argument has no effect, or a setting has ruined the map."""


def warn(message: str) -> None:
    """Points at the first caller outside this package, and outside those that wrap the estimators' methods."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("driftmap", "sklearn", "joblib"):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, DriftmapWarning, stacklevel=level)


@dataclass(frozen=True)
class Wording:
    """Rewords the engine's messages, which name settings as the manual does.

    `arguments` has an estimator's own names for some settings. Without it, every setting is a keyword, as for `Run`.
    """

    arguments: Mapping[str, str] | None = None

    def __call__(self, message: str) -> str:
        def as_remedy(match: re.Match[str]) -> str:
            argument = self._argument(match[1])
            value = re.sub(r"^'([0-9.]+)'$", r"\1", match[2])
            return f"{argument}={value}" if argument else match[0]

        message = re.sub(r"settings=\{'([\w-]+)': (.*?)\}", as_remedy, message)
        subjects = r"(?<![\w'-])[a-z-]+(?= (must be|is lowered|cannot change|\([0-9]))"
        return re.sub(subjects, lambda match: self._argument(match[0]) or match[0], message)

    @contextmanager
    def errors(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            if type(error) is ValueError:
                error.args = (self(str(error)),)
            raise

    def _argument(self, setting: str) -> str | None:
        return setting.replace("-", "_") if self.arguments is None else self.arguments.get(setting)

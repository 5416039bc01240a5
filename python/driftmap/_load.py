"""Opens a saved map as a run."""

import os
from pathlib import Path
from typing import Any

from . import _settings
from ._messages import warn
from ._run import Run, UnbegunRun
from ._saved_map import SavedMap, digest_of


def run_of(saved: SavedMap, data: Any) -> Run:
    points, roles, options = saved.points_of(data)
    template = UnbegunRun(points, roles, **options)
    saved.require_same(template._source)
    del template.first_settings
    return template._with_map(None)


def load(path: str | os.PathLike[str], data: Any = None) -> Run:
    """Opens a map that the window, the command line or `Run.save` has saved, as a finished run.

    Its `layout`, `labels`, `rows`, `settings` and `plot()` need no data. All else does: the file that the map names, if
    it is unchanged and is delimited text, .npy, .npz or .h5ad; or else `data`, with all rows of that file.
    """
    saved = SavedMap(Path(path))
    for note in saved.parts["left_out"]:
        warn(note)
    try:
        run = run_of(saved, saved.read_data() if data is None else data)
    except (ValueError, LookupError, OSError, ImportError) as error:
        if data is not None:
            raise
        run = Run._without_data(f"This needs the map's data. {error} driftmap.load(path, data=...) takes it.")
    run._saved = _settings.as_dict(saved.parts["settings"]), saved.parts["layout"]
    run._file, run._labels = saved, saved.labels
    run._own_files = (digest_of(saved.path),)
    return run

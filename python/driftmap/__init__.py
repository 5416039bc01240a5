"""Fast t-SNE, UMAP and GDR maps.

`UMAP`, `AlignedUMAP`, `TSNE` and `GDR` take the places of the estimators of umap-learn, scikit-learn and the GDR paper.
`Run` is a map whose settings and data can be changed while it settles. `view` shows one live in a notebook, and `show`
opens data in Driftmap's window, and `load` a map that the window has saved.
"""

from ._aligned import AlignedUMAP
from ._engine import VERSION as __version__
from ._engine import devices
from ._gdr import GDR
from ._load import load
from ._messages import DriftmapWarning
from ._run import Run
from ._show import show
from ._tsne import TSNE
from ._umap import UMAP
from ._view import View, view

__all__ = [
    "GDR",
    "TSNE",
    "UMAP",
    "AlignedUMAP",
    "DriftmapWarning",
    "Run",
    "View",
    "__version__",
    "devices",
    "load",
    "show",
    "view",
]


def __getattr__(name: str) -> object:
    if name == "ParametricUMAP":
        raise AttributeError(f"Driftmap has no {name}. UMAP.transform and UMAP.update bring new rows into a map.")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

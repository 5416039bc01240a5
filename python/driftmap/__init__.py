"""Fast t-SNE, UMAP and GDR maps.

`UMAP`, `TSNE` and `GDR` take the places of the estimators of umap-learn, scikit-learn and the GDR paper. `Run` is a map
whose settings can be changed while it settles, and `show` opens data in Driftmap's window.
"""

from ._engine import VERSION as __version__
from ._engine import devices
from ._gdr import GDR
from ._run import DriftmapWarning, Run
from ._show import show
from ._tsne import TSNE
from ._umap import UMAP

__all__ = ["GDR", "TSNE", "UMAP", "DriftmapWarning", "Run", "__version__", "devices", "show"]

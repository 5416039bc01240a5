"""Puts a map and what was found in it where scanpy looks for them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Floats
from ._frames import cells_of
from ._groups import CLUSTER, CLUSTER_NAME, MY_LABEL, OwnLabels
from ._page import Column

PREFIX = "driftmap_"


def own_columns(adata: Any) -> list[str]:
    """Those of obs that an earlier `put_classes` wrote."""
    return [name for name in adata.uns.get("driftmap", {}).get("columns", []) if name in adata.obs]


def labels_in(adata: Any) -> OwnLabels | None:
    names = [name for name in own_columns(adata) if name.endswith(MY_LABEL)]
    return OwnLabels.of(cells_of(adata.obs[names[0]])) if names else None


def put_map(adata: Any, layout: Floats, is_tsne: bool) -> None:
    adata.obsm["X_driftmap"] = layout
    adata.obsm["X_tsne" if is_tsne else "X_umap"] = layout.copy()


def put_classes(adata: Any, columns: Mapping[str, Column]) -> dict[str, str]:
    """Replaces those of an earlier call, and no column of the user's. Gives the name that each has got."""
    import pandas as pd

    kept = [name for name in own_columns(adata) if name.endswith(MY_LABEL) and MY_LABEL not in columns]
    for name in set(own_columns(adata)) - set(kept):
        adata.uns.pop(f"{name}_colors", None)
        adata.uns.pop(f"dendrogram_{name}", None)
        del adata.obs[name]
    taken, names = set(adata.obs.columns), {}
    for name, column in columns.items():
        prefix = ""
        while taken & {prefix + each for each in ((CLUSTER, CLUSTER_NAME) if name.startswith(CLUSTER) else (name,))}:
            prefix += PREFIX
        names[name] = key = prefix + name
        colors = column.class_colors()
        adata.obs[key] = pd.Categorical(column.cells, ["", *colors]).remove_categories("")
        adata.uns[f"{key}_colors"] = np.array(list(colors.values()), object)
    adata.uns["driftmap"] = {"columns": np.array([*names.values(), *kept], object)}
    return names


def put_markers(adata: Any, markers: Any, column: str) -> None:
    """The scores are AUCs. Clusters differ by design, so their p-values are NaN."""
    ranked = markers.assign(rank=markers.groupby("group").cumcount())
    fields = {"names": "feature", "scores": "auc", "logfoldchanges": "log2_fold_change"}
    fields |= dict.fromkeys(("pvals", "pvals_adj"), "p_adjusted")
    adata.uns["rank_genes_groups"] = {
        "params": {"groupby": column, "reference": "rest", "method": "wilcoxon", "use_raw": adata.raw is not None},
        **{
            key: ranked.pivot(index="rank", columns="group", values=field)[markers.group.unique()].to_records(
                index=False
            )
            for key, field in fields.items()
        },
    }

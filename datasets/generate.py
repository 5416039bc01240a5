"""Writes the bundled examples beside this file. Needs NumPy, scikit-learn and NetworkX."""

from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from sklearn import datasets


def write(name: str, columns: list[str], rows: Any, label: str, labels: Any) -> None:
    lines = [",".join([*columns, label])]
    lines += [",".join([*(f"{value:.6g}" for value in row), str(text)]) for row, text in zip(rows, labels, strict=True)]
    (Path(__file__).parent / name).write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    digits = datasets.load_digits()
    write(
        "digits.csv", [f"pixel{j + 1}" for j in range(64)], digits.data, "digit", [f"digit {t}" for t in digits.target]
    )
    wine = datasets.load_wine()
    write("wine.csv", wine.feature_names, wine.data, "cultivar", [f"cultivar {t + 1}" for t in wine.target])
    along, across = np.random.default_rng(1).random((2, 3000))
    angle = 1.5 * np.pi * np.sqrt(1 + 8 * along)  # evenly spread along the sheet
    roll = np.column_stack([angle * np.cos(angle), 21 * across, angle * np.sin(angle)]).round(3)
    write("swiss_roll.csv", ["x", "y", "z"], roll, "band", [f"band {int(8 * t) + 1}" for t in along])
    noise = np.random.default_rng(2).standard_normal((1000, 10)).round(2)
    header = ",".join(f"random{j + 1}" for j in range(10))
    np.savetxt(Path(__file__).parent / "noise.csv", noise, "%g", ",", header=header, comments="")
    novel = nx.les_miserables_graph()
    for number, members in enumerate(nx.community.greedy_modularity_communities(novel, weight="weight")):
        nx.set_node_attributes(novel, dict.fromkeys(members, f"circle {number + 1}"), "community")
    nx.write_graphml(novel, Path(__file__).parent / "les_miserables.graphml")

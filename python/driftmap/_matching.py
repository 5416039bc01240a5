"""Tells which rows of two data sets are the same things."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._cells import is_anndata
from ._frames import cells_of, is_free_text, is_numeric_id, numbers_of

NEW = np.iinfo(np.uint32).max
FEWEST_IN_COMMON = 3

Ids = Mapping[str | None, Any]


def ids_of(data: Any) -> Ids:
    """A data frame's index under None, and its columns that look like ids under their names."""
    if is_anndata(data):
        return {None: data.obs_names}
    if not hasattr(data, "iloc") or np.ndim(data) != 2:
        return {}
    ids: dict[str | None, Any] = {None: data.index}
    for name, column in data.items():
        is_worded = column.dtype.kind in "OSUT" and numbers_of(column) is None and is_free_text(column)
        if is_worded or (column.dtype.kind in "iuO" and is_numeric_id(str(name), column.drop_duplicates())):
            ids[str(name)] = column.copy()
    return ids


def aligned(values: Any, index: Any) -> Any:
    """A Series that has the rows of the `index` in another order gets that order."""
    if index is None or not hasattr(values, "iloc") or len(values) != len(index) or values.index.equals(index):
        return values
    return values.loc[index] if index.is_unique and index.isin(values.index).all() else values


def only_counts(index: Any) -> bool:
    return bool(index.dtype.kind in "iu" and np.array_equal(index, np.arange(len(index))))


def keys_in_both(earlier: Ids, later: Ids) -> tuple[list[Any], list[Any]] | None:
    """An index of names comes first, then a column, and last the row numbers that a shuffled frame has kept."""
    if not earlier or not later:
        return None
    indices = earlier[None], later[None]
    names = [name for name in earlier if name is not None and name in later]
    if names and any(index.dtype.kind in "iu" for index in indices):
        name = min(names, key=lambda each: not (earlier[each].is_unique and later[each].is_unique))
        return cells_of(earlier[name]), cells_of(later[name])
    if all(map(only_counts, indices)):
        return None
    return list(indices[0]), list(indices[1])


def predecessors_by_id(before: list[Any], after: list[Any]) -> NDArray[np.uint32]:
    for keys, which in ((before, "map's"), (after, "new")):
        seen = set[Any]()
        for key in keys:
            if key in seen and key != "":
                raise ValueError(f"The id {key!r} repeats in the {which} data, so the rows cannot be matched by it.")
            seen.add(key)
    rows = {key: row for row, key in enumerate(before) if key != ""}
    return np.array([rows.get(key, NEW) for key in after], np.uint32)


def predecessors_by_relations(relations: Mapping[int, int], counts: tuple[int, int]) -> NDArray[np.uint32]:
    pairs = np.array(list(relations.items()), np.int64).reshape(-1, 2)
    if len(outside := pairs[((pairs < 0) | (pairs >= counts)).any(axis=1)]):
        raise ValueError(
            f"relations has {outside[0, 0]}: {outside[0, 1]}, and the data sets have {counts[0]} and {counts[1]} rows."
        )
    if len(np.unique(pairs[:, 1])) < len(pairs):
        raise ValueError("relations leads two rows to the same one.")
    predecessors = np.full(counts[1], NEW, np.uint32)
    predecessors[pairs[:, 1]] = pairs[:, 0]
    return predecessors


def predecessors_of(
    earlier: Ids, later: Ids, counts: tuple[int, int], relations: Mapping[int, int] | None
) -> NDArray[np.uint32]:
    """For each later row the earlier one that it is, or NEW."""
    if relations is not None:
        predecessors = predecessors_by_relations(relations, counts)
    elif keys := keys_in_both(earlier, later):
        predecessors = predecessors_by_id(*keys)
    elif counts[0] == counts[1]:
        predecessors = np.arange(counts[1], dtype=np.uint32)
    else:
        raise ValueError(
            f"The map has {counts[0]} rows and the data {counts[1]}, so they cannot be matched by their order. "
            "Give relations, or data frames with ids. An index that only counts the rows has none."
        )
    if (common := np.count_nonzero(predecessors != NEW)) < FEWEST_IN_COMMON:
        raise ValueError(f"The two data sets have {common or 'no'} ids in common, and need {FEWEST_IN_COMMON}.")
    return predecessors

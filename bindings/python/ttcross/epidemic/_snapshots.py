"""Turning the snapshots, and the table of nodes, into the columns that the command would read."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._errors import ArgumentError
from ._tables import Column, as_array, columns_of, unnamed_index


class Reading(NamedTuple):
    """One way to read the snapshots."""

    columns: list[Column]
    layout: str | None


def matrix_reading(times: Any, states: Any) -> Reading:
    """The nodes are named by the numbers of their columns, unless `states` is a table."""
    if (named := columns_of(states)) is not None:
        return Reading([("time", times), *named], "wide")
    matrix, times = as_array(states), as_array(times)
    if matrix.ndim not in (2, 3) or times.shape != matrix.shape[-2:-1]:
        raise ArgumentError(
            "the states need a row for each time and a column for each node, but their shape is "
            f"{matrix.shape}, and that of the times is {times.shape}"
        )
    lead: list[Column] = [("time", times)]
    if matrix.ndim == 3:
        series = np.repeat(np.arange(len(matrix)), len(times))
        lead = [("series", series), ("time", np.tile(times, len(matrix)))]
        matrix = matrix.reshape(len(series), matrix.shape[-1])
    return Reading([*lead, *enumerate(matrix.T)], "wide")


def table_readings(table: Any, keywords: Mapping[str, Any]) -> Iterator[Reading]:
    """The ways to read a table, the likeliest first.

    There are several if it has an index with no name, which may hold the times, or the nodes of a
    row for each individual, or be left over from a filter.
    """
    columns, layout = columns_of(table), keywords["layout"]
    if columns is None:
        raise TypeError(
            "the data must be a path, a data frame, a dict of columns, or times and states, "
            f"as in fit(times, states), not a lone {type(table).__name__}"
        )
    index = unnamed_index(table)
    without_index = Reading(columns, layout)
    if index is None:
        yield without_index
        return

    has_names = any(isinstance(header, str) for header, _ in columns)
    may_number_rows = index.dtype.kind in "iu" and has_names
    if may_number_rows or keywords["time"] is not None:
        yield without_index
    if keywords["time"] is None:
        # Leftover numbers must not pass for the times of a long table that has none.
        yield Reading([("time", index), *columns], "wide" if may_number_rows else layout)
    if keywords["node"] is None and layout in (None, "individuals") and not may_number_rows:
        yield Reading([("node", index), *columns], "individuals")
    yield without_index


def node_columns(table: Any, node: Any) -> list[Column]:
    """The table for `nodes`. An index with no name holds the nodes, if no column may."""
    columns = columns_of(table)
    if columns is None:
        raise TypeError(f"nodes must be a path or a table, not a {type(table).__name__}")
    index = unnamed_index(table)
    if index is not None and index.dtype.kind not in "iuf":
        # A column with a recognised header outranks the first.
        is_lacking = node is not None and node not in table.columns
        columns.insert(0, (node if is_lacking else "index", index))
    return columns

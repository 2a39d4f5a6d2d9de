"""A simulated study, as the columns of the file that the command would print."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._errors import ArgumentError
from ._networks import Node
from ._tables import csv_text, plain_text

# Both are indexed by ttcme_state, whose value for a missing cell is -1.
STATES = np.array(["S", "I", "E", "R", None], dtype=object)
TESTS = np.array([np.nan] * 4 + [0, 1, np.nan])
FIRST_TEST = 4
TIME_DIGITS = 15  # as the command prints them, so that 3 steps of 0.1 are 0.3


class Simulation(dict[Any, Any]):
    """A dict of columns, which `fit` and pandas.DataFrame() take as it is.

    It is wide, with a column for each node, unless the study has groups. A test is 0, 1 or NaN, and
    a state is "S", "E", "I", "R" or None.
    """

    times: Any
    """The time of each snapshot."""
    nodes: list[str | Node]
    states: Any
    """[times][nodes], or with `repeats` [repeats][times][nodes]."""
    group: str | None
    """The header of the groups, if there are any."""

    def to_pandas(self) -> Any:
        """A data frame with these columns."""
        import pandas

        return pandas.DataFrame(self)

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Writes a file that the command reads."""
        with open(path, "wb") as file:
            file.write(csv_text(self.items()))

    def __repr__(self) -> str:
        return (
            f"<Simulation of {len(self.nodes)} nodes at {len(self.times)} times, "
            f"with the columns {', '.join(list(self)[:6])}{', ...' if len(self) > 6 else ''}>"
        )


def long_columns(groups: list[Any], study: Simulation, cells: Any) -> list[Any]:
    """The group, series, time, node and state of each cell of [repeats][times][nodes]."""
    parts, first = [], 0
    for name, nodes, _ in groups:
        block = cells[:, :, first : first + len(nodes)]
        series, row, node = np.indices(block.shape).reshape(3, -1)
        names = np.array(nodes, dtype=object)
        group = np.full(block.size, name, dtype=object)
        parts.append((group, series + 1, study.times[row], names[node], block.ravel()))
        first += len(nodes)
    return [np.concatenate(column) for column in zip(*parts, strict=True)]


def make_simulation(groups: list[Any], arguments: Mapping[str, Any]) -> Simulation:
    """`groups` are as in src/epidemic/values.h."""
    study = Simulation()
    _, names, series = groups[0]
    study.times = np.array([float(f"{t:.{TIME_DIGITS}g}") for t in np.frombuffer(series[0][0])])
    shape = len(series), len(study.times), -1
    blocks = [b"".join(cells for _, cells in each) for _, _, each in groups]
    codes = np.concatenate([np.frombuffer(b, np.int8).reshape(shape) for b in blocks], axis=2)
    cells = (TESTS if codes.max() >= FIRST_TEST else STATES)[codes]
    has_series = arguments["repeats"] is not None
    study.states = cells if has_series else cells[0]

    if len(groups) > 1 or arguments["groups"] is not None or arguments["group"] is not None:
        study.group = plain_text(arguments["group"] or "group")
        study.nodes = [Node(group, name) for group, nodes, _ in groups for name in nodes]
        headers = [study.group, "series", "time", plain_text(arguments["node"] or "node"), "state"]
        columns = list(zip(headers, long_columns(groups, study, cells), strict=True))
        if not has_series:
            del columns[1]
    else:
        study.group, study.nodes = None, names
        numbers = np.repeat(np.arange(len(series)) + 1, len(study.times))
        columns = [("series", numbers)] if has_series else []
        columns.append(("time", np.tile(study.times, len(series))))
        columns += zip(names, cells.reshape(-1, len(names)).T, strict=True)
    study.update(columns)
    if len(study) < len(columns):
        raise ArgumentError("two columns would have one name, such as time; rename the node")
    return study

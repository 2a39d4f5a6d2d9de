"""Turning pairs, matrices, data frames and graphs into the texts of networks."""

from collections.abc import Iterable, Iterator, Mapping
from html import escape
from typing import Any, NamedTuple

import numpy as np

from .._errors import ArgumentError
from ._tables import (
    Column,
    as_array,
    cell,
    columns_of,
    csv_text,
    is_instance,
    is_missing,
    plain_text,
)


class Node(NamedTuple):
    """A node of a study with groups, where a name alone may not tell it from the others."""

    group: str
    name: str


def markup(value: Any) -> str:
    return escape(plain_text(value))


def graphml_lines(graph: Any, amount: str, group: Any) -> Iterator[str]:
    """A NetworkX graph, with only the attributes that the reader of GraphML may use."""
    nodes = [(f'id="{markup(node)}"', values) for node, values in graph.nodes(data=True)]
    edges = [
        (f'source="{markup(source)}" target="{markup(target)}"', values)
        for source, target, values in graph.edges(data=True)
    ]
    keys: list[str] = []
    elements: list[str] = []
    for tag, items, wanted in (
        ("node", nodes, dict.fromkeys(["name", "label", "group", group])),
        ("edge", edges, [amount]),
    ):
        ids = {key: f"{tag}{i}" for i, key in enumerate(wanted) if any(key in v for _, v in items)}
        keys += [f'<key id="{ids[key]}" for="{tag}" attr.name="{markup(key)}"/>' for key in ids]
        for identity, values in items:
            data = (f'<data key="{ids[k]}">{markup(values[k])}</data>' for k in ids if k in values)
            elements.append(f"<{tag} {identity}>{''.join(data)}</{tag}>")
    yield from ("<graphml>", *keys)
    yield f'<graph edgedefault="{"directed" if graph.is_directed() else "undirected"}">'
    yield from (*elements, "</graph></graphml>")


def pairs_text(pairs: Iterable[Any], amount: str) -> bytes:
    """Each pair may have a third value: a number, or a dict that has it under `amount`."""
    rows = []
    for pair in pairs:
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) not in (2, 3):
            raise ArgumentError(f"a link is two nodes, and perhaps a number, not {pair!r}")
        source, target, *rest = pair
        if rest and isinstance(rest[0], Mapping):
            rest = [rest[0][amount]] if amount in rest[0] else []
        rows.append([source, target, *rest])
    width = max(map(len, rows), default=2)
    if any(len(row) < width for row in rows):
        raise ArgumentError(f"some links have a {amount}, and others have none")
    headers = ["source", "target", amount][:width]

    ends = [end for row in rows for end in row[:2]]
    separator = ","
    if ends and all(isinstance(end, Node) for end in ends):
        for source, target, *_ in rows:
            if source.group != target.group:
                raise ArgumentError(f"{source} and {target} are in different groups")
        headers.append("group")
        rows = [[a.name, b.name, *rest, a.group] for a, b, *rest in rows]
    elif all(plain_text(end).isdecimal() and not isinstance(end, str) for end in ends):
        separator = " "  # In such a list, numbers that are not the nodes' names are their places.
    return "".join(separator.join(map(cell, row)) + "\n" for row in [headers, *rows]).encode()


def is_adjacency(matrix: Any, has_amounts: bool, has_tuples: bool) -> bool:
    """Tells a matrix from a list of links, which is square too if it has two or three."""
    if matrix.ndim != 2 or len(matrix) != matrix.shape[1]:
        return False
    if len(matrix) not in (2, 3):
        return True
    if any(isinstance(entry, str | Mapping) for entry in matrix.flat):
        return False
    is_binary = all(entry in (0, 1) for entry in matrix.flat)
    if has_tuples:
        return is_binary and len(matrix) == 3  # Three links cannot all join nodes 0 and 1.
    return is_binary or (not any(matrix.diagonal()) and (has_amounts or len(matrix) == 3))


def numbers_of(values: Any) -> list[Any]:
    if any(map(is_missing, values)):  # The reader would take an empty cell for 0.
        raise ArgumentError("an adjacency matrix has a missing entry; write 0 for no link")
    return [int(value) if isinstance(value, bool | np.bool_) else value for value in values]


def matrix_text(matrix: Any) -> bytes:
    return "".join(",".join(map(cell, numbers_of(row))) + "\n" for row in matrix).encode()


def frame_text(frame: Any, amount: str, has_amounts: bool) -> bytes:
    """A matrix if the index has the same labels as the columns, and else a list."""
    if is_instance(frame.columns, "pandas", "RangeIndex") and frame.columns.start == 0:
        return network_text(frame.to_numpy(), amount, has_amounts)
    if frame.index.is_unique and set(map(str, frame.index)) == set(map(str, frame.columns)):
        rows = frame.rename(index=str).loc[list(map(str, frame.columns))]
        named: list[Column] = [(name, numbers_of(values)) for name, values in rows.items()]
        return csv_text([("", frame.columns), *named])
    return csv_text(columns_of(frame) or [])


def network_text(links: Any, amount: str, has_amounts: bool, group: Any = None) -> bytes:
    """`amount` names the number of each link, and `has_amounts` says that it will be read."""
    if is_instance(links, "networkx", "Graph"):
        if not all(isinstance(node, Node) for node in links):
            return "\n".join(graphml_lines(links, amount, group)).encode()
        return pairs_text(links.edges(data=has_amounts), amount)
    if is_instance(links, "pandas", "DataFrame"):
        return frame_text(links, amount, has_amounts)
    if isinstance(links, Mapping) and all(isinstance(key, tuple) for key in links):
        return pairs_text([(*pair, value) for pair, value in links.items()], amount)
    if (columns := columns_of(links)) is not None:
        return csv_text(columns)
    if hasattr(links, "toarray"):  # one of SciPy's sparse matrices
        return matrix_text(links.toarray())
    if not isinstance(links, Iterable):
        raise TypeError(
            "links must be a shape such as 'ring', a path, pairs, a matrix, a data frame or a "
            f"NetworkX graph, not a {type(links).__name__}"
        )
    rows = as_array(links) if isinstance(links, np.ndarray) else list(links)
    if len(rows) > 0 and isinstance(rows[0], Mapping):  # such as a result's link_probabilities
        return pairs_text([(row["source"], row["target"], row) for row in rows], amount)
    if len(rows) > 0 and is_adjacency(as_array(rows), has_amounts, isinstance(rows[0], tuple)):
        return matrix_text(rows)
    return pairs_text(rows, amount)

"""The results of the analyses. Their attributes are the keys of the command's JSON."""

import copy
import json
import math
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from ._networks import Node

LINK_LISTS = ("links", "missed_links", "false_links")
MILLISECONDS_PER_DAY = 86_400_000
MOST_SHOWN_LINKS = 10

Link = tuple[Any, Any]


@dataclass(kw_only=True, repr=False, eq=False)
class Result:
    """What every analysis gives.

    Where JSON has null, a number is NaN or infinite. Where it has no key, the attribute is None.
    """

    model: str
    rates: dict[str, float]
    effects: dict[str, float]
    """Log hazard ratios, by names such as "recovery:age"."""
    hazard_ratios: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    """At 95%, for all that was estimated."""
    sensitivity: float
    specificity: float
    duration: float | None = None
    """The mean time in I."""
    groups: dict[str, dict[str, Any]] | None = None
    """By name, each group's log_likelihood and lists of links."""
    columns: dict[str, Any]
    """How the data were read."""
    notes: list[str]
    seconds: float
    nodes: list[Any]
    """Their names; or Nodes, if there are groups; or the numbers of the columns of a matrix."""
    _tree: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON object, with NaN and infinities left as they are."""
        return copy.deepcopy(self._tree)

    def to_json(self) -> str:
        """The command's JSON."""
        return json.dumps(json.loads(json.dumps(self._tree), parse_constant=lambda _: None))

    def _rows(self) -> list[tuple[str, str]]:
        values = self.rates | self.effects
        for name in "sensitivity", "specificity":
            if name in self.intervals or self._tree[name] != 1:
                values[name] = self._tree[name]
        rows = []
        for name, value in values.items():
            if math.isnan(value):
                text = "left out"
            elif name in self.intervals:
                text = "{:<10.4g} 95%: {:.4g} to {:.4g}".format(value, *self.intervals[name])
            else:
                text = f"{value:<10.4g} given"
            if name in self.effects and not math.isnan(value):
                text += f"; hazard ratio {self.hazard_ratios[name]:.4g}"
            rows.append((name, text))
        for name in "log_likelihood", "aic", "transmission_probability":
            if name in self._tree:
                rows.append((name, f"{self._tree[name]:.6f}"))
        return rows

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(len(name) for name, _ in rows)
        title = f"{type(self).__name__}: model {self.model}, {len(self.nodes)} nodes"
        if self.groups:
            title += f" in {len(self.groups)} group{'s' if len(self.groups) > 1 else ''}"
        lines = [f"{name:<{width}}  {text}" for name, text in rows] + self.notes
        return "\n  ".join([title, *lines])


@dataclass(kw_only=True, repr=False, eq=False)
class LoglikResult(Result):
    """The result of `loglik`."""

    log_likelihood: float
    """It is -inf if the data are impossible."""
    solver: str
    standard_errors: dict[str, float]


@dataclass(kw_only=True, repr=False, eq=False)
class FitResult(LoglikResult):
    """The result of `fit`."""

    aic: float
    no_transmission: dict[str, float] | None = None
    """The log_likelihood of the best fit with beta 0, and the p_value of the test against it."""


@dataclass(kw_only=True, repr=False, eq=False)
class LinksResult(Result):
    """A result that may hold links. These lists cover all the groups."""

    stop: str
    links: list[Link] = field(default_factory=list)
    """Pairs of `nodes`. It is empty if the network was given."""
    link_probabilities: list[dict[str, Any]] | None = None
    """Each has a source, a target and a probability."""
    transmission_probability: float | None = None
    wrong_links: int | None = None
    missed_links: list[Link] | None = None
    false_links: list[Link] | None = None

    def to_networkx(self) -> Any:
        """A graph of all the nodes and the links, with any `probability` on its edges."""
        import networkx

        graph = networkx.Graph()
        for node in self.nodes:
            graph.add_node(node, **(node._asdict() if isinstance(node, Node) else {}))
        graph.add_edges_from(self.links)
        for pair in self.link_probabilities or []:
            if graph.has_edge(pair["source"], pair["target"]):
                graph.edges[pair["source"], pair["target"]]["probability"] = pair["probability"]
        return graph

    def _rows(self) -> list[tuple[str, str]]:
        def label(node: Any) -> str:
            return "/".join(node) if isinstance(node, Node) else str(node)

        rows = [*super()._rows(), ("stop", self.stop)]
        if isinstance(self, InferResult) or self.link_probabilities is not None:
            shown = [f"{label(a)} -- {label(b)}" for a, b in self.links[:MOST_SHOWN_LINKS]]
            more = ["..."] if len(self.links) > len(shown) else []
            rows.append(("links", f"{len(self.links):<10} {', '.join(shown + more)}".rstrip()))
        if self.wrong_links is not None:
            rows.append(("wrong_links", str(self.wrong_links)))
        return rows


@dataclass(kw_only=True, repr=False, eq=False)
class InferResult(LinksResult, LoglikResult):
    """The result of `infer`."""

    evaluations: int


@dataclass(kw_only=True, repr=False, eq=False)
class SampleResult(LinksResult):
    """The result of `sample`. Its estimates are posterior means."""

    rhat: dict[str, float]
    effective_draws: dict[str, float]
    transmitted: float | None = None
    first_infected: float | None = None
    degree_spread: float | None = None
    expected_links: float | None = None
    draws: dict[str, Any]
    """An array of [chains][draws] for each quantity that was sampled."""
    infected_chances: Any
    """A structured array with a row for each node at each snapshot. Its fields are the time, the
    node and the probability of being in I, after the group and the series if those apply."""


AnyResult = TypeVar("AnyResult", bound=Result)


def chances_of(outcome: dict[str, Any], numbers_nodes: bool) -> Any:
    time_type = "datetime64[ms]" if outcome["has_dates"] else "float64"
    types = {"group": "O", "series": "i8", "time": time_type, "node": "O", "probability": "f8"}
    if "groups" not in outcome["tree"]:
        del types["group"]
    if all(len(series) <= 1 for _, _, series in outcome["groups"]):
        del types["series"]
    blocks = []
    for group, names, series in outcome["groups"]:
        for number, (time_bytes, chances) in enumerate(series, 1):
            times: Any = np.frombuffer(time_bytes)
            if outcome["has_dates"]:
                times = np.rint(times * MILLISECONDS_PER_DAY).astype(np.int64).astype(time_type)
            values = {
                "group": group,
                "series": number,
                "time": np.repeat(times, len(names)),
                "node": (list(map(int, names)) if numbers_nodes else names) * len(times),
                "probability": np.frombuffer(chances, np.float32) if chances else np.nan,
            }
            blocks.append(np.empty(len(times) * len(names), list(types.items())))
            for name in types:
                blocks[-1][name] = values[name]
    return np.concatenate(blocks)


def make_result(kind: type[AnyResult], outcome: dict[str, Any], numbers_nodes: bool) -> AnyResult:
    """`outcome` is as in src/epidemic/values.h."""
    tree = outcome["tree"]

    def node_of(group: str, name: str) -> Any:
        if "groups" in tree:
            return Node(group, name)
        return int(name) if numbers_nodes else name

    values = tree | {"_tree": tree}
    values["intervals"] = {name: tuple(ends) for name, ends in tree["intervals"].items()}
    values["nodes"] = [node_of(g, name) for g, names, _ in outcome["groups"] for name in names]
    parts = tree.get("groups", {"": tree})
    first_part = next(iter(parts.values()))
    for key in LINK_LISTS:
        if key in first_part:
            values[key] = [(node_of(g, a), node_of(g, b)) for g in parts for a, b in parts[g][key]]
    if "link_probabilities" in first_part:
        values["link_probabilities"] = [
            pair | {end: node_of(group, pair[end]) for end in ("source", "target")}
            for group, part in parts.items()
            for pair in part["link_probabilities"]
        ]
    if "draws" in outcome:
        values["draws"] = {
            name: np.frombuffer(draws).reshape(outcome["chains"], -1).copy()
            for name, draws in outcome["draws"].items()
        }
        values["infected_chances"] = chances_of(outcome, numbers_nodes)
    return kind(**values)

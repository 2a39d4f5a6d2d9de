"""Networks and snapshots for the benchmarks, as files in a scratch folder."""

import csv
import random
import tempfile
from collections.abc import Iterable
from itertools import combinations, count
from pathlib import Path
from typing import Any

from common import RATES, output_of

Link = tuple[int, int]

SCRATCH = tempfile.TemporaryDirectory()
NUMBERS = count()


def scratch_file(lines: Iterable[str]) -> Path:
    path = Path(SCRATCH.name) / f"{next(NUMBERS)}.csv"
    path.write_text("".join(line + "\n" for line in lines))
    return path


def write_links(links: Iterable[Link]) -> Path:
    return scratch_file(["source,target", *(f"{a},{b}" for a, b in links)])


def write_matrix(links: set[Link], node_count: int) -> Path:
    """Unlike a list of links, it keeps the nodes that have none."""
    nodes = range(1, node_count + 1)
    rows = ((int((min(a, b), max(a, b)) in links) for b in nodes) for a in nodes)
    return scratch_file(",".join(map(str, row)) for row in rows)


def read_links(path: Path) -> set[Link]:
    pairs = (sorted(map(int, line.split(","))) for line in path.read_text().split()[1:])
    return {(a, b) for a, b in pairs}


def probabilities_of(found: Any) -> dict[Link, float]:
    """The pairs that a result lists, each with the smaller node first."""
    listed = ((int(p["source"]), int(p["target"]), p) for p in found["link_probabilities"])
    return {(min(a, b), max(a, b)): p["probability"] for a, b, p in listed}


def read_chains(path: Path, name: str) -> list[list[float]]:
    """One quantity's draws, from the file that --draws writes."""
    chains: dict[str, list[float]] = {}
    with path.open() as file:
        for row in csv.DictReader(file):
            chains.setdefault(row[".chain"], []).append(float(row[name]))
    return list(chains.values())


def make_network(kind: str, nodes: int, seed: int = 0) -> set[Link]:
    """A chain, ring, random tree, or a tree with further random links to a mean degree of 3."""
    rng = random.Random(seed)
    links = {(n - 1 if kind in ("chain", "ring") else rng.randrange(n), n) for n in range(1, nodes)}
    if kind == "ring":
        links.add((0, nodes - 1))
    if kind == "random":
        links |= set(rng.sample(sorted(set(combinations(range(nodes), 2)) - links), nodes // 2))
    names = rng.sample(range(1, nodes + 1), nodes)
    return {(min(names[a], names[b]), max(names[a], names[b])) for a, b in links}


def simulate(links: Path, duration: float, step: float = 0.1, seed: int = 0) -> Path:
    flags = ("--duration", duration, "--step", step, "--seed", seed)
    text = output_of("tools/ttcme", "simulate", "--network", links, *RATES, *flags)
    return scratch_file(text.split())


def thin(snapshots: Path, rows: slice) -> Path:
    header, *lines = snapshots.read_text().split()
    return scratch_file([header, *lines[rows]])

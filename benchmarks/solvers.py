"""The tensor-train solver beside the exact one.

solvers.py [speed] [accuracy] [promise] [crossover]
"""

import random
import sys
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

from common import RATES, measure, print_table, published_runs, ttcme
from networks import make_network, read_links, simulate, thin, write_links


def speed() -> None:
    run = published_runs("chain9")[0]
    unit = measure("likelihood", run, run.with_name("links.csv"), 101)["baseline"]
    cases = {"chain9": (run, run.with_name("links.csv"))}
    for nodes in (50, 100):
        links = write_links(make_network("chain", nodes))
        cases[f"{nodes}-node chain"] = (simulate(links, 200), links)
    timed = {name: measure("solvers", *files, "alone", 1)["tt"] for name, files in cases.items()}
    print_table(
        ["2,000 intervals", "Seconds", "Baseline likelihoods of chain9", "MB"],
        ([name, m["seconds"], m["seconds"] / unit, m["megabytes"]] for name, m in timed.items()),
    )


def with_wrong_networks(name: str, every: int) -> Iterator[tuple[Path, Path]]:
    """Runs with their true network, and with one to three links changed."""
    for i, run in enumerate(published_runs(name)[::every]):
        truth = run.with_name("links.csv")
        changes = random.Random(i).sample(list(combinations(range(1, 10), 2)), 1 + i % 3)
        yield run, truth
        yield run, write_links(read_links(truth) ^ set(changes))


def accuracy() -> None:
    world = published_runs("smallworld15")[0]
    cases = {
        "chain9": list(with_wrong_networks("chain9", 3)),
        "austria9": list(with_wrong_networks("austria9", 7)),
        "smallworld15, 500 intervals": [(thin(world, slice(501)), world.with_name("links.csv"))],
    }
    for kind in ("chain", "ring"):
        links = write_links(make_network(kind, 18))
        cases[f"18-node {kind}, 500 intervals"] = [(simulate(links, 50), links)]

    def row(name: str) -> list[object]:
        runs = [measure("solvers", *files, "compare", 2) for files in cases[name]]
        return [name, len(runs), *(max(m[key] for m in runs) for key in ("worst", "total"))]

    print_table(["Data", "Cases", "Worst transition", "Worst total"], map(row, cases))


def promise() -> None:
    """Random transitions, of which each must be within the promised error or refused."""
    runs = {
        "Plain SIS": measure("promise", "sis", 0, 500),
        "Any": measure("promise", "any", 0, 200),
    }
    stages = {"propagator": "Propagator", "tamen": "tAMEn"}
    print_table(
        ["Model", "Answered by", "Transitions", "Past the promise", "Worst relative error"],
        (
            [model, name, m[key]["answered"], m[key]["missed"], m[key]["worst"]]
            for model, m in runs.items()
            for key, name in stages.items()
        ),
    )
    for model, m in runs.items():
        total = m["transitions"]
        refused = total - sum(m[key]["answered"] for key in stages)
        print(f"\n{model}: refused {refused} of {total:,} ({refused / total:.2%})")
    if any(m[key]["missed"] for m in runs.values() for key in stages):
        sys.exit("the tensor-train solver missed its promised error")


def crossover() -> None:
    def row(kind: str, nodes: int) -> list[object]:
        links = write_links(make_network(kind, nodes))
        data = thin(simulate(links, 30), slice(200, None))
        m = measure("solvers", data, links, "compare", 1)
        chosen = "exact" if m["exact"]["estimate"] <= m["tt"]["estimate"] else "tt"
        if nodes < 20:
            chosen = ttcme("loglik", data, "--network", links, *RATES)["solver"]
        return [kind, nodes, m["exact"]["seconds"], m["tt"]["seconds"], chosen]

    kinds = ("chain", "tree", "ring", "random")
    print_table(
        ["100 intervals", "Nodes", "Exact (s)", "TT (s)", "Auto picks"],
        (row(kind, nodes) for kind in kinds for nodes in range(16, 25, 2)),
    )


if __name__ == "__main__":
    SECTIONS = {f.__name__: f for f in (speed, accuracy, promise, crossover)}
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()

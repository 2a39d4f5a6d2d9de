"""One exact likelihood, beside release 1.0, the baseline and SciPy's expm_multiply."""

import time
from pathlib import Path

import numpy as np
from common import measure, print_table, published_runs, release_build
from scipy import sparse
from scipy.sparse.linalg import expm_multiply

STARTS_AT_ONCE = 64


def scipy_likelihood(snapshots: Path, links: Path) -> tuple[float, float]:
    """The log-likelihood, and the seconds that it took."""
    table = np.loadtxt(snapshots, delimiter=",", skiprows=1)
    pairs = np.loadtxt(links, delimiter=",", skiprows=1, dtype=int) - 1
    nodes, gap = table.shape[1] - 1, table[1, 0] - table[0, 0]
    seen = table[:, 1:].astype(int) @ (1 << np.arange(nodes))
    starts, column = np.unique(seen[:-1], return_inverse=True)

    begun = time.perf_counter()
    states = np.arange(1 << nodes)
    infected = states[:, None] >> np.arange(nodes) & 1
    adjacency = np.zeros((nodes, nodes))
    adjacency[pairs[:, 0], pairs[:, 1]] = adjacency[pairs[:, 1], pairs[:, 0]] = 1
    rates = gap * np.where(infected, 0.5, 0.01 + infected @ adjacency)
    reached = states[:, None] ^ (1 << np.arange(nodes))
    generator = sparse.csr_array((rates.ravel(), (reached.ravel(), states.repeat(nodes))))
    generator -= sparse.diags_array(rates.sum(axis=1))
    total = 0.0
    for first in range(0, len(starts), STARTS_AT_ONCE):
        block = (states[:, None] == starts[first : first + STARTS_AT_ONCE]).astype(float)
        here = (column >= first) & (column < first + STARTS_AT_ONCE)
        total += np.log(expm_multiply(generator, block)[seen[1:][here], column[here] - first]).sum()
    return total, time.perf_counter() - begun


def row(name: str, rounds: int) -> list[object]:
    run = published_runs(name)[0]
    links = run.with_name("links.csv")
    m = measure("likelihood", run, links, rounds)
    released = measure("likelihood", run, links, rounds, build=release_build())
    value, seconds = min(
        (scipy_likelihood(run, links) for _ in range(1 + rounds // 50)), key=lambda r: r[1]
    )
    return [
        name,
        1e3 * m["one"],
        released["one"] / m["one"],
        m["baseline"] / m["one"],
        seconds / m["one"],
        m["one"] / m["two"],
        f"{m['megabytes']:.2f} / {m['baseline_megabytes']:.2f}",
        f"{m['share']:.0%} ({m['kernel']})",
        f"{m['exact_error']:.0e} / {m['baseline_error']:.0e}",
        f"{abs(value - m['exact_value']):.0e}",
    ]


if __name__ == "__main__":
    print_table(
        [
            "Data",
            "Time (ms)",
            "Release 1.0 / ours",
            "Baseline / ours",
            "SciPy / ours",
            "One thread / two",
            "MB: ours / baseline",
            "Share of peak FMA",
            "Error: ours / baseline",
            "Difference from SciPy",
        ],
        (row(*case) for case in [("chain9", 301), ("austria9", 301), ("smallworld15", 3)]),
    )

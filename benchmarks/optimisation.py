"""The default search beside its peers.

optimisation.py [peers] [ablation] [fresh] [networks] [wide]
"""

import sys
from statistics import mean, median
from typing import Any

from common import BUILD, measure, print_table, published_runs
from suite import OTHERS, SUITE, gap, run_in_c

BUDGETS = (1000, 10000)
SEEDS = range(1, 11)
IN_C = ("auto", "greedy", "maxvol", "annealing", "local-search")
PEER_SEEDS = {
    "ttopt": range(1, 6),
    "teneva": range(1, 3),
    "protes": range(1, 2),
    "NGOpt": range(1, 2),
}
PARTS = ("single changes", "pairs", "walk", "beam", "fit", "survey")


def draw(runs: dict[tuple[str, str], Any], seeds: dict[str, range]) -> None:
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    counts = [10 ** (i / 10) for i in range(15, 41)]
    for method, used in seeds.items():
        gaps = [mean(gap(name, used, runs[method, name], n) for name in SUITE) for n in counts]
        axes.semilogx(counts, gaps, label=method, linewidth=3 if method == "auto" else 1.2)
    axes.set(xlabel="Evaluations", ylabel="Mean gap", ylim=(0, 100))
    axes.legend(frameon=False)
    figure.savefig(BUILD / "gap.png", dpi=110)
    print(f"\nDrew {BUILD / 'gap.png'}")


def peers() -> None:
    from python_peers import run_peer

    seeds = dict.fromkeys(IN_C, SEEDS) | PEER_SEEDS
    for budget in BUDGETS:
        runs = {
            (method, name): run_in_c(method, name, used, budget)
            if method in IN_C
            else [run_peer(method, name, seed, budget) for seed in used]
            for method, used in seeds.items()
            for name in SUITE
        }
        gaps = {key: gap(key[1], seeds[key[0]], runs[key], budget) for key in runs}
        rows = [[name, *(f"{gaps[m, name]:.1f}" for m in seeds)] for name in SUITE]
        rows.append(["mean", *(f"{mean(gaps[m, name] for name in SUITE):.1f}" for m in seeds)])
        cut = [sum(r.get("cut", 0) for name in SUITE for r in runs[m, name]) for m in seeds]
        rows.append(["runs out of time", *map(str, cut)])
        print_table([f"Gap at {budget:,}", *seeds], rows)
    print_table(
        ["Own time per evaluation (us)", "auto", "ttopt"],
        (
            [
                name,
                *(1e6 * mean(r["own_seconds"] for r in runs[m, name]) for m in ("auto", "ttopt")),
            ]
            for name in SUITE
        ),
    )
    draw(runs, seeds)


def mean_gaps(method: str, names: list[str], seeds: range, *more: int) -> list[str]:
    return [
        f"{mean(gap(n, seeds, run_in_c(method, n, seeds, b, *more), b) for n in names):.1f}"
        for b in BUDGETS
    ]


def ablation() -> None:
    parts = {"nothing": 0} | {part: 1 << i for i, part in enumerate(PARTS)}
    print_table(
        ["Left out", "Suite: 1,000", "10,000", "Other families: 1,000", "10,000"],
        (
            [
                part,
                *mean_gaps("auto", SUITE, SEEDS, 1, bit),
                *mean_gaps("auto", OTHERS, SEEDS, 1, bit),
            ]
            for part, bit in parts.items()
        ),
    )


def fresh() -> None:
    print_table(
        ["Method", "Seeds 101 to 110: 1,000", "10,000", "Other families: 1,000", "10,000"],
        ([m, *mean_gaps(m, SUITE, range(101, 111)), *mean_gaps(m, OTHERS, SEEDS)] for m in IN_C),
    )


def networks() -> None:
    def row(name: str) -> list[object]:
        met = [measure("black_box", r, r.with_name("links.csv")) for r in published_runs(name)]
        found = [count for count in met if count]
        return [name, f"{len(found)} of {len(met)}", median(found), max(found)]

    print_table(
        ["Data", "True network", "Median evaluations", "Most"], map(row, ("chain9", "austria9"))
    )


def wide() -> None:
    m = measure("wide")
    print_table(["Evaluations on 5,000 bits", "Best value"], m["progress"])
    print(
        f"\n{1e6 * m['own_seconds']:.0f} us of its own for each; {m['megabytes']:.0f} MB, ", end=""
    )
    print(f"of which the packed points and values are {m['packed_megabytes']:.0f}")


if __name__ == "__main__":
    SECTIONS = {f.__name__: f for f in (peers, ablation, fresh, wide, networks)}
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()

"""The default search beside its peers. With no section named, all of them run.

`quick` and `pbo` run one method alone, and take seconds.
"""

import argparse
import os
from collections.abc import Callable
from pathlib import Path
from statistics import mean, median
from typing import Any

from ablation import ABLATION_SUITES, ablation
from common import BUILD, RELEASE, measure, print_table, published_runs
from library import CROSSES, MOVES, PLAIN_PEERS
from model_peers import PeerCache
from noisy import noisy
from own_time import own_time
from small import small
from suite import (
    BUDGETS,
    CHAINS,
    ORDERS,
    OTHERS,
    SEEDS,
    SUITE,
    gap,
    gap_row,
    gaps_in_both_orders,
    headings,
    rows_with_mean,
    run_in_c,
)

IN_C = ("auto", RELEASE, *CROSSES, *PLAIN_PEERS)
PEER_SEEDS = {
    "ttopt": range(1, 6),
    "teneva": range(1, 3),
    "protes": range(1, 2),
    "NGOpt": range(1, 2),
}
FRESH_SEEDS = range(101, 111)


def quick(method: str) -> None:
    for title, names in (
        ("Twelve problems", SUITE),
        ("Other families", OTHERS),
        ("Chains", CHAINS),
    ):
        gaps = {name: gaps_in_both_orders(method, name) for name in names}
        print_table([title, *headings()], rows_with_mean(gaps))


def pbo(method: str) -> None:
    from pbo import pbo_gaps

    print_table(["PBO", *headings()], rows_with_mean(pbo_gaps(method)))


def draw(runs: dict[tuple[str, str], Any], seeds: dict[str, range], file_name: str) -> None:
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7, 4), layout="constrained")
    counts = [10 ** (i / 10) for i in range(15, 41)]
    for method, used in seeds.items():
        gaps = [mean(gap(name, used, runs[method, name], n) for name in SUITE) for n in counts]
        axes.semilogx(counts, gaps, label=method, linewidth=3 if method == "auto" else 1.2)
    axes.set(xlabel="Evaluations", ylabel="Mean gap", ylim=(0, 100))
    axes.legend(frameon=False)
    figure.savefig(BUILD / file_name, dpi=110)
    print(f"\nDrew {BUILD / file_name}")


def peers() -> None:
    from python_peers import run_peer

    seeds = dict.fromkeys(IN_C, SEEDS) | PEER_SEEDS
    for order, shuffled in ORDERS.items():
        for budget in BUDGETS:
            runs = {
                (method, name): run_in_c(method, name, used, budget, shuffled=shuffled)
                if method in IN_C
                else [run_peer(method, name, seed, budget, shuffled) for seed in used]
                for method, used in seeds.items()
                for name in SUITE
            }
            gaps = {n: [gap(n, seeds[m], runs[m, n], budget) for m in seeds] for n in SUITE}
            cut = [sum(r.get("cut", 0) for name in SUITE for r in runs[m, name]) for m in seeds]
            print_table(
                [f"{order}: gap at {budget:,}", *seeds],
                [*rows_with_mean(gaps), ["runs out of time", *cut]],
            )
        least = min(mean(run["own_seconds"] for run in runs["ttopt", name]) for name in SUITE)
        print(f"\nTTOpt's own time for each evaluation is at least {1e6 * least:.0f} us")
        draw(runs, seeds, "gap-shuffled.png" if shuffled else "gap.png")


def fresh() -> None:
    def row(method: str, names: list[str], seeds: range) -> list[str]:
        gaps = [
            mean(gap(n, seeds, run_in_c(method, n, seeds, b, shuffled=shuffled), b) for n in names)
            for shuffled in ORDERS.values()
            for b in BUDGETS
        ]
        return gap_row(method, gaps)

    print_table(["Seeds 101 to 110", *headings()], (row(m, SUITE, FRESH_SEEDS) for m in IN_C))
    print_table(["Other families", *headings()], (row(m, OTHERS, SEEDS) for m in IN_C))


def networks() -> None:
    def row(name: str) -> list[object]:
        met = [measure("black_box", r, r.with_name("links.csv")) for r in published_runs(name)]
        found = [count for count in met if count]
        return [name, f"{len(found)} of {len(met)}", median(found), max(found)]

    print_table(
        ["Data", "True network", "Median evaluations", "Most"], map(row, ("chain9", "austria9"))
    )


def wide() -> None:
    in_order, shuffled = (measure("wide", order) for order in ("in-order", "shuffled"))
    pairs = zip(in_order["progress"], shuffled["progress"], strict=True)
    print_table(
        ["Evaluations on 5,000 bits", "Best value: in order", "Shuffled"],
        ([count, first, second] for (count, first), (_, second) in pairs),
    )
    most, packed = max(in_order["megabytes"], shuffled["megabytes"]), in_order["packed_megabytes"]
    print(f"\nIt holds {most:.0f} MB, of which the packed points and values are {packed:.0f}")


SECTIONS: dict[str, Callable[[argparse.Namespace], None]] = {
    "quick": lambda given: quick(given.method),
    "pbo": lambda given: pbo(given.method),
    "small": lambda given: small(PeerCache(given.cache, given.run_peers)),
    "noisy": lambda _: noisy(),
    "time": lambda given: own_time(PeerCache(given.cache, given.run_peers)),
    "ablation": lambda given: ablation(given.suites, given.without),
    "peers": lambda _: peers(),
    "fresh": lambda _: fresh(),
    "wide": lambda _: wide(),
    "networks": lambda _: networks(),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument(
        "--method", default="auto", choices=("auto", RELEASE), help="for quick and pbo"
    )
    parser.add_argument(
        "--suites",
        nargs="+",
        default=list(ABLATION_SUITES),
        choices=ABLATION_SUITES,
        help="for ablation; all by default",
    )
    parser.add_argument(
        "--without",
        nargs="+",
        metavar="MOVE[,MOVE]",
        help=f"the rows of the ablation; by default each of {', '.join(MOVES)}",
    )
    parser.add_argument(
        "--cache",
        type=Path,
        default=os.environ.get("TTCROSS_PEER_CACHE", BUILD / "peer-cache"),
        help="the folder that keeps the runs of the small-budget peers (or TTCROSS_PEER_CACHE)",
    )
    parser.add_argument(
        "--run-peers",
        action="store_true",
        help="make the runs that the cache lacks; all take half an hour, and need torch installed",
    )
    given = parser.parse_args()
    for name in given.sections:
        if name not in SECTIONS:
            parser.error(f"there is no section named {name}")
    for move in ",".join(given.without or MOVES).split(","):
        if move not in MOVES:
            parser.error(f"there is no move named {move}")
    for name in given.sections or SECTIONS:
        SECTIONS[name](given)


if __name__ == "__main__":
    main()

"""The small-budget suite: the default search beside release 1.0 and the peers that fit a model."""

from collections.abc import Iterator
from functools import cache
from statistics import mean
from typing import Any

from common import RELEASE, print_table
from model_peers import PeerCache
from suite import (
    ORDERS,
    SEEDS,
    SMALL,
    Instance,
    column_means,
    gap_of,
    gap_row,
    headings,
    rows_with_mean,
    scale,
)

BUDGETS = (50, 100, 300)
KNOWN, FURTHER = 200, 30  # random results that are given, and evaluations that may follow

# Each peer's budget on each instance, and its instances with known results. Optuna is slow.
PEER_BUDGETS = {
    "gp": dict.fromkeys(SEEDS, 300),
    "optuna-tpe": dict.fromkeys(range(1, 6), 300),
    "optuna-gp": dict.fromkeys(range(1, 4), 100),
}
PEER_SEEDS_WITH_KNOWN = {"gp": SEEDS, "optuna-tpe": SEEDS, "optuna-gp": range(1, 3)}

Case = tuple[str, int]  # a problem and an instance's seed


@cache
def run_from_nothing(method: str, name: str, seed: int, shuffled: bool) -> dict[str, Any]:
    return Instance(name, seed, shuffled).run(method, max(BUDGETS), target=scale(name, seed)[1])


@cache
def run_from_known(method: str, name: str, seed: int, shuffled: bool) -> dict[str, Any]:
    """Release 1.0 evaluates the best known point again, so it is allowed one more."""
    instance = Instance(name, seed, shuffled)
    budget = FURTHER + (method == RELEASE)
    run = instance.run(method, budget, known=instance.random_results(KNOWN))
    return {"history": [(FURTHER, run["value"])]}


def own_gaps(method: str, cases: list[Case], budget: int, known: int = 0) -> list[float]:
    """The mean gap of a method in C, in order and shuffled."""
    run = run_from_known if known else run_from_nothing
    return [
        mean(gap_of(run(method, *case, shuffled), budget, *scale(*case)) for case in cases)
        for shuffled in ORDERS.values()
    ]


def small_gaps(method: str, name: str) -> list[float]:
    """The gap at each budget in order, then shuffled, and then from known results in each order."""
    cases = [(name, seed) for seed in SEEDS]
    in_order, shuffled = zip(*(own_gaps(method, cases, b) for b in BUDGETS), strict=True)
    return [*in_order, *shuffled, *own_gaps(method, cases, FURTHER, KNOWN)]


def small_headings() -> list[str]:
    return [*headings(BUDGETS), *(f"{order}: {KNOWN} + {FURTHER}" for order in ORDERS)]


def peer_gaps(peers: PeerCache, peer: str, budget: int, known: int = 0) -> dict[Case, float]:
    """The peer's gap in each of its runs that went as far as `budget`."""
    plan = dict.fromkeys(PEER_SEEDS_WITH_KNOWN[peer], FURTHER) if known else PEER_BUDGETS[peer]
    return {
        (name, seed): gap_of(run, budget, *scale(name, seed))
        for seed, allowed in plan.items()
        for name in SMALL
        if allowed >= budget and (run := peers.get(peer, name, seed, allowed, known))
    }


def comparisons(peers: PeerCache) -> Iterator[list[object]]:
    for peer in PEER_BUDGETS:
        for budget, known in [*((budget, 0) for budget in BUDGETS), (FURTHER, KNOWN)]:
            if gaps := peer_gaps(peers, peer, budget, known):
                evaluations = f"{known} + {budget}" if known else str(budget)
                ours = own_gaps("auto", list(gaps), budget, known)
                yield [peer, len(gaps), *gap_row(evaluations, [mean(gaps.values()), *ours])]


def print_process_by_problem(peers: PeerCache) -> None:
    columns = [peer_gaps(peers, "gp", budget) for budget in BUDGETS]
    columns.append(peer_gaps(peers, "gp", FURTHER, KNOWN))
    if all(len(column) == len(SMALL) * len(SEEDS) for column in columns):
        gaps = {n: [mean(column[n, seed] for seed in SEEDS) for column in columns] for n in SMALL}
        header = ["Plain Gaussian process", *map(str, BUDGETS), f"{KNOWN} + {FURTHER}"]
        print_table(header, rows_with_mean(gaps))


def small(peers: PeerCache) -> None:
    rows = rows_with_mean({name: small_gaps("auto", name) for name in SMALL})
    rows.append(gap_row(f"{RELEASE}: mean", column_means(small_gaps(RELEASE, n) for n in SMALL)))
    print_table(["Small budgets", *small_headings()], rows)
    print_process_by_problem(peers)
    print_table(
        ["Peer", "Runs", "Evaluations", "Its gap", "Default on the same: in order", "Shuffled"],
        comparisons(peers),
    )
    if peers.missing:
        print(f"\n{len(peers.missing)} peers' runs are not in {peers.folder}; see --run-peers")

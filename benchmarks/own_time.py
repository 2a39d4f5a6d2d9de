"""The processor time that the default search takes for itself, beside its peers'."""

from collections.abc import Iterator
from statistics import mean

from common import RELEASE, print_table
from model_peers import TIMED_SEED, PeerCache
from small import BUDGETS, PEER_BUDGETS
from suite import ORDERS, SMALL, SUITE, Instance

SEEDS = range(1, 4)
WIDE_BUDGETS = (10000, 200000)
TIMED_PEERS = [peer for peer, plan in PEER_BUDGETS.items() if plan[TIMED_SEED] == max(BUDGETS)]


def own_microseconds(method: str, instances: list[Instance], budget: int) -> float:
    """The mean for each evaluation."""
    runs = [instance.run(method, budget, timed=True) for instance in instances]
    return 1e6 * mean(float(run["own_seconds"]) for run in runs)


def beside_release(name: str, seeds: range, budget: int) -> list[object]:
    row: list[object] = [name, budget]
    for shuffled in ORDERS.values():
        instances = [Instance(name, seed, shuffled) for seed in seeds]
        ours, theirs = (own_microseconds(m, instances, budget) for m in ("auto", RELEASE))
        row += [ours, theirs, ours / theirs]
    return row


def release_rows() -> Iterator[list[object]]:
    for name in SUITE:
        yield beside_release(name, SEEDS, 10000)
    for budget in WIDE_BUDGETS:
        yield beside_release("spin-ring", SEEDS[:1], budget)


def beside_models(peers: PeerCache, name: str) -> list[object]:
    """A peer's time is from the cache. It includes the objective's, which is microseconds."""
    budget = max(BUDGETS)
    ours = own_microseconds("auto", [Instance(name, TIMED_SEED, shuffled=True)], budget)
    row: list[object] = [name, ours]
    for peer in TIMED_PEERS:
        if run := peers.get(peer, name, TIMED_SEED, budget):
            theirs = 1e6 * run["seconds"] / run["evaluations"]
            row += [theirs, ours / theirs]
        else:
            row += ["", ""]
    return row


def own_time(peers: PeerCache) -> None:
    columns = [heading for order in ORDERS for heading in (f"{order}: default", RELEASE, "Ratio")]
    print_table(["Microseconds for each evaluation", "Evaluations", *columns], release_rows())
    columns = [heading for peer in TIMED_PEERS for heading in (peer, "Ratio")]
    print_table(
        [f"Microseconds for each of {max(BUDGETS)}", "Default", *columns],
        (beside_models(peers, name) for name in SMALL),
    )

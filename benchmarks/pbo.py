"""IOHprofiler's 25 pseudo-Boolean functions (PBO), each of 100 bits, as instance 1."""

import csv
from typing import Any

import ioh
import numpy as np
from common import ROOT
from library import Task, maximize, python_objective
from suite import BUDGETS, ORDERS, column_means, gap_of

BITS = 100
SEEDS = range(1, 4)

# `source` is "ioh" where the best value is the optimum, and "found" where it is the best known.
with (ROOT / "benchmarks/pbo-reference.tsv").open() as table:
    FUNCTIONS = list(csv.DictReader(table, delimiter="\t"))


def run_once(method: str, row: dict[str, str], seed: int, shuffled: bool) -> dict[str, Any]:
    """A shuffled run also flips a random mask of bits, so that the optimum is not all ones."""
    number = int(row["problem"].removeprefix("F"))
    function = ioh.get_problem(number, 1, BITS, ioh.ProblemClass.PBO)
    random = np.random.default_rng([number, seed])
    order, mask = random.permutation(BITS), random.integers(0, 2, BITS, np.int32)

    def plain(point: bytes) -> Any:
        return function(memoryview(point).cast("i").tolist())

    def disguised(point: bytes) -> Any:
        return function((np.frombuffer(point, np.int32)[order] ^ mask).tolist())

    objective = python_objective(BITS, disguised if shuffled else plain)
    optimum = float(row["best"]) if row["source"] == "ioh" else None
    return maximize(method, Task([2] * BITS, objective, max(BUDGETS), seed, target=optimum))


def pbo_gaps(method: str) -> dict[str, list[float]]:
    """For each function, the mean gap at each budget, in order and then shuffled."""

    def gaps(row: dict[str, str], seed: int) -> list[float]:
        runs = [run_once(method, row, seed, shuffled) for shuffled in ORDERS.values()]
        typical, best = float(row["median_random"]), float(row["best"])
        return [gap_of(run, budget, typical, best) for run in runs for budget in BUDGETS]

    return {
        f"{row['problem']} {row['name']}": column_means(gaps(row, seed) for seed in SEEDS)
        for row in FUNCTIONS
    }

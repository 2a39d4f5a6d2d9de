"""The optimisation problems, runs on them, and the gap of a run."""

import csv
import ctypes
import math
import time
import weakref
from collections.abc import Iterable, Sequence
from ctypes import c_double, c_uint64, c_void_p
from functools import cache, partial
from statistics import mean
from typing import Any

import numpy as np
from common import RELEASE, ROOT
from library import SEARCHES, Task, listed, maximize

SEARCHES.problem_name.restype = ctypes.c_char_p
SEARCHES.problem_new.restype = c_void_p
SEARCHES.problem_unordered.restype = ctypes.c_bool
SEARCHES.problem_value.restype = c_double

SUITE, OTHERS, SMALL, CHAINS = (
    listed(partial(SEARCHES.problem_name, suite))
    for suite in (b"main", b"other", b"small", b"chains")
)
SEEDS = range(1, 11)
BUDGETS = (1000, 10000)
ORDERS = {"In order": False, "Shuffled": True}

with (ROOT / "benchmarks/reference.tsv").open() as table:
    REFERENCE = {
        (row["problem"], int(row["seed"])): (float(row["random_median"]), float(row["best_known"]))
        for row in csv.DictReader(table, delimiter="\t")
    }


class Spent(Exception):
    """The run's budget or time is used up."""


class Recording(ctypes.Structure):
    """See searches.h."""

    _fields_ = (
        ("instance", c_void_p),
        ("values", ctypes.POINTER(c_double)),
        ("count", c_uint64),
        ("rounds", c_uint64),
    )


class Instance:
    """A problem of problems.h."""

    def __init__(self, name: str, seed: int, shuffled: bool = False) -> None:
        self.seed = seed
        self.handle = c_void_p(SEARCHES.problem_new(name.encode(), c_uint64(seed)))
        if not self.handle:
            raise ValueError(f"there is no problem named {name}")
        weakref.finalize(self, SEARCHES.problem_free, self.handle)
        if shuffled:
            SEARCHES.problem_shuffle(self.handle)
        variables = range(SEARCHES.problem_variables(self.handle))
        self.shape = [SEARCHES.problem_size(self.handle, k) for k in variables]
        self.unordered = [k for k in variables if SEARCHES.problem_unordered(self.handle, k)]

    def value(self, point: Any) -> float:
        return float(SEARCHES.problem_value(self.handle, np.asarray(point, np.int32).tobytes()))

    def random_results(self, size: int) -> list[tuple[Sequence[int], float]]:
        """Random points and their values, which are the same whatever the variables' order."""
        places = [SEARCHES.problem_original_place(self.handle, k) for k in range(len(self.shape))]
        uniform = np.random.default_rng(self.seed).random((size, len(places)))
        points = (uniform[:, places] * self.shape).astype(np.int32)
        return [(point, self.value(point)) for point in points.tolist()]

    def run(self, method: str, budget: int, timed: bool = False, **options: Any) -> dict[str, Any]:
        """Runs a method in C. If timed, the run is repeated on its recorded values."""
        recording = Recording(self.handle, (c_double * budget)())
        task = Task(self.shape, SEARCHES.record_values, budget, self.seed, **options)
        task.user, task.unordered = ctypes.byref(recording), self.unordered
        run = maximize(method, task) | {"rounds": recording.rounds}
        if timed:
            recording.count, task.objective = 0, SEARCHES.replay_values
            repeat = maximize(method, task)
            if repeat["point"] != run["point"]:
                raise RuntimeError(f"{method} took another course when it was repeated")
            run["own_seconds"] = repeat["seconds"] / repeat["evaluations"]
        return run


class BlackBox:
    """An instance for a Python peer. It answers repeats for free, and lists the improvements."""

    def __init__(self, instance: Instance, budget: int, seconds: float = math.inf) -> None:
        self.instance, self.shape = instance, instance.shape
        self.budget, self.deadline = budget, time.perf_counter() + seconds
        self.seen: dict[bytes, float] = {}
        self.history: list[tuple[int, float]] = []
        self.seconds = 0.0  # spent in values()
        self.target = math.inf  # a value that ends the run

    def value(self, point: Any) -> float:
        key = np.asarray(point, dtype=np.int32).tobytes()
        if key not in self.seen:
            if len(self.seen) == self.budget:
                raise Spent
            value = self.seen[key] = SEARCHES.problem_value(self.instance.handle, key)
            if value > (self.history[-1][1] if self.history else -math.inf):
                self.history.append((len(self.seen), value))
            if value >= self.target:
                raise Spent
        return self.seen[key]

    def values(self, points: Any) -> Any:
        """An infeasible point gets 0, which is below every feasible knapsack."""
        begun = time.perf_counter()
        try:
            if begun > self.deadline:
                raise Spent
            return np.nan_to_num([self.value(point) for point in np.asarray(points)], neginf=0)
        finally:
            self.seconds += time.perf_counter() - begun


def run_in_c(
    method: str, name: str, seeds: range, budget: int, batch_size: int = 1, shuffled: bool = False
) -> list[dict[str, Any]]:
    return [Instance(name, s, shuffled).run(method, budget, batch_size=batch_size) for s in seeds]


@cache
def scale(name: str, seed: int) -> tuple[float, float]:
    """The median of random points, and the best known: listed, or else from four long runs."""
    if (name, seed) in REFERENCE:
        return REFERENCE[name, seed]
    instance = Instance(name, seed)
    typical = np.median([value for _, value in instance.random_results(1000) if value > -math.inf])
    runs = [instance.run(method, 100000) for method in ("auto", RELEASE, "annealing", "maxvol")]
    return float(typical), max(run["value"] for run in runs)


def gap_of(run: dict[str, Any], evaluations: float, typical: float, best: float) -> float:
    """0 is the best known, and 100 no better than a typical random point."""
    found = [value for spent, value in run["history"] if spent <= evaluations]
    return float(100 * (best - max([typical, *found])) / (best - typical))


def gap(name: str, seeds: range, runs: Any, evaluations: float) -> float:
    """The mean gap of a run on each instance."""
    pairs = zip(seeds, runs, strict=True)
    return mean(gap_of(run, evaluations, *scale(name, seed)) for seed, run in pairs)


def gaps_in_both_orders(
    method: str, name: str, budgets: Sequence[int] = BUDGETS, seeds: range = SEEDS
) -> list[float]:
    """The mean gap at each budget, in order and then shuffled.

    One run serves every budget, so the method must not plan by its budget, as annealing does. To
    save time, a run ends at the best value known.
    """
    row = []
    for shuffled in ORDERS.values():
        runs = [
            Instance(name, seed, shuffled).run(method, max(budgets), target=scale(name, seed)[1])
            for seed in seeds
        ]
        row += [gap(name, seeds, runs, budget) for budget in budgets]
    return row


def headings(budgets: Sequence[int] = BUDGETS) -> list[str]:
    return [f"{order}: {budget:,}" for order in ORDERS for budget in budgets]


def column_means(rows: Iterable[Sequence[float]]) -> list[float]:
    return [mean(column) for column in zip(*rows, strict=True)]


def gap_row(label: str, gaps: Iterable[float]) -> list[str]:
    """Rounding can leave a gap just below 0, and adding 0 drops the sign of -0."""
    return [label, *(f"{round(value, 1) + 0:.1f}" for value in gaps)]


def rows_with_mean(gaps: dict[str, list[float]]) -> list[list[str]]:
    return [gap_row(*row) for row in (gaps | {"mean": column_means(gaps.values())}).items()]

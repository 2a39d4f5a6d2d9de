"""The optimisation problems, as Python peers see them, and the gap of a run."""

import csv
import ctypes
import math
import time
from functools import cache
from typing import Any

import numpy as np
from common import BUILD, ROOT, measure

LIBRARY = ctypes.CDLL(str(BUILD / "benchmarks/libproblems.so"))
LIBRARY.problem_name.restype = ctypes.c_char_p
LIBRARY.problem_new.restype = ctypes.c_void_p
LIBRARY.problem_value.restype = ctypes.c_double

NAMES = [name.decode() for name in map(LIBRARY.problem_name, range(99)) if name]
SUITE, OTHERS = NAMES[:12], NAMES[12:]

with (ROOT / "benchmarks/reference.tsv").open() as table:
    REFERENCE = {
        (row["problem"], int(row["seed"])): (float(row["random_median"]), float(row["best_known"]))
        for row in csv.DictReader(table, delimiter="\t")
    }


class Spent(Exception):
    """The run's budget or time is used up."""


class Instance:
    """A black box that answers repeats for free, and keeps the history of improvements."""

    def __init__(
        self, name: str, seed: int, budget: int = 10000, seconds: float = math.inf
    ) -> None:
        self.handle = ctypes.c_void_p(LIBRARY.problem_new(name.encode(), ctypes.c_uint64(seed)))
        self.shape = [LIBRARY.problem_levels(self.handle)] * LIBRARY.problem_variables(self.handle)
        self.budget, self.deadline = budget, time.perf_counter() + seconds
        self.seen: dict[bytes, float] = {}
        self.history: list[tuple[int, float]] = []
        self.seconds = 0.0  # spent in here

    def value(self, point: Any) -> float:
        key = np.asarray(point, dtype=np.int32).tobytes()
        if key not in self.seen:
            if len(self.seen) == self.budget:
                raise Spent
            value = self.seen[key] = LIBRARY.problem_value(self.handle, key)
            if value > (self.history[-1][1] if self.history else -math.inf):
                self.history.append((len(self.seen), value))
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


def run_in_c(method: str, name: str, seeds: range, budget: int, *more: int) -> Any:
    return measure("optimisation", method, name, seeds[0], len(seeds), budget, *more)


@cache
def scale(name: str, seed: int) -> tuple[float, float]:
    """The median of random points, and the best known: listed, or else from three long runs."""
    if (name, seed) in REFERENCE:
        return REFERENCE[name, seed]
    instance = Instance(name, seed)
    points = np.random.default_rng(seed).integers(0, instance.shape[0], (1000, len(instance.shape)))
    typical = np.median([v for v in map(instance.value, points) if v > -math.inf])
    runs = [
        run_in_c(method, name, range(seed, seed + 1), 100000)[0]
        for method in ("auto", "annealing", "maxvol")
    ]
    return float(typical), max(run["history"][-1][1] for run in runs)


def gap(name: str, seeds: range, runs: Any, evaluations: float) -> float:
    """The mean over the runs: 0 is the best known, and 100 no better than a random point."""
    total = 0.0
    for seed, run in zip(seeds, runs, strict=True):
        typical, best = scale(name, seed)
        found = max([typical] + [value for count, value in run["history"] if count <= evaluations])
        total += 100 * (best - found) / (best - typical)
    return total / len(runs)

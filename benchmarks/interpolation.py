"""Both cores on five functions, beside teneva.

    interpolation.py [PEER]

PEER, if given, is a program that takes a function's name and prints the seconds in which another
library fits it.
"""

import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import teneva
from common import measure, print_table

NODES = (np.polynomial.legendre.leggauss(33)[0] + 1) / 2
ISING_INTEGRAL = 0.630503946  # C_16 of Bailey, Borwein and Crandall


def quantics(index: Any) -> Any:
    x = index @ 0.5 ** np.arange(1, 31)
    return np.exp(-3 * x) * np.cos(200 * x * x) + 1 / (1 + 400 * (x - 0.3) ** 2)


def ising(index: Any) -> Any:
    x = NODES[index]
    return 2 / (1 + x.cumprod(axis=1).sum(axis=1)) / (1 + x[:, ::-1].cumprod(axis=1).sum(axis=1))


class Function(NamedTuple):
    name: str
    shape: list[int]
    error: float
    best_peer: int  # the fewest evaluations of xfac, the Fortran ttcross and teneva
    values: Callable[[Any], Any]


FUNCTIONS = [
    Function("hilbert", [32] * 20, 1e-8, 183358, lambda i: 1 / (1 + i.sum(axis=1))),
    Function("inverse-norm", [32] * 10, 1e-8, 82694, lambda i: ((i + 1) ** 2).sum(axis=1) ** -0.5),
    Function("sine", [16] * 50, 1e-10, 4244, lambda i: np.sin(1 + i.sum(axis=1) / 15)),
    Function("quantics", [2] * 30, 1e-9, 1693, quantics),
    Function("ising-c", [33] * 15, 1e-8, 220139, ising),
]


def fit(
    f: Function,
    method: str,
    tolerance: float,
    cache_mb: int = 1024,
    factor: int = 1,
    rounds: int = 1,
) -> Any:
    result = measure("interpolation", f.name, method, tolerance, 0, cache_mb, factor, rounds)
    return result | {"tolerance": tolerance}


def cheapest(f: Function, method: str) -> Any:
    runs = [fit(f, method, f.error * factor) for factor in (0.5, 1, 1.4, 2, 2.8, 4, 8)]
    return min((r for r in runs if r["error"] <= f.error), key=lambda r: r["evaluations"])


def teneva_fit(f: Function) -> tuple[int, float]:
    """Evaluations and seconds, for ranks that grow from 1 until the error is reached."""
    points = np.random.default_rng(1).integers(0, f.shape[0], (10000, len(f.shape)))
    values, checking = f.values(points), 0.0

    def reached(train: Any, _info: Any, _options: Any) -> bool:
        nonlocal checking
        begun = time.perf_counter()
        error = abs(teneva.get_many(train, points) - values).max() / abs(values).max()
        checking += time.perf_counter() - begun
        return bool(error <= f.error)

    cache: dict[Any, float] = {}
    begun = time.perf_counter()
    teneva.cross(
        f.values,
        teneva.rand(f.shape, 1, seed=1),
        nswp=30,
        dr_min=1,
        dr_max=1,
        cache=cache,
        cb=reached,
        m_cache_scale=1e9,
    )
    return len(cache), time.perf_counter() - begun - checking


def greedy_row(f: Function) -> list[object]:
    best = cheapest(f, "greedy")
    seconds = fit(f, "greedy", best["tolerance"], cache_mb=0, rounds=15)["seconds"]
    peer = float(subprocess.check_output([sys.argv[1], f.name])) if sys.argv[1:] else None
    return [
        f.name,
        best["evaluations"],
        f.best_peer,
        best["checks"],
        1e3 * seconds,
        peer / seconds if peer else "-",
    ]


def maxvol_row(f: Function) -> list[object]:
    best = cheapest(f, "maxvol")
    evaluations, seconds = teneva_fit(f)
    ours = fit(f, "maxvol", best["tolerance"], rounds=3)["seconds"]
    return [f.name, best["evaluations"], evaluations, 1e3 * ours, seconds / ours]


def honesty_row(f: Function) -> list[object]:
    runs = [fit(f, method, f.error) for method in ("greedy", "maxvol")]
    return [f.name, f.error, *(r[key] for r in runs for key in ("error", "estimate"))]


def growth_row(f: Function, method: str) -> list[object]:
    short, long = (fit(f, method, f.error, factor=k) for k in (1, 10))
    more = (long["evaluations"] + long["checks"]) / (short["evaluations"] + short["checks"])
    return [f.name, method, *(long[key] / short[key] / more for key in ("seconds", "megabytes"))]


if __name__ == "__main__":
    print_table(
        ["Greedy", "Evaluations", "Best peer", "Check", "Time (ms)", "Peer's time / ours"],
        map(greedy_row, FUNCTIONS),
    )
    print_table(
        ["Maxvol", "Evaluations", "teneva", "Time (ms)", "teneva's time / ours"],
        map(maxvol_row, FUNCTIONS),
    )
    print_table(
        ["Function", "Tolerance", "Greedy: error", "estimate", "Maxvol: error", "estimate"],
        map(honesty_row, FUNCTIONS),
    )
    print_table(
        ["10 times the variables", "Core", "Time per evaluation", "Memory per evaluation"],
        (growth_row(f, method) for f in FUNCTIONS[1:3] for method in ("greedy", "maxvol")),
    )
    for core in ("greedy", "maxvol"):
        miss = abs(fit(FUNCTIONS[-1], core, 1e-8)["integral"] - ISING_INTEGRAL)
        print(f"\nising-c integral, {core}: off by {miss:.1e}")

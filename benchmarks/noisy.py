"""A noisy objective: the number of bits that match a pattern, plus normal noise."""

from statistics import mean

import numpy as np
from common import RELEASE, print_table
from library import Task, maximize, python_objective

BITS, DEVIATION, BUDGET = 40, 3, 3000
SEEDS = range(1, 21)


def errors(method: str, seed: int) -> tuple[int, float]:
    """The wrong bits of the point that a run returns, and how far its value is overstated."""
    random = np.random.default_rng(seed)
    pattern = random.integers(0, 2, BITS)

    def draw(point: bytes) -> float:
        matches = np.count_nonzero(np.frombuffer(point, np.int32) == pattern)
        return float(random.normal(matches, DEVIATION))

    run = maximize(method, Task([2] * BITS, python_objective(BITS, draw), BUDGET, seed, noisy=True))
    wrong = int(np.count_nonzero(pattern != run["point"]))
    return wrong, run["value"] - (BITS - wrong)


def noisy_errors(method: str) -> tuple[float, int, float]:
    """The mean of the wrong bits, the most in any run, and the mean overstatement."""
    wrong, overstated = zip(*(errors(method, seed) for seed in SEEDS), strict=True)
    return float(mean(wrong)), max(wrong), mean(overstated)


def noisy() -> None:
    """The pattern is random and no bits interact, so a shuffle would change nothing."""
    print_table(
        [f"{BITS} noisy bits at {BUDGET:,}", "Wrong bits", "Most wrong", "Value overstated by"],
        ([method, *noisy_errors(method)] for method in ("auto", RELEASE)),
    )

"""Simulation-based calibration of `ttcme sample`.

If a study's network and rates are drawn from the prior, then the rank of each true value among the
posterior's draws is uniform, and an event of posterior probability p happens in a share p of cases.
"""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path
from statistics import NormalDist, fmean

from common import RATE_NAMES, on_all_cores, output_of, print_table, ttcme
from networks import Link, probabilities_of, read_chains, scratch_file, write_matrix

NODES, SNAPSHOTS, MISSING = 8, 40, 0.1
RANK_BINS = 9  # an odd number gives the chi-squared test a closed form
PROBABILITY_EDGES = (0, 0.05, 0.2, 0.4, 0.6, 0.8, 0.95, math.inf)

# The default priors, as docs/sampling.md gives them.
MEAN_DEGREE, MEAN_SPREAD, TRANSMISSION_PRIOR = 4, 0.5, 0.5

# Most rates from the default prior are too fast for the snapshots to say much about links. These
# central 95% intervals give studies that say more.
SLOW_RATES = {"beta": (0.1, 0.8), "gamma": (0.15, 0.6), "epsilon": (0.01, 0.1)}

Intervals = dict[str, tuple[float, float]]
Forecast = tuple[float, bool]  # a probability, and whether the event happened


@dataclass
class Outcome:
    ranks: dict[str, float]  # from 0 to 1
    links: list[Forecast]
    transmission: Forecast


def draw_network(rng: random.Random) -> set[Link]:
    density = rng.expovariate(NODES / MEAN_DEGREE)
    shape = rng.expovariate(1 / MEAN_SPREAD) ** -2
    weights = [rng.gammavariate(shape, 1) + 1e-100 for _ in range(NODES)]
    activities = [weight / fmean(weights) for weight in weights]
    return {
        (a + 1, b + 1)
        for a, b in combinations(range(NODES), 2)
        if rng.expovariate(1) < density * activities[a] * activities[b]
    }


def draw_rate(
    rng: random.Random, typical_gap: float, interval: tuple[float, float] | None
) -> float:
    if interval is None:
        return rng.gammavariate(0.5, 2 / typical_gap)
    low, high = map(math.log, interval)
    return rng.lognormvariate((low + high) / 2, (high - low) / 2 / NormalDist().inv_cdf(0.975))


def simulate(
    links: set[Link], rates: dict[str, float], missed: set[tuple[int, int]], seed: int
) -> Path:
    """`missed` has the row and the column of each missing cell."""
    matrix = write_matrix(links, NODES)
    flags = [word for name, rate in rates.items() for word in (f"--{name}", str(rate))]
    plan = ("--first", 0.3, "--duration", SNAPSHOTS - 1, "--step", 1, "--seed", seed)
    text = output_of("tools/ttcme", "simulate", "--network", matrix, *flags, *plan)
    header, *rows = text.split()
    masked = (
        ",".join("NA" if (i, n) in missed else cell for n, cell in enumerate(row.split(",")))
        for i, row in enumerate(rows)
    )
    return scratch_file([header, *masked])


def rank(rng: random.Random, truth: float, draws: Sequence[float]) -> float:
    """Ties, as at beta = 0, are broken at random. The draws are not thinned: a run has so many
    effective ones that a rank's error is far below the width of a bin."""
    below, equal = sum(x < truth for x in draws), sum(x == truth for x in draws)
    return (below + rng.random() * (equal + 1)) / (len(draws) + 1)


def run_study(seed: int, intervals: Intervals, sweeps: int | None) -> Outcome:
    rng = random.Random(seed)
    later_cells = [(i, n) for i in range(1, SNAPSHOTS) for n in range(1, NODES + 1)]
    missed = {cell for cell in later_cells if rng.random() < MISSING}
    typical_gap = len(later_cells) / (len(later_cells) - len(missed))
    rates = {name: draw_rate(rng, typical_gap, intervals.get(name)) for name in RATE_NAMES}
    links, transmits = draw_network(rng), rng.random() < TRANSMISSION_PRIOR
    if not transmits:
        links, rates["beta"] = set(), 0

    draws = scratch_file([])
    priors = [f"--parameter-prior={name}={low},{high}" for name, (low, high) in intervals.items()]
    data = simulate(links, rates, missed, seed)
    limit = ("--sweeps", sweeps) if sweeps else ()
    found = ttcme("sample", data, *priors, *limit, "--seed", seed, "--draws", draws)
    chances = probabilities_of(found)
    return Outcome(
        {
            name: rank(rng, truth, [x for chain in read_chains(draws, name) for x in chain])
            for name, truth in {**rates, "links": len(links)}.items()
        },
        [(chances.get(pair, 0), pair in links) for pair in combinations(range(1, NODES + 1), 2)],
        (found["transmission_probability"], transmits),
    )


def uniformity_p_value(counts: Sequence[int]) -> float:
    """Pearson's chi-squared test, on an odd number of bins."""
    expected = fmean(counts)
    half = sum((count - expected) ** 2 / expected for count in counts) / 2
    return math.exp(-half) * sum(half**k / math.factorial(k) for k in range(len(counts) // 2))


def print_ranks(outcomes: Sequence[Outcome]) -> None:
    def row(name: str) -> list[object]:
        ranks = [outcome.ranks[name] for outcome in outcomes]
        counts = [sum(int(r * RANK_BINS) == i for r in ranks) for i in range(RANK_BINS)]
        covered = fmean(0.025 < r < 0.975 for r in ranks)
        return [name, " ".join(map(str, counts)), uniformity_p_value(counts), f"{covered:.1%}"]

    print_table(["Quantity", "Ranks", "p", "In the 95% interval"], map(row, outcomes[0].ranks))


def print_reliability(event: str, studies: Sequence[Sequence[Forecast]]) -> None:
    """The pairs of a study are not independent, so the standard error is taken over studies."""
    rows = []
    for low, high in pairwise(PROBABILITY_EDGES):
        binned = [[(p, happened) for p, happened in s if low <= p < high] for s in studies]
        if cases := [forecast for study in binned for forecast in study]:
            error = math.hypot(*(sum(p - happened for p, happened in study) for study in binned))
            means = (fmean(column) for column in zip(*cases, strict=True))
            rows.append([len(cases), *(f"{x:.3f}" for x in (*means, error / len(cases)))])
    print_table([event, "Mean probability", "Share true", "Standard error"], rows)


def print_calibration(seeds: range, intervals: Intervals, sweeps: int | None) -> None:
    outcomes = on_all_cores(lambda seed: run_study(seed, intervals, sweeps), seeds)
    print(f"\n{len(seeds)} studies, with {'slow rates' if intervals else 'the default priors'}:")
    print_ranks(outcomes)
    print_reliability("Pairs", [outcome.links for outcome in outcomes])
    print_reliability("Transmission", [[outcome.transmission] for outcome in outcomes])

"""Inference with default settings.

inference.py [published] [thinned] [smallworld] [large] [probabilities] [cattle] [approx]
"""

import csv
import random
import sys
from itertools import combinations
from pathlib import Path
from statistics import mean, median
from typing import Any

from calibration import Forecast, print_reliability
from common import (
    RATES,
    measure,
    on_all_cores,
    print_table,
    published_runs,
    reference_data,
    ttcme,
    ttcme_with_memory,
)
from networks import (
    make_network,
    probabilities_of,
    read_links,
    simulate,
    thin,
    write_links,
    write_matrix,
)

TRUE_RATES = {"beta": 1, "gamma": 0.5, "epsilon": 0.01}
NINE_NODES = ("chain9", "austria9")


def infer(snapshots: Path, truth: Path, *flags: object) -> Any:
    return ttcme("infer", snapshots, "--truth", truth, *flags)


def lead(found: Any, snapshots: Path, truth: Path) -> float:
    """How far the network found is above the true one."""
    true = ttcme("loglik", snapshots, "--network", truth, "--solver", found["solver"], *RATES)
    return float(found["log_likelihood"] - true["log_likelihood"])


def published() -> None:
    def row(name: str, flags: tuple[str, ...]) -> list[object]:
        runs = on_all_cores(
            lambda r: infer(r, r.with_name("links.csv"), *flags), published_runs(name)
        )
        near = [
            abs(r["rates"][rate] - TRUE_RATES[rate]) <= 3 * (error or 0)
            for r in runs
            for rate, error in r["standard_errors"].items()
        ]
        return [
            name,
            "given" if flags else "estimated",
            f"{sum(r['wrong_links'] == 0 for r in runs)} of {len(runs)}",
            median(r["evaluations"] for r in runs),
            f"{mean(near):.0%}" if near else "-",
        ]

    print_table(
        ["Data", "Rates", "True network", "Median evaluations", "Within 3 errors"],
        (row(name, flags) for name in NINE_NODES for flags in (RATES, ())),
    )


def thinned() -> None:
    def row(name: str, every: int) -> list[object]:
        def solve(run: Path) -> tuple[float, int]:
            data, truth = thin(run, slice(None, None, every)), run.with_name("links.csv")
            found = infer(data, truth, *RATES)
            return lead(found, data, truth), found["evaluations"]

        leads, evaluations = zip(*on_all_cores(solve, published_runs(name)), strict=True)
        return [
            name,
            every,
            f"{sum(x > -1e-6 for x in leads)} of {len(leads)}",
            min(leads),
            median(evaluations),
        ]

    print_table(
        ["Data", "Every", "At least as likely as the truth", "Least lead", "Median evaluations"],
        (row(name, every) for name in NINE_NODES for every in (10, 20)),
    )


def baseline_seconds() -> float:
    run = published_runs("smallworld15")[0]
    return float(measure("likelihood", run, run.with_name("links.csv"), 1)["baseline"])


def smallworld() -> None:
    def row(run: Path) -> list[object]:
        found = infer(run, run.with_name("links.csv"), *RATES)
        return [
            run.stem,
            found["solver"],
            found["wrong_links"],
            lead(found, run, run.with_name("links.csv")),
            found["evaluations"],
            found["seconds"] / unit,
        ]

    unit = baseline_seconds()
    print_table(
        ["smallworld15", "Solver", "Wrong links", "Lead", "Evaluations", "Baseline likelihoods"],
        map(row, published_runs("smallworld15")),
    )


def large() -> None:
    def row(name: str, data: Path, truth: Path) -> list[object]:
        found, megabytes = ttcme_with_memory("infer", data, "--truth", truth, *RATES)
        return [
            name,
            found["wrong_links"],
            lead(found, data, truth),
            found["seconds"],
            found["seconds"] / unit,
            megabytes,
        ]

    unit = baseline_seconds()
    links = reference_data() / "simulated/random100-links.csv"
    larger = write_links(make_network("random", 300))
    cases = [
        ("random100", links.with_name("random100.csv"), links),
        *(("5 times the snapshots", simulate(links, 5000, seed=s), links) for s in range(5)),
        ("10 times the snapshots", simulate(links, 10000), links),
        ("The same span, 5 times as often", simulate(links, 1000, 0.02), links),
        ("300 nodes", simulate(larger, 1000), larger),
    ]
    print_table(
        ["Data", "Wrong links", "Lead", "Seconds", "Baseline likelihoods", "MB"],
        (row(*case) for case in cases),
    )


def probabilities() -> None:
    folder = reference_data() / "simulated"
    found = probabilities_of(ttcme("infer", folder / "short5.csv", "--probabilities", *RATES))
    with (folder / "short5-probabilities.csv").open() as file:
        off = max(abs(found[int(a), int(b)] - float(p)) for a, b, p in list(csv.reader(file))[1:])
    print(f"\nshort5: the probabilities are off by at most {off:.4f}")

    def simulation(seed: int) -> list[Forecast]:
        rng, nodes = random.Random(seed), range(1, 10)
        links = {pair for pair in combinations(nodes, 2) if rng.random() < 0.25}
        data = simulate(write_matrix(links, len(nodes)), 15, 0.1, seed)
        result = ttcme("infer", data, "--probabilities", "--prior", 0.25, *RATES)
        return [(p, pair in links) for pair, p in probabilities_of(result).items()]

    print_reliability("Pairs", on_all_cores(simulation, range(30)))

    result = ttcme("infer", folder / "random100.csv", "--probabilities", *RATES)
    truth = read_links(folder / "random100-links.csv")
    pairs = [(p, (min(ab), max(ab)) in truth) for ab, p in probabilities_of(result).items()]
    print(
        f"\nrandom100, in {result['seconds']:.0f} s: rounding the probabilities leaves",
        f"{sum((p > 0.5) != present for p, present in pairs)} wrong links;",
        f"by them, no network can expect fewer than {sum(min(p, 1 - p) for p, _ in pairs):.0f}.",
    )
    print_reliability("Pairs", [[pair] for pair in pairs])


def cattle() -> None:
    data = (reference_data() / "cattle/long.csv", "--group", "pen")
    fits = {s: ttcme("fit", *data, "--network", "complete", "--sensitivity", s) for s in (1, 0.8)}
    print_table(
        ["Sensitivity", *TRUE_RATES, "Log-likelihood"],
        (
            [s, *(f"{x:.6f}" for x in (*f["rates"].values(), f["log_likelihood"]))]
            for s, f in fits.items()
        ),
    )
    found = ttcme("infer", *data, "--probabilities")
    print(f"\nInferred in {found['seconds']:.0f} s.", *found["notes"])


def approx() -> None:
    def error(run: Path, every: int) -> float:
        data = (
            thin(run, slice(None, None, every)),
            "--network",
            run.with_name("links.csv"),
            *RATES,
        )
        rough, exact = (
            ttcme("loglik", *data, "--solver", s)["log_likelihood"] for s in ("approx", "exact")
        )
        return float(abs(rough / exact - 1))

    print_table(
        ["Time step", *NINE_NODES],
        (
            [
                every / 10,
                *(f"{mean(error(r, every) for r in published_runs(n)):.3%}" for n in NINE_NODES),
            ]
            for every in (1, 2, 5, 10, 20)
        ),
    )


if __name__ == "__main__":
    SECTIONS = {
        f.__name__: f
        for f in (published, thinned, smallworld, large, probabilities, cattle, approx)
    }
    for section in sys.argv[1:] or SECTIONS:
        SECTIONS[section]()

"""The experiment of Dolgov and Savostyanov (arXiv:2502.12940), on a chain of 9 nodes.

It takes the 42 published data sets if TTCROSS_REFERENCE_DATA is set, and otherwise simulates 42.
"""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import mean
from typing import Any

import numpy as np
from common import BUILD, measure, print_table, published_runs
from matplotlib import pyplot
from networks import simulate, write_links

CHAIN = write_links((n, n + 1) for n in range(1, 9))


def data_sets() -> list[Path]:
    if os.environ.get("TTCROSS_REFERENCE_DATA"):
        return published_runs("chain9")
    return [simulate(CHAIN, 200, seed=seed) for seed in range(42)]


def label(run: Any) -> str:
    return str(run["method"] + (f", tau = {run['tau']}" if run["tau"] else ""))


def draw_progress(axes: Any, runs: Any, column: int, key: str) -> None:
    """The mean of the wrong links, within a band of one standard deviation."""
    grid = np.linspace(0, max(run[key] for run in runs), 300)
    traces = [np.array(run["trace"]) for run in runs]
    wrong = np.array(
        [t[np.maximum(np.searchsorted(t[:, column], grid, "right") - 1, 0), 2] for t in traces]
    )
    middle, spread = wrong.mean(axis=0), wrong.std(axis=0)
    axes.plot(grid, middle, label=label(runs[0]))
    axes.fill_between(grid, np.maximum(middle - spread, 0), middle + spread, alpha=0.1)
    axes.set(xlabel=key.capitalize(), ylabel="Wrong links")


def draw(settings: list[Any]) -> None:
    figure, ((by_count, by_time), (wrong, error)) = pyplot.subplots(
        2, 2, figsize=(9, 6), layout="constrained"
    )
    for runs in settings:
        draw_progress(by_count, runs, 0, "evaluations")
        draw_progress(by_time, runs, 1, "seconds")
    by_count.legend(frameon=False)
    wrong.hist([run["trace"][-1][2] for run in settings[1]], np.arange(-0.5, 10))
    wrong.set(xlabel=f"Wrong links ({label(settings[1][0])})", ylabel="Runs")
    error.hist(np.log10(np.clip([run["error"] for run in settings[1]], 1e-16, 1e16)), 16)
    error.set(xlabel="log10 of the train's error, clipped at 16", ylabel="Runs")
    figure.savefig(BUILD / "paper.png", dpi=100)
    print(f"\nDrew {BUILD / 'paper.png'}")


def row(runs: Any) -> list[object]:
    wrong = [run["trace"][-1][2] for run in runs]
    cached = mean(1 - run["evaluations"] / run["requests"] for run in runs)
    return [
        label(runs[0]),
        f"{wrong.count(0)} of {len(runs)}",
        f"{mean(wrong):.2f}",
        round(mean(run["evaluations"] for run in runs)),
        f"{cached:.0%}",
    ]


if __name__ == "__main__":
    results = ThreadPoolExecutor(os.cpu_count()).map(
        lambda d: measure("paper", d, CHAIN), data_sets()
    )
    by_setting = list(zip(*results, strict=True))
    print_table(
        ["Method", "True network", "Mean wrong links", "Evaluations", "From the cache"],
        map(row, by_setting),
    )
    lost = mean(run["error"] > 1 for run in by_setting[1])
    print(f"\nThe train's error is above 1 in {lost:.0%} of the runs.")
    draw(by_setting)

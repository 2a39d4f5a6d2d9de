"""`ttcme sample` with its defaults: accuracy and speed beside yardstick.c, and calibration."""

import argparse
import json
import os
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from operator import mul
from pathlib import Path
from statistics import fmean
from typing import Any

from calibration import SLOW_RATES, print_calibration
from common import (
    BUILD,
    ONE_THREAD_JSON,
    RATE_NAMES,
    output_of,
    print_table,
    reference_data,
    ttcme,
    ttcme_with_memory,
)
from networks import (
    Link,
    make_network,
    probabilities_of,
    read_chains,
    read_links,
    scratch_file,
    write_links,
)

JOBS_AT_ONCE = 2
LARGE_YARDSTICK_SWEEPS = 4


@dataclass
class Record:
    name: str
    yardstick_sweeps: int = 4000
    noisy: bool = False  # its sensitivity is estimated


RECORDS = (
    Record("karate-short"),
    Record("r100-short"),
    Record("r100-mid", yardstick_sweeps=2000),
    Record("ward40", noisy=True),
    Record("r12-noisy", noisy=True),
)


@dataclass
class Score:
    wrong_links: int
    brier: float
    seconds: float
    effective_draws: float  # of the slowest rate


def run_timed(program: str, *arguments: object) -> tuple[Any, float]:
    """A program's JSON, and the CPU seconds that it took."""
    command = [str(BUILD / program), *map(str, arguments)]
    output = scratch_file([])
    with output.open("w") as file:
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise RuntimeError(f"{' '.join(command)} failed")
    return json.loads(output.read_text()), usage.ru_utime + usage.ru_stime


def effective_draws(chains: Sequence[Sequence[float]]) -> float:
    """Autocovariances are summed until the first that is not positive. They are taken about the
    mean of all the chains, so chains that disagree have few effective draws."""
    centre = fmean(x for chain in chains for x in chain)
    centred = [[x - centre for x in chain] for chain in chains]
    sums: list[float] = []
    while (total := sum(sum(map(mul, c, c[len(sums) :])) for c in centred)) > 0:
        sums.append(total)
    return sum(map(len, chains)) * sums[0] / (2 * sum(sums) - sums[0]) if sums else 0


def link_errors(found: Any, truth: set[Link]) -> tuple[int, float]:
    """The wrong links, and the Brier score. A pair that is not listed has probability 0."""
    chances = probabilities_of(found)
    errors = [abs(chances.get(pair, 0) - (pair in truth)) for pair in truth | chances.keys()]
    return sum(error > 0.5 for error in errors), sum(error**2 for error in errors)


def record_files(record: Record) -> tuple[Path, Path]:
    folder = reference_data().parent / "posterior"
    return folder / f"{record.name}.csv", folder / f"{record.name}-links.csv"


def score_sampler(record: Record, seed: int) -> Score:
    data, links = record_files(record)
    draws = scratch_file([])
    test = ("--sensitivity", "estimate") if record.noisy else ()
    flags = (*test, "--seed", seed, "--draws", draws, *ONE_THREAD_JSON)
    found, seconds = run_timed("tools/ttcme", "sample", data, *flags)
    slowest = min(effective_draws(read_chains(draws, name)) for name in RATE_NAMES)
    return Score(*link_errors(found, read_links(links)), seconds, slowest)


def score_yardstick(record: Record, sweeps: int, cache: bool) -> Score:
    kept = BUILD / f"yardstick-{record.name}-{sweeps}.json"
    if cache and kept.exists():
        return Score(**json.loads(kept.read_text()))
    data, links = record_files(record)
    test = ("estimate",) if record.noisy else ()
    found, seconds = run_timed("benchmarks/yardstick", data, sweeps, *test)
    slowest = min(effective_draws([found["draws"][name]]) for name in RATE_NAMES)
    score = Score(*link_errors(found, read_links(links)), seconds, slowest)
    if cache:
        kept.write_text(json.dumps(asdict(score)))
    return score


def records(settings: argparse.Namespace) -> None:
    briers: list[tuple[float, float]] = []

    def row(record: Record) -> list[object]:
        sweeps = settings.sweeps or record.yardstick_sweeps
        ours = score_sampler(record, settings.seed)
        plain = score_yardstick(record, sweeps, settings.cache)
        briers.append((ours.brier, plain.brier))
        speeds = [score.effective_draws / score.seconds for score in (ours, plain)]
        return [
            record.name,
            f"{ours.wrong_links}, {plain.wrong_links}",
            f"{ours.brier:.2f}, {plain.brier:.2f}",
            ours.brier / plain.brier,
            f"{ours.seconds:.1f}, {plain.seconds:.1f}",
            round(sweeps * ours.seconds / plain.seconds),
            f"{ours.effective_draws:.0f}, {plain.effective_draws:.0f}",
            "{:.1f}, {:.2f}".format(*speeds),
            speeds[0] / speeds[1],
        ]

    present = [record for record in RECORDS if record_files(record)[0].exists()]
    if not present:
        print("\nskipped the records: there is no folder posterior beside the reference data")
        return
    header = ["Ours, yardstick's", "Wrong links", "Brier score", "Ratio", "CPU seconds"]
    header += ["In yardstick sweeps", "Effective draws", "For each second", "Ratio"]
    print_table(header, ThreadPoolExecutor(JOBS_AT_ONCE).map(row, present))
    ours, plain = map(sum, zip(*briers, strict=True))
    print(f"\nThe Brier scores sum to {ours:.1f}, or {ours / plain:.3f} times the yardstick's.")


def children_seconds() -> float:
    return os.times().children_user + os.times().children_system


def print_large(sizes: Sequence[tuple[int, int]], seed: int, with_yardstick: bool) -> None:
    def row(nodes: int, snapshots: int) -> list[object]:
        truth = make_network("random", nodes)
        rates = ("--beta", 0.08, "--gamma", 0.2, "--epsilon", 0.01)
        plan = ("--duration", snapshots - 1, "--step", 1, "--missed", 0.05)
        text = output_of("tools/ttcme", "simulate", "--network", write_links(truth), *rates, *plan)
        data = scratch_file(text.split())
        begun = children_seconds()
        found, megabytes = ttcme_with_memory("sample", data, "--seed", seed)
        seconds = children_seconds() - begun
        sweeps: object = ""
        if with_yardstick:
            plain = run_timed("benchmarks/yardstick", data, LARGE_YARDSTICK_SWEEPS)[1]
            sweeps = LARGE_YARDSTICK_SWEEPS * seconds / plain
        rhat = max(found["rhat"][name] for name in RATE_NAMES)
        return [nodes, snapshots, link_errors(found, truth)[0], rhat, seconds, sweeps, megabytes]

    print_table(
        ["Nodes", "Snapshots", "Wrong links", "R-hat", "CPU seconds", "In yardstick sweeps", "MB"],
        (row(*size) for size in sizes),
    )


def large(settings: argparse.Namespace) -> None:
    print_large([(1000, 3000)], settings.seed, with_yardstick=True)


def larger(settings: argparse.Namespace) -> None:
    print_large([(3000, 3000), (1000, 30000)], settings.seed, with_yardstick=False)


def calibration(settings: argparse.Namespace) -> None:
    first = settings.seed * settings.studies
    for intervals in ({}, SLOW_RATES):
        print_calibration(range(first, first + settings.studies), intervals, settings.study_sweeps)


def studies(settings: argparse.Namespace) -> None:
    unlinked = reference_data().parent / "files/no-transmission.csv"
    if unlinked.exists():
        found = ttcme("sample", unlinked, "--group", "house", "--seed", settings.seed)
        links = sum(len(group["links"]) for group in found["groups"].values())
        low, high = found["intervals"]["transmitted"]
        print(
            f"\nWith no transmission: {links} links, and from {low:.3f} to",
            f"{high:.3f} of the infections came over links.",
            *found["notes"],
        )

    def rows(sensitivity: float) -> list[list[object]]:
        pens = (reference_data() / "cattle/long.csv", "--group", "pen", "--network", "complete")
        fitted = ttcme("fit", *pens, "--sensitivity", sensitivity)["rates"]
        found = ttcme("sample", *pens, "--sensitivity", sensitivity, "--seed", settings.seed)
        return [
            [sensitivity, name, fitted[name], found["rates"][name], low, high]
            for name, (low, high) in found["intervals"].items()
            if name in RATE_NAMES
        ]

    print_table(
        ["The cattle's sensitivity", "Rate", "Fitted", "Mean", "From", "To"],
        (row for sensitivity in (1, 0.8) for row in rows(sensitivity)),
    )


SECTIONS = {section.__name__: section for section in (records, large, larger, calibration, studies)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--sweeps", type=int, help="the yardstick's on each record")
    parser.add_argument("--cache", action="store_true", help="keep the yardstick's scores in build")
    parser.add_argument("--studies", type=int, default=200, help="in the calibration")
    parser.add_argument("--study-sweeps", type=int, help="a limit on each chain there, for haste")
    parser.add_argument("--seed", type=int, default=0, help="the sampler's")
    chosen = parser.parse_args()
    for section in chosen.sections or SECTIONS:
        SECTIONS[section](chosen)

"""Whole runs of the command on the jobs that studies hold, beside release 1.0 and R's msm.

speed.py [pen] [cattle] [coarse] [large] [cohort] [households]
"""

import json
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from common import (
    BUILD,
    RATES,
    ROOT,
    output_of,
    print_table,
    published_runs,
    reference_data,
    release_build,
    ttcme_with_memory,
)
from networks import make_network, scratch_file, thin, write_links

# A run is repeated until it has taken this long in all, and its least time counts.
REPEAT_SECONDS = 2
COARSE_RUNS = 7


@dataclass
class Run:
    seconds: float
    result: Any


def run_once(build: Path, arguments: Sequence[object]) -> Run:
    begun = time.perf_counter()
    output = output_of("tools/ttcme", *arguments, "--json", build=build)
    return Run(time.perf_counter() - begun, json.loads(output))


def run(arguments: Sequence[object], threads: int = 1, build: Path = BUILD) -> Run:
    runs: list[Run] = []
    while sum(r.seconds for r in runs) < REPEAT_SECONDS:
        runs.append(run_once(build, [*arguments, "--threads", threads]))
    return min(runs, key=lambda r: r.seconds)


def simulate(*flags: object) -> Path:
    return scratch_file(output_of("tools/ttcme", "simulate", *flags).split())


def beside_release(name: str, jobs: Sequence[Sequence[object]]) -> list[object]:
    """Times are summed over the jobs. The lead is the least over them."""
    old = [run(job, build=release_build()) for job in jobs]
    one, two = ([run(job, threads) for job in jobs] for threads in (1, 2))
    old_seconds, seconds, two_seconds = (sum(r.seconds for r in runs) for runs in (old, one, two))
    if any(without_time(a) != without_time(b) for a, b in zip(one, two, strict=True)):
        raise RuntimeError(f"{name}: the result depends on the threads")
    lead = min(
        a.result["log_likelihood"] - b.result["log_likelihood"]
        for a, b in zip(one, old, strict=True)
    )
    wrong = [sum(r.result.get("wrong_links", 0) for r in runs) for runs in (one, old)]
    return [
        name,
        old_seconds,
        seconds,
        old_seconds / seconds,
        seconds / two_seconds,
        lead,
        "{}, {}".format(*wrong) if "--truth" in jobs[0] else "",
    ]


def without_time(finished: Run) -> Any:
    return {key: value for key, value in finished.result.items() if key != "seconds"}


def pen_job(birds: int, days: int) -> list[object]:
    rates = ("--beta", 0.8 / birds, "--gamma", 0.2, "--epsilon", 0.02)
    data = simulate("--network", f"complete:{birds}", *rates, "--duration", days, "--step", 1)
    return ["fit", data, "--network", "complete"]


def pen() -> Iterator[list[object]]:
    yield beside_release("fit, a pen of 17, 14 snapshots", [pen_job(17, 13)])
    job = pen_job(200, 49)
    one, two = run(job), run(job, 2)
    yield ["fit, a pen of 200, 50 snapshots", "", one.seconds, "", one.seconds / two.seconds]


def cattle() -> Iterator[list[object]]:
    flags = ("--group", "pen", "--network", "complete", "--sensitivity", 0.8)
    yield beside_release("fit, the cattle", [["fit", reference_data() / "cattle/long.csv", *flags]])


def coarse() -> Iterator[list[object]]:
    jobs = [
        ["infer", thin(data, slice(None, None, 20)), "--truth", data.with_name("links.csv")]
        for data in published_runs("austria9")[:COARSE_RUNS]
    ]
    name = f"infer, {COARSE_RUNS} runs of austria9 at every 20th"
    yield beside_release(f"{name}, rates given", [[*job, *RATES] for job in jobs])
    yield beside_release(f"{name}, rates not given", jobs)


def large() -> Iterator[list[object]]:
    links = write_links(make_network("random", 1000))
    rates = ("--beta", 0.08, "--gamma", 0.2, "--epsilon", 0.01)
    data = simulate("--network", links, *rates, "--duration", 2999, "--step", 1)
    yield beside_release("infer, 1,000 nodes", [["infer", data, "--truth", links]])


def cohort() -> None:
    data = ROOT / "tests/fixtures/models/cohort.csv"
    model = "--model sirs --susceptibility age --recovery age --outside wet"
    ours = run(["fit", data, "--group", "person", "--network", "empty", *model.split()])
    script = ["Rscript", str(ROOT / "benchmarks/msm_fit.R"), str(data)]
    if not shutil.which("Rscript"):
        print("\nskipped the cohort: it needs R with msm (Debian: r-cran-msm)")
        return
    seconds, value = min(tuple(map(float, subprocess.check_output(script).split())) for _ in "123")
    lead = ours.result["log_likelihood"] - value
    print_table(
        ["Job", "Seconds: msm's fit", "Our whole run", "Times as fast", "Lead"],
        [["fit, the cohort", seconds, ours.seconds, seconds / ours.seconds, lead]],
    )


def households() -> None:
    def row(count: int) -> list[object]:
        model = ("--network", "complete", "--first", "stationary", "--sensitivity", 0.8)
        rates = ("--beta", 0.01, "--gamma", 0.05, "--epsilon", 0.002)
        plan = ("--groups", count, "--duration", 84, "--step", 7, "--missed", 0.1)
        data = simulate("--network", "complete:4", *model[2:], *rates, *plan)
        job = ["fit", data, "--group", "group", *model]
        return [count, run(job).seconds, ttcme_with_memory(*job)[1]]

    print_table(["Households of 4", "Seconds to fit", "MB"], map(row, (200, 2000, 20000)))


BESIDE_RELEASE = {job.__name__: job for job in (pen, cattle, coarse, large)}
OTHERS: dict[str, Callable[[], None]] = {job.__name__: job for job in (cohort, households)}

if __name__ == "__main__":
    chosen = sys.argv[1:] or [*BESIDE_RELEASE, *OTHERS]
    header = ["Job", "Seconds: 1.0", "Now", "Times as fast", "Two threads", "Lead", "Wrong links"]
    print_table(header, (r for name in chosen for r in BESIDE_RELEASE.get(name, list)()))
    for name in chosen:
        if name not in BESIDE_RELEASE:
            OTHERS[name]()

"""Threads, ranks, what wide batches cost a search, and workers whose run times vary."""

import subprocess
from statistics import mean

from common import BUILD, ROOT, measure, print_table
from suite import ORDERS, SEEDS, SUITE, column_means, gap, gap_row, headings, run_in_c

WORKERS = 16
# Wall times, as the evaluations that workers who never idle would make on average.
HORIZONS = (1000, 3000, 10000)
# The method and the batch size, which is 0 for an asynchronous run.
UNEVEN_RUNS = {
    "Asynchronous": ("simulated", 0),
    "Batches of 16": ("simulated", 16),
    "Batches of 32": ("simulated", 32),
    "Batches of 64": ("simulated", 64),
    "Asynchronous evolution": ("evolution", 0),
}


def on_ranks(ranks: int) -> float:
    command = [
        ROOT / "tools/local-mpiexec",
        ranks,
        BUILD / "benchmarks/scaling-mpi",
        "compute",
        1,
        64,
        2000,
    ]
    return float(subprocess.check_output(list(map(str, command))))


def speedups() -> list[list[object]]:
    one, two = (measure("scaling", "compute", threads, 64, 2000) for threads in (1, 2))
    alone, many = (measure("scaling", "sleep", threads, 64, 1000) for threads in (1, 32))
    rows: list[list[object]] = [
        ["1 ms of computing", "2 threads", one / two],
        ["10 ms of sleep", "32 threads", alone / many],
    ]
    if (BUILD / "benchmarks/scaling-mpi").exists():
        rows.append(["1 ms of computing", "2 ranks", on_ranks(1) / on_ranks(2)])
    return rows


def batch_row(size: int) -> list[object]:
    runs = {name: run_in_c("auto", name, SEEDS, 10000, size) for name in SUITE}
    rounds = max(run["rounds"] for name in SUITE for run in runs[name])
    return [size, f"{mean(gap(name, SEEDS, runs[name], 10000) for name in SUITE):.1f}", rounds]


def busy_row(label: str, batch_size: int) -> list[str]:
    """Real threads, which sleep for 50 ms on average."""
    run = measure("uneven", "threads", "max-cut", 1, 0, WORKERS, batch_size, 3000)
    return [label, f"{run['busy']:.0%}"]


def uneven_gaps(method: str, batch_size: int, name: str) -> list[float]:
    """The mean gap at each wall time on a simulated clock, in order and then shuffled."""
    row = []
    for shuffled in ORDERS.values():
        settings = (int(shuffled), WORKERS, batch_size, max(HORIZONS))
        runs = [measure("uneven", method, name, seed, *settings) for seed in SEEDS]
        row += [gap(name, SEEDS, runs, horizon) for horizon in HORIZONS]
    return row


def uneven_row(label: str) -> list[str]:
    return gap_row(label, column_means(uneven_gaps(*UNEVEN_RUNS[label], name) for name in SUITE))


if __name__ == "__main__":
    print_table(["Objective", "Workers", "Times as fast as one"], speedups())
    print_table(
        ["Batch size", "Mean gap at 10,000", "Most rounds"], map(batch_row, (1, 16, 64, 256, 1024))
    )
    print_table(
        [f"{WORKERS} threads, log-normal times", "Busy"],
        (busy_row(label, size) for label, (how, size) in UNEVEN_RUNS.items() if how == "simulated"),
    )
    print_table(["Mean gap at equal wall time", *headings(HORIZONS)], map(uneven_row, UNEVEN_RUNS))

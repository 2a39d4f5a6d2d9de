"""Threads, ranks, and what wide batches cost a search."""

import subprocess
from statistics import mean

from common import BUILD, ROOT, measure, print_table
from suite import SUITE, gap, run_in_c

SEEDS = range(1, 11)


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


if __name__ == "__main__":
    print_table(["Objective", "Workers", "Times as fast as one"], speedups())
    print_table(
        ["Batch size", "Mean gap at 10,000", "Most rounds"], map(batch_row, (1, 16, 64, 256, 1024))
    )

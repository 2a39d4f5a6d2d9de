"""The default search beside plain searches, each made for one kind of structured space.

A gap is 100 at the median of random feasible points and 0 at the best known value, and is averaged
over instances. Where several plain searches suit a problem, the best at each budget counts. The
default should be within 2 points of it at 300 evaluations, and at least as good from 1,000.
The best known values come from long iterated local searches, so a gap may be below 0.
"""

import argparse
import csv
import json
from pathlib import Path
from statistics import mean

from common import BUILD, measure, output_of, print_table

GROUPS = {
    "Problem": ["subset", "cuts", "tour", "models", "knapsack", "assignment"],
    "Others of these kinds": [
        "predicate-subset",
        "coverage",
        "flow-shop",
        "linear-ordering",
        "asymmetric-tour",
        "multiple-knapsack",
        "nested",
        "schedule",
    ],
}
NAMES = [name for group in GROUPS.values() for name in group]
INSTANCES = 20
REFERENCE = Path(__file__).with_name("spaces-reference.tsv")
LONG_RUNS = (200_000, 600_000)  # The evaluations of the runs that give the best known values.
ROUNDING = 1e-6  # Gaps that differ by less are equal.

# For each problem, the random median and the best known value of each instance.
Reference = dict[str, list[tuple[float, float]]]


def read_reference() -> Reference:
    reference: Reference = {name: [] for name in NAMES}
    with REFERENCE.open(newline="") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            reference[row["problem"]].append(
                (float(row["random_median"]), float(row["best_known"]))
            )
    return reference


def write_reference() -> None:
    lines = ["problem\tseed\trandom_median\tbest_known\n"]
    for name in NAMES:
        runs = [measure("spaces", "reference", name, 1, INSTANCES, count) for count in LONG_RUNS]
        for i, middle in enumerate(runs[0]["random_median"]):
            best = max(run["best_known"][i] for run in runs)
            lines.append(f"{name}\t{i + 1}\t{middle:.12g}\t{best:.12g}\n")
    REFERENCE.write_text("".join(lines))


def plain_values(name: str, budget: int) -> dict[str, list[float]]:
    """What the plain searches find, kept in the build folder until their sources change."""
    kept = BUILD / "benchmarks" / f"spaces-{name}-{budget}.json"
    changed = max(source.stat().st_mtime for source in REFERENCE.parent.glob("space*.[ch]"))
    if not kept.exists() or kept.stat().st_mtime < changed:
        kept.write_text(output_of("benchmarks/spaces", "plain", name, 1, INSTANCES, budget))
    values: dict[str, list[float]] = json.loads(kept.read_text())
    return values


def mean_gap(values: list[float], scales: list[tuple[float, float]]) -> float:
    """The mean over the first instances, as many as there are scales."""
    return mean(
        100 * (best - value) / (best - middle)
        for value, (middle, best) in zip(values[: len(scales)], scales, strict=True)
    )


def compare(name: str, budgets: list[int], scales: list[tuple[float, float]]) -> list[str]:
    """One row of the table."""
    cells, winners = [], []
    for budget in budgets:
        found = measure("spaces", "default", name, 1, len(scales), budget)
        default = mean_gap(found["default"], scales)
        plain = {search: mean_gap(v, scales) for search, v in plain_values(name, budget).items()}
        winner = min(plain, key=plain.__getitem__)
        allowance = 2 if budget < 1000 else ROUNDING
        mark = " (miss)" if default > plain[winner] + allowance else ""
        # Adding 0 turns the negative zero of a rounded gap into 0.
        cells += [f"{round(default, 2) + 0:.2f}{mark}", f"{round(plain[winner], 2) + 0:.2f}"]
        winners.append(winner)
    return [name, *cells, "; ".join(dict.fromkeys(winners))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="*", help=f"any of {', '.join(NAMES)}; default: all")
    parser.add_argument("--budgets", type=int, nargs="+", default=[300, 1000, 10000])
    parser.add_argument("--instances", type=int, default=INSTANCES, help=f"at most {INSTANCES}")
    parser.add_argument("--reference", action="store_true", help=f"rewrite {REFERENCE.name}")
    arguments = parser.parse_args()
    if unknown := set(arguments.problems) - set(NAMES):
        parser.error(f"unknown problems: {', '.join(sorted(unknown))}")
    if not 1 <= arguments.instances <= INSTANCES:
        parser.error(f"--instances must be from 1 to {INSTANCES}")
    if arguments.reference:
        write_reference()
        return
    reference = read_reference()
    columns = [title for budget in arguments.budgets for title in (f"Default: {budget:,}", "Plain")]
    for title, group in GROUPS.items():
        if names := [name for name in group if name in (arguments.problems or NAMES)]:
            print_table(
                [title, *columns, "Plain search"],
                (compare(n, arguments.budgets, reference[n][: arguments.instances]) for n in names),
            )


if __name__ == "__main__":
    main()

"""How long a record it takes to find links, by `ttcme sample` on simulated rings.

An infection lasts 5 days on average. A good record has a perfect test every day. A poor one has a
test every second day, which misses 15% of infections, and a tenth of its results are lost.
"""

import tempfile
from pathlib import Path
from statistics import mean

from common import output_of, print_table, ttcme

NODES = 10
RATES = ("--beta", 0.15, "--gamma", 0.2, "--epsilon", 0.02)
DAYS = (50, 200, 800, 3200)
SEEDS = range(5)
SWEEPS = 400
POOR_TEST = ("--sensitivity", 0.85)


def simulate(days: int, seed: int, *flags: object) -> str:
    study = ("--network", f"ring:{NODES}", "--first", "stationary", "--duration", days)
    return output_of("tools/ttcme", "simulate", *study, *RATES, "--seed", seed, *flags)


def infections_per_day() -> float:
    """A node's mean rate of infections, counted in a long record with very frequent snapshots."""
    days = max(DAYS)
    rows = [line.split(",")[1:] for line in simulate(days, 0, "--step", 0.05).splitlines()[1:]]
    histories = ("".join(states) for states in zip(*rows, strict=True))
    return mean(history.count("01") for history in histories) / days


def found_and_false(record: str, *flags: object) -> tuple[int, int]:
    """The numbers of true and of false links that have a probability above 1/2."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "record.csv"
        path.write_text(record)
        result = ttcme("sample", path, "--truth", "ring", "--sweeps", SWEEPS, *flags)
    return NODES - len(result["missed_links"]), len(result["false_links"])


def main() -> None:
    rate = infections_per_day()
    rows = []
    for days in DAYS:
        good = [found_and_false(simulate(days, seed, "--step", 1)) for seed in SEEDS]
        poor = [
            found_and_false(
                simulate(days, seed, "--step", 2, "--missed", 0.1, *POOR_TEST), *POOR_TEST
            )
            for seed in SEEDS
        ]
        means = [mean(counts) for runs in (good, poor) for counts in zip(*runs, strict=True)]
        rows.append([days, round(rate * days), *means])
    print_table(
        ["Days", "Infections of a node", "Good: found", "False", "Poor: found", "False"], rows
    )


if __name__ == "__main__":
    main()

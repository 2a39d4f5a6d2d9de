"""How often the 95% intervals of a fit cover the truth, over simulated household studies.

coverage.py [given] [estimated]

The sections differ in whether the fit is given the test's sensitivity.
"""

import sys
from statistics import median

from common import measure, print_table

STUDIES = 200
LEAST_COVERAGE = 0.9


def report(sensitivity: str) -> bool:
    """Prints a table, and returns whether every interval covers the truth often enough."""
    fits = measure("interval_coverage", sensitivity, 0, STUDIES)
    rows = []
    enough = True
    for name in fits[0]:
        intervals = [fit[name] for fit in fits]
        truth = intervals[0]["truth"]
        coverage = sum(i["low"] <= truth <= i["high"] for i in intervals) / STUDIES
        enough &= coverage >= LEAST_COVERAGE
        medians = [median(i[key] for i in intervals) for key in ("estimate", "low", "high")]
        rows.append([name, truth, *medians, f"{coverage:.1%}"])
    print_table(
        [f"Sensitivity {sensitivity}", "Truth", "Median estimate", "Low", "High", "Coverage"], rows
    )
    return enough


if __name__ == "__main__":
    passed = [report(section) for section in sys.argv[1:] or ("given", "estimated")]
    if not all(passed):
        sys.exit(f"an interval covered the truth in under {LEAST_COVERAGE:.0%} of the studies")

"""Prints stables.csv, the simulated study of docs/tutorial-study.md. It needs `ttcme` on the PATH.

Each of three barns has a row of six stalls, and a horse can infect only those next to it. The
result is laid out as a spreadsheet that someone kept by hand.
"""

import csv
import datetime
import random
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

# In the order of the stalls.
BARNS = {
    "East": ["Juno", "Bramble", "Otto", "Clover", "Star", "Fern"],
    "North": ["Pepper", "Ash", "Willow", "Duke", "Misty", "Hazel"],
    "Yard": ["Rowan", "Echo", "Toffee", "Ivy", "Nutmeg", "Kit"],
}
YOUNG = {"Bramble", "Star", "Pepper", "Duke", "Hazel", "Echo", "Ivy"}
MODEL = (
    "--beta 0.04 --gamma 0.06 --epsilon 0.004 --recovery age --effect recovery:age:young=-0.5 "
    "--first stationary --sensitivity 0.9 --missed 0.05 --duration 728 --step 7"
)
FIRST_DATE = datetime.date(2022, 1, 3)
# This horse stays in its stall, but is not swabbed in the last weeks.
UNTESTED_HORSE, UNTESTED_WEEKS = "Kit", 10
SPELLINGS = {"1": ["pos"] * 6 + ["POS", "+"], "0": ["neg"] * 8 + ["Neg", "-"], "NA": ["", "lost"]}


def simulate() -> dict[tuple[str, int], str]:
    """Each horse's test result on each day of swabbing."""
    with tempfile.TemporaryDirectory() as folder:
        horses, links = Path(folder) / "horses.csv", Path(folder) / "links.csv"
        ages = [f"{h},{age_of(h)}\n" for row in BARNS.values() for h in row]
        horses.write_text("node,age\n" + "".join(ages))
        pairs = [f"{a},{b}\n" for row in BARNS.values() for a, b in pairwise(row)]
        links.write_text("source,target\n" + "".join(pairs))
        command = ["ttcme", "simulate", "--nodes", horses, "--network", links, *MODEL.split()]
        rows = csv.DictReader(subprocess.check_output(command, text=True).splitlines())
    return {
        (horse, int(row["time"])): row[horse] for row in rows for horse in row.keys() - {"time"}
    }


def age_of(horse: str) -> str:
    return "young" if horse in YOUNG else "adult"


def main() -> None:
    results = simulate()
    days = sorted({day for _, day in results})
    dates = [f"{FIRST_DATE + datetime.timedelta(day):%d/%m/%Y}" for day in days]
    generator = random.Random(0)
    sheet = csv.writer(sys.stdout, delimiter=";", lineterminator="\n")
    sheet.writerow(["Weekly nasal swabs (simulated)"])
    sheet.writerow(["Barn", "Horse", "Age", "Remarks", *dates])
    for barn, row in BARNS.items():
        for horse in sorted(row):
            cells = [generator.choice(SPELLINGS[results[horse, day]]) for day in days]
            remark = ""
            if horse == UNTESTED_HORSE:
                remark = "refuses swabs"
                cells[-UNTESTED_WEEKS:] = [""] * UNTESTED_WEEKS
            sheet.writerow([barn, horse, age_of(horse), remark, *cells])


if __name__ == "__main__":
    main()

"""Checks that today's command has the flags, JSON keys and exit statuses of release 1.0's.

Both commands run on today's libraries, so they must give the same values too.
"""

import json
import math
import re
from pathlib import Path

from checking import RATES, caught, require, run

OLD, NEW = "bin/ttcme", "today/bin/ttcme"
VERBS = ["simulate", "loglik", "fit", "infer"]

FILES = {
    "priors.csv": "source,target,probability\n1,3,0.1\n",
    "present.csv": "source,target\n1,2\n",
    "absent.csv": "source,target\n1,4\n",
    "impossible.csv": "time,a,b\n0,0,0\n1,1,0\n",
    "coded.csv": "when,who,what,place,visit\n"
    "03/04/2024,a,ill,x,1\n03/04/2024,b,well,x,1\n04/04/2024,a,ill,x,1\n04/04/2024,b,ill,x,1\n"
    "06/04/2024,a,well,x,1\n06/04/2024,b,lost,x,1\n",
}

# Between them, the cases use every flag of every command of 1.0.
COMMON = (
    f"coded.csv {RATES} --time when --node who --state what --group place --series visit "
    "--date-order dmy --infected ill --susceptible well --missing lost --sensitivity 0.9 "
    "--specificity 0.95 --solver exact --threads 2 --json"
)
CASES = [
    f"simulate --network ring:4 {RATES} --duration 5 --step 0.5 --seed 3",
    f"loglik {COMMON} --network complete",
    f"fit {COMMON} --network complete --journal case.journal",
    f"infer {COMMON} --journal case.journal",
    "loglik impossible.csv --network chain --beta 1 --gamma 1 --epsilon 0 --json",
    "fit chain.csv --network chain --json",
    "fit pens.csv --group pen --network chain --gamma=0.5 --json",
    "infer chain.csv --truth ring --output links.csv --report report.html --json",
    f"infer pens.csv --group pen {RATES} --probabilities --truth empty --json",
    f"infer chain.csv {RATES} --probabilities --prior 0.3 --priors priors.csv "
    "--present present.csv --absent absent.csv --json",
    f"infer chain.csv {RATES} --method greedy --start score --temperature 2 --sweeps 2 --seed 1 "
    "--max-evaluations 20 --json",
]
FAILURES = {"infer no-such-file.csv": 1, "infer chain.csv --no-such-flag": 2, "loglik chain.csv": 2}

# Only the types of these keys are promised.
FREE_VALUES = {"seconds", "notes"}


def flags_of(command, verb):
    """Each flag of the help, with the name of its value; "" if it takes none."""
    return dict(re.findall(r"^  (--[a-z-]+) (\S*)", run(f"{command} {verb} --help"), re.MULTILINE))


def compare_flags(old, new):
    for flag, value in old.items():
        require(flag in new, f"{flag} is gone")
        require(bool(value) == bool(new[flag]), f"{flag} took '{value}', and takes '{new[flag]}'")
        for word in filter(str.islower, value.split("|")):
            require(word in new[flag].split("|"), f"{flag} has lost the choice {word}")


def compare_json(old, new, path="", by_value=True):
    """`new` may have more keys than `old`."""
    require(type(old) is type(new), f"{path} has changed its type: {old!r} is now {new!r}")
    if isinstance(old, dict):
        for key, value in old.items():
            require(key in new, f"{path}/{key} is gone")
            compare_json(value, new[key], f"{path}/{key}", by_value and key not in FREE_VALUES)
    elif isinstance(old, list):
        require(len(old) == len(new) or not by_value, f"{path} has changed its length")
        for i, (was, now) in enumerate(zip(old, new, strict=False)):
            compare_json(was, now, f"{path}/{i}", by_value)
    elif by_value:
        same = math.isclose(old, new, rel_tol=1e-9) if isinstance(old, float) else old == new
        require(same, f"{path} has changed its value: {old!r} is now {new!r}")


def run_case(command, case):
    Path("case.journal").unlink(missing_ok=True)
    output = run(f"{command} {case}")
    return json.loads(output) if "--json" in case else output


def check():
    for name, text in FILES.items():
        Path(name).write_text(text)
    for verb in VERBS:
        flags = flags_of(OLD, verb)
        used = {word for case in CASES if case.startswith(verb) for word in case.split()}
        require(flags and flags.keys() <= used, f"no case of {verb} uses {flags.keys() - used}")
        compare_flags(flags, flags_of(NEW, verb))
    for case in CASES:
        compare_json(run_case(OLD, case), run_case(NEW, case), f"`ttcme {case}`: ")
    for case, status in FAILURES.items():
        run(f"{OLD} {case}", status)
        run(f"{NEW} {case}", status)
    print(f"the command has 1.0's flags and statuses, and its output in {len(CASES)} cases")


def prove():
    flags = flags_of(OLD, "infer")
    with caught("a removed flag", "is gone"):
        compare_flags(flags, flags_of(NEW, "fit"))
    with caught("a switch that now takes a value", "and takes"):
        compare_flags(flags, flags | {"--json": "FILE"})
    with caught("a removed choice", "lost the choice tt"):
        compare_flags(flags, flags | {"--solver": "auto|exact|approx"})
    output = run_case(OLD, "infer chain.csv --json")
    with caught("a removed key", "/rates/beta is gone"):
        compare_json(output, output | {"rates": {}})
    with caught("a key of another type", "its type"):
        compare_json(output, output | {"evaluations": float(output["evaluations"])})
    with caught("a key with another meaning", "its value"):
        compare_json(output, output | {"log_likelihood": -output["log_likelihood"]})
    with caught("another exit status", "status 1, not 2"):
        run(f"{NEW} infer no-such-file.csv", 2)

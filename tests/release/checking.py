"""What the checks share: running a program, requiring a fact, and proving that a check can fail."""

import contextlib
import shlex
import subprocess
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
FIXTURES = SOURCE / "tests/fixtures/release-1.0"
RATES = "--beta 1 --gamma 0.5 --epsilon 0.05"


class Broken(Exception):
    """A promise has not been kept."""


def require(fact, message):
    if not fact:
        raise Broken(message)


def run(command, status=0):
    """Returns what the command printed. It must end with this status."""
    done = subprocess.run(shlex.split(command), capture_output=True, text=True, timeout=120)
    require(
        done.returncode == status,
        f"`{command}` ended with status {done.returncode}, not {status}\n{done.stderr}",
    )
    return done.stdout


@contextlib.contextmanager
def caught(fault, words):
    """The block checks something that has this fault, and must complain in these words."""
    try:
        yield
    except Broken as complaint:
        require(words in str(complaint), f"{fault} drew the wrong complaint: {complaint}")
        print(f"  the check catches {fault}")
    else:
        raise Broken(f"the check misses {fault}")

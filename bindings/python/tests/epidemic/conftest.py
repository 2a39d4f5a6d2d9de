"""The command, which the variable TTCME names, and the fixtures that it shares with these tests."""

import os
import subprocess
from pathlib import Path

import pytest

FIXTURES = Path(__file__).resolve().parents[4] / "tests/fixtures"


@pytest.fixture(autouse=True)
def _among_fixtures(monkeypatch):
    monkeypatch.chdir(FIXTURES)


@pytest.fixture(scope="session")
def ttcme():
    """Runs the command with keywords for flags, and returns what it prints."""
    if "TTCME" not in os.environ:
        pytest.skip("TTCME does not name the command")
    program = Path(os.environ["TTCME"]).resolve()

    def run(*words, **keywords):
        flags = [
            "--" + key.replace("_", "-") + ("" if value is True else f"={value}")
            for key, value in keywords.items()
        ]
        done = subprocess.run([program, *words, *flags], capture_output=True, text=True, check=True)
        return done.stdout

    return run

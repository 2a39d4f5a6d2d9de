"""What the benchmark scripts share: where things are, running them, and printing tables."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TTCROSS_BUILD", ROOT / "build"))
RATES = ("--beta", "1", "--gamma", "0.5", "--epsilon", "0.01")


def reference_data() -> Path:
    folder = os.environ.get("TTCROSS_REFERENCE_DATA")
    if not folder:
        print("skipped: TTCROSS_REFERENCE_DATA is not set")
        sys.exit(0)
    return Path(folder)


def published_runs(name: str) -> list[Path]:
    return sorted((reference_data() / "published" / name).glob("run*.csv"))


def output_of(program: str, *arguments: object) -> str:
    """Runs a program of the build."""
    command = [str(BUILD / program), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(command)}: {done.stderr}")
    return done.stdout


def measure(program: str, *arguments: object) -> Any:
    return json.loads(output_of(f"benchmarks/{program}", *arguments))


def ttcme(*arguments: object) -> Any:
    return json.loads(output_of("tools/ttcme", *arguments, "--json"))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints Markdown, a row as soon as it is ready."""

    def show(cell: object) -> str:
        if isinstance(cell, float):
            return f"{cell:,.0f}" if 1000 <= abs(cell) < 1e9 else f"{cell:.3g}"
        return f"{cell:,}" if isinstance(cell, int) else str(cell)

    print("\n| " + " | ".join(header) + " |\n|" + " --- |" * len(header))
    for row in rows:
        print("| " + " | ".join(map(show, row)) + " |", flush=True)

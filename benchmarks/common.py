"""What the benchmark scripts share: where things are, running them, and printing tables."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TTCROSS_BUILD", ROOT / "build"))
RATE_NAMES = ("beta", "gamma", "epsilon")
RATES = ("--beta", "1", "--gamma", "0.5", "--epsilon", "0.01")
ONE_THREAD_JSON = ("--threads", "1", "--json")
POLL_SECONDS = 0.002
RELEASE, RELEASE_COMMIT = "release-1.0", "fa95f66"


def release_build() -> Path:
    """The build folder of release 1.0, which is made from the repository's history on first use."""
    source = BUILD / RELEASE
    if not (source / "build/build.ninja").exists():
        source.mkdir(exist_ok=True)
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE_COMMIT])
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
        options = ["-Dbenchmarks=true", "-Dmpi=disabled", "-Dtests=disabled"]
        subprocess.check_output(["meson", "setup", "build", *options], cwd=source)
    subprocess.check_output(["ninja", "-C", "build"], cwd=source)
    return source / "build"


def reference_data() -> Path:
    folder = os.environ.get("TTCROSS_REFERENCE_DATA")
    if not folder:
        print("skipped: TTCROSS_REFERENCE_DATA is not set")
        sys.exit(0)
    return Path(folder)


def published_runs(name: str) -> list[Path]:
    return sorted((reference_data() / "published" / name).glob("run*.csv"))


def output_of(program: str, *arguments: object, build: Path = BUILD) -> str:
    """Runs a program of the build."""
    command = [str(build / program), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(command)}: {done.stderr}")
    return done.stdout


def measure(program: str, *arguments: object, build: Path = BUILD) -> Any:
    return json.loads(output_of(f"benchmarks/{program}", *arguments, build=build))


def ttcme(*arguments: object) -> Any:
    """The command's result, on one thread."""
    return json.loads(output_of("tools/ttcme", *arguments, *ONE_THREAD_JSON))


def ttcme_with_memory(*arguments: object) -> tuple[Any, float]:
    """Also its peak megabytes. They are polled: a child's resource usage counts its parent too."""
    command = [str(BUILD / "tools/ttcme"), *map(str, arguments), *ONE_THREAD_JSON]
    peak = 0.0
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            peak = int(found[1]) * 1024e-6 if found else peak
            time.sleep(POLL_SECONDS)
        output.seek(0)
        return json.load(output), peak


def on_all_cores(function: Callable[[Any], Any], cases: Iterable[Any]) -> list[Any]:
    """For results that are not timed."""
    return list(ThreadPoolExecutor(os.cpu_count()).map(function, cases))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints Markdown, a row as soon as it is ready."""

    def show(cell: object) -> str:
        if isinstance(cell, float):
            return f"{cell:,.0f}" if 1000 <= abs(cell) < 1e9 else f"{cell:.3g}"
        return f"{cell:,}" if isinstance(cell, int) else str(cell)

    print("\n| " + " | ".join(header) + " |\n|" + " --- |" * len(header))
    for row in rows:
        print("| " + " | ".join(map(show, row)) + " |", flush=True)

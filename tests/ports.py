#!/usr/bin/env python3
"""Compiles the libraries and the command for macOS, FreeBSD and Windows, with warnings as errors.

tests/ports.py BUILD

BUILD is a configured build folder, which gives the files and their flags. Nothing is optimised,
linked or run. It needs MinGW, and the Python package ziglang for the other systems' headers.
The two warnings that are turned off here are also off in meson.build, which says why.
"""

import importlib.util
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PLATFORM = Path(__file__).resolve().parent.parent / "lib/base/platform"

# The MPI library is left out, since its header comes with the system's MPI.
COMPILED = re.compile(r"(lib/(base|ttcross|ttcme)|tools/ttcme\.p)/")
KEPT_FLAG = re.compile(r"-(I|D|W|std=|include|m)")


def compilers() -> dict[str, list[str]]:
    package = importlib.util.find_spec("ziglang")
    if not package or not package.origin:
        sys.exit("the Python package ziglang is not installed")
    zig = str(Path(package.origin).with_name("zig"))
    clang = [zig, "cc", "-fno-sanitize=all"]
    return {
        "aarch64-macos": [*clang, "-target", "aarch64-macos"],
        "x86_64-freebsd": [*clang, "-target", "x86_64-freebsd"],
        "x86_64-windows": ["x86_64-w64-mingw32-gcc-posix", "-Wno-float-conversion"],
    }


def compilations(build: Path) -> list[list[str]]:
    """For each object file, its flags and then its source."""
    entries = json.loads((build / "compile_commands.json").read_text("utf-8"))
    return [
        [*filter(KEPT_FLAG.match, shlex.split(entry["command"])), entry["file"]]
        for entry in entries
        if COMPILED.match(entry["output"])
    ]


def for_target(jobs: list[list[str]], target: str) -> list[list[str]]:
    """Chooses among the files as meson.build would for that target."""
    if not target.startswith("x86_64"):
        jobs = [job for job in jobs if not any(flag.startswith("-mavx") for flag in job)]
    if target.endswith("windows"):
        posix = [job for job in jobs if job[-1].endswith("_posix.c")]
        flags = posix[0][:-1]
        windows = [[*flags, str(source)] for source in sorted(PLATFORM.glob("*_windows.c"))]
        jobs = [job for job in jobs if job not in posix] + windows
    return jobs


def copy_dependency_headers(folder: Path) -> None:
    """They suit every system, but the C library's headers beside them must stay out of reach."""
    headers = {
        "expat": ["expat.h", "expat_external.h"],
        "jansson": ["jansson.h", "jansson_config.h"],
    }
    for package, names in headers.items():
        query = ["pkg-config", "--variable=includedir", package]
        installed = Path(subprocess.check_output(query, text=True).strip())
        for name in names:
            shutil.copy(installed / name, folder)


def compile_all(compiler: list[str], jobs: list[list[str]], build: Path, scratch: Path) -> int:
    """Returns how many files failed."""
    flags = ["-Werror", "-Wno-enum-float-conversion", "-O0", "-g0", "-isystem", str(scratch), "-c"]
    environment = os.environ | {"ZIG_GLOBAL_CACHE_DIR": str(scratch)}

    def fails(number: int) -> bool:
        command = [*compiler, *jobs[number], *flags, "-o", str(scratch / f"{number}.o")]
        return subprocess.run(command, cwd=build, env=environment, check=False).returncode != 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return sum(pool.map(fails, range(len(jobs))))


def check(build: Path) -> bool:
    everything = compilations(build)
    if not any(job[-1].endswith("command/main.c") for job in everything):
        sys.exit(f"{build} does not build the command")
    all_right = True
    with tempfile.TemporaryDirectory() as scratch:
        copy_dependency_headers(Path(scratch))
        for target, compiler in compilers().items():
            jobs = for_target(everything, target)
            failed = compile_all(compiler, jobs, build, Path(scratch))
            print(f"{target}: {len(jobs) - failed} of {len(jobs)} files compile", flush=True)
            all_right &= failed == 0
    return all_right


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(0 if check(Path(sys.argv[1])) else 1)

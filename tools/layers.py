#!/usr/bin/env python3
"""Checks that includes run down the layers of docs/architecture.md, and never in a circle.

It also checks that all that differs by platform stays in lib/base/platform.

tools/layers.py          check this source tree
tools/layers.py prove    show on made-up files that each kind of fault is caught
"""

import posixpath
import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BASE = "lib/base"
PLATFORM = "lib/base/platform/"

# The folders of each component, top layer first; "." is the component's own folder.
# Folders in one layer may not include each other.
LAYERS = {
    "lib/ttcme": [
        ["."],
        ["handles"],
        ["network", "sampler", "fit"],
        ["posterior"],
        ["solvers"],
        ["read"],
        ["data"],
        ["model"],
    ],
    "lib/ttcross": [
        ["."],
        ["search", "interpolation"],
        ["cross"],
        ["evaluation"],
        ["tt"],
        ["problem"],
    ],
    "lib/mpi": [["."]],
    BASE: [["."], ["platform"]],
    "tools/command": [
        ["."],
        ["output"],
        ["report"],
        ["summary"],
        ["front"],
        ["graphml"],
        ["common"],
    ],
}
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)
SYSTEM_INCLUDE = re.compile(r"^\s*#\s*include\s*<([^>]+)>", re.MULTILINE)
CONDITION = re.compile(r"^\s*#\s*(?:if|ifdef|ifndef|elif)\b((?:.*\\\n)*.*)", re.MULTILINE)

# Compilers and systems announce themselves by macros with a leading underscore, or by these few.
# Those that tell of options such as -ffast-math are alike on every platform.
PLATFORM_MACRO = re.compile(r"\b(?!__\w+_MATH_)(?:_\w+|WIN32|WIN64|linux|unix)\b")

# The headers that are alike on every platform: C11's, pthreads, and those of the dependencies.
PORTABLE_HEADER = re.compile(
    r"(assert|ctype|errno|fenv|float|inttypes|limits|locale|math|setjmp|signal|stdalign|stdarg"
    r"|stdatomic|stdbool|stddef|stdint|stdio|stdlib|string|time|wchar"
    r"|pthread|expat|jansson|mpi|ttcross/\w+)\.h"
)

Sources = dict[str, str]  # the text of each file, by its path from the root


def component_of(path: str) -> str | None:
    return next((name for name in LAYERS if path.startswith(name + "/")), None)


def folder_of(path: str, component: str) -> str:
    parts = path.removeprefix(component + "/").split("/")
    return parts[0] if len(parts) > 1 else "."


def depth_of(folder: str, component: str) -> int | None:
    return next((i for i, layer in enumerate(LAYERS[component]) if folder in layer), None)


def included_by(path: str, sources: Sources) -> Iterator[str]:
    """The private files that a file includes, by any include path that a build might have."""
    folders = [posixpath.dirname(path), component_of(path) or ".", "lib", *LAYERS]
    for name in INCLUDE.findall(sources[path]):
        candidates = (posixpath.normpath(f"{folder}/{name}") for folder in folders)
        target = next((candidate for candidate in candidates if candidate in sources), None)
        if target:
            yield target


def fault_of(path: str, target: str, component: str) -> str | None:
    other = component_of(target)
    if target.startswith(PLATFORM):
        return None
    if other == BASE and component != BASE and component.startswith("lib/"):
        return None
    if other != component:
        return "which is private to another component"
    here, there = folder_of(path, component), folder_of(target, component)
    if here != there and (depth_of(there, component) or 0) <= (depth_of(here, component) or 0):
        return "which is not in a lower layer"
    return None


def platform_faults(path: str, text: str) -> Iterator[str]:
    if path.startswith(PLATFORM):
        return
    for name in SYSTEM_INCLUDE.findall(text):
        if not PORTABLE_HEADER.fullmatch(name):
            yield f"{path} includes <{name}>, which belongs in {PLATFORM}"
    for condition in CONDITION.findall(text):
        for macro in PLATFORM_MACRO.findall(condition):
            yield f"{path} tests {macro}, which belongs in {PLATFORM}"


def faults(sources: Sources) -> Iterator[str]:
    uses: dict[str, set[str]] = {}  # a source file and its header count as one module
    for path in sources:
        component = component_of(path)
        if not component or depth_of(folder_of(path, component), component) is None:
            yield f"{path} is in no layer; add its folder to tools/layers.py"
            continue
        yield from platform_faults(path, sources[path])
        module = posixpath.splitext(path)[0]
        for target in included_by(path, sources):
            if fault := fault_of(path, target, component):
                yield f"{path} includes {target}, {fault}"
            uses.setdefault(module, set()).update({posixpath.splitext(target)[0]} - {module})
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        yield "these include each other in a circle: " + ", ".join(error.args[1])


def prove() -> bool:
    headers = {
        "lib/base/error.h": "",
        "lib/base/platform/clock.h": "",
        "lib/ttcme/data/data.h": '#include "model/model.h"',
        "lib/ttcme/data/tally.h": '#include "data/data.h"',
        "lib/ttcme/fit/fit.h": "",
        "lib/ttcme/model/model.h": '#include "base/error.h"',
        "lib/ttcross/cross/cross.h": "",
    }
    includes = [
        ("lib/ttcme/network/a.c", "data/data.h", None),
        ("lib/ttcme/model/a.c", "data/data.h", "not in a lower layer"),
        ("lib/ttcme/model/a.c", "../data/data.h", "not in a lower layer"),
        ("lib/ttcme/network/a.c", "fit/fit.h", "not in a lower layer"),
        ("lib/ttcme/a.c", "cross/cross.h", "another component"),
        ("lib/ttcme/a.c", "ttcross/cross/cross.h", "another component"),
        ("lib/base/a.c", "model/model.h", "another component"),
        ("tools/command/a.c", "base/error.h", "another component"),
        ("lib/ttcme/data/data.c", "data/tally.h", "circle"),
        ("lib/ttcme/new/a.c", "data/data.h", "in no layer"),
        ("lib/base/a.c", "base/platform/clock.h", None),
        ("tools/command/a.c", "base/platform/clock.h", None),
        ("lib/base/platform/a.c", "base/error.h", "not in a lower layer"),
    ]
    cases = [(path, f'#include "{name}"', expected) for path, name, expected in includes] + [
        ("lib/base/a.c", "#include <pthread.h>", None),
        ("lib/base/a.c", "#include <unistd.h>", "belongs in"),
        ("tools/command/a.c", "#include <sys/stat.h>", "belongs in"),
        ("lib/ttcme/a.c", "#if LANE_BITS > 1", None),
        ("lib/ttcme/a.c", "#ifdef __FAST_MATH__", None),
        ("lib/ttcme/a.c", "#ifdef _WIN32", "belongs in"),
        ("lib/ttcme/a.c", "#elif LANE_BITS > 1 || \\\n defined(__APPLE__)", "belongs in"),
        ("lib/base/platform/a.c", "#ifdef _WIN32\n#include <windows.h>", None),
    ]
    all_right = True
    for path, text, expected in cases:
        found = "; ".join(faults(headers | {path: text}))
        right = expected in found if expected else not found
        print("as expected:" if right else "WRONG:", found or f"{path} may hold {text!r}")
        all_right &= right
    return all_right


def check() -> bool:
    paths = sorted([*ROOT.glob("lib/**/*.[ch]"), *ROOT.glob("tools/command/**/*.[ch]")])
    found = list(faults({p.relative_to(ROOT).as_posix(): p.read_text("utf-8") for p in paths}))
    print("\n".join(found) or f"the includes of {len(paths)} files keep to the layers")
    return not found


if __name__ == "__main__":
    sys.exit(0 if (prove() if sys.argv[1:] == ["prove"] else check()) else 1)

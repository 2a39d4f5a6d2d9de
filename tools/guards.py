#!/usr/bin/env python3
"""Checks that the floating-point guard of lib/base/platform/floating.h is not forgotten.

tools/guards.py          check this source tree
tools/guards.py prove    show on made-up files that each kind of fault is caught
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
EXPORTED = re.compile(r"^TTC\w*_API\s+([^;(]*?)(\w+)\(([^;]*)\);", re.MULTILINE)
FUNCTION_POINTER = re.compile(r"\(\*(\w+)\)\(")
HOST_CALL = re.compile(r"TTCI_CALL_HOST\([^;]*;")


def entry_faults(public: str, sources: dict[str, str]) -> Iterator[str]:
    code = "\n".join(sources.values())
    for returned, name, parameters in EXPORTED.findall(public):
        needed = returned.strip() in ("ttc_status", "double") or re.search(r"double \w", parameters)
        guarded = re.search(rf"\b{name}\([^;{{]*\)\s*{{\s*TTCI_GUARD_FLOATING\(\);", code)
        if needed and not guarded:
            yield f"{name}() does not open with TTCI_GUARD_FLOATING()"


def callback_faults(public: str, sources: dict[str, str]) -> Iterator[str]:
    """A callback is a function pointer named in a public header, or a member of such a type."""
    names = set(FUNCTION_POINTER.findall(public))
    code = "\n".join(sources.values())
    members = {member for name in names for member in re.findall(rf"\b{name} (\w+);", code)}
    for path, text in sources.items():
        for called in re.findall(r"(?:->|\.)(\w+)\(", HOST_CALL.sub("", text)):
            if called in names | members:
                yield f"{path} calls the host's {called}() outside TTCI_CALL_HOST()"


def faults(public: str, sources: dict[str, str]) -> list[str]:
    return [*entry_faults(public, sources), *callback_faults(public, sources)]


def prove() -> bool:
    public = "typedef int (*ttc_hook)(void *user);\nTTC_API ttc_status ttc_run(int n);"
    cases = [
        ("TTCI_GUARD_FLOATING(); TTCI_CALL_HOST(n = p->hook(0));", None),
        ("n++; TTCI_GUARD_FLOATING();", "does not open"),
        ("TTCI_GUARD_FLOATING(); n = p->hook(0);", "outside"),
    ]
    all_right = True
    for body, expected in cases:
        source = f"struct s {{ ttc_hook hook; }};\nttc_status ttc_run(int n) {{ {body} }}"
        found = "; ".join(faults(public, {"a.c": source}))
        right = expected in found if expected else not found
        print("as expected:" if right else "WRONG:", found or "no fault")
        all_right &= right
    return all_right


def read(pattern: str) -> dict[str, str]:
    return {
        path.relative_to(ROOT).as_posix(): COMMENT.sub("", path.read_text("utf-8"))
        for path in sorted(ROOT.glob(pattern))
    }


def check() -> bool:
    public = "\n".join(read("include/ttcross/*.h").values())
    exported = len(EXPORTED.findall(public))
    found = faults(public, read("lib/**/*.[ch]"))
    print("\n".join(found) or f"of {exported} exported functions, none lacks its guard")
    return exported > 0 and not found


if __name__ == "__main__":
    sys.exit(0 if (prove() if sys.argv[1:] == ["prove"] else check()) else 1)

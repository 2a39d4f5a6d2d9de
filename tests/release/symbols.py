"""Checks that the libraries export what their headers declare, each name in the right node."""

import re
from pathlib import Path

from checking import caught, require, run

# Each library's header, its version script in release 1.0, and the stem of its nodes' names.
LIBRARIES = {
    "ttcross": ("ttcross.h", "lib/ttcross/ttcross.map", "TTCROSS"),
    "ttcme": ("ttcme.h", "lib/ttcme/ttcme.map", "TTCME"),
    "ttcross-mpi": ("mpi.h", "lib/mpi/mpi.map", "TTCROSS_MPI"),
}


def released_names(script):
    return set(re.findall(r"^\s+(ttc\w+);", Path("old", script).read_text(), re.MULTILINE))


def exported_nodes(library):
    """The version node of each exported name; "" for a name that has none."""
    nodes = {}
    for line in run(f"nm -D --defined-only {library}").splitlines():
        _, kind, symbol = line.split()
        name, _, node = symbol.partition("@@")
        if kind != "A":  # that kind is the node itself
            nodes[name] = node
    return nodes


def compare(exported, declared, released, stem):
    for name in released:
        require(name in exported, f"{name} of release 1.0 is gone")
    for name in declared:
        require(name in exported, f"{name} is declared, but not exported")
    for name, node in exported.items():
        require(name in declared, f"{name} is exported, but not declared")
        wanted = f"{stem}_1.0" if name in released else f"{stem}_1.1"
        require(node == wanted, f"{name} is in node '{node}', and belongs in {wanted}")


def check():
    for library, (header, script, stem) in LIBRARIES.items():
        text = Path("today/include/ttcross", header).read_text()
        declared = set(re.findall(r"^TTC_API [^(]*?(\w+)\(", text, re.MULTILINE))
        exported = exported_nodes(f"today/lib/lib{library}.so")
        released = released_names(script)
        require(released, f"found no names in {script}")
        compare(exported, declared, released, stem)
        print(f"lib{library}: {len(released)} names of 1.0, and {len(declared - released)} new")


def prove():
    exported, released = {"old": "X_1.0", "new": "X_1.1"}, {"old"}
    declared = set(exported)
    compare(exported, declared, released, "X")
    with caught("a removed function", "is gone"):
        compare({"new": "X_1.1"}, {"new"}, released, "X")
    with caught("an old function in the new node", "belongs in X_1.0"):
        compare(exported | {"old": "X_1.1"}, declared, released, "X")
    with caught("a new function in the old node", "belongs in X_1.1"):
        compare(exported | {"new": "X_1.0"}, declared, released, "X")
    with caught("a function that no header declares", "not declared"):
        compare(exported, {"old"}, released, "X")
    with caught("a function that no version script lists", "not exported"):
        compare({"old": "X_1.0"}, declared, released, "X")

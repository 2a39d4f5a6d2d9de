#!/usr/bin/env python3
"""Checks that an installed copy keeps the promises made to release 1.0: check.py PREFIX

The work is done in a scratch folder. There, old/ is the source of 1.0, bin/ has the programs built
from it, and today/ is the installed copy. After each check, faults are planted to show that it can
fail.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import command
import journals
import programs
import symbols
from checking import FIXTURES, SOURCE, Broken, run

RELEASE = "fa95f66cff685ebb45322702e1d1c990eb4aa6e6"


def unpack_release():
    archive = Path("old.tar").resolve()
    if subprocess.run(["git", "-C", SOURCE, "archive", "-o", archive, RELEASE]).returncode != 0:
        sys.exit(
            f"This check needs release 1.0 (commit {RELEASE[:7]}), and git cannot find it.\n"
            "In a shallow clone, run `git fetch --unshallow`. In a copy that has no history,\n"
            "such as an unpacked archive, the check cannot run: use a full clone."
        )
    Path("old").mkdir()
    run("tar -xf old.tar -C old")


def check_all(prefix):
    unpack_release()
    Path("today").symlink_to(prefix)
    for snapshots in FIXTURES.glob("*.csv"):
        shutil.copy(snapshots, ".")
    os.environ["LD_LIBRARY_PATH"] = str(prefix / "lib")
    programs.build()
    for part in [symbols, programs, command, journals]:
        part.check()
        part.prove()


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    prefix = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        try:
            check_all(prefix)
        except Broken as complaint:
            sys.exit(f"A promise to release 1.0 is broken: {complaint}")


if __name__ == "__main__":
    main()

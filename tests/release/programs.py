"""Builds the programs of release 1.0, and runs its examples on today's libraries.

They are linked against stubs that have 1.0's names and version scripts. So they ask the loader for
just what a program built in the days of 1.0 would ask for, and 1.0's libraries need not be built.
"""

import re
import shlex
import shutil
import sys
from pathlib import Path

from checking import RATES, SOURCE, caught, require, run
from symbols import LIBRARIES, released_names

# Each example's compiler, and what it must print.
EXAMPLES = {
    "maximize.c": ("cc", "best 0 at 3 4 5 6 7 8 9 10"),
    "tune.c": ("cc -O2", "features 1111100000"),
    "integral.c": ("cc", r"integral 0\.014442\d*, exact 0\.014442"),
    "simulator.c": ("cc", "^0-1 0-2 0-3 0-4 0-5 beta"),
    "lambda.cpp": ("c++ -std=c++17", "worth 51"),
    "maximize.f90": ("gfortran", "best at 2 7 1 8"),
}


def build_stub(folder, library, names, script):
    Path(folder).mkdir(exist_ok=True)
    Path("stub.c").write_text("".join(f"int {name}(void) {{ return 1; }}\n" for name in names))
    file = f"lib{library}.so.1"
    run(f"cc -shared -fPIC stub.c -Wl,-soname,{file},--version-script={script} -o {folder}/{file}")


def build_program(name, compiler, sources, libraries=""):
    stubs = "-Lstubs -l:libttcme.so.1 -l:libttcross.so.1"
    run(f"{compiler} -Iold/include {sources} -Wl,-z,now {libraries} {stubs} -lm -o bin/{name}")


def build():
    """Puts the programs in bin/."""
    for library, (_, script, _) in LIBRARIES.items():
        build_stub("stubs", library, released_names(script), f"old/{script}")
    Path("bin").mkdir()
    for file, (compiler, _) in EXAMPLES.items():
        build_program(file, compiler, f"old/examples/{file}")
    build_program("infer_mpi", "mpicc", "old/examples/infer_mpi.c", "-l:libttcross-mpi.so.1")
    build_program("resume", "cc", shutil.copy(SOURCE / "tests/release/resume.c", "."))
    command = " ".join(map(str, Path("old/tools/command").glob("*.c")))
    jansson = run("pkg-config --cflags --libs jansson")
    build_program("ttcme", "cc -std=c11 -D_POSIX_C_SOURCE=200809L", command, jansson)


def expect(command, pattern):
    output = run(command)
    require(re.search(pattern, output), f"`{command}` does not print {pattern}, but\n{output}")


def check():
    for file, (_, pattern) in EXAMPLES.items():
        expect(f"bin/{file}", pattern)
    expect(f"{shlex.quote(sys.executable)} old/examples/maximize.py", r"\[3, 14, 15\]")

    snapshots = run(f"bin/ttcme simulate --network chain:6 {RATES} --duration 1000 --step 0.1")
    Path("chain6.csv").write_text(snapshots)
    expect("bin/ttcme infer chain6.csv --truth chain --json", '"wrong_links": 0')
    shutil.copy(SOURCE / "tools/local-mpiexec", "bin")
    expect("bin/local-mpiexec 2 bin/infer_mpi chain6.csv", "^1-2\n2-3\n3-4\n4-5\n5-6\n$")

    # The C++ wrapper is compiled into a program, so its promise is that old source compiles.
    run(
        "c++ -std=c++17 -fsyntax-only -Itoday/include old/examples/lambda.cpp old/tests/wrapper.cpp"
    )
    print("the examples and the command of 1.0 give the right results on today's libraries")


def prove():
    script = LIBRARIES["ttcross"][1]
    moved = Path("old", script).read_text().replace("ttc_maximize;", "")
    Path("moved.map").write_text(moved + "TTCROSS_1.1 { ttc_maximize; } TTCROSS_1.0;")
    build_stub("moved", "ttcross", released_names(script), "moved.map")
    with caught("a library without a version that is asked for", "ttc_maximize, version"):
        run("env LD_LIBRARY_PATH=moved:stubs bin/maximize.c")
    with caught("a wrong result", "does not print"):
        expect("bin/maximize.c", "best 1 at")

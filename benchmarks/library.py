"""Runs a search through libttcross's C interface: this build's, or that of release 1.0."""

import ctypes
import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from ctypes import byref, c_char_p, c_double, c_int32, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from common import BUILD, RELEASE, release_build

CROSSES = {"greedy": 1, "maxvol": 2}
PLAIN_PEERS = {"annealing": "maximize_by_annealing", "local-search": "maximize_by_local_search"}
WITHOUT = "without:"  # and then moves, joined by commas
RESULT_TYPES = {
    "ttc_last_error": c_char_p,
    "ttc_result_value": c_double,
    "ttc_result_index": ctypes.POINTER(c_int32),
    "ttc_result_evaluations": c_uint64,
    "ttc_result_history_count": c_size_t,
    "ttc_result_history_evaluations": c_uint64,
    "ttc_result_history_value": c_double,
}
BatchObjective = ctypes.CFUNCTYPE(
    ctypes.c_int, c_void_p, c_size_t, c_size_t, ctypes.POINTER(c_double), c_void_p
)


def load(path: object) -> ctypes.CDLL:
    library = ctypes.CDLL(str(path))
    for name, result in RESULT_TYPES.items():
        getattr(library, name).restype = result
    return library


# This build's library, with problems.h and searches.h.
SEARCHES = load(BUILD / "benchmarks/libsearches.so")
SEARCHES.move_name.restype = c_char_p


def listed(name_at: Callable[[int], bytes | None]) -> list[str]:
    """The names that a C function gives for 0, 1, ..., until it gives NULL."""
    names: list[str] = []
    while name := name_at(len(names)):
        names.append(name.decode())
    return names


MOVES = listed(lambda i: SEARCHES.move_name(c_size_t(i)))


@cache
def release() -> ctypes.CDLL:
    return load(release_build() / "lib/ttcross/libttcross.so")


@dataclass
class Task:
    """A problem, and the options of a run. The objective is a ttc_batch_objective."""

    sizes: Sequence[int]
    objective: Any
    budget: int
    seed: int
    user: Any = None
    unordered: Sequence[int] = ()
    batch_size: int = 1
    target: float | None = None
    noisy: bool = False
    known: list[tuple[Sequence[int], float]] = field(default_factory=list)


def python_objective(dims: int, value: Callable[[bytes], float]) -> Any:
    """A ttc_batch_objective that hands `value` each point as packed 32-bit integers."""
    size = dims * ctypes.sizeof(c_int32)

    def objective(indices: int, count: int, _dims: int, values: Any, _user: int) -> int:
        for i in range(count):
            values[i] = value(ctypes.string_at(indices + i * size, size))
        return 0

    return BatchObjective(objective)


def integers(values: Sequence[int]) -> Any:
    return (c_int32 * len(values))(*values)


def maximize(method: str, task: Task) -> dict[str, Any]:
    """Runs "auto", the same without some moves, a cross, a plain peer or release 1.0.

    Release 1.0 cannot be told of noise or of unordered variables, and of the known results it can
    only start from the best. That costs it an evaluation, which the caller allows for.
    """
    library = release() if method == RELEASE else SEARCHES

    def call(name: str, *arguments: object) -> None:
        if getattr(library, name)(*arguments):
            raise RuntimeError(f"{name}: {library.ttc_last_error().decode()}")

    problem, options, result = c_void_p(), c_void_p(), c_void_p()
    dims, sizes = c_size_t(len(task.sizes)), integers(task.sizes)
    with ExitStack() as cleanup:
        cleanup.callback(library.ttc_problem_destroy, problem)
        cleanup.callback(library.ttc_options_destroy, options)
        cleanup.callback(library.ttc_result_destroy, result)
        call("ttc_problem_create_batch", dims, sizes, task.objective, task.user, byref(problem))
        call("ttc_options_create", byref(options))
        call("ttc_options_set_method", options, CROSSES.get(method, 0))
        call("ttc_options_set_max_evaluations", options, c_uint64(task.budget))
        call("ttc_options_set_seed", options, c_uint64(task.seed))
        call("ttc_options_set_batch_size", options, c_size_t(task.batch_size))
        if task.target is not None:
            call("ttc_options_set_target", options, c_double(task.target))
        if method != RELEASE:
            if task.noisy:
                call("ttc_options_set_noisy", options, 1)
            for k in task.unordered:
                call("ttc_problem_set_unordered", problem, c_size_t(k))
            for point, value in task.known:
                call("ttc_options_add_result", options, integers(point), dims, c_double(value))
        elif task.known:
            best, _ = max(task.known, key=lambda known: known[1])
            call("ttc_options_add_start", options, integers(best), dims)
        begun = time.process_time()
        if method.startswith(WITHOUT):
            left_out = method.removeprefix(WITHOUT).encode()
            call("maximize_without", problem, options, left_out, byref(result))
        else:
            call(PLAIN_PEERS.get(method, "ttc_maximize"), problem, options, byref(result))
        return {"seconds": time.process_time() - begun} | read(library, result, len(task.sizes))


def read(library: ctypes.CDLL, result: c_void_p, dims: int) -> dict[str, Any]:
    count, value = library.ttc_result_history_evaluations, library.ttc_result_history_value
    steps = map(c_size_t, range(library.ttc_result_history_count(result)))
    return {
        "history": [(count(result, i), value(result, i)) for i in steps],
        "evaluations": library.ttc_result_evaluations(result),
        "point": library.ttc_result_index(result)[:dims],
        "value": library.ttc_result_value(result),
    }

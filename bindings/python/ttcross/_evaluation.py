"""Calls the objective: one point at a time, in batches, or on an executor's workers."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import ArgumentError, NoPointError
from ._numbers import as_real, as_reals
from ._options import Task
from ._progress import Reporter
from ._space import Space
from ._workers import Workers

VALUE = "the objective's value"


def point_objective(f: Callable[[Any], Any], space: Space) -> Callable[[bytes], float]:
    return lambda index: as_real(f(space.decode(index)), VALUE)


def batch_objective(
    f: Callable[[Any], Any], space: Space, vectorized: bool, workers: Workers | None
) -> Callable[[bytes, bytearray], None]:
    """Workers share a batch: point by point or, if `f` is vectorised, in equal parts."""

    def parts(indices: NDArray[np.int32], values: NDArray[np.float64]) -> Iterator[Any]:
        """Pairs of an argument of `f`, and a function that stores the answer."""
        if not vectorized:
            for i, index in enumerate(indices):
                yield space.decode(index.tobytes()), partial(_store_value, values, i)
            return
        count = min(workers.count if workers else 1, len(values))
        for rows, out in zip(*(np.array_split(a, count) for a in (indices, values)), strict=True):
            yield space.decode_batch(rows), partial(_store_values, out)

    def evaluate(points: bytes, out: bytearray) -> None:
        if not points:
            return
        indices = np.frombuffer(points, np.int32).reshape(-1, len(space.sizes))
        work = parts(indices, np.frombuffer(out, np.float64))
        if workers is None:
            for argument, store in work:
                store(f(argument))
            return
        try:
            for argument, store in work:
                if workers.busy >= workers.count:
                    workers.collect_one()
                workers.start(f, argument, store)
            while workers.busy:
                workers.collect_one()
        except BaseException as error:
            workers.wind_down(error)
            raise

    return evaluate


def _store_value(values: NDArray[np.float64], i: int, answer: Any) -> None:
    values[i] = as_real(answer, VALUE)


def _store_values(values: NDArray[np.float64], answer: Any) -> None:
    given = as_reals(answer, "the objective's values")
    if given.shape not in (values.shape, (len(values), 1)):
        raise ArgumentError(
            f"a vectorized objective must return one value for each of its {len(values)} points, "
            f"not the shape {given.shape}"
        )
    values[:] = given.ravel()


def search_asynchronously(
    minimize: bool,
    f: Callable[[Any], Any],
    task: Task,
    workers: Workers,
    report: Reporter | None,
) -> _core.RawResult:
    """Gives each worker a new point as soon as it is free."""
    search = task.call(_core.search_create, minimize, task.sizes, task.settings, task.predicate)

    def tell(index: bytes, answer: Any) -> None:
        _core.search_tell(search, task.predicate, index, as_real(answer, VALUE))

    def start_free_workers() -> None:
        while workers.busy < workers.count and (index := _core.search_ask(search, task.predicate)):
            workers.start(f, task.space.decode(index), partial(tell, index))

    requested = False
    try:
        start_free_workers()
        while workers.busy:
            workers.collect_one()
            if report and report(_core.search_result(search)):
                requested = True
            if not requested:
                start_free_workers()
        result = _core.search_result(search)
    except BaseException as error:
        workers.wind_down(error)
        raise
    finally:
        _core.search_close(search)

    if not result["best"]:
        raise NoPointError(
            f"no usable point: of {result['evaluations']} evaluations, {result['failures']} "
            "failed with NaN and the rest were infeasible; give a feasible start"
        )
    if requested and result["stop"] == "none":
        result["stop"] = "request"
    return result

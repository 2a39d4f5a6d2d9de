"""The functions that call an objective: maximize(), minimize() and interpolate()."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import Any, Unpack

from . import _core
from ._calling import taking_a_point
from ._evaluation import batch_objective, point_objective, search_asynchronously
from ._options import OptimizeOptions, RunOptions, SpaceLike, Task, check_keywords
from ._progress import Bar, Reporter, make_reporter
from ._result import Result, make_result
from ._train import Interpolant, make_interpolant
from ._workers import Workers, make_workers

VECTORIZED_BATCH_SIZE = 32
BATCH_SIZE_PER_WORKER = 2


def maximize(
    f: Callable[..., Any],
    space: SpaceLike,
    budget: float | None = None,
    **options: Unpack[OptimizeOptions],
) -> Result:
    """Seeks the point at which `f` is largest.

    An exception from `f`, a constraint or the callback ends the run, and is raised as itself.

    Args:
        f: Returns a number: NaN for a failed point, and -inf for an infeasible one.
        space: A list of sizes, and `f` gets an array of indices. Or a dict from names to sequences
            of values, and `f` gets a dict; or keywords, if its parameters have those names.
        budget: The most evaluations, or math.inf. Default: 10,000, or 100 for each variable.
        constraints: A `Linear`, a function of a point that returns whether it is allowed, or a
            list of these. A forbidden point costs no budget.
        conditions: `{variable: {parent: values}}`. The variable matters only while one of its
            parents matters and has such a value. Otherwise a dict omits it, and its index is 0.
        permutations: Groups of n neighbouring variables that take their n values in some order.
        unordered: Variables whose numbers are categories. Other values are always unordered.
        starts: Points to evaluate first.
        known: Pairs of a point and its value, which cost no budget.
        target: A value that is good enough.
        max_seconds: The time after which no evaluation starts.
        seed: Equal seeds give equal runs, unless workers are asynchronous. Default: 0.
        noisy: Whether `f` gives different values at one point.
        best_count: How many points `Result.best` keeps. Default: 1.
        vectorized: Whether `f` takes many points, as the rows of an array or as a dict of
            columns, and returns a value for each.
        executor: A `concurrent.futures.Executor` that runs `f`. It is left open.
        workers: How many evaluations run at once. Default: the executor's workers. Without an
            executor, they run on threads.
        batch_size: The points wanted at once. With it, workers share batches, and the result does
            not depend on timing. Without it they are asynchronous, unless `f` is `vectorized`: then
            the default is 32 for each worker.
        journal: A file that records each evaluation, from which the same call resumes.
        label: Names the objective. A journal with another label is refused.
        progress: Whether to draw a bar on standard error.
        callback: Gets the `Result` so far after each evaluation or batch. It stops the run by
            returning True or raising StopIteration.
        cache_limit: The bytes for remembering values. Default: 1 GiB.
        method: "auto", or one of the crosses "greedy" and "maxvol", which search less well and
            take `tolerance`, `max_rank`, `max_sweeps` and `temperature`.
    """
    given = check_keywords(options, OptimizeOptions, "maximize")
    task = Task(space, budget, given)
    return make_result(_run("maximize", f, task, budget, given)[0], task.space)


def minimize(
    f: Callable[..., Any],
    space: SpaceLike,
    budget: float | None = None,
    **options: Unpack[OptimizeOptions],
) -> Result:
    """As `maximize`, for the smallest value. Here +inf marks an infeasible point."""
    given = check_keywords(options, OptimizeOptions, "minimize")
    task = Task(space, budget, given)
    return make_result(_run("minimize", f, task, budget, given)[0], task.space)


def interpolate(
    f: Callable[..., Any],
    space: SpaceLike,
    budget: float | None = None,
    **options: Unpack[RunOptions],
) -> Interpolant:
    """Fits a tensor train to `f` on the whole space.

    A run that a limit ends still gives a train, so read its `stop` and `error`. The other
    arguments are those of `maximize`, but for those that narrow the space or concern best points.

    Args:
        budget: The most evaluations. Default: 10,000,000.
        tolerance: The largest error, relative to the largest modulus. Default: 1e-8.
        max_rank: The largest rank.
        max_sweeps: The most sweeps.
        method: "greedy" (the default) needs the fewest evaluations; "maxvol" makes large batches.
        temperature: If given, the train fits exp((f - shift) / temperature).
        starts: Points that the train must fit, such as narrow peaks.
    """
    given = check_keywords(options, RunOptions, "interpolate")
    raw, train = _run("interpolate", f, Task(space, budget, given), budget, given)
    assert train is not None  # a run without one raises an error
    return make_interpolant(train, raw, tempered=bool(given.get("temperature")))


def _run(
    goal: str, f: Callable[..., Any], task: Task, budget: float | None, options: dict[str, Any]
) -> tuple[_core.RawResult, _core.TrainHandle | None]:
    f = taking_a_point(f, task.space, "the objective")
    bar = Bar(budget, shows_value=goal != "interpolate") if options.get("progress") else None
    report = make_reporter(bar, options.get("callback"), task.space)
    workers = make_workers(options.get("executor"), options.get("workers"))
    try:
        with workers or contextlib.nullcontext():
            if workers and not _needs_batches(goal, options):
                raw = search_asynchronously(goal == "minimize", f, task, workers, report)
                train = None
            else:
                raw, train = _run_in_library(goal, f, task, options, workers, report)
        if bar:
            bar.draw(raw)
        return raw, train
    finally:
        if bar:
            bar.end_line()


def _needs_batches(goal: str, options: dict[str, Any]) -> bool:
    """Only the default search can be asynchronous. A limit on ranks or sweeps chooses a cross."""
    return (
        goal == "interpolate"
        or options.get("method", "auto") != "auto"
        or any(options.get(name) for name in ("max_rank", "max_sweeps", "vectorized", "batch_size"))
    )


def _run_in_library(
    goal: str,
    f: Callable[[Any], Any],
    task: Task,
    options: dict[str, Any],
    workers: Workers | None,
    report: Reporter | None,
) -> tuple[_core.RawResult, _core.TrainHandle | None]:
    vectorized = bool(options.get("vectorized"))
    if not vectorized and not workers:
        one = point_objective(f, task.space)
        return task.call(
            _core.run, goal, task.sizes, task.settings, task.predicate, one, False, report
        )

    size = VECTORIZED_BATCH_SIZE if vectorized else BATCH_SIZE_PER_WORKER
    size *= workers.count if workers else 1
    settings = [("batch_size", (size,)), *task.settings]  # so that the user's own size wins
    many = batch_objective(f, task.space, vectorized, workers)
    return task.call(_core.run, goal, task.sizes, settings, task.predicate, many, True, report)

"""Runs the objective on an executor."""

import contextlib
import os
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from typing import Any, Self

from ._numbers import as_whole

# On some systems a wait cannot be interrupted, so it is made in parts.
SECONDS_OF_WAITING = 0.2


class Workers:
    """Hands each answer to the receiver that was given with its point, on the caller's thread.

    It is the context of one run. Without an executor, it has threads of its own for that long.
    """

    def __init__(self, executor: Executor | None, count: int) -> None:
        self.count = count
        self._owns_executor = executor is None
        self._executor = ThreadPoolExecutor(count) if executor is None else executor
        self._receivers: dict[Future[Any], Callable[[Any], None]] = {}

    @property
    def busy(self) -> int:
        return len(self._receivers)

    def start(self, f: Callable[[Any], Any], point: Any, receive: Callable[[Any], None]) -> None:
        self._receivers[self._executor.submit(f, point)] = receive

    def collect_one(self) -> None:
        while not (done := wait(self._receivers, SECONDS_OF_WAITING, FIRST_COMPLETED).done):
            pass
        future = next(each for each in self._receivers if each in done)
        self._receivers.pop(future)(future.result())

    def wind_down(self, error: BaseException) -> None:
        """Cancels what is queued, and collects what is under way; after Ctrl-C, what is done."""
        started = [future for future in self._receivers if not future.cancel()]
        # What is done comes first, in case the wait for the rest is interrupted.
        for future in sorted(started, key=lambda each: not each.done()):
            if isinstance(error, Exception) or future.done():
                with contextlib.suppress(Exception):  # a later error must not hide the first
                    if future.exception() is None:
                        self._receivers[future](future.result())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._owns_executor:
            self._executor.shutdown(wait=all(future.done() for future in self._receivers))


def make_workers(executor: Any, count: int | None) -> Workers | None:
    """None if the caller's thread is to do the work."""
    if count is not None:
        count = as_whole(count, "workers", 1)
    if executor is None:
        return Workers(None, count) if count and count > 1 else None
    if not hasattr(executor, "submit"):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    # Executors have no public count of their workers.
    return Workers(executor, count or getattr(executor, "_max_workers", 0) or os.cpu_count() or 1)

"""Reports a run's progress, to a callback and as a bar."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable

from . import _core
from ._result import Result, make_result
from ._space import Space

# Is told each result so far, and says whether to stop.
Reporter = Callable[["_core.RawResult"], bool]

BAR_WIDTH = 24
SECONDS_BETWEEN_DRAWINGS = 0.1
SECONDS_BETWEEN_DRAWINGS_IN_A_LOG = 2.0


class Bar:
    """One line on standard error. Without a budget it has only the counts."""

    def __init__(self, budget: float | None, shows_value: bool) -> None:
        self._budget = None if budget is None or budget == math.inf else int(budget)
        self._shows_value = shows_value
        self._started = time.monotonic()
        self._due = self._started
        self._length = 0
        on_screen = sys.stderr is not None and sys.stderr.isatty()
        self._pause = SECONDS_BETWEEN_DRAWINGS if on_screen else SECONDS_BETWEEN_DRAWINGS_IN_A_LOG

    def update(self, result: _core.RawResult) -> None:
        if time.monotonic() >= self._due:
            self.draw(result)

    def draw(self, result: _core.RawResult) -> None:
        now, done = time.monotonic(), result["evaluations"]
        line = f"{done} evaluations"
        if self._budget:
            filled = "#" * min(BAR_WIDTH * done // self._budget, BAR_WIDTH)
            line = f"[{filled:-<{BAR_WIDTH}}] {done}/{self._budget} evaluations"
        if self._shows_value:
            line += f", best {result['value']:.6g}"
        line += f", {now - self._started:.0f} s"
        print("\r" + line.ljust(self._length), end="", file=sys.stderr, flush=True)
        self._length, self._due = len(line), now + self._pause

    def end_line(self) -> None:
        if self._length:
            print(file=sys.stderr, flush=True)


def make_reporter(
    bar: Bar | None, callback: Callable[[Result], object] | None, space: Space
) -> Reporter | None:
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be callable, not {callback!r}")

    def report(raw: _core.RawResult) -> bool:
        if bar:
            bar.update(raw)
        try:
            return callback is not None and bool(callback(make_result(raw, space)))
        except StopIteration:
            return True

    return report if bar or callback is not None else None

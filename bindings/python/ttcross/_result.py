"""What a search found."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._space import Space


@dataclass(frozen=True)
class Result:
    """What a search found.

    Attributes:
        value: The best value; with `noisy`, a mean.
        point: Where it is, as the objective got it. None until there is a usable value.
        evaluations: The points handed to the objective, now or by way of the journal.
        stop: Why the search ended: "budget", "target", "time", "request", "exhausted" (the answer
            is exact) or "stalled"; for a cross also "tolerance", "rank" or "sweeps". It is "none"
            while the search goes on.
        index: The place of each variable's value in its sequence. Empty while `point` is None.
        best: Pairs of a point and its value, best first; `best_count` says how many.
        history: For each improvement, the pair of the evaluations so far and the value.
        failures: The evaluations that gave NaN.
        replayed: The evaluations that the journal answered.
    """

    value: float
    point: Any = field(compare=False)
    evaluations: int
    stop: str
    index: tuple[int, ...] = field(repr=False)
    best: list[tuple[Any, float]] = field(repr=False, compare=False)
    history: list[tuple[int, float]] = field(repr=False)
    failures: int = field(repr=False)
    replayed: int = field(repr=False)


def make_result(raw: _core.RawResult, space: Space) -> Result:
    index = raw["best"][0][0] if raw["best"] else b""
    return Result(
        value=raw["value"],
        point=space.decode(index) if index else None,
        evaluations=raw["evaluations"],
        stop=raw["stop"],
        index=tuple(memoryview(index).cast("i")),
        best=[(space.decode(point), value) for point, value in raw["best"]],
        history=raw["history"],
        failures=raw["failures"],
        replayed=raw["replayed"],
    )

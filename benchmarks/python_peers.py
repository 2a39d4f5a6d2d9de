"""Optimisers from PyPI. Each is restarted until its budget, or its time, is spent."""

import contextlib
import io
import time
import warnings
from collections.abc import Callable
from itertools import count
from typing import Any

import nevergrad
import numpy as np
import teneva
from protes import protes
from suite import BlackBox, Instance, Spent
from ttopt import TTOpt

SECONDS = 20  # for one run; some peers ask mostly for points that they have seen


def by_ttopt(box: BlackBox, seed: int) -> None:
    """Minimising -f turns on its smoothing; at rank 2 that is its best setting on this suite."""
    TTOpt(
        f=lambda points: -box.values(points),
        d=len(box.shape),
        n=box.shape[0],
        evals=box.budget,
        is_func=False,
    ).optimize(2, seed=seed)


def by_teneva(box: BlackBox, seed: int) -> None:
    """A cross from rank 1, growing by 1; after each sweep the train's maximum is tried."""

    def propose(train: Any, _info: Any, _options: Any) -> None:
        box.values([teneva.optima_tt(train)[2]])

    start = teneva.rand(box.shape, 1, seed=seed)
    teneva.cross(box.values, start, nswp=10, dr_min=1, dr_max=1, cb=propose)


def by_protes(box: BlackBox, seed: int) -> None:
    protes(box.values, len(box.shape), box.shape[0], m=2 * box.budget, is_max=True, seed=seed)


def by_ngopt(box: BlackBox, seed: int) -> None:
    space = nevergrad.p.TransitionChoice(range(box.shape[0]), repetitions=len(box.shape))
    space.random_state = np.random.RandomState(seed)
    optimiser = nevergrad.optimizers.NGOpt(space, budget=box.budget)
    optimiser.minimize(lambda point: -float(box.values([point])[0]))


PEERS: dict[str, Callable[[BlackBox, int], None]] = {
    "ttopt": by_ttopt,
    "teneva": by_teneva,
    "protes": by_protes,
    "NGOpt": by_ngopt,
}


def run_peer(method: str, name: str, seed: int, budget: int, shuffled: bool) -> dict[str, Any]:
    box = BlackBox(Instance(name, seed, shuffled), budget, SECONDS)
    begun = time.perf_counter()
    with (
        contextlib.suppress(Spent),
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
    ):
        for restart in count():
            PEERS[method](box, 1000 * seed + restart)
    own = (time.perf_counter() - begun - box.seconds) / max(len(box.seen), 1)
    return {"history": box.history, "own_seconds": own, "cut": len(box.seen) < budget}

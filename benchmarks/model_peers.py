"""The peers for small budgets, which fit a model at every step, and a cache of their runs.

They treat all variables alike, so a run on the shuffled instance stands for both orders.
"""

import contextlib
import json
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from suite import BlackBox, Instance, Spent, scale

TIMED_SEED = 1  # this instance's runs go on past the best value known, so that they can be timed


def new_point_near(box: BlackBox, point: list[int], random: Any) -> list[int]:
    """Changes random variables until the point is one that has not been evaluated."""
    point = point.copy()
    while np.array(point, np.int32).tobytes() in box.seen:
        k = random.integers(len(point))
        point[k] = int(random.integers(box.shape[k]))
    return point


def by_optuna(sampler_name: str, box: BlackBox, seed: int) -> None:
    """A sampler at its defaults. It often repeats a point, and then gets a new one nearby."""
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    space = {
        f"x{k:02}": optuna.distributions.CategoricalDistribution(range(size))
        if size == 2 or k in box.instance.unordered
        else optuna.distributions.IntDistribution(0, size - 1)
        for k, size in enumerate(box.shape)
    }
    sampler = getattr(optuna.samplers, sampler_name)(seed=seed)
    study = optuna.create_study(direction="maximize", sampler=sampler)
    random = np.random.default_rng([seed, 1])

    def add(point: list[int]) -> None:
        params, value = dict(zip(space, point, strict=True)), box.value(point)
        study.add_trial(optuna.trial.create_trial(params=params, distributions=space, value=value))

    for key in list(box.seen):
        add(np.frombuffer(key, np.int32).tolist())
    while len(box.seen) < box.budget:
        trial = study.ask(space)
        asked = [trial.params[name] for name in space]
        point = new_point_near(box, asked, random)
        if point == asked:
            study.tell(trial, box.value(point))
        else:
            study.tell(trial, state=optuna.trial.TrialState.FAIL)
            add(point)


def by_plain_process(box: BlackBox, seed: int) -> None:
    from gaussian_process import by_gaussian_process

    by_gaussian_process(box, seed)


PEERS: dict[str, Callable[[BlackBox, int], None]] = {
    "gp": by_plain_process,
    "optuna-tpe": partial(by_optuna, "TPESampler"),
    "optuna-gp": partial(by_optuna, "GPSampler"),
}


def run_peer(method: str, name: str, seed: int, budget: int, known: int) -> dict[str, Any]:
    """The history counts the evaluations that follow the `known` random results."""
    box = BlackBox(Instance(name, seed, shuffled=True), known + budget)
    for point, _ in box.instance.random_results(known):
        box.value(point)
    given = len(box.seen)
    box.budget = given + budget
    if seed != TIMED_SEED:
        box.target = scale(name, seed)[1]
    begun = time.process_time()
    with contextlib.suppress(Spent), warnings.catch_warnings(action="ignore"):
        PEERS[method](box, seed)
    return {
        "history": [(max(count - given, 0), value) for count, value in box.history],
        "evaluations": len(box.seen) - given,
        "seconds": time.process_time() - begun,
    }


@dataclass
class PeerCache:
    """A folder with a file for each run. Empty it when a problem or a peer changes."""

    folder: Path
    may_run: bool
    missing: set[Path] = field(default_factory=set)

    def get(self, method: str, name: str, seed: int, budget: int, known: int = 0) -> Any:
        """The run, or None if it is missing and may not be made."""
        path = self.folder / f"{method}_{name}_{seed}_{known}+{budget}.json"
        if not path.exists():
            if not self.may_run:
                self.missing.add(path)
                return None
            self.folder.mkdir(parents=True, exist_ok=True)
            unfinished = path.with_suffix(".part")
            unfinished.write_text(json.dumps(run_peer(method, name, seed, budget, known)))
            unfinished.replace(path)
        return json.loads(path.read_text())

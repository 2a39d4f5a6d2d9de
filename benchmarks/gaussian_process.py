"""A plain Bayesian optimiser: a Gaussian process, and the point of most expected improvement.

The kernel is Matern 5/2 with one length scale. An ordered variable spans a distance of 1, and two
values of an unordered one are 1 apart. The length scale and the noise are chosen from a grid by
marginal likelihood.
"""

from itertools import product
from typing import Any

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.special import ndtr
from suite import BlackBox

RANDOM_STARTS = 10  # evaluations before the first model
REFIT_EVERY = 10  # evaluations between choices of the length scale and the noise
LENGTHS = (0.125, 0.25, 0.5, 1, 2)  # times the square root of the number of variables
NOISES = (1e-6, 1e-3, 1e-2, 1e-1)  # as shares of the variance
RANDOM_CANDIDATES = 200
ASCENT_STEPS = 10


def matern(a: Any, b: Any, length: float) -> Any:
    squares = (a * a).sum(1)[:, None] + (b * b).sum(1) - 2 * a @ b.T
    r = np.sqrt(5 * np.maximum(squares, 0)) / length
    return (1 + r + r * r / 3) * np.exp(-r)


class Model:
    """The posterior, given values of mean 0 at rows of coordinates."""

    def __init__(self, coordinates: Any, values: Any, length: float, noise: float) -> None:
        self.coordinates, self.best = coordinates, values.max()
        self.length, self.noise = length, noise
        kernel = matern(coordinates, coordinates, length) + noise * np.eye(len(values))
        self.factor = cholesky(kernel, lower=True, check_finite=False)
        self.whitened = self.whiten(values)
        self.variance = max(np.mean(self.whitened**2), 1e-12)
        half_log_determinant = np.log(self.factor.diagonal()).sum()
        self.log_likelihood = -len(values) / 2 * np.log(self.variance) - half_log_determinant

    def whiten(self, columns: Any) -> Any:
        return solve_triangular(self.factor, columns, lower=True, check_finite=False)

    def expected_improvement(self, coordinates: Any) -> Any:
        cross = self.whiten(matern(coordinates, self.coordinates, self.length).T)
        deviation = np.sqrt(self.variance * np.maximum(1 - (cross * cross).sum(0), 1e-12))
        z = (self.whitened @ cross - self.best) / deviation
        return deviation * (z * ndtr(z) + np.exp(-z * z / 2) / np.sqrt(2 * np.pi))


class Optimiser:
    """Proposes points for a black box, from all that it has seen."""

    def __init__(self, box: BlackBox, seed: int) -> None:
        self.box, self.random = box, np.random.default_rng([seed, 1])
        self.codes = [  # [variable][value]: coordinates
            np.eye(size) / np.sqrt(2)
            if k in box.instance.unordered
            else np.linspace(0, 1, size)[:, None]
            for k, size in enumerate(box.shape)
        ]
        self.changes = np.array([(k, v) for k, size in enumerate(box.shape) for v in range(size)])
        self.grid = list(product(np.sqrt(len(box.shape)) * np.array(LENGTHS), NOISES))
        self.model: Model | None = None

    def encode(self, points: Any) -> Any:
        return np.hstack([code[points[:, k]] for k, code in enumerate(self.codes)])

    def random_points(self, count: int) -> Any:
        return self.random.integers(0, self.box.shape, (count, len(self.box.shape)), np.int32)

    def neighbours(self, point: Any) -> Any:
        points = np.tile(point, (len(self.changes), 1))
        points[np.arange(len(points)), self.changes[:, 0]] = self.changes[:, 1]
        return points

    def fit(self, points: Any, values: Any) -> Model:
        coordinates, standard = self.encode(points), (values - values.mean()) / (values.std() or 1)
        settings = self.grid
        if self.model and len(values) % REFIT_EVERY:
            settings = [(self.model.length, self.model.noise)]
        models = (Model(coordinates, standard, *setting) for setting in settings)
        self.model = max(models, key=lambda model: model.log_likelihood)
        return self.model

    def propose(self) -> Any:
        """Ascends by single changes from the best of random points and the leader's neighbours."""
        seen = self.box.seen
        if len(seen) < RANDOM_STARTS:
            return self.random_points(1)[0]
        points = np.frombuffer(b"".join(seen), np.int32).reshape(len(seen), -1)
        values = np.array(list(seen.values()))
        model = self.fit(points, values)
        leader = points[values.argmax()]
        candidates = np.vstack([self.random_points(RANDOM_CANDIDATES), self.neighbours(leader)])
        choice, most = candidates[0], -np.inf
        for _ in range(ASCENT_STEPS):
            gains = model.expected_improvement(self.encode(candidates))
            gains[[point.tobytes() in seen for point in candidates]] = -np.inf
            if gains.max() <= most:
                break
            choice, most = candidates[gains.argmax()], gains.max()
            candidates = self.neighbours(choice)
        return choice


def by_gaussian_process(box: BlackBox, seed: int) -> None:
    optimiser = Optimiser(box, seed)
    while True:
        box.value(optimiser.propose())

"""Tensor trains."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Sequence
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import ArgumentError
from ._numbers import INT32_MAX, as_indices, as_real, as_reals, as_whole

# Many entries are computed in parts, between which Ctrl-C is noticed.
POINTS_AT_ONCE = 4096

Weights = Sequence[ArrayLike | None] | None


class Train:
    """A tensor train: the entry at (i, j, ...) is the product cores[0][:, i] @ cores[1][:, j] ...

    Core k has the shape (ranks[k], shape[k], ranks[k + 1]), and the first and last ranks are 1.
    A train never changes. Trains of one shape can be added and subtracted. Where a result may be
    out of range, `log=True` gives the logarithm of its modulus.
    """

    def __init__(self, cores: Iterable[ArrayLike]) -> None:
        arrays = [as_reals(core, "a core's entries") for core in cores]
        if not arrays:
            raise ArgumentError("a train needs at least one core")
        ranks = [1]
        for k, core in enumerate(arrays):
            if core.ndim != 3 or core.shape[0] != ranks[k] or core.size == 0:
                raise ArgumentError(
                    f"core {k} must have a shape ({ranks[k]}, size, rank), not {core.shape}"
                )
            ranks.append(core.shape[2])
        sizes = np.array([core.shape[1] for core in arrays], np.int32)
        entries = np.concatenate([core.ravel() for core in arrays])
        self._hold(_core.train_create(sizes, np.array(ranks, np.uintp), entries))

    def _hold(self, handle: _core.TrainHandle) -> None:
        self._handle = handle
        sizes, ranks = _core.train_shape(handle)
        self._shape = tuple(np.frombuffer(sizes, np.int32).tolist())
        self._ranks = tuple(np.frombuffer(ranks, np.uintp).tolist())

    @classmethod
    def _from_handle(cls, handle: _core.TrainHandle) -> Self:
        train = cls.__new__(cls)
        train._hold(handle)
        return train

    @staticmethod
    def load(path: str | os.PathLike[str]) -> Train:
        """Reads what `save` or the C library wrote."""
        return Train._from_handle(_core.train_load(os.fsencode(path)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the train as consecutive NumPy arrays. A failure leaves the file as it was."""
        _core.train_save(self._handle, os.fsencode(path))

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of values of each variable."""
        return self._shape

    @property
    def ranks(self) -> tuple[int, ...]:
        """The ranks around and between the cores."""
        return self._ranks

    @property
    def cores(self) -> list[NDArray[np.float64]]:
        """Read-only copies of the cores."""
        return [
            np.frombuffer(_core.train_core(self._handle, k)).reshape(self.ranks[k], size, -1)
            for k, size in enumerate(self.shape)
        ]

    def __call__(self, points: ArrayLike) -> Any:
        """The entry at a point, or the entries of an array with a point along its last axis."""
        indices = as_indices(points, self.shape, "a point")
        rows = indices.reshape(-1, len(self.shape))
        values = np.empty(len(rows))
        for first in range(0, len(rows), POINTS_AT_ONCE):
            part = slice(first, first + POINTS_AT_ONCE)
            _core.train_values(self._handle, rows[part], values[part])
        return float(values[0]) if indices.ndim == 1 else values.reshape(indices.shape[:-1])

    def full(self) -> NDArray[np.float64]:
        """Every entry, as an array of the train's shape."""
        values = np.empty(self.shape)
        flat = values.reshape(-1)
        for first in range(0, flat.size, POINTS_AT_ONCE):
            places = np.arange(first, min(first + POINTS_AT_ONCE, flat.size))
            flat[places] = self(np.stack(np.unravel_index(places, self.shape), axis=-1))
        return values

    def sum(self, weights: Weights = None, *, log: bool = False) -> float:
        """The sum of the entries, each times `weights[k][index[k]]` for every k: a quadrature."""
        return _core.train_sum(self._handle, self._joined(weights))[bool(log)]

    def marginals(self, weights: Weights = None) -> list[NDArray[np.float64]]:
        """For each variable, the share of the sum that has each of its values."""
        shares = np.empty(sum(self.shape))
        _core.train_marginals(self._handle, self._joined(weights), shares)
        return np.split(shares, np.cumsum(self.shape[:-1], dtype=int))

    def dot(self, other: Train, *, log: bool = False) -> float:
        """The sum of the products of the two trains' entries."""
        if not isinstance(other, Train):
            raise TypeError(f"dot() needs a Train, not {type(other).__name__}")
        return _core.train_dot(self._handle, other._handle)[bool(log)]

    def norm(self, *, log: bool = False) -> float:
        """The Frobenius norm."""
        return _core.train_norm(self._handle)[bool(log)]

    def round(self, tolerance: float = 1e-12, max_rank: int | None = None) -> Train:
        """A train of lower ranks, within a relative `tolerance` in norm if `max_rank` allows."""
        limit = 0 if max_rank is None else as_whole(max_rank, "max_rank", 1, INT32_MAX)
        handle = _core.train_round(self._handle, as_real(tolerance, "tolerance"), limit)
        return Train._from_handle(handle)

    def sample(self, count: int, seed: int = 0) -> NDArray[np.int64]:
        """Points, as rows, drawn with probabilities in proportion to the entries."""
        indices = np.empty((as_whole(count, "count"), len(self.shape)), np.int32)
        _core.train_sample(self._handle, as_whole(seed, "seed"), indices)
        return indices.astype(np.int64)

    def largest(
        self, count: int = 1, width: int | None = None
    ) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """The points of the largest entries, as rows, and those entries, best first.

        The search keeps `width` prefixes, by default 100 + 2 count. It is a heuristic if there are
        more.
        """
        count = as_whole(count, "count", 1, math.prod(self.shape))
        width = 0 if width is None else as_whole(width, "width", 1, INT32_MAX)
        indices, values = np.empty((count, len(self.shape)), np.int32), np.empty(count)
        _core.train_largest(self._handle, width, indices, values)
        return indices.astype(np.int64), values

    def __add__(self, other: Train) -> Train:
        if not isinstance(other, Train):
            return NotImplemented
        return Train._from_handle(_core.train_add(self._handle, 1.0, other._handle))

    def __sub__(self, other: Train) -> Train:
        if not isinstance(other, Train):
            return NotImplemented
        return Train._from_handle(_core.train_add(self._handle, -1.0, other._handle))

    def __reduce__(self) -> tuple[Any, ...]:
        public = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return type(self), (self.cores,), public

    def __repr__(self) -> str:
        return f"Train(shape={self.shape}, ranks={self.ranks})"

    def _joined(self, weights: Weights) -> NDArray[np.float64]:
        each = [None] * len(self.shape) if weights is None else list(weights)
        if len(each) != len(self.shape):
            raise ArgumentError(f"weights must have {len(self.shape)} arrays, not {len(each)}")
        arrays = []
        for k, (given, size) in enumerate(zip(each, self.shape, strict=True)):
            arrays.append(np.ones(size) if given is None else as_reals(given, "the weights"))
            if arrays[k].shape != (size,):
                raise ArgumentError(f"weights[{k}] must have {size} entries, not {arrays[k].shape}")
        return np.concatenate(arrays)


class Interpolant(Train):
    """The train that `interpolate` fitted, with an account of the run.

    Attributes:
        error: An estimate of the largest error, relative to the largest modulus; NaN if the budget
            allowed none.
        evaluations: The points handed to the objective.
        stop: Why the run ended: "tolerance" if it converged, or else "budget", "time", "rank",
            "sweeps", "stalled" or "request".
        shift: With a temperature, the train fits exp((f - shift) / temperature). Otherwise 0.
    """

    error: float
    evaluations: int
    stop: str
    shift: float

    def __repr__(self) -> str:
        return (
            f"Interpolant(shape={self.shape}, ranks={self.ranks}, error={self.error:.2g}, "
            f"evaluations={self.evaluations}, stop={self.stop!r})"
        )


def make_interpolant(
    handle: _core.TrainHandle, raw: _core.RawResult, tempered: bool
) -> Interpolant:
    train = Interpolant._from_handle(handle)
    train.error, train.evaluations, train.stop = raw["error"], raw["evaluations"], raw["stop"]
    train.shift = raw["value"] if tempered else 0.0
    return train

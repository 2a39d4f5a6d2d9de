"""Dominant rows of a tall matrix."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._errors import ArgumentError
from ._numbers import as_real, as_reals, as_whole

SQUARE_BOUND = 1.05
RECTANGULAR_BOUND = 1.0


def maxvol(
    matrix: ArrayLike, bound: float | None = None, *, max_rows: int | None = None
) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """Returns `rows` and `coefficients`, such that matrix = coefficients @ matrix[rows].

    There are as many rows as the matrix has columns, and no coefficient exceeds `bound` (default
    1.05) in modulus. With `max_rows`, rows are added up to that count, until the coefficients of
    every other row have a norm of at most `bound` (default 1).
    """
    entries = as_reals(matrix, "the matrix's entries")
    if entries.ndim != 2 or not entries.shape[0] >= entries.shape[1] >= 1:
        raise ArgumentError(
            f"the matrix must have at least as many rows as columns, not the shape {entries.shape}"
        )
    rows, columns = entries.shape
    rectangular = max_rows is not None
    room = min(as_whole(max_rows, "max_rows", columns), rows) if rectangular else columns
    if bound is None:
        bound = RECTANGULAR_BOUND if rectangular else SQUARE_BOUND
    chosen, coefficients = np.empty(room, np.intp), np.empty(rows * room)
    count = _core.maxvol(
        entries, rows, columns, as_real(bound, "bound"), rectangular, chosen, coefficients
    )
    return chosen[:count], coefficients[: rows * count].reshape(rows, count)

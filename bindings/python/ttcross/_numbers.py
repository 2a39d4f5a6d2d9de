"""Checks of the numbers that a user gives, with messages that name them."""

import numbers
import operator
import reprlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError

INT32_MAX = 2**31 - 1
UINT64_MAX = 2**64 - 1


def as_real(value: Any, what: str) -> float:
    """A number, or an array of one. Unlike float(), this refuses text and complex numbers."""
    if isinstance(value, float):
        return value
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    if is_complex or isinstance(value, str | bytes | np.ndarray) or not hasattr(value, "__float__"):
        raise TypeError(f"{what} must be a real number, not {reprlib.repr(value)}")
    return float(value)


def as_reals(values: Any, what: str) -> NDArray[np.float64]:
    """A contiguous copy."""
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        each = [as_real(value, f"each of {what}") for value in array.ravel().tolist()]
        array = np.reshape(each, array.shape)
    return np.array(array, dtype=np.float64, order="C")


def as_whole(value: Any, what: str, least: int = 0, most: int = UINT64_MAX) -> int:
    """An integer within bounds, which may be written as 1e4."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if not hasattr(value, "__index__") or np.ndim(value) > 0:
        raise TypeError(f"{what} must be an integer, not {reprlib.repr(value)}")
    whole = operator.index(value)
    if whole < least:
        raise ArgumentError(f"{what} must be at least {least}, not {whole}")
    if whole > most:
        raise ArgumentError(f"{what} must be at most {most}, not {whole}")
    return whole


def as_indices(points: Any, sizes: tuple[int, ...], what: str) -> NDArray[np.int32]:
    """A contiguous copy of a point, or of an array with a point along its last axis."""
    array = np.asarray(points)
    if array.dtype.kind not in "biu":
        raise TypeError(f"{what} must hold integers, not {reprlib.repr(points)}")
    if array.shape[-1:] != (len(sizes),):
        raise ArgumentError(f"{what} must have {len(sizes)} entries, not the shape {array.shape}")
    outside = (array < 0) | (array >= sizes)
    if outside.any():
        place = tuple(np.argwhere(outside)[0])
        raise ArgumentError(
            f"{what} has {array[place]} for variable {place[-1]}, "
            f"which runs from 0 to {sizes[place[-1]] - 1}"
        )
    return np.array(array, dtype=np.int32, order="C")

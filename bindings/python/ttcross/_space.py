"""The two kinds of space, which translate between the user's points and the library's indices."""

import contextlib
import graphlib
import hashlib
import math
import numbers
import reprlib
from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError
from ._numbers import INT32_MAX, as_indices, as_whole

# Values that differ by this share are taken for the same, as 0.3 and 0.1 * 3 are.
ROUNDING = 1e-12


def is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def is_number(value: Any) -> bool:
    return isinstance(value, numbers.Real | np.bool_)


class Variable:
    """A name, or a place in a list of sizes, and the values that it takes."""

    def __init__(self, name: Any, values: Any) -> None:
        if not is_collection(values) or isinstance(values, Set | Mapping):
            raise TypeError(
                f"the values of {name!r} must be a sequence, such as a list or a range, "
                f"not {reprlib.repr(values)}"
            )
        if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "biufU":
            values = values.tolist()
        self.name = name
        self.values: Sequence[Any] = values if isinstance(values, range) else list(values)
        self.size = as_whole(len(self.values), f"the number of values of {name!r}", 1, INT32_MAX)
        self.numeric = isinstance(values, range) or all(map(is_number, self.values))

    def find(self, value: Any) -> int | None:
        """The index of a value. One of the same type comes first, since 1 and 1.0 may both be."""
        if isinstance(self.values, range):
            whole = is_number(value) and math.isfinite(value) and value == int(value)
            return self.values.index(int(value)) if whole and int(value) in self.values else None
        with contextlib.suppress(KeyError, TypeError):
            return self._index_by_value[type(value), value]
        for matches in _is_same, _is_equal, _is_close:
            for index, own in enumerate(self.values):
                if matches(own, value):
                    return index
        return None

    def index(self, value: Any) -> int:
        index = self.find(value)
        if index is None:
            raise ArgumentError(
                f"{value!r} is not among the values of {self.name!r}: {reprlib.repr(self.values)}"
            )
        return index

    def take(self, indices: NDArray[np.int32]) -> NDArray[Any]:
        if isinstance(self.values, range):
            return self.values.start + self.values.step * indices.astype(np.int64)
        return self._array[indices]

    @cached_property
    def _index_by_value(self) -> dict[tuple[type, Any], int]:
        table: dict[tuple[type, Any], int] = {}
        for index, value in enumerate(self.values):
            with contextlib.suppress(TypeError):  # it has no hash
                table.setdefault((type(value), value), index)
        return table

    @cached_property
    def _array(self) -> NDArray[Any]:
        if self.numeric or all(isinstance(value, str) for value in self.values):
            return np.array(self.values)
        return np.fromiter(self.values, dtype=object, count=self.size)


def _is_same(a: Any, b: Any) -> bool:
    return a is b


def _is_equal(a: Any, b: Any) -> bool:
    if isinstance(a, np.ndarray | np.generic) or isinstance(b, np.ndarray | np.generic):
        return bool(np.array_equal(a, b))
    return bool(a == b)


def _is_close(a: Any, b: Any) -> bool:
    return isinstance(a, float) and is_number(b) and math.isclose(a, b, rel_tol=ROUNDING)


class Space:
    """A list of sizes. A point is an array of indices."""

    def __init__(self, variables: list[Variable], conditions: Any) -> None:
        if not variables:
            raise ArgumentError("the space has no variables")
        self.variables = variables
        self.sizes = tuple(variable.size for variable in variables)
        self._places = {variable.name: k for k, variable in enumerate(variables)}
        # For each conditional variable, the pairs of a parent and its index that make it matter.
        # A parent comes before its children.
        self.conditions = self._read_conditions({} if conditions is None else conditions)

    def place(self, name: Any) -> int:
        if name not in self._places:
            raise ArgumentError(
                f"{name!r} is not among the variables: {reprlib.repr(list(self._places))}"
            )
        return self._places[name]

    def idle(self, index: Sequence[int]) -> set[int]:
        """The variables that do not matter at a point."""
        idle: set[int] = set()
        for k, pairs in self.conditions.items():
            if not any(index[parent] == value and parent not in idle for parent, value in pairs):
                idle.add(k)
        return idle

    def decode(self, index: bytes) -> Any:
        # NumPy's usual integers, since arithmetic on 32 bits would soon overflow.
        return np.frombuffer(index, np.int32).astype(np.int64)

    def decode_batch(self, indices: NDArray[np.int32]) -> Any:
        return indices.astype(np.int64)

    def encode(self, point: Any) -> bytes:
        index = as_indices(point, self.sizes, "a point")
        if index.ndim != 1:
            raise ArgumentError(f"one point was expected, not an array of shape {index.shape}")
        return index.tobytes()

    def journal_label(self, label: str | None) -> str | None:
        return label

    def _read_conditions(self, conditions: Any) -> dict[int, list[tuple[int, int]]]:
        if not isinstance(conditions, Mapping) or not all(
            isinstance(parents, Mapping) for parents in conditions.values()
        ):
            raise TypeError("conditions must have the form {variable: {parent: values}}")
        pairs: dict[int, list[tuple[int, int]]] = {}
        for name, parents in conditions.items():
            own = pairs[self.place(name)] = []
            for parent_name, values in parents.items():
                place = self.place(parent_name)
                parent = self.variables[place]
                several = is_collection(values) and parent.find(values) is None
                own += [(place, parent.index(v)) for v in (values if several else [values])]
            if not own:
                raise ArgumentError(f"the condition on {name!r} lists no value")

        graph = {k: [parent for parent, _ in own] for k, own in pairs.items()}
        try:
            order = list(graphlib.TopologicalSorter(graph).static_order())
        except graphlib.CycleError as error:
            circle = " -> ".join(repr(self.variables[k].name) for k in error.args[1])
            raise ArgumentError(f"the conditions run in a circle: {circle}") from None
        return {k: pairs[k] for k in order if k in pairs}


class NamedSpace(Space):
    """A dict from names to values. A point is a dict of the variables that matter."""

    def decode(self, index: bytes) -> dict[Any, Any]:
        indices = memoryview(index).cast("i")
        idle = self.idle(indices)
        return {v.name: v.values[indices[k]] for k, v in enumerate(self.variables) if k not in idle}

    def decode_batch(self, indices: NDArray[np.int32]) -> dict[Any, NDArray[Any]]:
        return {v.name: v.take(indices[:, k]) for k, v in enumerate(self.variables)}

    def encode(self, point: Any) -> bytes:
        if not hasattr(point, "keys"):
            raise TypeError(f"a point must be a dict of names and values, not {point!r}")
        given = {self.place(name): value for name, value in dict(point).items()}
        found = [v.find(given[k]) if k in given else None for k, v in enumerate(self.variables)]
        index = [each or 0 for each in found]
        idle = self.idle(index)
        for k, variable in enumerate(self.variables):
            if k in idle:
                index[k] = 0
            elif k not in given:
                raise ArgumentError(f"the point {point!r} has no value for {variable.name!r}")
            elif found[k] is None:
                variable.index(given[k])  # raises the error that lists its values
        return np.array(index, np.int32).tobytes()

    def journal_label(self, label: str | None) -> str:
        """A journal holds indices, so its label must change when they come to mean other values."""
        text = _lasting_text([(v.name, v.values) for v in self.variables])
        return f"{label or ''} (space {hashlib.sha256(text.encode()).hexdigest()[:16]})".lstrip()


def _lasting_text(value: Any) -> str:
    """Like repr(), but the same in every process. Other objects are known by name or by class."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if value is None or isinstance(value, str | bytes | numbers.Number | range):
        return repr(value)
    if isinstance(value, Mapping):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_lasting_text, value))}]"
    return str(getattr(value, "__name__", type(value).__name__))


def make_space(space: Any, conditions: Any) -> Space:
    if isinstance(space, Mapping):
        return NamedSpace([Variable(*item) for item in space.items()], conditions)
    if not is_collection(space) or isinstance(space, Set):
        raise TypeError(
            "the space must be a list of sizes, or a dict from names to sequences of values, "
            f"not {reprlib.repr(space)}"
        )
    sizes = [as_whole(n, f"the size of variable {k}", 1, INT32_MAX) for k, n in enumerate(space)]
    return Space([Variable(k, range(size)) for k, size in enumerate(sizes)], conditions)

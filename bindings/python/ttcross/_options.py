"""The keywords of a run, and their translation into the library's settings."""

import difflib
import math
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from typing import Any, Literal, TypedDict, TypeVar

import numpy as np

from ._constraints import Linear, Setting, read_constraints, read_permutation
from ._errors import ArgumentError, Error
from ._numbers import UINT64_MAX, as_real, as_whole
from ._result import Result
from ._space import NamedSpace, is_collection, make_space

SpaceLike = Iterable[int] | Mapping[Any, Iterable[Any]]
Constraint = Linear | Callable[..., bool | np.bool_]

METHODS = ["auto", "greedy", "maxvol"]  # in the order of ttc_method
LEAST_OF_WHOLE_OPTIONS = {
    "seed": 0,
    "cache_limit": 0,
    "best_count": 1,
    "batch_size": 1,
    "max_rank": 1,
    "max_sweeps": 1,
}
REAL_OPTIONS = ["target", "max_seconds", "tolerance", "temperature"]


class CommonOptions(TypedDict, total=False):
    seed: int | None
    max_seconds: float | None
    starts: Iterable[Any] | None
    known: Iterable[tuple[Any, float]] | Mapping[Any, float] | None
    unordered: Iterable[Any] | None
    journal: str | os.PathLike[str] | None
    label: str | None
    cache_limit: int | None


class SearchOptions(CommonOptions, total=False):
    constraints: Constraint | Sequence[Constraint] | None
    conditions: Mapping[Any, Mapping[Any, Any]] | None
    permutations: Iterable[Iterable[Any]] | None
    target: float | None
    noisy: bool
    best_count: int | None


class RunOptions(CommonOptions, total=False):
    vectorized: bool
    batch_size: int | None
    executor: Executor | None
    workers: int | None
    progress: bool
    callback: Callable[[Result], object] | None
    method: Literal["auto", "greedy", "maxvol"] | None
    tolerance: float | None
    max_rank: int | None
    max_sweeps: int | None
    temperature: float | None


class OptimizeOptions(SearchOptions, RunOptions, total=False):
    pass


def check_keywords(options: Mapping[str, Any], allowed: Any, caller: str) -> dict[str, Any]:
    """The options that are not None, if all are keys of the TypedDict `allowed`."""
    names = sorted(allowed.__annotations__)
    for name in options:
        if name not in names:
            near = difflib.get_close_matches(name, names, 1, cutoff=0.8)
            hint = f"did you mean {near[0]!r}?" if near else f"it takes budget, {', '.join(names)}"
            raise TypeError(f"{caller}() got an unexpected keyword argument {name!r}; {hint}")
    return {name: value for name, value in options.items() if value is not None}


Answer = TypeVar("Answer")


class Task:
    """A space and its options, in the form that the extension takes."""

    def __init__(self, space: SpaceLike, budget: float | None, options: dict[str, Any]) -> None:
        self.space = make_space(space, options.get("conditions"))
        self.sizes = np.array(self.space.sizes, np.int32).tobytes()
        self.settings, self.predicate = read_constraints(options.get("constraints", []), self.space)
        self.settings += self._space_settings(options)
        self.settings += self._given_points(options)
        self.settings += self._journal(options)
        self.settings += _plain_settings(budget, options)

    def call(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        """Calls the extension, whose errors then speak of this space."""
        try:
            return function(*arguments)
        except Error as error:
            is_from_callback = error.__traceback__ and error.__traceback__.tb_next
            if not is_from_callback:
                error.args = (self._reworded(str(error)),)
            raise

    def _reworded(self, text: str) -> str:
        text = text.replace("with ttc_options_add_start()", "in `starts`")
        if not isinstance(self.space, NamedSpace):
            return text
        # The library's values and sums are those of the indices, so they are left out.
        text = re.sub(r"repeats the value \d+$", "repeats a value", text)
        text = re.sub(
            r"linear constraint \d+( cannot be met)?(: its sum .*)?", r"a linear constraint\1", text
        )
        variables = self.space.variables
        return re.sub(r"\bvariable (\d+)", lambda found: repr(variables[int(found[1])].name), text)

    def _space_settings(self, options: dict[str, Any]) -> Iterator[Setting]:
        for group in _listed(options, "permutations"):
            yield read_permutation(group, self.space)
        for k, pairs in self.space.conditions.items():
            for parent, index in pairs:
                yield "condition", (k, parent, index)
        unordered = set(map(self.space.place, _listed(options, "unordered")))
        for k, variable in enumerate(self.space.variables):
            if k in unordered or not variable.numeric:
                yield "unordered", (k,)

    def _given_points(self, options: dict[str, Any]) -> Iterator[Setting]:
        for point in _listed(options, "starts"):
            yield "start", (self.space.encode(point),)
        known = options.get("known")
        for pair in known.items() if isinstance(known, Mapping) else _listed(options, "known"):
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError(f"known must hold pairs of a point and its value, not {pair!r}")
            yield "known", (self.space.encode(pair[0]), as_real(pair[1], "a known value"))

    def _journal(self, options: dict[str, Any]) -> Iterator[Setting]:
        if not isinstance(options.get("label", ""), str):
            raise TypeError(f"label must be a string, not {options['label']!r}")
        if "journal" in options:
            label = self.space.journal_label(options.get("label"))
            yield "journal", (os.fsencode(options["journal"]), label)


def _listed(options: dict[str, Any], name: str) -> list[Any]:
    value = options.get(name, [])
    if not is_collection(value) or isinstance(value, Mapping):
        raise TypeError(f"{name} must be a list, not {value!r}")
    return list(value)


def _plain_settings(budget: float | None, options: dict[str, Any]) -> Iterator[Setting]:
    if budget is not None:
        yield "budget", (UINT64_MAX if budget == math.inf else as_whole(budget, "budget", 1),)
    for name, value in options.items():
        if name in LEAST_OF_WHOLE_OPTIONS:
            yield name, (as_whole(value, name, LEAST_OF_WHOLE_OPTIONS[name]),)
        elif name in REAL_OPTIONS:
            yield name, (as_real(value, name),)
        elif name == "noisy":
            yield name, (bool(value),)
        elif name == "method":
            if value not in METHODS:
                raise ArgumentError(f"method must be one of {METHODS}, not {value!r}")
            yield name, (METHODS.index(value),)

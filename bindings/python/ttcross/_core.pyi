"""The extension. It trusts the package to pass contiguous arrays of the types and shapes below."""

from collections.abc import Callable
from typing import Any, NewType, TypedDict

import numpy as np
from numpy.typing import NDArray

version: str

# Points and sizes pass as bytes of int32. The settings are those of the table in task.c.
_Settings = list[tuple[str, tuple[Any, ...]]]
_Predicate = Callable[[bytes], bool] | None
_Reals = NDArray[np.float64]
_Indices = NDArray[np.int32]

SearchHandle = NewType("SearchHandle", object)
TrainHandle = NewType("TrainHandle", object)

class RawResult(TypedDict):
    best: list[tuple[bytes, float]]
    history: list[tuple[int, float]]
    value: float
    error: float
    stop: str
    evaluations: int
    replayed: int
    failures: int

def run(
    goal: str,
    sizes: bytes,
    settings: _Settings,
    predicate: _Predicate,
    objective: Callable[[bytes], float] | Callable[[bytes, bytearray], None],
    batched: bool,
    progress: Callable[[RawResult], bool] | None,
    /,
) -> tuple[RawResult, TrainHandle | None]: ...
def search_create(
    minimize: bool, sizes: bytes, settings: _Settings, predicate: _Predicate, /
) -> SearchHandle: ...

# The point is empty if there is none to give.
def search_ask(search: SearchHandle, predicate: _Predicate, /) -> bytes: ...
def search_tell(
    search: SearchHandle, predicate: _Predicate, point: bytes, value: float, /
) -> None: ...
def search_result(search: SearchHandle, /) -> RawResult: ...
def search_close(search: SearchHandle, /) -> None: ...

# Cores, weights and marginals are joined end to end. Indices have a row for each value.
# A pair of reals is a value and the logarithm of its modulus.
def train_create(sizes: _Indices, ranks: NDArray[np.uintp], cores: _Reals, /) -> TrainHandle: ...
def train_shape(train: TrainHandle, /) -> tuple[bytes, bytes]: ...
def train_core(train: TrainHandle, k: int, /) -> bytes: ...
def train_values(train: TrainHandle, indices: _Indices, values: _Reals, /) -> None: ...
def train_sum(train: TrainHandle, weights: _Reals, /) -> tuple[float, float]: ...
def train_marginals(train: TrainHandle, weights: _Reals, marginals: _Reals, /) -> None: ...
def train_dot(a: TrainHandle, b: TrainHandle, /) -> tuple[float, float]: ...
def train_norm(train: TrainHandle, /) -> tuple[float, float]: ...
def train_add(a: TrainHandle, factor: float, b: TrainHandle, /) -> TrainHandle: ...
def train_round(train: TrainHandle, tolerance: float, max_rank: int, /) -> TrainHandle: ...
def train_sample(train: TrainHandle, seed: int, indices: _Indices, /) -> None: ...
def train_largest(train: TrainHandle, width: int, indices: _Indices, values: _Reals, /) -> None: ...
def train_save(train: TrainHandle, path: bytes, /) -> None: ...
def train_load(path: bytes, /) -> TrainHandle: ...

# Returns the number of rows chosen. There are `rows` coefficients for each entry of `chosen`.
def maxvol(
    matrix: _Reals,
    rows: int,
    columns: int,
    bound: float,
    rectangular: bool,
    chosen: NDArray[np.intp],
    coefficients: _Reals,
    /,
) -> int: ...

# A flag has a name, the form of its value, and help. src/epidemic/values.h describes the result.
def epidemic_flags(command: str, /) -> list[tuple[str, str, str]]: ...
def run_epidemic(
    words: tuple[bytes, ...],
    texts: tuple[tuple[bytes, bytes], ...],
    notes: list[str],
    watcher: Callable[[str], bool] | None,
    /,
) -> dict[str, Any]: ...

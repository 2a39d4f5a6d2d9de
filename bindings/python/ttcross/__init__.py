"""Maximise, minimise or interpolate a black box over discrete variables."""

from . import _core, epidemic
from ._constraints import Linear
from ._errors import (
    ArgumentError,
    Error,
    FileError,
    FormatError,
    LimitError,
    NoPointError,
    NumericError,
    OutOfMemoryError,
    UnsupportedError,
)
from ._maxvol import maxvol
from ._result import Result
from ._run import interpolate, maximize, minimize
from ._search import Search
from ._train import Interpolant, Train

__version__: str = _core.version

__all__ = [
    "ArgumentError",
    "Error",
    "FileError",
    "FormatError",
    "Interpolant",
    "LimitError",
    "Linear",
    "NoPointError",
    "NumericError",
    "OutOfMemoryError",
    "Result",
    "Search",
    "Train",
    "UnsupportedError",
    "epidemic",
    "interpolate",
    "maximize",
    "maxvol",
    "minimize",
]

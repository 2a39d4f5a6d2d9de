"""Maximise, minimise or interpolate a black box over discrete variables."""

from . import _core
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

__version__: str = _core.version

__all__ = [
    "ArgumentError",
    "Error",
    "FileError",
    "FormatError",
    "LimitError",
    "NoPointError",
    "NumericError",
    "OutOfMemoryError",
    "UnsupportedError",
]

"""The exceptions, one for each kind of error that the libraries report."""


class Error(Exception):
    """The base of every error that the libraries report."""


class ArgumentError(Error, ValueError):
    """An argument is out of range, or at odds with another."""


class FormatError(Error, ValueError):
    """A file or table is damaged, ambiguous, newer or of another kind."""


class UnsupportedError(Error, ValueError):
    """The chosen method or solver cannot do this task."""


class FileError(Error, OSError):
    """A file cannot be opened, read, written or locked."""


class OutOfMemoryError(Error, MemoryError):
    """Memory ran out."""


class NumericError(Error, ArithmeticError):
    """A value is not finite, or cannot be computed accurately."""


class NoPointError(Error, RuntimeError):
    """No feasible point was found, or every point that was evaluated failed."""


class LimitError(Error, RuntimeError):
    """The task is past a stated limit of size, rank or work."""

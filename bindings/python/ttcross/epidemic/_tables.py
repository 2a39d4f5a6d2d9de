"""Writing columns of values as CSV text, so that the library's reader is the judge of them."""

import datetime
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._errors import ArgumentError

MISSING = ""  # NA would pass for the name of a node or a group.
DAY = datetime.timedelta(days=1)

Column = tuple[Any, Any]  # its header, and its values


def is_instance(value: object, package: str, name: str) -> bool:
    """Tests for a class of an optional package. If that was never imported, nothing is one."""
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def is_missing(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    if value is None or value is np.ma.masked or (pandas and value is pandas.NA):
        return True
    return bool(value != value)  # NaN and NaT


def plain_text(value: Any) -> str:
    """A value as the library reads it, with every digit. A length of time is counted in days."""
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, float | np.floating):
        return str(value).removesuffix(".0")  # a column of 0, 1 and NaN holds floats
    if isinstance(value, np.timedelta64):
        return plain_text(value / np.timedelta64(1, "D"))
    if isinstance(value, datetime.timedelta):
        return plain_text(value / DAY)
    if isinstance(value, np.datetime64):
        has_no_day = np.datetime_data(value.dtype)[0] in ("Y", "M")
        return str(np.datetime_as_string(value, unit="D" if has_no_day else "auto"))
    if isinstance(value, datetime.date):
        return value.isoformat().removesuffix("T00:00:00")
    if is_instance(value, "pandas", "Period"):
        return plain_text(value.start_time)
    return str(value)


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def cell(value: Any) -> str:
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, list | set | dict | np.ndarray) and value is not np.ma.masked:
        raise ArgumentError(f"a cell holds a whole {type(value).__name__}, and not one value")
    if is_missing(value):
        return MISSING
    text = plain_text(value)
    return text if isinstance(value, int | float | np.number) else quoted(text)


def as_array(values: Any) -> Any:
    """An array that keeps each value as it is, and any mask."""
    if isinstance(values, np.ndarray):
        return values if np.ma.isMaskedArray(values) else np.asarray(values)
    if isinstance(getattr(values, "dtype", None), np.dtype):
        return np.asarray(values)
    if hasattr(values, "tolist"):  # NumPy would turn pandas' integers with NA into floats
        values = values.tolist()
    return np.array(values, dtype=object)


def cells_of(header: Any, values: Any) -> list[str]:
    array = as_array(values)
    if array.ndim != 1:
        raise ArgumentError(f"the column {header!r} must have one dimension, not {array.ndim}")
    if array.dtype == object:
        return [cell(value) for value in array]
    distinct, places = np.unique(np.ma.getdata(array), return_inverse=True)
    cells = np.array([cell(value) for value in distinct], dtype=object)[places]
    cells[np.ma.getmaskarray(array)] = MISSING
    return list(cells)


def csv_text(columns: Iterable[Column]) -> bytes:
    headers: list[str] = []
    table: list[list[str]] = []
    for header, values in columns:
        headers.append(plain_text(header))
        table.append(cells_of(header, values))
        if len(table[-1]) != len(table[0]):
            raise ArgumentError(
                f"the column {headers[-1]!r} has {len(table[-1])} values, "
                f"but {headers[0]!r} has {len(table[0])}"
            )
    rows = [",".join(map(quoted, headers)), *map(",".join, zip(*table, strict=True)), ""]
    return "\n".join(rows).encode()


def frame_columns(frame: Any) -> list[Column]:
    """The columns of a pandas data frame, after those levels of its index that have a name."""
    if frame.columns.nlevels > 1:
        raise ArgumentError("the frame has several levels of headers; keep one, or stack them")
    index = [
        (name, frame.index.get_level_values(level))
        for level, name in enumerate(frame.index.names)
        if name is not None and name not in frame.columns
    ]
    return index + list(frame.items())


def columns_of(table: Any) -> list[Column] | None:
    """The columns of a data frame, a dict or a structured array; None for anything else."""
    if is_instance(table, "pandas", "Series"):
        return frame_columns(table.to_frame("state" if table.name is None else table.name))
    if is_instance(table, "pandas", "DataFrame"):
        return frame_columns(table)
    if isinstance(table, Mapping):
        return list(table.items())
    if isinstance(table, np.ndarray) and table.dtype.names:
        return [(name, table[name]) for name in table.dtype.names]
    return None


def unnamed_index(table: Any) -> Any:
    """A data frame's index, if it has no name and is more than the numbers of the rows."""
    if not is_instance(table, "pandas", "DataFrame") or list(table.index.names) != [None]:
        return None
    index = table.index
    counts_rows = is_instance(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)
    return None if counts_rows else index

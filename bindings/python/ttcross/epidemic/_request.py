"""Turning a function's arguments into the words and the texts of a command."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from .. import _core
from .._errors import ArgumentError, FormatError
from ._categories import HAZARDS, Categories
from ._networks import network_text
from ._simulation import Simulation
from ._snapshots import matrix_reading, node_columns, table_readings
from ._tables import Column, columns_of, csv_text, is_instance, plain_text

LINK_FLAGS = {"network", "priors", "present", "absent", "start", "truth"}
DATA_NAME = "<data>"


def path_word(path: Any) -> str:
    """A path, which must not pass for a flag, or for a shape such as ring."""
    text = os.fsdecode(path)
    is_doubtful = text.startswith("-") or not os.path.splitext(text)[1]
    return os.path.join(os.curdir, text) if is_doubtful else text


def value_text(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return path_word(value)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return ",".join(map(plain_text, value.flat if isinstance(value, np.ndarray) else value))
    return plain_text(value)


def flag_words(name: str, form: str, value: Any) -> Iterator[str]:
    """`form` is how the command's help shows the flag's value."""
    if not form:
        if value not in (True, False):
            raise TypeError(f"{name} must be True or False, not {value!r}")
        if value:
            yield f"--{name}"
    elif form.startswith("NAME="):
        if isinstance(value, Mapping) or is_instance(value, "pandas", "Series"):
            value = [f"{key}={value_text(each)}" for key, each in value.items()]
        yield from (f"--{name}={each}" for each in ([value] if isinstance(value, str) else value))
    elif (text := value_text(value)) or isinstance(value, str):  # An empty list asks for nothing.
        yield f"--{name}={text}"


class Request:
    """A command line, and the texts in memory that stand in for its files."""

    def __init__(self, command: str, arguments: Mapping[str, Any]) -> None:
        self.command = command
        self.keywords = dict(arguments)
        self.texts: dict[str, bytes] = {}
        self.tables: set[str] = set()  # the texts that were written from columns
        self.snapshots: list[str] = []  # their path, unless the command has none
        self.numbers_nodes = False  # The nodes are known only as the columns of a matrix.
        if isinstance(data := arguments.get("data"), Simulation) and arguments["group"] is None:
            self.keywords["group"] = data.group
        covariates = {
            key: value_text(arguments[key]) for key in HAZARDS if arguments[key] is not None
        }
        self.categories = Categories(covariates, self.keywords)
        self._take_other_inputs()
        if command != "simulate":
            self._take_snapshots()

    def words(self) -> tuple[bytes, ...]:
        words = [self.command, *self.snapshots]
        for name, form, _ in _core.epidemic_flags(self.command):
            value = self.keywords[name.replace("-", "_")]
            if value is not None:
                words += flag_words(name, form, value)
        return tuple(word.encode(errors="surrogateescape") for word in words)

    def named_texts(self) -> tuple[tuple[bytes, bytes], ...]:
        return tuple((name.encode(), text) for name, text in self.texts.items())

    def _take_snapshots(self) -> None:
        data, states, times = (self.keywords[key] for key in ("data", "states", "times"))
        given = [value for value in (times, data, states) if value is not None]
        if len(given) == 1 and isinstance(data, tuple) and len(data) == 2:
            given = list(data)
        if len(given) == 2 and not any(isinstance(value, str | os.PathLike) for value in given):
            readings = [matrix_reading(*given)]
            self.numbers_nodes = columns_of(given[1]) is None
        elif len(given) != 1 or data is None:
            raise TypeError(
                f"{self.command}() needs data, or times and states; all else goes by keyword"
            )
        elif isinstance(data, str | os.PathLike):
            self.snapshots = ["-" if data == "-" else path_word(data)]
            return
        elif hasattr(type(data), "read"):
            self.snapshots, self.texts[DATA_NAME] = [DATA_NAME], contents_of(data)
            return
        else:
            readings = list(table_readings(data, self.keywords))

        # Take the first reading that the library accepts. If none is, the first gives the error.
        self.snapshots = [DATA_NAME]
        for reading in [*readings, readings[0]]:
            self.texts[DATA_NAME] = self._table_text(DATA_NAME, reading.columns)
            self.keywords["layout"] = reading.layout
            if len(readings) == 1 or self._is_readable():
                break

    def _table_text(self, name: str, columns: list[Column]) -> bytes:
        text = csv_text(self.categories.expand(columns))
        self.keywords |= self.categories.keywords()
        self.tables.add(name)
        return text

    def _is_readable(self) -> bool:
        try:
            _core.run_epidemic(self.words(), self.named_texts(), [], None)
        except (ArgumentError, FormatError):
            return False
        return True

    def _take_other_inputs(self) -> None:
        keywords = self.keywords
        if keywords.get("weights") is True or keywords.get("weights") is False:
            keywords["weights"] = "weight" if keywords["weights"] else None
        network = keywords.get("network")
        if is_instance(network, "networkx", "DiGraph") and keywords["directed"] is None:
            keywords["directed"] = True
        for key in [*sorted(LINK_FLAGS), "nodes"]:
            value = keywords.get(key)
            if value is not None and not isinstance(value, str | os.PathLike):
                keywords[key] = f"<{key}>"
                self.texts[keywords[key]] = self._text_of(key, value)

    def _text_of(self, key: str, value: Any) -> bytes:
        if hasattr(type(value), "read"):
            return contents_of(value)
        if key == "nodes":
            return self._table_text("<nodes>", node_columns(value, self.keywords["node"]))
        amount = "probability" if key == "priors" else self.keywords.get("weights")
        return network_text(value, amount or "weight", bool(amount), self.keywords["group"])


def contents_of(file: Any) -> bytes:
    contents: str | bytes = file.read()
    return contents.encode() if isinstance(contents, str) else contents

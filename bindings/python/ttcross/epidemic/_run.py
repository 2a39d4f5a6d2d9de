"""Running a command on a thread of its own, so that Ctrl-C is answered whatever it is doing."""

import sys
import threading
import time
import warnings
from collections.abc import Mapping
from typing import Any, TypeVar

from .. import _core
from .._errors import Error
from ._messages import in_terms_of_python
from ._request import Request
from ._results import Result, make_result
from ._simulation import Simulation, make_simulation

WAKE_SECONDS = 0.1  # On Windows, Ctrl-C does not end a wait.
GRACE_SECONDS = 1.0  # How long an interrupted call waits for the library to stop.
PROGRESS_SECONDS = 1.0
USER_FRAME = 4  # The user's code, as seen from warn().

AnyResult = TypeVar("AnyResult", bound=Result)


class StudyWarning(UserWarning):
    """A result is not to be trusted as it stands, or an input may have been misread."""


class Job:
    """One run of a command. The library asks `watch` now and then whether to stop."""

    def __init__(self, request: Request) -> None:
        self.words, self.texts = request.words(), request.named_texts()
        self.tables = request.tables
        self.notes: list[str] = []  # on how the inputs were read
        self.progress = "computing"
        self.is_unwanted = False
        self.done = threading.Event()
        self.outcome: dict[str, Any] = {}
        self.error: BaseException | None = None

    def watch(self, progress: str) -> bool:
        self.progress = progress
        return self.is_unwanted

    def work(self) -> None:
        try:
            self.outcome = _core.run_epidemic(self.words, self.texts, self.notes, self.watch)
        except BaseException as error:
            self.error = error
        finally:
            self.done.set()

    def run(self, quiet: bool) -> None:
        """After Ctrl-C, a step that cannot be cut short ends unseen, and writes no file."""
        worker = threading.Thread(target=self.work, name="ttcross.epidemic", daemon=True)
        start = time.monotonic()
        try:
            worker.start()
            while not self.done.wait(WAKE_SECONDS if quiet else PROGRESS_SECONDS):
                if not quiet:
                    print(f"{time.monotonic() - start:.0f} s: {self.progress}", file=sys.stderr)
        finally:
            self.is_unwanted = True
            if worker.is_alive():
                worker.join(GRACE_SECONDS)
        self.notes = [in_terms_of_python(note, self.tables) for note in self.notes]
        if isinstance(self.error, Error):
            self.error.args = (in_terms_of_python(str(self.error), self.tables),)
            for note in self.notes:
                self.error.add_note(note)
        if self.error:
            raise self.error


def warn(notes: list[str]) -> None:
    for note in dict.fromkeys(notes):
        warnings.warn(note.removeprefix("Warning: "), StudyWarning, stacklevel=USER_FRAME)


def simulate_study(arguments: Mapping[str, Any]) -> Simulation:
    job = Job(Request("simulate", arguments))
    job.run(arguments["quiet"])
    warn(job.notes)
    return make_simulation(job.outcome["groups"], arguments)


def analyse(command: str, kind: type[AnyResult], arguments: Mapping[str, Any]) -> AnyResult:
    request = Request(command, arguments)
    job = Job(request)
    job.run(arguments["quiet"])
    result = make_result(kind, job.outcome, request.numbers_nodes)
    result.notes = [in_terms_of_python(note, request.tables) for note in result.notes]
    warn(job.notes + [note for note in result.notes if note.startswith("Warning")])
    if arguments["json"]:
        print(result.to_json())
    return result

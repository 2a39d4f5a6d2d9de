"""Ask and tell: the default search, driven by the caller."""

import itertools
import sys
import threading
from collections.abc import Iterator
from typing import Any, Literal, NoReturn, Self, Unpack, overload

from . import _core
from ._errors import ArgumentError
from ._numbers import as_real, as_whole
from ._options import SearchOptions, SpaceLike, Task, check_keywords
from ._result import Result, make_result


class Search:
    """A search that is asked for points, and told their values in any order.

        with ttcross.Search(space, budget=100, direction="minimize") as search:
            for point in search:
                search.tell(point, f(point))
        print(search.result)

    The space and the options are those of `maximize`, but for those that concern calling `f` and
    the cross methods. Threads may share a search. To resume in another process, give a `journal`.
    """

    def __init__(
        self,
        space: SpaceLike,
        budget: float | None = None,
        *,
        direction: Literal["maximize", "minimize"] = "maximize",
        **options: Unpack[SearchOptions],
    ) -> None:
        if direction not in ("maximize", "minimize"):
            raise ArgumentError(f"direction must be 'maximize' or 'minimize', not {direction!r}")
        task = Task(space, budget, check_keywords(options, SearchOptions, "Search"))
        self._space, self._predicate = task.space, task.predicate
        # A constraint that uses the search passes this lock, and the extension refuses it.
        self._lock = threading.RLock()
        self._final: Result | None = None
        self._handle = task.call(
            _core.search_create, direction == "minimize", task.sizes, task.settings, task.predicate
        )

    @overload
    def ask(self) -> Any: ...
    @overload
    def ask(self, count: int) -> list[Any]: ...
    def ask(self, count: int | None = None) -> Any:
        """A new point, or None when there are no more. With `count`, a list of up to that many.

        Each point uses a unit of the budget, but one that is never told holds nothing up.
        """
        if count is not None:
            return list(itertools.islice(self, as_whole(count, "count", 0, sys.maxsize)))
        with self._lock:
            index = _core.search_ask(self._handle, self._predicate)
        return self._space.decode(index) if index else None

    def tell(self, point: Any, value: float) -> None:
        """Gives the value at a point, which need not have been asked for. NaN marks a failure."""
        index, value = self._space.encode(point), as_real(value, "the value")
        with self._lock:
            _core.search_tell(self._handle, self._predicate, index, value)

    @property
    def result(self) -> Result:
        """What has been found so far. It can be read after `close`."""
        with self._lock:
            return self._final or make_result(_core.search_result(self._handle), self._space)

    def close(self) -> None:
        """Frees the search, and lets go of its journal."""
        with self._lock:
            if self._final is None:
                result = self.result
                _core.search_close(self._handle)
                self._final = result

    def __iter__(self) -> Iterator[Any]:
        while (point := self.ask()) is not None:
            yield point

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Search cannot be pickled or copied; resume it from a journal")

    def __repr__(self) -> str:
        return f"<Search with {self.result}>"

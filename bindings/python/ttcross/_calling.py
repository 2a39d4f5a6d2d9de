"""Chooses whether a user's function takes a point whole, or its variables as keywords."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ._space import NamedSpace, Space


@dataclass(frozen=True)
class ByKeywords:
    """Spreads a point over a function's parameters. Unlike a closure, it can go to a process."""

    function: Callable[..., Any]
    absent: dict[str, None]  # for the parameters with no default, whose variables may not matter

    def __call__(self, point: dict[str, Any]) -> Any:
        return self.function(**(self.absent | point))


def taking_a_point(function: Any, space: Space, what: str) -> Callable[[Any], Any]:
    """`function`, made to take one point."""
    if not callable(function):
        raise TypeError(f"{what} must be callable, not {function!r}")
    whole: Callable[[Any], Any] = function
    if not isinstance(space, NamedSpace):
        return whole
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):  # some built-in functions have none
        return whole

    names = dict.fromkeys(variable.name for variable in space.variables)
    parameters = list(signature.parameters.values())
    first = parameters[0] if parameters else None
    starts_with_variable = first and (first.name in names or first.kind is first.VAR_KEYWORD)
    if starts_with_variable and _accepts(signature, (), names):
        required = [p.name for p in parameters if p.name in names and p.default is p.empty]
        return ByKeywords(function, dict.fromkeys(required))
    if _accepts(signature, (names,), {}):
        return whole
    raise TypeError(
        f"{what} must take one dict, or else the keywords {list(names)}, but it takes {signature}"
    )


def _accepts(signature: inspect.Signature, args: tuple[Any, ...], keywords: dict[str, Any]) -> bool:
    try:
        signature.bind(*args, **keywords)
    except TypeError:
        return False
    return True

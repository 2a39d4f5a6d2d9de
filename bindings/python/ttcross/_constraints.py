"""Turns constraints and permutations into the library's settings and one predicate."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._calling import taking_a_point
from ._errors import ArgumentError
from ._numbers import as_real, as_reals
from ._space import ROUNDING, Space, Variable, is_collection

Setting = tuple[str, tuple[Any, ...]]
Predicate = Callable[[bytes], bool]


@dataclass(frozen=True)
class Linear:
    """The constraint low <= sum of coefficient * value <= high, up to rounding.

    `coefficients` has one for each variable, or is a dict of those that are not 0. A variable that
    does not matter at a point adds nothing to the sum.
    """

    coefficients: Mapping[Any, float] | ArrayLike
    low: float = -math.inf
    high: float = math.inf


def read_constraints(constraints: Any, space: Space) -> tuple[list[Setting], Predicate | None]:
    settings: list[Setting] = []
    checks: list[Predicate] = []
    for constraint in _each_constraint(constraints):
        if not isinstance(constraint, Linear):
            checks.append(_users_check(constraint, space))
            continue
        row = _Row(constraint, space)
        if setting := row.over_indices():
            settings.append(setting)
        else:
            checks.insert(0, row.holds)  # the user's predicates see only points that meet it

    def meets_all(index: bytes) -> bool:
        # A generator here would turn a predicate's StopIteration into another exception.
        for check in checks:  # noqa: SIM110
            if not check(index):
                return False
        return True

    return settings, meets_all if checks else None


def read_permutation(group: Any, space: Space) -> Setting:
    if not is_collection(group):
        raise TypeError("permutations must be a list of groups of variables, such as [range(5)]")
    places = sorted(map(space.place, group))
    if not places or places != list(range(places[0], places[0] + len(places))):
        raise ArgumentError(f"a permutation needs neighbouring variables, unlike {group!r}")
    first = space.variables[places[0]]
    for variable in (space.variables[k] for k in places):
        if variable.size != len(places) or list(variable.values) != list(first.values):
            raise ArgumentError(
                f"the variables of a permutation must all have the same {len(places)} values, "
                f"but {variable.name!r} does not"
            )
    return "permutation", (places[0], len(places))


def _each_constraint(constraints: Any) -> Iterator[Any]:
    for each in constraints if isinstance(constraints, list | tuple) else [constraints]:
        if all(hasattr(each, name) for name in ("A", "lb", "ub")):  # SciPy's LinearConstraint
            matrix = each.A.toarray() if hasattr(each.A, "toarray") else np.atleast_2d(each.A)
            bounds = (np.broadcast_to(bound, len(matrix)) for bound in (each.lb, each.ub))
            yield from map(Linear, matrix, *bounds)
        else:
            yield each


def _users_check(function: Any, space: Space) -> Predicate:
    predicate = taking_a_point(function, space, "a constraint that is not a Linear")

    def check(index: bytes) -> bool:
        answer = predicate(space.decode(index))
        # In SciPy and Optuna a constraint gives a margin, which must not pass for a truth value.
        if not isinstance(answer, int | np.integer | np.bool_) or answer not in (0, 1):
            raise TypeError(f"a constraint must return True or False, not {answer!r}")
        return bool(answer)

    return check


class _Row:
    """A linear constraint over the values of a space."""

    def __init__(self, linear: Linear, space: Space) -> None:
        self.space = space
        self.terms = {k: c for k, c in _coefficients(linear.coefficients, space).items() if c != 0}
        self.low, self.high = as_real(linear.low, "low"), as_real(linear.high, "high")
        if not self.low <= self.high:
            raise ArgumentError(f"no sum lies between {self.low} and {self.high}")
        # Integers are exact. Other values may be off by their rounding, so the bounds allow for it.
        self.slack = 0.0
        for k, coefficient in self.terms.items():
            variable = space.variables[k]
            if not variable.numeric or not math.isfinite(coefficient * _largest(variable)):
                raise ArgumentError(
                    f"a linear constraint on {variable.name!r} needs finite numbers, "
                    "as its values and as its coefficient"
                )
            if not _is_whole(variable):
                self.slack += ROUNDING * abs(coefficient) * _largest(variable)

    def over_indices(self) -> Setting | None:
        """The same constraint for the library, if it is linear in the indices too."""
        coefficients = np.zeros(len(self.space.sizes))
        offset = 0.0
        for k, coefficient in self.terms.items():
            variable = self.space.variables[k]
            step, first = _even_step(variable), variable.values[0]
            # Where a variable does not matter, its index is 0 but its term must be too.
            if step is None or (k in self.space.conditions and first != 0):
                return None
            coefficients[k] = coefficient * step
            offset += coefficient * first
        slack = self.slack if offset.is_integer() else self.slack + ROUNDING * abs(offset)
        bounds = self.low - offset - slack, self.high - offset + slack
        return "linear", (coefficients.tobytes(), *bounds)

    def holds(self, point: bytes) -> bool:
        index = memoryview(point).cast("i")
        idle, variables = self.space.idle(index), self.space.variables
        terms = [c * variables[k].values[index[k]] for k, c in self.terms.items() if k not in idle]
        slack = ROUNDING * sum(abs(term) for term in terms if term != int(term))
        return bool(self.low - slack <= math.fsum(terms) <= self.high + slack)


def _coefficients(given: Any, space: Space) -> dict[int, float]:
    if isinstance(given, Mapping):
        return {space.place(name): as_real(c, "a coefficient") for name, c in given.items()}
    row = as_reals(given, "the coefficients")
    if row.shape != (len(space.sizes),):
        raise ArgumentError(
            f"a linear constraint needs {len(space.sizes)} coefficients, not the shape {row.shape}"
        )
    return dict(enumerate(row.tolist()))


def _largest(variable: Variable) -> float:
    values = variable.values
    ends = [values[0], values[-1]] if isinstance(values, range) else values
    return float(np.abs(np.array(ends, float)).max())


def _is_whole(variable: Variable) -> bool:
    return isinstance(variable.values, range) or all(v == int(v) for v in variable.values)


def _even_step(variable: Variable) -> float | None:
    """The difference between neighbouring values, if there is only one."""
    if isinstance(variable.values, range):
        return variable.values.step
    values = np.array(variable.values, float)
    even, step = np.linspace(values[0], values[-1], variable.size, retstep=True)
    allowed = 0 if _is_whole(variable) else ROUNDING / 2 * _largest(variable)
    if np.abs(values - even).max() > allowed:
        return None
    return float(step) if variable.size > 1 else 0.0

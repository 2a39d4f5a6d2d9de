"""The five functions. Their keywords are the flags of the command, which also checks them."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from .. import _core
from ._results import FitResult, InferResult, LoglikResult, SampleResult
from ._run import analyse, simulate_study
from ._simulation import Simulation

# Data frames and graphs belong to optional packages, so no closer type can be named for these.
Data: TypeAlias = Any
Links: TypeAlias = Any

Path: TypeAlias = str | os.PathLike[str]
Column: TypeAlias = str | int
Columns: TypeAlias = Column | Iterable[Column]
Codes: TypeAlias = str | float | Iterable[str | float]
Effects: TypeAlias = Mapping[str, float] | str | Iterable[str]
Intervals: TypeAlias = Mapping[str, Sequence[float]] | str | Iterable[str]

Function = TypeVar("Function", bound=Callable[..., Any])

DATA_HELP = """\
The data are a path, an open file, a pandas data frame, a dict of columns, or a Simulation. Or give
times and states: a matrix with a row for each time and a column for each node, which is NaN or
masked where nothing was seen."""

FORMS_HELP = """\
LINKS is a shape (empty, complete, chain or ring), a path, pairs of nodes, an adjacency matrix, a
data frame or a NetworkX graph. nodes and priors may be data frames too. COLS and CODES may be
lists, and NAME=... a dict. None stands for the default. quiet=False shows the progress."""


def with_flag_help(function: Function) -> Function:
    """Ends a function's docstring with the command's help on each keyword."""
    lines = [inspect.cleandoc(function.__doc__ or ""), ""]
    if function.__name__ != "simulate":
        lines += [DATA_HELP, ""]
    for name, form, text in _core.epidemic_flags(function.__name__):
        keyword = f"{name.replace('-', '_')}: {form or 'bool'}"
        lines.append(f"{keyword:<32} {text}")
    function.__doc__ = "\n".join([*lines, "", FORMS_HELP])
    return function


@with_flag_help
def simulate(
    *,
    network: Links,
    weights: str | bool | None = None,
    directed: bool | None = None,
    model: str | None = None,
    beta: float,
    gamma: float | None = None,
    epsilon: float,
    sigma: float | None = None,
    omega: float | None = None,
    first: float | str | None = None,
    sensitivity: float | str | None = None,
    specificity: float | str | None = None,
    susceptibility: Columns | None = None,
    infectivity: Columns | None = None,
    recovery: Columns | None = None,
    outside: Columns | None = None,
    effect: Effects | None = None,
    nodes: Data = None,
    duration: float,
    step: float,
    groups: int | None = None,
    repeats: int | None = None,
    missed: float | None = None,
    node: Column | None = None,
    group: Column | None = None,
    seed: int | None = None,
    quiet: bool = True,
) -> Simulation:
    """Simulates an epidemic, or a whole study.

    >>> study = simulate(network="chain:9", beta=1, gamma=0.5, epsilon=0.01, duration=200, step=0.1)
    """
    return simulate_study(locals())


@with_flag_help
def loglik(
    data: Data = None,
    states: Data = None,
    *,
    times: Data = None,
    network: Links,
    weights: str | bool | None = None,
    directed: bool | None = None,
    model: str | None = None,
    beta: float,
    gamma: float | None = None,
    epsilon: float,
    sigma: float | None = None,
    omega: float | None = None,
    first: float | str | None = None,
    sensitivity: float | str | None = None,
    specificity: float | str | None = None,
    susceptibility: Columns | None = None,
    infectivity: Columns | None = None,
    recovery: Columns | None = None,
    outside: Columns | None = None,
    effect: Effects | None = None,
    nodes: Data = None,
    time: Column | None = None,
    node: Column | None = None,
    state: Columns | None = None,
    group: Column | None = None,
    series: Column | None = None,
    ignore: Columns | None = None,
    layout: str | None = None,
    date_order: str | None = None,
    infected: Codes | None = None,
    susceptible: Codes | None = None,
    missing: Codes | None = None,
    away: Codes | None = None,
    solver: str | None = None,
    threads: int | None = None,
    quiet: bool = True,
    json: bool = False,
) -> LoglikResult:
    """Computes the log-likelihood of a network, with given rates.

    >>> loglik("swabs.csv", network="chain", beta=1, gamma=0.5, epsilon=0.01).log_likelihood
    """
    return analyse("loglik", LoglikResult, locals())


@with_flag_help
def fit(
    data: Data = None,
    states: Data = None,
    *,
    times: Data = None,
    network: Links,
    weights: str | bool | None = None,
    directed: bool | None = None,
    model: str | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    epsilon: float | None = None,
    sigma: float | None = None,
    omega: float | None = None,
    first: float | str | None = None,
    sensitivity: float | str | None = None,
    specificity: float | str | None = None,
    susceptibility: Columns | None = None,
    infectivity: Columns | None = None,
    recovery: Columns | None = None,
    outside: Columns | None = None,
    effect: Effects | None = None,
    nodes: Data = None,
    time: Column | None = None,
    node: Column | None = None,
    state: Columns | None = None,
    group: Column | None = None,
    series: Column | None = None,
    ignore: Columns | None = None,
    layout: str | None = None,
    date_order: str | None = None,
    infected: Codes | None = None,
    susceptible: Codes | None = None,
    missing: Codes | None = None,
    away: Codes | None = None,
    solver: str | None = None,
    threads: int | None = None,
    quiet: bool = True,
    journal: Path | None = None,
    report: Path | None = None,
    json: bool = False,
) -> FitResult:
    """Estimates the rates and effects that are not given, for a network.

    >>> fit(frame, network="complete", group="pen").rates["beta"]
    """
    return analyse("fit", FitResult, locals())


@with_flag_help
def infer(
    data: Data = None,
    states: Data = None,
    *,
    times: Data = None,
    model: str | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    epsilon: float | None = None,
    sigma: float | None = None,
    omega: float | None = None,
    first: float | str | None = None,
    sensitivity: float | str | None = None,
    specificity: float | str | None = None,
    susceptibility: Columns | None = None,
    infectivity: Columns | None = None,
    recovery: Columns | None = None,
    outside: Columns | None = None,
    effect: Effects | None = None,
    nodes: Data = None,
    time: Column | None = None,
    node: Column | None = None,
    state: Columns | None = None,
    group: Column | None = None,
    series: Column | None = None,
    ignore: Columns | None = None,
    layout: str | None = None,
    date_order: str | None = None,
    infected: Codes | None = None,
    susceptible: Codes | None = None,
    missing: Codes | None = None,
    away: Codes | None = None,
    prior: float | None = None,
    priors: Links = None,
    present: Links = None,
    absent: Links = None,
    method: str | None = None,
    start: Links = None,
    temperature: float | None = None,
    sweeps: int | None = None,
    max_evaluations: int | None = None,
    transmission_prior: float | None = None,
    seed: int | None = None,
    solver: str | None = None,
    threads: int | None = None,
    quiet: bool = True,
    journal: Path | None = None,
    probabilities: bool = False,
    truth: Links = None,
    output: Path | None = None,
    report: Path | None = None,
    json: bool = False,
) -> InferResult:
    """Finds the most likely network, and the rates that are not given.

    >>> infer(times, states, probabilities=True).to_networkx()
    """
    return analyse("infer", InferResult, locals())


@with_flag_help
def sample(
    data: Data = None,
    states: Data = None,
    *,
    times: Data = None,
    network: Links = None,
    weights: str | bool | None = None,
    directed: bool | None = None,
    model: str | None = None,
    beta: float | None = None,
    gamma: float | None = None,
    epsilon: float | None = None,
    sigma: float | None = None,
    omega: float | None = None,
    first: float | str | None = None,
    sensitivity: float | str | None = None,
    specificity: float | str | None = None,
    susceptibility: Columns | None = None,
    infectivity: Columns | None = None,
    recovery: Columns | None = None,
    outside: Columns | None = None,
    effect: Effects | None = None,
    nodes: Data = None,
    time: Column | None = None,
    node: Column | None = None,
    state: Columns | None = None,
    group: Column | None = None,
    series: Column | None = None,
    ignore: Columns | None = None,
    layout: str | None = None,
    date_order: str | None = None,
    infected: Codes | None = None,
    susceptible: Codes | None = None,
    missing: Codes | None = None,
    away: Codes | None = None,
    prior: float | None = None,
    priors: Links = None,
    present: Links = None,
    absent: Links = None,
    parameter_prior: Intervals | None = None,
    transmission_prior: float | None = None,
    chains: int | None = None,
    effective_draws: int | None = None,
    sweeps: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    quiet: bool = True,
    truth: Links = None,
    output: Path | None = None,
    report: Path | None = None,
    draws: Path | None = None,
    infected_chances: Path | None = None,
    json: bool = False,
) -> SampleResult:
    """Samples the posterior of the rates, of who was infected, and of the links unless given.

    >>> sample(frame, network="complete", group="pen", sensitivity="estimate").draws["gamma"]
    """
    return analyse("sample", SampleResult, locals())

"""Simulate and fit epidemics on networks, and find the network from who was infected when.

The five functions are the commands of ttcme. A flag such as --date-order is the keyword date_order.
"""

from ._commands import fit, infer, loglik, sample, simulate
from ._networks import Node
from ._results import FitResult, InferResult, LoglikResult, Result, SampleResult
from ._run import StudyWarning
from ._simulation import Simulation

__all__ = [
    "FitResult",
    "InferResult",
    "LoglikResult",
    "Node",
    "Result",
    "SampleResult",
    "Simulation",
    "StudyWarning",
    "fit",
    "infer",
    "loglik",
    "sample",
    "simulate",
]

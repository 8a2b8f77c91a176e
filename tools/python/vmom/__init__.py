"""Builds scenes for the vmom solver, runs them, and reads their results."""

from .commands import check, precompute, run
from .errors import ConvergenceWarning, Error, InputError
from .quantity import Quantity
from .results import Cut, Result, Results
from .scene import Scene

__all__ = ["ConvergenceWarning", "Cut", "Error", "InputError", "Quantity", "Result", "Results",
           "Scene", "check", "precompute", "run"]

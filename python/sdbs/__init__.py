"""Prices options by running the installed `sdbs` command. docs/programs.md is the manual."""

from ._command import InputError, SdbsError, SdbsWarning
from ._network import Network
from ._results import Result, Results
from ._runs import Run, price, run, show

__all__ = [
    "InputError",
    "Network",
    "Result",
    "Results",
    "Run",
    "SdbsError",
    "SdbsWarning",
    "price",
    "run",
    "show",
]

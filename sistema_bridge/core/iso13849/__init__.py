"""ISO 13849-1, editions 2006, 2015 and 2023."""

from .function import evaluate, pl_by_counting
from .measures import ccf_points, dc_from_measures
from .results import FunctionResult, Options, SubsystemResult
from .risk import required_pl
from .subsystem import evaluate_subsystem

__all__ = [
    "FunctionResult",
    "Options",
    "SubsystemResult",
    "ccf_points",
    "dc_from_measures",
    "evaluate",
    "evaluate_subsystem",
    "pl_by_counting",
    "required_pl",
]

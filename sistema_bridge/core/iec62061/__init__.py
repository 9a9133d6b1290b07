"""IEC 62061, editions 2005 and 2021."""

from .assignment import beta_from_measures, beta_from_points, required_sil
from .function import evaluate
from .results import FunctionResult, Options, SubsystemResult
from .subsystem import evaluate_subsystem

__all__ = [
    "FunctionResult",
    "Options",
    "SubsystemResult",
    "beta_from_measures",
    "beta_from_points",
    "evaluate",
    "evaluate_subsystem",
    "required_sil",
]

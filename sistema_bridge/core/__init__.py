"""The calculation: pure functions on frozen values. Shares are fractions, rates are in 1/h."""

from . import iec62061, iso13849
from .blocks import Block, mttfd_from_b10d, operations_per_year
from .levels import PL, Architecture, Category, Role, pl_from_pfh, sil_from_pfh
from .masking import masking_limit
from .quantities import InvalidValue
from .subsystems import Limit, RatedSubsystem, Subsystem, light_curtain_limit
from .working import Note, Step

__all__ = [
    "PL",
    "Architecture",
    "Block",
    "Category",
    "InvalidValue",
    "Limit",
    "Note",
    "RatedSubsystem",
    "Role",
    "Step",
    "Subsystem",
    "iec62061",
    "iso13849",
    "light_curtain_limit",
    "masking_limit",
    "mttfd_from_b10d",
    "operations_per_year",
    "pl_from_pfh",
    "sil_from_pfh",
]

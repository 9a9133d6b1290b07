"""Performance Levels, SILs, and the PFH bands that both standards share."""

from enum import StrEnum

from .quantities import settled


class PL(StrEnum):
    """Performance Level. Members compare in the order a to e."""

    A = "a"
    B = "b"
    C = "c"
    D = "d"
    E = "e"


class Category(StrEnum):
    B = "B"
    ONE = "1"
    TWO = "2"
    THREE = "3"
    FOUR = "4"


class Architecture(StrEnum):
    A = "A"
    B = "B"
    C = "C"
    D = "D"


class Role(StrEnum):
    INPUT = "input"
    LOGIC = "logic"
    OUTPUT = "output"


PL_BELOW = {PL.E: 1e-7, PL.D: 1e-6, PL.C: 3e-6, PL.B: 1e-5, PL.A: 1e-4}
SIL_BELOW = {3: 1e-7, 2: 1e-6, 1: 1e-5}
PL_OF_SIL = {1: PL.C, 2: PL.D, 3: PL.E}
SIL_OF_PL = {PL.A: 0, PL.B: 1, PL.C: 1, PL.D: 2, PL.E: 3}


def pl_from_pfh(pfh: float) -> PL | None:
    """The band of a PFH in 1/h. A band's upper limit belongs to the next lower level.

    >>> pl_from_pfh(1e-7).value
    'd'
    """
    return next((pl for pl, limit in PL_BELOW.items() if settled(pfh) < limit), None)


def sil_from_pfh(pfh: float) -> int | None:
    """The band of a PFH in 1/h; SIL 3 is the highest for machinery."""
    return next((sil for sil, limit in SIL_BELOW.items() if settled(pfh) < limit), None)

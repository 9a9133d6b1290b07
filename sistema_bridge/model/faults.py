"""One row of the fault table."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One row of the fault table. `detection` is None if nothing detects the fault, and `exclusion` is
    the stated reason why it cannot occur. The fault of a wire earns no DC."""

    device: str
    description: str
    survives: bool
    detection: str | None
    dc: float
    exclusion: str | None = None

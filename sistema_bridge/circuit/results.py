"""What tracing finds, free of the model that found it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..core import Limit, Role
from ..findings import Finding
from .faults import Detection


@dataclass(frozen=True, kw_only=True)
class TracedSubsystem:
    """`single_point` says why two channels count as one. A `finished` subsystem is one rated device."""

    role: Role
    channels: tuple[tuple[str, ...], ...]
    finished: bool = False
    single_point: str | None = None
    limits: tuple[Limit, ...] = ()


@dataclass(frozen=True)
class Fault:
    """One row of the fault table. `detection` is None if nothing detects the fault."""

    device: str
    description: str
    survives: bool
    detection: str | None
    dc: float


@dataclass(frozen=True, kw_only=True)
class TracedFunction:
    """`operated` are all devices that move on a demand. `chains` name the input circuits that the trigger's
    volt-free contacts are in, `opened_chains` all that the demand opens.
    With no `subsystems`, a finding says why."""

    trigger: tuple[str, ...]
    loads: tuple[str, ...] = ()
    subsystems: tuple[TracedSubsystem, ...] = ()
    detections: Mapping[str, Detection | None] = field(default_factory=dict)
    faults: tuple[Fault, ...] = ()
    findings: tuple[Finding, ...] = ()
    operated: frozenset[str] = frozenset()
    involved: tuple[str, ...] = ()
    chains: frozenset[str] = frozenset()
    opened_chains: frozenset[str] = frozenset()

"""The pieces of the circuit model. A node is a number: nets that fuses join are one node."""

from dataclasses import dataclass, field
from enum import Enum, auto

from importers.ecad.netlist import ContactKind

from .components import Component


class Mode(Enum):
    SWITCH = auto()  # conducts, unless it is the trigger's
    UNKNOWN = auto()  # assumed to conduct, though it may be a lamp
    MAKE = auto()
    POLE = auto()
    BREAK = auto()  # of a relay or contactor
    OUTPUT = auto()  # a safety output
    AUXILIARY = auto()  # a signalling output, which is never trusted to open


DRIVEN = (Mode.MAKE, Mode.POLE, Mode.OUTPUT)


@dataclass(eq=False, slots=True)
class Edge:
    """A contact between nodes `a`, the way in, and `b`. `position` orders a profile's outputs."""

    a: int
    b: int
    mode: Mode
    component: Component
    pins: tuple[str, ...]
    kind: ContactKind = ContactKind.THROUGH
    position: int = 0

    @property
    def tag(self) -> str:
        return self.component.tag

    def other(self, node: int) -> int:
        return self.b if node == self.a else self.a

    def __str__(self) -> str:
        return f"{self.tag}:{'-'.join(self.pins)}"


@dataclass(frozen=True, slots=True)
class Channel:
    """One input of a safety relay. `feed` is its own source, where it has one."""

    pin: str
    node: int
    feed: int | None
    group: int
    open: bool


@dataclass(eq=False, slots=True)
class Actor:
    """A coil or a piece of logic. It stays on while its `coil` has voltage, its channels are in order,
    and one of its `mains` is live."""

    component: Component
    coil: tuple[int, int] | None = None
    channels: tuple[Channel, ...] = ()
    mains: tuple[int, ...] = ()
    starts: tuple[int, ...] = ()
    outputs: list[Edge] = field(default_factory=list)
    breaks: list[Edge] = field(default_factory=list)

    @property
    def tag(self) -> str:
        return self.component.tag

    @property
    def is_logic(self) -> bool:
        return self.component.profile is not None

    @property
    def switched_supply(self) -> bool:
        return bool(self.component.profile and self.component.profile.switched_supply)

    @property
    def sensed(self) -> tuple[int, ...]:
        return (*(self.coil or ()), *(channel.node for channel in self.channels), *self.mains)

    @property
    def input_nodes(self) -> tuple[int, ...]:
        """Where a trigger's contacts belong."""
        return (self.coil or ()) if self.switched_supply else tuple(channel.node for channel in self.channels)

"""The guard-door circuit as geometry: our own symbols, where they stand, and the wires between them."""

from dataclasses import dataclass
from typing import NamedTuple

Point = tuple[float, float]


class Terminal(NamedTuple):
    name: str
    x: float
    y: float


@dataclass(frozen=True)
class Symbol:
    """`role` is how QElectroTech links it. Terminals above the middle point up, the others down."""

    key: str
    name: str
    terminals: tuple[Terminal, ...]
    lines: tuple[tuple[Point, ...], ...]
    label_at: Point
    dashes: tuple[tuple[Point, ...], ...] = ()
    circles: tuple[tuple[float, float, float], ...] = ()
    texts: tuple[tuple[str, float, float], ...] = ()
    role: str = "simple"


def rectangle(left: float, top: float, right: float, bottom: float) -> tuple[Point, ...]:
    return (left, top), (right, top), (right, bottom), (left, bottom), (left, top)


def pole(first: str, second: str, x: float = 0) -> tuple[Terminal, ...]:
    return Terminal(first, x, -20), Terminal(second, x, 20)


def make(x: float = 0) -> tuple[tuple[Point, ...], ...]:
    return ((x, -20), (x, -9)), ((x - 7, -9), (x, 9), (x, 20))


BREAK = ((0, -20), (0, -8), (8, -8)), ((7, -11), (0, 9), (0, 20))
PHASES = (-20, 0, 20)
POLES = tuple(t for n, x in enumerate(PHASES) for t in pole(str(2 * n + 1), str(2 * n + 2), x))
ROLLER = ((-22, 0, 4),)
RELAY_TOP = {"A1": -260, "S11": -200, "S12": -120, "S34": 40, "13": 140, "23": 260}
RELAY_BOTTOM = {"A2": -260, "S21": -200, "S22": -120, "14": 140, "24": 260}

SWITCH_BREAK = Symbol(
    "switch_break",
    "Position switch, break contact",
    pole("11", "12"),
    BREAK,
    (10, -12),
    (((-18, 0), (3, 0)),),
    ROLLER,
)
SWITCH_MAKE = Symbol(
    "switch_make",
    "Position switch, make contact, shown actuated",
    pole("13", "14"),
    (
        ((0, -20), (0, -9)),
        ((-2, -11), (0, 9), (0, 20)),
        ((-14, -5), (-14, -17)),
        ((-17, -13), (-14, -17), (-11, -13)),
    ),
    (10, -12),
    (((-18, 0), (-1, 0)),),
    ROLLER,
)
BUTTON = Symbol(
    "button",
    "Reset button",
    pole("13", "14"),
    (*make(), ((-14, -5), (-18, -5), (-18, 5), (-14, 5))),
    (6, -12),
    (((-18, 0), (-4, 0)),),
)
MIRROR = Symbol("mirror_contact", "Mirror contact", pole("21", "22"), BREAK, (18, -18), role="break")
COIL = Symbol(
    "coil",
    "Contactor coil",
    pole("A1", "A2"),
    (rectangle(-15, -8, 15, 8), ((0, -20), (0, -8)), ((0, 8), (0, 20))),
    (16, -12),
    role="coil",
)
MAIN_POLES = Symbol(
    "main_poles",
    "Main poles",
    POLES,
    tuple(line for x in PHASES for line in make(x)),
    (34, -18),
    (((-24, 0), (16, 0)),),
    tuple((x, -11, 2) for x in PHASES),
    role="poles",
)
FUSES = Symbol(
    "fuses",
    "Fuses",
    POLES,
    tuple(line for x in PHASES for line in (((x, -20), (x, 20)), rectangle(x - 4, -10, x + 4, 10))),
    (34, -12),
)
MAINS = Symbol(
    "mains",
    "Mains supply",
    tuple(Terminal(f"L{n}", x, 20) for n, x in enumerate(PHASES, 1)),
    tuple(((x, 3), (x, 20)) for x in PHASES),
    (36, -12),
    circles=tuple((x, 0, 3) for x in PHASES),
)
MOTOR = Symbol(
    "motor",
    "Three-phase motor",
    tuple(Terminal(name, x, -40) for name, x in zip("UVW", PHASES, strict=True)),
    (((-20, -40), (-20, -15)), ((0, -40), (0, -25)), ((20, -40), (20, -15))),
    (30, -12),
    circles=((0, 0, 25),),
    texts=(("M", -5, -1), ("3~", -9, 14)),
)
SUPPLY = Symbol(
    "supply",
    "Power supply",
    (Terminal("+", 0, -30), Terminal("-", 0, 30)),
    (rectangle(-22, -18, 22, 18), ((0, -30), (0, -18)), ((0, 18), (0, 30))),
    (-36, -44),
    texts=(("24 V", -15, 5),),
)
RELAY = Symbol(
    "safety_relay",
    "Safety relay",
    (
        *(Terminal(n, x, -50) for n, x in RELAY_TOP.items()),
        *(Terminal(n, x, 50) for n, x in RELAY_BOTTOM.items()),
    ),
    (
        rectangle(-280, -36, 290, 36),
        *(((x, -50), (x, -20 if x > 100 else -36)) for x in RELAY_TOP.values()),
        *(((x, 20 if x > 100 else 36), (x, 50)) for x in RELAY_BOTTOM.values()),
        *make(140),
        *make(260),
        rectangle(70, -10, 100, 10),
    ),
    (294, -32),
    (((100, 0), (256, 0)),),
    texts=(("Safety relay", -130, 5),),
)


class Placed(NamedTuple):
    tag: str
    symbol: Symbol
    x: float
    y: float
    part: str = ""
    description: str = ""


PLACED = (
    Placed("G1", SUPPLY, 80, 340, "", "Control supply"),
    Placed("K1", RELAY, 420, 340, "EX-SR-4", "Safety relay"),
    Placed("B1", SWITCH_BREAK, 220, 220, "EX-PS-NC", "Guard door, break contact"),
    Placed("B2", SWITCH_MAKE, 220, 460, "EX-PS-NO", "Guard door, make contact"),
    Placed("S1", BUTTON, 360, 200, "", "Reset"),
    Placed("Q1", COIL, 560, 470, "EX-CT-9", "Contactor"),
    Placed("Q2", COIL, 680, 470, "EX-CT-9", "Contactor"),
    Placed("Q1", MIRROR, 460, 160),
    Placed("Q2", MIRROR, 460, 230),
    Placed("X0", MAINS, 880, 70, "", "Mains supply"),
    Placed("F1", FUSES, 880, 160, "", "Motor fuses"),
    Placed("Q1", MAIN_POLES, 880, 260),
    Placed("Q2", MAIN_POLES, 880, 360),
    Placed("M1", MOTOR, 880, 490, "", "Guarded drive"),
)


class Wire(NamedTuple):
    """It leaves and arrives upright. `level` is where it runs across."""

    source: str
    target: str
    level: float | None = None


WIRES = (
    Wire("G1:+", "K1:A1", 70),
    Wire("K1:A1", "K1:13", 70),
    Wire("K1:13", "K1:23", 70),
    Wire("G1:-", "K1:A2", 560),
    Wire("K1:A2", "Q1:A2", 560),
    Wire("Q1:A2", "Q2:A2", 560),
    Wire("K1:S11", "B1:12"),
    Wire("B1:11", "K1:S12", 170),
    Wire("K1:S21", "B2:13"),
    Wire("B2:14", "K1:S22", 510),
    Wire("K1:S12", "S1:14", 255),
    Wire("S1:13", "Q1:21", 115),
    Wire("Q1:22", "Q2:21"),
    Wire("Q2:22", "K1:S34"),
    Wire("K1:14", "Q1:A1"),
    Wire("K1:24", "Q2:A1"),
    *(
        Wire(*ends)
        for n, phase in enumerate("UVW")
        for ends in (
            (f"X0:L{n + 1}", f"F1:{2 * n + 1}"),
            (f"F1:{2 * n + 2}", f"Q1:{2 * n + 1}"),
            (f"Q1:{2 * n + 2}", f"Q2:{2 * n + 1}"),
            (f"Q2:{2 * n + 2}", f"M1:{phase}"),
        )
    ),
)


def find(pin: str) -> tuple[Placed, Terminal]:
    tag, _, name = pin.partition(":")
    return next((p, t) for p in PLACED for t in p.symbol.terminals if (p.tag, t.name) == (tag, name))


def route(wire: Wire) -> list[Point]:
    (x1, y1), (x2, y2) = ((p.x + t.x, p.y + t.y) for p, t in map(find, wire[:2]))
    return [(x1, y1), *((x, wire.level) for x in (x1, x2) if wire.level), (x2, y2)]

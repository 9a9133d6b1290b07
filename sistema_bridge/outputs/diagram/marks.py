"""How a fault or a finding shows on the drawing. Each mark has a shape of its own beside its colour."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from ...model.circuit import Condition, Element
from .canvas import PLAIN, Pen, Point, circle, line, polygon

RED, BLUE, AMBER = "#b3261e", "#1f5fa8", "#a85a00"
LIVE, DEAD, PATH = Pen(AMBER, 3.2), Pen("#6f6f6f", 1), Pen(BLUE, 3.2)
BADGE = 7  # half its width


class Mark(Enum):
    FAULTY = auto()
    REFUSING = auto()
    NAMED = auto()


TINTS = {Mark.FAULTY: "#fbe3e0", Mark.REFUSING: "#dfebf8", Mark.NAMED: "#dfebf8"}


@dataclass(frozen=True, kw_only=True)
class Marks:
    """`pens` are for single wires, and `pen` is for all others."""

    elements: Mapping[Mark, frozenset[Element]] = field(default_factory=dict)
    conditions: Mapping[Element, Condition] = field(default_factory=dict)
    faulty_wires: frozenset[int] = frozenset()
    pens: Mapping[int, Pen] = field(default_factory=dict)
    pen: Pen = PLAIN

    def pen_of(self, wire: int) -> Pen:
        return self.pens.get(wire, self.pen)

    def on(self, elements: list[Element]) -> list[Mark]:
        return [mark for mark, own in self.elements.items() if not own.isdisjoint(elements)]


def badge(mark: Mark, centre: Point) -> str:
    """A warning triangle, a no-entry sign or a diamond."""
    x, y = centre
    white = Pen("#fff", 1.8)
    if mark is Mark.FAULTY:
        sign = polygon((x, y - 7), (x + 7, y + 6), (x - 7, y + 6), pen=Pen(RED, 1), fill=RED, role="mark")
        strokes = (((x, y - 3), (x, y + 1.8)), ((x, y + 3), (x, y + 4.8)))
        return sign + "".join(line(*stroke, pen=white, role="mark") for stroke in strokes)
    if mark is Mark.REFUSING:
        sign = circle(centre, 6.5, Pen(BLUE, 1), BLUE, role="mark")
        return sign + line((x - 4.5, y), (x + 4.5, y), pen=Pen("#fff", 2.6), role="mark")
    return polygon((x, y - 7), (x + 7, y), (x, y + 7), (x - 7, y), pen=Pen(BLUE, 1), fill=BLUE, role="mark")

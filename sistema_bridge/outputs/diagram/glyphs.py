"""The symbols of contacts, coils and actuators, each around a point on an upright wire."""

from component_db.records import Kind

from ...model.circuit import Symbol
from .canvas import DASHED, PLAIN, Pen, Point, circle, line, polygon, rectangle

HALF = 12  # from the middle of a symbol to each of its leads
CONTACTS = (Symbol.MAKE, Symbol.BREAK, Symbol.POLE, Symbol.CONTACT)
ACTUATOR = 28  # how far it reaches to the left


def half_width(symbol: Symbol) -> float:
    return {Symbol.COIL: 14, Symbol.FUSE: 5, Symbol.PAIR: 6}.get(symbol, 10)


def blade_at(symbol: Symbol, x: float) -> float:
    """Where a contact's blade is halfway up."""
    return x + 3.5 if symbol is Symbol.BREAK else x - 4.5


def coupling(symbol: Symbol, left: float, right: float, y: float) -> str:
    """The dashed line between two poles of one device."""
    if symbol in CONTACTS:
        return line((blade_at(symbol, left), y), (blade_at(symbol, right), y), pen=DASHED)
    return line((left + half_width(symbol), y), (right - half_width(symbol), y), pen=DASHED)


def glyph(symbol: Symbol, centre: Point, kind: Kind | None = None) -> str:
    """A contact is drawn at rest."""
    x, y = centre
    top, bottom = (x, y - HALF), (x, y + HALF)
    if symbol is Symbol.BREAK:
        return line(top, (x, y - 6), (x + 9, y - 6)) + line(bottom, (x, y + 8), (x + 8, y - 10))
    if symbol is Symbol.CONTACT:
        ends = circle((x, y - 6), 2) + circle((x, y + 7), 2)
        return (
            line(top, (x, y - 8))
            + line(bottom, (x, y + 9))
            + line((x - 4.5, y - 9), (x - 4.5, y + 10))
            + ends
        )
    if symbol in CONTACTS:
        contact = line(top, (x, y - 6)) + line(bottom, (x, y + 8), (x - 9, y - 7))
        cup = line((x, y - 11), (x - 2.5, y - 10), (x - 3, y - 8.5), (x - 2.5, y - 7), (x, y - 6))
        return contact + cup if symbol is Symbol.POLE else contact
    if symbol is Symbol.FUSE:
        return rectangle((x - 4.5, y - 10), (x + 4.5, y + 10)) + line(top, bottom)
    if symbol is Symbol.PAIR:
        return line(top, (x, y - 9)) + line(bottom, (x, y + 9)) + rectangle((x - 6, y - 9), (x + 6, y + 9))
    leads = line(top, (x, y - 8)) + line(bottom, (x, y + 8))
    if symbol is Symbol.LAMP:
        cross = line((x - 5.6, y - 5.6), (x + 5.6, y + 5.6)) + line((x - 5.6, y + 5.6), (x + 5.6, y - 5.6))
        return leads + circle(centre, 8) + cross
    coil = leads + rectangle((x - 14, y - 8), (x + 14, y + 8))
    if kind is Kind.VALVE:
        return coil + polygon(
            (x - 8, y - 4), (x + 8, y + 4), (x + 8, y - 4), (x - 8, y + 4), pen=Pen(width=1)
        )
    return coil


def actuator(kind: Kind | None, symbol: Symbol, centre: Point) -> str:
    """A mushroom head, a roller or a push button; empty for any other kind."""
    x, y = centre[0] - ACTUATOR + 7, centre[1]
    if kind is Kind.ESTOP:
        head = polygon(
            (x, y - 7), (x - 4, y - 5.5), (x - 6.5, y - 2), (x - 6.5, y + 2), (x - 4, y + 5.5), (x, y + 7)
        )
    elif kind is Kind.GUARD:
        head = circle((x - 3.5, y), 3.5)
    elif kind is Kind.RESET:
        head = line((x, y - 5), (x - 4, y - 5), (x - 4, y + 5), (x, y + 5), pen=PLAIN)
        x -= 4
    else:
        return ""
    return head + line((x, y), (blade_at(symbol, centre[0]), y), pen=DASHED)

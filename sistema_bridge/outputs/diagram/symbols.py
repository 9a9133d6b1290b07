"""Each part's room, and its drawing with tag and terminal names. A mark needs no more room than is kept."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...model.circuit import Condition, Element, Symbol
from ..annotations.space import text_width
from . import glyphs
from .canvas import FAINT, INK, PLAIN, Pen, circle, line, polygon, rectangle, text, wrap
from .marks import BADGE, RED, TINTS, Marks, badge
from .parts import Column, Part, Port, Shape
from .wording import Wording

TAG, SMALL = 12.5, 10.5  # font sizes
NOTE = 14  # the height of a note on a lead
_PINS = 16  # the height of a box's row of terminal names
_LINE = 13
_MOTOR = 17
_OF_A_BOX = {Condition.OPEN: Condition.OFF, Condition.CLOSED: Condition.ON}


@dataclass(frozen=True)
class Room:
    """`sides` are the widths to the left and right of each column. `above` and `below` are for notes."""

    height: float
    sides: Sequence[tuple[float, float]]
    above: float
    below: float


def _tag_width(name: str) -> float:
    return text_width(name, TAG) * 1.06


class Symbols:
    def __init__(self, wording: Wording, marks: Marks) -> None:
        self._wording, self._marks, self._circuit = wording, marks, wording.circuit

    def _width(self, words: str) -> float:
        return text_width(self._wording.name(words), SMALL)

    def _condition_width(self, *conditions: Condition) -> float:
        return max(self._width(self._wording.condition(each)) for each in conditions) * 1.06

    def notes(self, port: Port | None) -> list[tuple[str, Element | None]]:
        """The texts on a port's lead, each with the strip that it names, if it names one."""
        if port is None:
            return []
        name = self._wording.name
        found: list[tuple[str, Element | None]] = [(name(f"{e.tag}:{e.ends[0].pin}"), e) for e in port.strips]
        return [*found, (self._wording.further(port.run.wire), None)] if port.further else found

    def room(self, part: Part, columns: Sequence[Column]) -> Room:
        if part.shape is Shape.BOX:
            height, sides = self._box_room(part, columns)
        elif part.shape is Shape.LABEL:
            half = self._width(self._circuit.wires[part.ports[0].run.wire].name) / 2 + 2
            height, sides = 24, [(half, half)]
        elif part.shape is Shape.LINK:
            height, sides = 10, [(4, 4)]
        else:
            height, sides = self._element_room(part, columns)
        noted = [
            max(
                (16 + text_width(words, SMALL) for port in c.ports for words, _ in self.notes(port)),
                default=0,
            )
            for c in columns
        ]
        clear = 5 if part.shape is Shape.BOX else 0
        return Room(
            height,
            [(left, max(right, note)) for (left, right), note in zip(sides, noted, strict=True)],
            above=clear + NOTE * max(len(self.notes(column.top)) for column in columns),
            below=clear + NOTE * max(len(self.notes(column.bottom)) for column in columns),
        )

    def _pin_width(self, column: Column) -> float:
        return max(self._width(port.pin) for port in column.ports)

    def _element_room(self, part: Part, columns: Sequence[Column]) -> tuple[float, list[tuple[float, float]]]:
        symbol = part.elements[0].symbol
        sides = [(10.0, 5 + self._pin_width(column)) for column in columns]
        is_contact = symbol in glyphs.CONTACTS
        conditions = (Condition.OPEN, Condition.CLOSED) if is_contact else (Condition.ON, Condition.STUCK)
        words = max(_tag_width(self._wording.name(part.tag)), self._condition_width(*conditions))
        left = self._indent(part) + max(words, self._width(self._role(part)))
        sides[0] = (max(left, glyphs.ACTUATOR), sides[0][1])
        sides[-1] = (sides[-1][0], max(sides[-1][1], glyphs.half_width(symbol) + 2 + 2 * BADGE))
        return (62 if part.shape is Shape.MOTOR else 46), sides

    def _role(self, part: Part) -> str:
        """A valve's position switch is no load."""
        is_contact = part.elements[0].symbol in glyphs.CONTACTS
        return "" if is_contact and self._circuit.devices[part.tag].is_load else self._wording.role(part.tag)

    def _indent(self, part: Part) -> float:
        """From the first column to the right edge of the tag."""
        return 3 + (2 if part.shape is Shape.MOTOR else glyphs.half_width(part.elements[0].symbol))

    def _title(self, part: Part) -> list[str]:
        """The lines below a box's tag."""
        wording = self._wording
        words = ", ".join(filter(None, (wording.kind(part.tag), wording.role(part.tag))))
        profile = self._circuit.devices[part.tag].profile
        longest = max((text_width(word + " ", SMALL) for word in words.split()), default=0)
        width = max(125, longest, 34 * sum(not column.contact for column in part.columns))
        return [
            each
            for whole in (words, wording.name(profile, 60))
            if whole
            for each in wrap(whole, width, SMALL)
        ]

    def _title_width(self, part: Part) -> float:
        device = self._circuit.devices[part.tag]
        tag = _tag_width(self._wording.name(part.tag))
        if device.has_logic or device.is_load:
            tag += 6 + self._condition_width(Condition.ON, Condition.OFF, Condition.STUCK)
        return max([tag, *(text_width(each, SMALL) for each in self._title(part))]) + 12

    def _box_pin(self, port: Port) -> str:
        is_unknown = port.element and port.element.symbol is Symbol.UNKNOWN
        return self._wording.name(port.pin) + (" ?" if is_unknown else "")

    def _box_halves(self, part: Part, columns: Sequence[Column]) -> list[tuple[float, float]]:
        """What each column takes of the box. The title lies to the left of the contacts."""
        halves = [max(13, *(text_width(self._box_pin(p), SMALL) / 2 + 3 for p in c.ports)) for c in columns]
        plain = 2 * sum(half for half, column in zip(halves, columns, strict=True) if not column.contact)
        lacking = max(0, self._title_width(part) - plain)
        sides = [(half, half) for half in halves]
        shared = 0 if any(column.contact for column in columns) else lacking / 2
        sides[0] = (sides[0][0] + lacking - shared, sides[0][1])
        sides[-1] = (sides[-1][0], sides[-1][1] + shared)
        return sides

    def _box_room(self, part: Part, columns: Sequence[Column]) -> tuple[float, list[tuple[float, float]]]:
        sides = self._box_halves(part, columns)
        sides[0] = (sides[0][0] + 2 * BADGE - 2, sides[0][1])
        middle = _LINE * (1 + len(self._title(part))) + 4
        if any(column.contact for column in columns):
            middle = max(middle, 2 * glyphs.HALF + 4)
        return middle + (_PINS if part.tops else 3) + (_PINS if part.bottoms else 3), sides

    def inset(self, part: Part) -> float:
        """How far the leads reach into the part's room."""
        return {Shape.ELEMENT: 23 - glyphs.HALF, Shape.MOTOR: 14, Shape.LINK: 5}.get(part.shape, 0)

    def drawn(self, part: Part, columns: Sequence[Column], xs: Sequence[float], top: float) -> Iterator[str]:
        if part.shape is Shape.BOX:
            yield from self._box(part, columns, xs, top)
        elif part.shape is Shape.LABEL:
            yield from self._label(part, xs[0], top)
        elif part.shape is not Shape.LINK:
            yield from self._element(part, columns, xs, top)

    def _condition(self, part: Part, x: float, y: float, anchor: str) -> Iterator[str]:
        """Of several, the one that is not safe."""
        own = [self._marks.conditions[each] for each in part.elements if each in self._marks.conditions]
        if part.shape is Shape.BOX:
            own = [_OF_A_BOX.get(each, each) for each in own]
        for condition in (Condition.STUCK, Condition.ON, Condition.CLOSED, Condition.OFF, Condition.OPEN):
            if condition in own:
                is_on = condition in (Condition.STUCK, Condition.ON)
                words = self._wording.condition(condition)
                yield text(
                    (x, y), words, SMALL, anchor, role="state", colour=RED if is_on else INK, bold=is_on
                )
                return

    def _element(
        self, part: Part, columns: Sequence[Column], xs: Sequence[float], top: float
    ) -> Iterator[str]:
        wording, kind = self._wording, self._circuit.devices[part.tag].kind
        symbol, room = part.elements[0].symbol, self.room(part, columns)
        middle = top + (42 if part.shape is Shape.MOTOR else 23)
        marks = self._marks.on(part.elements)
        if marks:
            corners = (xs[0] - room.sides[0][0] - 2, top), (xs[-1] + 26, top + room.height)
            yield rectangle(*corners, Pen("none"), TINTS[marks[-1]], role="tint")
        for column, x in zip(columns, xs, strict=True):
            for port, y in ((column.top, top + 9), (column.bottom, top + 45)):
                if port:
                    yield text((x + 5, y), wording.name(port.pin), SMALL, role="pin")
        if part.shape is Shape.MOTOR:
            yield from _motor(xs, top + 14, middle)
        else:
            yield from (glyphs.glyph(symbol, (x, middle), kind) for x in xs)
            yield from (glyphs.coupling(symbol, left, right, middle) for left, right in pairwise(xs))
        if symbol in glyphs.CONTACTS:
            yield glyphs.actuator(kind, symbol, (xs[0], middle))
        edge, role = xs[0] - self._indent(part), self._role(part)
        is_actuated = symbol in glyphs.CONTACTS and bool(glyphs.actuator(kind, symbol, (0, 0)))
        lines = (middle - 10, middle + 19) if is_actuated else (middle + 2, middle + 15)
        yield text((edge, lines[0]), wording.name(part.tag), TAG, "end", role="tag", bold=True)
        if state := list(self._condition(part, edge, lines[1], "end")):
            yield from state
        elif role:
            yield text((edge, lines[1]), role, SMALL, "end", role="kind", colour=FAINT)
        if marks:
            yield badge(marks[-1], (xs[-1] + glyphs.half_width(symbol) + 2 + BADGE, middle))

    def _box(self, part: Part, columns: Sequence[Column], xs: Sequence[float], top: float) -> Iterator[str]:
        sides, bottom = self._box_halves(part, columns), top + self.room(part, columns).height
        left, right = xs[0] - sides[0][0], xs[-1] + sides[-1][1]
        marks = self._marks.on(part.elements)
        is_unknown = all(element.symbol is Symbol.UNKNOWN for element in part.elements)
        pen = Pen(dashes="5 3") if is_unknown else Pen(width=1.6)
        yield rectangle((left, top), (right, bottom), pen, TINTS[marks[-1]] if marks else "#f6f7f9")
        upper, lower = top + (_PINS if part.tops else 3), bottom - (_PINS if part.bottoms else 3)
        for column, x in zip(columns, xs, strict=True):
            for port, y in ((column.top, top + 12), (column.bottom, bottom - 4)):
                if port:
                    yield text((x, y), self._box_pin(port), SMALL, "middle", role="pin")
            if column.contact:
                yield glyphs.glyph(column.contact.symbol, (x, (upper + lower) / 2))
        title, name = self._title(part), self._wording.name(part.tag)
        y = (upper + lower) / 2 - _LINE * len(title) / 2 + 4
        yield text((left + 7, y), name, TAG, role="tag", bold=True)
        yield from self._condition(part, left + 13 + _tag_width(name), y, "start")
        for number, words in enumerate(title, 1):
            yield text((left + 7, y + number * _LINE), words, SMALL, role="kind", colour=FAINT)
        if marks:
            yield badge(marks[-1], (left - BADGE + 1, (top + bottom) / 2))

    def _label(self, part: Part, x: float, top: float) -> Iterator[str]:
        """An arrow in the direction of the current, with the wire's name."""
        name = self._wording.name(self._circuit.wires[part.ports[0].run.wire].name)
        arrow, baseline = (top, top + 21) if part.tops else (top + 15, top + 10)
        yield polygon((x - 5, arrow), (x + 5, arrow), (x, arrow + 9), role="arrow")
        yield text((x, baseline), name, SMALL, "middle", role="label")

    def note(self, words: str, strip: Element | None, x: float, y: float) -> str:
        """A strip's terminal as a ring on the wire, or a branch to terminals that are not drawn."""
        if strip is None:
            branch = polygon(
                (x + 2, y - 3.5), (x + 10, y), (x + 2, y + 3.5), pen=Pen(FAINT, 1), fill=FAINT, role="branch"
            )
            return branch + text((x + 13, y + 3.5), words, SMALL, role="further", colour=FAINT)
        marks = self._marks.on([strip])
        ring = circle((x, y), 3, PLAIN, role="strip", name=f"{strip.tag}:{strip.ends[0].pin}")
        return (
            ring
            + text((x + 9, y + 3.5), words, SMALL, role="pin")
            + (badge(marks[-1], (x, y)) if marks else "")
        )


def _motor(xs: Sequence[float], top: float, middle: float) -> Iterator[str]:
    centre = xs[1]
    for x, towards in zip(xs, (-12, 0, 12), strict=True):
        yield line((x, top), (x, top + 4), (centre + towards, middle - (12 if towards else _MOTOR)))
    yield circle((centre, middle), _MOTOR, Pen(width=1.6))
    yield text((centre, middle - 1), "M", TAG, "middle", role="kind")
    yield text((centre, middle + 11), "3~", SMALL, "middle", role="kind")

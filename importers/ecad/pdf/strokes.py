"""A page's paths sorted by their form: straight lines, boxes, dots, and the marks that symbols are made of.

From here on, lengths are millimetres of the drawing: a contact is 8 long, whatever the paper's size.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise, product
from math import dist
from operator import itemgetter
from typing import NamedTuple

from .geometry import Grid, Point, Rect, around, at
from .ink import Trace

TOUCH = 0.2  # what is closer than this touches
_SPECK = 0.45
_THIN, _THICKEST_BAR = 0.6, 2.0  # a filled shape that is thinner is a line; a long one may be thicker
_LARGEST_SYMBOL = 30.0
_LONGEST_DASH, _WIDEST_GAP, _FEWEST_DASHES = 8.0, 2.6, 5


class Line(NamedTuple):
    """A level or plumb line, from `low` to `high` at the height or side position `across`."""

    level: bool
    across: float
    low: float
    high: float
    width: float
    dashes: int
    colours: tuple[int, ...]
    order: int

    def point(self, along: float) -> Point:
        return (along, self.across) if self.level else (self.across, along)

    def along(self, point: Point) -> float:
        return point[0] if self.level else point[1]

    @property
    def length(self) -> float:
        return self.high - self.low

    @property
    def rect(self) -> Rect:
        if self.level:
            return Rect(self.low, self.across, self.high, self.across)
        return Rect(self.across, self.low, self.across, self.high)


class Lines:
    """Finds the lines that pass through a point."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines = lines
        self._level: defaultdict[int, list[tuple[float, float, float, int]]] = defaultdict(list)
        self._plumb: defaultdict[int, list[tuple[float, float, float, int]]] = defaultdict(list)
        for number, (level, across, low, high, *_) in enumerate(lines):
            for strip in {int(across - 2 * TOUCH), int(across + 2 * TOUCH)}:
                (self._level if level else self._plumb)[strip].append((across, low, high, number))

    def numbers_at(self, point: Point, margin: float = TOUCH) -> list[int]:
        """The margin may be twice TOUCH at most."""
        x, y = point
        found = []
        for across, low, high, number in self._level.get(int(y), ()):
            if low - margin <= x <= high + margin and -margin <= across - y <= margin:
                found.append(number)
        for across, low, high, number in self._plumb.get(int(x), ()):
            if low - margin <= y <= high + margin and -margin <= across - x <= margin:
                found.append(number)
        return found

    def at(self, point: Point, margin: float = TOUCH) -> list[Line]:
        return [self.lines[number] for number in self.numbers_at(point, margin)]


class Slant(NamedTuple):
    start: Point
    end: Point
    order: int


class Form(Enum):
    CIRCLE = auto()
    ARC = auto()
    RECTANGLE = auto()
    TRIANGLE = auto()
    SLANT = auto()
    BLADE = auto()  # the moving part of a contact
    BAR = auto()  # a short line across a wire's end, as of a capacitor
    MESH = auto()  # cells of lines
    OTHER = auto()


class Mark(NamedTuple):
    """A piece of a symbol."""

    form: Form
    rect: Rect
    filled: bool
    order: int


class Outline(NamedTuple):
    """A rectangle of any size. `sides` are its lines, if they were drawn one by one."""

    rect: Rect
    dashes: int
    order: int
    sides: tuple[Line, ...] = ()
    is_a_stack: bool = False


@dataclass
class Strokes:
    lines: list[Line] = field(default_factory=list)
    slants: list[Slant] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    outlines: list[Outline] = field(default_factory=list)
    curves: list[tuple[Point, Point]] = field(default_factory=list)  # their ends


def _add_straight(strokes: Strokes, start: Point, end: Point, trace: Trace) -> None:
    (x0, y0), (x1, y1) = start, end
    wide, high = abs(x1 - x0), abs(y1 - y0)
    style = trace.width, trace.dashes, (trace.colour,), trace.order
    if wide < 0.05 and high < 0.05:
        return
    if high < 0.1 + 0.005 * wide and high < wide:
        strokes.lines.append(Line(True, (y0 + y1) / 2, min(x0, x1), max(x0, x1), *style))
    elif wide < 0.1 + 0.005 * high:
        strokes.lines.append(Line(False, (x0 + x1) / 2, min(y0, y1), max(y0, y1), *style))
    elif wide > _SPECK or high > _SPECK:
        strokes.slants.append(Slant(start, end, trace.order))


def _corners(points: Sequence[Point]) -> int:
    """How many different points there are."""
    return len({(round(x * 8), round(y * 8)) for x, y in points})


def _is_round(trace: Trace, rect: Rect) -> bool:
    is_square = abs(rect.width - rect.height) < 0.2 * rect.size
    return is_square and (len(trace.curved) >= 6 or len(trace.points) > 8)


def _is_a_rectangle(trace: Trace, rect: Rect) -> bool:
    def on_a_corner(x: float, y: float) -> bool:
        sideways = min(x - rect.left, rect.right - x)
        return sideways < TOUCH and min(y - rect.top, rect.bottom - y) < TOUCH

    return not trace.curved and all(on_a_corner(*point) for point in trace.points)


def _add_closed(strokes: Strokes, trace: Trace, rect: Rect) -> None:
    thickness = min(rect.width, rect.height)
    is_a_bar = thickness < _THICKEST_BAR and rect.size > _LARGEST_SYMBOL / 3
    if (thickness < _THIN or is_a_bar) and not trace.stroked:  # some printers fill a line's shape
        x, y = rect.centre
        ends = (
            ((rect.left, y), (rect.right, y)) if rect.width > thickness else ((x, rect.top), (x, rect.bottom))
        )
        if rect.size > 2 * thickness and not trace.dashes:
            _add_straight(strokes, *ends, trace._replace(width=thickness))
    elif not trace.stroked and rect.size > _LARGEST_SYMBOL / 3:
        return  # a tint or a watermark
    elif not trace.curved and _corners(trace.points) == 3:
        strokes.marks.append(Mark(Form.TRIANGLE, rect, trace.filled, trace.order))
    elif _is_round(trace, rect) and rect.size < _LARGEST_SYMBOL:
        if not trace.dashes:
            strokes.marks.append(Mark(Form.CIRCLE, rect, trace.filled, trace.order))
    elif _is_a_rectangle(trace, rect) and trace.filled and rect.size < _LARGEST_SYMBOL / 3:
        strokes.marks.append(Mark(Form.RECTANGLE, rect, True, trace.order))
    elif _is_a_rectangle(trace, rect) or rect.size > _LARGEST_SYMBOL:
        strokes.outlines.append(Outline(rect, trace.dashes, trace.order))
    elif not trace.dashes:
        strokes.marks.append(Mark(Form.OTHER, rect, trace.filled, trace.order))


def _add_open(strokes: Strokes, trace: Trace) -> None:
    curve: list[Point] = []
    for index, (start, end) in enumerate(pairwise(trace.points), 1):
        if index in trace.curved:
            curve += [start, end]
        else:
            _add_straight(strokes, start, end, trace)
        if curve and index + 1 not in trace.curved:
            if not trace.dashes and (rect := around(curve)).size < _LARGEST_SYMBOL:
                strokes.marks.append(Mark(Form.ARC, rect, False, trace.order))
            strokes.curves.append((curve[0], curve[-1]))
            curve = []


def sorted_strokes(traces: Iterable[Trace]) -> Strokes:
    strokes = Strokes()
    for trace in traces:
        points = trace.points
        if len(points) == 2:
            if trace.stroked and points[0] == points[1] and trace.width > _THIN:  # a pen's dot
                strokes.marks.append(
                    Mark(Form.CIRCLE, at(points[0]).grown(trace.width / 2), True, trace.order)
                )
            elif trace.stroked:
                _add_straight(strokes, points[0], points[1], trace)
        elif (rect := around(points)).size > _SPECK:
            is_closed = trace.closed or trace.filled or dist(points[0], points[-1]) < TOUCH / 2
            if is_closed and (not trace.stroked or min(rect.width, rect.height) > TOUCH):
                _add_closed(strokes, trace, rect)
            else:
                _add_open(strokes, trace)
    return strokes


def in_line(lines: Iterable[Line]) -> Iterator[list[Line]]:
    """The lines in groups that lie on one straight line, each from low to high."""
    group: list[Line] = []
    for line in sorted(lines, key=itemgetter(0, 1)):
        if group and (line.level != group[-1].level or line.across - group[-1].across > TOUCH * 0.6):
            yield sorted(group, key=itemgetter(2))
            group = []
        group.append(line)
    if group:
        yield sorted(group, key=itemgetter(2))


def merged(lines: Iterable[Line]) -> list[Line]:
    """The lines, with those that go on in one another as one."""
    runs: list[Line] = []
    for group in in_line(lines):
        runs.append(group[0])
        for line in group[1:]:
            run = runs[-1]
            if line.low > run.high + 2 * TOUCH:
                runs.append(line)
            else:
                colours = run.colours if line.colours[0] in run.colours else run.colours + line.colours
                high, order = max(run.high, line.high), min(run.order, line.order)
                runs[-1] = Line(run.level, run.across, run.low, high, run.width, run.dashes, colours, order)
    return runs


def with_dashes_joined(strokes: Strokes) -> list[Line]:
    """The lines, with each row of separately drawn dashes as one dashed line. The jumpers between the
    circles of a terminal strip are no dashes."""
    circles = Grid((mark.rect, mark) for mark in strokes.marks if mark.form is Form.CIRCLE)

    def follows(dash: Line, line: Line) -> bool:
        widest = _WIDEST_GAP * (2 if line.order == dash.order else 1)
        if not 2 * TOUCH < line.low - dash.high < widest or line.high - line.low > _LONGEST_DASH:
            return False
        return dash.high - dash.low <= _LONGEST_DASH and abs(line.order - dash.order) <= 2

    def is_dashed(row: Sequence[Line]) -> bool:
        if len(row) < _FEWEST_DASHES and not (len(row) > 2 and row[0].order == row[-1].order):
            return False
        gaps = (dash._replace(low=dash.high, high=line.low).rect for dash, line in pairwise(row))
        return sum(not any(fills(mark.rect, gap) for mark in circles.near(gap)) for gap in gaps) > 1

    def fills(circle: Rect, gap: Rect) -> bool:
        return dist(circle.centre, gap.centre) < 2 * TOUCH

    found = [line for line in strokes.lines if line.dashes]
    for group in in_line(line for line in strokes.lines if not line.dashes):
        if len(group) < 3:
            found += group
            continue
        rows: list[list[Line]] = []
        for line in group:
            row = next((row for row in rows[-3:] if follows(row[-1], line)), None)
            if row:
                row.append(line)
            else:
                rows.append([line])
        for row in rows:
            if not is_dashed(row):
                found += row
            else:
                lengths = [line.high - line.low for line in row[1:-1]]
                pattern = 4 if max(lengths) > 2.5 * min(lengths) else 2
                found.append(row[0]._replace(high=row[-1].high, dashes=pattern))
    return found


def rectangles_among(lines: Sequence[Line], slack: float) -> list[Outline]:
    """Each four lines that meet end to end, give or take the slack."""
    long = [line for line in lines if line.high - line.low > 2 * slack + TOUCH]
    level = [line for line in long if line.level]
    plumb = Grid((at((line.across, line.low)), line) for line in long if not line.level)
    bottoms = Grid((at((line.low, line.across)), line) for line in level)
    found: dict[Rect, Outline] = {}
    for top in level:
        lefts = plumb.near(at((top.low, top.across)), slack)
        rights = plumb.near(at((top.high, top.across)), slack) if lefts else []
        for left, right in product(lefts, rights):
            if abs(left.high - right.high) < slack:
                for bottom in bottoms.near(at((top.low, left.high)), slack):
                    if abs(bottom.high - top.high) < slack:
                        sides = (top, left, right, bottom)
                        rect = Rect(left.across, top.across, right.across, bottom.across)
                        found.setdefault(
                            rect, Outline(rect, top.dashes, min(side.order for side in sides), sides)
                        )
    return list(found.values())

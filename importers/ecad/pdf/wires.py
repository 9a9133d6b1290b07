"""The runs of a page as wires: cut at the symbols, joined at junctions, and with their open ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from .figures import Blade, Figures, is_an_end
from .geometry import Grid, Point, at
from .strokes import TOUCH, Form, Line, Lines, Mark

_Meeting = tuple[int, int, int, Point]
_LONGEST_BAR = 9.0
_THREADED = (Form.CIRCLE, Form.RECTANGLE, Form.TRIANGLE)


class End(NamedTuple):
    """The end of a run that touches no other. `heading` is +1 at its high end and -1 at its low end."""

    node: int
    point: Point
    run: Line
    heading: int


class Core(NamedTuple):
    """Where a thin wire meets a thick one, which may be a bundle. `plain` is a T with no branch or corner."""

    node: int
    thick_node: int
    point: Point
    plain: bool


@dataclass
class Wires:
    """`nodes` are points, and `pieces` join two of them. `bars` are the short lines that wires end on."""

    nodes: list[Point] = field(default_factory=list)
    pieces: list[tuple[int, int]] = field(default_factory=list)
    ends: list[End] = field(default_factory=list)
    cores: list[Core] = field(default_factory=list)
    bars: list[Mark] = field(default_factory=list)

    def node(self, point: Point) -> int:
        self.nodes.append(point)
        return len(self.nodes) - 1


def _span(mark: Mark, run: Line) -> tuple[float, float, float]:
    """Where the mark begins and ends along the run, and how far its middle is beside it."""
    left, top, right, bottom = mark.rect
    if run.level:
        return left, right, abs((top + bottom) / 2 - run.across)
    return top, bottom, abs((left + right) / 2 - run.across)


def _outside_the_symbols(run: Line, marks: Grid[Mark]) -> list[Line]:
    """What is left of a run. It stops at a symbol that it ends in or that is threaded on it, such as a fuse.

    A symbol that merely overlaps a passing wire does not cut it.
    """
    spans = [(*_span(mark, run), mark.form) for mark in marks.near(run.rect, 0.08)]
    parts, low = [], run.low
    for start, end, beside, form in sorted(spans, key=lambda span: span[:2]):
        passes = low < start - 0.3 and end + 0.3 < run.high
        if passes and not (form in _THREADED and beside < 0.3):
            continue
        if start > low + TOUCH:
            parts.append(run._replace(low=low, high=start))
        low = max(low, end)
    if low < run.high - TOUCH:
        parts.append(run._replace(low=low) if low > run.low else run)
    return parts


def _bridged_contacts(runs: Sequence[Line], blades: Sequence[Blade]) -> tuple[list[Line], list[tuple[Point, Point]]]:
    """The runs, opened where one goes straight through a contact; and those stretches, which bridge it."""
    feet = Grid((at(blade.foot), blade) for blade in blades)
    opened, bridges = [], []
    for run in runs:
        own = [blade for blade in feet.near(run.rect, TOUCH) if blade.level == run.level] if run.length > 4 else []
        for low, high in sorted(sorted(map(run.along, blade[:2])) for blade in own):
            if run.low < low - 0.5 and high + 0.5 < run.high:
                opened.append(run._replace(high=low))
                bridges.append((run.point(low), run.point(high)))
                run = run._replace(low=high)
        opened.append(run)
    return opened, bridges


def _meetings(runs: Sequence[Line], grid: Lines) -> Iterator[_Meeting]:
    """Each end that touches another run: its run, its heading, the other run and the point."""
    for number, run in enumerate(runs):
        for heading, along in ((-1, run.low), (1, run.high)):
            point = run.point(along)
            for other in grid.numbers_at(point):
                if other != number:
                    yield number, heading, other, point


def _bars(runs: Sequence[Line], meetings: Sequence[_Meeting], figures: Figures, marks: Grid[Mark]) -> set[int]:
    """The short runs that a wire ends on, and that lead nowhere themselves."""
    held = Grid((at(point), point) for slant in figures.branches for point in slant[:2])
    going_on = {number for number, _, _, _ in meetings}
    return {
        other
        for _, _, other, _ in meetings
        if other not in going_on
        and runs[other].length < _LONGEST_BAR
        and runs[other].width < figures.thick
        and not held.near(runs[other].rect, TOUCH)
        and not all(marks.near(at(runs[other].point(end)), 0.3) for end in (runs[other].low, runs[other].high))
    }


def wires_of(figures: Figures) -> tuple[Wires, list[tuple[Point, Point]]]:
    """The wires, and the stretches that bridge a contact by going straight through it."""
    marks = Grid((mark.rect, mark) for mark in figures.marks)
    whole, bridges = _bridged_contacts(figures.runs, figures.blades)
    runs = [part for run in whole for part in _outside_the_symbols(run, marks)]
    grid = Lines(runs)
    meetings = list(_meetings(runs, grid))
    bars = _bars(runs, meetings, figures, marks)
    wires = Wires(bars=[Mark(Form.BAR, runs[n].rect, False, runs[n].order) for n in sorted(bars)])
    stops: list[list[tuple[float, int]]] = [[] for _ in runs]
    closed: set[tuple[int, int]] = set()

    def stop(number: int, point: Point, node: int) -> None:
        run = runs[number]
        stops[number].append((run.along(point), node))
        for heading, end in ((-1, run.low), (1, run.high)):
            if abs(run.along(point) - end) < min(2 * TOUCH, run.length / 2):
                closed.add((number, heading))

    def is_thick(number: int) -> bool:
        return runs[number].width >= figures.thick

    def touching(point: Point, margin: float = TOUCH) -> list[int]:
        return [number for number in grid.numbers_at(point, margin) if number not in bars]

    dotted = set()
    for dot in figures.dots:
        node, here = wires.node(dot), touching(dot, 2 * TOUCH)
        dotted |= {(one, other) for one in here for other in here}
        for number in here:
            stop(number, dot, node)
    for branch in figures.branches:
        nodes = [wires.node(point) for point in branch[:2]]
        sides = [touching(point) for point in branch[:2]]
        for point, node, here in zip(branch[:2], nodes, sides, strict=True):
            # Where another wire passes just there, the branch belongs to the one that ends.
            for number in [n for n in here if is_an_end(runs[n], point)] or here:
                stop(number, point, node)
        thick = [any(map(is_thick, here)) for here in sides]
        if thick[0] == thick[1]:
            wires.pieces.append((nodes[0], nodes[1]))
        else:
            thin = thick.index(False)
            wires.cores.append(Core(nodes[thin], nodes[1 - thin], branch[:2][thin], plain=False))
    for number, heading, other, point in meetings:
        if number in bars or other in bars or (number, other) in dotted:
            continue
        is_a_corner = is_an_end(runs[other], point)
        if not is_a_corner and ((number, heading) in closed or set(runs[number].colours).isdisjoint(runs[other].colours)):
            continue  # it goes on in a branch, or it ends on a line of another kind
        if is_thick(number) != is_thick(other) and runs[number].level == runs[other].level:
            if any(is_thick(each) and runs[each].level != runs[number].level for each in touching(point)):
                continue  # a core that enters a bundle just where the bundle's stem leaves it
        node = other_node = wires.node(point)
        if is_thick(number) != is_thick(other) and runs[number].level != runs[other].level:
            if is_thick(number) and is_a_corner:
                continue  # the thin one's end makes this core
            other_node = wires.node(point)
            thin, thick_node = (other_node, node) if is_thick(number) else (node, other_node)
            wires.cores.append(Core(thin, thick_node, point, plain=not is_a_corner))
        stop(number, point, node)
        stop(other, point, other_node)
    for number, run in enumerate(runs):
        if number in bars:
            continue
        for heading, along in ((-1, run.low), (1, run.high)):
            if (number, heading) not in closed:
                point = run.point(along)
                wires.ends.append(End(node := wires.node(point), point, run, heading))
                stops[number].append((along, node))
        wires.pieces += [(one[1], other[1]) for one, other in pairwise(sorted(stops[number]))]
    return wires, bridges

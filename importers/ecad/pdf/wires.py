"""The runs of a page as wires: cut at the symbols, joined at junctions, and with their open ends."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from ..netlist import Joins
from .figures import Blade, Figures, is_an_end
from .geometry import Grid, Point, around, at
from .strokes import TOUCH, Form, Line, Lines, Mark

_Meeting = tuple[int, int, int, Point]
_LONGEST_BAR, _LARGEST_MESH = 9.0, 45.0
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
    """`nodes` are points, and `pieces` join two of them. `bridges` join the two sides of a contact that a
    wire goes straight through. `marks` are the lines that turned out to be parts of symbols."""

    nodes: list[Point] = field(default_factory=list)
    pieces: list[tuple[int, int]] = field(default_factory=list)
    ends: list[End] = field(default_factory=list)
    cores: list[Core] = field(default_factory=list)
    bridges: list[tuple[int, int]] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)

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
        if passes and form is not Form.MESH and not (form in _THREADED and beside < 0.3):
            continue
        if start > low + TOUCH:
            parts.append(run._replace(low=low, high=start))
        low = max(low, end)
    if low < run.high - TOUCH:
        parts.append(run._replace(low=low) if low > run.low else run)
    return parts


def _bridged_contacts(runs: Sequence[Line], blades: Sequence[Blade]) -> tuple[list[Line], list[Line]]:
    """The runs, opened where one goes straight through a contact; and those stretches, which bridge it."""
    feet = Grid((at(blade.foot), blade) for blade in blades)
    opened, bridges = [], []
    for run in runs:
        own = (
            [blade for blade in feet.near(run.rect, TOUCH) if blade.level == run.level]
            if run.length > 4
            else []
        )
        for low, high in sorted(sorted(map(run.along, blade[:2])) for blade in own):
            if run.low < low - 0.5 and high + 0.5 < run.high:
                opened.append(run._replace(high=low))
                bridges.append(run._replace(low=low, high=high))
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


def _bars(
    runs: Sequence[Line], meetings: Sequence[_Meeting], figures: Figures, marks: Grid[Mark]
) -> set[int]:
    """The short runs that a wire ends on, and that lead nowhere themselves."""
    held = Grid((at(point), point) for slant in figures.branches for point in slant[:2])
    held_ends = {(number, heading) for number, heading, _, _ in meetings}
    met = Counter(other for _, _, other, _ in meetings)

    def is_a_bar(number: int) -> bool:
        run = runs[number]
        if run.length > _LONGEST_BAR or run.width >= figures.thick or held.near(run.rect, TOUCH):
            return False
        if (number, -1) in held_ends or (number, 1) in held_ends:  # what a symbol has left of one
            return run.length < 1.6 and met[number] == 1 and bool(marks.near(run.rect, 0.3))
        return not all(marks.near(at(run.point(end)), 0.3) for end in (run.low, run.high))

    return set(filter(is_a_bar, met))


def _meshes(runs: Sequence[Line], meetings: Sequence[_Meeting], dots: Sequence[Point]) -> list[Mark]:
    """Small closed loops of lines, such as the cells of a circuit breaker. Wires make no loops."""
    neighbours: defaultdict[int, set[int]] = defaultdict(set)
    for number, _, other, _ in meetings:
        if runs[number].level != runs[other].level:
            neighbours[number].add(other)
            neighbours[other].add(number)
    tails = [number for number, own in neighbours.items() if len(own) < 2]
    while tails:
        for other in neighbours.pop(tail := tails.pop(), ()):
            neighbours[other].discard(tail)
            if len(neighbours[other]) == 1:
                tails.append(other)
    loops: Joins[int] = Joins()
    for number, own in neighbours.items():
        loops.join(number, *own)
    found = []
    for group in loops.groups():
        corners = [runs[number].point(runs[other].across) for number in group for other in neighbours[number]]
        if (
            corners
            and (rect := around(corners)).size < _LARGEST_MESH
            and not any(rect.has(dot, 0.5) for dot in dots)
        ):
            found.append(Mark(Form.RECTANGLE, rect, False, min(runs[number].order for number in group)))
    return found


@dataclass
class _Junctions:
    """The nodes on each run so far, each with its place along the run, and the run's ends that have one."""

    runs: Sequence[Line]
    grid: Lines
    bars: set[int]
    thick: float
    wires: Wires
    stops: defaultdict[int, list[tuple[float, int]]] = field(default_factory=lambda: defaultdict(list))
    closed: set[tuple[int, int]] = field(default_factory=set)

    def stop(self, number: int, point: Point, node: int) -> None:
        run = self.runs[number]
        along, margin = run.along(point), min(2 * TOUCH, run.length / 2)
        self.stops[number].append((along, node))
        if along - run.low < margin:
            self.closed.add((number, -1))
        if run.high - along < margin:
            self.closed.add((number, 1))

    def is_thick(self, number: int) -> bool:
        return self.runs[number].width >= self.thick

    def touching(self, point: Point, margin: float = TOUCH) -> list[int]:
        return [number for number in self.grid.numbers_at(point, margin) if number not in self.bars]

    def add_dot(self, dot: Point) -> set[tuple[int, int]]:
        """Returns the pairs of runs that it joins."""
        node, here = self.wires.node(dot), self.touching(dot, 2 * TOUCH)
        for number in here:
            self.stop(number, dot, node)
        return {(one, other) for one in here for other in here}

    def add_branch(self, ends: tuple[Point, Point]) -> None:
        nodes, thick = [self.wires.node(point) for point in ends], []
        for point, node in zip(ends, nodes, strict=True):
            here = self.touching(point)
            thick.append(any(map(self.is_thick, here)))
            # Where another wire passes just there, the branch belongs to the one that ends.
            for number in [n for n in here if is_an_end(self.runs[n], point)] or here:
                self.stop(number, point, node)
        if thick[0] == thick[1]:
            self.wires.pieces.append((nodes[0], nodes[1]))
        else:
            thin = thick.index(False)
            self.wires.cores.append(Core(nodes[thin], nodes[1 - thin], ends[thin], plain=False))

    def add_meeting(self, number: int, heading: int, other: int, point: Point) -> None:
        run, other_run = self.runs[number], self.runs[other]
        is_a_corner = is_an_end(other_run, point)
        if not is_a_corner and (
            (number, heading) in self.closed or set(run.colours).isdisjoint(other_run.colours)
        ):
            return  # it goes on in a branch, or it ends on a line of another kind
        node = other_node = self.wires.node(point)
        if self.is_thick(number) != self.is_thick(other):
            if run.level == other_run.level:
                across = (each for each in self.touching(point) if self.runs[each].level != run.level)
                if any(map(self.is_thick, across)):
                    return  # a core that enters a bundle just where the bundle's stem leaves it
            elif self.is_thick(number) and is_a_corner:
                return  # the thin one's end makes this core
            else:
                other_node = self.wires.node(point)
                thin, thick = (other_node, node) if self.is_thick(number) else (node, other_node)
                self.wires.cores.append(Core(thin, thick, point, plain=not is_a_corner))
        self.stop(number, point, node)
        self.stop(other, point, other_node)

    def finish(self, number: int) -> None:
        """Give a run its open ends, and its pieces from node to node."""
        run, stops = self.runs[number], self.stops[number]
        for heading, along in ((-1, run.low), (1, run.high)):
            if (number, heading) not in self.closed:
                node = self.wires.node(point := run.point(along))
                self.wires.ends.append(End(node, point, run, heading))
                stops.append((along, node))
        self.wires.pieces += [(one[1], other[1]) for one, other in pairwise(sorted(stops))]

    def add_bridge(self, bridge: Line) -> None:
        """Join the nearest nodes on its line before and behind it. The symbol's marks may lie between."""
        before, behind = [], []
        for number, stops in self.stops.items():
            run = self.runs[number]
            if run.level == bridge.level and run.across == bridge.across:
                before += [stop for stop in stops if bridge.low - _LONGEST_BAR < stop[0] < bridge.low + TOUCH]
                behind += [
                    stop for stop in stops if bridge.high - TOUCH < stop[0] < bridge.high + _LONGEST_BAR
                ]
        if before and behind:
            self.wires.bridges.append((max(before)[1], min(behind)[1]))


def wires_of(figures: Figures) -> Wires:
    marks = Grid((mark.rect, mark) for mark in figures.marks)
    whole, bridges = _bridged_contacts(figures.runs, figures.blades)
    runs = [part for run in whole for part in _outside_the_symbols(run, marks)]
    meetings = list(_meetings(runs, grid := Lines(runs)))
    if meshes := _meshes(runs, meetings, figures.dots):
        # Each line through a mesh is a part of it, whether it passes in the middle or not.
        cells = Grid((mark.rect, mark._replace(form=Form.MESH)) for mark in meshes)
        runs = [part for run in runs for part in _outside_the_symbols(run, cells)]
        meetings = list(_meetings(runs, grid := Lines(runs)))
    bars = _bars(runs, meetings, figures, marks)
    wires = Wires(
        marks=[*meshes, *(Mark(Form.BAR, runs[n].rect, False, runs[n].order) for n in sorted(bars))]
    )
    junctions = _Junctions(runs, grid, bars, figures.thick, wires)
    dotted = {pair for dot in figures.dots for pair in junctions.add_dot(dot)}
    for branch in figures.branches:
        junctions.add_branch(branch[:2])
    for number, heading, other, point in meetings:
        if number not in bars and other not in bars and (number, other) not in dotted:
            junctions.add_meeting(number, heading, other, point)
    for number in range(len(runs)):
        if number not in bars:
            junctions.finish(number)
    for bridge in bridges:
        junctions.add_bridge(bridge)
    return wires

"""Which strokes may carry current, and which are boxes, symbols, junctions or mere labels."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import dist
from typing import NamedTuple

from .geometry import Grid, Point, Rect, around, at, union
from .strokes import (
    TOUCH,
    Form,
    Line,
    Lines,
    Mark,
    Outline,
    Slant,
    Strokes,
    merged,
    rectangles_among,
    with_dashes_joined,
)

LARGEST_TERMINAL = 3.7
_LARGEST_DOT = 2.3
_LONGEST_BRANCH = 6.0
_LONGEST_BLADE = 13.0
_NARROWEST_CELL = 14.0


class Blade(NamedTuple):
    """`foot` is the end that stands on a wire, which is `level` or plumb."""

    foot: Point
    tip: Point
    level: bool
    order: int


@dataclass(frozen=True, kw_only=True)
class Figures:
    """`runs` may be wires, and `branches` are the slanted pieces that join two of them. `slashes` carry a
    wire's label. `links` are the dashed lines that are no wires, and `other_lines` and `curves` the ends of
    the other strokes that are none. A run above `thick` may be a bundle."""

    runs: list[Line]
    branches: list[Slant]
    dots: list[Point]
    slashes: list[Slant]
    links: list[Line]
    marks: list[Mark]
    blades: list[Blade]
    boxes: list[Outline]
    other_lines: list[tuple[Point, Point]]
    curves: list[tuple[Point, Point]]
    thick: float


def is_an_end(run: Line, point: Point) -> bool:
    along = run.along(point)
    return min(abs(along - run.low), abs(along - run.high)) < TOUCH


def _without(lines: Sequence[Line], outlines: Sequence[Outline]) -> list[Line]:
    taken = {side[:4] for outline in outlines for side in outline.sides}
    return [line for line in lines if line[:4] not in taken] if taken else list(lines)


def _goes_on_in(upper: Outline, lower: Outline) -> bool:
    """True for two equally wide outlines that touch, unless both are boxes in their own right."""
    if upper.dashes or lower.dashes or lower.rect.width < _NARROWEST_CELL:
        return False
    is_a_cell = min(upper.rect.height, lower.rect.height) < 9 or upper.rect.holds(lower.rect, TOUCH)
    return lower.rect.top < upper.rect.bottom + TOUCH and (is_a_cell or upper.is_a_stack)


def _stacked(outlines: Sequence[Outline]) -> list[Outline]:
    """The outlines, with each stack of equally wide cells as one. A PLC's channel is often drawn so."""
    stacks: dict[tuple[int, int], list[Outline]] = {}
    for outline in sorted(outlines, key=lambda each: each.rect.top):
        rect = outline.rect
        stack = stacks.setdefault((round(rect.left * 2), round(rect.right * 2)), [])
        last = stack[-1] if stack else None
        if last and _goes_on_in(last, outline):
            stack[-1] = Outline(union((last.rect, rect)), 0, last.order, last.sides + outline.sides, True)
        else:
            stack.append(outline)
    return [outline for stack in stacks.values() for outline in stack]


def _is_a_box(outline: Outline, terminals: Grid[Mark], blades: Grid[Blade]) -> bool:
    """True for a rectangle that holds a device. A smaller one is a symbol, such as a coil, and so is one
    that contacts stand on, as on a circuit breaker's releases."""
    rect = outline.rect
    if outline.dashes or rect.size > 45 or min(rect.width, rect.height) > 16:
        return True
    if any(not rect.has(blade.foot, -0.5) for blade in blades.near(rect, 3)):
        return False
    if min(rect.width, rect.height) > 9:
        return True
    return rect.size > 12 and any(rect.holds(mark.rect) for mark in terminals.near(rect))


def _usual_width(lines: Sequence[Line]) -> float:
    lengths: Counter[float] = Counter()
    for line in lines:
        lengths[round(line.width, 2)] += round(line.length)
    return max(lengths, key=lambda width: lengths[width], default=0.0)


def _dashed_wires(dashed: Sequence[Line], solid: Lines, blades: Grid[Blade]) -> list[Line]:
    """Those that are dash-dotted, as earth wires are, or that go on in a solid lead at both ends."""
    others = Grid((line.rect, line) for line in dashed)

    def leads_on(line: Line, end: Point, passed: tuple[Line, ...]) -> bool:
        if blades.near(at(end)):
            return False
        if any(run.length > 1.7 and is_an_end(run, end) for run in solid.at(end)):
            return True
        for other in others.near(at(end), TOUCH) if len(passed) < 12 else ():
            if other != line and other not in passed and is_an_end(other, end):
                far = max(other.point(other.low), other.point(other.high), key=lambda point: dist(point, end))
                return leads_on(other, far, (*passed, line))
        return False

    return [
        line
        for line in dashed
        if line.dashes > 3 or all(leads_on(line, line.point(end), ()) for end in (line.low, line.high))
    ]


def _middle(slant: Slant) -> Point:
    return (slant.start[0] + slant.end[0]) / 2, (slant.start[1] + slant.end[1]) / 2


def _is_a_branch(slant: Slant, runs: Lines) -> bool:
    """True if it leads from one wire to another across it, or is itself a long slanted wire."""
    first, second = runs.at(slant.start), runs.at(slant.end)
    ends = [
        any(is_an_end(run, point) for run in own)
        for own, point in ((first, slant.start), (second, slant.end))
    ]
    if dist(slant.start, slant.end) > _LONGEST_BLADE:
        return all(ends)
    rect = around(slant[:2])
    if abs(rect.width - rect.height) > 0.15 * rect.size or rect.size > _LONGEST_BRANCH:
        return False
    return any(one.level != other.level for one in first for other in second)


def _is_a_slash(slant: Slant, runs: Lines, corners: Counter[Point]) -> bool:
    """True for a short stroke of its own across a wire. `corners` counts the slants that end at a point."""
    if corners[slant.start] > 1 and corners[slant.end] > 1:
        return False
    rect = around(slant[:2])
    if rect.size > 3.5 or abs(rect.width - rect.height) > 0.45 * rect.size:
        return False
    return bool(runs.at(_middle(slant)))


def _rim(circle: Rect, level: bool) -> tuple[Point, Point]:
    """Where a level or plumb wire meets it."""
    x, y = circle.centre
    return ((circle.left, y), (circle.right, y)) if level else ((x, circle.top), (x, circle.bottom))


def _blade(slant: Slant, runs: Lines, pivots: Grid[Rect]) -> Blade | None:
    """The slant as a contact's blade: it stands on a wire or on a small circle at its end, and leans away
    from that wire's line."""
    rect = around(slant[:2])
    level = rect.width > rect.height
    if not 2.5 < rect.size < _LONGEST_BLADE or min(rect.width, rect.height) > 0.75 * rect.size:
        return None
    for foot, tip in (slant[:2], slant[1::-1]):
        across = (point for pivot in pivots.near(at(foot), TOUCH) for point in _rim(pivot, level))
        for run in runs.at(foot) or [run for point in across for run in runs.at(point)]:
            goes_away = (
                run.along(foot) - run.low if run.along(tip) > run.along(foot) else run.high - run.along(foot)
            )
            if run.level == level and goes_away > 0.5:
                return Blade(foot, tip, level, slant.order)
    return None


def _wedges(slants: Sequence[Slant], runs: Lines) -> Iterator[Mark]:
    """The triangles that are drawn as single strokes with their tip on a line, as that of a diode is."""
    far_ends: defaultdict[tuple[int, int], list[Point]] = defaultdict(list)
    for slant in slants:
        for tip, far in (slant[:2], slant[1::-1]):
            others = far_ends[round(tip[0] * 4), round(tip[1] * 4)]
            for other, run in product(others, runs.at(tip) if others else ()):
                rect = around((tip, far, other))
                beside = rect.centre[1 if run.level else 0] - run.across
                if abs(run.along(far) - run.along(other)) < TOUCH and abs(beside) < TOUCH:
                    yield Mark(Form.TRIANGLE, rect, False, slant.order)
            others.append(far)


def _is_a_junction_dot(mark: Mark, runs: Lines) -> bool:
    if mark.form is not Form.CIRCLE or not mark.filled or mark.rect.size > _LARGEST_DOT:
        return False
    return len({run.level for run in runs.at(mark.rect.centre, 2 * TOUCH)}) == 2


def _is_covered(run: Line, others: Grid[Line]) -> bool:
    return any(
        other.rect.holds(run.rect, 1.0) and other.level == run.level for other in others.near(run.rect, TOUCH)
    )


def _rings(runs: Sequence[Line], marks: Sequence[Mark], dots: Grid[Mark]) -> list[Outline]:
    """The rectangles that are drawn in pieces, also from terminal to terminal. With a junction on it, one is
    a ring of wire."""
    terminals = [mark for mark in marks if mark.form is Form.CIRCLE and mark.rect.size < LARGEST_TERMINAL]
    fillers = [
        Line(level, across, low, high, 0.0, 0, (0,), order)
        for _, (left, top, right, bottom), _, order in terminals
        for level, across, low, high in (
            (True, (top + bottom) / 2, left, right),
            (False, (left + right) / 2, top, bottom),
        )
    ]
    long = [line for line in merged([*runs, *fillers]) if line.length > 9]
    found = {ring.rect: ring for ring in (*rectangles_among(runs, TOUCH), *rectangles_among(long, 2.2))}
    return [ring for ring in found.values() if not any(dots.near(side.rect) for side in ring.sides)]


def figures_of(strokes: Strokes) -> Figures:
    lines = with_dashes_joined(strokes)
    solid, dashed = [line for line in lines if not line.dashes], merged(line for line in lines if line.dashes)
    outlines = [*strokes.outlines, *rectangles_among(solid, TOUCH), *rectangles_among(dashed, 2.8)]
    solid, dashed = _without(solid, outlines), _without(dashed, outlines)
    thick = max(3 * _usual_width(solid), 0.65)
    runs = merged(line for line in solid if line.width >= thick)
    covers = Grid((run.rect, run) for run in runs)
    thin = merged(line for line in solid if line.width < thick)
    runs += [run for run in thin if not runs or not _is_covered(run, covers)]

    grid = Lines(runs)
    dots = {mark for mark in strokes.marks if _is_a_junction_dot(mark, grid)}
    marks = [mark for mark in strokes.marks if mark not in dots]
    rings = _rings(runs, marks, Grid((mark.rect, mark) for mark in dots))
    rings = [ring for ring in rings if len({side.width >= thick for side in ring.sides}) == 1]
    if rings:
        sides = Grid((side.rect, side) for ring in rings for side in ring.sides)
        grid = Lines(runs := [run for run in runs if not _is_covered(run, sides)])
    outlines = _stacked([*outlines, *rings])
    branches, slashes, blades, others, long_slants = [], [], [], [], []
    solids = Grid((m.rect, m.rect) for m in marks if m.form in (Form.TRIANGLE, Form.RECTANGLE, Form.CIRCLE))
    for outline in (each for each in outlines if each.rect.size < 12):
        solids.add(outline.rect, outline.rect)
    pivots = Grid((m.rect, m.rect) for m in marks if m.form is Form.CIRCLE and m.rect.size < _LARGEST_DOT)
    dashed_grid = Lines([line for line in dashed if line.dashes > 3])
    corners = Counter(point for slant in {each[:2] for each in strokes.slants} for point in slant)
    for slant in strokes.slants:
        rect = around(slant[:2])
        if any(solid.holds(rect, TOUCH) for solid in solids.near(rect)):
            marks.append(Mark(Form.SLANT, rect, False, slant.order))
        elif _is_a_slash(slant, grid, corners) or _is_a_slash(slant, dashed_grid, corners):
            slashes.append(slant)
        elif _is_a_branch(slant, grid):
            branches.append(slant)
        elif blade := _blade(slant, grid, pivots):
            blades.append(blade)
            marks.append(Mark(Form.BLADE, rect, False, slant.order))
            others.append(slant)
        elif rect.size < _LONGEST_BLADE:
            marks.append(Mark(Form.SLANT, rect, False, slant.order))
            others.append(slant)
        else:
            long_slants.append(slant)
    wedges = list(_wedges(others, grid))
    marks += wedges
    blades = [blade for blade in blades if not any(wedge.rect.holds(around(blade[:2])) for wedge in wedges)]
    kept = {around(blade[:2]) for blade in blades}
    marks = [m._replace(form=Form.SLANT) if m.form is Form.BLADE and m.rect not in kept else m for m in marks]

    small = Grid((m.rect, m) for m in marks if m.form is Form.CIRCLE and m.rect.size < LARGEST_TERMINAL)
    contacts = Grid((around(blade[:2]), blade) for blade in blades)
    boxes = []
    for outline in outlines:
        if _is_a_box(outline, small, contacts):
            boxes.append(outline)
        else:
            marks.append(Mark(Form.RECTANGLE, outline.rect, False, outline.order))
    wires = _dashed_wires(dashed, grid, contacts)
    links = [line for line in dashed if line not in wires]
    return Figures(
        runs=[*runs, *wires],
        branches=branches,
        dots=[mark.rect.centre for mark in dots],
        slashes=slashes,
        links=links,
        other_lines=[slant[:2] for slant in (*others, *long_slants)],
        curves=strokes.curves,
        marks=marks,
        blades=blades,
        boxes=boxes,
        thick=thick,
    )


def without_cable_lines(figures: Figures, cable_tags: Sequence[Rect]) -> Figures:
    """A line that begins at a cable's tag, and ends on passing wires at both ends, is no wire."""
    if not cable_tags:
        return figures
    runs, tags = Lines(figures.runs), Grid(zip(cable_tags, cable_tags, strict=True))

    def is_a_cable_line(run: Line) -> bool:
        ends = run.point(run.low), run.point(run.high)
        if not tags.near(at(ends[0]), 4):
            return False
        return all(any(not is_an_end(other, end) for other in runs.at(end)) for end in ends)

    cables = list(filter(is_a_cable_line, figures.runs))
    return replace(
        figures,
        runs=[run for run in figures.runs if run not in cables],
        other_lines=[*figures.other_lines, *((run.point(run.low), run.point(run.high)) for run in cables)],
    )


def rect_of(slant: Slant) -> Rect:
    return around(slant[:2])

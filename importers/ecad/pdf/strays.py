"""Ink that was read as neither wire nor symbol, but leads from one wire to another. It may be a bridge."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import product
from math import dist
from typing import NamedTuple

from . import problems
from .bodies import Body, Shape
from .figures import Figures
from .geometry import Grid, Point, Rect, around, at
from .sheet import Doubt
from .spelling import names_a_cable
from .strokes import Form, Line
from .symbols import Named
from .wires import End, Wires

NEAR_MISS = 1.0
SHORTEST_WIRE = 3.2
_FAR_MISS = 2.2  # of a solid line that does nothing else
_GAP = 2.2  # between two strokes of one line
_BESIDE_A_TERMINAL = 3.5


class _End(NamedTuple):
    """A wire within `touches` counts as reached, unless the line `may_go_on` in a stroke there."""

    point: Point
    touches: Rect
    may_go_on: bool = False


def _end(point: Point, reach: float = NEAR_MISS) -> _End:
    return _End(point, at(point).grown(reach))


def _end_of_a_dash(line: Line, heading: int, beside: float) -> _End:
    """It reaches across the next gap, straight ahead."""
    along = line.high if heading > 0 else line.low
    point, ahead = line.point(along), line.point(along + heading * (_GAP - beside))
    return _End(point, around((point, ahead)).grown(beside), may_go_on=True)


def _solid_lines(
    page: Named, wires: Wires, reached: Collection[int], symbols: Grid[Body]
) -> Iterator[list[_End]]:
    """Those that reach no symbol. The short ones may be the dashes of one line."""
    ends: defaultdict[int, list[End]] = defaultdict(list)
    for end in wires.ends:
        if (net := page.found.net_of[end.node]) not in reached:
            ends[net].append(end)
    cables = Grid((label.rect, label) for label in page.labels if ends and names_a_cable(label.text))
    for net, own in ends.items():
        if (extent := page.found.extents[net]).size > SHORTEST_WIRE and net not in page.boxed.inner_nets:
            yield [_end(end.point, NEAR_MISS if cables.near(extent, 15) else _FAR_MISS) for end in own]
        elif extent.size <= SHORTEST_WIRE and not symbols.near(extent):
            yield [_end_of_a_dash(end.run, end.heading, 0.3) for end in own]


def _strokes(
    page: Named, wires: Wires, figures: Figures, reached: Collection[int], symbols: Grid[Body]
) -> Iterator[list[_End]]:
    """The ends of all that is no wire and no part of a symbol; and the corners of rectangles."""
    links = ([_end_of_a_dash(link, heading, NEAR_MISS) for heading in (-1, 1)] for link in figures.links)
    for ends in (*links, *([_end(first), _end(second)] for first, second in figures.other_lines)):
        if not all(symbols.near(at(end.point), 0.3) for end in ends):
            yield ends
    for first, second in figures.curves:  # a winding leads from wire to wire, but no arc of a contact does
        owners = symbols.near(at(first), 0.3)
        spans_a_contact = dist(first, second) > SHORTEST_WIRE and all(
            x.shape is Shape.CONTACT for x in owners
        )
        if spans_a_contact or not (owners and symbols.near(at(second), 0.3)):
            yield [_End(point, at(point).grown(_FAR_MISS), may_go_on=True) for point in (first, second)]
    yield from _solid_lines(page, wires, reached, symbols)
    blocks = (mark.rect for mark in figures.marks if mark.form is Form.RECTANGLE and mark.rect.size > 6)
    for left, top, right, bottom in (*blocks, *(box.rect for box in page.boxes if box not in page.printed)):
        yield [_end(corner, 0.3) for corner in product((left, right), (top, bottom))]


def _is_a_symbol(body: Body, page: Named) -> bool:
    """False for a terminal, and for a mere line in a device's box."""
    if body.shape is Shape.TERMINAL or (body.shape is Shape.OTHER and body in page.boxed.owners):
        return False
    return any(port.wired for port in body.ports)


def _wired_terminals(page: Named, reached: Collection[int]) -> Iterator[tuple[Rect, int]]:
    """Each with a node of its wire. In a box, that includes the terminal's own short lead."""
    for body in (body for body in page.found.bodies if body.shape is Shape.TERMINAL):
        nodes = [port.end.node for port in body.ports if page.found.net_of[port.end.node] in reached]
        if nodes:
            yield body.rect, nodes[0]


def stray_lines(
    page: Named, wires: Wires, figures: Figures, reached: Collection[int], live: Grid[int]
) -> Iterator[Doubt]:
    """One for each chain of strokes that touches two nets. `live` has the wires that reach a symbol."""
    symbols = Grid((body.rect, body) for body in page.found.bodies if _is_a_symbol(body, page))
    terminals = Grid(_wired_terminals(page, reached))
    strokes = list(_strokes(page, wires, figures, reached, symbols))
    grid = Grid((at(end.point), number) for number, ends in enumerate(strokes) for end in ends)
    touches: dict[int, list[tuple[Point, int]]] = {}
    for number, ends in enumerate(strokes):
        for end in ends:
            nodes = terminals.near(end.touches) or live.near(end.touches)
            if nodes and not (end.may_go_on and set(grid.near(end.touches)) - {number}):
                touches.setdefault(number, []).append((end.point, nodes[0]))
    seen: set[int] = set()
    for first in touches:
        chain: list[tuple[Point, int]] = []
        waiting = [first]
        while waiting:
            if (number := waiting.pop()) not in seen:
                seen.add(number)
                chain += touches.get(number, ())
                free = (end for end in strokes[number] if not symbols.near(at(end.point), 0.3))
                waiting += (other for end in free for other in grid.near(at(end.point), _GAP))
        nets = {page.found.net_of[node] for _, node in chain}
        if len(nets) > 1 and around(point for point, _ in chain).size > SHORTEST_WIRE:
            yield Doubt(problems.STRAY_LINE, chain[0][0], tuple(node for _, node in chain))


def jumpers_beside_terminals(page: Named) -> Iterator[Doubt]:
    """The lines between nameless dots that stand right beside named terminals, as a saddle jumper's do."""
    terminals = [body for body in page.found.bodies if body.shape is Shape.TERMINAL]
    named = Grid((body.rect, body) for body in terminals if body.ports[0].name)
    beside: defaultdict[int, list[Body]] = defaultdict(list)
    for dot in (body for body in terminals if not body.ports[0].name and body not in page.boxed.owners):
        near = named.near(at(dot.rect.centre), _BESIDE_A_TERMINAL)
        for port in dot.ports if near else ():
            beside[page.found.net_of[port.end.node]].append(
                min(near, key=lambda b: b.rect.distance(dot.rect))
            )
    for net, own in beside.items():
        nets = [{page.found.net_of[port.end.node] for port in body.ports} for body in own]
        if len(set(own)) > 1 and not any(net in each for each in nets):
            nodes = tuple(port.end.node for body in own for port in body.ports if port.wired)
            yield Doubt(problems.STRAY_LINE, own[0].rect.centre, nodes)

"""Ink that was read as neither wire nor symbol, but leads from one wire to another. It may be a bridge."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from . import problems
from .bodies import Body, Shape
from .figures import Figures
from .geometry import Grid, Point, at
from .sheet import Doubt
from .spelling import names_a_cable
from .strokes import Form
from .symbols import Named

NEAR_MISS = 1.0
SHORTEST_WIRE = 3.2
_FAR_MISS = 2.2  # of a solid line that does nothing else
_GAP = 1.2  # between two strokes of one line
_BESIDE_A_TERMINAL = 3.5


class _Stroke(NamedTuple):
    """`reach` is how far from a wire its ends still count as on it."""

    ends: Sequence[Point]
    reach: float


def _strokes(
    page: Named, figures: Figures, reached: Collection[int], symbols: Grid[Body]
) -> Iterator[_Stroke]:
    """Dashed, slanted and curved lines outside the symbols, solid ones that reach none, and rectangles."""
    for first, second in figures.other_lines:
        if not (symbols.near(at(first), 0.3) and symbols.near(at(second), 0.3)):
            yield _Stroke((first, second), NEAR_MISS)
    solid: defaultdict[int, list[Point]] = defaultdict(list)
    for end in page.boxed.open_ends:
        net = page.found.net_of[end.node]
        if net not in reached and page.found.extents[net].size > SHORTEST_WIRE:
            solid[net].append(end.point)
    cables = Grid((label.rect, label) for label in page.labels if solid and names_a_cable(label.text))
    for net, ends in solid.items():
        yield _Stroke(ends, NEAR_MISS if cables.near(page.found.extents[net], 15) else _FAR_MISS)
    blocks = (mark.rect for mark in figures.marks if mark.form is Form.RECTANGLE and mark.rect.size > 6)
    for left, top, right, bottom in (*blocks, *(box.rect for box in page.boxes if box not in page.printed)):
        yield _Stroke(list(product((left, right), (top, bottom))), 0.3)


def _is_a_symbol(body: Body, page: Named) -> bool:
    """False for a terminal, and for a mere line in a device's box."""
    if body.shape is Shape.TERMINAL or (body.shape is Shape.OTHER and body in page.boxed.owners):
        return False
    return any(port.wired for port in body.ports)


def stray_lines(page: Named, figures: Figures, reached: Collection[int], live: Grid[int]) -> Iterator[Doubt]:
    """One for each chain of strokes that touches two nets. `live` has the wires that reach a symbol."""
    symbols = Grid((body.rect, body) for body in page.found.bodies if _is_a_symbol(body, page))
    strokes = list(_strokes(page, figures, reached, symbols))
    touches: dict[int, list[tuple[Point, int]]] = {}
    for number, (ends, reach) in enumerate(strokes):
        if touched := [(end, nodes[0]) for end in ends if (nodes := live.near(at(end), reach))]:
            touches[number] = touched
    grid = Grid((at(end), number) for number, own in enumerate(strokes) for end in own.ends if touches)
    seen: set[int] = set()
    for first in touches:
        chain: list[tuple[Point, int]] = []
        waiting = [first]
        while waiting:
            if (number := waiting.pop()) not in seen:
                seen.add(number)
                chain += touches.get(number, ())
                free = (end for end in strokes[number].ends if not symbols.near(at(end), 0.3))
                waiting += (other for end in free for other in grid.near(at(end), _GAP))
        if len({page.found.net_of[node] for _, node in chain}) > 1:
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

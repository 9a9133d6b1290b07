"""The ledger of one page: each line, mark and tag near a wire that was not understood."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from . import problems
from .bodies import Shape, nets_of
from .figures import Figures
from .geometry import Grid, Point, Rect, around, at
from .sheet import Doubt
from .symbols import Named, edge_ports
from .tagging import is_a_stray_tag
from .wires import Wires

_NEAR_MISS = 1.0
_SHORTEST_OPEN_WIRE = 3.2


def _open_ends(page: Named, reached: Counter[int], live: Grid[int]) -> Iterator[Doubt]:
    """The ends that reach nothing, of wires that reach something."""
    net_of = page.found.net_of
    for end in page.boxed.open_ends:
        if count := reached[net_of[end.node]]:
            near = [node for node in live.near(at(end.point), _NEAR_MISS) if net_of[node] != net_of[end.node]]
            if near or end.run.length > _SHORTEST_OPEN_WIRE or count < 2:
                yield Doubt(problems.OPEN_END, end.point, (end.node, *near))


def _stray_lines(page: Named, figures: Figures, reached: Counter[int], live: Grid[int]) -> Iterator[Doubt]:
    """The lines that are no wires, but whose ends lie at two different ones."""
    net_of = page.found.net_of
    strays: defaultdict[int, list[Point]] = defaultdict(list)
    for end in page.boxed.open_ends:
        if not reached[net := net_of[end.node]] and page.found.extents[net].size > _SHORTEST_OPEN_WIRE:
            strays[net].append(end.point)
    for points in (*strays.values(), *figures.other_lines):
        nodes = [node for point in points for node in live.near(at(point), _NEAR_MISS)[:1]]
        if len({net_of[node] for node in nodes}) > 1:
            yield Doubt(problems.STRAY_LINE, points[0], tuple(nodes))


def _passed_by(page: Named, figures: Figures, live: Grid[int]) -> Iterator[Doubt]:
    """The tags that found no symbol, and the marks that lie on a wire without ending it. Each may be a
    device that was read as plain wire."""
    rects = [*(body.rect for body in page.found.bodies), *(box.rect for box in page.boxed.devices)]
    known: Grid[Rect] = Grid(zip(rects, rects, strict=True))
    for label in filter(is_a_stray_tag, page.labels):
        is_within_a_device = any(rect.holds(label.rect) for rect in known.near(label.rect))
        if not is_within_a_device and (nodes := live.near(label.rect, 8)):
            yield Doubt(problems.TAG_WITHOUT_SYMBOL, label.rect.centre, tuple(nodes), label.text)
    for rect in (mark.rect for mark in figures.marks if mark.rect.size > 1.4):
        if (nodes := live.near(rect, -0.1)) and not known.near(rect, 1.0):
            known.add(rect.grown(4), rect)
            yield Doubt(problems.SYMBOL_ON_A_WIRE, rect.centre, tuple(nodes))


def _inner_links(page: Named, wires: Wires) -> Iterator[Doubt]:
    """The lines within a device's box that lead straight from one wired terminal to another."""
    inner, net_of = page.boxed.inner_nets, page.found.net_of
    bridged = nets_of(len(wires.nodes), [*wires.pieces, *wires.bridges]) if wires.bridges else net_of
    reached: defaultdict[int, list[tuple[Point, int]]] = defaultdict(list)
    for body in (body for body in page.boxed.owners if body.shape is Shape.TERMINAL):
        outer = [port.end.node for port in body.ports if port.wired and net_of[port.end.node] not in inner]
        for port in body.ports if outer else ():
            if net_of[port.end.node] in inner:
                reached[bridged[port.end.node]].append((port.end.point, outer[0]))
    for own in reached.values():
        if len({net_of[node] for _, node in own}) > 1:
            yield Doubt(problems.LINE_IN_A_BOX, own[0][0], tuple(node for _, node in own))


def _edges(page: Named) -> Iterator[Doubt]:
    """One for each row of terminals whose common line was taken for a box's edge."""
    rows: defaultdict[int, list[tuple[Point, int]]] = defaultdict(list)
    for body in page.found.bodies:
        if on_an_edge := edge_ports(page, body):
            own = [port.end.node for port in body.ports if port.wired and port not in on_an_edge]
            rows[round(body.rect.centre[1])] += [(body.rect.centre, node) for node in own]
    for row in filter(None, rows.values()):
        yield Doubt(problems.LINE_THROUGH_TERMINALS, row[0][0], tuple(node for _, node in row))


def doubts_of(page: Named, wires: Wires, figures: Figures) -> Sequence[Doubt]:
    net_of = page.found.net_of
    ports = (port for body in (*page.found.bodies, *page.boxes) for port in body.ports if port.wired)
    reached = Counter(net for port in ports if (net := net_of[port.end.node]) not in page.boxed.inner_nets)
    live = Grid((around((wires.nodes[a], wires.nodes[b])), a) for a, b in wires.pieces if reached[net_of[a]])
    return [
        *_open_ends(page, reached, live),
        *_stray_lines(page, figures, reached, live),
        *_inner_links(page, wires),
        *_edges(page),
        *_passed_by(page, figures, live),
    ]

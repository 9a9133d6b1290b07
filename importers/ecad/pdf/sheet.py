"""One page, read on its own: its symbols, wires and arrows, and what reached nothing."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from . import naming, problems, words
from .bodies import Bodies, Body, Port, Shape, bodies_of
from .boxes import Boxed, box_bodies, boxed
from .figures import Figures, figures_of
from .frame import Frame, is_drawing
from .geometry import Grid, Point, Rect, around, at
from .ink import Text, Trace
from .labels import Label, labels_of
from .spelling import Reference, designation, is_a_place, within
from .strokes import Strokes
from .tagging import TERMINALS, inherited_tags, is_a_stray_tag, printed_tags
from .wires import End, Wires, wires_of

_NEAR_MISS = 1.0
_SHORTEST_OPEN_WIRE = 3.2


class Terminal(NamedTuple):
    """`name` is empty if none is printed. `nodes` are the ends of the wires that reach it."""

    name: str
    nodes: tuple[int, ...]
    point: Point


class Symbol(NamedTuple):
    """`tag` is the full one, and empty if there is none. `pairs` are the terminals that face each other."""

    tag: str
    shape: Shape
    rect: Rect
    terminals: tuple[Terminal, ...]
    pairs: tuple[tuple[int, int], ...]
    words: tuple[str, ...]


class Arrow(NamedTuple):
    """`place` is that of its surroundings, and `text_rect` is where its cross-reference stands."""

    name: str
    place: str
    target: Reference | None
    node: int
    point: Point
    text_rect: Rect


class Core(NamedTuple):
    name: str
    node: int
    thick_node: int
    point: Point
    plain: bool


class Doubt(NamedTuple):
    """Something that was not understood. It could change the nets of these nodes."""

    problem: str
    point: Point
    nodes: tuple[int, ...]
    text: str = ""


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """`scale` turns millimetres of the paper into those of the drawing, which all lengths here are.
    `tags` has where each tag is printed, `taken` the devices' boxes and all texts that name something,
    and `wire_names` is by node."""

    scale: float
    frame: Frame
    nodes: Sequence[Point] = ()
    pieces: Sequence[tuple[int, int]] = ()
    symbols: Sequence[Symbol] = ()
    arrows: Sequence[Arrow] = ()
    cores: Sequence[Core] = ()
    doubts: Sequence[Doubt] = ()
    tags: Sequence[tuple[str, Rect]] = ()
    taken: Sequence[Rect] = ()
    wire_names: Mapping[int, str] = field(default_factory=dict)
    remarks: Sequence[tuple[str, Point]] = ()


def _in_the_drawing(strokes: Strokes, frame: Frame) -> Strokes:
    area, corner = frame.area, frame.corner
    return Strokes(
        [line for line in strokes.lines if is_drawing(line.rect, area, corner)],
        [slant for slant in strokes.slants if is_drawing(at(slant.start), area, corner)],
        [mark for mark in strokes.marks if is_drawing(mark.rect, area, corner)],
        [
            each
            for each in strokes.outlines
            if is_drawing(each.rect, area, corner) and not each.rect.holds(area, 1)
        ],
    )


def _terminals(body: Body, ports: Sequence[Port]) -> list[Terminal]:
    if body.shape is Shape.TERMINAL or (body.shape is Shape.FUSE_TERMINAL and body.ports[0].name):
        nodes = tuple(port.end.node for port in ports if port.wired)
        return [Terminal(body.ports[0].name, nodes, body.rect.centre)]
    kept = sorted((port for port in ports if port.wired or port.name), key=lambda port: port.end.point)
    return [Terminal(port.name, (port.end.node,) if port.wired else (), port.end.point) for port in kept]


def _facing(body: Body, terminals: Sequence[Terminal]) -> tuple[tuple[int, int], ...]:
    """The terminals that lie in one line on opposite sides, the upper or left one first."""
    ends = {port.end.point: port.end for port in body.ports}
    own = [(number, ends[each.point]) for number, each in enumerate(terminals) if each.point in ends]
    return tuple(
        (first, second)
        for first, one in own
        for second, other in own
        if one.run.level == other.run.level and abs(one.run.across - other.run.across) < 0.5
        if (one.heading, other.heading) == (1, -1) and one.run.high < other.run.low
    )


@dataclass(frozen=True)
class _Named:
    """A page's bodies with their texts."""

    frame: Frame
    found: Bodies
    boxes: Sequence[Body]
    boxed: Boxed
    labels: Sequence[Label]
    printed: Mapping[Body, Label]
    inherited: Mapping[Body, Body]

    def place_at(self, point: Point) -> str:
        place = self.frame.place
        for box in self.boxes:
            if box in self.printed and is_a_place(self.printed[box].text) and box.rect.has(point, 0.5):
                place = within(place, self.printed[box].text)
        return place

    def tag_of(self, body: Body) -> tuple[str, str]:
        """Its full tag, and the terminal's name if that is printed as a part of it."""
        giver = self.inherited.get(body, body)
        tag = designation(self.printed[giver].text) if giver in self.printed else None
        if not tag:
            return "", ""
        if body.shape is Shape.BOX:  # a PLC's box may spell its tag in full beside the short one
            spelt = (designation(label.text) for label in self.labels if body.rect.holds(label.rect))
            tag = next((other for other in spelt if other and other.name == tag.name and other.place), tag)
        place = within(self.place_at(giver.rect.centre), tag.place)
        return f"{place}-{tag.name}" if place or tag.has_a_dash else tag.name, tag.pin


def _symbols(page: _Named) -> Iterator[Symbol]:
    free = words.wordy(page.labels)
    inner, net_of = page.boxed.inner_nets, page.found.net_of
    parts: defaultdict[Body, list[Terminal]] = defaultdict(list)
    for body, box in page.boxed.owners.items():
        ports = [port for port in body.ports if net_of[port.end.node] not in inner]
        if ports or body.shape in TERMINALS:
            parts[box] += [each for each in _terminals(body, ports) if each.nodes or each.name]
    for body in (*page.found.bodies, *page.boxes):
        if body in page.boxed.owners or body.shape is Shape.ARROW:
            continue
        terminals = sorted([*_terminals(body, body.ports), *parts[body]], key=lambda each: each.point)
        tag, pin = page.tag_of(body)
        if pin and len(terminals) == 1:
            terminals = [terminals[0]._replace(name=pin)]
        if any(each.nodes for each in terminals) or (tag and terminals):
            hints = (
                ()
                if body.shape in TERMINALS
                else words.words_at(body, tag, page.printed.get(body), free, page.frame.area)
            )
            pairs = _facing(body, terminals) if body.shape is not Shape.BOX else ()
            yield Symbol(tag, body.shape, body.rect, tuple(terminals), pairs, hints)


def _open_wires(page: _Named, wires: Wires, figures: Figures) -> Iterator[Doubt]:
    """The ends that reach nothing, of wires that reach something; and lines that almost join two wires."""
    net_of, extents = page.found.net_of, page.found.extents
    ports = [port for body in (*page.found.bodies, *page.boxes) for port in body.ports if port.wired]
    reached = Counter(net_of[port.end.node] for port in ports)
    live = reached.keys() - page.boxed.inner_nets
    pieces = Grid((around((wires.nodes[a], wires.nodes[b])), a) for a, b in wires.pieces if net_of[a] in live)

    def others_near(point: Point, own: int) -> list[int]:
        return [node for node in pieces.near(at(point), _NEAR_MISS) if net_of[node] != own]

    strays: defaultdict[int, list[End]] = defaultdict(list)
    for end in page.boxed.open_ends:
        net = net_of[end.node]
        near = others_near(end.point, net)
        if net in live and (near or end.run.length > _SHORTEST_OPEN_WIRE or reached[net] < 2):
            yield Doubt(problems.OPEN_END, end.point, (end.node, *near))
        elif near and net not in live and extents[net].size > _SHORTEST_OPEN_WIRE:
            strays[net].append(end)
    touched = [[end.point for end in ends] for ends in strays.values()]
    touched += [[link.point(link.low), link.point(link.high)] for link in figures.links]
    for points in touched:
        nodes = [found[0] for point in points if (found := others_near(point, -1))]
        if len({net_of[node] for node in nodes}) > 1:
            yield Doubt(problems.STRAY_LINE, points[0], tuple(nodes))


def _passed_by(page: _Named, wires: Wires, figures: Figures) -> Iterator[Doubt]:
    """The tags that found no symbol, and the marks that lie on a wire without ending it. Each may be a
    device that was read as plain wire."""
    net_of, bodies = page.found.net_of, (*page.found.bodies, *page.boxes)
    live = {
        net_of[port.end.node] for body in bodies for port in body.ports if port.wired
    } - page.boxed.inner_nets
    pieces = Grid((around((wires.nodes[a], wires.nodes[b])), a) for a, b in wires.pieces if net_of[a] in live)
    devices = (box for box in page.boxes if page.tag_of(box)[0])
    known = Grid((body.rect, body) for body in (*page.found.bodies, *devices))
    for label in filter(is_a_stray_tag, page.labels):
        is_within_a_device = any(body.rect.holds(label.rect) for body in known.near(label.rect))
        if not is_within_a_device and (nodes := pieces.near(label.rect, 8)):
            yield Doubt(problems.TAG_WITHOUT_SYMBOL, label.rect.centre, tuple(nodes), label.text)
    for mark in figures.marks:
        if (
            mark.rect.size > 1.4
            and (nodes := pieces.near(mark.rect, -0.1))
            and not known.near(mark.rect, 1.0)
        ):
            known.add(mark.rect.grown(4), Body(mark.rect, Shape.OTHER, []))
            yield Doubt(problems.SYMBOL_ON_A_WIRE, mark.rect.centre, tuple(nodes))


def _inner_links(page: _Named) -> Iterator[Doubt]:
    """The lines within a device's box that lead straight from one wired terminal to another."""
    inner, net_of = page.boxed.inner_nets, page.found.net_of
    reached: defaultdict[int, list[tuple[Port, int]]] = defaultdict(list)
    for body in (body for body in page.boxed.owners if body.shape is Shape.TERMINAL):
        outer = [port.end.node for port in body.ports if port.wired and net_of[port.end.node] not in inner]
        for port in body.ports if outer else ():
            if net_of[port.end.node] in inner:
                reached[net_of[port.end.node]].append((port, outer[0]))
    for own in reached.values():
        if len({net_of[node] for _, node in own}) > 1:
            yield Doubt(problems.LINE_IN_A_BOX, own[0][0].end.point, tuple(node for _, node in own))


def _used_pieces(wires: Wires, net_of: Sequence[int], nodes: Sequence[int]) -> list[tuple[int, int]]:
    """Those of the nets that these nodes are on."""
    used = {net_of[node] for node in nodes}
    return [piece for piece in wires.pieces if net_of[piece[0]] in used]


def read_sheet(
    traces: Sequence[Trace], strokes: Strokes, texts: Sequence[Text], frame: Frame, scale: float
) -> Sheet:
    figures = figures_of(_in_the_drawing(strokes, frame))
    wires = wires_of(figures)
    found = bodies_of(figures, wires)
    titles = set(frame.titles)
    drawn = [text for text in texts if text not in titles and text.rect.bottom > frame.area.top]
    labels = labels_of(drawn, traces, figures.slashes)

    arrows = naming.arrow_texts([body for body in found.bodies if body.shape is Shape.ARROW], labels)
    outlines = box_bodies(figures.boxes)
    printed = printed_tags(found.bodies, list(outlines), labels)
    in_boxes = boxed(found, outlines, printed)
    symbols = [body for body in found.bodies if body not in arrows]
    naming.name_terminals([*symbols, *outlines], in_boxes, found.net_of, labels)
    free = [body for body in symbols if body not in in_boxes.owners]
    inherited = inherited_tags(free, printed, figures.links, labels)
    core_names = naming.core_names(wires.cores, labels)
    supplies = naming.supply_ends([end for end in in_boxes.open_ends if end.run.length > 4.5], labels)
    in_boxes = replace(in_boxes, open_ends=[end for end in in_boxes.open_ends if end not in supplies])
    page = _Named(frame, found, list(outlines), in_boxes, labels, printed, inherited)

    own_symbols = list(_symbols(page))
    for end, name in supplies.items():
        own_symbols.append(
            Symbol("", Shape.TERMINAL, at(end.point), (Terminal(name, (end.node,), end.point),), (), ())
        )
    own_arrows = [
        Arrow(name, page.place_at(body.rect.centre), target, port.end.node, body.rect.centre, rect)
        for body, (name, target, rect) in arrows.items()
        for port in body.ports
        if port.wired and body not in in_boxes.owners
    ]
    nodes = [node for symbol in own_symbols for terminal in symbol.terminals for node in terminal.nodes]
    nodes += [*(arrow.node for arrow in own_arrows), *(node for core in wires.cores for node in core[:2])]
    return Sheet(
        scale=scale,
        frame=frame,
        nodes=wires.nodes,
        pieces=[*_used_pieces(wires, found.net_of, nodes), *wires.bridges],
        symbols=own_symbols,
        arrows=own_arrows,
        cores=[Core(core_names.get(core, ""), *core) for core in wires.cores],
        doubts=[*_open_wires(page, wires, figures), *_inner_links(page), *_passed_by(page, wires, figures)],
        tags=[
            (tag, label.rect)
            for body, label in printed.items()
            if body not in in_boxes.owners and (tag := page.tag_of(body)[0])
        ],
        taken=[
            *(label.rect for label in labels if label.used),
            *(box.rect for box in outlines if page.tag_of(box)[0]),
        ],
        wire_names=naming.wire_names(wires, found.net_of, labels),
        remarks=[
            (label.text, label.rect.centre) for label in labels if not label.used and len(label.text) > 8
        ],
    )

"""Marks that touch as the bodies of symbols, with the wire ends that reach them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from ..netlist import Joins
from .figures import LARGEST_TERMINAL, Blade, Figures
from .geometry import Grid, Point, Rect, around, at, union
from .strokes import Form, Mark
from .wires import End, Wires

_ARCS_OF_A_WINDING = 3
_REACH = 2.3  # how far short of a symbol its lead may stop
_SHORTEST_WIRE = 6.5  # a line that is shorter, and reaches nothing else, is a part of the symbol


class Shape(Enum):
    TERMINAL = auto()  # one potential: a terminal or a plug
    FUSE_TERMINAL = auto()
    ARROW = auto()
    CONTACT = auto()
    COIL = auto()
    LAMP = auto()
    TRANSFORMER = auto()
    OTHER = auto()
    BOX = auto()


@dataclass(eq=False)
class Port:
    """Where a wire reaches a body. It is `wired` unless it is a bare lead."""

    end: End
    wired: bool
    name: str = ""


@dataclass(eq=False)
class Body:
    """`orders` are those of its strokes."""

    rect: Rect
    shape: Shape
    orders: list[int]
    ports: list[Port] = field(default_factory=list)


@dataclass(frozen=True)
class Bodies:
    """`open_ends` reach no body. `net_of` gives each node's net, and `extents` the room that a net takes."""

    bodies: list[Body]
    open_ends: list[End]
    net_of: list[int]
    extents: dict[int, Rect]


def _reach(mark: Mark, blades: dict[Rect, Blade]) -> Rect:
    """The room in which another mark belongs to the same symbol. A contact's gap is a part of it."""
    if mark.form is Form.BAR:
        return mark.rect.grown(1.0)
    if mark.form is Form.BLADE:
        (x, y), (tip_x, tip_y), level, _ = blades[mark.rect]
        beyond = (
            (tip_x + (1.2 if tip_x > x else -1.2), y) if level else (x, tip_y + (1.2 if tip_y > y else -1.2))
        )
        return union((mark.rect, at(beyond))).grown(0.1)
    return mark.rect.grown(0.12)


def _is_a_link(end: End, blade: Blade) -> bool:
    """True for a line that meets a blade's side, as that of an actuator does."""
    if end.run.level == blade.level:
        return False
    foot, tip = (point[0 if blade.level else 1] for point in (blade.foot, blade.tip))
    return (end.run.across - foot) / (tip - foot) < 0.75


def _docked(end: End, marks: Sequence[Mark], grid: Grid[int], blades: dict[Rect, Blade]) -> int | None:
    """The nearest mark straight ahead of a wire's end."""
    along = end.run.along(end.point)
    ahead = around((end.point, end.run.point(along + end.heading * _REACH)))
    found = grid.near(ahead, 0.3)
    if not found:
        return None
    nearest = min(found, key=lambda number: marks[number].rect.distance(at(end.point)))
    if marks[nearest].form is Form.BLADE and _is_a_link(end, blades[marks[nearest].rect]):
        return None
    return nearest


def _is_an_arrow(marks: Sequence[Mark], rect: Rect, ends: Sequence[End]) -> bool:
    forms = [mark.form for mark in marks]
    if not set(forms) <= {Form.TRIANGLE, Form.SLANT, Form.BLADE, Form.BAR} or rect.size > 7:
        return False
    if Form.TRIANGLE not in forms and len(forms) - forms.count(Form.BAR) != 2:
        return False
    if any(abs(end.run.across - rect.centre[1 if end.run.level else 0]) > 0.3 for end in ends):
        return False
    return len({(end.heading, end.run.level) for end in ends}) == 1


def _lies_in(mark: Mark, circles: Iterable[Rect]) -> bool:
    """True for a stroke of a lamp's cross."""
    return mark.form is Form.SLANT and any(circle.holds(mark.rect, 0.2) for circle in circles)


def _arcs(marks: Iterable[Mark]) -> int:
    return sum(mark.form is Form.ARC for mark in marks)


def _in_one_line(circles: Sequence[Rect], ends: Sequence[End]) -> list[Rect]:
    """The circles that lie on the line of all these wires."""
    return [
        circle
        for circle in circles
        if all(abs(circle.centre[1 if end.run.level else 0] - end.run.across) < 0.3 for end in ends)
    ]


def _shape(marks: Sequence[Mark], rect: Rect, ports: Sequence[Port]) -> Shape:
    forms = {mark.form for mark in marks}
    rounds = {mark.rect for mark in marks if mark.form is Form.CIRCLE}
    small = [each for each in rounds if each.size < LARGEST_TERMINAL]
    blocks = [mark for mark in marks if mark.form is Form.RECTANGLE]
    wired = [port.end for port in ports if port.wired]
    if _is_an_arrow(marks, rect, wired):
        return Shape.ARROW
    is_a_chevron = forms == {Form.SLANT, Form.TRIANGLE} and len(marks) == 6 and rect.size < 4.5
    if is_a_chevron and _in_one_line([rect], wired):
        return Shape.TERMINAL  # a plug, drawn as two chevrons
    if Form.BLADE in forms and Form.TRIANGLE not in forms and len(rounds) == len(small):
        return Shape.CONTACT
    if len(wired) > 2 and (_arcs(marks) >= 2 * _ARCS_OF_A_WINDING or len(rounds) - len(small) == 2):
        return Shape.TRANSFORMER
    is_a_plug = any(mark.filled for mark in blocks) and all(mark.rect.size < 4.2 for mark in blocks)
    is_a_square = forms == {Form.RECTANGLE} and rect.size < 2.7
    is_a_socket = forms == {Form.ARC} and len(marks) == 1 and rect.size < LARGEST_TERMINAL
    is_a_socket = is_a_socket and _in_one_line([rect], wired) == [rect]
    if rect.size < 9 and len(rounds) == len(small) and (is_a_plug or is_a_socket or is_a_square):
        return Shape.TERMINAL
    if rounds and not blocks and sum(_lies_in(mark, rounds) for mark in marks) >= 2 and rect.size < 7.5:
        return Shape.LAMP
    if small and len(rounds) == len(small) and not blocks and Form.TRIANGLE not in forms:
        is_alone = len({(round(x), round(y)) for x, y in (each.centre for each in small)}) == 1
        if forms == {Form.CIRCLE} or is_alone:
            return Shape.TERMINAL
    if blocks and len(wired) < 3 and len(_in_one_line(small, wired)) > 1:
        return Shape.FUSE_TERMINAL
    if blocks and len(ports) == 2 and ports[0].end.run.level == ports[1].end.run.level and not rounds:
        length, breadth = (rect.width, rect.height) if ports[0].end.run.level else (rect.height, rect.width)
        if breadth > 1.4 * length:
            return Shape.COIL
    return Shape.OTHER


def face_each_other(body: Body, other: Body, reach: float) -> bool:
    """True for two bodies of one shape, each at the end of a wire, that are in line and this near."""
    if len(body.ports) != 1 or len(other.ports) != 1 or body.shape is not other.shape:
        return False
    one, two = body.ports[0].end, other.ports[0].end
    if one.run.level != two.run.level or abs(one.run.across - two.run.across) > 0.3:
        return False
    return 0 < (one.run.along(two.point) - one.run.along(one.point)) * one.heading < reach


def mated_plugs(bodies: Sequence[Body]) -> list[tuple[int, int]]:
    """The nodes of each pin that stands right before a socket. Two circles that face each other are apart."""
    single = [body for body in bodies if body.shape is Shape.TERMINAL and len(body.ports) == 1]
    halves = [body for body in single if abs(body.rect.width - body.rect.height) > 0.3 * body.rect.size]
    grid = Grid((body.rect, body) for body in halves)
    return [
        (body.ports[0].end.node, other.ports[0].end.node)
        for body in halves
        for other in grid.near(body.rect, _REACH)
        if body.ports[0].end.heading > 0 and face_each_other(body, other, 10)
    ]


def nets_of(count: int, pieces: Iterable[tuple[int, int]]) -> list[int]:
    """For each node, one node that stands for its net."""
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for first, second in pieces:
        neighbours[first].append(second)
        neighbours[second].append(first)
    nets = [-1] * count
    for start in range(count):
        waiting = [start] if nets[start] < 0 else []
        while waiting:
            if nets[node := waiting.pop()] < 0:
                nets[node] = start
                waiting += neighbours[node]
    return nets


def _is_small_and_round(mark: Mark) -> bool:
    return mark.form is Form.CIRCLE and mark.rect.size < LARGEST_TERMINAL


def _wired_nets(touched: Mapping[int, set[int]], long: set[int]) -> set[int]:
    """The long nets, and the short ones that lead on from a wired body to another. `touched` has each
    net's bodies. The other short lines are those of actuators and of pictures."""
    short: defaultdict[int, list[int]] = defaultdict(list)
    for net, bodies in touched.items():
        for body in bodies if len(bodies) > 1 else ():
            short[body].append(net)
    wired, waiting = set(long), [body for net in long for body in touched.get(net, ())]
    while waiting:
        for net in short.pop(waiting.pop(), ()):
            wired.add(net)
            waiting += touched[net]
    return wired


def _body(marks: Sequence[Mark], ports: list[Port]) -> Body | None:
    """None for a mere picture. A bare line across the direction of the wires is no lead."""
    rect = union(mark.rect for mark in marks)
    directions = {port.end.run.level for port in ports if port.wired}
    leads = [port for port in ports if not directions or port.end.run.level in directions]
    shape = _shape(marks, rect, leads)
    if not directions and shape in (Shape.OTHER, Shape.ARROW):
        return None
    return Body(
        rect, shape, sorted(mark.order for mark in marks), ports if shape is Shape.TERMINAL else leads
    )


def _touching(
    first: Sequence[int], marks: Sequence[Mark], reaches: Sequence[Rect], grid: Grid[int]
) -> Joins[int]:
    """These marks in groups with all that touch them. Two windings side by side are one group."""
    joins: Joins[int] = Joins()
    waiting, seen = list(first), set(first)
    while waiting:
        joins.find(mark := waiting.pop())
        for other in grid.near(reaches[mark]):
            joins.join(mark, other)
            if other not in seen:
                seen.add(other)
                waiting.append(other)
    windings = [group for group in joins.groups() if _arcs(marks[n] for n in group) >= _ARCS_OF_A_WINDING]
    rects = Grid((union(marks[n].rect for n in group), group[0]) for group in windings)
    for group in windings:
        joins.join(*rects.near(union(marks[n].rect for n in group), 4.5))
    return joins


def _is_within_a_symbol(ends: Sequence[Mark], extent: Rect) -> bool:
    """True for a very short line between two marks, unless they are two terminals or one is an arrow."""
    if len(ends) == 2 and {mark.form for mark in ends} == {Form.BLADE, Form.RECTANGLE}:
        return extent.size < 3.6  # a breaker's contact and its release
    if len(ends) != 2 or extent.size >= 2.2 or all(map(_is_small_and_round, ends)):
        return False
    return extent.size < 1 or not any(mark.form is Form.TRIANGLE for mark in ends)


def bodies_of(figures: Figures, wires: Wires) -> Bodies:
    """Only marks that a line reaches, and those that touch them, make a body."""
    marks = [*figures.marks, *wires.marks]
    blades = {around(blade[:2]): blade for blade in figures.blades}
    reaches = [_reach(mark, blades) for mark in marks]
    grid = Grid((reach, number) for number, reach in enumerate(reaches))
    net_of = nets_of(len(wires.nodes), wires.pieces)
    points: defaultdict[int, list[Point]] = defaultdict(list)
    for node, net in enumerate(net_of):
        points[net].append(wires.nodes[node])
    extents = {net: around(own) for net, own in points.items()}

    docked: defaultdict[int, list[tuple[End, int]]] = defaultdict(list)
    open_ends = []
    for end in wires.ends:
        if (mark := _docked(end, marks, grid, blades)) is None:
            open_ends.append(end)
        else:
            docked[net_of[end.node]].append((end, mark))

    joins = _touching([mark for own in docked.values() for _, mark in own], marks, reaches, grid)
    inner = {
        net for net, own in docked.items() if _is_within_a_symbol([marks[m] for _, m in own], extents[net])
    }
    for net in inner:
        joins.join(*(mark for _, mark in docked[net]))

    cored = {net_of[node] for core in wires.cores for node in core[:2]}
    long = {net for net in docked if extents[net].size > _SHORTEST_WIRE or net in cored}
    touched = {net: {joins.find(mark) for _, mark in own} for net, own in docked.items() if net not in inner}
    wired = _wired_nets(touched, long)
    ports: defaultdict[int, list[Port]] = defaultdict(list)
    for net in touched:
        is_a_bare_lead = extents[net].size > 0.7 and len(docked[net]) == 1 and len(points[net]) == 2
        for end, mark in docked[net] if net in wired or is_a_bare_lead else ():
            ports[joins.find(mark)].append(Port(end, net in wired))
    bodies = []
    for group in joins.groups():
        own_ports = ports.get(joins.find(group[0]))
        if own_ports and (body := _body([marks[number] for number in group], own_ports)):
            bodies.append(body)
    return Bodies(sorted(bodies, key=lambda body: body.rect), open_ends, net_of, extents)

"""A page's bodies with their texts, and from those its symbols with their full tags."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from . import words
from .bodies import Bodies, Body, Port, Shape
from .boxes import Boxed
from .frame import Frame
from .geometry import Point
from .labels import Label
from .sheet import Symbol, Terminal
from .spelling import designation, is_a_place, names_a_potential, names_a_strip, within
from .tagging import TERMINALS


@dataclass(frozen=True)
class Named:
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

    def assembly_of(self, body: Body) -> str:
        """The tag of the smallest device's box that it stands in, if any."""
        boxes = (box for box in self.boxed.devices if box is not body and box.rect.holds(body.rect, 1.5))
        return next((self.tag_of(box)[0] for box in boxes), "")


def edge_ports(page: Named, body: Body) -> list[Port]:
    """The ports of a terminal through which a line runs sideways that is no jumper, but the edge of a box
    or of a location. Only strips have jumpers, and those are solid."""
    name = body.ports[0].name
    if body.shape is not Shape.TERMINAL or body in page.boxed.owners or not name or names_a_potential(name):
        return []
    sideways = [port for port in body.ports if port.wired and port.end.run.level]
    if len(sideways) == len(body.ports):
        return []
    if len(sideways) < 2 or names_a_strip(page.tag_of(body)[0]):
        return [port for port in sideways if port.end.run.dashes]
    return sideways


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


def _is_a_disconnect_terminal(body: Body, tag: str, terminals: Sequence[Terminal]) -> bool:
    """True for a strip's contact whose two sides have one name. It is closed in service."""
    if body.shape is not Shape.CONTACT or not names_a_strip(tag):
        return False
    return len(terminals) == 2 and sum(bool(each.name) for each in terminals) == 1


def symbols_of(page: Named) -> Iterator[Symbol]:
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
        on_an_edge = edge_ports(page, body) if body.ports else []
        ports = [port for port in body.ports if port not in on_an_edge]
        terminals = sorted([*_terminals(body, ports), *parts[body]], key=lambda each: each.point)
        tag, pin = page.tag_of(body)
        if _is_a_disconnect_terminal(body, tag, terminals):
            [name] = (each.name for each in terminals if each.name)
            nodes = tuple(node for each in terminals for node in each.nodes)
            yield Symbol(tag, Shape.TERMINAL, body.rect, (Terminal(name, nodes, body.rect.centre),), (), ())
            continue
        if pin and len(terminals) == 1:
            terminals = [terminals[0]._replace(name=pin)]
        if any(each.nodes for each in terminals) or (tag and terminals):
            hints = words.words_at(body, tag, page.printed.get(body), free, page.frame.area)
            pairs = _facing(body, terminals) if body.shape is not Shape.BOX else ()
            yield Symbol(tag, body.shape, body.rect, tuple(terminals), pairs, hints, page.assembly_of(body))

"""The texts that name terminals, arrows, the cores of bundles, and wires."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import log

from .bodies import Body, Port, Shape
from .boxes import Boxed, entry
from .geometry import Grid, Point, Rect, at
from .labels import APART, TOGETHER, Label, best_pairs
from .spelling import Reference, is_a_colour, is_a_rating, may_name_a_terminal, names_a_potential, reference
from .tagging import TERMINALS
from .wires import Core, End, Wires

NAME_SIZE = 2.2  # of EPLAN's usual font for terminals
_NAME_REACH = 6.5
_NAME_AND_REFERENCE = re.compile(r"(.*?)\s*/\s+(.*)|(.*?)\s+/\s*(.*)")
_POLE_NUMBERS = {"L1": "1", "T1": "2", "L2": "3", "T2": "4", "L3": "5", "T3": "6"}


def _from_lead(label: Label, point: Point, level: bool, along: float) -> float:
    """A name may stand some way along its lead, but seldom on the left, which is the neighbour's right."""
    sideways, up = label.rect.gaps(at(point))
    if level:
        return along * sideways + up + (0.5 if label.rect.top > point[1] else 0)
    return sideways + along * up + (0.8 if label.rect.right < point[0] else 0)


def _name_cost(label: Label, port: Port, body: Body, box: Body | None) -> float | None:
    """How badly the text fits as this port's name; None if it does not."""
    level, is_a_symbol = port.end.run.level, not box and body.shape not in TERMINALS
    if is_a_symbol and (body.rect.holds(label.rect) or (label.size > 2.6 and is_a_rating(label.text))):
        return None
    spots = [port.end.point]
    if body.shape in TERMINALS:
        spots += product((body.rect.left, body.rect.right), (body.rect.top, body.rect.bottom))
    if box and (crossing := entry(port.end.run, box.rect)):
        spots.append(crossing)
    doubt = label.doubt(body.orders, body.rect)
    if is_a_colour(label.text) and (doubt == APART or label.size < 0.85 * NAME_SIZE):
        return None  # a core's, and no sensor's terminal
    along = 0.3 if doubt == TOGETHER and is_a_symbol else 0.5
    distance = min(_from_lead(label, spot, level, along) for spot in spots)
    if (
        is_a_symbol
        and (port.end.run.along(label.rect.centre) - port.end.run.along(body.rect.centre)) * port.end.heading
        > 0
    ):
        distance += 3  # it stands at the opposite side
    if box and doubt == APART:
        doubt = min(doubt, max(label.doubt(box.orders, box.rect), 1.0))
    if doubt == TOGETHER and not is_a_symbol and len(body.ports) < 3:
        doubt += 0.4 * min(label.rank, 3)  # of a terminal's texts, its name is drawn first
    unusual = 5 * abs(log(label.size / NAME_SIZE)) + (0 if label.upright or level else 1.5)
    if distance + doubt + unusual / 3 > _NAME_REACH:
        return None
    return distance + doubt + unusual - (0.7 if label.text.isdigit() else 0) + (0 if port.wired else 0.5)


def _is_a_second_name(label: Label, grid: Grid[Label]) -> bool:
    """True for the L2 that stands right above or below a pole's 3, and the like."""
    if label.text not in _POLE_NUMBERS:
        return False
    return any(
        other.text == _POLE_NUMBERS[label.text] and abs(other.rect.left - label.rect.left) < 0.5
        for other in grid.near(label.rect, 0.5 * label.size)
        if abs(other.size - label.size) < 0.1
    )


def name_terminals(
    bodies: Sequence[Body], boxed: Boxed, net_of: Sequence[int], labels: Sequence[Label]
) -> None:
    """Give each port the name that stands nearest. All ports of a terminal have one name."""
    free = (label for label in labels if not label.used and not label.on_a_wire)
    grid = Grid((label.rect, label) for label in free if may_name_a_terminal(label.text))
    named: dict[Port, list[Port]] = {}
    offers = []
    for body in bodies:
        box = body if body.shape is Shape.BOX else boxed.owners.get(body)
        reach = 8 if box or body.shape in TERMINALS else 15
        for port in body.ports:
            if body.shape not in TERMINALS and net_of[port.end.node] in boxed.inner_nets:
                continue
            first = body.ports[0] if body.shape in TERMINALS else port
            named.setdefault(first, []).append(port)
            near = grid.near(at(port.end.point), reach)
            if box and (crossing := entry(port.end.run, box.rect)):
                near += grid.near(at(crossing), reach)
            for label in dict.fromkeys(near):
                cost = _name_cost(label, port, body, box)
                if cost is not None and not (body.shape is Shape.CONTACT and _is_a_second_name(label, grid)):
                    offers.append((cost, first, label))
    for first, label in best_pairs(offers):
        label.used = True
        for port in named[first]:
            port.name = label.text.removeprefix(":")


def _split(text: str) -> tuple[str, Reference | None]:
    """An arrow's text as a name and a cross-reference, of which it may have one or both."""
    if found := reference(text):
        return "", found
    if parts := _NAME_AND_REFERENCE.fullmatch(text):
        first, second = (part for part in parts.groups() if part is not None)
        if found := reference(second):
            return first, found
        if found := reference(first):
            return second, found
    return text.strip("/ "), None


def find_other_arrows(bodies: Sequence[Body], labels: Sequence[Label]) -> None:
    """Any small sign at a wire's end is an arrow if it has a cross-reference, and at most one other text."""
    signs = [
        body for body in bodies if body.shape is Shape.OTHER and len(body.ports) == 1 and body.rect.size < 9
    ]
    grid = Grid((label.rect, label) for label in labels if signs)
    for sign in signs:
        own = [label for label in grid.near(sign.rect, 40) if label.doubt(sign.orders, sign.rect) == TOGETHER]
        texts = [_split(label.text) for label in own]
        if any(target for _, target in texts) and sum(bool(name) for name, _ in texts) < 2:
            sign.shape = Shape.ARROW


def bare_arrows(ends: Sequence[End], labels: Sequence[Label]) -> list[Body]:
    """The open ends that have a cross-reference, and no sign at all."""
    grid = Grid(
        (label.rect, label) for label in labels if ends and _split(label.text)[1] and "(" not in label.text
    )
    offers = (
        (label.rect.distance(at(end.point)), end, label)
        for end in ends
        for label in grid.near(at(end.point), 3.5)
    )
    return [Body(at(end.point), Shape.ARROW, [], [Port(end, wired=True)]) for end, _ in best_pairs(offers)]


def arrow_texts(
    arrows: Sequence[Body], labels: Sequence[Label]
) -> dict[Body, tuple[str, Reference | None, Rect]]:
    """Each arrow's name and cross-reference, and where the latter stands. The port of one that has a
    cross-reference is named `/`."""
    free = {label: _split(label.text) for label in labels if not label.on_a_wire} if arrows else {}
    grid = Grid((label.rect, label) for label in free)

    def name_offers() -> Iterator[tuple[float, Body, Label]]:
        for arrow in arrows:
            for label in grid.near(arrow.rect, 12):
                doubt, distance = label.doubt(arrow.orders, arrow.rect), label.rect.distance(arrow.rect)
                if free[label][0] and (doubt == TOGETHER or (doubt < APART and distance < 4.5)):
                    yield distance + 3 * doubt - 2 * label.size, arrow, label

    names = dict(best_pairs(name_offers()))

    def reference_offers() -> Iterator[tuple[float, Body, Label]]:
        for arrow in arrows:
            places = [arrow.rect, *([names[arrow].rect] if arrow in names else [])]
            for label in {label: None for place in places for label in grid.near(place, 12)}:
                doubt = label.doubt(arrow.orders, arrow.rect)
                distance = min(label.rect.distance(place) + min(label.rect.gaps(place)) for place in places)
                if free[label][1] and (doubt == TOGETHER or distance + doubt < 8):
                    yield distance + 3 * doubt + (0 if label is names.get(arrow) else 1), arrow, label

    references = dict(best_pairs(reference_offers()))
    found = {}
    for arrow in arrows:
        name, target = names.get(arrow), references.get(arrow)
        for label in filter(None, (name, target)):
            label.used = True
        text = free[name][0] if name else ""
        found[arrow] = (text, free[target][1] if target else None, target.rect if target else arrow.rect)
        for port in arrow.ports:
            port.name = "/" if target else ""
    return found


def supply_ends(ends: Sequence[End], labels: Sequence[Label]) -> dict[End, str]:
    """The open ends at which a supply's name stands, such as L1 or +24V."""
    grid = Grid(
        (label.rect, label) for label in labels if ends and not label.used and names_a_potential(label.text)
    )
    offers = (
        (label.rect.distance(at(end.point)), end, label)
        for end in ends
        for label in grid.near(at(end.point), 3)
    )
    return {end: label.text for end, label in best_pairs(offers)}


def core_names(cores: Sequence[Core], labels: Sequence[Label]) -> dict[Core, str]:
    grid = Grid(
        (label.rect, label)
        for label in labels
        if cores and not (label.used or label.on_a_wire) and len(label.text) < 9
    )
    offers = (
        (label.rect.distance(at(core.point)) + (0.8 if label.rect.right < core.point[0] else 0), core, label)
        for core in cores
        for label in grid.near(at(core.point), 3.2)
    )
    pairs = best_pairs(offers)
    for _, label in pairs:
        label.used = True
    return {core: label.text for core, label in pairs}


def wire_names(wires: Wires, net_of: Sequence[int], labels: Sequence[Label]) -> dict[int, str]:
    """By a node of its net, each wire's number or potential: a short text that lies along it."""
    grid = Grid((label.rect, label) for label in labels if not label.used and not label.on_a_wire)
    offers = []
    for first, second in wires.pieces:
        (x0, y0), (x1, y1) = wires.nodes[first], wires.nodes[second]
        if abs(x1 - x0) + abs(y1 - y0) > 5:
            rect = Rect(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
            for label in grid.near(rect, 4):
                if label.upright == (rect.width > rect.height) and may_name_a_terminal(label.text):
                    is_below = label.rect.top > rect.bottom or label.rect.left > rect.right
                    offers.append((label.rect.distance(rect) + (1.5 if is_below else 0), first, label))
    names: dict[int, str] = {}
    taken = set()
    for _, node, label in sorted(offers, key=lambda offer: offer[0]):
        if label not in taken:
            taken.add(label)
            names.setdefault(net_of[node], label.text)
    return names

"""Boxes. One with a tag is a device, with terminals where wires reach it. One with a place is a location."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .bodies import Bodies, Body, Port, Shape
from .geometry import Point, Rect
from .labels import TOGETHER, Label
from .spelling import designation, is_a_place
from .strokes import Line, Outline
from .tagging import TERMINALS
from .wires import End

_EDGE = 0.7


@dataclass(frozen=True)
class Boxed:
    """`owners` has the box of each body that is only a part of a device's picture. `open_ends` are those that
    reach no box either. `inner_nets` never leave their box."""

    devices: list[Body]
    owners: dict[Body, Body]
    open_ends: list[End]
    inner_nets: set[int]


def _shares_a_side(inner: Rect, outer: Rect) -> bool:
    return outer.holds(inner, _EDGE) and any(abs(a - b) < _EDGE for a, b in zip(inner, outer, strict=True))


def box_bodies(outlines: Sequence[Outline]) -> dict[Body, Outline]:
    """The boxes, largest first, without the cells and panels that lie against the side of another."""
    boxes: dict[Body, Outline] = {}
    for outline in sorted(outlines, key=lambda each: -each.rect.width * each.rect.height):
        orders = [side.order for side in outline.sides] or [outline.order]
        alike = (
            box for box in reversed(boxes) if boxes[box].dashes <= outline.dashes or boxes[box].dashes < 4
        )
        if outer := next((box for box in alike if _shares_a_side(outline.rect, box.rect)), None):
            outer.orders = sorted(outer.orders + orders)
        else:
            boxes[Body(outline.rect, Shape.BOX, sorted(orders))] = outline
    return boxes


def entry(run: Line, box: Rect) -> Point | None:
    """Where a run comes into a box; None if it does not cross its edge."""
    sides = (box.left, box.right) if run.level else (box.top, box.bottom)
    crossed = (side for side in sides if run.low - _EDGE < side < run.high + _EDGE)
    low, high = (box.top, box.bottom) if run.level else (box.left, box.right)
    return next((run.point(side) for side in crossed if low + _EDGE < run.across < high - _EDGE), None)


def _is_a_device_of_its_own(body: Body, label: Label | None, outline: Outline) -> bool:
    """In a device's box, a terminal's own tag only names its plug, and a K1 without a dash is a picture."""
    tag = designation(label.text) if label else None
    if not tag or not label:
        return False
    is_a_cabinet = outline.dashes > 3
    if body.shape in TERMINALS:
        return is_a_cabinet or bool(tag.pin)
    return tag.has_a_dash or (bool(outline.dashes) and label.doubt(body.orders, body.rect) == TOGETHER)


def _is_the_next_pole(body: Body, other: Body) -> bool:
    sideways, up = body.rect.gaps(other.rect)
    return (body.shape in TERMINALS) == (other.shape in TERMINALS) and up == 0 and sideways < 9


def _is_on_the_edge(end: End, box: Rect) -> bool:
    """True for a wire that comes from outside and ends there."""
    if not box.has(end.point, _EDGE) or box.has(end.point, -_EDGE):
        return False
    return bool(entry(end.run, box)) and not box.holds(end.run.rect, _EDGE)


def _devices(boxes: dict[Body, Outline], tags: dict[Body, Label], ends: Sequence[End]) -> Iterator[Body]:
    """The boxes that are devices, largest first."""
    found: list[Body] = []
    for box in boxes:
        if box in tags:
            is_a_device = not is_a_place(tags[box].text)
        else:  # it is one all the same if wires end on it, unless it surrounds other devices
            on_it = (end for end in ends if _is_on_the_edge(end, box.rect) and end.run.length > 4.5)
            is_a_device = any(on_it) and not any(box.rect.holds(other.rect) for other in tags)
        outer = next((other for other in reversed(found) if other.rect.holds(box.rect)), None)
        if is_a_device and (not outer or _is_a_device_of_its_own(box, tags.get(box), boxes[outer])):
            found.append(box)
            yield box


def boxed(found: Bodies, boxes: dict[Body, Outline], tags: dict[Body, Label]) -> Boxed:
    """Gives each box the ports of the wires that end on it or in it."""
    devices = list(_devices(boxes, tags, found.open_ends))[::-1]
    owners, nested = {}, []
    for body in found.bodies:
        box = next((box for box in devices if box.rect.has(body.rect.centre, 1.5)), None)
        if box and _is_a_device_of_its_own(body, tags.get(body), boxes[box]):
            nested.append(body)
        elif box and (body.shape is not Shape.ARROW or not any(port.name for port in body.ports)):
            owners[body] = box
    for body in list(owners):  # the further poles of a device within the box
        if any(_is_the_next_pole(body, own) for own in nested):
            nested.append(body)
            del owners[body]
    wired_within = {found.net_of[port.end.node] for body in nested for port in body.ports}
    inner = {
        net
        for net, extent in found.extents.items()
        if net not in wired_within and any(box.rect.holds(extent, 1.3) for box in devices)
    }
    untagged = [box for box in reversed(boxes) if box not in tags]
    outside: defaultdict[int, list[Port]] = defaultdict(list)
    for port in (port for body in found.bodies if body not in owners for port in body.ports):
        outside[found.net_of[port.end.node]].append(port)
    open_ends = []
    for end in (end for end in found.open_ends if found.net_of[end.node] not in inner):
        extent = found.extents[found.net_of[end.node]]
        on_it = (box for box in devices if box.rect.has(end.point, _EDGE) and entry(end.run, box.rect))
        on_its_edge = (box for box in untagged if _is_on_the_edge(end, box.rect))
        if box := next(on_it, None) or next(on_its_edge, None):
            reached = outside.get(found.net_of[end.node], [])
            box.ports.append(Port(end, wired=extent.size > 4.5 or bool(reached)))
            for port in reached:
                port.wired = True
        else:
            open_ends.append(end)
    return Boxed(devices, owners, open_ends, inner)

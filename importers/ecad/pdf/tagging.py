"""Which tag each symbol and each box has: the one printed at it, or one that it inherits."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import dist, log

from .bodies import Body, Shape, face_each_other
from .geometry import Grid, Rect, around, at
from .labels import BESIDE, TOGETHER, Label, best_pairs
from .spelling import Designation, designation, is_a_place, names_a_cable, names_a_strip
from .strokes import Line

TAG_SIZE = 3.1  # of EPLAN's usual font for tags, from which the drawing's scale is taken
TERMINALS = (Shape.TERMINAL, Shape.FUSE_TERMINAL)
_SMALLEST_WITHOUT_A_DASH = 2.6
_REACH, _REACH_IF_DRAWN_WITH = 9.0, 45.0
_NEXT_POLE, _NEXT_TERMINAL, _NEXT_LEVEL = 12.0, 50.0, 8.0
_TERMINAL_NAME = re.compile("A[12]|L[123]|N|PE|GND|[UVW][12]|S[1-4][1-4]|Y[12]")


def is_level(body: Body) -> bool:
    """True if its wires come from the sides."""
    return all(port.end.run.level for port in body.ports)


def _distance_to_symbol(label: Label, body: Body) -> float:
    """A tag on the left may be farther off, since an actuator stands between."""
    sideways, up = label.rect.gaps(body.rect)
    if is_level(body):
        return 0.5 * up + sideways
    return (0.35 if label.rect.right <= body.rect.right else 0.6) * sideways + up


def _distance_to_box(label: Label, box: Body) -> float:
    to_corner = 0.02 * dist(label.rect[:2], box.rect[:2])
    return to_corner + (2.0 if box.rect.holds(label.rect) else label.rect.distance(box.rect))


def _stands_at_a_lead(label: Label, body: Body, reach: float = 2.2) -> bool:
    return any(label.rect.distance(at(port.end.point)) < reach for port in body.ports)


def _is_large_enough(label: Label, tag: Designation) -> bool:
    """Without a dash, only its size tells the tag S11 from the terminal S11. A strip's tag may be small."""
    is_a_strip = tag.name.startswith("X") and len(tag.name) > 2
    return tag.has_a_dash or bool(tag.pin) or is_a_strip or label.size >= _SMALLEST_WITHOUT_A_DASH


def _cost(label: Label, tag: Designation, body: Body, box: Body | None) -> float | None:
    """How badly the text fits as the tag of this body, which may lie in a box; None if it does not."""
    is_a_box = body.shape is Shape.BOX
    distance = _distance_to_box(label, body) if is_a_box else _distance_to_symbol(label, body)
    doubt = label.doubt(body.orders, body.rect)
    if distance > (_REACH_IF_DRAWN_WITH if doubt == TOGETHER else _REACH):
        return None
    cost = (0.1 if doubt == TOGETHER else 1.0) * distance + 2 * doubt
    if box:
        cost += 1.5 if box.rect.holds(label.rect, 1) or doubt == TOGETHER else 6
    if not is_a_box and not any(port.wired for port in body.ports):
        cost += 5  # it may be a part of an actuator, such as a roller
    if tag.pin:
        return cost + (4 if is_a_box else 0) if is_a_box or distance < 6 else None
    if names_a_cable(label.text) and doubt != TOGETHER:
        return None  # a cable's tag, which stands at a line and not at a symbol
    if tag.has_a_dash:
        return cost
    if not is_a_box and body.rect.holds(label.rect, 0.3):
        return None  # the M of a motor
    if _TERMINAL_NAME.fullmatch(tag.name) and (
        body.rect.holds(label.rect) or _stands_at_a_lead(label, body, 5)
    ):
        return None
    if label.size < _SMALLEST_WITHOUT_A_DASH and body.shape not in TERMINALS:
        return None
    if doubt > BESIDE and distance > _REACH / 2:
        return None
    cost += 2 - 3 * log(label.size / TAG_SIZE) + (1.5 if tag.name.isalpha() else 0)
    return cost + (4 if _stands_at_a_lead(label, body) else 0)


def printed_tags(bodies: Sequence[Body], boxes: Sequence[Body], labels: Sequence[Label]) -> dict[Body, Label]:
    """The text that is each body's own tag. That of a location box is a place."""
    box_grid = Grid((box.rect, box) for box in boxes)
    grid = Grid((body.rect, body) for body in (*bodies, *boxes) if body.shape is not Shape.ARROW)
    boxed = {
        body: box
        for box in boxes
        for body in grid.near(box.rect)
        if body is not box and box.rect.holds(body.rect, 1.5)
    }

    free = ((label, designation(label.text)) for label in labels if not label.used and not label.on_a_wire)
    tags = [(label, tag) for label, tag in free if tag and _is_large_enough(label, tag)]
    tag_grid = Grid((label.rect, label) for label, _ in tags)

    def offers() -> Iterator[tuple[float, Body, Label]]:
        for label in (label for label in labels if not label.used and not label.on_a_wire):
            if is_a_place(label.text):
                for box in box_grid.near(label.rect, _REACH):
                    yield _distance_to_box(label, box) + 2 * label.doubt(box.orders, box.rect), box, label
        for label, tag in tags:
            # Under a tag stand its ratings, such as C16.
            above = tag_grid.near(
                label.rect._replace(top=label.rect.top - 2 * label.size, bottom=label.rect.top)
            )
            is_second = not tag.has_a_dash and any(o is not label and o.size >= label.size for o in above)
            for body in grid.near(label.rect, _REACH_IF_DRAWN_WITH):
                if (cost := _cost(label, tag, body, boxed.get(body))) is not None:
                    yield cost + (2 if is_second else 0), body, label

    found = dict(best_pairs(offers()))
    for label in found.values():
        label.used = True
    return found


def adopted_tags(bodies: Sequence[Body], labels: Sequence[Label]) -> dict[Body, Label]:
    """A tag that found no symbol goes to the first terminal on its right, as on a box that is not closed."""
    terminals = [body for body in bodies if body.shape is Shape.TERMINAL and body.ports[0].name]
    offers = (
        (body.rect.left - label.rect.right, body, label)
        for label in filter(is_a_stray_tag, labels)
        for body in terminals
        if 0 < body.rect.left - label.rect.right < _REACH_IF_DRAWN_WITH and label.rect.gaps(body.rect)[1] < 5
    )
    found = dict(best_pairs(offers))
    for label in found.values():
        label.used = True
    return found


def _in_row(body: Body, other: Body) -> float | None:
    """How far the other stands to the left, or above for a symbol that lies; None if it is in another row."""
    sideways, up = body.rect.gaps(other.rect)
    (x, y), (other_x, other_y) = body.rect.centre, other.rect.centre
    if is_level(body):
        return y - other_y if sideways < 0.3 else None
    return x - other_x if up < 0.3 else None


def _are_linked(body: Body, other: Body, links: Grid[Line]) -> bool:
    return any(link.rect.distance(other.rect) < 1.5 for link in links.near(body.rect, 1.5))


def _gap(one: Rect, other: Rect) -> float:
    return max(one.gaps(other))


def _may_inherit(body: Body) -> bool:
    """False for an earth sign, a wire's end cap and the like."""
    is_known = body.shape is not Shape.OTHER or len(body.ports) > 1 or any(port.name for port in body.ports)
    return is_known and any(port.wired for port in body.ports)


def is_a_stray_tag(label: Label) -> bool:
    """True for a tag that no symbol has taken, unless it is a cable's."""
    tag = None if label.used else designation(label.text)
    return bool(tag and tag.has_a_dash and not names_a_cable(label.text))


def _stands_between(body: Body, giver: Body, tag: Label) -> bool:
    """True if the tag stands before a row of poles, and was drawn with a later one."""
    return around((tag.rect.centre, giver.rect.centre)).has(body.rect.centre, 0.5 * tag.size)


def _extend_the_strips(givers: dict[Body, Body], bodies: Sequence[Body], printed: dict[Body, Label]) -> None:
    """A named terminal that is left over goes to the nearest strip beside it, on either side or level."""

    def is_a_strip(tag: Designation | None) -> bool:
        return bool(tag and not tag.pin and names_a_strip(tag.name))

    terminals = [body for body in bodies if body.shape in TERMINALS and body.ports[0].name]
    waiting = [body for body in terminals if body not in givers and _may_inherit(body)]
    while waiting:
        strips = [x for x in terminals if x in givers and is_a_strip(designation(printed[givers[x]].text))]
        offers = []
        for body, giver in product(waiting, strips):
            across, along = body.rect.gaps(giver.rect)[:: -1 if is_level(body) else 1]
            if 0 < across < _NEXT_TERMINAL and along < _NEXT_LEVEL:
                offers.append((across + 2 * along, body, giver))
        if not offers:
            return
        _, body, giver = min(offers, key=lambda offer: offer[0])
        givers[body] = givers[giver]
        waiting.remove(body)


def inherited_tags(
    bodies: Sequence[Body], printed: dict[Body, Label], links: Sequence[Line], labels: Sequence[Label]
) -> dict[Body, Body]:
    """For each symbol without a tag, the symbol whose tag it takes.

    Where tags stand on the left, that is the next one on the left in its row, as in EPLAN. Otherwise it is
    one that a dashed line links it with, or the next pole. Terminals inherit only from terminals.
    """
    tagged = [body for body in bodies if body in printed]
    on_the_left = sum(printed[body].rect.centre[0] < body.rect.centre[0] for body in tagged)
    # QElectroTech draws its texts last, puts no dash before a tag, and lets nothing inherit.
    is_free_form = all(x.orders and x.orders.start < x.order and "-" not in x.text for x in printed.values())
    from_the_left = 2 * on_the_left >= len(tagged) and not is_free_form
    link_grid = Grid((link.rect, link) for link in links)
    givers = {body: body for body in tagged}
    waiting = [body for body in bodies if body not in givers and _may_inherit(body)]
    strays = Grid((label.rect, label) for label in labels if is_a_stray_tag(label))

    def may_give(giver: Body, body: Body, offset: float) -> bool:
        tag = designation(printed[givers[giver]].text)
        if not tag or tag.pin or (giver.shape in TERMINALS) != (body.shape in TERMINALS):
            return False
        if from_the_left and offset > 0:  # unless another device's tag stands between
            return not strays.near(around((body.rect.centre, giver.rect.centre)), 1.5)
        if body.shape is giver.shape and _stands_between(body, giver, printed[givers[giver]]):
            return True
        is_the_next_pole = body.shape is giver.shape and _gap(body.rect, giver.rect) < _NEXT_POLE
        return _are_linked(body, giver, link_grid) or (is_the_next_pole and not from_the_left)

    while waiting:
        before = len(givers)
        for body in waiting:
            row = [(offset, giver) for giver in givers if (offset := _in_row(body, giver)) is not None]
            fitting = [(offset, giver) for offset, giver in row if may_give(giver, body, offset)]
            if not fitting:  # a contact may be drawn as two bars or two circles
                fitting = [(0.0, giver) for giver in tagged if face_each_other(body, giver, _NEXT_POLE)]
            if fitting:
                _, giver = min(fitting, key=lambda each: (from_the_left and each[0] < 0, abs(each[0])))
                givers[body] = givers[giver]
        waiting = [body for body in waiting if body not in givers] if len(givers) > before else []
    _extend_the_strips(givers, bodies, printed)
    return {body: giver for body, giver in givers.items() if body is not giver}

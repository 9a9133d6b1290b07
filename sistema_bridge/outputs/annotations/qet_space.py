"""What a QElectroTech folio already shows: symbols, their texts, conductors, shapes."""

import html
import re
from collections.abc import Iterator
from itertools import pairwise

from importers.ecad.qet.document import End, Folio, Placed
from importers.ecad.qet.symbols import font_size, number, rotated
from importers.markup import Element

from .space import Box, Space, text_width

Point = tuple[float, float]
PIXELS_PER_POINT = 1.39
TEXT_MARGIN = 4
_HEADER = 20
_OUTWARDS = {"n": (0, -1), "e": (1, 0), "s": (0, 1), "w": (-1, 0)}


def text_size(text: str, points: float) -> tuple[float, float]:
    lines, pixels = text.split("\n"), points * PIXELS_PER_POINT
    return max(text_width(line, pixels) for line in lines), len(lines) * pixels * 1.25


def _text_box(x: float, y: float, text: str, points: float, degrees: float) -> Box:
    width, height = text_size(text, points)
    corners = (
        (dx, dy) for dx in (TEXT_MARGIN, TEXT_MARGIN + width) for dy in (TEXT_MARGIN, TEXT_MARGIN + height)
    )
    return Box.around(*((x + dx, y + dy) for dx, dy in (rotated(*corner, degrees) for corner in corners)))


def _symbol_texts(placed: Placed, label: str) -> Iterator[Box]:
    turn = 90 * number(placed.element, "orientation")
    for text in placed.element.iter("dynamic_elmt_text", "input"):
        content = text.findtext("text") or text.get("text") or ""
        is_label = text.findtext("info_name") == "label"
        if is_label:
            content = content or label
        if content.strip("_ "):
            parent = text.getparent()
            group = parent if parent is not None and parent.tag == "texts_group" else None
            dx, dy = (number(group, "x"), number(group, "y")) if group is not None else (0, 0)
            x, y = placed.on_folio(number(text, "x") + dx, number(text, "y") + dy)
            for angle in {0, turn}:  # a text may or may not turn with its symbol
                box = _text_box(x, y, content, font_size(text), number(text, "rotation") + angle)
                yield box
                if is_label and placed.links and placed.symbol.facts.get("type") != "coil":
                    yield from _cross_reference(box, placed.symbol.link_type)


def _cross_reference(label: Box, link_type: str) -> Iterator[Box]:
    """QElectroTech draws it by the label: a contact's above or below, a breaker's below."""
    middle = (label.left + label.right) / 2
    if link_type == "slave":
        yield Box(middle - 20, label.top - 18, middle + 20, label.bottom + 16)
    elif link_type == "master":
        yield Box(middle - 35, label.bottom, middle + 35, label.bottom + 45)


def _dock(end: End) -> tuple[Point, Point]:
    """Where a conductor meets the terminal, and the way in which it leaves."""
    placed, terminal = end[0], end[0].symbol.terminals[end[1]]
    dx, dy = rotated(*_OUTWARDS.get(terminal.side, (0, -1)), 90 * number(placed.element, "orientation"))
    return placed.on_folio(terminal.x, terminal.y), (round(dx), round(dy))


def _route(conductor: Element, first: End, second: End) -> list[Point]:
    """The saved segments, else the way that QElectroTech routes a conductor by itself."""
    docks = [_dock(first), _dock(second)]
    points = [docks[0][0]]
    for segment in conductor.iterfind("segment"):
        length, (x, y) = number(segment, "length"), points[-1]
        points.append((x + length, y) if segment.get("orientation") == "horizontal" else (x, y + length))
    if len(points) > 1 and abs(points[-1][0] - docks[1][0][0]) + abs(points[-1][1] - docks[1][0][1]) <= 2:
        return points
    stubs = sorted(
        (((x + 10 * dx, y + 10 * dy), (x, y), (dx, dy)) for (x, y), (dx, dy) in docks),
        key=lambda stub: round(stub[0][0], 3),
    )
    ((ax, ay), start, out), ((bx, by), end, back) = stubs
    down = 1 if ay < by else -1
    away, towards, east, west = (0, -down), (0, down), (1, 0), (-1, 0)
    middle: list[Point]
    if (out == away and back in (towards, west)) or (out, back) == (east, west):
        middle = [((ax + bx) / 2, ay), ((ax + bx) / 2, by)]
    elif (out == towards and back in (away, east)) or (out, back) == (west, east):
        middle = [(ax, (ay + by) / 2), (bx, (ay + by) / 2)]
    else:
        middle = [(bx, ay) if out in (away, east) and back in (away, east) else (ax, by)]
    return [start, (ax, ay), *middle, (bx, by), end]


def _take_conductor(space: Space, conductor: Element, first: End, second: End) -> None:
    segments = list(pairwise(_route(conductor, first, second)))
    for start, end in segments:
        space.take_line(start, end)
        space.take(Box.around(start).grown(5))
    if name := conductor.get("num", "").strip("_"):
        start, end = max(segments, key=lambda s: abs(s[0][0] - s[1][0]) + abs(s[0][1] - s[1][1]))
        width, height = text_size(name, number(conductor, "numsize", 9))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        upright = abs(start[0] - end[0]) < 1
        turned = number(conductor, "vertirotatetext" if upright else "horizrotatetext") % 180 != 0
        width, height = (height, width) if turned else (width, height)
        if "userx" in conductor.attrib:
            space.take(
                Box.around((number(conductor, "userx"), number(conductor, "usery"))).grown(
                    max(width, height) + 6
                )
            )
        elif upright:
            space.take(Box(x - width - 8, y - height, x + width + 8, y + height))
        else:
            space.take(Box(x - width, y - height - 8, x + width, y + height + 8))


def _take_drawings(space: Space, diagram: Element, ours: re.Pattern[str]) -> None:
    for text in diagram.iterfind("inputs/input"):
        markup = text.get("text", "")
        if not ours.search(markup):
            sizes = [font_size(text), *map(float, re.findall(r"font-size:\s*(\d{1,3})pt", markup))]
            markup = re.sub(r"(?is)<head>.*?</head>|<!DOCTYPE[^>]*>", "", markup)
            markup = re.sub(
                r"(?is)<td.*?</td>", lambda cell: re.sub(r"<[^>]*>|\n", "", cell[0]) + "    ", markup
            )
            plain = html.unescape(re.sub(r"<[^>]*>", "", re.sub(r"(?i)<br\s*/?>|</tr>", "\n", markup))).strip(
                "\n"
            )
            space.take(
                _text_box(
                    number(text, "x"), number(text, "y"), plain, max(sizes), number(text, "rotation")
                ).grown(2)
            )
    for shape in diagram.iterfind("shapes/shape"):
        points = [(number(p, "x"), number(p, "y")) for p in shape.iterfind("points/point")]
        points = points or [(number(shape, f"x{n}"), number(shape, f"y{n}")) for n in "12"]
        if shape.get("type") == "Ellipse":
            space.take(Box.around(*points))
        is_rectangle = shape.get("type") == "Rectangle"
        for start, end in Box.around(*points).sides if is_rectangle else pairwise([*points, points[0]]):
            space.take_line(start, end)
    for item in (*diagram.iterfind("images/image"), *diagram.iterfind("tables/graphics_table")):
        width, height = (
            _picture_size(item) if item.tag == "image" else (number(item, "width"), number(item, "height"))
        )
        x, y = number(item, "x"), number(item, "y")
        space.take(Box(x, y if item.tag == "image" else y - 40, x + width, y + height))


def _picture_size(image: Element) -> tuple[float, float]:
    """From the header of the PNG that the element holds."""
    import base64

    try:
        header = base64.b64decode((image.text or "").strip()[:32])
    except ValueError:
        return 0, 0
    scale = max(1.0, number(image, "size", 1))
    return int.from_bytes(header[16:20]) * scale, int.from_bytes(header[20:24]) * scale


def frame_of(diagram: Element) -> Box:
    right = _HEADER + number(diagram, "cols", 17) * number(diagram, "colsize", 60)
    bottom = _HEADER + number(diagram, "rows", 8) * number(diagram, "rowsize", 80)
    return Box(_HEADER + 10, _HEADER + 10, right, bottom)


def space_on(folio: Folio, ours: re.Pattern[str]) -> Space:
    space = Space(frame_of(folio.diagram), 4)
    for placed in folio.placed:
        space.take(Box(*placed.box))
        for box in _symbol_texts(placed, placed.information.get("label", "00KM00")):
            space.take(box)
        if placed.symbol.link_type == "master" and placed.links:
            # The list of a coil's contacts stands at the foot of the folio.
            x = number(placed.element, "x")
            space.take(
                Box(x - 45, space.frame.bottom - 50 - 12 * len(placed.links), x + 55, space.frame.bottom)
            )
    for conductor, first, second in folio.conductors():
        _take_conductor(space, conductor, first, second)
    _take_drawings(space, folio.diagram, ours)
    return space

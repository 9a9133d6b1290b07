"""What a KiCad sheet already shows. Lengths are millimetres."""

from collections.abc import Callable
from itertools import pairwise

from importers.ecad.kicad.sexpr import Node
from importers.ecad.kicad.sheets import UNITS_PER_MM, SheetFile, corners, on_sheet, point

from .space import Box, Space, text_width

_PAPER = {
    "A5": (210, 148),
    "A4": (297, 210),
    "A3": (420, 297),
    "A2": (594, 420),
    "A1": (841, 594),
    "A0": (1189, 841),
    "A": (279, 216),
    "B": (432, 279),
    "C": (559, 432),
    "D": (864, 559),
    "E": (1118, 864),
    "USLetter": (279, 216),
    "USLegal": (356, 216),
    "USLedger": (432, 279),
}
_BORDER = 13
_TITLE_BLOCK = (110, 34)


def text_size(text: str, height: float) -> tuple[float, float]:
    """KiCad's stroke font is about as wide as it is high."""
    lines = text.split("\n")
    return max(text_width(line, height * 1.45) for line in lines), height * 1.62 * len(lines)


def _xy(node: Node) -> tuple[float, float]:
    return node.number(0), node.number(1)


def _text_box(node: Node, text: str, owner: Node | None = None) -> Box:
    effects, (x, y) = node.first("effects"), _xy(node.first("at"))
    width, height = text_size(text, effects.first("font").first("size").number() or 1.27)
    justify, angle = effects.first("justify").atoms, node.first("at").number(2)
    if "_label" in node.name:
        width += 4  # its frame
    # A turned or mirrored symbol can send its fields' text either way.
    either_way = bool(owner and (owner.first("at").number(2) or owner.text("mirror")))
    before = width if "right" in justify else 0 if "left" in justify else width / 2
    above = height if "bottom" in justify else 0 if "top" in justify else height / 2
    after, below = width - before, height - above
    if either_way:
        before = after = max(before, after)
        above = below = max(above, below)
    if round(angle + (owner.first("at").number(2) if owner else 0)) % 180:
        return Box(x - above, y - after, x + below, y + before).grown(0.3)
    return Box(x - before, y - above, x + after, y + below).grown(0.3)


def symbol_box(file: SheetFile, symbol: Node) -> Box:
    drawings = file.drawings(symbol, symbol.text("unit") or "1")
    points = [on_sheet(symbol, corner) for node in drawings for corner in corners(node)] or [
        point(symbol.first("at"))
    ]
    return Box.around(*((x / UNITS_PER_MM, y / UNITS_PER_MM) for x, y in points)).grown(1)


def space_on(file: SheetFile, is_ours: Callable[[Node], bool]) -> Space:
    paper = file.root.first("paper")
    width, height = _PAPER.get(paper.atom(), (paper.number(1) or 297, paper.number(2) or 210))
    width, height = (height, width) if "portrait" in paper.atoms else (width, height)
    space = Space(Box(_BORDER, _BORDER, width - _BORDER, height - _BORDER), 0.635)
    space.take(Box(width - _BORDER - _TITLE_BLOCK[0], height - _BORDER - _TITLE_BLOCK[1], width, height))
    # KiCad takes a symbol to be not fitted once one of its fields reaches into such an area.
    for area in file.unfitted_areas:
        space.take(Box.around(*((x / UNITS_PER_MM, y / UNITS_PER_MM) for x, y in area)))
    for node in file.root.children:
        if is_ours(node):
            continue
        (x, y), (across, down) = _xy(node.first("at")), _xy(node.first("size"))
        if node.name == "symbol":
            space.take(symbol_box(file, node))
        elif node.name in ("text", "label", "global_label", "hierarchical_label"):
            space.take(_text_box(node, node.atom()))
        elif node.name in ("wire", "bus", "polyline"):
            for start, end in pairwise(map(_xy, node.first("pts").all("xy"))):
                space.take_line(start, end)
        elif node.name in ("rectangle", "circle", "arc"):
            points = [(cx / UNITS_PER_MM, cy / UNITS_PER_MM) for cx, cy in corners(node)] or [(0, 0)]
            for start, end in Box.around(*points).sides:
                space.take_line(start, end)
        elif node.name == "image":
            space.take(Box.around((x, y)).grown(30 * (node.first("scale").number() or 1)))
        elif node.name == "table":
            for cell in node.first("cells").children:
                (x, y), (across, down) = _xy(cell.first("at")), _xy(cell.first("size"))
                space.take(Box.around((x, y), (x + across, y + down)))
        elif node.first("at").name:
            space.take(Box.around((x, y), (x + across, y + down)).grown(1))
        for field in node.all("property"):
            if field.atom(1) and not (
                is_ours(field) or field.has("hide") or field.first("effects").has("hide")
            ):
                space.take(_text_box(field, field.atom(1), node if node.name == "symbol" else None))
    return space

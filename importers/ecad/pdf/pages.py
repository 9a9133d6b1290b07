"""One page through PDFium, and what kind of page it is: a circuit, a table, or something else."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from statistics import median
from typing import Any

from .bodies import Shape, nets_of
from .frame import Frame, frame_of
from .geometry import Point, Rect
from .ink import MM_PER_POINT, Objects, Text, links_of, markup_of, objects_of, texts_of, to_shown, traces_of
from .naming import NAME_SIZE
from .reading import read_sheet
from .sheet import Sheet
from .spelling import designation, may_name_a_terminal, reference, speaks_of_a_bridge
from .strokes import Strokes, sorted_strokes
from .tables import Cells, cells_of, is_a_report
from .tagging import TAG_SIZE

_USUAL_WIDTH = 420.0
_BLADE = 4.7  # the length of a contact's blade in the drawing
_MANY_PATHS = 150
_USUAL_NAME = re.compile(r"\d\d?|A[12]|L[123]")
_DIMENSION = re.compile(r"\d{2,4}( ?x ?\d+)* ?mm")
_OVERVIEW = re.compile(
    r"übersicht|overview|overzicht|topolog|synopti|single.?line|one.?line|einpolig|e[eé]ndraads|unifil", re.I
)


class PageKind(Enum):
    CIRCUIT = auto()
    OTHER = auto()  # a title page, a layout, an overview or a report
    SCAN = auto()
    STROKED = auto()  # many lines, and no text that could be a tag
    EMPTY = auto()


@dataclass(frozen=True, kw_only=True)
class Page:
    """`number` counts from 1. `links` has, for each arrow, the pages that links at its text lead to.
    `has_text` is False if not even the title block has any. `bridge_texts` speak of a bridge, and `markup`
    is where a viewer has added something."""

    number: int
    kind: PageKind
    has_text: bool
    place: str = ""
    sheet: Sheet | None = None
    cells: Cells | None = None
    links: Sequence[frozenset[int]] = ()
    bridge_texts: Sequence[tuple[str, Rect]] = ()
    markup: Sequence[Rect] = ()


def _scale(texts: Sequence[Text], size: Point) -> float:
    """From the paper to the drawing, which is taken to be A3 unless the size of its tags says otherwise."""
    usual = _USUAL_WIDTH / max(size)
    tags = [(tag, text.size) for text in texts if (tag := designation(text.text)) and not tag.pin]
    sizes = sorted(size for tag, size in tags if tag.has_a_dash)
    if len(sizes) < 2:
        sizes = sorted(size for tag, size in tags if not tag.name.isalpha())
    if not sizes:
        return usual
    by_tags = TAG_SIZE / sizes[int(0.8 * len(sizes))]
    return usual if 0.8 < by_tags / usual < 1.2 else min(max(by_tags, 0.5 * usual), 2.5 * usual)


def _with_smaller_names(texts: list[Text], frame: Frame) -> list[Text]:
    """Where terminals' names are as large as the tags and the tags have their dash, the dash tells them
    apart. All other texts of that size then get the usual size of a name."""
    dashed = [text.size for text in texts if (tag := designation(text.text)) and tag.has_a_dash]
    names = [text.size for text in texts if _USUAL_NAME.fullmatch(text.text) and frame.area.holds(text.rect)]
    if len(dashed) < 2 or len(names) < 3 or abs((size := median(names)) / median(dashed) - 1) > 0.1:
        return texts

    def is_a_name(text: Text) -> bool:
        return abs(text.size - size) < 0.1 and text not in frame.titles and may_name_a_terminal(text.text)

    return [text._replace(size=NAME_SIZE) if is_a_name(text) else text for text in texts]


def _is_an_overview(sheet: Sheet, frame: Frame) -> bool:
    """True if the title says so, and the page has no arrows and shows cables rather than circuits."""
    if sheet.arrows or not any(_OVERVIEW.search(text.text) for text in frame.titles):
        return False
    wired = [(symbol.tag, each) for symbol in sheet.symbols for each in symbol.terminals if each.nodes]
    wires_at = Counter(tag for tag, _ in wired if tag)
    has_single_wires = sum(count > 1 for count in wires_at.values()) <= 1
    return has_single_wires or sum(bool(each.name) for _, each in wired) < len(wired) / 5


def _is_a_circuit(sheet: Sheet) -> bool:
    """True if a wire joins two things that only a circuit has: arrows, named terminals, contacts, coils."""
    if any(arrow.target for arrow in sheet.arrows):
        return True
    net_of = nets_of(len(sheet.nodes), sheet.pieces)
    sure: defaultdict[int, set[Point]] = defaultdict(set)
    for arrow in sheet.arrows:
        if arrow.name:
            sure[net_of[arrow.node]].add(arrow.point)
    for core in sheet.cores:
        if core.name:
            sure[net_of[core.node]].add(core.point)
    has_named_contacts = any(
        symbol.shape is Shape.CONTACT and symbol.tag and all(each.name for each in symbol.terminals)
        for symbol in sheet.symbols
    )
    for symbol in sheet.symbols:
        is_plain = symbol.shape in (Shape.CONTACT, Shape.COIL, Shape.LAMP) and bool(symbol.pairs)
        for terminal in symbol.terminals:
            if (symbol.tag and (terminal.name or is_plain or has_named_contacts)) or (
                terminal.name and symbol.shape is Shape.TERMINAL
            ):
                for node in terminal.nodes:
                    sure[net_of[node]].add(terminal.point)
    wired = [
        (s, each)
        for s in sheet.symbols
        for each in s.terminals
        if each.nodes and s.shape in (Shape.OTHER, Shape.BOX)
    ]
    unnamed = sum(not each.name for _, each in wired)
    if unnamed > 20 and unnamed > 4 * sum(map(len, sure.values())):
        return False  # the lines of a layout
    return any(len(points) > 1 for points in sure.values())


def _is_a_layout(objects: Objects, texts: Sequence[Text]) -> bool:
    """True for a detailed drawing with dimensions, and with no cross-reference."""
    dimensions = (
        sum(bool(_DIMENSION.fullmatch(text.text)) for text in texts) if len(objects.paths) > 1000 else 0
    )
    return dimensions > 2 and not any(reference(text.text) and "/" in text.text for text in texts)


def _kind_without_tags(objects: Objects, texts: Sequence[Text]) -> PageKind:
    covered = sum(picture.width * picture.height for picture in objects.pictures)
    if covered > 0.4 * objects.size[0] * objects.size[1]:
        return PageKind.SCAN
    if len(objects.paths) > _MANY_PATHS:
        return PageKind.STROKED
    return PageKind.OTHER if texts or objects.paths or objects.pictures else PageKind.EMPTY


def _at_scale(
    objects: Objects, texts: Sequence[Text], scale: float, font_scale: float, place: str
) -> tuple[Sheet, Strokes, list[Text]]:
    """The page read at this scale. The sheet of a ruled report has nothing but its frame."""
    scaled = [Text(t.text, t.rect.scaled(scale), t.size * font_scale, t.upright, t.order) for t in texts]
    traces = traces_of(objects, scale)
    strokes = sorted_strokes(traces)
    frame = frame_of(strokes, scaled, (objects.size[0] * scale, objects.size[1] * scale), place)
    if is_a_report(strokes, frame):
        return Sheet(scale=scale, frame=frame), strokes, scaled
    return read_sheet(traces, strokes, _with_smaller_names(scaled, frame), frame, scale), strokes, scaled


def read_page(document: Any, page: Any, number: int, place: str) -> Page:
    """`place` is the plant and location that the bookmarks give for it, if any."""
    size: Point = tuple(length * MM_PER_POINT for length in page.get_size())
    objects = objects_of(page, to_shown(page), size)
    texts = texts_of(page, objects)
    bridge_texts = [(text.text, text.rect) for text in texts if speaks_of_a_bridge(text.text)]
    other = Page(number=number, kind=PageKind.OTHER, has_text=bool(texts), bridge_texts=bridge_texts)
    if not any(designation(text.text) or reference(text.text) for text in texts):
        return replace(other, kind=_kind_without_tags(objects, texts))
    if _is_a_layout(objects, texts):
        return other
    font_scale = scale = _scale(texts, size)
    sheet, strokes, scaled = _at_scale(objects, texts, scale, font_scale, place)
    if sheet.blade and not 0.8 < sheet.blade / _BLADE < 1.25:  # its tags have an unusual font
        scale *= _BLADE / sheet.blade
        sheet, strokes, scaled = _at_scale(objects, texts, scale, font_scale, place)
    frame = sheet.frame
    if not _is_a_circuit(sheet) or _is_an_overview(sheet, frame):
        kind = _kind_without_tags(objects, texts) if not sheet.tags and len(texts) < 60 else PageKind.OTHER
        return replace(other, kind=kind, place=frame.place, cells=cells_of(strokes, scaled, frame))
    links = list(links_of(document, page, objects)) if sheet.arrows else []
    middles = [arrow.text_rect.scaled(1 / scale).centre for arrow in sheet.arrows]
    linked = [frozenset(target for rect, target in links if rect.has(middle)) for middle in middles]
    return replace(
        other,
        kind=PageKind.CIRCUIT,
        place=frame.place,
        sheet=sheet,
        links=linked,
        bridge_texts=sheet.bridge_texts,
        markup=[rect.scaled(scale) for rect in markup_of(page, objects)],
    )

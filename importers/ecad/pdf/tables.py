"""The ruled table of a report page, as rows of cells."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from statistics import median
from typing import NamedTuple

from .frame import Frame, is_drawing
from .ink import Text
from .strokes import Strokes, merged

_FEWEST_COLUMNS, _FEWEST_RULES = 2, 12


class Cells(NamedTuple):
    """`headline` has the texts in a large font, and `place` is that of the title block."""

    rows: list[list[str]]
    headline: list[str]
    place: str


def _apart(positions: Iterable[float]) -> list[float]:
    found: list[float] = []
    for position in sorted(positions):
        if not found or position - found[-1] > 1:
            found.append(position)
    return found


def is_a_report(strokes: Strokes, frame: Frame) -> bool:
    """True if most of the page is ruled: many rows of one width, closed at both sides."""
    area = frame.area
    lines = [
        line
        for line in strokes.lines
        if line.length > 0.3 * area.height and is_drawing(line.rect, area, frame.corner)
    ]
    rules = [line for line in lines if line.level and line.length > 0.7 * area.width]
    if len(_apart(line.across for line in rules)) < _FEWEST_RULES:
        return False
    left, right = min(line.low for line in rules), max(line.high for line in rules)
    sides = [line for line in lines if not line.level and line.length > 0.7 * area.height]
    is_closed = all(any(abs(side.across - x) < 0.5 for side in sides) for x in (left, right))
    return is_closed and sum(left - 0.5 < line.low < left + 0.5 for line in rules) >= _FEWEST_RULES


def cells_of(strokes: Strokes, texts: Sequence[Text], frame: Frame) -> Cells | None:
    """None if the page has no ruled columns. A row lies between two rules, or is a line of text."""
    area = frame.area
    lines = [line for line in merged(strokes.lines) if is_drawing(line.rect, area, frame.corner)]
    cells = [each.rect for each in strokes.outlines if is_drawing(each.rect, area, frame.corner)]
    sides = [line.across for line in lines if not line.level and line.length > 0.15 * area.height]
    columns = _apart([*sides, *(x for cell in cells for x in (cell.left, cell.right))])
    rules = [line.across for line in lines if line.level and line.length > 0.2 * area.width]
    rules = _apart([*rules, *(y for cell in cells for y in (cell.top, cell.bottom))])
    own = [text for text in texts if is_drawing(text.rect, area, frame.corner)]
    if len(columns) <= _FEWEST_COLUMNS or not own:
        return None
    if len(rules) < 6:
        rules = _apart(text.rect.top - 0.2 for text in own)
    rows = [[""] * (len(columns) + 1) for _ in range(len(rules) + 1)]
    for text in sorted(own, key=lambda each: (round(each.rect.bottom), each.rect.left)):
        row = rows[bisect_left(rules, text.rect.centre[1])]
        column = bisect_left(columns, text.rect.left + min(1, text.rect.width / 2))
        row[column] = f"{row[column]} {text.text}".strip()
    usual = median(text.size for text in own)
    return Cells(rows, [text.text for text in own if text.size > 1.5 * usual], frame.place)

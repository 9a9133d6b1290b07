"""A page's frame: the area that is drawn in, its columns and rows, and what the title block says."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from .geometry import Point, Rect
from .ink import Text
from .spelling import blocks_of, is_a_place, within
from .strokes import Line, Strokes, merged

_SLACK = 1.0
_SIGNS = ("==", "=", "++", "+")


@dataclass(frozen=True, kw_only=True)
class Frame:
    """`corner` is a title block that takes only a part of the width. `place` is the page's plant and
    location. `columns` and `rows` give the middle of each by its label."""

    area: Rect
    corner: Rect | None
    place: str
    titles: tuple[Text, ...]
    columns: dict[str, float]
    rows: dict[str, float]


def is_drawing(rect: Rect, area: Rect, corner: Rect | None) -> bool:
    """False for what belongs to the frame or the title block."""
    x, y = rect.centre
    if corner and corner.has((x, y), 0.3):
        return False
    return area.left + 0.3 < x < area.right - 0.3 and area.top + 0.3 < y < area.bottom - 0.3


def _long_lines(strokes: Strokes) -> list[Line]:
    """The solid lines, with those that go on in one another as one. A frame may be made of cells."""
    lines = [line for line in strokes.lines if not line.dashes and line.high - line.low > 3]
    for (left, top, right, bottom), *_ in strokes.outlines:
        lines += [Line(True, y, left, right, 0, 0, (0,), 0) for y in (top, bottom)]
        lines += [Line(False, x, top, bottom, 0, 0, (0,), 0) for x in (left, right)]
    return [line for line in merged(lines) if line.length > 20]


def _border(lines: Sequence[Line], size: Point) -> Rect | None:
    """The outermost four long lines, if they make a frame."""
    level = [line for line in lines if line.level and line.high - line.low > 0.55 * size[0]]
    plumb = [line for line in lines if not line.level and line.high - line.low > 0.55 * size[1]]
    if len(level) < 2 or len(plumb) < 2:
        return None
    top, bottom, left, right = min(level), max(level), min(plumb), max(plumb)
    border = Rect(left.across, top.across, right.across, bottom.across)
    spans = [side.low < border.left + _SLACK and side.high > border.right - _SLACK for side in (top, bottom)]
    spans += [side.low < border.top + _SLACK and side.high > border.bottom - _SLACK for side in (left, right)]
    return border if all(spans) else None


def _inner_area(lines: Sequence[Line], border: Rect) -> Rect:
    """Within the last lines that run from one side of the frame to the other."""
    area = border
    for _ in range(2):  # the lines of a double frame reach only the inner one
        sides = [line.across for line in lines if not line.level and _spans(line, area.top, area.bottom, 12)]
        left = max((x for x in sides if x < border.left + 0.07 * border.width), default=area.left)
        right = min((x for x in sides if x > border.right - 0.07 * border.width), default=area.right)
        sides = [line.across for line in lines if line.level and _spans(line, left, right, _SLACK)]
        top = max((y for y in sides if y < border.top + 0.08 * border.height), default=area.top)
        bottom = min((y for y in sides if y > border.bottom - 0.2 * border.height), default=area.bottom)
        if _has_corners(lines, Rect(left, top, right, bottom)):
            area = Rect(left, top, right, bottom)
        else:  # long wires near the sides
            area = Rect(area.left, top, area.right, bottom)
    return area


def _spans(line: Line, low: float, high: float, slack: float) -> bool:
    return line.low < low + slack and line.high > high - slack


def _has_corners(lines: Sequence[Line], area: Rect) -> bool:
    return all(
        any(
            not line.level and line.across == x and _spans(line, area.top, area.bottom, _SLACK)
            for line in lines
        )
        for x in (area.left, area.right)
    )


def _corner(lines: Sequence[Line], area: Rect) -> Rect | None:
    """A title block in the bottom right corner of the area."""
    low_lines = (
        line for line in lines if area.bottom - 0.3 * area.height < line.across < area.bottom - _SLACK
    )
    for top in sorted(line for line in low_lines if line.level and abs(line.high - area.right) < _SLACK):
        sides = (side for side in lines if not side.level and abs(side.across - top.low) < _SLACK)
        if any(_spans(side, top.across, area.bottom, _SLACK) for side in sides):
            return Rect(top.low, top.across, area.right, area.bottom)
    return None


def _stands_between(rule: Line, sign: Text, name: Text) -> bool:
    """A sign may have a cell of its own, so only a rule that is well away from it ends its cell."""
    is_between = sign.rect.right + 1.5 * sign.size < rule.across < name.rect.left
    return is_between and rule.low < sign.rect.centre[1] < rule.high


def _place(titles: Sequence[Text], rules: Sequence[Line]) -> str:
    """From cells such as `= A1` and `+ O1`, whose sign and name may be two texts."""
    blocks: dict[str, str] = {}
    for text in sorted(titles, key=lambda each: each.rect.top):
        written = text.text
        if written in _SIGNS:
            names = [
                other
                for other in titles
                if -0.5 < other.rect.left - text.rect.right < 5 * text.size
                and abs(other.rect.bottom - text.rect.bottom) < 0.5 * text.size
                and other is not text
                and other.text[0] not in "=+"
                and not any(_stands_between(rule, text, other) for rule in rules)
            ]
            written += min(names, key=lambda each: each.rect.left).text if names else ""
        if is_a_place(written) and not re.match(r"\+\s*\d[\d ()]{6,}", written):  # no telephone number
            blocks = {sign: name for sign, name in blocks_of(written).items() if name} | blocks
    return within("", "".join(sign + name for sign, name in blocks.items()))


def frame_of(strokes: Strokes, texts: Sequence[Text], size: Point, place: str) -> Frame:
    """A page without a frame is all drawing. `place` counts if the title block gives none."""
    lines, page = _long_lines(strokes), Rect(0, 0, *size)
    border = _border(lines, size)
    area = _inner_area(lines, border) if border else page.grown(1)
    corner = _corner(lines, area) if border else None
    outside = [text for text in texts if not is_drawing(text.rect, area, corner)]
    above = [text for text in outside if text.rect.bottom < area.top + _SLACK]
    beside = [text for text in outside if text.rect.right < area.left + _SLACK]
    titles = tuple(text for text in outside if text.rect.top > area.centre[1] and text.rect.left < area.right)
    return Frame(
        area=area,
        corner=corner,
        place=_place(titles, [line for line in strokes.lines if not line.level and line.high > area.bottom])
        or place,
        titles=titles,
        columns={text.text: text.rect.centre[0] for text in above if text.text.isdigit()},
        rows={text.text: text.rect.centre[1] for text in beside if re.fullmatch("[A-Z]{1,2}", text.text)},
    )

"""Lines, shapes and texts as SVG elements. `data-role` tells what each is, for whoever reads the drawing."""

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape

from ..annotations.space import text_width
from ..svg import svg_element

INK, FAINT = "#1a1a1a", "#5c5c5c"
Point = tuple[float, float]


@dataclass(frozen=True)
class Pen:
    colour: str = INK
    width: float = 1.3
    dashes: str = ""

    def __str__(self) -> str:
        dashes = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        return f'stroke="{self.colour}" stroke-width="{self.width:g}"{dashes}'


PLAIN, DASHED = Pen(), Pen(width=1, dashes="3 2")


def wrap(text: str, width: float, size: float) -> list[str]:
    """At blanks where there are any, else anywhere."""
    lines = [""]
    for letter in " ".join(text.split()):
        if lines[-1] and text_width(lines[-1] + letter, size) > width:
            head, blank, tail = lines[-1].rpartition(" ")
            lines[-1:] = [head, tail] if blank and letter != " " else [lines[-1], ""]
        lines[-1] = (lines[-1] + letter).lstrip()
    return lines


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)


def line(*points: Point, pen: Pen = PLAIN, role: str = "symbol", name: str = "") -> str:
    named = f' data-name="{escape(name)}"' if name else ""
    return f'<polyline data-role="{role}"{named} points="{_points(points)}" fill="none" {pen}/>'


def polygon(*points: Point, pen: Pen = PLAIN, fill: str = "#fff", role: str = "symbol") -> str:
    return f'<polygon data-role="{role}" points="{_points(points)}" fill="{fill}" {pen}/>'


def rectangle(
    corner: Point, opposite: Point, pen: Pen = PLAIN, fill: str = "none", role: str = "symbol"
) -> str:
    (left, top), (right, bottom) = corner, opposite
    return polygon(corner, (right, top), opposite, (left, bottom), pen=pen, fill=fill, role=role)


def circle(
    centre: Point, radius: float, pen: Pen = PLAIN, fill: str = "#fff", role: str = "symbol", name: str = ""
) -> str:
    named = f' data-name="{escape(name)}"' if name else ""
    place = f'cx="{_number(centre[0])}" cy="{_number(centre[1])}" r="{radius:g}"'
    return f'<circle data-role="{role}"{named} {place} fill="{fill}" {pen}/>'


def text(
    start: Point,
    words: str,
    size: float,
    anchor: str = "start",
    *,
    role: str,
    colour: str = INK,
    bold: bool = False,
) -> str:
    """`start` is on the baseline."""
    place = f'x="{_number(start[0])}" y="{_number(start[1])}"'
    weight = ' font-weight="bold"' if bold else ""
    style = f'font-size="{size:g}" text-anchor="{anchor}" fill="{colour}"{weight}'
    return f'<text data-role="{role}" {place} {style}>{escape(words)}</text>'


@dataclass(frozen=True)
class Strip:
    """A stretch of the drawing from side to side. A page may end after any of them."""

    width: float
    height: float
    content: str


def svg(title: str, strips: Iterable[Strip], width: float) -> str:
    """The strips one below the other."""
    height, groups = 0.0, []
    for strip in strips:
        groups.append(f'<g transform="translate(0 {_number(height)})">{strip.content}</g>')
        height += strip.height
    return svg_element(title, width, height, "".join(groups))

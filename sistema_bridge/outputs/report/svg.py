"""A drawing in SVG, in which text wraps and stays text."""

from html import escape

from ..svg import svg_element

WIDTH = 720
INK, FAINT = "#1a1a1a", "#6b6b6b"


class Drawing:
    def __init__(self, title: str) -> None:
        self._title, self._parts = title, list[str]()

    def box(
        self, x: float, y: float, width: float, height: float, fill: str = "#fff", stroke: str = INK
    ) -> None:
        place = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
        self._parts.append(f'<rect {place} fill="{fill}" stroke="{stroke}"/>')

    def line(
        self, *points: tuple[float, float], dashed: bool = False, stroke: str = INK, width: float = 1.2
    ) -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        dashes = ' stroke-dasharray="4 3"' if dashed else ""
        self._parts.append(
            f'<polyline points="{path}" fill="none" stroke="{stroke}" stroke-width="{width}"{dashes}/>'
        )

    def text(
        self,
        x: float,
        y: float,
        text: str,
        size: float = 11,
        anchor: str = "middle",
        fill: str = INK,
        bold: bool = False,
    ) -> None:
        style = f'font-size="{size}" text-anchor="{anchor}" fill="{fill}"'
        if bold:
            style += ' font-weight="bold"'
        self._parts.append(f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(text)}</text>')

    def svg(self, height: float) -> str:
        return svg_element(self._title, WIDTH, height, "".join(self._parts))

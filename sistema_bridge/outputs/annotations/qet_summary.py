"""The summary's tables on QElectroTech folios, each page as one rich text."""

from collections.abc import Sequence

from . import ruling
from .content import COLOURS
from .qet_space import PIXELS_PER_POINT
from .qet_text import span
from .ruling import Font, Piece, Row, SetCell
from .space import Box
from .summary import Table

MARGIN = 15
_CELL_PADDING, _RULE = 3, 1
_NARROWEST_FOR_POINTS = {8: 900, 7: 780, 6: 660}


def points_for(frame: Box) -> int:
    """The font's size: smaller on a narrow folio, so that the words of ten columns stay whole."""
    return next(
        (size for size, least in _NARROWEST_FOR_POINTS.items() if frame.right - frame.left >= least), 5
    )


def _lines(cell: SetCell) -> str:
    colour = COLOURS[cell.verdict] if cell.verdict else "#000000"
    return "<br/>".join(span(line, colour, bold=cell.bold) for line in cell.lines)


def _header(row: Row, widths: Sequence[float]) -> str:
    cells = (
        f'<td width="{width - 2 * _RULE:.0f}" bgcolor="#e8e8e8">{_lines(cell)}</td>'
        for cell, width in zip(row, widths, strict=True)
    )
    return f"<tr>{''.join(cells)}</tr>"


def _markup(piece: Piece) -> str:
    captions = "<br/>".join(map(_lines, piece.captions))
    paragraph = f'<p style="margin-top:10px;margin-bottom:4px">{captions}</p>' if captions else ""
    if not piece.rows:
        return paragraph
    header, *rows = piece.rows
    body = "".join(f"<tr>{''.join(f'<td>{_lines(cell)}</td>' for cell in row)}</tr>" for row in rows)
    return (
        f'{paragraph}<table border="{_RULE}" cellspacing="0" cellpadding="{_CELL_PADDING}" '
        f'style="border-color:#808080;border-style:solid">{_header(header, piece.widths)}{body}</table>'
    )


def pages(tables: Sequence[Table], frame: Box) -> list[str]:
    pixels = points_for(frame) * PIXELS_PER_POINT
    font = Font(size=pixels * 0.9, line_height=pixels * 1.3, padding=_CELL_PADDING + _RULE, bold_factor=1.14)
    width, height = frame.right - frame.left - 3 * MARGIN, frame.bottom - frame.top - 2 * MARGIN
    return ["".join(map(_markup, page)) for page in ruling.pages(tables, font, max(width, 400), height)]

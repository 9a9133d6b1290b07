"""The summary's tables on a KiCad sheet, as the texts and lines that all its versions have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from . import ruling
from .ruling import Font, Piece

SIZE = 1.27
FONT = Font(size=SIZE * 1.45, line_height=SIZE * 1.62, padding=1.0)
_THIN, _THICK = 0.1, 0.254


@dataclass(frozen=True)
class Words:
    """A text, by its lower left corner."""

    lines: Sequence[str]
    left: float
    bottom: float


@dataclass(frozen=True)
class Rule:
    start: tuple[float, float]
    end: tuple[float, float]
    width: float = _THICK


def _words(lines: Sequence[str], left: float, top: float) -> Words:
    return Words(lines, left + FONT.padding, top + FONT.padding + len(lines) * FONT.line_height)


def _grid(piece: Piece, left: float, top: float) -> Iterator[Words | Rule]:
    xs = list(accumulate(piece.widths, initial=left))
    ys = list(accumulate((FONT.height(ruling.lines_in(row)) for row in piece.rows), initial=top))
    for row, y in zip(piece.rows, ys, strict=False):
        yield from (_words(cell.lines, x, y) for cell, x in zip(row, xs, strict=False) if any(cell.lines))
    for y in ys:
        yield Rule((xs[0], y), (xs[-1], y), _THICK if y in (ys[0], ys[1], ys[-1]) else _THIN)
    for x in xs:
        yield Rule((x, ys[0]), (x, ys[-1]), _THICK if x in (xs[0], xs[-1]) else _THIN)


def drawn(page: Sequence[Piece], left: float, top: float) -> Iterator[Words | Rule]:
    for piece in page:
        captions = [line for caption in piece.captions for line in caption.lines]
        if captions:
            yield _words(captions, left, top)
        if piece.rows:
            yield from _grid(piece, left, top + FONT.height(len(captions)) if captions else top)
        top += ruling.height_of(piece, FONT)

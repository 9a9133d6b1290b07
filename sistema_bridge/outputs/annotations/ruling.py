"""Fitting the summary's tables to pages, for the programs that neither wrap a cell nor break a table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...model.functions import Verdict
from .space import text_width
from .summary import Cell, Table

_LONGEST_WHOLE_WORD = 20
_FEWEST_LINES = 12


@dataclass(frozen=True, kw_only=True)
class Font:
    """In the drawing's unit. `size` is as `text_width` takes it; `padding` is on each side of a text."""

    size: float
    line_height: float
    padding: float
    bold_factor: float = 1.0

    def width(self, text: str, bold: bool) -> float:
        capitals = sum(letter.isupper() for letter in text)
        return (text_width(text, self.size) + 0.1 * self.size * capitals) * (self.bold_factor if bold else 1)

    def height(self, lines: int) -> float:
        return lines * self.line_height + 2 * self.padding


@dataclass(frozen=True)
class SetCell:
    lines: tuple[str, ...]
    verdict: Verdict | None
    bold: bool


Row = tuple[SetCell, ...]


@dataclass(frozen=True)
class Piece:
    """The part of a table that is on one page: its captions, if it begins here, its header and its rows."""

    captions: tuple[SetCell, ...]
    widths: tuple[float, ...]
    rows: tuple[Row, ...]


def lines_in(row: Row) -> int:
    return max(len(cell.lines) for cell in row)


def height_of(piece: Piece, font: Font) -> float:
    """With a blank line under it."""
    captions = font.height(sum(len(caption.lines) for caption in piece.captions)) if piece.captions else 0
    return captions + sum(font.height(lines_in(row)) for row in piece.rows) + font.line_height


def _wrapped(text: str, width: float, font: Font, bold: bool) -> tuple[str, ...]:
    """A word that is too long for a line is broken."""
    lines, line = [], ""
    for word in text.split():
        if line and font.width(f"{line} {word}", bold) <= width:
            line += f" {word}"
            continue
        if line:
            lines.append(line)
        line = ""
        for letter in word:
            if line and font.width(line + letter, bold) > width:
                lines.append(line)
                line = ""
            line += letter
    return *lines, line


def _set(cell: Cell, width: float, font: Font, *, is_title: bool = False) -> SetCell:
    bold = is_title or cell.verdict is not None
    return SetCell(_wrapped(cell.text, width - 2 * font.padding + 1e-6, font, bold), cell.verdict, bold)


def _least_widths(table: Table, font: Font) -> list[float]:
    """For each column, the width that holds its longest word."""
    widths = []
    for title, *cells in zip(table.header, *table.rows, strict=True):
        texts = {(title.text, True), *((cell.text, cell.verdict is not None) for cell in cells)}
        words = ((word[:_LONGEST_WHOLE_WORD], bold) for text, bold in texts for word in text.split())
        widths.append(max(font.width(word, bold) for word, bold in words) + 2 * font.padding)
    return widths


def _unwrapped_widths(table: Table, font: Font) -> list[float]:
    """For each column, the width that holds each text under its title on one line."""
    return [
        max((font.width(cell.text, cell.verdict is not None) for cell in cells), default=0) + 2 * font.padding
        for _, *cells in zip(table.header, *table.rows, strict=True)
    ]


def keeps_words_whole(table: Table, font: Font, width: float) -> bool:
    return not table.rows or sum(_least_widths(table, font)) <= width


def column_widths(table: Table, font: Font, width: float) -> tuple[float, ...]:
    """Each column holds its longest word. The rest is shared by those whose texts would be wrapped."""
    widths = _least_widths(table, font)
    lacking = [
        max(whole - least, 0) for whole, least in zip(_unwrapped_widths(table, font), widths, strict=True)
    ]
    for served, column in enumerate(sorted(range(len(widths)), key=lacking.__getitem__)):
        share = max(width - sum(widths), 0) / (len(widths) - served)
        widths[column] += min(lacking[column], share)
    return tuple(own * width / sum(widths) for own in widths)


def _in_slices(row: Row, most_lines: int) -> Iterator[Row]:
    """A row that is too tall for a page goes on in further rows."""
    for first in range(0, lines_in(row), most_lines):
        yield tuple(SetCell(cell.lines[first : first + most_lines], cell.verdict, cell.bold) for cell in row)


def _pieces(table: Table, font: Font, width: float, height: float, room: float) -> Iterator[Piece]:
    """The first has at most the height `room`, unless not even one row fits into that."""
    widths = column_widths(table, font, width)
    captions = tuple(_set(each, width, font, is_title=not n) for n, each in enumerate(table.captions))
    if not table.rows:
        yield Piece(captions, widths, ())
        return
    header = tuple(
        _set(cell, own, font, is_title=True) for cell, own in zip(table.header, widths, strict=True)
    )
    rows, used = [header], height_of(Piece(captions, widths, (header,)), font)
    most_lines = max(1, int((height - used - 2 * font.padding) / font.line_height))
    for cells in table.rows:
        whole = tuple(_set(cell, own, font) for cell, own in zip(cells, widths, strict=True))
        for row in _in_slices(whole, most_lines):
            needed = font.height(lines_in(row))
            if used + needed > room and len(rows) == 1:
                room = height
            if used + needed > room and len(rows) > 1:
                yield Piece(captions, widths, tuple(rows))
                captions, rows, room = (), [header], height
                used = height_of(Piece((), widths, (header,)), font)
            rows.append(row)
            used += needed
    yield Piece(captions, widths, tuple(rows))


def pages(tables: Sequence[Table], font: Font, width: float, height: float) -> list[list[Piece]]:
    """The tables one under the other. Each page repeats the header of the table that goes on there."""
    height = max(height, font.height(_FEWEST_LINES))
    filled: list[list[Piece]] = [[]]
    room = height
    for table in tables:
        for number, piece in enumerate(_pieces(table, font, width, height, room)):
            if filled[-1] and (number or height_of(piece, font) > room):
                filled.append([])
                room = height
            filled[-1].append(piece)
            room -= height_of(piece, font)
    return filled

"""One tolerant reader for CSV, TSV and Excel tables, used for vendors' feeds and for wire lists."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from component_db.errors import InputError, did_you_mean

from .archives import is_zip
from .limits import TABLE_COLUMNS, TABLE_ROWS
from .text import decode, encoding_of

HEADER_WITHIN_ROWS = 60
_SEPARATORS = ";\t,|"
_SUMS = ("total", "sum", "summe", "gesamt")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# A spreadsheet would run a cell that begins so; an apostrophe before it keeps it text.
FORMULA_START = re.compile(r"['\s]*[=+\-@]|'*[\t\r]")

Row = tuple[int, Sequence[str]]
HeaderReader = Callable[[Sequence[str]], dict[str, int] | None]


@dataclass(frozen=True)
class Table:
    """The rows under a header, each with its number in the file. `columns` maps our fields to them."""

    file: Path | str
    sheet: str
    header_row: int
    header: Sequence[str]
    columns: Mapping[str, int]
    rows: Sequence[Row]
    encoding: str = ""
    separator: str = ""

    def cell(self, cells: Sequence[str], field: str) -> str:
        index = self.columns.get(field)
        return cells[index] if index is not None and index < len(cells) else ""

    def place(self, row: int, field: str | None = None) -> str:
        where = f"sheet {self.sheet}, row {row}" if self.sheet else f"row {row}"
        if field not in self.columns or field is None:
            return where
        index = self.columns[field]
        return f"{where}, column {' '.join(self.header[index].split())!r} (cell {column_letters(index)}{row})"

    def is_remark(self, cells: Sequence[str]) -> bool:
        """A row of totals, or a footnote: one filled cell that reads as no part number or tag."""
        filled = {cell.strip() for cell in cells} - {""}
        if next((cell for cell in cells if cell.strip()), "").strip(" :").casefold() in _SUMS:
            return True
        return len(filled) == 1 and bool(
            re.match(
                r"[*#†¹²³⁴]|\(?\d\)|\[\d\]|\w+:\s|\S+\s+\S+\s+\S|(Page|Seite|Total|Summe)\b", min(filled)
            )
        )

    def misshapen(self, row: Row) -> str | None:
        """Why a row of a text file cannot be trusted to line up with the header."""
        cells = row[1]
        if not self.separator:
            return None
        if any(cell.strip() for cell in cells[len(self.header) :]):
            return f"has more cells than the header. Put cells that hold {self.separator!r} in quotes"
        short = len(cells) <= max(self.columns.values())
        if (
            short
            and row is self.rows[-1]
            and all(len(other) >= len(self.header) for _, other in self.rows[:-1])
        ):
            return "has fewer cells than the header; the file seems to be cut off"
        return None


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def header_key(text: str) -> str:
    """A header without case, accents and punctuation.

    >>> header_key("Réf. Article"), header_key("λD")
    ('refarticle', 'λd')
    """
    return "".join(letter for letter in unicodedata.normalize("NFKD", text.casefold()) if letter.isalnum())


def parse_map(pairs: Mapping[str, str], fields: Iterable[str]) -> dict[str, str]:
    """The user's own column names, as header key to field. Either side may be the field."""
    known = {header_key(field): field for field in fields} | {"ignore": "ignore"}
    mapping = {}
    for first, second in pairs.items():
        column, field = (first, second) if header_key(second) in known else (second, first)
        if header_key(field) not in known:
            offer = did_you_mean(second, list(known.values())) or f" Fields: {', '.join(known.values())}."
            raise InputError(f"--map {first}={second}: {second!r} is no field.{offer}")
        mapping[header_key(column)] = known[header_key(field)]
    return mapping


def is_workbook(data: bytes) -> bool:
    return data.startswith(_OLD_EXCEL) or (is_zip(data) and b"xl/workbook" in data)


def tables_in(
    sheets: Iterable[tuple[str, Iterable[Row]]], file: Path | str, read_header: HeaderReader
) -> list[Table]:
    found = (_under_header(iter(rows), file, read_header, sheet) for sheet, rows in sheets)
    return [table for table in found if table]


def read_tables(
    data: bytes, file: Path | str, read_header: HeaderReader, encoding: str | None = None
) -> list[Table]:
    """Each sheet in which `read_header` accepts a row; none if there is no such sheet."""
    if is_workbook(data):
        from .workbooks import read_sheets

        return tables_in(read_sheets(data, file), file, read_header)
    encoding = encoding or encoding_of(data)
    text = decode(data, file, encoding)
    stated = re.match(r'"?sep=(.)"?[\r\n]', text)
    best: tuple[int, str] | None = None
    for separator in stated[1] if stated else _SEPARATORS:
        head = islice(split_rows(text[:1_000_000], separator, file, strict=False), HEADER_WITHIN_ROWS)
        if (table := _under_header(head, file, read_header, "")) and (
            not best or len(table.columns) > best[0]
        ):
            best = len(table.columns), separator
    if not best:
        return []
    rows = (
        (number, [_unguarded(cell) for cell in cells]) for number, cells in split_rows(text, best[1], file)
    )
    table = _under_header(rows, file, read_header, "", encoding, best[1])
    return [table] if table else []


def _unguarded(cell: str) -> str:
    if cell[:1] == "'" and FORMULA_START.match(cell, 1):
        return cell[1:]
    # Excel users write ="0123" to keep leading zeros.
    return cell[2:-1] if cell[:2] == '="' and re.fullmatch(r'="\d+"', cell) else cell


def split_rows(text: str, separator: str, file: Path | str, *, strict: bool = True) -> Iterator[Row]:
    """Each record with its number, as a spreadsheet counts rows."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=strict)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            yield number, [_unquoted(cell) for cell in cells]
    except csv.Error as error:
        if strict:
            problem = f"a quote is not closed, a cell is too long, or the file is cut off ({error})."
            raise InputError(problem, file, f"row {number + 1}") from None


def _unquoted(cell: str) -> str:
    """A quoted cell after a blank, as in `a, "b"`."""
    return cell.strip()[1:-1] if cell[:2] == ' "' and cell.endswith('"') else cell


def _under_header(
    rows: Iterator[Row],
    file: Path | str,
    read_header: HeaderReader,
    sheet: str,
    encoding: str = "",
    separator: str = "",
) -> Table | None:
    for number, header in islice(rows, HEADER_WITHIN_ROWS):
        if len(header) > TABLE_COLUMNS:
            raise InputError(f"more than the limit of {TABLE_COLUMNS:,} columns.", file, f"row {number}")
        if columns := read_header(header):
            body = [
                row for row in islice(rows, TABLE_ROWS) if row[1] != header and any(map(str.strip, row[1]))
            ]
            if next(rows, None):
                raise InputError(f"more than the limit of {TABLE_ROWS:,} rows.", file)
            return Table(file, sheet, number, header, columns, body, encoding, separator)
    return None

"""Excel's cells as text, with what their number format adds: leading zeros and percent signs."""

import contextlib
import io
import re
import warnings
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from component_db.errors import InputError

from .archives import is_zip, open_zip, read_member
from .limits import MEGABYTE, TABLE_COLUMNS, TABLE_ROWS
from .numbers import Exact
from .tables import Row


def _text(value: object, number_format: str) -> str:
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        return Exact(f"{Decimal(repr(value)) * 100}%")
    if float(value).is_integer() and abs(value) < 1e16:
        return Exact(str(int(value)).zfill(len(number_format) if re.fullmatch("0+", number_format) else 0))
    return Exact(repr(value))


@contextlib.contextmanager
def readable(file: Path | str) -> Iterator[None]:
    """The libraries raise all manner of errors on a damaged workbook, and warn of styles."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"the workbook is damaged or has a password ({error}).", file) from None


def read_sheets(data: bytes, file: Path | str) -> list[tuple[str, list[Row]]]:
    with readable(file):
        return _modern(data, file) if is_zip(data) else _legacy(data)


def _modern(data: bytes, file: Path | str) -> list[tuple[str, list[Row]]]:
    import openpyxl
    from openpyxl.utils import range_boundaries
    from openpyxl.utils.escape import unescape

    archive = open_zip(data, file)
    merged = {}
    for name in archive.namelist():
        if name.endswith((".xml", ".rels")):
            content = read_member(archive, name, file)
            if b"<!DOCTYPE" in content[:MEGABYTE].replace(b"\0", b""):
                raise InputError("XML with a DTD or entities is refused.", file, name)
            merged[name] = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', content)
    sheets: list[tuple[str, list[Row]]] = []
    sheet: Any
    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()
        rows: list[list[str]] = []
        for cells in sheet.iter_rows():
            if len(rows) > TABLE_ROWS:
                raise InputError(f"more than the limit of {TABLE_ROWS:,} rows.", file)
            texts = [_text(cell.value, cell.number_format or "") for cell in cells[: TABLE_COLUMNS + 1]]
            rows.append([unescape(text) if "_x" in text else text for text in texts])
            while rows[-1] and not rows[-1][-1]:
                rows[-1].pop()
        for cells in merged.get(sheet._worksheet_path, ()):
            left, top, _, bottom = range_boundaries(cells.decode())
            _fill_down(rows, (top or 1) - 1, bottom or 1, (left or 1) - 1)
        sheets.append((sheet.title, list(enumerate(rows, 1))))
    return sheets


def _legacy(data: bytes) -> list[tuple[str, list[Row]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())
    formats = [book.format_map[style.format_key].format_str for style in book.xf_list]
    sheets: list[tuple[str, list[Row]]] = []
    for sheet in book.sheets():
        rows = [
            [
                "#ERROR" if c.ctype == xlrd.XL_CELL_ERROR else _text(c.value, formats[c.xf_index])
                for c in cells
            ]
            for cells in sheet.get_rows()
        ]
        for top, bottom, left, _ in sheet.merged_cells:
            _fill_down(rows, top, bottom, left)
        sheets.append((sheet.name, list(enumerate(rows, 1))))
    return sheets


def _fill_down(rows: list[list[str]], top: int, bottom: int, column: int) -> None:
    """A cell merged downwards counts for each of its rows."""
    if top < len(rows) and column < len(rows[top]):
        for row in rows[top + 1 : bottom]:
            row += [""] * (column + 1 - len(row))
            row[column] = rows[top][column]

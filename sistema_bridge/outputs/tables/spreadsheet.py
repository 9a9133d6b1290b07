"""Excel workbooks in which text stays text."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any


def set_text(cell: Any, text: str) -> None:
    """Typed as a string, so that `=1+1` is no formula. What XML cannot hold is escaped as Excel does."""
    cell.value = re.sub(
        r"[\x00-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4}_)", lambda found: f"_x{ord(found[0]):04X}_", text
    )
    cell.data_type = "s"
    cell.number_format = "@"


def workbook_bytes(rows: Iterable[Sequence[object]], title: str) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"

    def cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        set_text(made := WriteOnlyCell(sheet), value)
        return made if value else None

    for row in rows:
        sheet.append([cell(value) for value in row])
    book.save(out := io.BytesIO())
    return out.getvalue()

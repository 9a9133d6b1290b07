"""Comments and struck cells of a workbook reach the table."""

import io

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

from importers.tables.marks import Mark, comments_of
from importers.tables.reading import read_tables


def test_comments_and_strokes_are_found_by_row_and_column() -> None:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.append(["Tag", "Part"])
    sheet.append(["K1", 100])
    sheet.append(["K2", CellRichText(TextBlock(InlineFont(strike=True), "old"), " new")])
    sheet.append(["K3", CellRichText("old", TextBlock(InlineFont(b=True), " new"))])
    sheet.append(["K4", CellRichText(TextBlock(InlineFont(strike=True), "old"))])
    sheet["B2"].font = sheet["B4"].font = sheet["C2"].font = Font(strike=True)
    sheet["B2"].comment = Comment("replaced", "A")
    sheet["D3"].comment = Comment("empty cell", "A")
    book.save(out := io.BytesIO())
    (table,) = read_tables(out.getvalue(), "a.xlsx", lambda cells: {"tag": 0} if cells[0] == "Tag" else None)
    assert table.marks == {
        (2, 1): Mark("replaced", struck=True),
        (3, 1): Mark(partly_struck=True),
        (3, 3): Mark("empty cell"),
        (4, 1): Mark(partly_struck=True),
        (5, 1): Mark(struck=True),
    }
    assert table.mark(2, 0) == Mark()


def test_a_thread_takes_the_place_of_its_note() -> None:
    members = {
        "xl/worksheets/_rels/s.xml.rels": b'<R><r Type="x/comments" Target="../c.xml"/>'
        b'<r Type="x/threadedComment" Target="/xl/t.xml"/></R>',
        "xl/c.xml": b'<c><comment ref="B2"><text><t>[Threaded comment]</t></text></comment></c>',
        "xl/t.xml": b'<c><threadedComment ref="B2"><text>Valid?</text></threadedComment>'
        b'<threadedComment ref="B2"><text>No</text></threadedComment></c>',
    }
    assert comments_of("xl/worksheets/s.xml", members) == {"B2": "Valid? No"}

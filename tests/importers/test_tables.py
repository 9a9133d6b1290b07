import datetime
import io

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from importers.tables.cells import cell_problem, shown_number
from importers.tables.reading import read_book
from sistema_bridge import InputError

KNOWN = {"From": "from", "To": "to", "From Pin": "from_pin", "To Pin": "to_pin", "Net": "net"}
KNOWN |= {"From Tag": "from", "To Tag": "to"}


def read_header(cells):
    columns = {KNOWN[cell]: index for index, cell in enumerate(cells) if cell in KNOWN}
    return columns if {"from", "to"} <= columns.keys() else None


def read(content):
    return read_book(content.encode() if isinstance(content, str) else content, "list", read_header)


def workbook(*sheets, merged=()):
    book = openpyxl.Workbook()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number + 1}")
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(out := io.BytesIO())
    return out.getvalue()


def test_a_header_of_two_rows_and_its_repeats():
    page = "Plant 7;;;;\nFrom;;To;;Wire\nTag;Pin;Tag;Pin;Net\n"
    (table,) = read(f"{page}K1;13;K2;14;a\n\n{page}K2;13;K3;14;b\n").tables
    assert table.columns == {"from": 0, "from_pin": 1, "to": 2, "to_pin": 3, "net": 4}
    assert (table.header_row, [n for n, _ in table.rows], [n for n, _ in table.above]) == (2, [4, 9], [1])


def test_a_row_of_units_is_part_of_the_header():
    merged = workbook([["From", "To", "Length"], [None, None, "m"], ["a", "b", 2]], merged=["A1:A2", "B1:B2"])
    for content, title in ((merged, "Length m"), ("From;To;Length\n;;[m]\na;b;2", "Length [m]")):
        (table,) = read(content).tables
        assert (table.header[2], len(table.rows), table.unused_columns()) == (title, 1, [2])


def test_a_first_row_of_words_stays_a_row():
    assert len(read("From;To;\nleft;right;Net\n").tables[0].rows) == 1


def test_a_different_header_further_down_starts_a_new_table():
    first, second = read("From;To\na;b\nTo;Net;From\nc;d;e\n").tables
    assert [table.cell(table.rows[0][1], "from") for table in (first, second)] == ["a", "e"]


def test_a_sheet_with_no_header_is_made_known():
    book = read(workbook([["From", "To"], ["a", "b"]], [[], ["c", "d"]]))
    assert [(sheet.name, sheet.rows) for sheet in book.headerless] == [("S2", [(2, ["c", "d"])])]


def test_the_limit_on_rows_above_the_header_is_named():
    assert read("title\n" * 59 + "From;To\na;b\n").tables
    for content in ("title\n" * 60 + "From;To\na;b\n", workbook([["title"]] * 60 + [["From", "To"]])):
        with pytest.raises(InputError, match="row 61: the header is past the limit of 60 rows"):
            read(content)


@pytest.mark.parametrize(
    ("number", "number_format", "shown"),
    [
        (1.1, "0.00", "1.10"),
        (1.234, "0.0", "1.234"),
        (7, "000", "007"),
        (0.905, "0%", "90.5%"),
        (73, '0" %"', "73 %"),
        (2000, "0.00E+00", "2.00E+03"),
        (2.314e-9, '0.0E+00" /h"', "2.314E-09 /h"),
        (1, '"-K"0', "-K1"),
        (750104, r"000\-000", "750-104"),
        (5, r"General\ \h", "5 h"),
        (2e6, '[>=1000000]0.0,," Mio.";0', "2.0 Mio."),
        (500, '[>=1000000]0.0,," Mio.";0', "500"),
        (1300, r'_-* #,##0_-;\-* #,##0_-;_-* "-"_-;_-@_-', "1300"),
    ],
)
def test_number_formats(number, number_format, shown):
    assert shown_number(number, number_format) == shown


def test_superscripts_dates_and_formulas_with_no_result():
    raised = CellRichText("10", TextBlock(InlineFont(vertAlign="superscript"), "7"))
    struck = CellRichText(TextBlock(InlineFont(strike=True), "9"), "1")
    row = [raised, struck, datetime.datetime(2025, 1, 1), "=A1", "#REF!"]
    cells = read(workbook([["From", "To"], row])).tables[0].rows[0][1]
    assert cells[:3] == ["10⁷", "9\u03361", "2025-01-01"]
    assert [bool(cell_problem(cell)) for cell in cells] == [False, False, True, True, True]


@pytest.mark.parametrize("text", ["#WERT!", "#NAME?", "#DIV/0!", "#NV", "1-Jan", "Mrz 25", "01.02.2025"])
def test_errors_and_dates_in_a_text_file_are_no_remarks(text):
    assert cell_problem(text)
    assert not read("From;To\n").tables[0].is_remark([text])


def test_another_code_page_is_suggested_only_for_garbled_text():
    text = "From;To\n" + "Контактор главного привода;Выключатель защитной двери\n" * 3
    assert "--encoding cp1251" in read(text.encode("cp1251")).advice
    assert not read("From;To\nSchütz größer;Réf. n° 1\n".encode("cp1252")).advice
    with pytest.raises(InputError, match="--encoding cp850"):
        read("From;To\nSchütz für die Tür;Öffner und Schließer\n".encode("cp850"))

"""CSV for programs and for Excel. Python's csv module, splitting at semicolons, stands in for the latter."""

import csv
import io

import pytest

from importers.vendor.sources import read_vendor_files
from sistema_bridge.outputs.tables import csv_styles
from sistema_bridge.outputs.tables.csv_styles import STYLES, csv_text

from ..support.places import edit

NAME = "Tür;=1+1"


def cells(text, separator):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


def test_programs_get_commas_and_points_in_every_region(example, run, monkeypatch):
    monkeypatch.setenv("SISTEMA_BRIDGE_CSV", "csv-de")
    edit(example, "Guard door", "Tür; links, 1.5")
    header, row = cells(run("check", example, "--format", "csv").out, ",")
    assert (header[0], row[1], f"{float(row[6]):.2e}") == ("function", "Tür; links, 1.5", "1.72e-08")


def test_german_excel_gets_its_own_marks(example, run):
    edit(example, "Guard door", NAME)
    header, row = cells(run("check", example, "--format", "csv-de").out, ";")
    assert (header[0], len(row), row[1], row[6][:4]) == ("\ufefffunction", len(header), NAME, "1,72")


def test_a_standards_table_holds_numbers(run):
    assert cells(run("tables", "k1", "--format", "csv-de").out, ";")[2][:2] == ["3,3", "3,46e-05"]


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("text", ["=1", "a;=1", "a; +1", 'a;"-1', "a,b;@c", "a\n=1", "a\r\n-1", ";=1;=2"])
def test_no_text_becomes_a_formula_when_split_at_semicolons(style, text):
    found = cells(csv_text([[text, "x"], ["x", text]], STYLES[style]), ";")
    assert [cell for row in found for cell in row if cell.lstrip().startswith(tuple("=+-@"))] == []


def test_terminals_and_order_numbers_become_neither_dates_nor_numbers():
    kept = ["1.1", "13-14", "1/2", "007", "1E5", "4017918123456"]
    (row,) = cells(csv_text([[*kept, "13", "A1"]], STYLES["csv-de"]), ";")
    assert row == [*(f'="{text}"' for text in kept), "13", "A1"]


@pytest.mark.parametrize(
    ("marks", "variable", "separator"),
    [
        ((";", ","), "", ";"),
        ((";", "."), "", ";"),
        ((",", "."), "", ","),
        ((";", ","), "csv", ","),
        ((",", "."), "csv-de", ";"),
    ],
)
def test_a_file_follows_the_region_unless_told_otherwise(
    example, run, monkeypatch, marks, variable, separator
):
    monkeypatch.setattr(csv_styles, "_regional_marks", lambda: marks)
    monkeypatch.setenv("SISTEMA_BRIDGE_CSV", variable)
    edit(example, "Guard door", "Tür; links")
    run("annotate", example, "--table", "-o", output := example.with_name("tags.csv"))
    header, row, *_ = cells(output.read_bytes().decode(), separator)
    assert (header[0], row[:3]) == ("\ufeffTag", ["B1", "SF1", "Tür; links"])


def test_an_unknown_style_is_refused(example, run, monkeypatch):
    monkeypatch.setenv("SISTEMA_BRIDGE_CSV", "german")
    ran = run("annotate", example, "--table", "-o", example.with_name("tags.csv"))
    assert (ran.status, "csv or csv-de" in ran.err) == (2, True)


@pytest.mark.parametrize("style", STYLES)
def test_an_exported_feed_holds_no_formula_and_imports_again(tmp_path, run, monkeypatch, style):
    monkeypatch.setenv("SISTEMA_BRIDGE_CSV", style)
    (source := tmp_path / "feed.csv").write_text(
        'Part;Name;Description;MTTFD;DC;PFH\n2.10;"a;=1";"Tür\n- links";154,1250;0,5 %;\n007;1-2;;;;2,5e-8\n',
        encoding="utf-8",
    )
    run("db", "import", source)
    run("db", "export", output := tmp_path / "out.csv")
    assert read_vendor_files(output)[0].parts == read_vendor_files(source)[0].parts
    found = [cell for row in cells(output.read_bytes().decode(), ";") for cell in row]
    assert [cell for cell in found if cell.startswith(("=1", "-"))] == []
    assert ("154,1250" in found) == (style == "csv-de")

"""The summary's tables, and annotating in either language."""

import re

import pytest
import typst
from lxml import etree, html
from pypdf import PdfReader

import sistema_bridge
from sistema_bridge import InputError
from sistema_bridge.outputs.annotations import ruling, summary
from sistema_bridge.outputs.annotations.summary import Cell, Table
from sistema_bridge.outputs.language import Language

from ...support.long_projects import lengthened
from ...support.places import codes, edit

DRAWINGS = [("guard-door.safety.toml", "guard-door.qet"), ("kicad.safety.toml", "guard-door.kicad_sch")]
LABELS = [f"SF{number}" for number in range(1, 201)]


def rows_on_folios(drawing):
    texts = [html.fromstring(text.get("text")) for text in etree.parse(drawing).iterfind(".//inputs/input")]
    rows = [[" ".join(cell.itertext()) for cell in row] for text in texts for row in text.iter("tr")]
    return [row for row in rows if len(row) > 1]


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.fixture
def printed(tmp_path):
    (tmp_path / "printed.pdf").write_bytes(typst.compile(b"K1 #h(4cm) Q1"))
    return tmp_path / "printed.pdf"


@pytest.mark.parametrize(
    ("language", "row", "point"),
    [
        (
            "en",
            "SF1|Guard door|M1|PL e|PL e|1.72e-8|SIL 3|SIL 3|4.27e-8|PASS",
            "Warning|SF1|Replace B2 after 14.3",
        ),
        ("de", "SF1|Guard door|M1|PL e|PL e|1,72e-8|SIL 3|SIL 3|4,27e-8|ERFÜLLT", "Warnung|SF1|B2 nach 14,3"),
    ],
)
def test_a_folio_has_the_functions_and_the_open_points_in_words(example, language, row, point):
    rows = rows_on_folios(sistema_bridge.annotate(example, in_place=True, language=language).path)
    _, function, _, open_point = map("|".join, rows)
    assert (function, open_point.startswith(point), "t10d" in open_point) == (row, True, False)


def test_a_load_that_keeps_running_is_not_listed_as_stopped(example):
    project = example.with_name("autocad.safety.toml")
    with example.with_name("autocad-from-to.csv").open("a", encoding="utf-8") as wires:
        wires.write("900,G1,+,Q1,A1\n901,G1,+,Q2,A1\n")
    functions, open_points = summary.tables(sistema_bridge.check(project), Language("en"))
    assert (functions.rows[0][2].text, functions.rows[0][-1].verdict) == ("no load found", "fail")
    assert open_points.rows[0][0].text == "Error"


@pytest.mark.parametrize(("project", "drawing"), DRAWINGS)
def test_the_other_language_replaces_the_annotations_and_keeps_the_fingerprint(example, project, drawing):
    project, drawing = example.with_name(project), example.with_name(drawing)
    english = sistema_bridge.annotate(project, in_place=True).path.read_bytes()
    fingerprint = sistema_bridge.read_netlist(project).fingerprint
    german = sistema_bridge.annotate(project, in_place=True, language="de").path.read_text(encoding="utf-8")
    assert ("SF1 Kanal 2" in german, re.findall("SF1 ch|PASS|Safety func|required", german)) == (True, [])
    assert sistema_bridge.read_netlist(project).fingerprint == fingerprint
    assert codes(sistema_bridge.check(project)) == {"replace-at-t10d"}
    assert sistema_bridge.annotate(project, in_place=True).path.read_bytes() == english


@pytest.mark.parametrize("drawing", ["annotated.qet", "annotated.kicad_sch"])
def test_german_replaces_the_annotations_of_the_first_release(saved_files, drawing):
    project, settings = saved_files / "guard-door.safety.toml", {"schematic": drawing}
    sistema_bridge.annotate(project, in_place=True, language="de", settings=settings)
    text = (saved_files / drawing).read_text(encoding="utf-8")
    assert (text.count("Sicherheitsfunktionen:"), re.findall("SF1 ch|PASS|Safety func", text)) == (1, [])
    assert text.count("<diagram ") == (2 if drawing.endswith(".qet") else 0)


def test_a_pdf_changes_its_language(example, printed):
    sistema_bridge.annotate(example, into=printed, in_place=True)
    written = sistema_bridge.annotate(example, into=printed, in_place=True, language="de")
    text = pdf_text(printed)
    assert "SF1 Guard door M1 PL e PL e 1,72e-8 SIL 3 SIL 3 4,27e-8 ERFÜLLT" in text
    assert re.findall("SF1 logic|PASS|Safety func|not found", text) == []
    assert Language("de")(written.warnings[0]).startswith("Im PDF nicht gefundene BMK: B1, B2, Q2.")


@pytest.mark.parametrize(
    ("project", "export", "verdict"),
    [
        ("eplan.safety.toml", "eplan-parts.csv", "ERFÜLLT"),
        ("autocad.safety.toml", "autocad-from-to.csv", "ERFUELLT"),  # plain ASCII stays so
    ],
)
def test_a_filled_list_keeps_its_columns_and_its_reading(example, project, export, verdict):
    project, export = example.with_name(project), example.with_name(export)
    before = codes(sistema_bridge.check(project))
    english = sistema_bridge.annotate(project, into=export, in_place=True).path.read_bytes()
    sistema_bridge.annotate(project, into=export, in_place=True, language="de")
    german = export.read_text(encoding="utf-8-sig")
    assert (german.count("SB_VERDICT"), verdict in german, "PASS" in german) == (1, True, False)
    assert codes(sistema_bridge.check(project)) == before
    assert sistema_bridge.annotate(project, into=export, in_place=True).path.read_bytes() == english


def test_the_command_writes_a_german_table_and_says_so(example, tmp_path, run):
    ran = run("annotate", example, "--table", "-o", tmp_path / "tags.csv", "--language", "de")
    header, first, *_ = (tmp_path / "tags.csv").read_text(encoding="utf-8-sig").splitlines()
    assert re.split("[,;]", header)[:2] == ["BMK", "Funktion"]
    assert re.split("[,;]", first)[:7] == ["B1", "SF1", "Guard door", "Kanal 1", "PL e", "SIL 3", "ERFÜLLT"]
    assert ran.err.endswith("wurde geschrieben. Ergebnis: erfüllt.\n")


def test_an_unknown_language_writes_nothing(example, tmp_path):
    with pytest.raises(InputError, match="one of en, de"):
        sistema_bridge.annotate(example, tmp_path / "out.qet", language="fr")
    assert not (tmp_path / "out.qet").exists()


def test_200_functions_each_have_a_row(example, printed):
    lengthened(example, 200)
    rows = rows_on_folios(sistema_bridge.annotate(example, in_place=True).path)
    assert [row[0] for row in rows if row[0].startswith("SF")] == LABELS
    text = pdf_text(sistema_bridge.annotate(example, into=printed, in_place=True).path)
    assert re.findall(r"(SF\d+) (?:Guard door M1|Schutztür|WWW|Door)", text)[-200:] == LABELS


def test_kicad_says_where_a_summary_is_that_its_page_cannot_hold(example):
    project = example.with_name("kicad.safety.toml")
    assert sistema_bridge.annotate(project, in_place=True, language="de").warnings == ()
    written = sistema_bridge.annotate(lengthened(project, 200), in_place=True)
    text = written.path.read_text(encoding="utf-8")
    places = re.findall(r'\(text "(SF\d+)" \(at (\S+) (\S+)', text)
    assert [label for label, _, _ in places][:200] == LABELS
    assert all(float(x) > 297 and 0 < float(y) < 210 for _, x, y in places)  # the page is A4
    assert ("to the right of this page" in text, "beside" in written.warnings[0]) == (True, True)


def test_a_project_with_no_function_has_a_summary(example):
    drawing = example.with_name("guard-door.qet")
    edit(drawing, "<conductors>", "<conductors/><!--")
    edit(drawing, "</conductors>", "-->")
    rows = rows_on_folios(sistema_bridge.annotate(drawing, in_place=True).path)
    assert all(len(row) == 4 for row in rows)
    assert any("No safety function was found." in row for row in rows)


@pytest.mark.parametrize("length", [1, 90, 5000])
def test_no_text_is_lost_and_none_leaves_its_cell_or_page(length):
    font = ruling.Font(size=10, line_height=13, padding=4)
    rows = tuple((Cell(f"SF{n}"), Cell("Wx" * length), Cell("a few words " * n)) for n in range(1, 30))
    table = Table((Cell("Title"),), (Cell("No."), Cell("Name"), Cell("Words")), rows)
    pages = ruling.pages([table, table], font, 600, 400)
    assert max(sum(ruling.height_of(piece, font) for piece in page) for page in pages) <= 400
    shown = ["", "", ""]
    for piece in (piece for page in pages for piece in page):
        assert (sum(piece.widths), piece.rows[0][0].lines) == (pytest.approx(600), ("No.",))
        for row in piece.rows[1:]:
            for column, (cell, width) in enumerate(zip(row, piece.widths, strict=True)):
                assert all(font.width(line, cell.bold) < width for line in cell.lines)
                shown[column] += "".join(cell.lines).replace(" ", "")
    assert shown == [2 * "".join(row[column].text for row in rows).replace(" ", "") for column in range(3)]

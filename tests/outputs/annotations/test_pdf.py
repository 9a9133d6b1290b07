import io

import pypdfium2
import pytest
import typst
from pypdf import PdfReader, PdfWriter

import sistema_bridge
from sistema_bridge import InputError

from ...support import printed
from ...support.places import codes, edit

PAGES = b"""#set page(width: 600pt, height: 400pt)
K10 4K1 K1.2 Q11 B1x
#pagebreak()
#place(dx: 100pt, dy: 100pt, "-K1") #place(dx: 300pt, dy: 200pt, "=A1+O1-Q1")
#pagebreak()
#place(dx: 50pt, dy: 50pt, "B1 Q1")"""


def found(path, page, text):
    """The middle of each occurrence, in the file's coordinates."""
    with pypdfium2.PdfDocument(path) as document:
        characters = document[page].get_textpage()
        search, middles = characters.search(text), []
        while hit := search.get_next():
            left, bottom, right, top = characters.get_charbox(hit[0])
            middles.append(complex(left + right, bottom + top) / 2)
        return middles


@pytest.fixture
def drawing(tmp_path):
    (tmp_path / "drawing.pdf").write_bytes(typst.compile(PAGES))
    return tmp_path / "drawing.pdf"


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_labels_stand_by_their_tags_and_the_summary_links_to_them(example, drawing, tmp_path, turn):
    turned = PdfWriter(clone_from=drawing)
    turned.pages[1].rotate(turn)
    turned.write(drawing)
    written = sistema_bridge.annotate(example, tmp_path / "out.pdf", into=drawing)
    assert found(written.path, 0, "SF1") == []
    assert abs(found(written.path, 1, "SF1 logic")[0] - found(drawing, 1, "K1")[0]) < 50
    assert written.warnings[0].startswith("tags not found in the PDF: B2, Q2.")
    reader = PdfReader(written.path)
    targets = [
        reader.get_page_number(link.get_object()["/Dest"][0].get_object())
        for link in reader.pages[3].annotations
    ]
    assert (len(reader.pages), targets) == (4, [2, 1, 1, 2])


def test_annotating_again_replaces_and_check_notices_a_stale_copy(example, drawing):
    edit(example, "libraries", f'pdf = "../{drawing.name}"\nannotated = "out.pdf"\nlibraries')
    output = sistema_bridge.annotate(example, example.with_name("out.pdf")).path
    assert "annotations-stale" not in codes(sistema_bridge.check(example))
    edit(example, "ccf = 70", "ccf = 10")
    assert "annotations-stale" in codes(sistema_bridge.check(example))
    sistema_bridge.annotate(example, into=output, in_place=True)
    text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(output.read_bytes())).pages)
    assert (len(found(output, 1, "SF1 logic")), "PASS" in text, text.count("Safety functions of")) == (
        1,
        False,
        1,
    )
    assert "annotations-stale" not in codes(sistema_bridge.check(example))


@pytest.mark.parametrize("damage", [lambda data: data[:2000], lambda data: b"%PDF-1.4\nrubbish\n%%EOF"])
def test_a_damaged_pdf_is_refused(example, drawing, tmp_path, damage):
    drawing.write_bytes(damage(drawing.read_bytes()))
    with pytest.raises(InputError, match=r"drawing\.pdf"):
        sistema_bridge.annotate(example, tmp_path / "out.pdf", into=drawing)


def test_a_pdf_is_annotated_onto_itself_and_then_reads_the_same(example):
    project = example.with_name("pdf.safety.toml")
    for _ in range(2):
        written = sistema_bridge.annotate(project, in_place=True)
    assert (written.path.name, len(found(written.path, 0, "SF1 logic"))) == ("guard-door.pdf", 1)
    assert codes(sistema_bridge.check(project)) == {"replace-at-t10d"}
    edit(project, "ccf = 70", "ccf = 10")
    assert "annotations-stale" in codes(sistema_bridge.check(project))


def page_of(location, tag):
    page = printed.Page(plant="A1", location=location)
    page.box(80, 100, 180, 140, tag, [(100, "13"), (160, "A1")])
    page.note(120, 120, "K1")
    page.wire((100, 100), (100, 60), (160, 60), (160, 100))
    return page


def test_no_label_for_another_location_or_for_the_picture_in_a_box(example, tmp_path):
    drawing = printed.saved(tmp_path, page_of("O1", "-K1"), page_of("O2", "-K1"), page_of("O1", "-K5"))
    project = example.with_name("eplan.safety.toml")
    written = sistema_bridge.annotate(project, tmp_path / "out.pdf", into=drawing)
    assert [len(found(written.path, page, "SF1 logic")) for page in range(3)] == [1, 0, 0]


@pytest.mark.parametrize("first", ["q q", "Q", "q BT (q) Tj ET % Q"])
def test_a_page_that_leaves_its_state_open_does_not_move_the_labels(example, tmp_path, first):
    drawing = printed.saved(tmp_path, page_of("", "-K1"), first=f"{first}\n1 0 0 1 40 -30 cm q")
    written = sistema_bridge.annotate(example, tmp_path / "out.pdf", into=drawing)
    assert abs(found(written.path, 0, "SF1 logic")[0] - found(drawing, 0, "-K1")[0]) < 60

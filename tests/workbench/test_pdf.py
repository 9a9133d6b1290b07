"""A PDF's pages with the reading over them: mending it by typed values, and confirming it."""

import io
import shutil

import pytest
from PIL import Image
from pypdf import PdfReader

import sistema_bridge

from ..support.places import codes, real
from . import drawn_pdf
from .test_screens import download, every_screen
from .visitor import Visitor


@pytest.fixture
def visitor(tmp_path):
    return Visitor(drawn_pdf.saved(tmp_path)).open("/pages")


def nets(visitor):
    return [set(map(str, net.pins)) for net in sistema_bridge.read_netlist(visitor.store.project).nets]


def test_the_marks_lie_on_the_pages_own_ink(visitor):
    (address,) = visitor.page.xpath("//image/@href")
    picture = Image.open(io.BytesIO(visitor.request(address).data))
    scale, wires = picture.width / drawn_pdf.WIDTH, visitor.page.find_class("wire")
    assert len(wires) >= 5
    for wire in wires:
        x, y = ((float(wire.get(f"{axis}1")) + float(wire.get(f"{axis}2"))) / 2 * scale for axis in "xy")
        assert (picture.getpixel((x, y)) < 100, picture.getpixel((x + 20, y + 20))) == (True, 255)
    assert visitor.page.xpath("//g[contains(@class, 'end')]/@data-point") == [
        "1@100.0,100.0",
        "1@100.0,112.0",
    ]


def test_join_cut_and_name_change_the_nets_and_can_be_withdrawn(visitor):
    visitor.answer("Join", {"first": "1@100,100", "second": "Q1:A1"})
    assert {"-S1:12", "-Q1:A1"} in nets(visitor)
    visitor.press("Withdraw: Joined").answer("Name", {"end": "1@100,100", "terminal": "-X1:5"})
    assert {"-S1:12", "-X1:5"} in nets(visitor)
    assert {"-G1:+", "-S1:11"} in nets(visitor)
    visitor.answer("Cut", {"wire": "1@100,55"})
    assert {"-G1:+", "-S1:11"} not in nets(visitor)


def test_a_point_with_no_wire_is_refused(visitor):
    assert "no wire was read" in visitor.answer("Cut", {"wire": "1@200,100"}).refusal
    assert not visitor.store.project.exists()


def test_a_loose_end_is_found_from_its_question_and_dismissed(visitor):
    visitor.finding("not-read").click("Show it on the PDF's pages").answer(
        "Dismiss", {"reason": "a spare core"}
    )
    assert visitor.page.xpath("//g[contains(@class, 'end')]/@data-point") == ["1@100.0,112.0"]


def test_the_reading_is_confirmed_until_it_changes_and_the_pdf_comes_back_annotated(visitor):
    visitor.answer("Join", {"first": "1@100,100", "second": "1@100,112"})
    visitor.open("/").answer("Add a safety function", {"trigger": "-S1"})
    project = visitor.store.project
    assert "reading-unconfirmed" in codes(sistema_bridge.check(project))
    visitor.finding("reading-unconfirmed").answer("Confirm", {"who": "A. Muster"})
    assert "reading-unconfirmed" not in codes(sistema_bridge.check(project))
    name, content = download(visitor, "Annotated")
    assert (name, "SF1" in PdfReader(io.BytesIO(content)).pages[0].extract_text()) == (
        "drawn.annotated.pdf",
        True,
    )
    visitor.open("/pages").answer("Cut", {"wire": "1@100,55"})
    assert "reading-unconfirmed" in codes(sistema_bridge.check(project))


def test_a_mend_that_no_longer_fits_the_pdf_can_be_withdrawn(visitor):
    visitor.store.project.write_text('schematic = "drawn.pdf"\nreading.cut = ["1@200,100"]\n')
    visitor.store.require_usable()
    assert "no wire was read" in visitor.open("/").text
    assert "cannot be assessed" not in visitor.press("Withdraw: Cut").text


def test_a_real_pdf(tmp_path):
    visitor = Visitor(shutil.copyfile(real("pdf/match.pdf"), tmp_path / "match.pdf"), "de")
    assert len(list(every_screen(visitor, most=40))) == 40
    assert visitor.open("/pages").page.find_class("wire")

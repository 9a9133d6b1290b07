"""What stands beside the wires: further sheets, comments, remarks, wire numbers, and slips in a tag."""

import io

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

import sistema_bridge

from .test_list_cells import APART, FOUR, TWO, nets, wider, workbook

COIL = "Quelle;Ziel\n-G1:+;-K1:13\n-K1:14;-Q1:A1\n-Q1:A2;-G1:-\n"
PARTS = "BMK;Bestellnummer;Menge\n-K1;EX-1;1\n-B1;EX-2;1\n"


@pytest.fixture
def read(tmp_path):
    def from_content(wires, parts=""):
        for name, content in (("wires", wires), ("parts", parts)):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return sistema_bridge.read_netlist(tmp_path / "wires", parts=tmp_path / "parts" if parts else None)

    return from_content


def marked(rows, cell, comment=None):
    """A workbook with a comment on the cell, or else with the cell struck through."""
    book = openpyxl.load_workbook(io.BytesIO(workbook(List=rows)))
    if comment:
        book.active[cell].comment = Comment(comment, "")
    else:
        book.active[cell].font = Font(strike=True)
    book.save(out := io.BytesIO())
    return out.getvalue()


def with_column(rows, title, *cells):
    return "".join(f"{row};{cell}\n" for row, cell in zip(rows.splitlines(), (title, *cells), strict=True))


DOUBTFUL = [
    (workbook(Wires=TWO, More="BMK;Brücke\n-K1;S11-S12"), "S11-S12"),
    (workbook(Wires=TWO, Jumpers="K1;S11;S34"), "S34"),
    (workbook(Wires=TWO, More="Gerät;Verbindung\nK1;S11/S12"), "S11/S12"),
    (workbook(Wires=TWO, More="BMK;Bestellnummer;Brücke\n-K1;EX-1;Y1-Y2"), "Y1-Y2"),
    (marked(TWO, "B3", "Brücke zu -K1:S11 eingelegt"), "eingelegt"),
    (marked(TWO, "A3", "bypassed"), "bypassed"),
    (marked(TWO, "A1", "B1 ist gebrückt"), "gebrückt"),
    (marked(TWO, "B3"), "-K1:S12"),
    (TWO.replace("B1:11", "B1:11 (überbrückt)"), "überbrückt"),
    (TWO.replace("B1:11", "B1:11 [jumper fitted]"), "jumper"),
    (COIL.replace("A1", "A1 (+ Dauer-24V)"), "Dauer"),
    (with_column(COIL, "Bemerkung", "", "zusätzlich an +24V", ""), "zusätzlich"),
    (with_column(COIL, "Remark", "", "also to L+", ""), "also"),
    (with_column(COIL, "Potential", "24V", "24V", "0V"), "24V"),
    (with_column(COIL, "Potential", "", "L+", ""), "L+"),
    (with_column(TWO, "Drahtnummer", "107", "107"), "107"),
    (TWO + "-K1:S11;-Kl:S12\n", "-Kl"),
    (TWO + "-K1:S11;-K7:S12\n", "-K7"),
    (FOUR + "K1;S11;same;S12\n", "same"),
    (FOUR + "K1;13;Q1;A1\nK1;S11;dto.;S12\n", "dto."),
    (TWO + "-B1.1:11;-B1.1:12\n", "-B1.1"),
    (FOUR + "B1;11.0;B1;12.0\n", "11.0"),
]
HARMLESS = [
    workbook(Wires=TWO + "-K1:Y1;-K1:Y2\n", Jumpers="BMK;Brücke\n-K1;Y1-Y2"),
    marked(TWO, "B3", "checked on 3 May"),
    marked(with_column(TWO, "Farbe", "rot", "blau"), "C3"),
    TWO + "-X1:1;-X1:2 (Brücke)\n",
    with_column(COIL, "Bemerkung", "an +24V", "Spule 24 V DC", "an 0V"),
    with_column(COIL, "Potential", "24V", "", "0V"),
    with_column(COIL + "-K1:13;-K1:23\n-K1:24;-Q2:A1\n", "Potential", "L+", "L+", "M", "L+", "L+"),
    with_column(with_column(TWO, "Wire", "1", "1"), "Cable", "W1", "W2"),
    with_column(TWO, "Wire", "0.75mm2", "0.75mm2"),
    TWO.replace("B1:11", "B1.1:11").replace("B1:12", "B1.2:11"),
    COIL + "-K1:14;-Q1.1:A1\n-Q1.1:A2;-G1:-\n",
]


@pytest.mark.parametrize(("content", "text"), DOUBTFUL, ids=range(len(DOUBTFUL)))
def test_what_could_change_the_wiring_is_named(read, content, text):
    assert any(text in end.text for end in read(content).loose_ends)


@pytest.mark.parametrize("content", HARMLESS, ids=range(len(HARMLESS)))
def test_what_agrees_with_the_wires_is_passed_over(read, content):
    assert read(content).loose_ends == ()


@pytest.mark.parametrize(
    "content",
    [
        "Von;Anschluss;Nach;Anschluss\nK1;S11;B1;12\nB1;11;K1;S12\n",
        "From;Pin;To;Pin\nK1;S11;B1;12\nB1;11;K1;S12\n",
        "Quelle;Ziel;;Quelle;Ziel\n-K1:S11;-B1:12;;-B1:11;-K1:S12\n",
        "Cabinet;;;;;\nQuelle;Ziel;;Quelle;Ziel;Remark\n-K1:S11;-B1:12;;-B1:11;-K1:S12;checked\n",
        "Nr;From;Pin;To;Pin;Nr;From;Pin;To;Pin\n1;K1;S11;B1;12;2;B1;11;K1;S12\n",
    ],
)
def test_repeated_titles_are_told_apart_by_their_place(read, content):
    netlist = read(content)
    assert (nets(netlist), netlist.loose_ends) == (APART, ())


def test_a_third_block_that_is_not_like_the_others_is_named(read):
    assert read(wider(TWO, "Quelle;Ziel;Quelle") + "-K1:1;-K1:2;-K2:1;-K2:2;-B1:11\n").loose_ends


@pytest.mark.parametrize(
    "parts",
    [PARTS.replace("2;1", "2;0"), marked(PARTS, "B3"), marked(PARTS, "B3", "entfällt")],
    ids=["none", "struck", "comment"],
)
def test_an_article_that_may_not_be_fitted_is_named(read, parts):
    assert [end.tags for end in read(TWO, parts).loose_ends] == [("-B1",)]

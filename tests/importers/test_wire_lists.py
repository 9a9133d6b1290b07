import io
from xml.sax.saxutils import escape

import openpyxl
import pytest

import sistema_bridge
from sistema_bridge import InputError

NETS = {"K1:13 X1:5 G1:+", "K1:14 Q1:A1"}
SHAPES = {
    "two cells": "Source,Target\n-K1:13,-X1:5:a\n-X1:5:b,G1:+\nk1:14,-Q1:A1\n",
    "german": "Verbindungsliste\n\nNr;Quelle;Ziel;Querschnitt\n"
    "1;-K1:13;-X1:5;0,75\n2;-X1:5;-G1:+;0,75\n3;-K1:14;-Q1:A1;1\nSeite 1 von 1\n",
    "four cells": "From device\tFrom pin\tTo device\tTo "
    "pin\nK1\t13\tX1\t5\nX1\t5\tG1\t+\nK1\t14\tQ1\tA1\nQ1\tA2\t\t\n",
    "autocad": "WIRENO,LOC1,CMP1,PIN1,LOC2,CMP2,PIN2\n1,??,K1,13,,X1,5\n1,,X1,5,,G1,+\n,,K1,14,,Q1,A1\n",
    "nets": "wire_number,reference,terminal,net\n1,K1,13,P\n2,X1,5,P\n3,G1,+,P\n"
    "4,K1,14,C\n5,Q1,A1,C\n6,Q1,A2,NC\n7,K1,A2,NC\n",
    "processing": "DEST1;DEST2;CROSSSECTION\n-K1:13;-X1:5;1,5\n-X1:5;-G1:+;1,5\n-K1:14;-Q1:A1;1\n",
    "eplan": "Device (target) / Name of target connection point (full);"
    "Device (source) / Name of target "
    "connection point (full)\n"
    "-K1:13;-X1:5\n-X1:5;-G1:+\n-K1:14;-Q1:A1\n",
}


@pytest.fixture
def read(tmp_path):
    def from_content(content, **options):
        (tmp_path / "list").write_bytes(content.encode() if isinstance(content, str) else content)
        return sistema_bridge.read_netlist(tmp_path / "list", **options)

    return from_content


def nets(netlist):
    return {frozenset(str(pin).lstrip("-") for pin in net.pins) for net in netlist.nets if len(net.pins) > 1}


EXPECTED = {frozenset(net.split()) for net in NETS}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_same_nets(read, shape):
    netlist = read(SHAPES[shape])
    assert (nets(netlist), any("jumper" in note for note in netlist.notes)) == (EXPECTED, shape == "autocad")


def test_excel_and_labeling_xml(read):
    rows = [line.split(",") for line in SHAPES["two cells"].splitlines()]
    book = openpyxl.Workbook()
    for row in (["Title"], *rows):
        book.active.append(row)
    book.save(out := io.BytesIO())
    item = (
        "<Property><PropertyName>Betriebsmittel ({}) / Name des Zielanschlusses (vollständig) "
        "de_DE</PropertyName>"
    )
    item += "<PropertyValue>{}</PropertyValue></Property>"
    labels = "".join(
        f"<Line><Label>{item.format('Quelle', escape(a))}{item.format('Ziel', escape(b))}</Label></Line>"
        for a, b in rows[1:]
    )
    assert (
        nets(read(out.getvalue()))
        == nets(read(f"<EplanLabelling><Document><Page>{labels}</Page></Document></EplanLabelling>"))
        == EXPECTED
    )


def test_unknown_columns_are_named_with_map(read):
    content = SHAPES["two cells"].replace("Source,Target", "Hier,Dort")
    with pytest.raises(InputError, match="--map"):
        read(content)
    assert nets(read(content, columns={"Hier": "source", "Dort": "target"})) == EXPECTED


def test_equal_tags_in_two_locations_stay_two_devices(read, tmp_path):
    parts = tmp_path / "parts.csv"
    parts.write_text(
        'Stückliste\n"Funktion\n=";"Einbauort\n+";"BMK\n-";Bestellnummer;Hersteller\nA1;O2;K1;007;EX\n',
        encoding="utf-8",
    )
    for content in (
        "Source;Target\n=A1+O1-K1:13;=A1+O2-K1:14\n",
        "INST1,LOC1,CMP1,PIN1,INST2,LOC2,CMP2,PIN2\nA1,O1,K1,13,A1,O2,-K1,14\n",
    ):
        assert [(d.tag, d.parts) for d in read(content, parts=parts).devices] == [
            ("=A1+O1-K1", ()),
            ("=A1+O2-K1", ("007",)),
        ]
    with pytest.raises(InputError, match="can be =A1"):
        read(content, settings={"device.K1.b10d": "5"})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Source,Target\nK1:1,#NAME?\n", "row 2.*spreadsheet's error"),
        ("Source,Target\nK1:1,K2:1\nK1:", "cut off"),
        ("Source,Target\n", "no wires"),
    ],
)
def test_damage_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)

"""Lists as people write them: each cell is read whole, or named with its place."""

import datetime
import io

import openpyxl
import pytest

import sistema_bridge
from sistema_bridge import InputError

TWO = "Quelle;Ziel\n-K1:S11;-B1:12\n-B1:11;-K1:S12\n"
FOUR = "Von BMK;Von Anschluss;Nach BMK;Nach Anschluss\nK1;S11;B1;12\nB1;11;K1;S12\n"
NETS = "BMK;Anschluss;Potenzial\nK1;S11;24V\nB1;12;24V\nB1;11;N2\nK1;S12;N2\n"
APART = {frozenset({"K1:S11", "B1:12"}), frozenset({"B1:11", "K1:S12"})}
BRIDGED = {"K1:S11", "B1:12", "B1:11", "K1:S12"}


def wider(text, titles):
    header, *rows = text.splitlines()
    return "".join([f"{header};{titles}\n", *(row + ";" * (titles.count(";") + 1) + "\n" for row in rows)])


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in [line.split(";") for line in rows.splitlines()] if isinstance(rows, str) else rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.fixture
def read(tmp_path):
    def from_content(wires, parts=None, **options):
        for name, content in (("wires", wires), ("parts", parts or "")):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return sistema_bridge.read_netlist(tmp_path / "wires", parts=parts and tmp_path / "parts", **options)

    return from_content


def nets(netlist):
    return {frozenset(str(pin).lstrip("-") for pin in net.pins) for net in netlist.nets if len(net.pins) > 1}


@pytest.mark.parametrize(
    "content",
    [
        TWO + ";-B1:12\n",
        TWO + "dto.;-B1:12\n",
        TWO + ":12;-K1:S12\n",
        TWO + "-K1:S11;〃\n",
        TWO + "-K1:S11;-B1:12, -B1:11\n",
        TWO + "-K1:S11;-B1:12 -B1:11\n",
        TWO + "-K1:S11;B1:12/B1:11\n",
        TWO + "-K1:S11;-B1:12, 11\n",
        TWO + '-K1:S11;"-B1:12\n-B1:11"\n',
        TWO + "-B1:12 und -B1:11;-K1:S11\n",
        TWO + "-K1:S11;-K1:S12 (Brücke)\n",
        TWO + "-K1:S11 [blau, 0,75 mm²];-K1:S12 Brücke\n",
        TWO + "k1 : s11;\u2013K1:S 12\n",
        TWO + "-K1:S11;-X1:01\n-X1:1;-K1:S12\n",
        TWO + "-K1:S11;-Q1:A1+\n-Q1:a1;-K1:S12\n",
        TWO + "-K1:S11;-Q1:21 NC\n-Q1:21;-K1:S12\n",
        TWO + "-K1:S11;-Q1:1/L1\n-Q1:1L1;-K1:S12\n",
        wider(TWO, "Brücke") + "-K1:S11;-X1:1;-X1:2\n-X1:2;-K1:S12;\n",
        wider(TWO, "Ziel 2") + "-K1:S11;-B1:12;-B1:11\n",
        wider(TWO, "Ziel") + "-K1:S11;-B1:12;-B1:11\n",
        wider(FOUR, "Nach BMK 2;Nach Anschluss 2") + "K1;S11;B1;12;B1;11\n",
        FOUR + ";12;K1;S12\n",
        FOUR + ";;B1;12\n",
        FOUR + "K1;S11;B1;12, 11\n",
        NETS + "K1;S12;24 v\n",
        NETS + ";S11;N2\n",
        "Potenzial;BMK;Anschluss\n24V;K1;S11\n;B1;12\n;B1;11\n;K1;S12\n",
    ],
)
def test_an_ordinary_way_to_write_a_bridge_is_read(read, content):
    netlist = read(content)
    assert (any(net >= BRIDGED for net in nets(netlist)), netlist.loose_ends) == (True, ())


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (TWO + "-K1:S11;:S12\n", ":S12"),
        (TWO + "-K1:S11;S12\n", "S12"),
        (TWO + "-K1:S11;-K1\n", "-K1"),
        (TWO + "-K1:S11;\n", "-K1:S11"),
        (TWO + "\n;-B1:12\n", "-B1:12"),
        (TWO + "K1.S11;K1.S12\n", "K1.S12"),
        (TWO + "-K1:S11;siehe Blatt 4\n", "Blatt 4"),
        (TWO + "-K1:S11;-B1:12 (auch 11)\n", "auch 11"),
        (TWO + "-K1:S11;-B1:12 (entfällt)\n", "entfällt"),
        (TWO + "-K1:S11;-B1:12/11\n", "12/11"),
        (TWO + "-K1:S11;-K1:S12/22\n", "S12/22"),
        (TWO + "-K1:S11;-P1:X1 (-K1:S12 (blau))\n", "blau"),
        (TWO + "-K1:S11;an K1:S12\n", "an K1"),
        (TWO + "-K1:S11;-X1:1...4\n", "1...4"),
        (TWO + "-Q1:2, 4;-Q2:1, 3\n", "-Q2:1, 3"),
        (TWO + "-K1:S11;-X1:1a\n-X1:1;-K1:S12\n", "-X1:1a"),
        (TWO + "-K1:S11;-X1:1a\n-X1:1b;-K1:S12\n", "-X1:1b"),
        (TWO + "-K1:S11;-X1:1,1\n-X1:1.1;-K1:S12\n", "-X1:1,1"),
        (TWO + "-K1:S11;-Q1:01\n-Q1:1;-K1:S12\n", "-Q1:01"),
        (TWO + "+O1-K1:S11;+O1-K1:S12\n", "+O1-K1"),
        (TWO + "-K01:S11;-K01:S12\n", "-K01"),
        (TWO + "Brücke von -K1:S11 nach -K1:S12\n", "Brücke von"),
        (TWO + "Achtung: B1 ist gebrückt\n", "gebrückt"),
        ("-K1:S11;-K1:S12\n" + TWO, "-K1:S12"),
        (wider(TWO, "Brücke") + "-K1:S11;-X1:1;x\n", "-X1:1"),
        (wider(TWO, "Bemerkung") + "-K1:S11;-B1:12;auch an -B1:11\n", "auch an"),
        (wider(TWO, "Bemerkung") + "-K1:S11;-B1:12;Brücke auf 11\n", "auf 11"),
        (wider(TWO, "Status") + "-K1:S11;-B1:12;entfällt\n", "entfällt"),
        (wider(TWO, "Farbe;Quelle;Ziel;Länge") + "-K1:S11;-B1:12;;-K2:1;-K2:2;\n", "-K2:1"),
        (wider(FOUR, "Gerät B;Punkt B") + "K1;S11;B1;12;B1;11\n", "11"),
        (FOUR + "K1;S11;K1;\n", "S11"),
        (FOUR + "K1;S11;;S12\n", "S12"),
        (FOUR + "K1;S11;X1;01. Jan\n", "01. Jan"),
        (NETS + "K1;S12;+24VDC\n", "+24VDC"),
        (NETS + "X1;1;24V, N2\n", "24V, N2"),
        (NETS + "K1;S11;\n", "S11"),
        (workbook(Eins=TWO, Zwei="-K1:S11;-K1:S12"), "-K1:S12"),
        (workbook(Eins=FOUR, Zwei="K1;S11;K1;S12"), "S12"),
        (workbook(Eins=TWO, Zwei="-K7:14;-Q7:A1"), "-Q7:A1"),
        (
            workbook(
                Eins=[
                    *(r.split(";") for r in FOUR.splitlines()),
                    ["K1", "S11", "X1", datetime.date(2025, 1, 1)],
                ]
            ),
            "2025",
        ),
    ],
    ids=lambda value: "xlsx" if isinstance(value, bytes) else value[-30:],
)
def test_what_is_ambiguous_is_named_with_its_place(read, content, named):
    assert any(named in end.text and "row " in end.place for end in read(content).loose_ends)


@pytest.mark.parametrize(
    "content",
    [
        "Verbindungsliste =A1+O1\nStand: 01.02.2025 10:30\n" + TWO + "Seite 1 von 1\n",
        TWO + "Schaltschrank 1\n*** Türen (links) ***\n-X1:7;\n-K1:33;frei\n",
        wider(TWO, "Farbe;Länge;Brücke;Bemerkung") + "-K1:S11;-B1:12;BU;1,5;nein;zu -B1:12\n",
        NETS + "K1;33;\nK1;34;n.c.\n",
        workbook(Deckblatt="Anlage 7\nSchrank -K1", Liste=TWO, Teile="BMK;Menge;Bestellnummer\n-B1;11;EX-1"),
    ],
    ids=range(5),
)
def test_nothing_harmless_is_asked_about(read, content):
    netlist = read(content)
    assert (nets(netlist), netlist.loose_ends) == (APART, ())


def test_an_ignored_column_is_not_searched(read):
    content = wider(TWO, "Alt;Brücke") + "-K1:S11;-B1:12;-B1:11;x\n"
    assert read(content, columns={"Alt": "ignore", "Brücke": "ignore"}).loose_ends == ()


@pytest.mark.parametrize("error", ["#WERT!", "#NV", "#N/A", "#DIV/0!", "#NAME?", "#####", "Err:502"])
@pytest.mark.parametrize(
    "row", [TWO + "{0};{0}\n", TWO + "{0};\n", FOUR + "K1;S11;K1;{0}\n", NETS + "K1;1;{0}\n"]
)
def test_a_spreadsheets_error_is_refused(read, row, error):
    with pytest.raises(InputError, match=r"row \d.*spreadsheet's error"):
        read(row.format(error))


def test_a_terminal_with_one_wire_is_a_dead_end(read):
    content = "Quelle;Ziel;Brücke\n-K1:14;-X1:1;-X1:2\n-K1:24;-X1:3, -X1:04;\n-X1:4;-Q1:A1;\n"
    assert {device.tag: device.dead_ends for device in read(content).devices}["-X1"] == {"2", "3"}


THREE = "Quelle;Ziel\n+O1-Q1:2;+O1-Q2:1\n+O1-Q2:2;+O1-Q3:1\n"


@pytest.mark.parametrize(
    "cell",
    [
        "-Q1...-Q3",
        "+O1-Q1 … +O1-Q3",
        "Q1..3",
        "Q1-Q3",
        "-Q1 bis -Q3",
        "Q1 Q2 Q3",
        "Q1/Q2/Q3",
        "-Q1, -Q2...-Q3",
    ],
)
def test_a_parts_list_names_several_devices_in_a_cell(read, cell):
    netlist = read(THREE, f"BMK;Bestellnummer\n{cell};EX-1\n")
    assert ([device.parts for device in netlist.devices], netlist.loose_ends) == ([("EX-1",)] * 3, ())


@pytest.mark.parametrize(
    "parts",
    [
        "BMK;Bestellnummer\n-Q1;EX-11\n;EX-22\n",
        "BMK;Bestellnummer\n-Q1;EX-11, EX-22\n",
        "BMK;Artikelnummer [1];Artikelnummer [2]\n-Q1;EX-11;EX-22\n",
    ],
)
def test_further_articles_of_a_device_are_kept(read, parts):
    assert [article.number for article in read(THREE, parts).devices[0].articles] == ["EX-11", "EX-22"]


@pytest.mark.parametrize(
    "parts",
    [
        "BMK;Bestellnummer\n-Q1;EX-11\n-Q2 (neu);EX-22\n",
        "BMK;Bestellnummer\n-Q1;EX-11\nHinweis: Q2 ist jetzt EX-22\n",
        "BMK;Bestellnummer;Bemerkung\n-Q1;EX-11;\n-Q2;EX-11;ersetzt durch EX-22\n",
        workbook(Eins="BMK;Bestellnummer\n-Q1;EX-11", Zwei="-Q2;EX-22"),
    ],
    ids=range(4),
)
def test_an_unread_row_of_a_parts_list_is_named(read, parts):
    assert [(end.tags, "EX-22" in end.text) for end in read(THREE, parts).loose_ends] == [(("+O1-Q2",), True)]


@pytest.mark.parametrize(
    ("content", "program"),
    [
        ('<?xml version="1.0"?>\n<!DOCTYPE eagle SYSTEM "eagle.dtd">\n<eagle version="9.6"/>', "EAGLE"),
        ("connectors:\n  X1:\n    pincount: 2\nconnections:\n  - - X1: [1, 2]\n", "WireViz"),
    ],
)
def test_other_programs_files_are_refused_by_name(read, content, program):
    with pytest.raises(InputError, match=f"{program} files cannot be read"):
        read(content)


def test_letters_of_another_code_page_are_pointed_out(read):
    parts = "BMK;Bestellnummer;Bezeichnung\n-Q1;EX-11;Контактор переменного тока\n".encode("cp1251")
    assert ["UTF-8" in note for note in read(THREE, parts).notes] == [True]

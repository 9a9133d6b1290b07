"""Words and marks that make a part worse than its row are named; harmless ones are not."""

import io
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from component_db.doubts import Doubt
from importers.vendor.feed import FeedOptions, read_feed
from sistema_bridge import InputError

HEADER = "Part;B10d;PFHd;PL;SIL;Category;MTTFd;DC;Remark"
ROW = "P1;20000000;2e-9;e;3;4;100;99;"


def read(content):
    return read_feed(content.encode() if isinstance(content, str) else content, Path("feed"), FeedOptions())


def doubted(content):
    feed = read(content)
    doubts = [doubt for doubt in map(Doubt.from_warning, feed.library.warnings) if doubt]
    return [p.part_number for p in feed.parts if any(doubt.affects(p.part_number) for doubt in doubts)]


def placed(text):
    return [
        f'{HEADER}\n{ROW}"{text}"',
        f'{HEADER};Info\n{ROW};"{text}"',
        f'"{text}"\n{HEADER}\n{ROW}',
        f'{HEADER}\n"{text}"\n{ROW}',
        f'{HEADER}\n{ROW}\n"{text}"',
    ]


@pytest.mark.parametrize(
    "text",
    [
        "bei AC-3 nur B10d = 400.000",
        "at nominal load only 400,000 cycles",
        "bei Nennlast 0,4 Mio. Schaltspiele",
        "B10d at 400 V: 4 x 10^5",
        "bei AC-3 400 000",
        "single-channel: PL c",
        "einkanalig nur PLd",
        "wired in series SIL CL 2",
        "with one sensor Kat. 3",
        "above 2000 m PFHd 1,1E-6",
        "PFH with extension 1.1 × 10⁻⁶",
        "Mission time 10 years",
        "Gebrauchsdauer für alle Geräte: 10 Jahre",
        "Durée de mission : 10 ans",
        "TM = 10 a",
        "10-year mission time",
        "Lebensdauer 10 J.",
        "lifetime 50,000 h",
        "20% load only",
        "proof test interval 8760 h",
        "replace after 5 years",
        "MTTFd at 60 °C: 45 years",
        "in series DC 60 %",
        "in series DC: low",
        "B10d halves at full load",
        "Werte gelten nur bei 20 % Last",
    ],
)
def test_a_worse_value_in_words_is_a_doubt_wherever_it_stands(text):
    assert [doubted(content) for content in placed(text)] == [["P1"]] * 5


@pytest.mark.parametrize(
    "text",
    [
        "Safety relays up to PL e, SIL 3, Cat. 4",
        "Safety values per EN ISO 13849-1:2015, Stand 01.03.2025",
        "B10d values, edition 2024",
        "Mission time 20 years",
        "Coil 24 V DC +10 %, 6 A, 50 Hz",
        "Supply DC 24 V ± 10 %",
        "with 2 years warranty",
        "for stop category 1",
        "max. 3600 cycles/h",
        "successor of 774000, for PLC inputs",
        "cable 10 m, only in grey",
        "range 10,000 mm",
        "Preis 1.200 EUR",
        "with B10d = B10 / 0.5",
    ],
)
def test_harmless_words_are_not(text):
    assert [doubted(content) for content in placed(text)] == [[]] * 5


@pytest.mark.parametrize("text", ["Ratio of dangerous failures: 73 %", "73 % gefahrbringend", "RDF;73 %"])
def test_a_dangerous_share_matters_to_rows_with_a_b10(text):
    assert doubted(f"{text}\nPart;B10;RDF;PFH\nP1;1000000;;\nP2;1000000;73;\nP3;;;1e-9") == ["P1"]


def test_a_section_ends_at_the_next():
    assert doubted("Part;PL\nRelays for PL c\nP1;e\nP2;c\nRelays for PL e\nP3;e") == ["P1"]


@pytest.mark.parametrize("mark", ['""""', "dto.", "same", "dito", "〃", "s.o.", '"-""-"', "wie oben", "''"])
def test_a_ditto_mark_continues_the_part(mark):
    (part,) = read(f"Part;Name;Use case;B10d\nP1;K;a;900\n{mark};{mark};b;400\n{mark};K;c;{mark}").parts
    assert [case.b10d for case in part.use_cases] == [900, 400, 400]


@pytest.mark.parametrize("rows", ["dto.;400", "P1;900\nContactors\ndto.;400", 'P1;900\n";400\n";300'])
def test_a_ditto_mark_that_is_unclear_is_a_bad_row(rows):
    with pytest.raises(InputError, match="bad row"):
        read(f"Part;B10d\n{rows}")


@pytest.mark.parametrize("number", ["P1 (AC-3)", "P1 AC-3", "P1, bei Nennlast", "P1 [loaded]", "P1/AC3"])
def test_a_condition_after_a_part_number(number):
    assert doubted(f"Part;B10d\n{number};400\nP1;900\nP2;900\nP2 C;400") == ["P1"]
    assert doubted(f"Part;B10d\n{number};900\nP1;400") == []


@pytest.mark.parametrize(
    ("wording", "expected"),
    [
        ("single-channel wiring: PL c only", ["P1"]),
        ("Values apply at 20 % of rated load", ["P1"]),
        ("with external monitoring", ["P1"]),
        ("according to ISO 13849-1", []),
        ("siehe Datenblatt", []),
        ("at rated load", []),
        ("bei 20 % Ie", ["P1"]),
    ],
)
def test_a_footnote_on_a_value_or_header(wording, expected):
    assert doubted(f"Part;PL\nP1;e*\nP2;e\n* {wording}") == expected
    assert doubted(f"Part;PL\nP1;e 2)\nP2;e 1)\n1) per IEC 62061  2) {wording}") == expected
    assert doubted(f"Part;B10d* [cycles];PFH\nP1;900;\nP2;;1e-9\n* {wording}") == expected


def changed(cell, **styles):
    book = openpyxl.Workbook()
    for row in (["Part", "B10d", "Remark"], ["P1", 2_000_000, "grey"], ["P2", 2_000_000]):
        book.active.append(row)
    for name, value in styles.items():
        setattr(book.active[cell], name, value)
    book.create_sheet("Cover").append([styles.get("value", "Contactors")])
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize(
    ("cell", "text", "expected"),
    [
        ("B2", "AC-3: 400000", ["P1"]),
        ("B2", "ask the maker", ["P1"]),
        ("B1", "without load", ["P1", "P2"]),
        ("A2", "B10d only 400000", ["P1"]),
        ("B2", "Meier:\nchecked 01.03.2025", []),
        ("A2", "new housing", []),
    ],
)
def test_a_comment(cell, text, expected):
    assert doubted(changed(cell, comment=Comment(text, "Meier"))) == expected


@pytest.mark.parametrize(
    ("cell", "expected"), [("A2", ["P1"]), ("B2", ["P1"]), ("B1", ["P1", "P2"]), ("C2", [])]
)
def test_a_struck_cell(cell, expected):
    assert doubted(changed(cell, font=Font(strike=True))) == expected


def test_a_cover_sheet_speaks_for_all_parts():
    assert doubted(changed("C2", value="Mission time: 10 years")) == ["P1", "P2"]

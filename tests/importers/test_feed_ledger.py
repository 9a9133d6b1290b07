"""Every sheet, column, row and cell of a feed is read whole, is decoration, or is named."""

import datetime
import io

import openpyxl
import pytest

from component_db.doubts import Doubt
from importers.vendor.feed import FeedOptions, read_feed
from sistema_bridge import InputError

from .test_tables import workbook


@pytest.fixture
def read(tmp_path):
    def from_content(content, **options):
        data = content.encode() if isinstance(content, str) else content
        return read_feed(data, tmp_path / "feed", FeedOptions(**options))

    return from_content


def doubts(feed):
    return [doubt for doubt in map(Doubt.from_warning, feed.library.warnings) if doubt]


def formatted(rows, **formats):
    book = openpyxl.load_workbook(io.BytesIO(workbook(rows)))
    for cell, number_format in formats.items():
        book["S1"][cell].number_format = number_format
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize(
    "mark",
    ["¹", "¹⁾", "⁽²⁾", "¹)", " 1)", " 12)", " 1) 2)", "¹,²", "(1)", " [3]", "*", "**)", "ᵃ", " b)", "†"],
)
def test_a_footnote_mark_is_no_digit(read, mark):
    (part,) = read(
        f"Part;B10D{mark};PFH;MTTFD;SIL;DC\nP1;1000000{mark};2E-9{mark};75{mark};3{mark};none{mark}"
    ).parts
    case = part.use_cases[0]
    assert (case.b10d, case.pfh, case.mttfd_years, case.sil, case.dc_percent) == (1e6, 2e-9, 75, 3, 0)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("750104 1)", "750104"),
        ("750104¹⁾", "750104"),
        ("3RT20..", "3RT20.."),
        ("3RT20*", "3RT20*"),
        ("X1 (2)", "X1 (2)"),
    ],
)
def test_a_part_number_loses_only_its_footnote(read, cell, number):
    assert read(f"Part;B10D\n{cell};400000\n").parts[0].part_number == number


@pytest.mark.parametrize(
    "content",
    [
        "Part;MTTFd\n;[h] bei 40 °C\nP1;876000",
        "Part;MTTFd [h]\n;h\nP1;876000",
        "Part;MTTFd\n;Stunden\nP1;876000",
        "Part;MTTFd\n;in 1000 h\nP1;876",
        ";Werte in Stunden\nPart;MTTFd\nP1;876000",
        ";[h];\nPart;MTTF;MTTFd\nP1;;876000",
        "Alle MTTFd-Werte in Stunden\nPart;MTTFd\nP1;876000",
        "Part;MTTFd\nP1;876000\nAll values in hours",
        "Part;MTTFd\nP1;876000\nB10d in Mio., MTTFd in h",
        "Part;MTTFd 1)\nP1;876000\n1) in Stunden",
        "Part;MTTFd¹⁾ [h]\nP1;876000",
        "Part;MTTFd;Einheit\nP1;876000;h",
        "Part;Unit;MTTFd\nP1;hours;876000",
        "Part;MTTFd;\nP1;876000;h",
        "Part;MTTFd [h]\nP1;876 k",
        "Part;MTTFd [Mio. h]\nP1;0,876 Mio.",
        "Part;MTTFd [h]\nP1;100 Jahre",
        "Part;MTTFd bei 40 °C\nP1;100",
        "Part;Kennwerte\n;MTTFd\n;[h]\nP1;876000",
        "Lieferzeit in Stunden\nPart;MTTFd;Einheit\nP1;100;Stück",
        formatted([["Part", "MTTFd"], ["P1", 876000]], B2='#,##0 "h"'),
        workbook([["Part", "MTTFd"], [None, "h"], ["P1", 876000]], merged=["A1:A2"]),
    ],
    ids=lambda content: content if isinstance(content, str) else "xlsx",
)
def test_a_unit_counts_wherever_it_stands(read, content):
    feed = read(content)
    assert ([case.mttfd_years for case in feed.parts[0].use_cases], doubts(feed)) == ([100], [])


def test_the_unit_of_a_mapped_column_counts(read):
    feed = read("Part;Leben in Stunden\nP1;876000", columns={"Leben in Stunden": "mttfd_years"})
    assert feed.parts[0].use_cases[0].mttfd_years == 100


@pytest.mark.parametrize(
    ("content", "field", "value"),
    [
        ("Part;B10d [Mio.]\nP1;0,4 Mio.", "b10d", 4e5),
        ("Part;B10d [Mio.]\nP1;4E5", "b10d", 4e5),
        ("B10d in Mio.\nPart;B10d [Mio.]\nP1;0,4", "b10d", 4e5),
        ("Part;B10d (10⁶)\nP1;0,4", "b10d", 4e5),
        ("Preise in Tsd.\nPart;B10d\nP1;400000", "b10d", 4e5),
        ("Part;PFHd (x 10⁻⁹)\nP1;2,3", "pfh", 2.3e-9),
        ("Part;PFHd (x 10⁻⁹)\nP1;2,3E-9", "pfh", 2.3e-9),
        ("Part;PFHd [FIT]\nP1;2,3E-9", "pfh", 2.3e-9),
        ("Part;PFHd [h⁻¹]\nP1;2,3·10⁻⁹ h⁻¹", "pfh", 2.3e-9),
    ],
)
def test_a_scale_applies_once(read, content, field, value):
    feed = read(content)
    assert (getattr(feed.parts[0].use_cases[0], field), doubts(feed)) == (value, [])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Part;MTTFd\nP1;751)", "not a number"),
        ("Part;MTTFd\nP1;75?", "not a number"),
        ("Part;MTTFd\nP1;10²", "footnote"),
        ("Part;B10d [Mio.]\nP1;400000", "scale"),
        ("Part;B10d\nP1;20 000 000\n;1 300 000", "row 3.*part number is missing"),
        ("Part;B10d\nP1;20 000 000\n;ca. 400 000 bei Nennlast", "row 3"),
        ("Part;B10d\n;1 300 000\nP1;20 000 000", "row 2"),
        ("Part;B10d\nP1;20 Mio.\n;2 Mio Zyklen", "row 3"),
        ("Part;MTTFd\nP1;150\n;(75)", "row 3"),
        ("Part;DC\nP1;99\n;none", "row 3"),
        ("Part;Use case;B10d\nP1;leer;2000000\n;Gesamt;400000", "row 3"),
        ("Part;Name;MTTFd;B10D;Note\nA1;x;;400000;\nA2;size; 300;;400000;", "row 3: has more cells"),
        ("Part;B10d;\n;mechanisch;AC-3\nP1;20000000;400000", "also holds b10d"),
        ("Part;MTTFd;Unit\nP1;900;months", "not a unit"),
        ("Part;B10d\n1,23457E+11;400000", "spreadsheet"),
        ("Part;B10d\nP1;#WERT!", "spreadsheet's error"),
        (workbook([["Part", "B10d"], [datetime.date(2025, 3, 1), 400000]]), "a date"),
        (workbook([["Part", "B10d"], ["P1", "=2*200000"]]), "without its result"),
    ],
    ids=lambda content: content if isinstance(content, str) else "xlsx",
)
def test_what_is_not_read_whole_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Part;B10;RDF %;B10D\nP1;1000000;50;20000000\nP2;1000000;73;1400000", "B10D of 2000000"),
        ("Part;PL;PFH\nP1;e;2e-7\nP2;e;<1e-7", "too high for PL e"),
        ("Part;SIL;PFH\nP1;3;2e-7\nP2;2;2e-7", "too high for SIL 3"),
        ("Part;PL;Category\nP1;e;2\nP2;e;3", "cannot reach PL e"),
        ("Part;B10D\nP1;4e11\nP2;2e7", "better than real parts"),
        ("Part;MTTFd\nP1;876000\nP2;20000 a", "may be hours"),
        ("Part;B10D;Mirror contacts\nP1;2e6;yes\nP1;1e6;no\nP2;1e6;no", "another value"),
        ("Part;B10D;Electrical endurance\nP1;2e7;400000\nP2;2e7;", "'Electrical endurance' was not used"),
        ("Part;B10D;\nP1;2e7;400000\nP2;2e7;", "no title"),
        ("Part;B10D\nP1;2e7 1)\nP2;2e7\n1) bei AC-3 nur 400 000", "gives a value"),
        ("Part;B10D\nP1;2e7\nP1,400000\nP2;2e7", "gives a value"),
        ("Part;MTTFd;B10D;Note\nP1;4000;\nP2;;4000;", "fewer cells"),
        (
            workbook([["Part", "B10d"], ["P1", 2e7], ["P2", 2e7]], [["Schütz", "B10d"], ["P1", 4e5]]),
            "sheet S2",
        ),
        (workbook([["Part", "B10d"], ["P1", 2e7], ["P2", 2e7]], [["P1", 4e5]]), "sheet S2"),
    ],
    ids=lambda content: content if isinstance(content, str) else "xlsx",
)
def test_a_doubt_names_only_its_part(read, content, words):
    (doubt,) = doubts(read(content))
    assert (words in doubt.text, doubt.affects("P1"), doubt.affects("P2")) == (True, True, False)


@pytest.mark.parametrize("remark", ["Relais (MTTFd in Stunden)\nP2;8760", "P2;8760 1)\n1) in Stunden"])
def test_a_unit_for_some_rows_only_is_a_doubt(read, remark):
    (doubt,) = doubts(read(f"Part;MTTFd\nP1;100\n{remark}"))
    assert "unit that was not applied" in doubt.text


def test_decoration_raises_no_doubt(read):
    page = (
        "Kennwerte nach SN 31920;;;;\nGruppe;Bestellnummer;B10-Wert;Proportion of dangerous failures;Farbe\n"
    )
    feed = read(
        f"{page}Schütze;;;;\nS00;3RT20..;1.000.000 1);73 %;grau\nWerk 2;;;;Seite 1 von 2\n"
        f"{page};Taster;;;\nNOT-HALT;3SU1...;100.000;20 %;rot\n1) bei 66 % Ie, 1000 V;;;;\n"
    )
    assert [(p.part_number, round(p.use_cases[0].effective_b10d)) for p in feed.parts] == [
        ("3RT20..", 1_369_863),
        ("3SU1...", 500_000),
    ]
    assert doubts(feed) == []
    prices = [["Bestellnummer", "Preis"], ["P1", 12.5]]
    assert doubts(read(workbook([["Part", "B10d"], ["P1", 2e7]], prices, [["Cover"]]))) == []

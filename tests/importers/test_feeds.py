import csv
import io

import openpyxl
import pytest

from component_db.records import Part, UseCase
from importers.vendor.feed import FeedOptions
from importers.vendor.sources import read_vendor_files
from sistema_bridge import InputError

EXPECTED = tuple(
    Part(manufacturer="Müller", part_number=number, identifier=number, name=name, use_cases=(case,))
    for number, name, case in (
        ("00123", "Schütz", UseCase(b10d=1_300_000, dc_percent=99)),
        ("R-4", "Relais; 2", UseCase(pfh=2.31e-9, pl="e", sil=3, category="4")),
        ("V 7", "Ventil", UseCase(b10d=20_000_000, mttfd_years=150)),
    )
)
FORMS = {
    "english": [
        [
            "Manufacturer",
            "Part number",
            "Name",
            "B10D",
            "PFH [1/h]",
            "PL",
            "SIL",
            "Category",
            "MTTFD (years)",
            "DC %",
        ],
        ["Müller", "00123", "Schütz", "1,300,000", "n/a", "", "", "", "", "99"],
        ["Müller", "R-4", "Relais; 2", "", "2.31 x 10^-9", "e", "3", "4", "", ""],
        ["Müller", "V 7", "Ventil", "2e7 cycles", "-", "", "", "", "150", ""],
    ],
    "german": [
        ["Sicherheitskennwerte", "Stand 2026"],
        [],
        [
            "DC",
            "MTTFd (Jahre)",
            "Kat.",
            "SIL CL",
            "PL",
            "PFHd [1/h]",
            "B10D [Schaltspiele]",
            "Bezeichnung",
            "ARTIKELNUMMER",
            "Hersteller",
        ],
        [">99 %", "", "", "", "", "", "1.300.000", " Schütz ", "00123", "Müller"],
        [""] * 10,
        ["", "k.A.", "Kat. 4", "SIL 3", "PL e", "2,31E-09 *", "", "Relais; 2", "R-4", "Müller"],
        ["", "150 a", "", "", "", "", "20 Mio.", "Ventil", "V 7", "Müller"],
        ["* bei 24 V"],
    ],
    "french": [
        [
            "Référence",
            "Fabricant",
            "Désignation",
            "B10d (Mio.)",
            "PFHd [FIT]",
            "PL",
            "SIL",
            "Catégorie",
            "MTTFd [h]",
            "DC (%)",
        ],
        ["00123", "Müller", "Schütz", "1,3", "", "", "", "", "", "élevée"],
        ["R-4", "Müller", "Relais; 2", "", "2,31", "PLe", "SIL3", "Cat 4", "", ""],
        ["V 7", "Müller", "Ventil", "20", "", "", "", "", "1 314 000", ""],
    ],
}


@pytest.fixture
def read(tmp_path):
    def from_content(content, name="feed.csv", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_vendor_files(tmp_path / name, FeedOptions(**options))[0]

    return from_content


def workbook(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.append(["Cover sheet"])
    sheet = book.create_sheet("Data")
    for row in rows:
        sheet.append(row)
    change(sheet)
    book.save(out := io.BytesIO())
    return out.getvalue()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_every_form_gives_the_same_records(read, form, separator, encoding):
    csv.writer(out := io.StringIO(), delimiter=separator).writerows(FORMS[form])
    assert read(out.getvalue().encode(encoding)).parts == EXPECTED


@pytest.mark.parametrize("form", FORMS)
def test_so_does_excel(read, form):
    assert read(workbook(FORMS[form]), "feed.xlsx").parts == EXPECTED


def test_excel_keeps_zeros_percent_and_merged_cells(read):
    def formats(sheet):
        sheet["A2"].number_format, sheet["C2"].number_format = "00000", "0%"
        sheet.merge_cells("A2:A3")

    (part,) = read(
        workbook([["Part", "MTTFD", "DC"], [123, 1.325, 0.9], [None, 7]], formats), "feed.xlsx"
    ).parts
    assert (part.part_number, part.use_cases) == (
        "00123",
        (UseCase(mttfd_years=1.325, dc_percent=90), UseCase(mttfd_years=7)),
    )


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("PFH", "2,31 × 10⁻⁹", "pfh", 2.31e-9),
        ("PFH", "2.31·10-9 /h", "pfh", 2.31e-9),
        ("PFH", "< 1E−8 1/h", "pfh", 1e-8),
        ("PFH", "10^-8", "pfh", 1e-8),
        ("PFH [10^-9/h]", "2,5", "pfh", 2.5e-9),
        ("λD (FIT)", "100", "lambda_d", 1e-7),
        ("B10 d", "2 x 10⁶", "b10d", 2e6),
        ("B10D", "1'300'000 1)", "b10d", 1.3e6),
        ("B10D", "500k", "b10d", 5e5),
        ("B10-Wert", "1000", "b10", 1000),
        ("B10 [Zyklen]", "1000", "b10d", None),
        ("MTTFd", "1.234,5 Jahre", "mttfd_years", 1234.5),
        ("MTTFd", "0,125", "mttfd_years", 0.125),
        ("DC", "<60 %", "dc_percent", 0),
        ("DC", "0,9 %", "dc_percent", 0.9),
        ("PL (EN ISO 13849-1)", "D", "pl", "d"),
    ],
)
def test_spellings(read, header, cell, field, value):
    assert getattr(read(f"Part;{header}\nA;{cell}\n").parts[0].use_cases[0], field) == value


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Part;B10D\nA;1.300", r"row 2, column 'B10D' \(cell B2\).*--decimal"),
        ("Part;B10D;PFH\nA;1.300;\nB;;1.5e-9\nC;;1,5e-9", "--decimal"),
        ("Part;DC %\nA;0.9", r"cell B2.*--shares"),
        ("Part;PFH\nA;>1e-7", "may be worse"),
        ("Part;PFH\nA;2,31", "outside the range"),
        ("Part;B10D\nA;-5", "outside the range"),
        ("Part;B10D\nA;1.30.0", "not a number"),
        ("Part;B10D\nA;100-200", "not a number"),
        ("Part;B10D\nA;5 Jahre", "unit"),
        ("Part;B10D\nA;inf", "not a number"),
        ("Part;MTTFD [months]\nA;5", "unit is not known"),
        ("Part;B10D;B10d\nA;5;6", "also holds b10d"),
        ("Part;PL\nA;d/e", "not a PL"),
        ("Part;PL required\nA;e", "--map"),
        ("Part,PFH\nA,2,31E-09", "more cells"),
        ("Part,B10D,PL\nA,1000,\nB,20", "cut off"),
        ('Part,B10D\n"A,1000\n', "quote is not closed"),
        ("Part,B10D\n,1000", "part number is missing"),
        ("Part,B10D\n", "no parts"),
    ],
)
def test_what_is_unclear_is_refused_with_its_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_options_and_other_cells_settle_what_is_ambiguous(read):
    def first(content, **options):
        return read(content, **options).parts[0].use_cases[0]

    assert first("Part;B10D\nA;1.300", decimal="comma").b10d == 1300
    assert first("Part;MTTFD\nA;1.300", decimal="point").mttfd_years == 1.3
    assert first("Part;B10D;PFH\nA;1.300;\nB;;1,5e-9").b10d == 1300
    assert first("Part;DC\nA;0.9", shares="fraction").dc_percent == 90
    assert first("Nr;Leben\nA;5000", columns={"Nr": "part_number", "b10d": "Leben"}).b10d == 5000


def test_all_bad_rows_are_listed_or_skipped(read):
    content = "Part,B10D\nA,x\nB,100\nC,y\n"
    with pytest.raises(InputError, match=r"(?s)2 bad rows.*row 2.*row 4"):
        read(content)
    feed = read(content, skip_bad_rows=True)
    assert ([part.part_number for part in feed.parts], len(feed.library.warnings)) == (["B"], 2)


def test_a_row_of_units_counts_and_a_row_of_totals_does_not(read):
    (part,) = read("Part;B10D;MTTFD\n;Mio.;[h]\nA;2;87600\nSumme;2;87600\n").parts
    assert part.use_cases == (UseCase(b10d=2e6, mttfd_years=10),)


def test_damaged_utf_8_is_not_taken_for_windows_1252(read):
    with pytest.raises(InputError, match="byte 32: this is not text in utf-8"):
        read("Part;B10D\nMüller größer;1000\n".encode() + b"\xe9;1000\n")

"""Which part a device is: its main article, an exact number, or a family as an assumption."""

import pytest
import tomli_w

import sistema_bridge
from component_db.matching import Catalogue
from component_db.records import Part

from ..support.circuits import basic, saved
from ..support.places import codes, finding

LIBRARY = """Manufacturer,Part number,Name,Kind,B10D
Acme,AUX-11,Auxiliary contact block,,20000000
Acme,CT-900,Contactor,contactor,2000000
Acme,CT-100,Small contactor,contactor,1000000
Acme,3XY20..,Contactors of size 0,contactor,1500000
"""


@pytest.fixture
def check(tmp_path):
    def with_rows(rows, in_database=False, **keys):
        circuit = basic()
        circuit.devices["Q1"] = keys
        file = saved(circuit, tmp_path)
        (tmp_path / "library.csv").write_text(LIBRARY)
        (tmp_path / "bom.csv").write_text(f"BMK;Bestellnummer;Bezeichnung;Typ\n{rows}\n", encoding="utf-8")
        if in_database:
            sistema_bridge.Database().import_files(tmp_path / "library.csv")
        libraries = [] if in_database else ["library.csv"]
        file.write_text(tomli_w.dumps({"parts": "bom.csv", "libraries": libraries, **circuit.project()}))
        return sistema_bridge.check(file)

    return with_rows


@pytest.mark.parametrize(
    "other",
    ["AUX-11;;", "ZZ-1;Hilfsschalter für Schütz;", "ZZ-1;RC-Glied;", "ZZ-1;Montageplatte;", "CT-100;;"],
)
def test_the_main_article_counts_wherever_it_stands(check, other):
    for rows in (f"Q1;{other}\nQ1;CT-100;;", f"Q1;CT-100;;\nQ1;{other}"):
        result = check(rows)
        assert (result.verdict, result.devices["Q1"].values.b10d) == ("pass", 1_000_000)


@pytest.mark.parametrize(
    "rows",
    [
        "Q1;AUX-11;;",
        "Q1;AUX-11;;\nQ1;CT-777;Schütz mit Hilfsschalter;",
        "Q1;CT-777;;Contactor",
        "Q1;CT-777;;CT-900",
        "Q1;CT-777 (ersetzt CT-900);;",
        "Q1;ähnlich CT-900;;",
    ],
)
def test_an_unknown_main_article_borrows_no_data(check, rows):
    result = check(rows)
    assert (result.verdict, result.devices["Q1"].part) == ("incomplete", None)


@pytest.mark.parametrize("other", ["CT-900;;", "ZZ-777;;", "ZZ-777;Leistungsschütz;"])
def test_two_articles_that_could_each_be_the_device_are_a_question(check, other):
    rows = f"Q1;{other}\nQ1;CT-100;;"
    result = check(rows)
    assert "CT-100" in finding(result, "article-unclear").question.choices
    assert (result.verdict, result.devices["Q1"].values.b10d) == ("incomplete", 1_000_000)
    assert check(rows, part="CT-100").verdict == "pass"


@pytest.mark.parametrize("in_database", [False, True])
def test_a_family_matches_as_an_assumption(check, in_database):
    result = check("Q1;3XY2015-1BB41;;", in_database)
    assert (codes(result, "assumption"), result.devices["Q1"].values.b10d) == ({"family-assumed"}, 1_500_000)
    assert check("Q1;3XY2015-1BB41;;", in_database, part="3XY20..").verdict == "pass"


@pytest.mark.parametrize(
    ("family", "is_covered"),
    [
        *(
            (family, True)
            for family in ("3XY20..", "3XY20…", "3XY2*", "3XY20xx", "3XY2.1.-.....", "3XY20??-1BB41")
        ),
        *((family, False) for family in ("3XY21..", "3XY20", "3XY20..-2....", "3..", "3XY20.5")),
    ],
)
def test_ways_to_write_a_family(family, is_covered):
    catalogue = Catalogue(None, (), [[Part(manufacturer="Acme", part_number=family, identifier=family)]])
    match = catalogue.match(["3XY2015-1BB41"])
    assert (bool(match.parts), match.is_by_family) == (is_covered, is_covered)


def test_a_type_name_gives_way_to_the_order_number_of_that_type():
    part = Part(manufacturer="Acme", part_number="750104", identifier="1", name="RX s4 24VDC")
    catalogue = Catalogue(None, (), [[part]])
    assert catalogue.match(["RX s4", "750104"]).parts == (part,)
    unknown = catalogue.match(["CHEAP-1", "750104"])
    assert (unknown.parts, list(unknown.near)) == ((), [part])


@pytest.mark.parametrize("row", ["Q1;CT-900;;CT-100", "Q1;CT-900;eingebaut: CT-100;"])
def test_another_part_in_the_same_row_is_a_rival(check, row):
    result = check(row)
    assert "article-unclear" in codes(result)
    assert result.devices["Q1"].values.b10d == 1_000_000


@pytest.mark.parametrize("row", ["Q1;CT-900;mit AUX-11;", "Q1;CT-900;Small contactor;3XY2015"])
def test_an_accessory_or_a_family_in_the_same_row_is_no_rival(check, row):
    assert check(row).verdict == "pass"

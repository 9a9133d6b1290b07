"""What was left over of a library shows in each assessment that uses an affected part."""

import sqlite3
from contextlib import closing

import pytest

import sistema_bridge

from ..support.places import finding


def with_row(example, row):
    parts = example.with_name("parts.csv")
    parts.write_text(parts.read_text(encoding="utf-8") + row, encoding="utf-8")
    return parts


def from_database(example, **settings):
    return sistema_bridge.check(example, settings={"libraries": "[]", **settings})


@pytest.mark.parametrize(
    ("part", "verdict"), [("EX-CT-9", "incomplete"), ("", "incomplete"), ("EX-7", "pass")]
)
def test_a_skipped_row_keeps_its_part_from_passing(example, part, verdict):
    parts = with_row(example, f"Example Works,{part},Contactor,contactor,about 400000,,,,,,,,,\n")
    sistema_bridge.Database().import_files(parts, skip_bad_rows=True)
    result = from_database(example)
    assert result.verdict == verdict
    assert verdict == "pass" or "row 6" in finding(result, "data-doubtful").message


def test_a_doubt_in_a_projects_library_is_asked_until_it_is_dismissed(example):
    with_row(example, "Example Works,EX-CT-9,Contactor,contactor,20000000,1000000,50,,,,,,yes,\n")
    settings = {"device.Q1.use_case": "1", "device.Q2.use_case": "1"}
    result = sistema_bridge.check(example, settings=settings)
    assert result.verdict == "incomplete"
    with example.open("a", encoding="utf-8") as file:
        file.write("\n" + finding(result, "data-doubtful").setting)
    assert sistema_bridge.check(example, settings=settings).verdict == "pass"


def test_a_harmless_warning_is_only_shown(example):
    parts = example.with_name("parts.csv")
    parts.write_text(parts.read_text(encoding="utf-8").replace(",Note", ",Colour"), encoding="utf-8")
    result = sistema_bridge.check(example)
    assert (result.verdict, "Colour" in finding(result, "library-warning").message) == ("pass", True)


def test_what_an_earlier_release_stored_is_questioned_and_can_be_read_anew(example):
    database, parts = sistema_bridge.Database(), example.with_name("parts.csv")
    database.import_files(parts)
    with closing(sqlite3.connect(database.path)) as connection, connection:
        connection.execute("""UPDATE libraries SET warnings = '["skipped row 9: it is no number."]'""")
    assert from_database(example).verdict == "incomplete"
    assert [database.import_files(parts)[0].status for _ in range(2)] == ["imported", "unchanged"]
    assert from_database(example).verdict == "pass"

import csv
import hashlib
import os
import sqlite3
import subprocess
import sys

import openpyxl
import pytest

from component_db import connection, store
from component_db.matching import Catalogue
from component_db.records import Part
from importers.vendor.sources import read_vendor_files
from sistema_bridge import Database, InputError

from ..support.vdma import case, device, library

HEADER = "Manufacturer,Part number,Name,Description,Role,B10D,PFH,PL\n"
ROWS = (
    "Acme,750-1,RX s4,Relay for doors,logic,,2e-9,e\n"
    "Acme,750-10,RX s4.1,Relay,logic,,1e-9,d\n"
    "Bolt,C9,Contactor 9,Fits RX s4,output,2000000,,\n"
)


@pytest.fixture
def feed(tmp_path):
    def written(rows=ROWS, name="parts.csv"):
        (tmp_path / name).write_text(HEADER + rows, encoding="utf-8")
        return tmp_path / name

    return written


@pytest.fixture
def db(feed):
    Database().import_files(feed(), version="1")
    return Database()


def numbers(parts):
    return [part.part_number for part in parts]


def test_an_empty_database_has_the_generic_values_and_makes_no_file(database):
    assert Database().show("generic-contactor")[0].use_cases[0].b10d == 1_300_000
    assert "generic-estop" in numbers(Database().search("emergency stop"))
    assert Database().sql("SELECT count(*) FROM components").rows == ((0,),)
    assert not database.exists()


def test_each_value_keeps_its_source(db, feed):
    row = db.dataframe().set_index("part_number").loc["C9"]
    digest = hashlib.sha256(feed().read_bytes()).hexdigest()
    assert list(row[["b10d", "file", "sha256", "version", "source_row"]]) == [
        2e6,
        "parts.csv",
        digest,
        "1",
        4,
    ]


def test_importing_again_changes_nothing(db, feed, database):
    before = database.read_bytes()
    assert db.import_files(feed(), version="1")[0].status == "unchanged"
    assert db.import_files(feed("Acme,X,,,,5,,\n"), dry_run=True)[0].status == "dry-run"
    assert database.read_bytes() == before


def test_a_new_version_supersedes_and_keeps_the_old(db, feed):
    newer = ROWS.replace("2000000", "1000000").replace("2e-9", "1e-9").replace("750-10", "750-11")
    assert db.import_files(feed(newer, "parts_2027.csv"), version="2")[0].supersedes.version == "1"
    assert db.show("C9")[0].use_cases[0].b10d == 1e6
    expected = [
        ("worse", "C9", 2e6, 1e6),
        ("removed", "750-10", None, None),
        ("better", "750-1", 2e-9, 1e-9),
        ("added", "750-11", None, None),
    ]
    for changes in (db.diff(), db.diff("parts"), db.diff("parts@1", "parts@2")):
        assert [(c.effect, c.part_number, c.old, c.new) for c in changes] == expected
    db.remove("parts@2")
    assert db.show("C9")[0].use_cases[0].b10d == 2e6
    db.remove("parts")
    assert db.sql("SELECT (SELECT count(*) FROM use_cases) + (SELECT count(*) FROM search_keys)").rows == (
        (0,),
    )


def test_an_older_version_does_not_supersede_a_newer(tmp_path):
    for version, pfh in (("4.10", "2E-9"), ("4.9", "1E-9")):
        (tmp_path / "vdma.xml").write_bytes(
            library(device(cases=case(f"<PFH_d>{pfh}</PFH_d>")), version=version)
        )
        Database().import_files(tmp_path / "vdma.xml")
    assert Database().show("100001")[0].use_cases[0].pfh == 2e-9


def test_another_feed_of_the_same_name_hides_nothing(db, feed):
    db.import_files(feed("Acme,Z1,,,,5000,,\n"))
    assert [row["name"] for row in db.stats()["libraries"]] == ["parts", "parts (2)"]


def test_search_puts_the_best_first(db):
    assert numbers(db.search("rx S4")) == numbers(db.search("RXs4")) == ["750-1", "750-10", "C9"]
    assert numbers(db.search("750 1"))[:2] == ["750-1", "750-10"]
    assert numbers(db.search("doors acme")) == ["750-1"]
    assert db.search("%") == db.search("' OR 1 --") == []


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["--pl", "d", "--sort", "pfh"], ["750-10", "750-1"]),
        (["--pl", "E"], ["750-1"]),
        (["--role", "output"], ["C9"]),
        (["--maker", "bolt"], ["C9"]),
        (["--max-pfh", "1.5e-9"], ["750-10"]),
        (["--min-b10d", "3e6"], []),
        (["--sort", "b10d", "--limit", "1"], ["C9"]),
    ],
)
def test_list_filters_and_sorts(db, run, arguments, expected):
    assert [
        part["part_number"] for part in run("db", "list", *arguments, "--format", "json").json
    ] == expected


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM parts",
        "DROP VIEW components",
        "PRAGMA user_version = 9",
        "ATTACH '{}' AS x",
        "VACUUM INTO '{}'",
        "SELECT 1; DELETE FROM parts",
    ],
)
def test_sql_only_reads(db, database, tmp_path, query):
    before = database.read_bytes()
    with pytest.raises(InputError):
        db.sql(query.format(tmp_path / "made.db"))
    assert (database.read_bytes(), (tmp_path / "made.db").exists()) == (before, False)


@pytest.mark.parametrize("ending", [".csv", ".tsv", ".xlsx"])
def test_export_is_lossless_and_holds_no_formula(tmp_path, ending):
    source = tmp_path / "odd.csv"
    source.write_text(
        "Part;Name;Description;MTTFD;DC\n007;=1+1;\"@x\n_x0041_ \x01\";154,1250;0,5 %\n-8;''=a;+b;;\n",
        encoding="utf-8",
    )
    Database().import_files(source)
    Database().export(output := tmp_path / f"out{ending}")
    assert read_vendor_files(output)[0].parts == read_vendor_files(source)[0].parts
    if ending == ".xlsx":
        assert not [
            cell for row in openpyxl.load_workbook(output).active for cell in row if cell.data_type == "f"
        ]
    else:
        rows = csv.reader(
            output.read_text(encoding="utf-8-sig").splitlines(), delimiter="," if ending == ".csv" else "\t"
        )
        assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]


@pytest.mark.parametrize(
    ("pragma", "message"), [("user_version = 99", "newer release"), ("application_id = 1", "not a component")]
)
def test_a_newer_or_foreign_database_is_not_touched(db, feed, database, pragma, message):
    other = sqlite3.connect(database)
    other.execute(f"PRAGMA {pragma}")
    other.close()
    before = database.read_bytes()
    for attempt in (db.stats, lambda: db.import_files(feed("A,B,,,,5,,\n")), lambda: db.remove("parts")):
        with pytest.raises(InputError, match=message):
            attempt()
    assert database.read_bytes() == before


MANY = "".join(f"Many,P{n},Part {n},{'x' * 200},,5000,,\n" for n in range(5000))


def test_a_killed_import_leaves_the_database_whole(db, feed, database):
    script = (
        "import os, sys; from component_db import store; from sistema_bridge import Database\n"
        "def dying(connection, *rest, insert=store.insert_parts):\n"
        "    connection.execute('PRAGMA cache_size = 5'); insert(connection, *rest); os._exit(9)\n"
        "import sqlite3; connect = sqlite3.connect\n"
        "class Spilling(sqlite3.Connection):\n"
        "    def execute(self, sql, *rest): return super().execute(sql.replace('spill = OFF', 'spill = "
        "ON'), *rest)\n"
        "sqlite3.connect = lambda *a, **k: connect(*a, factory=Spilling, **k)\n"
        "store.insert_parts = dying; Database().import_files(sys.argv[1])"
    )
    before = database.read_bytes()
    assert subprocess.run([sys.executable, "-c", script, feed(MANY, "many.csv")]).returncode == 9
    assert database.read_bytes() != before, "half of the import should have reached the file"
    assert len(db.list_parts()) == 3
    assert database.read_bytes() == before


def test_a_full_disk_leaves_the_database_whole(db, feed, database, monkeypatch):
    def with_little_room(open_connection, *rest, insert=store.insert_parts):
        open_connection.execute("PRAGMA max_page_count = 40")
        insert(open_connection, *rest)

    before = database.read_bytes()
    monkeypatch.setattr(store, "insert_parts", with_little_room)
    with pytest.raises(InputError, match="disk is full"):
        db.import_files(feed(MANY, "many.csv"))
    assert database.read_bytes() == before


def test_readers_work_during_an_import_and_a_second_import_says_busy(db, feed, database, monkeypatch):
    monkeypatch.setattr(connection, "BUSY_SECONDS", 0.05)
    with connection.writing(database) as writer:
        store.insert_parts(writer, 1, read_vendor_files(feed(MANY, "many.csv"))[0].parts)
        assert len(db.list_parts()) == 3
        with pytest.raises(InputError, match="busy"):
            db.import_files(feed("A,B,,,,5,,\n", "other.csv"))


def test_two_first_imports_at_once_both_finish(feed):
    files = feed(MANY, "many.csv"), feed()
    running = [
        subprocess.Popen(
            [sys.executable, "-m", "sistema_bridge", "db", "import", f],
            stdout=subprocess.DEVNULL,
            env=os.environ,
        )
        for f in files
    ]
    assert [process.wait() for process in running] == [0, 0]
    assert sorted(row["parts"] for row in Database().stats()["libraries"]) == [3, 5000]


@pytest.mark.parametrize(
    ("text", "maker", "found", "offered"),
    [
        ("750 104", "", ["750104"], False),
        ("ACME RX s4 750104", "", ["750104"], False),
        ("ACM.750104", "ACM", ["750104"], False),
        ("RX s4.1, order 750104", "", ["750104"], False),
        ("Acme RX s4 safety relay", "Acme", ["750104", "750134"], False),
        ("rx-s4.1", "", ["750124"], False),
        ("RX s4 C", "", [], True),
        ("RX s41", "", [], True),
        ("750105", "", [], True),
        ("7501040", "", [], True),
        ("750104", "Bolt", [], True),
        ("relay 24 V", "", [], False),
    ],
)
def test_a_near_match_is_offered_and_never_used(text, maker, found, offered):
    records = (("750104", "RX s4"), ("750134", "RX s4"), ("750124", "RX s4.1"), ("24", "Clip"))
    parts = [Part(manufacturer="Acme GmbH", part_number=n, identifier=n, name=name) for n, name in records]
    match = Catalogue(None, (), [parts]).match([text], maker)
    assert (numbers(match.parts), any(part.manufacturer == "Acme GmbH" for part in match.near)) == (
        found,
        offered,
    )


def test_a_value_stated_for_the_first_time_is_never_called_better(tmp_path):
    file, database = tmp_path / "parts.csv", Database()
    for version, values in enumerate((",,", "10,no,90"), 1):
        file.write_text(f"Part,B10D,Mission time,Mirror contacts,DC\nC9,2000000,{values}\n")
        database.import_files(file, version=str(version))
    assert [(change.effect, change.field) for change in database.diff()] == [
        ("worse", "mission_years"),
        ("worse", "mirror_contacts"),
        ("added", "dc_percent"),
    ]

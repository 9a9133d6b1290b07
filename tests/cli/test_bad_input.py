import pytest

import sistema_bridge

from ..support.places import EXAMPLE
from ..support.vdma import library

DRAWING = EXAMPLE.with_name("guard-door.qet").read_bytes()
BAD = {
    "missing": None,
    "empty": b"",
    "blank": b" \r\n",
    "binary": bytes(range(256)) * 9,
    "prose": b"Dear colleague,\nthe parts follow tomorrow.\n",
    "other xml": b"<html><body/></html>",
    "truncated drawing": DRAWING[:9000],
    "truncated library": library()[:400],
    "truncated zip": b"PK\3\4xl/workbook",
    "old excel": b"\xd0\xcf\x11\xe0" + b"\0" * 600,
    "pdf": b"%PDF-1.4\n",
}


@pytest.mark.parametrize("kind", [*BAD, "wrong kind"])
@pytest.mark.parametrize("command", ["db import", "check", "netlist", "annotate", "init"])
def test_one_message_exit_2_and_nothing_touched(tmp_path, run, database, command, kind):
    sistema_bridge.Database().import_files(EXAMPLE.with_name("parts.csv"))
    source, output = tmp_path / "input.file", tmp_path / "output.qet"
    content = BAD.get(kind, DRAWING if command == "db import" else library())
    if content is not None:
        source.write_bytes(content)
    output.write_bytes(b"old")
    before = database.read_bytes()
    ran = run(*command.split(), source, *(["-o", output] if command in ("annotate", "init") else []))
    assert (ran.status, ran.out, ran.err.count("\n")) == (2, "", 1)
    assert "input.file" in ran.err
    assert (database.read_bytes(), output.read_bytes()) == (before, b"old")


def test_a_bad_second_file_keeps_the_first_out_too(tmp_path, run, database):
    assert run("db", "import", EXAMPLE.with_name("parts.csv"), tmp_path / "missing.csv").status == 2
    assert not database.exists()


@pytest.mark.parametrize("name", ["guard-door.qet", "guard-door.safety.toml", "parts.csv"])
def test_an_input_is_never_overwritten(example, run, name):
    before = example.with_name(name).read_bytes()
    assert run("annotate", example, "-o", example.parent / "." / name).status == 2
    assert example.with_name(name).read_bytes() == before


@pytest.mark.parametrize(
    ("name", "content", "advice"),
    [
        ("a.kicad_pro", b"{}", ".kicad_sch"),
        ("a.zw1", b"7z\0\0", "connection list"),
        ("A.DWG", b"AC1032\0\0", "From/To"),
    ],
)
def test_a_programs_own_project_gets_the_way_to_its_wiring(tmp_path, run, name, content, advice):
    (tmp_path / name).write_bytes(content)
    ran = run("check", tmp_path / name)
    assert (ran.status, advice in ran.err) == (2, True)

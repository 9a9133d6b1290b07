import pytest

import sistema_bridge

from ..circuit.test_findings import WEAK
from ..support import circuits
from ..support.places import edit


def worse_feed(example):
    feed = example.with_name("parts-2027.csv")
    feed.write_text(example.with_name("parts.csv").read_text().replace(",,1000000,50", ",,20000,50"))
    return feed


def test_a_worse_library_version_is_named_by_impact_and_diff(example, run, tmp_path):
    edit(example, 'libraries = ["parts.csv"]', "")
    run("db", "import", example.with_name("parts.csv"), "--library-version", "1")
    (saved := tmp_path / "saved.json").write_text(
        run("check", example, "--format", "json").out, encoding="utf-16"
    )
    assert (run("diff", saved, example).status, run("db", "impact", example).status) == (0, 0)
    run("db", "import", worse_feed(example), "--library-version", "2")
    for ran in (run("diff", saved, example), run("db", "impact", example)):
        assert (ran.status, "worse  Guard door" in ran.out) == (1, True)
        assert "Q1 (EX-CT-9, version 1 -> 2): b10d 2000000 -> 40000" in ran.out
    edit(example, "[usage]", 'library_versions = { parts = "1" }\n[usage]')
    assert (
        run("check", example).status,
        run("db", "impact", example, "--format", "json").json[0]["worse"],
    ) == (0, True)


def test_impact_says_when_a_projects_own_feed_hides_the_update(example, run):
    sistema_bridge.Database().import_files(example.with_name("parts.csv"), worse_feed(example))
    ran = run("db", "impact", example)
    assert (ran.status, "EX-CT-9 (Guard door) is worse in the database" in ran.out) == (0, True)


def test_the_wire_that_did_it(tmp_path):
    old, new = (
        circuits.saved(circuits.basic(), tmp_path / "old"),
        circuits.saved(WEAK["coil on the supply"][0], tmp_path / "new"),
    )
    (change,) = sistema_bridge.diff(old, new).functions
    assert (change.effect, change.old["pl"], change.new["pl"]) == ("worse", "e", "c")
    assert change.causes[0] == "wiring: K1:14, Q1:A1 no longer joined"
    assert change.causes[1].startswith("wiring: Q1:A1 now joined to G1:+")
    back = sistema_bridge.diff(new, old)
    assert (back.worse, back.functions[0].effect) == (False, "better")


def test_a_function_that_is_gone_is_worse(tmp_path):
    two, one = (
        circuits.saved(circuits.plant(2), tmp_path / "two"),
        circuits.saved(circuits.plant(1), tmp_path / "one"),
    )
    assert [
        (d.worse, d.functions[0].effect)
        for d in (sistema_bridge.diff(two, one), sistema_bridge.diff(one, two))
    ] == [(True, "removed"), (False, "added")]


@pytest.mark.parametrize(
    "text",
    ['{"format": 1}', '{"format": 1, "verdict": "pa', '{"format": 9, "verdict": "pass", "functions": []}'],
)
def test_a_damaged_result_is_refused(example, run, tmp_path, text):
    (tmp_path / "saved.json").write_text(text)
    assert run("diff", tmp_path / "saved.json", example).status == 2

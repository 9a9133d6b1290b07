"""Files of format 1 open in every release. The fixtures are never saved again: add new ones beside them."""

import json

import pytest

import sistema_bridge

from ..support.places import codes


def shape(value):
    """Each path of keys in a JSON value."""
    if isinstance(value, dict):
        return {(key, *path) for key, inner in value.items() for path in shape(inner) | {()}}
    return set().union(*map(shape, value)) if isinstance(value, list) else set()


def test_the_database_keeps_its_parts_and_versions(saved_files, run):
    saved = json.loads((saved_files / "parts.json").read_text())
    now = run("db", "search", "example", "--format", "json").json
    assert shape(saved) <= shape(now)
    for old, new in zip(saved, now, strict=True):
        assert old["part_number"] == new["part_number"]
        for old_case, new_case in zip(old["use_cases"], new["use_cases"], strict=True):
            assert old_case.items() <= new_case.items()
    assert "100002" in run("db", "diff", "Example Works").out


def test_the_database_takes_a_further_import(saved_files, run):
    assert run("db", "import", saved_files / "parts.csv", "--library", "more").status == 0
    assert run("db", "sql", "SELECT count(*) AS n FROM parts", "--format", "json").json == [{"n": 4 + 3 + 4}]


@pytest.mark.parametrize("drawing", ["annotated.qet", "annotated.kicad_sch"])
def test_an_annotated_schematic_is_current_and_its_annotations_are_replaced(saved_files, example, drawing):
    project, settings = saved_files / "guard-door.safety.toml", {"schematic": drawing}
    result = sistema_bridge.check(project, settings=settings)
    assert (result.verdict, result.functions[0].pl, result.functions[0].sil) == ("pass", "e", 3)
    assert result.netlist.fingerprint
    assert "annotations-stale" not in codes(result)
    again = sistema_bridge.annotate(project, saved_files / f"again-{drawing}", settings=settings).path
    (saved_files / drawing).write_bytes(
        example.with_name(drawing.replace("annotated", "guard-door")).read_bytes()
    )
    fresh = again.read_bytes()
    assert sistema_bridge.annotate(project, again, settings=settings).path.read_bytes() == fresh


def test_a_project_file_with_every_key(saved_files):
    door, listed = sistema_bridge.check(saved_files / "every-key.safety.toml").functions
    assert (door.verdict, door.iso.pfh) == ("pass", pytest.approx(2.70e-8, rel=0.005))  # ISO/TR 23849
    assert (listed.verdict, listed.pl, listed.sil) == ("incomplete", "d", 2)  # by open, max_pl and max_sil


def test_a_saved_result_has_no_key_that_is_gone(saved_files, run):
    project, saved = saved_files / "guard-door.safety.toml", saved_files / "result.json"
    assert shape(json.loads(saved.read_text())) <= shape(run("check", project, "--format", "json").json)
    assert run("diff", saved, project).status == 0

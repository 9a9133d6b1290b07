import pytest

import sistema_bridge
from sistema_bridge import InputError

from ...support.places import codes, edit, real


def test_the_example_gains_fields_and_boxes_and_nothing_else(example):
    project, drawing = example.with_name("kicad.safety.toml"), example.with_name("guard-door.kicad_sch")
    original = drawing.read_text(encoding="utf-8")
    first = sistema_bridge.annotate(project, in_place=True).path.read_text(encoding="utf-8")
    theirs = [line for line in first.splitlines() if "SistemaBridge" not in line and "5b5b5b5b" not in line]
    assert theirs == original.splitlines()
    assert ('(property "SistemaBridge_PL" "PL e" (id 7)' in first, "PL e, PFH 1.72e-8" in first) == (
        True,
        True,
    )
    assert sistema_bridge.annotate(project, in_place=True).path.read_text(encoding="utf-8") == first
    assert "annotations-stale" not in codes(sistema_bridge.check(project))
    edit(project, "cycle_seconds = 900", "cycle_seconds = 901")
    assert "annotations-stale" in codes(sistema_bridge.check(project))


def test_a_hierarchy_is_copied_whole_in_its_own_version(tmp_path):
    original = real("kicad/project-button-v3/project-button-v3.kicad_sch")
    root = sistema_bridge.annotate(original, tmp_path / "one").path
    again = sistema_bridge.annotate(root, tmp_path / "two" / root.name).path
    assert sistema_bridge.read_netlist(root).nets == sistema_bridge.read_netlist(original).nets
    assert {f.name: f.read_bytes() for f in root.parent.iterdir()} == {
        f.name: f.read_bytes() for f in again.parent.iterdir()
    }
    sheet = root.with_name("04_contactor_edm.kicad_sch").read_text(encoding="utf-8")
    assert ("SistemaBridge_PL" in sheet, "(id " in sheet, " hide)" in sheet) == (True, False, False)
    with pytest.raises(InputError, match="another folder"):
        sistema_bridge.annotate(root, root.with_name("copy.kicad_sch"))


def test_symbol_fields_carry_device_keys_and_the_project_file_overrides_them(example):
    project, drawing = example.with_name("kicad.safety.toml"), example.with_name("guard-door.kicad_sch")
    fields = (
        '(property "B10D" "1.300.000" (id 8)) (property "Link" "a page" (id 9)) (property '
        '"Category" "Switches" (id 10))'
    )
    edit(drawing, '(property "MPN" "EX-PS-NO"', fields + ' (property "MPN" "EX-PS-NO"')
    assert sistema_bridge.check(project).devices["B2"].values.b10d == 1_300_000
    assert (
        sistema_bridge.check(project, settings={"device.B2.mttfd_years": "90"}).devices["B2"].values.b10d
        is None
    )
    edit(drawing, "1.300.000", "1.300")
    with pytest.raises(InputError, match="fields of B2"):
        sistema_bridge.check(project)


def test_pin_names_stand_for_terminals_where_pins_are_only_counted(example):
    project, drawing = example.with_name("kicad.safety.toml"), example.with_name("guard-door.kicad_sch")
    named = '(name "{}" (effects (font (size 1.27 1.27)))) (number "{}"'
    for number, terminal in enumerate(("11", "12"), 1):
        edit(drawing, named.format("~", terminal), named.format(terminal, number))
    assert sistema_bridge.check(project).functions[0].faults[0].description == "B1:11-12 does not switch"


def test_a_part_that_is_not_fitted_never_passes(example):
    edit(
        example.with_name("guard-door.kicad_sch"),
        '(lib_id "example:switch_make")',
        '(lib_id "example:switch_make") (dnp yes)',
    )
    assert codes(sistema_bridge.check(example.with_name("kicad.safety.toml")), "assumption") == {"not-fitted"}

import re

import pytest

import sistema_bridge
from sistema_bridge import InputError

from ..support.places import channels, codes, existing, pilz, real

DEMOS = "/usr/share/kicad/demos"
DESIGNS = {
    "tether": "kicad/tether-power-core-p0.1/hr30-tether-power-core-p0.1",
    "button": "kicad/project-button-v3/project-button-v3",
}
EXPORTED = (
    "carte_test complex_hierarchy custom_pads_test ecc83-pp ecc83-pp_v2 electric flat_hierarchy interf_u "
    "kit-dev-coldfire-xilinx_5213 pic_programmer StickHub test_pads_inside_pads video"
)


def nets(path, **options):
    return {
        frozenset(net.pins) for net in sistema_bridge.read_netlist(path, **options).nets if len(net.pins) > 1
    }


@pytest.mark.parametrize("name", [*EXPORTED.split(), "sonde xilinx"])
def test_each_demos_nets_equal_kicads_own_netlist(name):
    schematic = min(existing(DEMOS).rglob(f"{name}.kicad_sch"), key=lambda path: path.parent.name != name)
    assert nets(schematic) == nets(real(f"kicad-netlists/{name}.net")) != set()


def test_both_forms_of_netlist_agree():
    assert nets(real("kicad-netlists/pic_programmer.xml")) == nets(real("kicad-netlists/pic_programmer.net"))


@pytest.mark.parametrize("design", DESIGNS)
def test_schematic_netlist_and_wire_table_agree(design):
    sistema_bridge.Database().import_files(pilz())
    schematic, netlist = (real(DESIGNS[design] + ending) for ending in (".kicad_sch", ".net"))
    table, parts = schematic.with_name("wire-number-table.csv"), schematic.with_name("bom.csv")
    assert nets(schematic) == nets(netlist) == nets(table)
    results = [
        sistema_bridge.check(schematic),
        sistema_bridge.check(netlist),
        sistema_bridge.check(table, parts=parts),
    ]
    assert (
        len(
            {
                repr([(f.verdict, f.pl, f.iso.pfh, channels(f), sorted(codes(f))) for f in r.functions])
                for r in results
            }
        )
        == 1
    )
    (function,) = results[0].functions
    relay = results[0].devices["SR1"]
    assert (relay.part.part_number, relay.values.pfh, relay.part.library.version) == (
        "750104",
        2.31e-9,
        "4.1.2",
    )
    if design == "tether":
        assert (codes(function, "error"), function.devices) == (
            {"feedback-bypassed"},
            ("S0", "SR1", "K1", "K2"),
        )
    else:
        assert channels(function) == [[["S0"], ["S0"]], [["SR1"]], [["SRA1"]], [["K1"], ["K2"]]]
        assert not [code for code in codes(function) if code.startswith("feedback")]
        assert {fault.dc for fault in function.faults if fault.device in ("K1", "K2")} == {0.99}


LIBRARY = """(lib_symbols
  (symbol "x:R" (symbol "R_1_1" (pin passive line (at 0 0 0) (name "~") (number "1")))
                (symbol "R_2_1" (pin passive line (at 0 0 0) (number "[2-3]"))))
  (symbol "x:P" (power) (symbol "P_1_1" (pin power_in line (at 0 0 0) (name "~") (number "1")))))"""


def symbol(x, *instances, kind="R", unit=1, value="v"):
    paths = "".join(f'(path "{path}" (reference "{tag}") (unit {unit}))' for path, tag in instances)
    own = f'(property "Value" "{value}") (instances (project "p" {paths}))'
    return f'(symbol (lib_id "x:{kind}") (at {x} 0 0) {own})'


def sheet(uuid, x, file="child.kicad_sch"):
    properties = f'(property "Sheetname" "{uuid}") (property "Sheetfile" "{file}")'
    return f'(sheet (uuid "{uuid}") {properties} (pin "IO{{A B}}" input (at {x} 50 0)))'


def write(path, *items):
    path.write_text(
        f'(kicad_sch (version 20250114) (uuid "r") {LIBRARY} {" ".join(items)})', encoding="utf-8"
    )
    return path


def test_reused_sheets_units_group_buses_and_renamed_power_symbols(tmp_path):
    def twice(first, second):
        return ("/r/a", first), ("/r/b", second)

    child = (
        symbol(0, *twice("R1", "R2")),
        '(label "IO.A" (at 0 0 0)) (hierarchical_label "IO{A B}" (at 5 5 0))',
        symbol(9, *twice("R1", "R2"), unit=2),
        symbol(9, *twice("#P1", "#P2"), kind="P", value="24V"),
    )
    write(tmp_path / "child.kicad_sch", *child)
    bus = '(bus (pts (xy 10 50) (xy 10 60))) (label "X{B A}" (at 10 55 0)) (label "X.A" (at 0 0 0))'
    root = write(tmp_path / "root.kicad_sch", sheet("a", 10), sheet("b", 20), bus, symbol(0, ("/r", "R9")))
    assert {" ".join(sorted(map(str, net))) for net in nets(root)} == {"R1:1 R9:1", "R1:2 R1:3 R2:2 R2:3"}


@pytest.mark.parametrize(
    ("items", "message"),
    [
        ([sheet("a", 0, "gone.kicad_sch")], "'gone.kicad_sch' is missing"),
        ([sheet("a", 0, "root.kicad_sch")], "holds itself"),
        ([symbol(0, kind="Q")], "not in the file"),
        (['(label "D[0..99999]" (at 0 0 0))'], "limit"),
        (['(label "S{A[1..3000] B[1..3000]}" (at 0 0 0))'], "limit of 4,096 members"),
        (['(bus_alias "X" (members "A[1..3000]")) (label "{X X}" (at 0 0 0))'], "limit of 4,096 members"),
        (['(bus_alias "X" (members "{X X}")) (label "{X}" (at 0 0 0))'], "holds itself"),
        (["(a " * 200], "nested deeper"),
        (["(wire"], "cut off"),
        (['"'], "cut off"),
    ],
)
def test_damage_is_refused_with_its_line(tmp_path, items, message):
    with pytest.raises(InputError, match=rf"line \d+: .*{re.escape(message)}"):
        sistema_bridge.read_netlist(write(tmp_path / "root.kicad_sch", *items))

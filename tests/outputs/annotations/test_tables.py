import csv
import zipfile

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName

import sistema_bridge
from sistema_bridge import InputError

from ...support.places import channels, codes, edit


@pytest.mark.parametrize("tool", ["kicad", "eplan", "autocad"])
def test_the_example_gives_one_result_in_every_form(example, tool):
    def result(project):
        (f,) = sistema_bridge.check(project).functions
        short = [[[tag[-2:] for tag in channel] for channel in own] for own in channels(f)]
        return f.verdict, f.pl, f.sil, f.iso.pfh, f.iec.pfh, short, codes(f)

    assert result(example.with_name(f"{tool}.safety.toml")) == result(example)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_text_export_keeps_its_bytes(example, tmp_path, encoding):
    export = tmp_path / "export.txt"
    lines = ["Liste für A1", '"BMK"\tText', '"=A1+O1-Q1"\t"zwei\r\nZeilen ""x"""', "=A1+O1-Q10\t 007"]
    export.write_bytes("".join(line + "\r\n" for line in lines).encode(encoding))
    written = sistema_bridge.annotate(
        example.with_name("eplan.safety.toml"), tmp_path / "out.txt", into=export
    )
    added = [
        "",
        "\tSB_FUNCTION\tSB_PL\tSB_SIL\tSB_VERDICT\tSB_MARK",
        f"\tSF1 ch 1\tPL e\tSIL 3\tPASS\tsistema-bridge {written.assessment.fingerprint}",
        "\t" * 5,
    ]
    assert written.path.read_bytes() == "".join(
        a + b + "\r\n" for a, b in zip(lines, added, strict=True)
    ).encode(encoding)
    assert "=A1+O1-Q2" in written.warnings[0]
    again = sistema_bridge.annotate(
        example.with_name("eplan.safety.toml"), tmp_path / "again.txt", into=written.path
    )
    assert again.path.read_bytes() == written.path.read_bytes()


def test_a_workbook_keeps_all_but_the_result_cells(example, tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["#ID#", "DT (full)", "Supplementary field [1]", "Sum"],
        ["17/1", "-B2", None, "=1+1"],
        ["17/2", "-H1", "theirs"],
    ):
        book.active.append(row)
    book.active["B2"].font = Font(bold=True)
    book.defined_names["EPL_VALUES"] = DefinedName("EPL_VALUES", attr_text="Sheet!$A$2:$D$3")
    book.save(export := tmp_path / "export.xlsx")
    output = sistema_bridge.annotate(
        example, tmp_path / "out.xlsx", into=export, column="Supplementary field [1]"
    ).path
    sheet = openpyxl.load_workbook(output).active
    assert (
        sheet["C2"].value.startswith("SF1 ch 2 | PL e | SIL 3 | PASS"),
        sheet["C3"].value,
        sheet["D2"].value,
    ) == (True, "theirs", "=1+1")
    assert (sheet["B2"].font.bold, sheet.max_column) == (True, 4)
    before, after = zipfile.ZipFile(export), zipfile.ZipFile(output)
    assert [name for name in before.namelist() if before.read(name) != after.read(name)] == [
        "xl/worksheets/sheet1.xml"
    ]
    with pytest.raises(InputError, match="in use"):
        sistema_bridge.annotate(example, tmp_path / "out.xlsx", into=export, column="Sum")


def test_an_annotated_wire_list_keeps_its_nets_and_goes_stale(example):
    project, wires = example.with_name("autocad.safety.toml"), example.with_name("autocad-from-to.csv")
    before = sistema_bridge.read_netlist(project).nets
    sistema_bridge.annotate(project, into=wires, in_place=True)
    assert (
        sistema_bridge.read_netlist(project).nets,
        "annotations-stale" in codes(sistema_bridge.check(project)),
    ) == (before, False)
    edit(wires, "Q2,22,K1,S34", "Q1,22,K1,S34")
    assert "annotations-stale" in codes(sistema_bridge.check(project))


def test_the_plain_table_holds_no_formula(example, tmp_path):
    output = sistema_bridge.annotate(
        example.with_name("eplan.safety.toml"), tmp_path / "tags.csv", table=True
    ).path
    rows = list(csv.reader(output.read_text(encoding="utf-8-sig").splitlines()))
    assert (len(rows), rows[1][:7]) == (
        6,
        ["'=A1+M1-B1", "SF1", "Guard door", "ch 1", "PL e", "SIL 3", "PASS"],
    )

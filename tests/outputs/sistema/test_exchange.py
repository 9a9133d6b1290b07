"""No real .ssm file was available: these files are our exports, or follow the format's description."""

import re

import pytest
from lxml import etree
from pytest import approx

import sistema_bridge
from sistema_bridge import InputError

from ...core.test_published import FOLDER, ROWS
from ...support import circuits
from ...support.places import codes

VERSIONS = pytest.mark.parametrize("version", ["3.0", "2.0.8"])
COMMON = ["projectops", "sfops", "componentops", "channelops", "blocops", "elementops"]
TABLES = {
    "3.0": [*COMMON, "messagehelperops", "libmetadata"],
    "2.0.8": [*COMMON, "dcmeasureops", "ccfmeasureops", "libmetadata"],
}


def assert_it_should_open(path, version):
    tables = {table.get("table_name"): table for table in etree.parse(path).iter("table")}
    rows = {name: [dict(row.attrib) for row in table.iter("row")] for name, table in tables.items()}
    assert list(tables) == TABLES[version]
    assert not path.read_bytes().startswith(b"\xef\xbb\xbf")
    ids = [row["oid"] for own in rows.values() for row in own]
    assert len(set(ids)) == len(ids)
    for name, table in tables.items():
        kinds = {field.get("field_name"): field.get("field_kind") for field in table.iter("field")}
        for row in rows[name]:
            assert list(row) == list(kinds)
            assert re.fullmatch(r"[0-9A-F-]{36}", row["oid"])
            assert all(
                re.fullmatch(r"-?\d+", row[field]) for field, kind in kinds.items() if kind == "integer"
            )
            assert all(row[field] in ids for field in row if field.endswith("opoid"))
    assert all(row["b10d"] for row in (*rows["blocops"], *rows["elementops"]))
    if version == "2.0.8":
        for row in (*rows["blocops"], *rows["elementops"]):
            assert all(re.fullmatch(r"-?\d[\d.,]*(E[-+]\d+)?", row[field]) for field in ("mttfd", "nop"))
    for row in rows["componentops"]:
        channels = [c for c in rows["channelops"] if c["componentopoid"] == row["oid"]]
        assert ([c["channeltype"] for c in channels], row["pfh"] != "-") == (["ch1", "ch2", "chTest"], True)
        blocks = [b for b in rows["blocops"] if b["parentopoid"] in [c["oid"] for c in channels]]
        assert row["mttfddet"] == row["dcavgdet"] == row["pldet"]
        if row["pldet"] == "detDirect":
            assert (row["catconditionsrelevant"], blocks) == ("0", [])
            assert row["isplpfhbind"] == "0" or row["pldirectnobind"] == "plN"
        else:
            assert "CATReq01" in row["catconditions"]
            assert all(sum(e["parentopoid"] == b["oid"] for e in rows["elementops"]) == 1 for b in blocks)


def results(assessment):
    return [(f.name, f.iso.required, f.pl, approx(f.iso.pfh, rel=1e-9, abs=0)) for f in assessment.functions]


@VERSIONS
@pytest.mark.parametrize("name", [row["id"] for row in ROWS if row["standard"] == "ISO"])
def test_each_published_example_keeps_its_result(name, version, tmp_path):
    written = sistema_bridge.export(FOLDER / f"{name}.safety.toml", tmp_path / "x.ssm", version=version)
    assert_it_should_open(written.path, version)
    assert results(sistema_bridge.check(written.path)) == results(written.assessment)


@VERSIONS
@pytest.mark.parametrize("kind", circuits.KINDS, ids=lambda kind: kind.__name__)
def test_traced_circuits_keep_their_result_also_through_init(kind, version, tmp_path):
    circuit = circuits.generated(kind)
    circuit.settings["defaults"] = circuit.project()["defaults"] | {
        "ccf": ["separation", "diversity", "emc", "training"]
    }
    written = sistema_bridge.export(
        circuits.saved(circuit, tmp_path), tmp_path / "x.ssm", version=version, decimal="point"
    )
    for source in (written.path, sistema_bridge.init(written.path)):
        again = sistema_bridge.check(source)
        assert (results(again), again.verdict) == (results(written.assessment), "pass")


def test_an_error_or_assumption_does_not_turn_into_a_pass(example, tmp_path, run):
    ran = run("export", example, "-o", tmp_path / "x.ssm", "--set", "device.K1.settings_confirmed=false")
    assert (ran.status, "not been tested" in ran.err, "SISTEMA may show" in ran.err) == (0, True, True)
    assert sistema_bridge.check(tmp_path / "x.ssm").verdict == "incomplete"


def test_an_exported_fault_exclusion_comes_back_with_its_reason(example, tmp_path):
    written = sistema_bridge.export(
        example, tmp_path / "x.ssm", settings={"device.B1.fault_exclusion": "Tür <fest>\nverschraubt"}
    )
    again = sistema_bridge.check(written.path)
    assert (again.functions[0].pl, again.devices["B1"].exclusions[0][1]) == ("d", "Tür <fest> verschraubt")


@pytest.fixture
def foreign(tmp_path):
    """One Category 3 subsystem with a block in each channel, full of values that no selector selects."""

    def checked(function=(), subsystem=(), block=()):
        stale = {
            "mttfd": "10",
            "dcavg": "0",
            "dc": "0",
            "b10d": "7",
            "b10": "7",
            "mttf": "10",
            "pfh": "3,8E-5",
        }
        blocks = (
            stale | {"mttfddet": "detDirect", "mttfd": "100", "dcdet": "detDirect", "dc": "0,8"} | dict(block)
        )
        selectors = dict.fromkeys(("pldet", "mttfddet", "dcavgdet"), "detSubItems")
        ticks = {
            "catconditions": "CATReq04, CATReq03,CATReq01, CATReq10",
            "plconditions": "PLReq01,PLReq02,PLReq03,PLReq04",
        }
        own = {
            "oid": "S",
            "sfopoid": "F",
            "name": "Pair",
            "cat": "cat3",
            "ccfscoredet": "detDirect",
            "ccfscore": "65",
        }
        tables = {
            "projectops": [{"oid": "P", "ssmversion": "2.0.8", "name": "Eins&cr;&lf;zwei"}],
            "sfops": [
                {
                    "oid": "F",
                    "name": "F",
                    "plrdet": "detDirect",
                    "plr": "plD",
                    "plcal": "plN",
                    "pfhcal": "-1",
                    **dict(function),
                }
            ],
            "componentops": [stale | selectors | ticks | own | dict(subsystem)],
            "channelops": [
                {"oid": kind, "componentopoid": "S", "channeltype": kind} for kind in ("ch1", "ch2", "chTest")
            ],
            "blocops": [{"oid": f"B{n}", "parentopoid": f"ch{n}", "name": f"Q{n}", **blocks} for n in (1, 2)],
            "elementops": [
                {"oid": "E", "parentopoid": "B1", "mttfddet": "detDirect", "dcdet": "detDirect", **stale}
            ],
            "dcmeasureops": [{"oid": "M", "dc": "0.99"}],
        }
        root = etree.Element("xmldocdata")
        holder = etree.SubElement(root, "tables")
        for name, rows in tables.items():
            parent = etree.SubElement(etree.SubElement(holder, "table", table_name=name), "rows")
            parent.extend(etree.Element("row", row) for row in rows)
        (tmp_path / "f.ssm").write_bytes(etree.tostring(root))
        return sistema_bridge.check(tmp_path / "f.ssm")

    return checked


@pytest.mark.parametrize(
    ("keys", "years", "dc"),
    [
        ({}, 100, 0.8),
        ({"block": {"mttfd": "50.5", "dcdet": "detMeasures", "dcmeasureopoid": "M"}}, 50.5, 0.99),
        ({"block": {"dcdet": "detMeasures", "dcmeasuredc": "0,9"}}, 100, 0.9),
        (
            {
                "block": {
                    "mttfddet": "detB10D",
                    "calcb10ddet": "calcB10dDirect",
                    "b10d": "5000",
                    "nop": "1000",
                }
            },
            50,
            0.8,
        ),
        (
            {
                "block": {
                    "mttfddet": "detB10D",
                    "calcb10ddet": "calcB10dB10",
                    "b10": "1000",
                    "rdfb10": "0,5",
                    "nop": "-2",
                    "nopday": "50",
                    "nophour": "10",
                    "nopcycle": "3600",
                }
            },
            40,
            0.8,
        ),
        (
            {
                "block": {
                    "mttfddet": "detMTTF",
                    "calcmttfddet": "calcMTTFdMTBF",
                    "mtbf": "15",
                    "rdfmttf": "0,25",
                }
            },
            60,
            0.8,
        ),
        (
            {
                "block": {
                    "mttfddet": "detMTTF",
                    "calcmttfddet": "calcMTTFdLambda",
                    "lambda": "1,14155E-5",
                    "rdfmttf": "0,5",
                }
            },
            10,
            0.8,
        ),
        (
            {"subsystem": {"mttfddet": "detDirect", "mttfd": "33", "dcavgdet": "detDirect", "dcavg": "0,6"}},
            33,
            0.6,
        ),
    ],
)
def test_only_selected_values_count(foreign, keys, years, dc):
    result = foreign(**keys).functions[0].iso.subsystems[0][1]
    assert (result.mttfd_years, result.dcavg) == approx((years, dc), rel=1e-5)


def test_a_makers_subsystem_and_the_risk_graph(foreign):
    direct = {"pldet": "detDirect", "pfh": "1E-9", "pldirectnobind": "plC", "isplpfhbind": "0"}
    risk = {"plrdet": "detMeasures", "riskparams": "0", "riskparamf": "1", "riskparamp": "1"}
    (function,) = foreign(risk, direct).functions
    assert (function.iso.required, function.pl, function.verdict) == ("c", "c", "pass")
    assert foreign(subsystem=direct | {"isplpfhbind": "1"}).functions[0].pl == "e"


@pytest.mark.parametrize("marker", ["FE", "-2", "-1", "-"])
def test_an_uncertain_marker_is_no_fault_exclusion(foreign, marker):
    result = foreign(block={"mttfd": marker})
    assert (result.verdict, result.functions[0].pl, "open-point" in codes(result)) == (
        "incomplete",
        None,
        True,
    )


def test_missing_ticks_are_open(foreign):
    assert foreign().verdict == "pass"
    assert [foreign(subsystem={field: ""}).verdict for field in ("catconditions", "plconditions")] == [
        "incomplete"
    ] * 2


def test_a_stored_result_is_shown_and_its_difference_explained(foreign, run, tmp_path):
    """6.27e-8 is what SISTEMA 3.0.4 is reported to give for Category 3, 100 years and DC 80 %."""

    def difference(pfh):
        return next(
            f.message
            for f in foreign({"plcal": "plE", "pfhcal": pfh}).functions[0].findings
            if f.code == "sistema-differs"
        )

    assert "No known setting" in difference("1E-9")
    assert "interpolation" in difference("6,27E-8")
    assert "Stored in the SISTEMA file: PL e, PFH 6.27e-8" in run("check", tmp_path / "f.ssm").out


@pytest.mark.parametrize(
    ("block", "message"),
    [({"dc": "99"}, "dc is '99'"), ({"mttfddet": "detNew"}, "known are"), ({"parentopoid": "X"}, "damaged")],
)
def test_what_cannot_be_understood_is_refused(foreign, block, message):
    with pytest.raises(InputError, match=message):
        foreign(block=block)

"""Built-in values are an assumption, come last, and go only to a device that is known to be that type."""

from dataclasses import replace

import pytest
from pytest import approx

import sistema_bridge
from component_db.built_in import built_in_parts, identified
from component_db.records import Library, Part, UseCase
from sistema_bridge.assess.run import assess

from ..support import circuits
from ..support.circuits import MINUS, PLUS, basic, generated

SETTLED = {"settings_confirmed": True, "terminals_confirmed": True}


def with_relay(**keys):
    c = basic()
    c.devices["K1"] = {**SETTLED, **keys}
    return c


def drawn(circuit, tag, feeds=(), **fields):
    """The assessment, where the drawing gives the device these fields."""
    inputs = circuit.loaded(feeds)
    devices = tuple(replace(d, **fields) if d.tag == tag else d for d in inputs.netlist.devices)
    return assess(replace(inputs, netlist=replace(inputs.netlist, devices=devices)))


def findings(assessment, code):
    every = [*assessment.findings, *(f for function in assessment.functions for f in function.findings)]
    return [finding for finding in every if finding.code == code]


@pytest.mark.parametrize("keys", [{"part": 750103}, {"part": "Pilz PNOZ s3"}, {"profile": "Pilz PNOZ s3"}])
def test_they_are_an_assumption_until_confirmed(keys):
    asked = with_relay(**keys).assess()
    assert (asked.verdict, asked.devices["K1"].values.pfh) == ("incomplete", 2.31e-9)
    finding = findings(asked, "built-in-value")[0]
    assert finding.setting == "[device.K1]\nvalues_confirmed = true"
    assert "second-hand" in finding.message and "21395" in asked.devices["K1"].source
    confirmed = with_relay(**keys, values_confirmed=True).assess()
    assert confirmed.verdict == "pass"
    assert [(s.subject, s.key) for s in confirmed.functions[0].statements] == [("K1", "values_confirmed")]


@pytest.mark.parametrize("article", ["750103", "PILZ.750103", "PNOZ s3", "Safety relay PNOZ s3"])
def test_the_drawings_article_is_enough(article):
    assert drawn(with_relay(values_confirmed=True), "K1", parts=(article,)).verdict == "pass"


@pytest.mark.parametrize(
    ("keys", "fields"),
    [
        ({"part": "EX-SR-4", "profile": "PNOZ s3"}, {}),
        ({"profile": "PNOZ s3"}, {"parts": ("EX-SR-4",)}),
        ({"part": "EX-SR-4"}, {"parts": ("750103",)}),
        ({}, {"description": "PNOZ s3"}),
        ({}, {"symbols": ("PNOZ s3",)}),
        ({}, {"parts": ("like PNOZ s3",)}),
        ({}, {"parts": ("PNOZ s3 C coated",)}),
        ({}, {"parts": ("750103", "PNOZ s5")}),
        ({}, {"parts": ("759999", "PNOZ s3")}),
        ({}, {"parts": ("750103",), "manufacturer": "Example Works"}),
        ({"part": "750103", "manufacturer": "Example Works"}, {}),
        ({"part": "GA700", "profile": "PNOZ s3"}, {}),
        ({"part": "750103", "category": "3"}, {}),
        ({"part": "750103", "mission_years": 30}, {}),
        ({"part": "750103", "revision": "B"}, {}),
    ],
)
def test_no_device_gets_them_in_doubt(keys, fields):
    assessment = drawn(with_relay(**keys, values_confirmed=True), "K1", **fields)
    assert assessment.verdict != "pass"
    assert assessment.devices["K1"].values.pfh is None


def test_stated_values_are_not_filled_up():
    values = with_relay(part="750103", pl="d").assess().devices["K1"].values
    assert (values.pl, values.pfh, values.category) == ("d", None, None)


@pytest.mark.parametrize(("cases", "pl"), [((UseCase(pl="c"),), "c"), ((), None)])
def test_a_library_outranks_them_even_where_it_says_less(cases, pl):
    library = Library(name="own", manufacturer="Pilz", version="1", format="csv", file="own.csv", sha256="")
    part = Part(manufacturer="Pilz", part_number="750103", identifier="1", use_cases=cases, library=library)
    assessment = drawn(with_relay(part="750103", values_confirmed=True), "K1", feeds=([part],))
    values = assessment.devices["K1"].values
    assert (values.pl, values.pfh) == (pl, None)
    assert not assessment.functions[0].statements


def test_a_contactor_gets_its_b10d_but_no_credit_for_a_mirror_contact():
    c = basic()
    c.settings["defaults"] = {"ccf": 70, "beta_percent": 5, "principles_met": True}
    for tag in ("Q1", "Q2"):
        c.devices[tag] = {"part": "3RT2026-1BB40", "values_confirmed": True}
    assessment = c.assess()
    assert assessment.devices["Q1"].values.effective_b10d == approx(1.37e6, 1e-3)
    assert assessment.verdict == "incomplete"


@pytest.mark.parametrize(("nop", "pfh"), [(12_223, 2e-8), (12_224, None)])
def test_they_end_at_the_rate_of_operation_that_the_maker_names(nop, pfh):
    c = with_relay(part="SRB 301ST-230V", profile="PNOZ s4")
    c.settings["usage"] = {"nop": nop}
    assert c.assess().devices["K1"].values.pfh == pfh


def test_one_module_does_not_stand_for_a_controller():
    c = generated(circuits.safety_plc)
    c.devices["A1"] = {"link": c.devices["A1"]["link"], "part": "EL1904", "values_confirmed": True, **SETTLED}
    assert c.assess().verdict == "incomplete"


def test_a_joined_module_adds_its_pfh_and_asks_for_itself():
    c = generated(circuits.safety_plc)
    c.wire(PLUS, "A2:24V", MINUS, "A2:0V")
    c.devices["A1"]["join"] = "A2"
    c.devices["A2"] = {"part": "EL1904"}
    assessment = c.assess()
    assert assessment.devices["A1"].values.pfh == approx(2e-9 + 1.11e-9)
    assert "[device.A2]" in findings(assessment, "built-in-value")[0].setting
    c.devices["A2"]["part"] = "EL2904"  # it has a PFH, but no level
    assert findings(c.assess(), "data-missing")


def test_a_switchs_values_do_not_go_to_a_locking_mechanism():
    c = basic()
    c.functions[0]["subsystem"] = [{"device": "lock"}]
    c.settings["device"] = c.devices | {"lock": {"part": "440G-LZ", "values_confirmed": True}}
    assert findings(c.assess(), "data-missing")


def drive(part, *pins):
    c = generated(circuits.drive).without(("K1:14", "T1:STO1"), ("K1:24", "T1:STO2"))
    for output, pin in zip(("K1:14", "K1:24"), pins, strict=False):
        c.wire(output, f"T1:{pin}")
    c.devices["T1"] = {"part": part, "values_confirmed": True, "wiring_exclusion": "made up", **SETTLED}
    c.functions[0]["required_pl"] = "d"
    return c.assess()


@pytest.mark.parametrize(
    ("part", "pins", "passes"),
    [
        ("GA700", ["H1", "H2"], True),
        ("GA700", ["H1"], False),
        ("GA700", ["STO"], False),
        ("GA700", ["S1", "S2"], False),
        ("FC 302", ["37"], True),
        ("ACS580", ["37", "38"], False),
        ("ACS880-01-302A-5", ["IN1", "IN2"], True),
        ("ACS880-07", ["IN1", "IN2"], False),
    ],
)
def test_a_drive_needs_its_own_inputs_and_its_own_variant(part, pins, passes):
    assert (drive(part, *pins).verdict == "pass") == passes


@pytest.mark.parametrize(
    "text", ["ACS580", "ACS880-01-302A-5 door kit", "3SK1111", "3SK1111-1AB30", "PNOZ s4", "3RT2026-1AP00"]
)
def test_another_variant_is_not_identified(text):
    assert identified([text]) is None


def test_each_row_has_a_source_and_is_found_by_its_own_names():
    for part in built_in_parts():
        assert part.document and part.evidence in ("maker", "second-hand")
        for name in (part.part_number, part.name, *(each.replace("*", "X") for each in part.types)):
            assert identified([name]).name == part.name


def test_db_show_gives_source_values_and_terminals_with_no_database(run, database):
    out = run("db", "show", "750105").out
    assert all(text in out for text in ("Built in", "21397-EN-09", "2.34e-9", "S11-S12", "37-38(delayed)"))
    assert "13-14" in run("db", "show", "PNOZ X3").out
    assert not database.exists()


def test_db_search_lists_imported_parts_first(run, tmp_path):
    assert "built in, maker" in run("db", "search", "pnoz", "s4").out
    feed = tmp_path / "feed.csv"
    feed.write_text("manufacturer,part_number,name,pfh,pl\nPilz,750103,Relay like a PNOZ s3,1e-8,d\n")
    assert run("db", "import", feed).status == 0
    names = [part.name for part in sistema_bridge.Database().search("PNOZ s3")]
    assert names == ["Relay like a PNOZ s3", "PNOZ s3", "PNOZ s3"]
    assert [part.name for part in sistema_bridge.Database().show("750103")] == names[:1]


@pytest.mark.parametrize("keys", [{"profile": "PNOZ s3"}, {"part": "PNOZ s3"}])
def test_a_library_that_has_the_type_under_its_number_outranks_them(keys):
    library = Library(name="own", manufacturer="Pilz", version="1", format="csv", file="own.csv", sha256="")
    values = UseCase(pl="c", pfh=2e-6)
    part = Part(
        manufacturer="Pilz",
        part_number="750103",
        identifier="750103",
        name="relay",
        use_cases=(values,),
        library=library,
    )
    result = drawn(with_relay(**keys, values_confirmed=True), "K1", feeds=((part,),))
    assert (result.functions[0].pl, "Pilz 750103" in findings(result, "data-missing")[0].remedy) == (
        None,
        True,
    )


@pytest.mark.parametrize(
    ("keys", "parts"), [({"part": "750103", "profile": "PNOZ s4"}, ()), ({}, ("750103", "PNOZ s1"))]
)
def test_a_device_that_is_named_as_two_types_gets_none(keys, parts):
    assert drawn(with_relay(**keys, values_confirmed=True), "K1", parts=parts).verdict != "pass"


@pytest.mark.parametrize(("nop", "pl"), [(2, "e"), (1, None)])
def test_they_hold_only_for_the_makers_test_rate(nop, pl):
    circuit = with_relay(part="440R-S12R2", values_confirmed=True)
    circuit.functions[0]["nop"] = nop
    assert circuit.assess().functions[0].pl == pl


def test_a_one_wire_link_drives_no_contactor():
    circuit = with_relay(part="440R-S12R2", values_confirmed=True)
    assert circuit.assess().verdict == "pass"
    moved = circuit.without(("K1:24", "Q2:A1")).plus("K1:L11", "Q2:A1").assess()
    assert [finding.devices for finding in findings(moved, "does-not-run")] == [("Q2",)]

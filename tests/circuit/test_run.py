"""The sense of contacts, release and restart, and the faults of wires."""

import pytest

from ..support import circuits
from ..support.circuits import MINUS, PLUS, Circuit, basic, generated
from ..support.places import codes, finding


def one_switch(*contacts, required="e", **keys):
    c = Circuit()
    c.relay("K1")
    first, second = c.switch("S0", *contacts, **{"kind": "estop", "mechanism_exclusion": "made up", **keys})
    c.inputs("K1", [first], [second])
    c.two_contactors()
    c.function(["S0"], ["M1"], required)
    return c


def renamed(circuit, names):
    circuit.wires = [(names.get(a, a), names.get(b, b)) for a, b in circuit.wires]
    return circuit


@pytest.mark.parametrize(
    ("contacts", "wrong"),
    [
        (((13, 14), (23, 24)), "S0:13-14, S0:23-24"),
        (((1, 2), (3, 4)), "S0:3-4"),
        (((11, 12), (23, 24)), "S0:23-24"),
    ],
)
def test_a_make_contact_does_not_open_on_an_emergency_stop(contacts, wrong):
    result = one_switch(*contacts, required="a").assess()
    assert (result.verdict, finding(result, "wrong-contact").message.startswith(wrong)) == ("fail", True)


def test_make_contacts_on_a_switch_with_no_kind_are_a_question():
    circuit = one_switch((13, 14), (23, 24), required="b")
    del circuit.devices["S0"]["kind"]
    assert codes(circuit.assess(), "assumption") == {"kind-assumed"}


def test_restating_a_make_contact_as_a_break_contact_is_a_question():
    circuit = one_switch((13, 14), (21, 22), **{"break": [["13", "14"]]})
    assert codes(circuit.assess(), "assumption") == {"terminals-assumed"}


def test_one_switch_of_a_guards_pair_needs_direct_opening_action():
    circuit = renamed(basic(second=(13, 14)), {"B1:11": "B1:13", "B1:12": "B1:14"})
    assert (circuit.assess().functions[0].pl, "no-direct-opening" in codes(circuit.assess())) == ("b", True)
    circuit.devices["B1"]["opening_reason"] = "coded magnetic switches"
    assert circuit.assess().verdict == "pass"


def test_category_1_needs_direct_opening_action():
    circuit = renamed(generated(circuits.one_channel), {"B1:11": "B1:13", "B1:12": "B1:14"})
    circuit.devices["B1"]["opening_reason"] = "That serves only two channels."
    assert circuit.assess().functions[0].pl == "b"


def test_a_contact_of_unknown_sense_is_a_question_unless_its_partner_opens_directly():
    unnumbered = {"B1:11": "B1:a", "B1:12": "B1:b"}
    assert renamed(basic(), unnumbered).assess().verdict == "pass"
    assert codes(renamed(basic(second=(13, 14)), unnumbered).assess()) == {"contact-assumed"}


def test_a_feedback_loop_of_make_contacts_cannot_start():
    names = {f"Q{n}:2{end}": f"Q{n}:1{end + 2}" for n in (1, 2) for end in (1, 2)}
    assert "Q1:13-14, Q2:13-14" in finding(renamed(basic(), names).assess(), "does-not-run").message


ESTOP = ((11, 12), (21, 22))
RESET = ("K1:S12", "S1:13"), ("S1:14", "Q1:21")
NO_LATCH = generated(circuits.no_relay).without(("Q1:14", "S1:14"))


@pytest.mark.parametrize(
    "circuit",
    [
        one_switch(*ESTOP).plus("S1:13", "S1:14"),
        one_switch(*ESTOP).without(*RESET).plus("K1:S12", "Q1:21"),
        renamed(one_switch(*ESTOP), {"S1:13": "S1:11", "S1:14": "S1:12"}),
        NO_LATCH,  # S1 must then be a switch that stays closed
    ],
)
def test_an_emergency_stop_whose_release_restarts_the_load_is_an_error(circuit):
    assert codes(circuit.assess(), "error") == {"automatic-restart"}


def test_a_start_button_behind_a_relay_that_starts_by_itself_is_enough():
    c = one_switch(*ESTOP).without(*RESET, ("K1:14", "Q1:A1")).plus("K1:S12", "Q1:21")
    c.wire("K1:14", "S3:13", "S3:14", "Q1:A1", "K1:14", "Q1:13", "Q1:14", "Q1:A1")
    assert c.assess().verdict == "pass"


def test_a_restart_that_a_program_decides_is_a_question():
    circuit = one_switch(*ESTOP).without(*RESET).plus("A1:Q0.0", "Q1:21")
    asked = finding(circuit.assess(), "automatic-restart")
    assert (asked.severity, "A1:Q0.0" in asked.message) == ("assumption", True)
    circuit.functions[0]["restart_reason"] = "The relay needs an edge, which a button gives."
    assert circuit.assess().verdict == "pass"


def test_the_wire_faults_of_the_textbook_circuit():
    rows = {str(f.description): (f.survives, f.detection) for f in basic().assess().functions[0].wire_faults}
    assert len(rows) == 4 * 3 + 2
    assert all(survives for survives, _ in rows.values())
    assert rows["the wire at K1:S12 breaks"][1] == "the machine stops"
    assert rows["the wire at K1:S12 is shorted to the supply"][1] == "K1 sees its two channels disagree"
    assert rows["the wire at Q1:A1 is shorted to the supply"][1] == "the feedback loop of K1 stays open"
    assert rows["the wires at K1:S12 and K1:S22 touch"][1] == "K1 sees its test signals meet"
    assert rows["the wires at Q1:A1 and Q2:A1 touch"][1] is None


def test_a_short_that_loses_the_function_is_a_question_and_then_an_excluded_fault():
    circuit = generated(circuits.expander)
    (lost,) = [fault for fault in circuit.assess().functions[0].wire_faults if not fault.survives]
    assert (lost.device, lost.exclusion) == ("K2", "The wire stays in the enclosure.")
    del circuit.devices["K2"]["wiring_exclusion"]
    assert codes(circuit.assess(), "assumption") == {"short-undetected"}


def test_coils_behind_fuses_on_one_output_are_on_one_wire():
    circuit = basic().without(("K1:14", "Q1:A1"), ("K1:24", "Q2:A1"))
    circuit.wire("K1:14", "F1:1", "F1:2", "Q1:A1", "K1:14", "F2:1", "F2:2", "Q2:A1")
    assert finding(circuit.assess(), "shared-output").devices == ("Q1", "Q2")


def test_coils_that_are_switched_in_the_earthed_leg():
    circuit = basic()
    swapped = {"K1:13", "K1:23", "Q1:A2", "Q2:A2"}
    circuit.wires = [wire for wire in circuit.wires if swapped.isdisjoint(wire)]
    circuit.wire(MINUS, "K1:13", MINUS, "K1:23", PLUS, "Q1:A2", PLUS, "Q2:A2")
    assert finding(circuit.assess(), "earth-fault").devices == ("Q1", "Q2")
    circuit.devices["Q1"]["wiring_exclusion"] = circuit.devices["Q2"]["wiring_exclusion"] = "in the cabinet"
    assert circuit.assess().verdict == "pass"


@pytest.mark.parametrize(
    ("switched", "other", "found"), [("X0:N", "X0:L1", {"earth-fault"}), ("X0:L1", "X0:N", set())]
)
def test_a_heater_that_is_switched_only_in_its_neutral(switched, other, found):
    circuit = basic()
    circuit.wires = [
        w for w in circuit.wires if not any(p[:2] in ("X0", "M1") or p[3:] in tuple("123456") for p in w)
    ]
    circuit.wire(switched, "Q1:1", "Q1:2", "Q2:1", "Q2:2", "E1:1", "E1:2", other)
    circuit.devices["E1"] = {"kind": "load"}
    assert codes(circuit.assess()) == found


def test_an_undervoltage_release_stays_off_until_a_hand_closes_it():
    c = Circuit(devices={"Q1": {"b10d": 2e6}})
    c.chain("X0:L1", c.switch("S0", kind="estop"), "Q1:D1")
    c.wire("Q1:D2", "X0:N")
    c.motor("M1", ["Q1"])
    c.function(["S0"], ["M1"], "c")
    assert c.assess().verdict == "pass"


@pytest.mark.parametrize(("latch_fed_by", "verdict"), [("K1:34", "pass"), (PLUS, "fail")])
def test_a_run_relay_prevents_the_restart_only_if_the_emergency_stop_drops_it(latch_fed_by, verdict):
    c = one_switch(*ESTOP).without(*RESET, ("K1:14", "Q1:A1")).plus("K1:S12", "Q1:21", PLUS, "K1:33")
    c.wire(latch_fed_by, "S5:13", "S5:14", "K5:A1", latch_fed_by, "K5:13", "K5:14", "K5:A1", "K5:A2", MINUS)
    c.wire("K1:14", "K5:23", "K5:24", "Q1:A1")
    c.devices |= {"S5": {"kind": "other"}, "K5": {"b10d": 2e7}}
    c.functions[0] |= {"restart_reason": "K5 drops."} if verdict == "fail" else {}
    assert c.assess().verdict == verdict


def test_a_supply_that_is_earthed_at_its_switched_pole():
    assert finding(basic().plus(PLUS, "X0:PE").assess(), "earth-fault").devices == ("Q1", "Q2")
    assert basic().plus(MINUS, "X0:PE").assess().verdict == "pass"


def test_a_channel_that_switches_only_the_neutral():
    circuit = basic()
    circuit.wires = [
        w for w in circuit.wires if not any(p[:2] in ("X0", "M1") or (len(p) == 4 and p[0] == "Q") for p in w)
    ]
    circuit.wire("X0:L1", "Q1:1", "Q1:2", "E1:L", "E1:N", "Q2:2", "Q2:1", "X0:N")
    circuit.devices["E1"] = {"kind": "load"}
    assert codes(circuit.assess()) == {"earth-fault"}

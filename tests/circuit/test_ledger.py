"""Nothing passes that was not understood: paths, branches, loads and terminals."""

import pytest

from sistema_bridge import InputError

from ..support import circuits
from ..support.circuits import MINUS, PLUS, RATED, basic, generated
from ..support.places import codes, finding


def wired(circuit, wires, **devices):
    """The circuit with further wires, written as pairs of terminals, and further devices' keys."""
    changed = circuit.plus(*wires.replace("+24", PLUS).replace("0V ", f"{MINUS} ").split())
    changed.devices |= devices
    return changed


def estop():
    circuit = generated(circuits.estops_in_series)
    assert circuit.assess().verdict == "pass"
    return circuit


def poles(tag, starts, ends):
    return " ".join(
        f"{a} {tag}:{2 * n + 1} {tag}:{2 * n + 2} {b}"
        for n, (a, b) in enumerate(zip(starts, ends, strict=True))
    )


SECOND_MOTOR = poles("F2", circuits.PHASES, ("M2:U", "M2:V", "M2:W"))
THIRD_OUTPUT = "+24 K1:33 K1:34"


@pytest.mark.parametrize("tag", ["P1", "H1", "M7", "Y1", "F9", "R1", "G7", "S9"])
def test_no_letter_hides_a_switch_round_the_contactors(tag):
    result = wired(basic(), poles(tag, circuits.PHASES, ("M1:U", "M1:V", "M1:W"))).assess()
    assert f"X0:L1 > {tag}:1-2 > M1:U" in finding(result, "no-stop").message


def test_a_robot_whose_switched_terminal_has_another_name_is_asked_for_that_name():
    result = wired(basic(), f"{THIRD_OUTPUT} U1:7", U1={"profile": "ur-cb3-e-series"}).assess()
    found = finding(result, "no-stop")
    assert (found.message, found.question.key) == ("U1 is not stopped when B1, B2 is operated.", "terminals")
    assert "U1:7" in found.remedy


def test_a_bypass_that_is_tagged_as_a_terminal_strip_is_a_question():
    result = wired(basic(), poles("X7", circuits.PHASES, ("M1:U", "M1:V", "M1:W"))).assess()
    assert (result.verdict, finding(result, "unknown-feed").devices) == ("incomplete", ("X7",))


@pytest.mark.parametrize(("pins", "keys"), [("X1 X2", {"kind": "indicator"}), ("1 2", {}), ("A1 A2", {})])
def test_a_lamp_suppressor_or_coil_across_a_safety_contact_is_a_path(pins, keys):
    first, second = pins.split()
    result = wired(basic(), f"K1:13 P1:{first} P1:{second} K1:14", P1=keys).assess()
    assert f"K1:13-14 is bridged by P1:{first}-{second}" in finding(result, "output-bypassed").message


@pytest.mark.parametrize(
    ("wires", "tag"),
    [
        (f"{THIRD_OUTPUT} Z1:1 Z1:2 0V ", "Z1"),
        (f"{THIRD_OUTPUT} P1:1 P1:2 0V ", "P1"),  # a pump, or a lamp
        (f"{THIRD_OUTPUT} U1:SI0 +24 U1:24V U1:GND 0V ", "U1"),
        (f"{THIRD_OUTPUT} X3:1", "X3"),
        (f"{THIRD_OUTPUT} K7:A1 K7:A2 0V ", "K7"),
        ("+24 Q1:13 Q1:14 Z1:1 Z1:2 0V ", "Z1"),
        ("Q1:A1 MB1:1 MB1:2 0V ", "MB1"),
        ("Q1:A1 C1:+ C1:- 0V ", "C1"),
    ],
)
def test_a_switched_branch_does_not_vanish_beside_another_load(wires, tag):
    circuit = wired(basic(), wires)
    result = circuit.assess()
    assert (result.verdict, finding(result, "switched-branch").devices) == ("incomplete", (tag,))
    circuit.devices[tag] = {"outside": "It only signals."}
    assert circuit.assess().verdict == "pass"


def test_a_valve_on_the_third_output_is_a_single_channel():
    (function,) = wired(basic(), f"{THIRD_OUTPUT} MB1:1 MB1:2 0V ", MB1={"b10d": 2e7}).assess().functions
    assert (function.loads, function.pl) == (("M1", "MB1"), "c")


def test_a_drive_that_is_switched_on_a_terminal_we_do_not_know():
    wires = f"{THIRD_OUTPUT} T2:37 " + " ".join(
        f"X0:L{n} T2:L{n} T2:{p} M2:{p}" for n, p in enumerate("UVW", 1)
    )
    result = wired(basic(), wires).assess()
    assert (finding(result, "switched-branch").devices, finding(result, "load-running").devices) == (
        ("T2",),
        ("M2",),
    )


def test_terminals_tapped_between_the_contactors_are_a_load_and_those_passed_through_are_none():
    (function,) = wired(basic(), "Q1:2 X2:1 Q1:4 X2:2 Q1:6 X2:3").assess().functions
    assert (function.pl, "X2:1,2,3" in finding(function, "single-fault").message) == ("c", True)
    assert wired(basic().without(("Q1:2", "Q2:1")), "Q1:2 X2:1 X2:1 Q2:1").assess().verdict == "pass"


def test_an_emergency_stop_asks_about_each_load_that_it_leaves_running():
    circuit = wired(estop(), SECOND_MOTOR)
    result = circuit.assess()
    asked = finding(result.functions[0], "load-running")
    assert (result.verdict, asked.devices, asked.question.key) == ("incomplete", ("M2",), "outside")
    assert [(load.name, load.stopped_by[:1]) for load in result.loads] == [("M1", ("SF1",)), ("M2", ())]
    for function in circuit.functions:
        function["outside"] = "M2"
    assert circuit.assess().verdict == "pass"
    circuit.functions[0]["load"] = ["M1", "M2"]
    with pytest.raises(InputError, match="both a load and outside"):
        circuit.assess()


def test_a_load_that_no_function_stops_is_a_question_and_another_zones_is_none():
    circuit = wired(basic(), SECOND_MOTOR)
    assert [(f.code, f.devices) for f in circuit.assess().findings] == [("load-running", ("M2",))]
    circuit.devices["M2"] = {"outside": "The cabinet's fan"}
    result = circuit.assess()
    assert (result.verdict, result.loads[1].outside) == ("pass", "The cabinet's fan")
    assert not codes(generated(circuits.zones).assess())


def test_a_load_that_the_load_key_leaves_out_is_shown():
    circuit = basic()
    circuit.contactor("Q3", circuit.output("K1", 3))
    circuit.motor("M2", ["Q3"])
    circuit.functions[0]["load"] = "M1"
    result = circuit.assess()
    assert (result.functions[0].pl, finding(result, "load-left-out").devices) == ("e", ("M2",))


def behind_a_drive(extra):
    circuit = basic()
    names = {f"M1:{pin}": f"T1:L{n}" for n, pin in enumerate("UVW", 1)}
    circuit.wires = [(a, names.get(b, b)) for a, b in circuit.wires]
    return wired(circuit, "T1:U M1:U T1:V M1:V T1:W M1:W " + extra)


def test_a_shared_dc_link_is_a_question_and_a_braking_resistor_is_none():
    result = behind_a_drive("T1:DC+ T2:DC+ T1:DC- T2:DC- X0:L1 T2:L1").assess()
    assert "T1:DC+,DC-" in finding(result, "unknown-terminal").message
    assert behind_a_drive("T1:DC+ R1:1 R1:2 T1:BR").assess().verdict == "pass"


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [({}, "incomplete"), ({"senses": "MUTE"}, "incomplete"), ({"harmless": "MUTE"}, "pass")],
)
def test_a_muting_input_is_a_question(keys, verdict):
    circuit = wired(generated(circuits.light_curtain), "A1:Q0.0 B1:MUTE")
    circuit.devices["B1"] |= keys
    assert circuit.assess().verdict == verdict


@pytest.mark.parametrize(("wired_pin", "other"), [("STO1", "STO2"), ("STO_B", "STO_A")])
def test_one_wired_sto_input_is_one_channel(wired_pin, other):
    circuit = generated(circuits.drive).without(("K1:14", "T1:STO1"), ("K1:24", "T1:STO2"))
    (function,) = circuit.plus("K1:14", f"T1:{wired_pin}").assess().functions
    assert (function.pl, other in finding(function, "single-fault").message) == ("c", True)


def test_a_drive_with_sto_is_not_stopped_by_its_run_input():
    circuit = generated(circuits.drive).without(("K1:14", "T1:STO1"), ("K1:24", "T1:STO2"))
    result = wired(circuit, "+24 T1:STO1 +24 T1:STO2 K1:14 T1:DI1").assess()
    assert "G1:+ > T1:STO1" in finding(result, "no-stop").message


def test_the_message_follows_the_feed_through_the_coil_that_keeps_it():
    wires = poles("Q3", circuits.PHASES, ("M1:U", "M1:V", "M1:W")) + " A1:Q0.0 Q3:A1 Q3:A2 0V "
    message = finding(wired(basic(), wires).assess(), "no-stop").message
    assert "X0:L1 > Q3:1-2 > M1:U; A1:Q0.0 > Q3:A1" in message


def test_crossed_feeds_are_not_called_joined():
    circuit = basic().without(("B1:12", "K1:S12"), ("B2:12", "K1:S22"))
    result = circuit.plus("B1:12", "K1:S22", "B2:12", "K1:S12").assess()
    assert codes(result) & {"feeds-crossed", "channels-joined"} == {"feeds-crossed"}
    assert result.functions[0].pl == "c"


def test_after_a_failure_upstream_no_relay_is_to_be_explained_away():
    circuit = wired(
        generated(circuits.cascade), "B1:11 S5:13 S5:14 B1:12 B2:11 S5:23 S5:24 B2:12", S5={"kind": "other"}
    )
    result = circuit.assess()
    assert "B1:11-12 is bridged by S5:13-14" in finding(result, "input-bypassed").message
    assert [(f.devices, f.setting) for f in result.findings] == [(("K1",), "")]


def test_a_timed_contact_that_keeps_another_load_on_is_a_question():
    circuit = wired(basic(), f"{THIRD_OUTPUT} K5:A1 K5:A2 0V +24 K5:15")
    circuit.contactor("Q3", "K5:18")
    circuit.motor("M2", ["Q3"])
    assert finding(circuit.assess(), "switched-branch").devices == ("K5",)


def test_a_guard_with_solid_state_outputs_is_a_finished_subsystem():
    circuit = generated(circuits.light_curtain)
    circuit.devices["B1"] = {"kind": "guard", **RATED}
    assert circuit.assess().verdict == "pass"


def test_a_thermistor_relay_feeds_no_motor():
    assert (
        wired(basic(), "M1:T1 F3:T1 M1:T2 F3:T2 +24 F3:A1 F3:A2 0V ", F3={"kind": "relay"}).assess().verdict
        == "pass"
    )


def test_a_soft_starter_passes_the_power_on():
    circuit = basic()
    names = {"M1:U": "T1:1L1", "M1:V": "T1:3L2", "M1:W": "T1:5L3"}
    circuit.wires = [(a, names.get(b, b)) for a, b in circuit.wires]
    result = wired(circuit, "T1:2T1 M1:U T1:4T2 M1:V T1:6T3 M1:W", T1={"kind": "drive"}).assess()
    assert (result.verdict, result.functions[0].loads) == ("pass", ("M1",))


@pytest.mark.parametrize(
    ("wires", "found"),
    [
        ("A5:Q0.0 T1:STO_BYPASS", {"unknown-terminal"}),
        ("+24 T1:STO1_B T1:U2 M2:U T1:V2 M2:V", {"unknown-terminal", "duplicate-name"}),
        ("T1:L1_OUT M2:U T1:L2_OUT M2:V", {"load-running"}),
        ("A5:Q0.0 T1:DI1 T1:DC+ T2:DC+", set()),
    ],
)
def test_sto_does_not_answer_for_all_terminals_of_its_drive(wires, found):
    assert codes(wired(generated(circuits.drive), wires).assess()) == found


def test_a_contactor_with_no_drawn_load_that_the_emergency_stop_misses():
    circuit = wired(estop(), "A5:Q0.0 Q3:A1 Q3:A2 0V ", Q3={"kind": "contactor"})
    assert finding(circuit.assess(), "load-running").devices == ("Q3",)


@pytest.mark.parametrize(
    "wires",
    [
        "K1:33 U1:1 K1:34 U1:2",
        "K1:33 U1:13 K1:34 U1:14",
        "K1:33 U1:1 K1:34 Q1:43 Q1:44 U1:2",
        "K1:33 U1:3 K1:34 U1:2 Q1:43 U1:1 Q1:44 U1:4",
    ],
)
def test_an_unknown_device_in_a_volt_free_loop_is_asked_about(wires):
    result = wired(estop(), wires).assess()
    assert (result.verdict != "pass", finding(result, "switched-branch").devices) == (True, ("U1",))

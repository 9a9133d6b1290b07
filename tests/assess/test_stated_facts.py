"""What the project file states is used, held against the wiring, and shown."""

import pytest

import sistema_bridge

from ..support import circuits
from ..support.circuits import MINUS, PLUS, RATED, Circuit, basic, generated, saved
from ..support.places import codes, finding


def with_a_module(**keys):
    circuit = generated(circuits.safety_plc)
    circuit.wires = [tuple(pin.replace("A1:O", "A3:O") for pin in wire) for wire in circuit.wires]
    circuit.devices["A1"]["join"] = "A3"
    circuit.devices["A3"] = keys
    return circuit.assess()


def test_a_joined_modules_rating_is_added():
    result = with_a_module(pfh=5e-8, pl="d")
    assert (result.functions[0].pl, result.devices["A1"].values.pfh) == ("d", pytest.approx(2e-9 + 5e-8))


@pytest.mark.parametrize("keys", [{"b10d": 1000}, {"mirror_contacts": False}])
def test_a_key_of_a_joined_device_that_has_no_effect_is_a_question(keys):
    assert next(iter(keys)) in finding(with_a_module(**keys), "key-unused").message


def test_a_joined_card_with_no_rating_is_a_question():
    assert (with_a_module().verdict, with_a_module(terminals_confirmed=True).verdict) == (
        "incomplete",
        "pass",
    )


@pytest.mark.parametrize(("keys", "pl"), [({"pl": "c"}, "c"), ({"sil": 2}, "d"), ({"category": "B"}, "b")])
def test_a_level_beside_a_b10d_caps_the_subsystem(keys, pl):
    circuit = basic()
    circuit.devices["B1"] |= keys
    assert circuit.assess().functions[0].pl == pl


def test_rated_switches_with_plain_contacts_mask_each_other():
    c = Circuit()
    c.relay("K1")
    c.inputs("K1", *zip(*(c.switch(tag, (11, 12), (21, 22)) for tag in ("B1", "B2")), strict=True))
    c.two_contactors()
    for tag in ("B1", "B2"):
        c.devices[tag] = {"kind": "guard", **RATED}
        c.function([tag], ["M1"])
    assert [function.pl for function in c.assess().functions] == ["d", "d"]


FEED = """Manufacturer,Part number,Use case,Role,PFH,PL
Made up,EX-PLC,Input / Dual-channel,logic,1e-10,e
Made up,EX-PLC,Logic function / Processing,logic,2e-10,e
Made up,EX-PLC,Logic function / Expansion interface,logic,1e-11,e
Made up,EX-PLC,Output / Dual-channel,logic,4e-10,e
Made up,EX-PLC,Output / Single-channel,logic,8e-10,d
Made up,EX-SENSOR,Sensor,input,1e-9,e
"""


def with_use_case(folder, circuit, **keys):
    circuit.devices["A1"] = {"link": circuit.devices["A1"]["link"], "settings_confirmed": True, **keys}
    circuit.settings["libraries"] = ["feed.csv"]
    (folder / "feed.csv").write_text(FEED)
    return sistema_bridge.check(saved(circuit, folder))


def test_the_use_cases_of_all_sections_add_up(tmp_path):
    result = with_use_case(tmp_path, generated(circuits.safety_plc), part="EX-PLC", use_case=[1, 2, 4])
    assert (result.verdict, result.devices["A1"].values.pfh) == ("pass", pytest.approx(7e-10))


@pytest.mark.parametrize(
    ("keys", "why"),
    [
        ({"part": "EX-PLC", "use_case": [1, 2]}, "output is left out"),
        ({"part": "EX-PLC", "use_case": [1, 3, 4]}, "logic is left out"),
        ({"part": "EX-SENSOR"}, "another role"),
    ],
)
def test_a_use_case_is_held_against_the_sections_and_the_role(tmp_path, keys, why):
    result = with_use_case(tmp_path, generated(circuits.safety_plc), **keys)
    assert why in finding(result, "use-case-conflict").message


def test_a_use_case_for_two_outputs_does_not_serve_one(tmp_path):
    circuit = generated(circuits.safety_plc).without(("A1:O1", "Q2:A1")).plus("A1:O0", "Q2:A1")
    circuit.devices["A1"]["link"][0]["outputs"] = ["O0"]
    result = with_use_case(tmp_path, circuit, part="EX-PLC", use_case=[1, 2, 4])
    assert ("use-case-conflict" in codes(result), result.functions[0].pl) == (True, "d")


def in_parallel():
    circuit = basic()
    circuit.wires = [
        w for w in circuit.wires if not any(p[:2] in ("X0", "M1") or p[3:] in tuple("123456") for p in w)
    ]
    circuit.motor("M1", ["Q1"])
    circuit.motor("M1", ["Q2"])
    return circuit


def test_in_series_with_does_not_overrule_drawn_poles():
    for circuit, expected in ((in_parallel(), ("c", {"key-conflict"})), (basic(), ("e", set()))):
        circuit.devices["Q1"]["in_series_with"] = "Q2"
        result = circuit.assess()
        assert (result.functions[0].pl, codes(result, "error")) == expected


def test_a_contactor_as_the_load_stands_for_what_it_feeds():
    circuit = basic().plus("X0:L1", "S9:13", "S9:14", "M1:U")
    circuit.functions[0]["load"] = "Q2"
    assert finding(circuit.assess(), "no-stop").devices == ("M1",)


def test_switched_and_senses_do_not_hide_a_feed():
    circuit = basic().plus("G2:+", "Q1:A1", "G2:-", MINUS, "A9:Q0.0", "Q2:A1")
    circuit.devices |= {"G2": {"kind": "supply"}, "A9": {"senses": "Q0.0"}}
    circuit.settings["switched"] = ["Q1:A1"]
    result = circuit.assess()
    assert [f.devices for f in result.findings if f.code == "key-conflict"] == [("G2",), ("A9",)]
    assert "no-stop" in codes(result)


@pytest.mark.parametrize(("tester", "pl"), [("P1", "c"), ("K1", "c"), ("Q2", "d")])
def test_a_test_channel_must_be_able_to_stop_the_load(tester, pl):
    circuit = basic().without(("K1:24", "Q2:A1")).plus("K1:Y32", "P1:X1", "P1:X2", MINUS, "A9:O1", "Q2:A1")
    circuit = circuit.without(("Q1:22", "Q2:21"), ("Q2:22", "K1:S34")).plus("Q1:22", "K1:S34")
    circuit.devices["P1"] = {"kind": "indicator", "mttfd_years": 100}
    circuit.functions[0]["subsystem"] = [{"channels": [["Q1"]], "test_channel": [tester], "category": "2"}]
    assert circuit.assess().functions[0].pl == pl


def test_a_standard_plc_with_a_link_reaches_pl_b():
    circuit = generated(circuits.safety_plc)
    circuit.devices["A1"] = {"link": circuit.devices["A1"]["link"], "mttfd_years": 100}
    assert (circuit.assess().functions[0].pl, "standard-plc" in codes(circuit.assess())) == ("b", True)


def test_a_contactors_weld_cannot_be_excluded():
    circuit = generated(circuits.one_channel)
    before = circuit.assess().functions[0].iso.pfh
    circuit.devices["Q1"]["fault_exclusion"] = "oversized"
    (function,) = circuit.assess().functions
    assert (function.iso.pfh, function.statements, "exclusion-refused" in codes(function)) == (
        before,
        (),
        True,
    )


def test_check_lists_each_exclusion_and_reason_and_which_function_stops_which_load(tmp_path, run):
    circuit = generated(circuits.estops_in_series).plus("X0:L1", "M2:U", "X0:L2", "M2:V", "X0:L3", "M2:W")
    circuit.devices["Q1"] |= {"dc_percent": 99, "dc_reason": "n/a"}
    circuit.devices["M2"] = {"outside": "a fan"}
    out = run("check", saved(circuit, tmp_path)).out
    expected = (
        "S11, mechanism_exclusion: made up",
        "Q1, dc_reason: n/a",
        "M1  stopped by SF1, SF2",
        "M2  outside: a fan",
    )
    assert [line for line in expected if line not in out] == []


def test_an_excluded_fault_is_not_shown_as_lost(tmp_path, run):
    project = saved(generated(circuits.estops_in_series), tmp_path)
    page = sistema_bridge.report(project, tmp_path / "r.html").path.read_text(encoding="utf-8")
    row = page.partition("the mechanism of S11 does not move")[2].partition("</tr>")[0]
    assert (">excluded<" in row, "LOST" in run("explain", project).out) == (True, False)
    assert "Which function stops which load" in page


@pytest.mark.parametrize(("kind", "tag"), [(circuits.valves, "Y1"), (circuits.expander, "K2")])
def test_the_feedback_contact_of_a_valve_or_expander_is_not_trusted_unasked(kind, tag):
    circuit = generated(kind)
    circuit.settings["defaults"] = {"ccf": 70, "principles_met": True}
    asked = [f.devices for f in circuit.assess().functions[0].findings if f.code == "mirror-contact-assumed"]
    assert [tag in devices for devices in asked] == [True]
    circuit.devices[tag]["mirror_contacts"] = False
    assert circuit.assess().verdict == "fail"


@pytest.mark.parametrize(
    ("measures", "verdict"),
    [
        (
            ["failure-analysis", "field-feedback", "rated-conditions", "emi-immunity"],
            "pass",
        ),  # two whole groups
        (["different-principles", "different-timing", "failure-analysis", "emi-immunity"], "incomplete"),
    ],
)
def test_the_recalled_points_of_the_iec_checklist_are_not_trusted_unasked(measures, verdict):
    circuit = basic()
    circuit.settings["defaults"] = circuit.project()["defaults"] | {"beta_percent": measures}
    circuit.functions[0]["required_sil"] = 3
    assert circuit.assess().verdict == verdict


def test_the_wear_of_a_contactor_that_a_program_cycles_is_a_question():
    circuit = basic().without(("K1:14", "Q1:A1"))
    circuit.wire("A1:Q0.0", "K5:A1", "K5:A2", MINUS, "K1:14", "K5:13", "K5:14", "Q1:A1")
    assert finding(circuit.assess(), "wear-assumed").devices == ("Q1",)
    circuit.devices["Q1"]["nop"] = 50_000
    assert circuit.assess().verdict == "pass"


@pytest.mark.parametrize(("b10d", "verdict"), [(2_000_000, "pass"), (200_000, "incomplete")])
def test_wear_by_hand_is_a_question_only_where_it_could_cost_the_level(b10d, verdict):
    circuit = generated(circuits.no_relay)
    circuit.devices["Q1"]["b10d"] = b10d
    assert circuit.assess().verdict == verdict


def test_a_devices_usage_is_no_less_than_the_demands_that_operate_it():
    circuit = basic()
    circuit.devices["Q1"]["nop"] = 10
    assert circuit.assess().devices["Q1"].nop == 220 * 16


@pytest.mark.parametrize(
    ("wires", "pins"),
    [
        (["A9:Q0.0", "Q1:A1"], ["Q0.0"]),
        (["B1:11", "A9:13", "A9:14", "B1:12"], ["13", "14"]),
    ],
)
def test_harmless_does_not_hide_an_output_or_a_switch(wires, pins):
    circuit = basic().plus(*wires)
    circuit.devices["A9"] = {"kind": "other", "harmless": pins}
    assert (circuit.assess().verdict, "key-conflict" in codes(circuit.assess())) == ("fail", True)


def test_harmless_does_not_hide_a_second_winding():
    circuit = basic().plus("X0:L1", "M1:2U", "X0:L2", "M1:2V")
    circuit.devices["M1"] = {"kind": "load", "harmless": ["2U", "2V"]}
    assert "no-stop" in codes(circuit.assess())


@pytest.mark.parametrize("pins", ["U1 V1 W1", "L1 L2 L3"])
def test_the_kind_other_does_not_hide_a_three_phase_load(pins):
    circuit = basic().plus(*(p for n, pin in enumerate(pins.split(), 1) for p in (f"X0:L{n}", f"M2:{pin}")))
    circuit.devices["M2"] = {"kind": "other"}
    assert finding(circuit.assess(), "load-running").devices == ("M2",)


def test_a_relay_is_no_reset_button():
    circuit = generated(circuits.estops_in_series).plus("A1:Q0.0", "S1:A1", "S1:A2", MINUS)
    circuit.devices["S1"] = {"kind": "reset"}
    assert codes(circuit.assess(), "assumption") == {"automatic-restart"}


def test_a_timed_contact_that_is_stated_as_feedback_is_a_question():
    circuit = (
        basic().without(("Q1:22", "Q2:21"), ("Q2:22", "K1:S34")).plus("Q1:22", "Q2:55", "Q2:56", "K1:S34")
    )
    circuit.devices["Q2"]["break"] = [["55", "56"]]
    assert codes(circuit.assess(), "assumption") == {"terminals-assumed"}


def test_a_program_that_opens_the_input_circuit_wears_the_contactors():
    circuit = basic().without(("B1:12", "K1:S12"))
    circuit.wire("A1:Q0.0", "K5:A1", "K5:A2", MINUS, "B1:12", "K5:13", "K5:14", "K1:S12")
    assert finding(circuit.assess(), "wear-assumed").devices == ("Q1", "Q2")


def test_a_contactor_operates_as_often_as_the_relay_that_feeds_its_coil():
    circuit = basic().without(("K1:14", "Q1:A1"))
    circuit.wire("A1:Q0.0", "K5:A1", "K5:A2", MINUS, "K1:14", "K5:13", "K5:14", "Q1:A1")
    circuit.devices["Q1"]["nop"], circuit.devices["K5"] = 5000, {"nop": 2_000_000}
    assert finding(circuit.assess(), "wear-assumed").devices == ("Q1",)


def test_an_emergency_stop_asks_about_a_load_that_the_load_key_leaves_out():
    circuit = generated(circuits.estops_in_series)
    circuit.contactor("Q3", circuit.output("K1", 3))
    circuit.motor("M2", ["Q3"])
    for function in circuit.functions:
        function["load"] = "M1"
    result = circuit.assess()
    assert codes(result, "assumption") == {"load-left-out"}
    assert (result.loads[1].stopped_by, result.loads[1].switched_by[0]) == ((), "SF1")


def test_merging_lends_no_dc_to_contactors_that_nothing_monitors():
    circuit = basic().without(("S1:14", "Q1:21"), ("Q2:22", "K1:S34")).plus("S1:14", "K1:S34")
    circuit.devices["Q1"]["b10d"] = circuit.devices["Q2"]["b10d"] = 4e9
    circuit.functions[0]["merge"] = True
    assert circuit.assess().functions[0].pl == "c"


@pytest.mark.parametrize("tag", ["K1", "Q1", "B7"])
def test_a_higher_usage_of_what_switches_a_contactor_or_moves_with_it_is_a_question(tag):
    circuit = basic().without((PLUS, "K1:23")).plus(PLUS, "B7:11", "B7:12", "K1:23")
    circuit.devices["Q1"]["b10d"], circuit.devices["Q2"]["nop"] = 1e9, 4000
    assert circuit.assess().verdict == "pass"
    circuit.devices[tag] = circuit.devices.get(tag, {}) | {"nop": 2_880_000}
    assert "Q2" in finding(circuit.assess(), "wear-assumed").devices


def test_a_sil_is_not_lifted_by_a_stated_sff_or_given_without_the_principles():
    circuit = generated(circuits.one_channel)
    del circuit.functions[0]["required_pl"]
    circuit.functions[0] |= {"required_sil": 1, "subsystem": [{"channels": [["Q1"]], "sff_percent": 99.5}]}
    assert "structure-assumed" in codes(circuit.assess())
    circuit = basic()
    circuit.functions[0] |= {"required_pl": None, "required_sil": 3}
    circuit.settings["defaults"] = circuit.project()["defaults"] | {"principles_met": False}
    assert circuit.assess().verdict == "incomplete"


def test_a_solenoid_valves_faults_cannot_be_excluded():
    circuit = generated(circuits.valves)
    circuit.devices["Y1"]["fault_exclusion"] = "a well-tried spring"
    assert "exclusion-refused" in codes(circuit.assess())

import pytest

import sistema_bridge
from sistema_bridge import Database, InputError

from ..support.places import codes, edit
from ..support.vdma import case, device, library

LISTED = """\
[usage]
nop = 1000
[defaults]
ccf = ["separation", "overload-protection", "emc", "environment"]
principles_met = true
[device.K1]
{}
[[function]]
name = "F"
required_pl = "d"
[[function.subsystem]]
device = "K1"
"""


@pytest.fixture
def listed(tmp_path):
    def checked(lines, **settings):
        (tmp_path / "p.toml").write_text(LISTED.format(lines), encoding="utf-8")
        return sistema_bridge.check(tmp_path / "p.toml", settings=settings)

    return checked


@pytest.fixture
def stocked(tmp_path):
    def imported(devices, version="1.0"):
        (tmp_path / "lib.xml").write_bytes(library(devices, version=version))
        Database().import_files(tmp_path / "lib.xml")

    return imported


def rated(pl, pfh, *keys):
    return case(f"<PL>PL_{pl}</PL><PFH_d>{pfh}</PFH_d><TM_T1>20</TM_T1>", keys=keys or ("Logic",))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cycle_seconds", "cycle_secs", r"line 13 \(usage.cycle_secs\).*Did you mean 'cycle_seconds'"),
        ("settings_confirmed = true", "b10D = 5", r"line 21 \(device.K1.b10D\).*'b10d'"),
        ("= 900", "= 0", r"usage.cycle_seconds.*>="),
        ("= 900", "= nan", "cycle_seconds"),
        ("= 900", "= inf", "cycle_seconds"),
        ("= 900", '= "900"', "expected a number"),
        ("= 900", "= 900\nnop = 5", "only one of"),
        ('pl = "e"', 'pl = "f"', r"line 26.*not one of a, b, c, d, e"),
        ("ccf = 70", 'ccf = ["luck"]', "unknown measure"),
        ("beta_percent = 5", "beta_percent = 0.05", "fraction"),
        ("settings_confirmed = true", "dc_percent = 0.99", "fraction"),
        ("settings_confirmed = true", 'fault_exclusion = ""', "fault_exclusion"),
        ("settings_confirmed = true", 'profile = "PNOZ s9"', "no profile"),
        ("device.K1", "device.K11", "no device 'K11'.*'K1'"),
        ("[device.K1]", '[device."-K1"]\n[device.K1]', "same device"),
        ('"B2"]', '"B7"]', r"line 25.*no device 'B7'"),
        ("required_sil = 3", "risk = { s = 2 }", "give all of"),
        ("format = 1", "format = 2", "newer release"),
        ("format = 1", "format = ", "line 2"),
        ("guard-door.qet", "gone.qet", "gone.qet: no such file"),
    ],
)
def test_mistakes_are_named_with_their_place(example, old, new, message):
    edit(example, old, new)
    with pytest.raises(InputError, match=message):
        sistema_bridge.check(example)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("cycle_seconds = 900", "usage-assumed"),
        ("ccf = 70", "ccf-assumed"),
        ("beta_percent = 5", "beta-assumed"),
        ("principles_met = true", "principles-assumed"),
        ("settings_confirmed = true", "setting-assumed"),
        ('required_pl = "e"\nrequired_sil = 3', "no-required-level"),
    ],
)
def test_whatever_is_left_out_makes_it_incomplete(example, run, line, code):
    edit(example, line, "")
    result = sistema_bridge.check(example)
    assert (codes(result, "assumption"), run("check", example).status) == ({code}, 3)
    assert all(f.setting for f in result.functions[0].findings if f.severity == "assumption")


def test_a_standard_that_is_not_required_neither_blocks_nor_is_guessed(example):
    edit(example, 'required_pl = "e"', "")
    edit(example, "ccf = 70", "")
    (function,) = sistema_bridge.check(example).functions
    assert (function.verdict, function.pl, function.sil) == ("pass", None, 3)


def test_the_higher_of_level_and_risk_is_required(example):
    edit(
        example,
        'required_pl = "e"\nrequired_sil = 3',
        'required_pl = "b"\nrisk = { s = 2, f = 2, p = 1, se = 3, fr = 5, pr = 4, av = 3 }',
    )
    (function,) = sistema_bridge.check(example).functions
    assert (function.iso.required, function.iec.required) == ("d", 2)


def test_missing_data_fail_only_if_the_rest_already_misses(example):
    edit(example, "settings_confirmed", 'profile = "PNOZ s4"\npart = "EX-SR-5"\nsettings_confirmed')
    result = sistema_bridge.check(example)
    assert (result.verdict, result.functions[0].pl) == ("incomplete", None)
    assert "EX-SR-4" in next(f.remedy for f in result.functions[0].findings if f.code == "data-missing")
    assert sistema_bridge.check(example, settings={"defaults.ccf": "50"}).verdict == "fail"


def test_differing_use_cases_give_the_worst_as_an_assumption(listed, stocked):
    stocked(device(cases=rated("e", "5E-9", "Logic", "slow") + rated("d", "1E-9", "Logic", "fast")))
    worst = listed('part = "100001"').functions[0]
    assert (worst.pl, worst.iso.pfh, codes(worst, "assumption")) == ("d", 5e-9, {"use-case-assumed"})
    assert "1: 100001 Logic / slow; 2: 100001 Logic / fast" in worst.findings[0].message
    for choice in ("2", '"fast"'):
        assert listed(f'part = "100001"\nuse_case = {choice}').functions[0].iso.pfh == 1e-9
    with pytest.raises(InputError, match="no use case 'none'"):
        listed('part = "100001"\nuse_case = "none"')


def test_a_modular_controllers_sections_add_up(listed, stocked):
    stocked(
        device(cases=rated("e", "1E-9", "Input") + rated("e", "2E-9", "Logic") + rated("d", "4E-9", "Output"))
    )
    function = listed('part = "100001"').functions[0]
    assert (function.pl, function.iso.pfh) == ("d", pytest.approx(7e-9, rel=1e-9, abs=0))


def test_an_archived_revision_warns_and_can_be_ruled_out(listed, stocked):
    old = device(
        identifier="old", cases=rated("d", "9E-9"), extra="<Revision>V1</Revision><Archive>true</Archive>"
    )
    stocked(old + device(cases=rated("e", "1E-9"), extra="<Revision>V2</Revision>"))
    assert codes(listed("part = 100001")) == {"part-archived", "use-case-assumed"}
    assert (
        listed('part = 100001\nrevision = "V2"').functions[0].pl,
        codes(listed('part = 100001\nrevision = "V2"')),
    ) == ("e", set())


def test_an_earlier_assessment_can_be_reproduced(listed, stocked):
    stocked(device(cases=rated("e", "1E-9")), "1.0")
    stocked(device(cases=rated("e", "3E-9")), "2.0")
    assert listed('part = "100001"').functions[0].iso.pfh == 3e-9
    assert listed('part = "100001"', **{"library_versions.Example": '"1.0"'}).functions[0].iso.pfh == 1e-9


@pytest.mark.parametrize(
    ("part", "settings", "field", "value"),
    [
        ("generic-contactor", {}, "b10d", 1_300_000),
        ("generic-contactor", {"iso13849": "2006"}, "b10d", 2_000_000),
        ("generic-hydraulic", {"usage.nop": "249999"}, "mttfd_years", 1200),
        ("generic-hydraulic", {"usage.nop": "250000"}, "mttfd_years", 600),
        ("generic-hydraulic", {"usage.nop": "1000000"}, "mttfd_years", 150),
        ("generic-hydraulic", {"iso13849": "2006"}, "mttfd_years", 150),
    ],
)
def test_generic_values_follow_edition_and_usage(listed, part, settings, field, value):
    assert getattr(listed(f'part = "{part}"', **settings).devices["K1"].values, field) == value


def test_a_mission_longer_than_a_parts_own_calls_for_its_replacement(listed):
    assert {"replace-at-mission-time", "long-mission"} <= codes(
        listed('pfh = 1e-9\npl = "e"', mission_years="30")
    )


def test_a_small_dangerous_share_shortens_t10d_from_2023(listed):
    lines = "b10 = 6000\nrdf_percent = 20"
    assert [listed(lines, iso13849=e).devices["K1"].replace_after_years for e in ("2015", "2023")] == [
        None,
        pytest.approx(12),
    ]


def test_a_pfh_without_a_level_is_an_assumption(listed):
    assert codes(listed("pfh = 1e-9"), "assumption") == {"level-assumed"}

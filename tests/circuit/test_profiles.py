import pytest

import sistema_bridge
from component_db.profiles import built_in_profiles

from ..support.circuits import MINUS, PLUS, RATED, Circuit
from ..support.places import edit

# Channel 1, channel 2 and start loop, from the makers' documents and drawings that each profile cites.
TERMINALS = {
    "PNOZ s4": "S11 S12 S21 S22 S12 S34",
    "PNOZ s3": "S11 S12 S21 S22 S12 S34",
    "PNOZ X2.8P": "S11 S12 S21 S22 S12 S34",
    "3SK1111-1AB30": "T1 IN1 T2 IN2 T4 INF/S",
    "XPSAF5130P": "S11 S12 S21 S22 S33 S34",
    "XPSUAF13AP": "S11 S12 S21 S22 Y1 Y2",
    "G9SA-301": "T11 T12 T21 T22 T31 T32",
    "G9SE-201": "T11 T12 T21 T22 T31 T32",
    "MSR127RP": "S11 S12 S21 S22 S12 S34",
}


@pytest.mark.parametrize("name", TERMINALS)
def test_each_relay_wired_by_its_manual_gives_pl_e(name):
    pins = [f"K1:{pin}" for pin in TERMINALS[name].split()]
    c = Circuit(
        devices={"K1": {"part": name, "settings_confirmed": True, "terminals_confirmed": True, **RATED}}
    )
    c.wire(PLUS, "K1:A1", MINUS, "K1:A2")
    if name == "PNOZ X2.8P":
        c.wire("K1:S11", "K1:S52")
    c.chain(pins[0], c.switch("B1"), pins[1])
    c.chain(pins[2], c.switch("B2"), pins[3])
    c.chain(pins[4], c.button("S1") + c.mirror("Q1", "Q2"), pins[5])
    c.contactor("Q1", c.output("K1", 1))
    c.contactor("Q2", c.output("K1", 2))
    c.motor("M1", ["Q1", "Q2"])
    c.function(["B1", "B2"], ["M1"])
    assert c.assess().verdict == "pass"


SIMILAR = """
PNOZ s4.1; PNOZ s40; PNOZ s30; PNOZ s10; PNOZ s50; PNOZ X3.1; PNOZ X10; PNOZ X3P; PZE X4.1P; PZE X4V;
PSEN cs3.1n; PSEN cs3.19; XPS-AK; XPS-ATE; G9SA-321; G9SE-221-T30; 3SK1121; MSR138.1DP; LG 5925.48;
BO 5988.21; SRB 301ST; ACS580-07; ACS580-07-0495A-4; ACS8800; ATV312; ATV3; FC 301; FC 3020; SINAMICS G120C;
FR-E700; PowerFlex 523; UR100; RSS 360; CES-AR-C01; 7501040; 1777301
"""


@pytest.mark.parametrize("text", [text.strip() for text in SIMILAR.split(";")])
def test_a_similar_type_gets_no_profile(text):
    assert built_in_profiles().named_in(text) == ()


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("PNOZ s11 24VDC", "Pilz PNOZ s11"),
        ("PNOZs1", "Pilz PNOZ s1"),
        ("440R-EM4R2D", "Rockwell GSR EMD"),
        ("GSR DIS", "Rockwell GSR DIS"),
        ("XPSAFL5130", "Schneider XPS-AFL"),
        ("ATV320U07N4B", "Schneider ATV320"),
        ("ACS880-01-302A-5", "ABB ACS880"),
        ("BO 5988.47", "Dold BO 5988.47"),
    ],
)
def test_a_type_gets_its_own_profile_alone(text, name):
    assert [profile.name for profile in built_in_profiles().named_in(text)] == [name]


def test_no_type_name_is_found_by_the_profile_of_another_type():
    profiles = built_in_profiles()
    for name in (name for profile in profiles for name in profile.matches):
        found = profiles.named_in(name.replace("*", ""))
        assert found and all(name in profile.matches for profile in found), name


def test_each_profile_has_its_own_name_and_says_how_sure_it_is():
    profiles = built_in_profiles()
    assert len({profile.name for profile in profiles}) == len(profiles)
    for profile in profiles:
        assert profiles.called(profile.name) == (profile,)
        assert profile.source and profile.evidence in ("maker", "schematic", "second-hand")
        assert profile.unconfirmed or profile.evidence != "second-hand"


def test_a_users_own_profile(example):
    profile = example.parent / "mine.toml"
    profile.write_text(
        'name = "Mine 1"\nsource = "made up"\nsupply = ["A1", "A2"]\nstart = '
        '[{ feed = "S12", pin = "S34" }]\n'
        'inputs = [{ feed = "S11", pin = "S12" }, { feed = "S21", pin = "S22" }]\noutputs = [["13", '
        '"14"], ["23", "24"]]\n'
    )
    edit(example, "libraries", 'profiles = ["mine.toml"]\nlibraries')
    edit(example, "settings_confirmed = true", 'profile = "Mine 1"')
    assert sistema_bridge.check(example).verdict == "pass"
    edit(profile, "outputs", "outptus")
    with pytest.raises(sistema_bridge.InputError, match=r"line 6.*Did you mean 'outputs'"):
        sistema_bridge.check(example)

"""Four real EPLAN prints against model-labelled samples of their connections."""

import csv

import pytest

import sistema_bridge

from ..support.places import channels, codes, finding, real


def nets_by_terminal(netlist):
    found = {}
    for number, net in enumerate(netlist.nets):
        for pin in net.pins:
            found.setdefault(str(pin).partition("#")[0], set()).add(number)
    return found


@pytest.mark.parametrize("name", ["match", "ekn", "stardelta", "ap-board"])
def test_each_sampled_pair_is_on_one_net(name):
    nets = nets_by_terminal(sistema_bridge.read_netlist(real(f"pdf/{name}.pdf")))
    lines = real(f"pdf/{name}.answers.csv").read_text(encoding="utf-8-sig").splitlines()
    pairs = list(csv.reader(lines[1:], delimiter=";"))
    assert len(pairs) > 30
    assert [
        (one, other) for one, other in pairs if nets.get(one, set()).isdisjoint(nets.get(other, ()))
    ] == []


@pytest.mark.parametrize(
    ("name", "place", "apart"),
    [
        (
            "match",
            "=MATCH",
            ["+K01-K0:S33", "+K01-K0:S34", "+K01-K0:S43", "+K01-K0:S44", "+K01-K0:Y1", "+K01-K0:Y2"],
        ),
        (
            "match",
            "=MATCH",
            ["+F1-S2:X1", "+F1-S2:X2", "+K01-K0:13", "+K01-K0:14", "+K01-K1:13", "+K01-K1:14"],
        ),
        (
            "ekn",
            "=NM",
            ["+SAFE-S1:13", "+SAFE-S1:14", "+SAFE-S1:22", "+MC-S1:14", "+SAFE-100K1:A1", "+SAFE-100K1:A2"],
        ),
        (
            "stardelta",
            "=PC",
            ["-Q1:1/L1", "-Q1:3/L2", "-Q1:5/L3", "-Q1:2/T1", "-Q1:4/T2", "-Q1:6/T3", "-Q2:2/T1"],
        ),
        ("ap-board", "=Schema+VB DBaut", ["-X3:40", "-X3:41", "-U2:13", "-U2:14", "-S0:21", "-S0:22"]),
    ],
)
def test_what_the_pages_show_apart_is_apart(name, place, apart):
    nets = nets_by_terminal(sistema_bridge.read_netlist(real(f"pdf/{name}.pdf")))
    assert len({min(nets[place + terminal]) for terminal in apart}) == len(apart)


def test_the_robot_platform():
    [function] = sistema_bridge.check(real("pdf/match.pdf")).functions
    stop, relay, first, second = (f"=MATCH+{tag}" for tag in ("F1-SFN1", "K01-K0", "K01-K1", "K01-K2"))
    assert channels(function) == [[[stop], [stop]], [[relay]], [[first, second]]]
    assert codes(function).isdisjoint({"feedback-missing", "feedback-incomplete"})
    assert {"=MATCH+MIR-MIR", "=MATCH+RA1-URA1", "=MATCH+RA2-URA1"} == set(
        finding(function, "switched-branch").devices
    )


def test_the_star_delta_starter():
    function = sistema_bridge.check(real("pdf/stardelta.pdf")).functions[0]
    assert (function.trigger, "=CC-Q1" in function.devices, function.verdict) == (
        ("=CC-AU1",),
        True,
        "incomplete",
    )


def test_a_label_stands_at_the_expanders_tag_and_not_in_its_picture(tmp_path):
    import pypdfium2

    written = sistema_bridge.annotate(real("pdf/match.pdf"), tmp_path / "out.pdf")
    with pypdfium2.PdfDocument(written.path) as document:
        assert [document[page].get_textpage().get_text_range().count("SF1 output") for page in (12, 13)] == [
            1,
            1,
        ]

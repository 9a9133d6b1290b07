"""A drawing's free texts and conductor numbers that disagree with its wires."""

import re

import pytest

import sistema_bridge

from ..support.places import ROOT

EXAMPLE = ROOT / "examples" / "guard-door"
TEXTS = [
    ("Brücke K1:S11-K1:S12 eingelegt", 1),
    ("Jumper S11-S12", 1),
    ("B1 bridged for commissioning", 1),
    ("Brücke K1:13-K1:23", 0),
    ("K1 watches S11 and S12", 0),
]


def loose_ends(tmp_path, name, pattern, new):
    text, count = re.subn(pattern, new, (EXAMPLE / name).read_text(encoding="utf-8"))
    assert count
    (tmp_path / name).write_text(text, encoding="utf-8")
    return [end.text for end in sistema_bridge.read_netlist(tmp_path / name).loose_ends]


@pytest.mark.parametrize(("text", "count"), TEXTS)
def test_a_text_that_names_a_bridge_is_named(tmp_path, text, count):
    drawn = f'(text "{text}" (at 80 30 0)))'
    assert loose_ends(tmp_path, "guard-door.kicad_sch", r"\)\s*\Z", drawn) == [text] * count
    drawn = f'<inputs><input x="0" y="0" text="{text}"/></inputs></diagram>'
    assert loose_ends(tmp_path, "guard-door.qet", r"</diagram>(?![\s\S]*</diagram>)", drawn) == [text] * count


def test_one_number_on_both_sides_of_a_contact_is_named(tmp_path):
    found = loose_ends(tmp_path, "guard-door.qet", r'(<conductor [^>]*?)num="[^"]*"', r'\1num="107"')
    assert found == ["107"]

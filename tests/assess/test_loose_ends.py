"""What a reader leaves over reaches the assessment."""

from dataclasses import replace

import pytest

from importers.ecad.netlist import LooseEnd
from sistema_bridge.assess.run import assess

from ..support.circuits import MINUS, PLUS, basic
from ..support.places import finding


def with_loose_end(tags, **settings):
    circuit = basic().plus(PLUS, "P1:X1", "P1:X2", MINUS, "Q1:A1", "R1:1", "R1:2", MINUS)
    circuit.settings = settings
    inputs = circuit.loaded()
    end = LooseEnd(place="wires.csv, row 9", text="see sheet 4", problem="It is no terminal.", tags=tags)
    return assess(replace(inputs, netlist=replace(inputs.netlist, loose_ends=(end,))))


@pytest.mark.parametrize("tags", [(), ("K1",), ("P1", "R1"), ("Z9",)])
def test_one_that_may_touch_a_function_is_a_question(tags):
    result = with_loose_end(tags)
    assert (result.verdict, "wires.csv, row 9" in finding(result, "not-read").message) == ("incomplete", True)


def test_one_that_touches_none_is_only_shown():
    result = with_loose_end(("P1",))
    assert (result.verdict, finding(result, "not-read").severity) == ("pass", "info")


def test_a_dismissed_one_is_listed_with_its_reason():
    result = with_loose_end((), dismissed={"see sheet 4": "a remark"})
    assert (result.verdict, [each.text for each in result.statements]) == ("pass", ["a remark"])

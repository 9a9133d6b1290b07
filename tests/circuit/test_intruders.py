"""Devices that the generator does not know, against the oracle. `pytest -s` prints the rates."""

import copy
import random
import re
from collections import Counter
from dataclasses import replace

import pytest

from sistema_bridge.assess.run import assess

from ..support import circuits, intruders, oracle

EACH = 150


def test_no_unsafe_intruder_passes_and_few_harmless_ones_are_asked_about():
    count, passed = Counter(), []
    for kind in circuits.KINDS:
        circuit, rng = circuits.generated(kind), random.Random(kind.__name__)
        healthy = oracle.strength(circuit, circuit.wires)
        for _ in range(EACH):
            intruder = intruders.random_intruder(circuit, rng)
            truth = intruders.judged(circuit, intruder, healthy)
            count[truth] += 1
            if truth == "harmless":
                count["harmless, passed"] += intruder.added_to(circuit, True).assess().verdict == "pass"
            for stated in (False, True) if truth == "unsafe" else ():
                if intruder.added_to(circuit, stated).assess().verdict == "pass":
                    excused = not stated and intruders.is_disguised(circuit, intruder)
                    count["unsafe, disguised, passed"] += excused
                    passed += [] if excused else [(kind.__name__, intruder, stated)]
    print(dict(count))
    assert passed == []
    assert min(count["unsafe"], count["harmless"]) > 400
    assert count["harmless, passed"] >= 0.9 * count["harmless"]


def retagged(circuit, old, new):
    changed = copy.copy(circuit)
    changed.wires = [tuple(re.sub(f"^{old}:", f"{new}:", pin) for pin in wire) for wire in circuit.wires]
    return changed


def described(circuit, tag, description):
    inputs = circuit.loaded()
    devices = (replace(d, description=description) if d.tag == tag else d for d in inputs.netlist.devices)
    return assess(replace(inputs, netlist=replace(inputs.netlist, devices=tuple(devices))))


WORDS = ("lamp", "varistor", "fuse", "motor", "valve", "power supply", "reset", "emergency stop", "guard")


@pytest.mark.parametrize("kind", circuits.KINDS, ids=lambda kind: kind.__name__)
def test_no_letter_and_no_description_turns_a_fail_into_a_pass(kind):
    circuit, rng = circuits.generated(kind), random.Random(kind.__name__)
    healthy, tried = oracle.strength(circuit, circuit.wires), 0
    while tried < 6:
        intruder = intruders.random_intruder(circuit, rng)
        if intruders.judged(circuit, intruder, healthy) != "unsafe":
            continue
        changed = intruder.added_to(circuit, False)
        verdicts = {
            letter: retagged(changed, intruder.tag, f"{letter}77").assess().verdict
            for letter in intruders.LETTERS
        }
        verdicts |= {word: described(changed, intruder.tag, word).verdict for word in WORDS}
        assert not {"fail", "pass"} <= set(verdicts.values()), (intruder, verdicts)
        tried += "fail" in verdicts.values()


@pytest.mark.parametrize("word", WORDS)
def test_no_description_lets_a_switch_without_a_kind_restart_the_machine(word):
    circuit = circuits.generated(circuits.estops_in_series).plus("S1:13", "S1:14")
    for function in circuit.functions:
        function["required_pl"] = "c"
        del circuit.devices[function["trigger"][0]]["kind"]
    assert described(circuit, "S11", word).functions[0].verdict != "pass"

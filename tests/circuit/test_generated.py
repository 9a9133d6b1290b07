"""Generated circuits against the oracle."""

import copy
import random
import re

import pytest

from sistema_bridge import InputError, Verdict

from ..support import circuits
from ..support.oracle import strength

each_kind = pytest.mark.parametrize("kind", circuits.KINDS, ids=lambda kind: kind.__name__)


def outcome(circuit):
    try:
        return circuit.assess()
    except InputError:  # the change took away all wires of a device that the project file names
        return None


@each_kind
@pytest.mark.parametrize("seed", range(3))
def test_a_healthy_circuit_passes_at_its_level(kind, seed):
    circuit = circuits.generated(kind, seed)
    assert all("stops" in holds for holds in strength(circuit, circuit.wires))
    result = circuit.assess()
    assert result.verdict is Verdict.PASS, [
        f.message for each in (result, *result.functions) for f in each.findings
    ]
    assert [function.pl for function in result.functions] == [f["required_pl"] for f in circuit.functions]


@each_kind
def test_no_change_that_defeats_the_function_keeps_its_pass(kind):
    circuit = circuits.generated(kind)
    healthy, defeating, missed = strength(circuit, circuit.wires), 0, []
    for change, wires in circuits.single_changes(circuit):
        now = strength(circuit, wires)
        lost = [before - after for before, after in zip(healthy, now, strict=True)] if now else []
        if any(lost):
            defeating += 1
            changed = copy.copy(circuit)
            changed.wires = wires
            result = outcome(changed)
            if (
                result
                and result.verdict is Verdict.PASS
                and not all(map(level_still_holds, result.functions, lost))
            ):
                missed.append((change, lost))
    assert defeating
    assert not missed


def level_still_holds(function, lost):
    """PL c claims no redundancy. PL d allows a fault to go undetected, if the result counts it so."""
    undetected = {("detects", fault.device) for fault in function.faults if not fault.detection}
    return {"c": "stops" not in lost, "d": lost <= undetected, "e": not lost}[function.pl]


@each_kind
def test_any_change_gives_an_answer(kind):
    circuit = circuits.generated(kind, 1)
    changes = list(circuits.single_changes(circuit))
    verdicts = set()
    for _, wires in random.Random(1).sample(changes, min(150, len(changes))):
        changed = copy.copy(circuit)
        changed.wires = wires
        verdicts |= {result.verdict} if (result := outcome(changed)) else set()
    assert Verdict.FAIL in verdicts


def figures(result):
    return sorted(
        (
            f.verdict,
            f.pl or "",
            f.iso.pfh or 0,
            f.sil or 0,
            f.iec.pfh or 0,
            sorted({x.code for x in f.findings}),
        )
        for f in result.functions
    )


@each_kind
@pytest.mark.parametrize("faulty", [False, True])
def test_tags_row_order_and_terminal_blocks_change_nothing(kind, faulty):
    rng, circuit = random.Random(7), circuits.generated(kind, 2)
    if faulty:
        circuit.wires = rng.choice(
            [w for change, w in circuits.single_changes(circuit) if change.startswith("bridge")]
        )
    changed = copy.deepcopy(circuit)
    for number, (a, b) in enumerate(rng.sample(changed.wires, 6)):
        changed.wires.remove((a, b))
        changed.wire(a, f"X9:{number}", f"X9:{number}", b)
    rng.shuffle(changed.wires)
    changed.wires = [wire[:: rng.choice([1, -1])] for wire in changed.wires]
    names = dict(
        zip(changed.devices, (f"Z{n}" for n in rng.sample(range(999), len(changed.devices))), strict=True)
    )

    def renamed(text):
        return re.sub(r"^\w+", lambda found: names.get(found[0], found[0]), text)

    changed.wires = [tuple(map(renamed, wire)) for wire in changed.wires]
    changed.devices = {renamed(tag): keys for tag, keys in changed.devices.items()}
    for keys in changed.devices.values():
        keys.update({"in_series_with": renamed(keys["in_series_with"])} if "in_series_with" in keys else {})
    for mode in changed.settings.get("mode", {}).values():
        mode.update({"open": renamed(mode["open"])} if "open" in mode else {})
    for function in changed.functions:
        function["trigger"] = [renamed(tag) for tag in function["trigger"]]
    assert figures(changed.assess()) == figures(circuit.assess())

"""Which coils ordinary control switches too, so that they wear faster than the demands say."""

from component_db.records import Kind
from importers.ecad.netlist import ContactKind

from ...findings import in_order
from ..devices.components import TRIGGERS
from ..results import Cycling
from .elements import Actor, Edge, Mode
from .faults import FaultSimulation
from .machine import State
from .triggers import Triggers, sense_of


def cycling_of(faults: FaultSimulation, triggers: Triggers, actor: Actor) -> Cycling | None:
    """The ordinary contacts on the way to the coil, also by way of other relays; None if there are none."""
    automatic: list[Edge] = []
    by_hand: list[Edge] = []
    coils = [actor]
    for coil in coils:
        for edge in faults.network.paths_to(coil.sensed):
            follows_a_coil = edge.mode in (Mode.MAKE, Mode.BREAK, Mode.POLE) or _is_timed(edge)
            if follows_a_coil:
                own = [each for each in faults.model.actors_of[edge.tag] if not each.is_logic]
                coils += [each for each in own if each not in coils]
                if not all(each.coil and faults.network.has_voltage(*each.coil) for each in own):
                    automatic.append(edge)  # what drives it is not drawn
            elif edge.mode is Mode.OUTPUT:
                coils += [each for each in faults.model.drivers[edge] if each not in coils]
            elif edge.mode in (Mode.CONTROL, Mode.GUESSED):
                automatic.append(edge)
            elif (
                _is_a_control_switch(edge) and edge.tag not in faults.trigger and edge not in triggers.places
            ):
                is_a_controller = bool(edge.component.unknown_pins)
                (automatic if is_a_controller else by_hand).append(edge)
    if not automatic and not by_hand:
        return None
    in_series = (
        each.tag
        for each in coils[1:]
        if not each.is_logic and faults.machine.coil_is_cut(actor, State(frozenset(each.outputs)))
    )
    return Cycling(in_order(map(str, automatic or by_hand)), bool(automatic), in_order(in_series))


def _is_timed(edge: Edge) -> bool:
    return edge.mode is Mode.THROUGH and edge.component.coil is not None and not edge.pins[0].startswith("9")


def _is_a_control_switch(edge: Edge) -> bool:
    component = edge.component
    if component.kind in TRIGGERS or component.known_kind is Kind.FUSE:
        return False
    return edge.mode is Mode.SWITCH or (edge.mode is Mode.THROUGH and sense_of(edge) is ContactKind.MAKE)

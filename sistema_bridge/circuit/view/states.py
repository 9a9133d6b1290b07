"""A row of the fault table as the state in which the simulation leaves the circuit."""

from collections.abc import Collection, Sequence

from ...model.circuit import Condition, Element, FaultState, FunctionCircuit, Symbol
from ...model.faults import Fault
from ...model.findings import in_order
from ..fault_table import device_failures, wire_faults
from ..simulation.elements import Edge, Node
from ..simulation.faults import Route
from ..simulation.machine import Failure, State
from ..study import Study
from .elements import coil_of, element_of_edge


def fault_state(study: Study, circuit: FunctionCircuit, fault: Fault) -> FaultState | None:
    """None if the fault is no row of the table."""
    faults = study.faults
    for row, failure in device_failures(study):
        if row == fault:
            lost = [route for route in faults.routes_of(failure) if faults.is_lost(route, failure)]
            detection = faults.detection(failure)
            return _state(study, circuit, failure, lost, detection.relay if detection else None)
    for row, outcome in zip(wire_faults(study), study.wires, strict=True):
        if row == fault:
            return _state(study, circuit, Failure(wire=outcome.fault), outcome.lost, outcome.detected_by)
    return None


def _state(
    study: Study, circuit: FunctionCircuit, failure: Failure, lost: Sequence[Route], relay: str | None
) -> FaultState:
    faults, network = study.faults, study.network
    state = faults.machine.demand(faults.demand, failure, list(study.healthy.off))
    feedback = _open_feedback(study, failure)
    opened = {*state.opened, *feedback, *(faults.demand.closing - state.closed)}

    conditions = {
        element: Condition.ON if route in lost else Condition.OFF
        for route in faults.routes
        for terminal in route.load.terminals
        for element in circuit.elements
        if element.tag == terminal.tag in route.load.tags and (terminal.pin, terminal.node) in element.ends
    }
    conditions |= _of_actors(study, circuit, failure, state)
    for edge in (*study.healthy.opened, *study.healthy.closed, *feedback):
        conditions[element_of_edge(edge)] = Condition.OPEN if edge in opened else Condition.CLOSED
    stuck = {element_of_edge(edge) for edge in failure.contacts}
    stuck.update(element for element in circuit.elements if element.tag in failure.stuck)
    wires = (failure.wire.wire, failure.wire.touches) if failure.wire else ()
    refusing = {element for element in circuit.elements if element.tag == relay}
    if relay:
        loops = network.paths_to(node for actor in study.model.actors_of[relay] for node in actor.starts)
        refusing.update(map(element_of_edge, feedback & loops))
    return FaultState(
        faulty=frozenset(stuck),
        faulty_wires=frozenset(wire for wire in circuit.wires if wire in wires),
        live=frozenset(wire for wire in circuit.wires if network.is_live(Node(wire), opened, failure.wire)),
        conditions=conditions,
        running=in_order(route.load.name for route in lost),
        stopped=in_order(route.load.name for route in faults.routes if route not in lost),
        refusing=frozenset(refusing),
    )


def _open_feedback(study: Study, failure: Failure) -> set[Edge]:
    """The break contacts that the fault holds open in a start circuit. Elsewhere they earn no credit."""
    faults, network = study.faults, study.network
    breaks = {edge for actor in faults.machine.held_on(failure, faults.actors) for edge in actor.breaks}
    to_loads = network.paths_to(node for route in faults.routes for node in route.sensed)
    return (breaks & network.paths_to(node for relay in study.relays for node in relay.starts)) - to_loads


def _of_actors(
    study: Study, circuit: FunctionCircuit, failure: Failure, state: State
) -> dict[Element, Condition]:
    found = {}
    for actor in study.healthy.off:
        inputs = {channel.node for channel in actor.channels}
        own: Collection[Element | None] = [
            element
            for element in circuit.elements
            if element.tag == actor.tag and element.symbol is Symbol.INPUT and element.ends[0].wire in inputs
        ]
        condition = Condition.OFF if actor in state.off else Condition.ON
        for element in filter(None, own or [coil_of(study.model, actor)]):
            found[element] = Condition.STUCK if actor.tag in failure.stuck else condition
    return found

"""A function's circuit on request. The function is simulated again, so an assessment need not keep that."""

from functools import cached_property

from ...model.circuit import Device, FaultState, FunctionCircuit
from ...model.faults import Fault
from ...model.findings import Finding
from ..devices.components import Component
from ..results import Request
from ..simulation.loads import Loads
from ..simulation.triggers import Triggers
from ..study import Study, studied
from .elements import elements_of
from .paths import path_of
from .reach import reach_of
from .states import fault_state
from .wires import wires_of


class View:
    def __init__(self, request: Request, loads: Loads, triggers: Triggers) -> None:
        self._request, self._loads, self._triggers = request, loads, triggers

    @cached_property
    def _study(self) -> Study:
        """Kept only once a fault is shown, since a report draws each function and would keep them all."""
        return studied(self._request, self._loads, self._triggers)

    @cached_property
    def _circuit(self) -> FunctionCircuit:
        return _circuit_of(studied(self._request, self._loads, self._triggers))

    def circuit(self) -> FunctionCircuit:
        return self._circuit

    def with_fault(self, fault: Fault) -> FaultState | None:
        return fault_state(self._study, self._circuit, fault)

    def path_of(self, finding: Finding) -> frozenset[int]:
        return path_of(self._circuit, finding)


def _profile_name(component: Component) -> str:
    """Empty unless the profile is that of a certain product."""
    profile = component.profile
    return profile.name if profile and profile.evidence != "generic" and not component.entry.link else ""


def _circuit_of(study: Study) -> FunctionCircuit:
    model, reach = study.model, reach_of(study)
    elements = elements_of(study, reach)
    loads = {tag for load in study.required for tag in load.tags}
    devices = {
        tag: Device(
            kind=component.kind,
            is_guess=component.known_kind is None,
            has_logic=component.profile is not None,
            profile=_profile_name(component),
            is_trigger=tag in study.request.trigger,
            is_load=tag in loads,
        )
        for tag in dict.fromkeys(element.tag for element in elements)
        for component in [model.components[tag]]
    }
    shown = {(element.tag, end.pin) for element in elements for end in element.ends}
    return FunctionCircuit(
        devices=devices,
        elements=elements,
        wires=wires_of(study, reach, elements),
        left_out=sum((tag, t.pin) not in shown for tag in devices for t in model.wired_terminals(tag)),
        held_open=tuple(c for c in study.request.open_contacts if c in map(str, reach.edges)),
        stops_a_load=bool(study.faults.routes),
    )

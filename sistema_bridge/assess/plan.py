"""The functions to assess, from the project file and from the wiring, and how often each device moves."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from component_db.records import Kind

from ..circuit.recognition import may_be_a_guard
from ..circuit.results import TracedFunction
from ..circuit.trace import Circuit
from ..core.text import say
from ..findings import listed
from ..project.shapes import FunctionEntry, Project, SubsystemEntry, names
from ..project.usage import nop_of, operating_time, states_usage
from .devices import Plant

# Where nothing says how often: an emergency stop once a day, anything else once an hour.
_ASSUMED_PER_HOUR = {Kind.ESTOP: 1 / 24}


@dataclass(frozen=True)
class Listed:
    """A subsystem of the project file, with its names resolved to tags."""

    entry: SubsystemEntry
    channels: tuple[tuple[str, ...], ...]
    test_channel: tuple[str, ...]

    @property
    def tags(self) -> set[str]:
        return {tag for channel in self.channels for tag in channel}


@dataclass(frozen=True, kw_only=True)
class Planned:
    """`declared`: the project file has it."""

    name: str
    entry: FunctionEntry
    declared: bool
    trigger: tuple[str, ...]
    listed: tuple[Listed, ...] = ()
    traced: TracedFunction | None = None

    @property
    def operated(self) -> set[str]:
        own = (tag for each in self.listed for tag in (*each.tags, *each.test_channel))
        return {*self.trigger, *own, *(self.traced.operated if self.traced else ())}


def _listed(plant: Plant, entry: SubsystemEntry, *place: str | int) -> Listed:
    channels = tuple(
        tuple(plant.tag(n, *place) for n in channel) for channel in entry.channels or [names(entry.device)]
    )
    return Listed(
        entry, channels, tuple(plant.tag(name, *place, "test_channel") for name in entry.test_channel)
    )


def _name(plant: Plant, trigger: Sequence[str]) -> str:
    component, tags = plant.components[trigger[0]], "/".join(trigger)
    if component.kind is Kind.ESTOP:
        return say("Emergency stop {tags}", tags=tags)
    if component.kind is Kind.LIGHT_CURTAIN:
        return say("Light curtain {tags}", tags=tags)
    if component.kind is Kind.GUARD or may_be_a_guard(component.device):
        return say("Guard {tags}", tags=tags)
    return say("Stop by {tags}", tags=tags)


def planned_functions(project: Project, plant: Plant, circuit: Circuit | None) -> Iterator[Planned]:
    taken: set[str] = set()
    seated = {edge.tag for edge in circuit.triggers.seats if edge.component.is_switch} if circuit else set()
    for index, entry in enumerate(project.function):
        own = tuple(
            _listed(plant, sub, "function", index, "subsystem", n) for n, sub in enumerate(entry.subsystem)
        )
        named = names(entry.trigger)
        trigger = tuple(dict.fromkeys(plant.tag(name, "function", index, "trigger") for name in named))
        trigger = trigger or tuple(
            dict.fromkeys(t for each in own for c in each.channels for t in c if t in seated)
        )
        loads = [plant.tag(name, "function", index, "load") for name in names(entry.load)]
        drawn = circuit and any(plant.components[tag].device.pins for tag in trigger)
        taken.update(trigger)
        yield Planned(
            name=entry.name
            or (_name(plant, trigger) if trigger else listed(t for each in own for t in each.tags)),
            entry=entry,
            declared=True,
            trigger=trigger,
            listed=own,
            traced=circuit.trace(trigger, loads) if circuit and drawn else None,
        )
    for found in circuit.triggers.found(taken) if circuit else ():
        assert circuit
        yield Planned(
            name=_name(plant, found),
            entry=FunctionEntry(),
            declared=False,
            trigger=found,
            traced=circuit.trace(found),
        )


class Rates:
    """Operations a year. A device that several functions operate wears by the sum of their demands."""

    def __init__(self, project: Project, plant: Plant, functions: Sequence[Planned]) -> None:
        self._project, self._plant = project, plant
        self._sharing: dict[str, list[Planned]] = {}
        self._demands = {id(function): self._stated_demands(function) for function in functions}
        for function in functions:
            for tag in function.operated:
                self._sharing.setdefault(tag, []).append(function)
        self._sums: Mapping[str, float] = {
            tag: sum(self.demands(function) for function in sharing) for tag, sharing in self._sharing.items()
        }

    def _stated_demands(self, function: Planned) -> float | None:
        entries = [self._plant.known[tag].entry for tag in function.trigger]
        rates = (nop_of(function.entry, entry, self._project.usage) for entry in entries)
        return max(filter(None, rates), default=nop_of(function.entry, self._project.usage))

    def stated_demands(self, function: Planned) -> float | None:
        return self._demands[id(function)]

    def demands(self, function: Planned) -> float:
        if stated := self.stated_demands(function):
            return stated
        days, hours = operating_time(function.entry, self._project.usage)
        kind = self._plant.components[function.trigger[0]].kind if function.trigger else None
        return days * hours * _ASSUMED_PER_HOUR.get(kind or Kind.OTHER, 1)

    def by_demands(self, tag: str) -> float:
        return self._sums[tag]

    def own(self, tag: str) -> float | None:
        entry = self._plant.known[tag].entry
        if not states_usage(entry):
            return None
        rates = [nop_of(entry, function.entry, self._project.usage) for function in self._sharing[tag]]
        return None if None in rates else (max if nop_of(entry) else sum)(filter(None, rates))

    def nop(self, tag: str) -> float:
        return self.own(tag) or self.by_demands(tag)

    def assumed_for(self, tag: str) -> list[Planned]:
        """The functions whose unstated demand rate this device's nop rests on."""
        return [] if self.own(tag) else [f for f in self._sharing[tag] if not self.stated_demands(f)]

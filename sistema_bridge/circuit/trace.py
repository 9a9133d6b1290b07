"""One safety function, from its trigger to its loads."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from component_db.records import Kind
from importers.ecad.netlist import Netlist

from ..core.text import say
from ..findings import Finding, Severity, device_setting, in_order, listed, toml_text
from . import assumptions, input_checks, output_checks
from .components import CONTROLLERS, Component
from .elements import Actor, Edge, Mode
from .faults import MOST_ELEMENTS, FaultSimulation, TooComplex
from .graph import Graph
from .loads import Load, Loads
from .regions import Regions
from .results import TracedFunction
from .simulation import Outcome, Simulator
from .structure import Structure
from .supplies import find_rails
from .triggers import Triggers


class Circuit:
    """`supplies` and `switched` number the nets that the project file declares to be rails, or not to be."""

    def __init__(
        self,
        netlist: Netlist,
        components: Mapping[str, Component],
        supplies: Sequence[int] = (),
        switched: Sequence[int] = (),
    ) -> None:
        self.graph = Graph(netlist.nets, components)
        for net in supplies:
            self.graph.add_rail(self.graph.node_of_net(net))
        find_rails(self.graph, [self.graph.node_of_net(net) for net in switched])
        self.regions = Regions(self.graph)
        self.simulator = Simulator(self.regions)
        self.loads = Loads(self.simulator)
        self.triggers = Triggers(self.regions)

    def trace(self, trigger: Sequence[str], named_loads: Sequence[str] = ()) -> TracedFunction:
        demand = self.triggers.demand(trigger)
        healthy = self.simulator.run(demand)
        dropped_relays = [actor for actor in healthy.dropped if actor.component.kind in CONTROLLERS]
        findings: list[Finding] = []
        nothing_stopped = FaultSimulation(self.loads, trigger, demand, healthy, ())
        monitored = output_checks.monitored_by(nothing_stopped, dropped_relays)
        found = self._loads(healthy, monitored)
        loads = [self.loads.of(self.graph.components[tag]) for tag in named_loads] or found
        if not named_loads:
            loads += self._undrawn_loads(healthy, monitored, bool(loads), findings)
        loads = list({load.name: load for load in loads}.values())
        running = [load for load in loads if self.loads.runs(load, healthy) or not self._ever_runs(load)]
        faults = FaultSimulation(self.loads, trigger, demand, healthy, [x for x in loads if x not in running])
        relays = faults.relays if faults.cones else dropped_relays
        findings += input_checks.bridged_triggers(faults, self.triggers)
        findings += input_checks.dead_inputs(faults)
        findings += self._not_stopped(trigger, healthy, running, bool(faults.cones), findings)
        useful = {
            edge for load in (*found, *loads) for node in load.sensed for edge in self.regions.paths(node)
        }
        useful |= {
            edge
            for actor in self.simulator.affected(healthy.opened)
            for n in actor.sensed
            for edge in self.regions.paths(n)
        }
        watched = [
            a
            for a in healthy.dropped
            if not named_loads or not faults.cones or a in faults.actors or a in monitored
        ]
        findings += output_checks.bridged_outputs(faults, watched, useful)
        findings += output_checks.auxiliary_outputs(faults, dropped_relays)
        function = TracedFunction(
            trigger=tuple(trigger),
            loads=in_order(tag for load in loads for tag in load.tags),
            operated=frozenset([*trigger, *(actor.tag for actor in healthy.dropped)]),
            involved=(*trigger, *in_order(relay.tag for relay in relays if relay.tag not in trigger)),
            chains=self._chains(
                e for e in demand.opening if e.mode is not Mode.OUTPUT and not e.component.rated
            ),
            opened_chains=self._chains(healthy.opened),
        )
        try:
            structure = Structure(faults, self.triggers, input_checks.weak_inputs(faults, findings))
        except TooComplex:
            message = say(
                "More than {most} devices switch one load, so pairs of faults were not tried.",
                most=MOST_ELEMENTS,
            )
            remedy = say("List the function's subsystems in the project file.")
            findings.append(Finding("too-complex", Severity.ASSUMPTION, message, tuple(trigger), remedy))
            return replace(function, findings=tuple(findings))
        findings += structure.findings
        findings += output_checks.feedback(faults, relays, structure.detections)
        findings += output_checks.automatic_restart(faults, relays)
        findings += output_checks.shared_outputs(faults, structure.subsystems)
        findings += assumptions.unknown_feeds(faults, relays)
        findings += assumptions.assumed_supplies(faults)
        on_the_way = in_order([*trigger, *(actor.tag for actor in (*faults.actors, *relays))])
        findings += assumptions.of_devices(self.graph.components[tag] for tag in on_the_way)
        return replace(
            function,
            subsystems=tuple(structure.subsystems),
            detections=structure.detections,
            faults=tuple(structure.table),
            findings=tuple(dict.fromkeys(findings)),
        )

    def _chains(self, edges: Iterable[Edge]) -> frozenset[str]:
        seats = (seat for edge in edges for seat in self.triggers.seats.get(edge, ()))
        return frozenset(f"{relay.tag}/{relay.input_nodes[0]}/{group}" for (relay, group), _ in seats)

    def _ever_runs(self, load: Load) -> bool:
        return self.loads.runs(load, Outcome(frozenset(), frozenset(), {}))

    def _loads(self, healthy: Outcome, monitored: Sequence[Actor]) -> list[Load]:
        """A contactor in the feedback loop is meant to drop, so its load belongs to the function too."""
        meant = [edge for actor in monitored for edge in actor.outputs if edge.mode is Mode.POLE]
        loads = [
            load for load in self.loads.behind([*healthy.opened, *meant], healthy) if self._ever_runs(load)
        ]
        valves = (actor.component for actor in monitored if actor.component.kind is Kind.VALVE)
        return loads + [self.loads.of(valve) for valve in valves]

    def _undrawn_loads(
        self, healthy: Outcome, monitored: Sequence[Actor], others: bool, findings: list[Finding]
    ) -> list[Load]:
        """Where main poles are not drawn, the last coils stand for the load, as an assumption."""
        components = self.graph.components
        last = [
            tag
            for tag in self.loads.last_coils(healthy)
            if components[tag].kind is not Kind.VALVE and not self.loads.of(components[tag]).tags[1:]
        ]
        telling = [
            t for t in last if components[t].kind is Kind.CONTACTOR or any(a.tag == t for a in monitored)
        ]
        last = telling if others else telling if len(telling) > 1 else last
        if not last:
            return []
        first, *rest = in_order(last)
        if len(last) == 2:
            message = say(
                "The main poles of {tags} are not in the drawing. They are assumed to be in series.",
                tags=listed(last),
            )
            setting = device_setting([first], f"in_series_with = {toml_text(rest[0])}")
        else:
            message = say(
                "The main poles of {tags} are not in the drawing. Each is assumed to switch a load alone.",
                tags=listed(last),
            )
            setting = f"[[function]]\nload = [{', '.join(map(toml_text, in_order(last)))}]"
        remedy = say("Draw the power circuit, join its symbols to their coils, or state it.")
        findings.append(
            Finding("load-assumed", Severity.ASSUMPTION, message, in_order(last), remedy, setting)
        )
        return (
            [self.loads.in_series(last)] if len(last) == 2 else [self.loads.in_series([tag]) for tag in last]
        )

    def _not_stopped(
        self,
        trigger: Sequence[str],
        healthy: Outcome,
        running: Sequence[Load],
        stops_some: bool,
        so_far: Sequence[Finding],
    ) -> Iterator[Finding]:
        who = listed(trigger)
        if powered := [load for load in running if self._ever_runs(load)]:
            message = say(
                "{loads} keeps its power when {trigger} is operated.",
                loads=listed(x.name for x in powered),
                trigger=who,
            )
            remedy = say(
                "Remove the other feed. If this load need not stop, name those that must with the "
                "function's load key."
            )
            yield Finding(
                "no-stop",
                Severity.ERROR,
                message,
                in_order(t for x in powered for t in x.tags) or tuple(trigger),
                remedy,
            )
            return
        if stops_some and not running:
            return
        regions = filter(None, map(self.regions.around, healthy.opened))
        cut = (
            n
            for region in regions
            for n in region.nodes
            if self.simulator.is_cut(n, healthy.opened) or not self.regions.potentials(n)
        )
        unknown = {pin.tag for node in cut for pin in self.graph.unknown_at[node]}
        ends = {n for edge in healthy.opened if edge.tag in trigger for n in (edge.a, edge.b)}
        near = (pin.tag for node in ends for pin in self.graph.unknown_at[node])
        unknown |= {tag for tag in near if self.graph.components[tag].kind in CONTROLLERS}
        unknown |= {
            tag
            for tag in trigger
            if not self.graph.edges_of[tag] and self.graph.components[tag].unknown_pins[1:]
        }
        unknown |= {tag for load in running for tag in load.tags}
        if unknown and not any(finding.severity is Severity.ERROR for finding in so_far):
            message = say(
                "The trace from {trigger} ends at {tags}, whose terminals are not understood.",
                trigger=who,
                tags=listed(unknown),
            )
            remedy = say(
                "In the project file, give the device its kind, profile or contacts, or connect the "
                "arrows that are not linked."
            )
            yield Finding("untraced", Severity.ASSUMPTION, message, in_order(unknown), remedy)
        elif not any(finding.code == "does-not-run" for finding in so_far):
            message = say("Operating {trigger} removes power from no load.", trigger=who)
            remedy = say(
                "Check the way from the trigger through the relay's safety outputs to the contactors' "
                "main poles."
            )
            yield Finding("no-stop", Severity.ERROR, message, tuple(trigger), remedy)

"""Findings on the output side: feedback, restart, bridged and auxiliary outputs."""

from collections.abc import Collection, Iterator, Mapping, Sequence, Set

from component_db.records import Kind

from ..core.text import say
from ..findings import Finding, Severity, device_setting, in_order, listed
from .components import CONTROLLERS
from .elements import Actor, Edge, Mode
from .faults import Detection, FaultSimulation
from .input_checks import bypassed
from .regions import NOTHING
from .results import TracedSubsystem


def _near_start(faults: FaultSimulation, starts: Set[int], edge: Edge) -> bool:
    region = faults.regions.around(edge)
    ends = {node for other in (region.edges if region else [edge]) for node in (other.a, other.b)}
    return edge.a == edge.b or not ends.isdisjoint(starts)


def feedback(
    faults: FaultSimulation, relays: Sequence[Actor], detections: Mapping[str, Detection | None]
) -> Iterator[Finding]:
    graph = faults.graph
    switching = [
        tag
        for tag in detections
        if tag not in faults.trigger and graph.components[tag].kind is not Kind.DRIVE
    ]
    unseen = [tag for tag in switching if not detections[tag]]
    names = listed(relay.tag for relay in relays)
    starts = {node for relay in relays for node in relay.starts}
    bridged = [
        edge
        for tag in switching
        for actor in graph.actors_of[tag]
        for edge in actor.breaks
        if _near_start(faults, starts, edge) and faults.regions.is_bridged(edge, NOTHING)
    ]
    if bridged and relays:
        message = say(
            "The feedback contacts {contacts} are bridged (net {net}), so {relays} would restart with a "
            "welded contactor.",
            contacts=listed(map(str, bridged)),
            net=graph.net_name(bridged[0].tag, bridged[0].pins[0]),
            relays=names,
        )
        remedy = say("Wire them in series in the start circuit, with nothing in parallel.")
        devices = in_order([*(edge.tag for edge in bridged), *(relay.tag for relay in relays)])
        yield Finding("feedback-bypassed", Severity.ERROR, message, devices, remedy)
        unseen = [tag for tag in unseen if all(edge.tag != tag for edge in bridged)]
    remedy = say("Wire a mirror contact of each contactor in series into the start circuit.")
    if unseen and len(unseen) < len(switching):
        message = say(
            "{tags}: not monitored by the feedback loop, so a weld goes unnoticed and the DC is 0.",
            tags=listed(unseen),
        )
        yield Finding("feedback-incomplete", Severity.WARNING, message, in_order(unseen), remedy)
    elif unseen:
        message = say(
            "No feedback loop monitors {tags}, so a weld goes unnoticed and the DC is 0.", tags=listed(unseen)
        )
        yield Finding("feedback-missing", Severity.WARNING, message, in_order(unseen), remedy)
    elif relays and not faults.cones and not monitored_by(faults, relays):
        message = say(
            "The start circuit of {relays} holds no feedback contact, so a weld goes unnoticed.", relays=names
        )
        yield Finding(
            "feedback-missing", Severity.WARNING, message, in_order(relay.tag for relay in relays), remedy
        )


def monitored_by(faults: FaultSimulation, relays: Sequence[Actor]) -> list[Actor]:
    edges = (edge for relay in relays for node in relay.starts for edge in faults.regions.of(node).edges)
    return [
        actor
        for tag in in_order(e.tag for e in edges if e.mode is Mode.BREAK)
        for actor in faults.graph.actors_of[tag]
    ]


def automatic_restart(faults: FaultSimulation, relays: Sequence[Actor]) -> Iterator[Finding]:
    """One reset anywhere between the trigger and a load keeps that load off."""
    routes = [faults.relays_among(cone.actors) for cone in faults.cones] or [list(relays)]
    starting = [
        relay.tag
        for route in routes
        if not any(map(faults.simulator.has_reset, route))
        for relay in route
        if not relay.starts or any(map(faults.regions.potentials, relay.starts))
    ]
    if starting:
        message = say(
            "The start circuit of {relays} holds no reset device, so the outputs close as soon as the "
            "trigger is restored.",
            relays=listed(starting),
        )
        remedy = say("Add a reset button, unless the risk assessment allows an automatic restart.")
        yield Finding("automatic-restart", Severity.WARNING, message, in_order(starting), remedy)


def bridged_outputs(
    faults: FaultSimulation, actors: Collection[Actor], useful: Collection[Edge]
) -> Iterator[Finding]:
    """`useful` are the contacts on the way to any load. A pole in a ring with no load is bridged too."""
    regions, graph = faults.regions, faults.graph

    def in_a_ring(edge: Edge) -> bool:
        region = regions.around(edge)
        nodes = region.nodes if region else ()
        return (
            edge.mode is Mode.POLE
            and edge not in useful
            and not any(
                graph.actors_at[node] or graph.loads_at[node] or graph.unknown_at[node] for node in nodes
            )
            and regions.is_bridged(edge, NOTHING)
            and not any(other.mode is Mode.UNKNOWN for other in (region.edges if region else ()))
        )

    bridged = [
        edge
        for actor in actors
        for edge in actor.outputs
        if edge.mode is not Mode.MAKE and (regions.is_bridged(edge, faults.healthy.opened) or in_a_ring(edge))
        if edge.mode is Mode.POLE or edge.a == edge.b or edge in useful or not regions.around(edge)
    ]
    if bridged:
        yield bypassed("output-bypassed", bridged, say("Remove the bridge or the second feed."))


def auxiliary_outputs(faults: FaultSimulation, relays: Sequence[Actor]) -> Iterator[Finding]:
    """Lamps and PLC inputs belong on a signalling output; whatever switches a load does not."""
    graph, simulator = faults.graph, faults.simulator
    monitored = set(monitored_by(faults, relays))
    for edge in (e for relay in relays for e in graph.edges_of[relay.tag] if e.mode is Mode.AUXILIARY):
        reach, pending = {edge: None}, [edge]
        hanging: dict[str, None] = {}
        while pending:
            fed = [
                a
                for a in simulator.affected(pending)
                if any(not faults.regions.paths(n).isdisjoint(pending) for n in a.sensed)
            ]
            hanging |= {
                a.tag: None
                for a in fed
                if a in monitored
                or faults.loads.has_poles(a)
                or a.component.kind in (Kind.VALVE, Kind.DRIVE, *CONTROLLERS)
            }
            pending = [
                output
                for actor in fed
                if actor.tag not in hanging
                for output in actor.outputs
                if output not in reach
            ]
            reach |= dict.fromkeys(pending)
        hanging |= {
            tag: None
            for load in faults.loads.behind(reach, faults.healthy)
            if load.drawn
            for tag in load.tags
        }
        if hanging:
            message = say(
                "{tags}: switched by the signalling output {output}, which is not for safety circuits "
                "and earns no credit.",
                tags=listed(hanging),
                output=str(edge),
            )
            devices = in_order([edge.tag, *hanging])
            yield Finding(
                "auxiliary-output", Severity.WARNING, message, devices, say("Move it to a safety output.")
            )


def shared_outputs(faults: FaultSimulation, subsystems: Sequence[TracedSubsystem]) -> Iterator[Finding]:
    for subsystem in subsystems:
        if len(subsystem.channels) == 2 and not subsystem.single_point:
            wires = [
                {
                    node: tag
                    for tag in channel
                    for actor in faults.graph.actors_of[tag]
                    for node in actor.coil or ()
                }
                for channel in subsystem.channels
            ]
            shared = [
                n
                for n in wires[0].keys() & wires[1].keys()
                if faults.simulator.is_cut(n, faults.healthy.opened)
            ]
            tags = in_order(side[node] for node in shared for side in wires)
            if tags and not all(faults.graph.components[tag].entry.wiring_exclusion for tag in tags):
                message = say(
                    "The coils of {tags} hang on one wire. The two channels hold only if a short from "
                    "the supply to "
                    "that wire is excluded.",
                    tags=listed(tags),
                )
                remedy = say(
                    "Keep the wire inside the enclosure, or give each coil a safety output of its own."
                )
                setting = device_setting(tags, 'wiring_exclusion = "why this wire cannot short"')
                yield Finding("shared-output", Severity.ASSUMPTION, message, tags, remedy, setting)

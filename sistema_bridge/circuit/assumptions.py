"""What a traced function rests on that no wire shows."""

from collections.abc import Iterable, Iterator, Sequence

from component_db.records import Kind
from importers.ecad.netlist import Pin

from ..core.text import fixed, say
from ..findings import Finding, Severity, device_setting, in_order, listed, toml_text
from .components import Component
from .elements import Actor, Mode
from .faults import FaultSimulation


def of_devices(components: Iterable[Component]) -> Iterator[Finding]:
    for component in components:
        profile, entry, tag = component.profile, component.entry, component.tag
        if not component.device.fitted:
            message = say("{tag} is marked as not fitted, but was counted.", tag=tag)
            yield Finding(
                "not-fitted", Severity.ASSUMPTION, message, (tag,), say("Remove the mark or the symbol.")
            )
        if not profile:
            continue
        if not entry.settings_confirmed:
            settings = list(map(fixed, profile.settings))
            if component.kind is Kind.SAFETY_PLC:
                settings.append(say("the program does what the links say, and compares the two channels"))
            for setting in settings:
                message = say(
                    "It is assumed for {tag} that {setting}.",
                    tag=tag,
                    setting=setting,
                )
                line = device_setting([tag], "settings_confirmed = true")
                yield Finding(
                    "setting-assumed",
                    Severity.ASSUMPTION,
                    message,
                    (tag,),
                    say("Check it on the device."),
                    line,
                )
        if not entry.terminals_confirmed and (component.device.pins_inferred or profile.unconfirmed):
            message = (
                say("The terminal names of {tag} were inferred from the texts beside them.", tag=tag)
                if component.device.pins_inferred
                else say("The profile of {tag} is not fully confirmed by the maker's documents.", tag=tag)
            )
            remedy = say("Compare what netlist and tables print with the drawing and the manual.")
            line = device_setting([tag], "terminals_confirmed = true")
            yield Finding("terminals-assumed", Severity.ASSUMPTION, message, (tag,), remedy, line)


def unknown_feeds(faults: FaultSimulation, relays: Sequence[Actor]) -> Iterator[Finding]:
    """A terminal of unknown role on a wire that must go dead could be an output that keeps it live."""
    graph, regions = faults.graph, faults.regions
    watched = [
        node
        for actor in faults.actors
        for node in actor.sensed
        if faults.simulator.is_cut(node, faults.healthy.opened)
    ]
    watched += [node for relay in relays for node in faults.simulator.loops(relay)]
    nodes = {node for region in map(regions.of, watched) for node in region.nodes}
    stopped = {tag for cone in faults.cones for tag in cone.load.tags}
    pins = {pin for node in nodes for pin in graph.unknown_at[node]}
    for load in (cone.load for cone in faults.cones):
        for node in load.nodes:
            if not load.fed_by and node not in graph.rails:
                pins.update(
                    pin
                    for pin in graph.unknown_at[node]
                    if pin.tag not in stopped or _has_power(faults, pin.tag)
                )
            elif load.fed_by and regions.potentials(node, faults.healthy.opened):
                pins.update(Pin(e.tag, e.pins[0]) for e in graph.edges_at[node] if e.mode is Mode.UNKNOWN)
    for tag in in_order(pin.tag for pin in pins):
        own = in_order(pin.pin for pin in pins if pin.tag == tag)
        message = say(
            "Nothing is known of {tag}:{pins}, on a wire that the function switches. It is assumed not "
            "to feed that wire.",
            tag=tag,
            pins=listed(own),
        )
        remedy = say("If it only senses, say so. If it is an output, it defeats the function.")
        setting = device_setting([tag], f"senses = [{', '.join(map(toml_text, own))}]")
        yield Finding("unknown-feed", Severity.ASSUMPTION, message, (tag,), remedy, setting)


def _has_power(faults: FaultSimulation, tag: str) -> bool:
    nodes = (faults.graph.node(tag, pin) for pin in faults.graph.components[tag].unknown_pins)
    return any(faults.regions.potentials(node, faults.healthy.opened) for node in nodes)


def assumed_supplies(faults: FaultSimulation) -> Iterator[Finding]:
    pins = [
        f"{edge.tag}:{pin}"
        for edge in faults.edges
        for pin, node in zip(edge.pins, (edge.a, edge.b), strict=False)
        if node in faults.graph.assumed_rails
    ]
    if pins:
        message = say(
            "No supply is drawn for this circuit. Power is assumed to enter at {pins}.", pins=listed(pins)
        )
        setting = f"supplies = [{', '.join(map(toml_text, in_order(pins)))}]"
        devices = in_order(pin.rpartition(":")[0] for pin in pins)
        yield Finding(
            "supply-assumed", Severity.ASSUMPTION, message, devices, say("Name the supply."), setting
        )

"""Bringing unmonitored contactors into the feedback loop."""

from collections.abc import Iterator, Sequence

from component_db.records import Kind
from importers.ecad.netlist import Pin

from ...circuit.elements import Mode
from ...findings import listed, toml_text
from ..changes import Change
from .wiring import Wiring, chain, ends_of


def _mirrors(wiring: Wiring, tags: Sequence[str]) -> dict[str, str]:
    """A part whose data deny mirror contacts is left as it is."""
    known = wiring.plant.known
    unsaid = (
        t
        for t in tags
        if known[t].entry.mirror_contacts is None
        and all(p.mirror_contacts is None for p in known[t].match.parts)
    )
    return {f"device.{toml_text(tag)}.mirror_contacts": "true" for tag in unsaid}


def _unused_break(wiring: Wiring, tag: str, *, anew: bool = False) -> tuple[Pin, Pin]:
    """A break contact that is idle, or in the loop to be wired anew; else a further one."""
    regions, starts = wiring.circuit.regions, {node for relay in wiring.relays for node in relay.starts}
    for edge in (edge for actor in wiring.graph.actors_of[tag] for edge in actor.breaks):
        region = regions.around(edge)
        idle = (
            not regions.potentials(edge.a)
            or edge.a == edge.b
            or any(map(wiring.graph.is_loose, (edge.a, edge.b)))
        )
        ends = {node for other in (region.edges if region else ()) for node in (other.a, other.b)}
        if idle or (anew and ends & starts):
            return ends_of(edge)
    return wiring.spare_break(tag)


def feedback_loop(wiring: Wiring) -> Iterator[Change]:
    unseen = [
        tag
        for f in wiring.function.findings
        if f.code.startswith("feedback-")
        for tag in f.devices
        if tag in wiring.switching
    ]
    relay = next((relay for relay in reversed(wiring.relays) if relay.starts), None)
    if not unseen or not relay:
        return
    start = next(
        logic.start[0]
        for logic in relay.component.logics
        if logic.start and wiring.graph.node(*wiring.own(relay, logic.start[0].pin)) == relay.starts[0]
    )
    end = wiring.own(relay, start.pin)
    text = f"Wire a mirror contact of {listed(unseen)} in series into the feedback loop of {relay.tag}."
    intact = not wiring.codes & {"feedback-bypassed", "does-not-run"}
    if intact and (before := wiring.beside(end)):
        contacts = [_unused_break(wiring, tag) for tag in unseen]
        detach = (end, *(pin for contact in contacts for pin in contact if wiring.beside(pin)))
        yield Change(
            kind="feedback",
            text=text,
            detach=detach,
            connect=chain(before, contacts, end),
            settings=_mirrors(wiring, unseen),
        )
    elif start.feed:
        near = wiring.circuit.regions.of(relay.starts[0]).edges
        resets = [
            e
            for c in wiring.plant.components.values()
            if c.kind is Kind.RESET
            for e in wiring.graph.edges_of[c.tag]
        ]
        by_hand = [
            e for e in near if e.component.is_switch and e not in wiring.circuit.triggers.seats
        ] or resets[:1] * (len(resets) == 1)
        watched = list(
            dict.fromkeys([*wiring.switching, *sorted(e.tag for e in near if e.mode is Mode.BREAK)])
        )
        contacts = [
            *sorted(map(ends_of, by_hand)),
            *(_unused_break(wiring, tag, anew=True) for tag in watched),
        ]
        detach = tuple(
            pin for pin in (end, *(pin for contact in contacts for pin in contact)) if wiring.beside(pin)
        )
        text = (
            f"Wire the feedback loop of {relay.tag} anew, with a mirror contact of "
            f"{listed(watched)} in series."
        )
        wires = chain(wiring.own(relay, start.feed), contacts, end)
        yield Change(
            kind="feedback", text=text, detach=detach, connect=wires, settings=_mirrors(wiring, watched)
        )

"""Findings on the input side: bridged triggers, joined channels, relays that could not run."""

from collections.abc import Iterator, Sequence

from component_db.records import Kind

from ..core.text import say
from ..findings import Finding, Severity, device_setting, in_order, listed
from .elements import Actor, Channel, Edge
from .faults import FaultSimulation
from .triggers import Triggers


def bypassed(code: str, contacts: Sequence[Edge], remedy: str) -> Finding:
    message = say(
        "{contacts}: bridged. Both ends stay connected or live when it opens, so nothing is switched off.",
        contacts=listed(map(str, contacts)),
    )
    return Finding(code, Severity.ERROR, message, in_order(edge.tag for edge in contacts), remedy)


def bridged_triggers(faults: FaultSimulation, triggers: Triggers) -> Iterator[Finding]:
    regions, opened = faults.regions, faults.healthy.opened
    bridged = [
        edge
        for edge in faults.demand.opening
        if edge.a == edge.b
        or ((edge in triggers.seats or not faults.cones) and regions.is_bridged(edge, opened))
    ]
    if bridged:
        remedy = say("Remove the bridge, so that the input is fed through this contact alone.")
        yield bypassed("input-bypassed", bridged, remedy)


def weak_inputs(faults: FaultSimulation, findings: list[Finding]) -> dict[str, str]:
    """The relays and drives whose two inputs work as one, each with the reason."""
    weak = {}
    for actor in faults.actors:
        if not actor.is_logic or (actor.component.kind is Kind.DRIVE and not faults.uses_inputs(actor)):
            continue
        groups = {c.group for c in actor.channels if faults.simulator.is_demanded(c, faults.healthy)}
        found = [
            _of_group(faults, actor, [c for c in actor.channels if c.group == group])
            for group in sorted(groups)
        ]
        if not groups and actor.component.kind is not Kind.EXPANDER:
            found.append(_of_supply(faults, actor))
        for reason, finding in filter(None, found):
            findings += [finding] if finding else []
            if reason:
                weak[actor.tag] = reason
    return weak


Weakness = tuple[str | None, Finding | None] | None


def _one_channel(actor: Actor) -> Weakness:
    reason = say("the demand opens only one input channel of {tag}", tag=actor.tag)
    message = say(
        "The demand opens only one input channel of {tag}, so one fault can lose the function.", tag=actor.tag
    )
    return reason, Finding(
        "single-fault", Severity.WARNING, message, (actor.tag,), say("Switch both channels.")
    )


def _of_supply(faults: FaultSimulation, actor: Actor) -> Weakness:
    cut = [faults.simulator.is_cut(node, faults.healthy.opened) for node in actor.coil or ()]
    if (actor.switched_supply and all(cut)) or actor.component.entry.wiring_exclusion:
        return None
    return _one_channel(actor)


def _of_group(faults: FaultSimulation, actor: Actor, channels: Sequence[Channel]) -> Weakness:
    if _share_a_net(faults, actor, channels):
        return _joined(faults, actor, channels)
    if not all(faults.simulator.is_demanded(channel, faults.healthy) for channel in channels):
        return _one_channel(actor)
    if len(channels) == 1 and actor.component.kind is Kind.SAFETY_PLC:
        return _one_channel(actor)
    if (
        len(channels) > 1
        and actor.component.kind is not Kind.DRIVE
        and not faults.sees_cross_shorts(channels)
    ):
        message = say(
            "The channels of {tag} have no test signals of their own, so a short between them goes unnoticed "
            "and their DC is 90 % at most.",
            tag=actor.tag,
        )
        remedy = say(
            "For Category 4, feed each channel from its own test output, and tie neither to the supply."
        )
        return None, Finding("cross-short-undetected", Severity.WARNING, message, (actor.tag,), remedy)
    return None


def _share_a_net(faults: FaultSimulation, actor: Actor, channels: Sequence[Channel]) -> bool:
    if len(channels) != 2:
        return False
    first, second = channels
    if faults.regions.of(first.node) is faults.regions.of(second.node):
        return not first.open and not second.open
    profile = actor.component.profile
    assert profile
    own_feeds = {
        i.feed for logic in actor.component.logics for i in logic.inputs if i.pin in (first.pin, second.pin)
    }
    if None in own_feeds or len(own_feeds) < 2:
        return False
    if first.feed == second.feed or first.node == second.feed or second.node == first.feed:
        return profile.kind is not Kind.SAFETY_PLC or first.node == second.feed or second.node == first.feed
    ours, theirs = faults.sources(first), faults.sources(second)
    return second.feed in ours or (not profile.common_feed and (bool(ours & theirs) or first.feed in theirs))


def _joined(faults: FaultSimulation, actor: Actor, channels: Sequence[Channel]) -> Weakness:
    contacts = {
        edge for channel in channels for edge in faults.regions.paths(channel.node) & faults.healthy.opened
    }
    in_cabinet = not any(edge.tag in faults.trigger for edge in contacts)
    if in_cabinet and actor.component.entry.wiring_exclusion and channels[0].node == channels[1].node:
        return None
    reason = say("the input channels of {tag} are joined", tag=actor.tag)
    if len(contacts) == 1 and not in_cabinet:
        return reason, None  # plain single-channel wiring, which single-fault reports
    message = say(
        "The input channels {pins} of {tag} share a net, so they cannot check each other and count as one.",
        pins=listed(channel.pin for channel in channels),
        tag=actor.tag,
    )
    remedy = say("Run each channel from its own feed through its own contact to its own input.")
    setting = (
        device_setting([actor.tag], 'wiring_exclusion = "why this wire cannot short"') if in_cabinet else ""
    )
    devices = in_order([actor.tag, *(edge.tag for edge in contacts)])
    return reason, Finding("channels-joined", Severity.WARNING, message, devices, remedy, setting)


def dead_inputs(faults: FaultSimulation) -> Iterator[Finding]:
    """Relays and contactors on the way that have no power even before the demand."""
    regions, simulator = faults.regions, faults.simulator
    for actor in simulator.affected(faults.healthy.opened):
        dead = [c.pin for c in actor.channels if not c.open and not regions.potentials(c.node)]
        listed_supply = actor.coil and not (actor.is_logic and all(map(faults.graph.is_loose, actor.coil)))
        if actor.coil and listed_supply and not regions.has_voltage(*actor.coil):
            dead += actor.component.coil or (actor.component.profile and actor.component.profile.supply) or ()
        if actor.starts and not any(map(regions.potentials, actor.starts)):
            dead += [start.pin for logic in actor.component.logics for start in logic.start]
        if dead and (actor.is_logic or faults.loads.has_poles(actor)):
            message = say(
                "No path leads from a supply to {pins} of {tag}, so the machine could not run as drawn.",
                pins=listed(dead),
                tag=actor.tag,
            )
            remedy = say("Complete the wiring, or name the supply that the drawing leaves out.")
            yield Finding(
                "does-not-run", Severity.ASSUMPTION, message, (actor.tag,), remedy, 'supplies = ["X1:1"]'
            )

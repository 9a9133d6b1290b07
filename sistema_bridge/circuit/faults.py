"""Single faults and pairs of faults: which lose the function, and which are detected."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from component_db.records import Kind

from ..core.text import say
from ..findings import in_order
from .components import CONTROLLERS
from .elements import Actor, Channel, Edge, Mode
from .loads import Load, Loads
from .simulation import Demand, Outcome

MOST_ELEMENTS = 48


class TooComplex(Exception):
    """More devices stand between trigger and load than pairs of faults are tried for."""


@dataclass(frozen=True)
class Detection:
    """`measure` is its name in Table E.1. `contacts_of` are the devices whose break contacts it trusts."""

    dc: float
    measure: str
    text: str
    relay: str
    contacts_of: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cone:
    """All that stands between the trigger and one load."""

    load: Load
    actors: tuple[Actor, ...]
    edges: frozenset[Edge]


class FaultSimulation:
    def __init__(
        self, loads: Loads, trigger: Sequence[str], demand: Demand, healthy: Outcome, stopped: Iterable[Load]
    ) -> None:
        self.loads, self.simulator, self.regions, self.graph = (
            loads,
            loads.simulator,
            loads.regions,
            loads.graph,
        )
        self.trigger, self.demand, self.healthy = trigger, demand, healthy
        self.cones = [self._cone(load) for load in stopped]
        self.actors = list(dict.fromkeys(actor for cone in self.cones for actor in cone.actors))
        self.edges = frozenset().union(*(cone.edges for cone in self.cones))
        self.relays = self.relays_among(self.actors)
        self._cones_of: dict[str, list[Cone]] = {}
        for cone in self.cones:
            for tag in {*(edge.tag for edge in cone.edges), *(actor.tag for actor in cone.actors)}:
                self._cones_of.setdefault(tag, []).append(cone)
        self._detections: dict[tuple[str, Edge | None], Detection | None] = {}

    def relays_among(self, actors: Iterable[Actor]) -> list[Actor]:
        """Those that can refuse a restart; a light curtain may watch the contactors itself."""
        own = (actor for tag in self.trigger for actor in self.graph.actors_of[tag] if actor.starts)
        return [*(actor for actor in actors if actor.component.kind in CONTROLLERS), *own]

    def _cone(self, load: Load) -> Cone:
        actors = {actor: None for actor in load.actors if actor in self.healthy.dropped}
        edges: set[Edge] = set()
        nodes = list(load.sensed)
        for node in nodes:
            for edge in self.regions.paths(node) - edges:
                if edge in self.healthy.opened or edge in self.healthy.closed:
                    edges.add(edge)
                    for actor in self.graph.drivers[edge]:
                        if actor in self.healthy.dropped and actor not in actors:
                            actors[actor] = None
                            nodes += actor.sensed
        return Cone(load, tuple(actors), frozenset(edges))

    def uses_inputs(self, actor: Actor) -> bool:
        """Whether a drive stops through its own safety inputs, and not merely for lack of power."""
        return any(self.simulator.is_demanded(channel, self.healthy) for channel in actor.channels)

    def is_finished(self, actor: Actor) -> bool:
        """A finished subsystem's faults are in its PFH, so none is simulated."""
        component = actor.component
        if component.kind is Kind.DRIVE:
            return self.uses_inputs(actor) and component.rated
        return component.kind in CONTROLLERS or (
            component.rated and component.kind in (Kind.EXPANDER, Kind.VALVE)
        )

    def elements(self, cone: Cone) -> tuple[str, ...]:
        switches = (edge.tag for edge in cone.edges if edge.tag in self.trigger)
        coils = (
            a.tag
            for a in cone.actors
            if not self.is_finished(a) and (a.component.kind is not Kind.DRIVE or self.uses_inputs(a))
        )
        return in_order([*switches, *coils])

    def _outcome(
        self,
        cone: Cone,
        stuck: Collection[str],
        contact: Edge | None = None,
        locked_out: Iterable[Actor] = (),
    ) -> Outcome:
        held = (
            {contact}
            if contact
            else {edge for tag in stuck if tag in self.trigger for edge in self.graph.edges_of[tag]}
        )
        return self.simulator.run(self.demand.without(held), stuck, cone.actors, locked_out)

    def _lost(self, cone: Cone, stuck: Collection[str], contact: Edge | None = None) -> bool:
        return self.loads.runs(cone.load, self._outcome(cone, stuck, contact))

    def cones_of(self, tag: str) -> list[Cone]:
        return self._cones_of.get(tag, [])

    def survives(self, tag: str, contact: Edge | None = None) -> bool:
        return not any(self._lost(cone, [tag], contact) for cone in self.cones_of(tag))

    def contacts(self, tag: str) -> list[Edge]:
        return [edge for edge in self.graph.edges_of[tag] if edge in self.edges]

    def cuts(self) -> tuple[set[str], set[frozenset[str]]]:
        """The devices that lose the function alone, and the pairs of the others that lose it together."""
        singles: set[str] = set()
        for cone in self.cones:
            if len(self.elements(cone)) > MOST_ELEMENTS:
                raise TooComplex
            singles.update(
                tag for tag in self.elements(cone) if tag not in singles and self._lost(cone, [tag])
            )
        pairs: set[frozenset[str]] = set()
        for cone in self.cones:
            rest = [tag for tag in self.elements(cone) if tag not in singles]
            own = {frozenset(pair) for pair in combinations(rest, 2) if self._lost(cone, pair)}
            pairs |= own | self._larger_cuts(
                cone, [tag for tag in rest if not any(tag in pair for pair in own)]
            )
        return singles, pairs

    def _larger_cuts(self, cone: Cone, rest: list[str]) -> set[frozenset[str]]:
        """Of three or more devices in series, two count as the channels: the monitored ones, if any are."""
        pairs = set()
        while len(rest) > 2 and self._lost(cone, rest):
            rest.sort(key=lambda tag: self.detection(tag) is not None)
            cut = list(rest)
            for tag in rest:
                if self._lost(cone, smaller := [other for other in cut if other != tag]):
                    cut = smaller
            pairs.add(frozenset(cut[-2:]))
            rest = [tag for tag in rest if tag not in cut]
        return pairs

    def detection(self, tag: str, contact: Edge | None = None) -> Detection | None:
        """What refuses a restart with this fault still in."""
        if (tag, contact) not in self._detections:
            cones = self.cones_of(tag)
            actors = list(dict.fromkeys(actor for cone in cones for actor in cone.actors))
            held = [] if tag in self.trigger else self.simulator.held_by(tag, actors)
            guarding = []
            for relay in self.relays_among(actors):
                found = self._by_feedback(tag, relay, held) or self._by_discrepancy(tag, contact, relay)
                if found and self._keeps_off(relay, tag, contact, cones):
                    guarding.append(found)
            self._detections[tag, contact] = max(guarding, key=lambda d: d.dc, default=None)
        return self._detections[tag, contact]

    def _keeps_off(self, relay: Actor, tag: str, contact: Edge | None, cones: Sequence[Cone]) -> bool:
        """With the trigger restored, the relay that refuses must hold off whatever still can be."""
        for cone in cones:
            outcome = self.simulator.run(Demand(frozenset()), [tag], cone.actors, [relay])
            if self.loads.runs(cone.load, outcome) and not self._lost(cone, [tag], contact):
                return False
        return True

    def _by_feedback(self, tag: str, relay: Actor, held: Sequence[Actor]) -> Detection | None:
        for witnesses in ([a for a in held if a.tag == tag], held):
            breaks = {edge for actor in witnesses for edge in actor.breaks}
            for node in self.simulator.loops(relay):
                if self.simulator.is_cut(node, breaks):
                    trusted = in_order(edge.tag for edge in breaks & self.regions.paths(node))
                    text = say("the feedback loop of {relay} stays open", relay=relay.tag)
                    if trusted == (tag,):
                        return Detection(0.99, "direct-monitoring", text, relay.tag, trusted)
                    return Detection(0.9, "indirect-monitoring", text, relay.tag, trusted)
        return None

    def _by_discrepancy(self, tag: str, contact: Edge | None, relay: Actor) -> Detection | None:
        for cone in [cone for cone in self.cones_of(relay.tag) if relay in cone.actors][:1]:
            outcome = self._outcome(cone, [tag], contact)
            for group in {channel.group for channel in relay.channels}:
                channels = [channel for channel in relay.channels if channel.group == group]
                healthy, faulty = (
                    {self.simulator.is_demanded(c, o) for c in channels} for o in (self.healthy, outcome)
                )
                if healthy == {True} and len(faulty) == 2:
                    text = say("{relay} sees its two channels disagree", relay=relay.tag)
                    if self.sees_cross_shorts(channels):
                        return Detection(0.99, "cross-monitoring", text, relay.tag)
                    return Detection(0.9, "cross-monitoring-no-short-detection", text, relay.tag)
        return None

    def sources(self, channel: Channel) -> frozenset[int]:
        return self.regions.potentials(
            channel.node, self.regions.unknown_edges(channel.node)
        ) or self.regions.potentials(channel.node)

    def sees_cross_shorts(self, channels: Sequence[Channel]) -> bool:
        """Each channel has a test signal of its own, or the two are of opposite sense."""
        if len({channel.open for channel in channels}) == 2:
            return True
        sources = [self.sources(channel) for channel in channels]
        tested = all(
            own <= self.graph.feeds and (own == {channel.feed} or self._is_solid_state(channel))
            for channel, own in zip(channels, sources, strict=True)
        )
        return tested and len(frozenset().union(*sources)) >= len(channels)

    def _is_solid_state(self, channel: Channel) -> bool:
        return any(
            edge.mode is Mode.OUTPUT and len(edge.pins) == 1 for edge in self.regions.paths(channel.node)
        )

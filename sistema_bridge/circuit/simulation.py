"""A demand on the running machine, with or without faults.

Whatever is not proven to be off counts as on. So a break contact always conducts, a self-holding relay
keeps holding, and the outcome needs no order of events.
"""

from collections.abc import Collection, Iterable, Sequence, Set
from dataclasses import dataclass

from .elements import DRIVEN, Actor, Channel, Edge, Mode
from .regions import NOTHING, Regions


@dataclass(frozen=True)
class Demand:
    """The contacts of the trigger that open, and those that close."""

    opening: frozenset[Edge]
    closing: frozenset[Edge] = NOTHING

    def without(self, stuck: Set[Edge]) -> "Demand":
        return Demand(self.opening - stuck, self.closing - stuck)


@dataclass(frozen=True)
class Outcome:
    opened: Set[Edge]
    closed: Set[Edge]
    dropped: dict[Actor, None]


class Simulator:
    def __init__(self, regions: Regions) -> None:
        self.regions, self.graph = regions, regions.graph

    def run(
        self,
        demand: Demand,
        stuck: Collection[str] = (),
        within: Collection[Actor] | None = None,
        locked_out: Iterable[Actor] = (),
    ) -> Outcome:
        """`stuck` devices never drop; `locked_out` ones are off regardless; only those `within` are asked."""
        dropped = dict.fromkeys(locked_out)
        opened = {*demand.opening, *(edge for actor in dropped for edge in actor.outputs)}
        outcome, changed = Outcome(opened, demand.closing, dropped), [*opened, *demand.closing]
        while changed:
            asked = self.affected(changed) if within is None else within
            falling = [
                a for a in asked if a not in dropped and a.tag not in stuck and self._falls(a, outcome)
            ]
            dropped |= dict.fromkeys(falling)
            changed = [edge for actor in falling for edge in actor.outputs]
            opened.update(changed)
        return outcome

    def affected(self, edges: Iterable[Edge]) -> dict[Actor, None]:
        regions = dict.fromkeys(filter(None, map(self.regions.around, edges)))
        return {
            actor: None for region in regions for node in region.nodes for actor in self.graph.actors_at[node]
        }

    def _falls(self, actor: Actor, outcome: Outcome) -> bool:
        return (
            self.coil_is_cut(actor, outcome.opened)
            or any(self.is_demanded(channel, outcome) for channel in actor.channels)
            or self._mains_are_cut(actor.mains, outcome.opened)
        )

    def _mains_are_cut(self, mains: Sequence[int], opened: Set[Edge]) -> bool:
        """All three phases, or one of the two wires of a single-phase supply."""
        return bool(mains) and sum(self.is_cut(node, opened) for node in mains) >= min(
            3, len(mains) // 3 * 2 + 1
        )

    def is_cut(self, node: int, opened: Set[Edge]) -> bool:
        """What was never live is not understood, and proves nothing by being dead."""
        return not self.regions.potentials(node, opened) and bool(self.regions.potentials(node))

    def coil_is_cut(self, actor: Actor, opened: Set[Edge]) -> bool:
        has_voltage = self.regions.has_voltage
        return actor.coil is not None and not has_voltage(*actor.coil, opened) and has_voltage(*actor.coil)

    def is_demanded(self, channel: Channel, outcome: Outcome) -> bool:
        if not channel.open:
            return self.is_cut(channel.node, outcome.opened)
        return channel.node not in self.graph.rails and self._certain(channel.node, outcome.closed) == {
            channel.feed
        }

    def _certain(self, node: int, closed: Set[Edge]) -> frozenset[int]:
        """The potentials that reach the node through these contacts alone."""
        potentials = self.regions.potentials(node, self.regions.of(node).edges - closed)
        touched = {end for edge in closed & self.regions.of(node).edges for end in (edge.a, edge.b)} | {node}
        return frozenset() if touched & self.graph.switched_rails else potentials

    def held_by(self, tag: str, among: Collection[Actor]) -> list[Actor]:
        """The stuck device, and the coils that it is certain to keep energised."""
        held = list(self.graph.actors_of[tag])
        while True:
            closed = {edge for actor in held for edge in actor.outputs if edge.mode in DRIVEN}
            more = []
            for actor in among:
                if actor not in held and actor.coil and not actor.is_logic:
                    first, second = (self._certain(node, closed) for node in actor.coil)
                    more += [actor] * bool(first and second and len(first | second) > 1)
            if not more:
                return held
            held += more

    def loops(self, relay: Actor) -> list[int]:
        """The relay's start inputs that a contact can interrupt."""
        return [
            node for node in relay.starts if node not in self.graph.rails and self.regions.potentials(node)
        ]

    def has_reset(self, relay: Actor) -> bool:
        inputs = {edge for node in relay.input_nodes for edge in self.regions.paths(node)}
        for node in self.loops(relay):
            by_hand = {
                e
                for e in self.regions.paths(node) - inputs
                if e.component.is_switch and e.mode is not Mode.AUXILIARY
            }
            if self.is_cut(node, by_hand):
                return True
        return False

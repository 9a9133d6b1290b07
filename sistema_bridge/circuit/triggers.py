"""Which switches demand a safety function, and what their contacts do when they are operated."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from component_db.records import Kind
from importers.ecad.netlist import ContactKind, natural

from .components import CONTROLLERS, TRIGGERS, Component
from .elements import Actor, Edge, Mode
from .regions import Regions
from .simulation import Demand

Chain = tuple[Actor, int]


class Triggers:
    """`seats` tells for each contact in an input circuit its chain (relay and group) and its channel."""

    def __init__(self, regions: Regions) -> None:
        self.regions, self.graph = regions, regions.graph
        self.seats: dict[Edge, list[tuple[Chain, int]]] = defaultdict(list)
        self._on_open_input: set[Edge] = set()
        for actors in self.graph.actors_of.values():
            for relay in actors:
                if relay.component.kind in CONTROLLERS:
                    self._seat(relay)

    def _seat(self, relay: Actor) -> None:
        for position, node in enumerate(relay.input_nodes):
            channel = None if relay.switched_supply else relay.channels[position]
            edges = self.regions.paths(node) | set(
                self._bridged_near(node, channel.feed if channel else None)
            )
            for edge in edges:
                self.seats[edge].append(((relay, channel.group if channel else 0), position))
            if channel and channel.open:
                self._on_open_input |= edges

    def _bridged_near(self, node: int, feed: int | None) -> Iterator[Edge]:
        """Contacts that would be on the input's path, if they were not bridged."""
        near = set(self.regions.of(node).edges)
        for end in {node, feed} & self.graph.rails.keys():
            for edge in self.graph.edges_at[end] if end in self.graph.feeds or end == node else ():
                region = self.regions.around(edge)
                if end == node and region and not any(self.graph.actors_at[n] for n in region.nodes):
                    near |= region.edges if self.graph.start_nodes.isdisjoint(region.nodes) else set()
                elif not region and (edge.a == edge.b or end == node):
                    near.add(edge)
        for edge in near:
            component = edge.component
            plausible = component.kind in TRIGGERS or (
                component.kind is None and edge.kind is ContactKind.BREAK
            )
            if plausible and self.regions.is_bridged(edge, frozenset()):
                yield edge

    def demand(self, tags: Sequence[str]) -> Demand:
        opening: set[Edge] = set()
        closing: set[Edge] = set()
        for tag in tags:
            edges = [edge for edge in self.graph.edges_of[tag] if edge.mode is not Mode.AUXILIARY]
            # A guard can hold a switch actuated; its make contact then conducts while the machine runs.
            wired = [edge for edge in edges if edge in self.seats] or edges
            held = self.graph.components[tag].kind is not Kind.ESTOP and not any(
                edge.kind is ContactKind.BREAK or edge in self._on_open_input for edge in wired
            )
            for edge in edges:
                closes = (
                    edge.kind is (ContactKind.BREAK if held else ContactKind.MAKE)
                    and edge.mode is not Mode.OUTPUT
                )
                unknown_closes = edge.kind is ContactKind.THROUGH and edge in self._on_open_input
                (closing if closes or unknown_closes else opening).add(edge)
        return Demand(frozenset(opening), frozenset(closing))

    def _is_trigger(self, component: Component) -> bool:
        seated = [edge for edge in self.graph.edges_of[component.tag] if edge in self.seats]
        if component.kind in TRIGGERS:
            return bool(seated) or (component.declared and bool(self.graph.edges_of[component.tag]))
        if component.kind is not None or not component.is_switch:
            return False
        # Main switches and stop buttons also lie in supply legs.
        return any(
            edge.kind is ContactKind.BREAK or not relay.switched_supply
            for edge in seated
            for (relay, _), _ in self.seats[edge]
        )

    def found(self, taken: Collection[str]) -> list[tuple[str, ...]]:
        """The triggers that are not taken. Switches on one channel each are paired in turn."""
        groups: list[tuple[str, ...]] = []
        halves: dict[Chain, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
        for tag, component in self.graph.components.items():
            if tag in taken or not self._is_trigger(component):
                continue
            seats = {seat for edge in self.graph.edges_of[tag] for seat in self.seats.get(edge, ())}
            if len(seats) == 1 and component.kind in (None, Kind.GUARD):
                chain, position = seats.pop()
                halves[chain][position].append(tag)
            else:
                groups.append((tag,))
        for (relay, _), channels in halves.items():
            rows = [
                self._along(relay.input_nodes[position], tags) for position, tags in sorted(channels.items())
            ]
            if len(rows) == 2 and len(rows[0]) == len(rows[1]):
                groups += zip(*rows, strict=True)
            else:
                groups += [(tag,) for row in rows for tag in row]
        return sorted(groups, key=lambda group: natural(group[0]))

    def _along(self, start: int, tags: Collection[str]) -> list[str]:
        """The switches in the order in which the wire passes them, from the relay's input."""
        nodes, distance = [start], {start: 0}
        for node in nodes:
            for edge in self.graph.edges_at[node] if node not in self.graph.rails else ():
                if edge.other(node) not in distance:
                    distance[edge.other(node)] = distance[node] + 1
                    nodes.append(edge.other(node))

        def place(tag: str) -> tuple[int, object]:
            edges = (edge for edge in self.graph.edges_of[tag] if edge in self.seats)
            return min(distance.get(edge.a, 0) + distance.get(edge.b, 0) for edge in edges), natural(tag)

        return sorted(tags, key=place)

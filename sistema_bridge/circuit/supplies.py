"""Where the power comes from, for drawings that do not show or name their supplies."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable

from importers.ecad.netlist import Joins

from .components import TRIGGERS
from .elements import DRIVEN, Edge, Mode
from .graph import Graph

_HUB_EDGES = 6


def find_rails(graph: Graph, switched: Collection[int]) -> None:
    """Complete `graph.rails`. `switched` nodes are no rails, whatever their names suggest."""
    for node in switched:
        graph.rails.pop(node, None)
    _drop_parallel_unknowns(graph)
    _feed_relays(graph)
    _feed_the_rest(graph)
    _promote_hubs(graph)


def _edges(graph: Graph) -> list[Edge]:
    return [edge for edges in graph.edges_of.values() for edge in edges]


def _joined(edges: Iterable[Edge], by: Callable[[Edge], bool]) -> Joins[int]:
    joins: Joins[int] = Joins()
    for edge in filter(by, edges):
        joins.join(edge.a, edge.b)
    return joins


def _drop_parallel_unknowns(graph: Graph) -> None:
    """An unknown part straight across a coil is a lamp or suppressor; it cannot feed that coil."""
    coils = {frozenset(actor.coil) for actors in graph.actors_of.values() for actor in actors if actor.coil}
    for edge in _edges(graph):
        if edge.mode is Mode.UNKNOWN and edge.a != edge.b and frozenset((edge.a, edge.b)) in coils:
            for edges in (graph.edges_at[edge.a], graph.edges_at[edge.b], graph.edges_of[edge.tag]):
                edges.remove(edge)


def _feed_relays(graph: Graph) -> None:
    """A safety relay must have a supply, or the machine could not run."""
    areas = _joined(_edges(graph), lambda edge: edge.mode is not Mode.UNKNOWN)
    fed = {areas.find(node) for node in graph.rails if node not in graph.feeds}
    relays = [
        actor for actors in graph.actors_of.values() for actor in actors if actor.is_logic and actor.coil
    ]
    found = set()
    for relay in relays:
        for node in relay.coil or ():
            if areas.find(node) not in fed and not graph.is_loose(node):
                start = _leg_start(graph, node, relay.switched_supply)
                if not any(
                    edge.mode in DRIVEN and edge.b == start != edge.a for edge in graph.edges_at[start]
                ):
                    found.add(start)
    for node in found:
        graph.add_rail(node)
        graph.feeds.discard(node)


def _leg_start(graph: Graph, node: int, switched_supply: bool) -> int:
    """Follow contacts in series from a supply terminal to where the wire branches or ends."""
    passed: set[Edge] = set()
    while node not in graph.rails and (passed or len(graph.actors_at[node]) == 1):
        onward = [edge for edge in graph.edges_at[node] if edge not in passed and edge.a != edge.b]
        if len(onward) != 1 or (passed and graph.actors_at[node]):
            break
        edge = onward[0]
        if not (switched_supply or edge.component.kind in TRIGGERS) or (
            edge.mode is Mode.OUTPUT and edge.a == node
        ):
            break
        if not switched_supply and graph.actors_at[edge.other(node)]:
            break
        passed.add(edge)
        node = edge.other(node)
    return node


def _feed_the_rest(graph: Graph) -> None:
    edges = _edges(graph)
    areas, zones = _joined(edges, lambda edge: True), _joined(edges, lambda edge: edge.mode not in DRIVEN)
    sinks = Counter({node: len(found) for node, found in graph.loads_at.items()})
    sinks.update(node for node, actors in graph.actors_at.items() for _ in actors)
    sinks.update(graph.start_nodes)
    for node in sinks:
        areas.find(node)
    for area in areas.groups():
        if any(node in graph.rails for node in area):
            continue
        driven = [edge for node in area for edge in graph.edges_at[node] if edge.mode in DRIVEN]
        if driven:
            _feed_switched(graph, driven, zones, {zones.find(node) for node in area if sinks[node]})
            continue
        outside = [
            node
            for node in area
            if node in graph.terminal_nodes or graph.unknown_at[node] or node in graph.inlets
        ]
        ends = [node for node in outside if not sinks[node] and len(graph.edges_at[node]) == 1]
        for node in ends or [node for node in area if sinks[node] > 1] or outside:
            graph.add_rail(node)
            if graph.unknown_at[node]:  # it may as well be that device's input
                graph.unknown_rails.add(node)


def _feed_switched(
    graph: Graph, driven: Collection[Edge], zones: Joins[int], loaded: Collection[int]
) -> None:
    """Power enters at the odd-numbered side of the first contacts. That is sure only if no load is there."""
    ways_in, ways_out = {edge.a for edge in driven}, {edge.b for edge in driven}
    entered = {zones.find(edge.a) for edge in driven if zones.find(edge.a) != zones.find(edge.b)}
    left = {zones.find(edge.b) for edge in driven if zones.find(edge.a) != zones.find(edge.b)}
    heads = {node for node in ways_in if zones.find(node) not in left}
    tails = {node for node in ways_out if zones.find(node) not in entered and not graph.is_loose(node)}
    free_heads, free_tails = ({n for n in ends if zones.find(n) not in loaded} for ends in (heads, tails))
    for node in free_heads or free_tails or heads or ways_in:
        graph.add_rail(node)
        if not free_heads or graph.is_loose(node):
            graph.assumed_rails.add(node)


def _promote_hubs(graph: Graph) -> None:
    """A busy node behind a main switch is as live as its supply. Making it a rail keeps each search local."""

    def always(edge: Edge) -> bool:
        return edge.mode is Mode.SWITCH and edge.component.kind not in TRIGGERS

    supplies = {node for node in graph.rails if node not in graph.feeds}
    reached: dict[int, set[int]] = {}
    for rail in supplies:
        pending = [rail]
        while pending:
            node = pending.pop()
            for other in (edge.other(node) for edge in graph.edges_at[node] if always(edge)):
                if other not in graph.rails and rail not in reached.setdefault(other, set()):
                    reached[other].add(rail)
                    pending.append(other)
    for node, rails in reached.items():
        if len(graph.edges_at[node]) >= _HUB_EDGES:
            graph.rails[node] = frozenset(rails)
            if not any(actor.is_logic for actor in graph.actors_at[node]):
                graph.switched_rails.add(node)

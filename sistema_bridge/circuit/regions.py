"""Questions about one wire's surroundings. A region ends at the rails, so no question crosses the plant."""

from collections.abc import Set
from dataclasses import dataclass, field

from .elements import Edge, Mode
from .graph import Graph

NOTHING: frozenset[Edge] = frozenset()
_RAILS = -1


@dataclass(eq=False)
class Region:
    nodes: list[int]
    edges: frozenset[Edge]
    states: dict[frozenset[Edge], dict[int, tuple[int, frozenset[int]]]] = field(default_factory=dict)


class Regions:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._regions: dict[int, Region] = {}
        self._paths: dict[int, frozenset[Edge]] = {}

    def of(self, node: int) -> Region:
        if node not in self._regions:
            rails, nodes, edges = self.graph.rails, [node], set[Edge]()
            seen = {node}
            for current in () if node in rails else nodes:
                for edge in self.graph.edges_at[current]:
                    edges.add(edge)
                    if (other := edge.other(current)) not in seen and other not in rails:
                        seen.add(other)
                        nodes.append(other)
            self._regions |= dict.fromkeys(nodes, Region(nodes, frozenset(edges)))
        return self._regions[node]

    def around(self, edge: Edge) -> Region | None:
        """None if the contact lies between two rails."""
        return next((self.of(node) for node in (edge.a, edge.b) if node not in self.graph.rails), None)

    def state(self, node: int, opened: Set[Edge]) -> tuple[int, frozenset[int]]:
        """With these contacts open: the island that the node belongs to, and the potentials that reach it."""
        rails = self.graph.rails
        if node in rails:
            return node, rails[node]
        region = self.of(node)
        key = frozenset(opened & region.edges)
        known = region.states.setdefault(key, {})
        if node not in known:
            island, seen, potentials = [node], {node}, set[int]()
            for current in island:
                for edge in self.graph.edges_at[current]:
                    if edge not in key and (other := edge.other(current)) not in seen:
                        if other in rails:
                            potentials |= rails[other]
                        else:
                            seen.add(other)
                            island.append(other)
            known |= dict.fromkeys(island, (node, frozenset(potentials)))
        return known[node]

    def potentials(self, node: int, opened: Set[Edge] = NOTHING) -> frozenset[int]:
        return self.state(node, opened)[1]

    def has_voltage(self, a: int, b: int, opened: Set[Edge] = NOTHING) -> bool:
        first, second = self.potentials(a, opened), self.potentials(b, opened)
        return a != b and bool(first and second) and len(first | second) > 1

    def unknown_edges(self, node: int) -> frozenset[Edge]:
        return frozenset(edge for edge in self.of(node).edges if edge.mode is Mode.UNKNOWN)

    def is_bridged(self, edge: Edge, opened: Set[Edge]) -> bool:
        """Whether opening the contact separates nothing. A lamp beyond it is no bridge."""
        opened = opened | {edge}
        (first, ours), (second, theirs) = self.state(edge.a, opened), self.state(edge.b, opened)
        known = opened | self.unknown_edges(edge.a) | self.unknown_edges(edge.b)
        both_live = all(self.potentials(end, known) - self.graph.unknown_rails for end in (edge.a, edge.b))
        return first == second or bool(ours & theirs) or both_live

    def paths(self, node: int) -> frozenset[Edge]:
        """The contacts that lie on some path from a rail to the node; side branches do not."""
        if node not in self._paths:
            self._paths[node] = NOTHING if node in self.graph.rails else self._block(node)
        return self._paths[node]

    def _block(self, node: int) -> frozenset[Edge]:
        """Tarjan's biconnected component, in linear time, of an imagined wire from the rails to the node."""
        rails, edges_at = self.graph.rails, self.graph.edges_at
        depth, low = {_RAILS: 0, node: 1}, {node: 0}
        kept: list[Edge] = []
        stack: list[tuple[int, Edge | None, int, int]] = [(node, None, 0, 0)]
        while stack:
            current, entered_by, mark, index = stack.pop()
            if index < len(edges_at[current]):
                stack.append((current, entered_by, mark, index + 1))
                edge = edges_at[current][index]
                other = _RAILS if edge.other(current) in rails else edge.other(current)
                if other not in depth:
                    depth[other] = low[other] = depth[current] + 1
                    stack.append((other, edge, len(kept), 0))
                    kept.append(edge)
                elif edge is not entered_by and depth[other] < depth[current]:
                    low[current] = min(low[current], depth[other])
                    kept.append(edge)
            elif stack:
                parent = stack[-1][0]
                if low[current] >= depth[parent]:
                    del kept[mark:]
                low[parent] = min(low[parent], low[current])
        return frozenset(kept)

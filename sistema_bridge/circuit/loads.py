"""What a demand is meant to stop, and whether that still has power."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from component_db.records import Kind
from importers.ecad.netlist import natural

from ..project.shapes import names
from .components import Component
from .elements import Actor, Edge, Mode
from .recognition import PHASE, printed_name
from .regions import Region
from .simulation import Outcome, Simulator


@dataclass(frozen=True, eq=False)
class Load:
    """It runs while all its `actors` are on, or while its `nodes` have power.

    Any one of the `phases` being live counts as power. `drawn` is false for the far end of a power
    circuit whose load the drawing does not show; `fed_by` are then the potentials that count.
    """

    name: str
    tags: tuple[str, ...]
    actors: tuple[Actor, ...] = ()
    nodes: tuple[int, ...] = ()
    phases: tuple[int, ...] = ()
    drawn: bool = True
    fed_by: frozenset[int] = frozenset()

    @property
    def sensed(self) -> tuple[int, ...]:
        return (*self.nodes, *(node for actor in self.actors for node in actor.sensed))


class Loads:
    def __init__(self, simulator: Simulator) -> None:
        self.simulator, self.regions, self.graph = simulator, simulator.regions, simulator.graph
        self._partners: dict[str, set[str]] = {}
        for tag, component in self.graph.components.items():
            for other in names(component.entry.in_series_with):
                group = {tag, other, *self._partners.get(tag, ()), *self._partners.get(other, ())}
                self._partners |= dict.fromkeys(group, group)

    def runs(self, load: Load, outcome: Outcome) -> bool:
        if load.actors:
            return not any(actor in outcome.dropped for actor in load.actors)
        reached = {node: self.regions.potentials(node, outcome.opened) for node in load.nodes}
        if load.fed_by:
            return any(potentials & load.fed_by for potentials in reached.values())
        live = [potentials for potentials in reached.values() if potentials]
        return any(reached[node] for node in load.phases) or (
            len(live) > 1 and len(frozenset().union(*live)) > 1
        )

    def of(self, component: Component) -> Load:
        tag = component.tag
        if self.graph.actors_of[tag]:
            return self.in_series(self._partners.get(tag, [tag]))
        pins = self.graph.power_pins(component)
        nodes = {pin: self.graph.node(tag, pin) for pin in pins}
        phases = [node for pin, node in nodes.items() if PHASE.fullmatch(printed_name(pin))]
        if not phases and len(pins) != 2:
            phases = [node for node in nodes.values() if self._is_switched(node)]
        return Load(tag, (tag,), nodes=tuple(nodes.values()), phases=tuple(phases))

    def in_series(self, tags: Iterable[str]) -> Load:
        ordered = tuple(sorted(tags, key=natural))
        return Load(
            "/".join(ordered), ordered, tuple(actor for tag in ordered for actor in self.graph.actors_of[tag])
        )

    def _is_switched(self, node: int) -> bool:
        return any(edge.mode in (Mode.POLE, Mode.MAKE, Mode.OUTPUT) for edge in self.regions.paths(node))

    def behind(self, edges: Collection[Edge], outcome: Outcome) -> list[Load]:
        """The loads that get their power through any of these contacts."""
        found: dict[str, Load] = {}
        cutting = set(edges)
        for region in dict.fromkeys(filter(None, map(self.regions.around, edges))):
            own = {load.name: load for load in self._in(region, cutting, outcome)}
            if not own and any(edge.mode is Mode.POLE for edge in region.edges & outcome.opened):
                own = {load.name: load for load in self._far_ends(region, outcome)}
            for name, load in own.items():
                # Each phase of an unknown device is found in a region of its own.
                nodes = (*found[name].nodes, *load.nodes) if name in found and load.fed_by else ()
                found[name] = (
                    Load(
                        name,
                        load.tags,
                        nodes=nodes,
                        drawn=load.drawn,
                        fed_by=found[name].fed_by | load.fed_by,
                    )
                    if nodes
                    else load
                )
        drives = {
            edge.tag for load in found.values() for node in load.nodes for edge in self.regions.paths(node)
        }
        return sorted(
            (load for load in found.values() if load.name not in drives), key=lambda load: natural(load.name)
        )

    def _in(self, region: Region, cutting: set[Edge], outcome: Outcome) -> Iterator[Load]:
        for node in region.nodes:
            finals = [
                a.component
                for a in self.graph.actors_at[node]
                if a.component.kind in (Kind.VALVE, Kind.DRIVE) or a.tag in self._partners
            ]
            unknown = self.graph.unknown_at[node]
            if (finals or unknown or self.graph.loads_at[node]) and (
                used := self.regions.paths(node) & cutting
            ):
                # A load ahead of the contacts can lie on a path too, one that leads back from another phase.
                island, live = self.regions.state(node, outcome.opened)
                if live and not any(self.regions.state(edge.b, outcome.opened)[0] == island for edge in used):
                    continue
                yield from map(self.of, (*self.graph.loads_at[node], *finals))
                if any(edge.mode is Mode.POLE for edge in used) and self._supply_of(node):
                    yield from (
                        Load(tag, (tag,), nodes=(node,), fed_by=self._supply_of(node)) for tag, _ in unknown
                    )

    def _supply_of(self, node: int) -> frozenset[int]:
        return self.regions.potentials(node, self.regions.unknown_edges(node))

    def _far_ends(self, region: Region, outcome: Outcome) -> Iterator[Load]:
        """Dead ends behind the last open contact. A wire between two contacts in series is none."""
        opened = outcome.opened & region.edges
        apart = opened | self.regions.unknown_edges(region.nodes[0])
        ends: dict[int, list[tuple[Edge, int]]] = {}
        for edge in opened:
            for node in (edge.a, edge.b):
                island, potentials = self.regions.state(node, apart)
                if not potentials and self._supply_of(node) and edge in self.regions.paths(node):
                    ends.setdefault(island, []).append((edge, node))
        for island, arriving in ends.items():
            touching = [
                (e, n) for e in opened for n in (e.a, e.b) if self.regions.state(n, apart)[0] == island
            ]
            if len(touching) == len(arriving) and len({node == edge.a for edge, node in touching}) == 1:
                edge, node = min(arriving, key=lambda end: natural(str(end[0])))
                if not self.graph.is_loose(node) and not any(self.graph.actors_at[n] for n in region.nodes):
                    yield Load(edge.tag + "…", (), nodes=(node,), drawn=False, fed_by=self._supply_of(node))

    def last_coils(self, outcome: Outcome) -> list[str]:
        """Dropped contactors and relays that have no main poles in the drawing and drop nothing further."""
        used = {
            edge for actor in outcome.dropped for node in actor.sensed for edge in self.regions.paths(node)
        }
        return [
            actor.tag
            for actor in outcome.dropped
            if not actor.is_logic and used.isdisjoint(actor.outputs) and not self.has_poles(actor)
        ]

    def has_poles(self, actor: Actor) -> bool:
        return any(e.mode is Mode.POLE and not self.graph.is_loose(e.b) for e in actor.outputs)

"""The wires of a function's circuit: their names, their potentials, and the ways along them."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from importers.ecad.netlist import natural

from ...model.circuit import Element, FunctionCircuit, Side, Symbol, Wire
from ..simulation.elements import Mode, Node
from ..study import Study
from .reach import Reach


def wires_of(study: Study, reach: Reach, elements: Sequence[Element]) -> dict[int, Wire]:
    model, network, supplies = study.model, study.network, study.model.supplies
    shown: dict[Node, list[str]] = defaultdict(list)
    for element in sorted(elements, key=lambda each: each.symbol not in (Symbol.FEED, Symbol.OUTPUT)):
        for end in element.ends:
            shown[Node(end.wire)].append(f"{element.tag}:{end.pin}")
    depths, fed_at = _depths(study, reach, shown)
    switched = {e for e in reach.edges if e.mode not in (Mode.THROUGH, Mode.SWITCH)} | set(
        study.healthy.opened
    )
    found: dict[int, Wire] = {}
    names: set[str] = set()
    for node, terminals in shown.items():
        potentials = network.potentials(node)
        is_rail = model.is_rail(node) and node not in supplies.feeds
        name = (_rail_name(study, node) if is_rail else fed_at.get(node)) or terminals[0]
        while name in names:
            name += "'"
        names.add(name)
        pins = map(str, model.nets[node].pins) if node < len(model.nets) else ()
        side = Side.RETURN if network.is_return_leg(node) else Side.SUPPLY
        found[node] = Wire(
            name=name,
            side=side if potentials else None,
            depth=depths.get(node, 0),
            steady=bool(network.potentials(node, switched) - supplies.feeds),
            rail=is_rail,
            inferred=is_rail and (node in supplies.assumed | supplies.isolated or model.is_loose(node)),
            on_mains=not supplies.mains.isdisjoint(potentials),
            further=tuple(sorted(set(pins).difference(terminals), key=natural)),
        )
    return found


def _rail_name(study: Study, node: Node) -> str:
    """A source has its name. A busbar is named after the terminal that feeds it."""
    supplies = study.model.supplies
    if way := supplies.busbars.get(node):
        return f"{way[-1].tag}:{way[-1].pins[-1 if way[-1].b == node else 0]}"
    return supplies.names.get(node, "")


def _depths(study: Study, reach: Reach, shown: Collection[Node]) -> tuple[dict[Node, int], dict[Node, str]]:
    """For each wire, the number of edges from the nearest source, and the terminal at which they arrive."""
    model = study.model
    ends = {*shown, *(end for edge in reach.edges for end in (edge.a, edge.b))}
    depths = dict.fromkeys(sorted(filter(model.is_rail, ends)), 0)
    edges_at = defaultdict(list)
    for edge in sorted(reach.edges, key=str):
        edges_at[edge.a].append(edge)
        edges_at[edge.b].append(edge)
    fed_at, pending = {}, list(depths)
    for node in pending:
        for edge in edges_at[node]:
            other = edge.other(node)
            if other not in depths:
                depths[other] = depths[node] + 1
                fed_at[other] = f"{edge.tag}:{edge.pins[-1 if other == edge.b else 0]}"
                pending.append(other)
    return depths, fed_at


def wires_between(circuit: FunctionCircuit, tags: Collection[str]) -> frozenset[int]:
    """From each terminal of these devices, the shortest way to another of them or to the contact's other end.

    No way passes a rail, which would join everything with everything.
    """
    marked = [element for element in circuit.elements if element.tag in tags]
    neighbours: dict[int, list[int]] = defaultdict(list)
    for element in circuit.elements:
        if element.tag not in tags and len(element.ends) == 2 and element.symbol is not Symbol.COIL:
            first, second = (end.wire for end in element.ends)
            neighbours[first].append(second)
            neighbours[second].append(first)
    found: set[int] = set()
    for element in marked:
        own = [end.wire for end in element.ends]
        others = {end.wire for each in marked if each.tag != element.tag for end in each.ends}
        if len(own) == 2 and own[0] == own[1]:
            found.add(own[0])
        for start in own:
            for goals in (others, set(own) - {start}):
                found.update(_way(circuit, neighbours, start, goals))
    return frozenset(found)


def _way(
    circuit: FunctionCircuit, neighbours: dict[int, list[int]], start: int, goals: set[int]
) -> list[int]:
    """Empty if there is none."""
    ways = [[start]]
    seen = {start}
    for way in ways:
        if circuit.wires[way[-1]].rail:
            continue
        if way[-1] in goals:
            return way
        for other in neighbours[way[-1]]:
            if other not in seen:
                seen.add(other)
                ways.append([*way, other])
    return []

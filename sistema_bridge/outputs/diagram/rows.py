"""The row of each part, and the gap between rows in which each run of wire lies.

Gap 0 is above row 0. A part's upper ports lead up to their runs, and its lower ports down.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter

from ...model.circuit import Side, Symbol
from .parts import Column, Part, Port, Run, Shape


@dataclass(frozen=True)
class Rows:
    of_part: Mapping[Part, int]
    of_run: Mapping[Run, int]

    @property
    def count(self) -> int:
        return max(self.of_part.values()) + 1


def rows_of(parts: Sequence[Part], rails: Mapping[Run, Side]) -> Rows:
    """Each part as high as it can be; but coils at the bottom, and what has no supply beside its takers."""
    parts = _without_loops(parts, rails)
    feeders, takers = _by_run(parts)
    above = {part: [each for port in part.tops for each in feeders[port.run]] for part in parts}
    order = list(TopologicalSorter(above).static_order())
    row: dict[Part, int] = {}
    for part in order:
        row[part] = max((row[each] + 1 for each in above[part]), default=0)
    last = max(row.values())
    for part in reversed(order):
        below = [row[each] for port in part.bottoms for each in takers[port.run]]
        is_a_consumer = part.shape is Shape.ELEMENT and part.elements[0].symbol in (Symbol.COIL, Symbol.LAMP)
        if below and not part.tops:
            row[part] = min(below) - 1
        elif is_a_consumer and all(port.run in rails for port in part.bottoms):
            row[part] = last
    gaps = {}
    for run in dict.fromkeys(port.run for part in parts for port in part.ports):
        if run in rails:
            gaps[run] = 0 if rails[run] is Side.SUPPLY else last + 1
        elif len(feeders[run]) > len(takers[run]):
            gaps[run] = max(row[part] for part in feeders[run]) + 1
        else:
            gaps[run] = min(row[part] for part in takers[run])
    return Rows({part: row[part] for part in parts}, gaps)


def _by_run(parts: Sequence[Part]) -> tuple[dict[Run, list[Part]], dict[Run, list[Part]]]:
    """The parts above each run, and those below it."""
    feeders, takers = defaultdict(list), defaultdict(list)
    for part in parts:
        for port in part.bottoms:
            feeders[port.run].append(part)
        for port in part.tops:
            takers[port.run].append(part)
    return feeders, takers


def _below(parts: Sequence[Part], start: Part) -> list[Part]:
    """The part, and all that its lower ports lead to."""
    takers = _by_run(parts)[1]
    found = [start]
    for part in found:
        found += {each: None for port in part.bottoms for each in takers[port.run] if each not in found}
    return found


def _without_loops(given: Sequence[Part], rails: Mapping[Run, Side]) -> list[Part]:
    """Where a wire has to lead back up, as a bridge does, it is split into two runs with a link between."""
    parts = list(given)

    def linked(run: Run, *, is_lower: bool) -> Run:
        pieces = (port.run.piece for part in parts for port in part.ports)
        new = Run(run.wire, max(pieces) + 1)
        column = Column(Port(run), Port(new)) if is_lower else Column(Port(new), Port(run))
        parts.append(Part(Shape.LINK, "", (column,)))
        return new

    for index in range(len(given)):
        for port in parts[index].tops:
            if rails.get(port.run) is Side.RETURN:
                moved = replace(port, run=linked(port.run, is_lower=False))
                parts[index] = parts[index].with_ports({port: moved}, {})
        for port in parts[index].bottoms:
            if rails.get(port.run) is Side.SUPPLY:
                moved = replace(port, run=linked(port.run, is_lower=True))
                parts[index] = parts[index].with_ports({}, {port: moved})
    # A loop is opened at its busiest run, which is where the bridge joins it.
    feeders, takers = _by_run(parts)
    lower = [(index, port) for index, part in enumerate(parts) for port in part.bottoms]
    for index, port in sorted(lower, key=lambda each: -len(feeders[each[1].run] + takers[each[1].run])):
        in_loop = [part for part in _below(parts, parts[index]) if _closes(parts, part, port.run, index)]
        if in_loop:
            free = [part for part in parts if parts[index] not in _below(parts, part)]
            new = linked(port.run, is_lower=True)
            for number, part in enumerate(parts):
                own = (top for top in part.tops if top.run == port.run and part in free and not _is_feed(top))
                if moved_tops := {top: replace(top, run=new) for top in own}:
                    parts[number] = part.with_ports(moved_tops, {})
            parts[index] = parts[index].with_ports({}, {port: replace(port, run=new)})
    return parts


def _closes(parts: Sequence[Part], part: Part, run: Run, index: int) -> bool:
    """True if the part hangs on this run, and leads to the part with that index."""
    return any(port.run == run for port in part.tops) and parts[index] in _below(parts, part)


def _is_feed(port: Port) -> bool:
    return port.element is None or port.element.symbol is Symbol.FEED

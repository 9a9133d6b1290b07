"""A circuit cut into panels that each fit a page. A wire that is cut gets its name on both ends."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ...model.circuit import FunctionCircuit, Side
from .bands import band_width
from .panel import Panel, panel_of
from .parts import Column, Part, Port, Run, Shape, height_of, parts_of
from .symbols import Symbols
from .wording import Wording

_MOST_PORTS, _TALLEST = 90, 680
_PORTS_OF_A_BUSBAR, _PORTS_OF_A_SWITCHED_BUSBAR = 4, 6


def panels_of(wording: Wording, symbols: Symbols, width: float) -> list[Panel]:
    """The panel with the trigger comes first, and the power circuit last."""
    circuit = wording.circuit
    parts, rails = _with_rails(circuit, parts_of(circuit))
    everywhere = Counter(port.run.wire for part in parts for port in part.ports)

    def fitted(group: Sequence[Part]) -> Panel | None:
        """None if it is too large, and could be cut."""
        if len(group) > 1 and sum(len(part.ports) for part in group) > _MOST_PORTS:
            return None
        panel = panel_of([*group, *_labels(group, everywhere, rails)], rails, symbols)
        fits = band_width([panel], wording) <= width and panel.height <= _TALLEST
        return panel if fits or len(group) == 1 else None

    waiting, done = _joined(parts, rails), list[tuple[list[Part], Panel]]()
    while waiting:
        group = waiting.pop(0)
        if panel := fitted(group):
            done.append(_rejoined(group, panel, done, rails, fitted))
        else:
            waiting[:0] = [each for half in _halves(circuit, group, rails) for each in _joined(half, rails)]
    return sorted((panel for _, panel in done), key=lambda panel: _rank(circuit, panel))


def _rejoined(
    group: list[Part],
    panel: Panel,
    done: list[tuple[list[Part], Panel]],
    rails: Collection[Run],
    fitted: Callable[[Sequence[Part]], Panel | None],
) -> tuple[list[Part], Panel]:
    """The group together with the finished one that shares most wires with it, if the two fit one panel.

    That one is then taken out of `done`.
    """
    runs = {port.run for part in group for port in part.ports if port.run not in rails}
    shared = [len(runs & {port.run for part in other for port in part.ports}) for other, _ in done]
    if any(shared):
        index = shared.index(max(shared))
        if together := fitted([*done[index][0], *group]):
            return [*done.pop(index)[0], *group], together
    return group, panel


def _rank(circuit: FunctionCircuit, panel: Panel) -> tuple[bool, bool, bool, bool, bool]:
    parts = [each.part for each in panel.placed if each.part.tag]
    devices = [circuit.devices[part.tag] for part in parts]
    on_mains = any(circuit.wires[port.run.wire].on_mains for part in parts for port in part.ports)
    return (
        not any(device.is_trigger for device in devices),
        on_mains,
        not any(device.has_logic for device in devices),
        any(device.is_load for device in devices),
        not any(circuit.wires[run.wire].rail for run in panel.rails),
    )


def _with_rails(circuit: FunctionCircuit, parts: Sequence[Part]) -> tuple[list[Part], dict[Run, Side]]:
    """Each supply is a rail, and so is a wire that spreads one widely. That is fed through a label."""
    tops = Counter(port.run for part in parts for port in part.tops)
    bottoms = Counter(port.run for part in parts for port in part.bottoms)
    rails = {}
    for number, wire in circuit.wires.items():
        takers = (tops if wire.side is Side.SUPPLY else bottoms)[Run(number)]
        enough = _PORTS_OF_A_BUSBAR if wire.steady or wire.on_mains else _PORTS_OF_A_SWITCHED_BUSBAR
        is_a_loop = wire.inferred and Run(number) in tops and Run(number) in bottoms  # a volt-free contact's
        if wire.side and (wire.rail or takers >= enough) and not is_a_loop:
            rails[Run(number)] = wire.side

    def feeding(ports: Iterable[Port], side: Side) -> dict[Port, Port]:
        own = (p for p in ports if rails.get(p.run) is side and not circuit.wires[p.run.wire].rail)
        return {port: replace(port, run=Run(port.run.wire, -1)) for port in own}

    return [
        part.with_ports(feeding(part.tops, Side.RETURN), feeding(part.bottoms, Side.SUPPLY)) for part in parts
    ], rails


def _labels(group: Sequence[Part], everywhere: Mapping[int, int], rails: Collection[Run]) -> Iterator[Part]:
    """One for each run whose wire has ports elsewhere: below it if it is fed here, else above."""
    here = Counter(port.run for part in group for port in part.ports)
    fed = {port.run for part in group for port in part.bottoms}
    for run, count in here.items():
        if run not in rails and count < everywhere[run.wire]:
            column = Column(Port(run), None) if run in fed else Column(None, Port(run))
            yield Part(Shape.LABEL, "", (column,))


def _walk(parts: Sequence[Part], start: Part, rails: Collection[Run]) -> list[Part]:
    """The parts that wires join to this one, depth first, so that each branch stays together."""
    on_run: dict[Run, list[Part]] = defaultdict(list)
    for part in parts:
        for port in part.ports:
            if port.run not in rails:
                on_run[port.run].append(part)
    found: dict[Part, None] = {}
    stack = [start]
    while stack:
        part = stack.pop()
        if part not in found:
            found[part] = None
            runs = sorted((port.run for port in part.ports), key=lambda run: -len(on_run[run]))
            stack += [each for run in runs for each in on_run[run] if each not in found]
    return list(found)


def _joined(parts: Sequence[Part], rails: Collection[Run]) -> list[list[Part]]:
    groups, left = [], list(parts)
    while left:
        own = set(_walk(left, left[0], rails))
        groups.append([part for part in left if part in own])
        left = [part for part in left if part not in own]
    return groups


def _halves(circuit: FunctionCircuit, group: Sequence[Part], rails: Collection[Run]) -> list[list[Part]]:
    """Two shares of the parts, as even as can be for as few cut wires as can be."""
    total = Counter(port.run for part in group for port in part.ports if port.run not in rails)
    weight = sum(len(part.ports) for part in group)
    from_the_top = sorted(group, key=lambda part: min(height_of(circuit, p.run.wire) for p in part.ports))
    harm = dict.fromkeys(total, 1)
    for part in group:  # the trigger belongs beside its relay, and a coil beside its contact
        device = circuit.devices[part.tag]
        if device.is_trigger or device.has_logic:
            harm |= {
                port.run: max(harm.get(port.run, 1), 5 if device.is_trigger else 2) for port in part.ports
            }
    best: tuple[float, Sequence[Part]] = (float("inf"), group[:1])
    for order in (_walk(group, max(group, key=lambda part: len(part.ports)), rails), from_the_top):
        runs = [[port.run for port in part.ports] for part in order]
        for first in range(1, len(order)):
            inside: Counter[Run] = Counter()
            cut = share = 0
            for last in range(first, len(order)):
                share += len(runs[last])
                for run in filter(total.__contains__, runs[last]):
                    inside[run] += 1
                    if inside[run] == 1:
                        cut += harm[run]
                    if inside[run] == total[run]:
                        cut -= harm[run]
                score = (cut + 1) / min(share, weight - share)
                if score < best[0]:
                    best = (score, order[first : last + 1])
    taken = set(best[1])
    return [[part for part in group if part not in taken], [part for part in group if part in taken]]

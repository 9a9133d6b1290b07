"""The netlist as nodes, the contacts between them, and what hangs on each node."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from component_db.profiles import Logic, Profile
from component_db.records import Kind
from importers.ecad.netlist import ContactKind, Joins, Net, Pin

from .components import Component
from .elements import Actor, Channel, Edge, Mode
from .recognition import EARTH, MAINS, POTENTIAL, printed_name

_DRIVEN_MODES = {ContactKind.MAKE: Mode.MAKE, ContactKind.POLE: Mode.POLE, ContactKind.BREAK: Mode.BREAK}


class Graph:
    """`rails` are the nodes that are live whatever happens, each with the potentials that it carries."""

    def __init__(self, nets: Iterable[Net], components: Mapping[str, Component]) -> None:
        self.components = components
        self.nets = list(nets)
        self._net_of = {pin: number for number, net in enumerate(self.nets) for pin in net.pins}
        self._count = len(self.nets)
        self._joins: Joins[int] = Joins()
        self.edges_at: dict[int, list[Edge]] = defaultdict(list)
        self.edges_of: dict[str, list[Edge]] = defaultdict(list)
        self.actors_of: dict[str, list[Actor]] = defaultdict(list)
        self.actors_at: dict[int, list[Actor]] = defaultdict(list)
        self.drivers: dict[Edge, list[Actor]] = defaultdict(list)
        self.loads_at: dict[int, list[Component]] = defaultdict(list)
        self.unknown_at: dict[int, list[Pin]] = defaultdict(list)
        self.terminal_nodes: set[int] = set()
        self.start_nodes: set[int] = set()
        self.inlets: set[int] = set()
        self.rails: dict[int, frozenset[int]] = {}
        self.feeds: set[int] = set()
        self.assumed_rails: set[int] = set()
        self.switched_rails: set[int] = set()
        self.unknown_rails: set[int] = set()
        for component in components.values():
            if component.kind in (Kind.FUSE, Kind.TERMINAL):
                for first, second, _ in component.contacts:
                    self._joins.join(self._net(component.tag, first), self._net(component.tag, second))
        for number, net in enumerate(self.nets):
            if net.supply:
                self.add_rail(self._joins.find(number))
        for component in components.values():
            self._add(component)

    def _net(self, tag: str, pin: str) -> int:
        """A pin that is on no net gets one of its own."""
        key = Pin(tag, pin)
        if key not in self._net_of:
            self._net_of[key] = self._count
            self._count += 1
        return self._net_of[key]

    def node(self, tag: str, pin: str) -> int:
        return self._joins.find(self._net(tag, pin))

    def node_of_net(self, number: int) -> int:
        return self._joins.find(number)

    def is_wired(self, tag: str, pin: str) -> bool:
        net = self._net(tag, pin)
        return net < len(self.nets) and (len(self.nets[net].pins) > 1 or self.nets[net].supply)

    def is_loose(self, node: int) -> bool:
        """Whether the node is a single terminal with no wire."""
        return node >= len(self.nets) or (len(self.nets[node].pins) == 1 and not self.nets[node].supply)

    def net_name(self, tag: str, pin: str) -> str:
        net = self._net(tag, pin)
        return self.nets[net].name if net < len(self.nets) else f"{tag}:{pin}"

    def add_rail(self, node: int) -> None:
        self.rails.setdefault(node, frozenset([node]))

    def power_pins(self, component: Component) -> list[str]:
        pins = component.device.pins
        return [
            pin
            for pin in pins
            if not EARTH.fullmatch(printed_name(pin)) and self.is_wired(component.tag, pin)
        ]

    def _edge(
        self, component: Component, pins: tuple[str, ...], mode: Mode, kind: ContactKind, position: int = 0
    ) -> Edge:
        """An output with one pin switches a source inside the device."""
        tag = component.tag
        a = self.node(tag, pins[0] if len(pins) == 2 else f"\0{pins[0]}")
        if len(pins) == 1:
            self.add_rail(a)
            self.feeds.add(a)
        edge = Edge(a, self.node(tag, pins[-1]), mode, component, pins, kind, position)
        for node in {edge.a, edge.b}:
            self.edges_at[node].append(edge)
        self.edges_of[tag].append(edge)
        return edge

    def _add_actor(self, actor: Actor) -> None:
        self.actors_of[actor.tag].append(actor)
        for node in set(actor.sensed):
            self.actors_at[node].append(actor)
        for edge in actor.outputs:
            self.drivers[edge].append(actor)

    def _add(self, component: Component) -> None:
        tag = component.tag
        for pin in component.unknown_pins:
            if self.is_wired(tag, pin):
                self.unknown_at[self.node(tag, pin)].append(Pin(tag, pin))
        if component.profile:
            self._add_logic(component, component.profile)
        elif component.kind is Kind.SUPPLY:
            self._add_supply(component)
        elif component.kind is Kind.TERMINAL:
            for pin in component.device.pins:
                self.terminal_nodes.add(self.node(tag, pin))
                if POTENTIAL.fullmatch(printed_name(pin)):
                    self.add_rail(self.node(tag, pin))
        elif component.kind in (Kind.LOAD, Kind.DRIVE):
            for node in {self.node(tag, pin) for pin in self.power_pins(component)}:
                self.loads_at[node].append(component)
        elif component.kind is not Kind.FUSE:
            self._add_contacts(component)

    def _add_supply(self, component: Component) -> None:
        """A power supply's output counts as live even when its mains are cut: it stores energy."""
        pins = self.power_pins(component)
        inlets = {
            pin for pin in pins if MAINS.fullmatch(printed_name(pin)) or printed_name(pin).startswith("IN")
        }
        if len(inlets) in (0, len(pins)):
            inlets = {contact.first for contact in component.device.contacts}
        for pin in pins:
            if pin in inlets:
                self.inlets.add(self.node(component.tag, pin))
            else:
                self.add_rail(self.node(component.tag, pin))

    def _add_contacts(self, component: Component) -> None:
        tag, coil = component.tag, component.coil
        actor = Actor(component, (self.node(tag, coil[0]), self.node(tag, coil[1]))) if coil else None
        for first, second, kind in component.contacts:
            if not (self.is_wired(tag, first) or self.is_wired(tag, second)):
                continue
            mode = Mode.UNKNOWN if kind is ContactKind.THROUGH and component.kind is None else Mode.SWITCH
            if actor:
                mode = _DRIVEN_MODES.get(kind, mode)
            # The lower number is the way in, however the symbol is turned.
            pins = (
                (second, first)
                if first[:1].isdigit() and second[:1].isdigit() and first > second
                else (first, second)
            )
            edge = self._edge(component, pins, mode, kind)
            if actor and mode in _DRIVEN_MODES.values():
                (actor.breaks if mode is Mode.BREAK else actor.outputs).append(edge)
        if actor:
            self._add_actor(actor)

    def _add_logic(self, component: Component, profile: Profile) -> None:
        spelt = {printed_name(pin): pin for pin in reversed(component.device.pins)}

        def own(*pins: str) -> tuple[str, ...]:
            return tuple(spelt.get(printed_name(pin), pin) for pin in pins)

        def node(pin: str) -> int:
            return self.node(component.tag, *own(pin))

        outputs: dict[tuple[str, ...], Edge] = {}
        for logic in component.logics:
            actor = Actor(
                component,
                coil=(node(profile.supply[0]), node(profile.supply[1])) if profile.supply else None,
                channels=tuple(
                    Channel(i.pin, node(i.pin), node(i.feed) if i.feed else None, i.group, i.open)
                    for i in logic.inputs
                ),
                mains=tuple(
                    node(pin)
                    for pin in spelt
                    if profile.kind is Kind.DRIVE
                    and MAINS.fullmatch(pin)
                    and self.is_wired(component.tag, spelt[pin])
                ),
                starts=tuple(node(start.pin) for start in logic.start),
            )
            for position, pins in enumerate((*logic.outputs, *((pin,) for pin in logic.solid_state_outputs))):
                if pins not in outputs:
                    outputs[pins] = self._edge(component, own(*pins), Mode.OUTPUT, ContactKind.MAKE, position)
                actor.outputs.append(outputs[pins])
            for pin in _feeds(logic):
                self.feeds.update([node(pin)] if node(pin) not in self.rails else [])
                self.add_rail(node(pin))
            self.start_nodes.update(actor.starts)
            self._add_actor(actor)
        for pins in (*profile.auxiliary, *((pin,) for pin in profile.signals)):
            if profile.kind is Kind.EXPANDER and len(pins) == 2:
                actor.breaks.append(self._edge(component, own(*pins), Mode.BREAK, ContactKind.BREAK))
            else:
                self._edge(component, own(*pins), Mode.AUXILIARY, ContactKind.THROUGH)


def _feeds(logic: Logic) -> set[str]:
    """The terminals that are sources. A start loop may begin at an input, which is none."""
    feeds = {channel.feed for channel in logic.inputs} | {start.feed for start in logic.start}
    return {pin for pin in feeds if pin} - {channel.pin for channel in logic.inputs}

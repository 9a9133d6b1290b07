"""Changes to the wiring that might raise a function's level. Whether one does is found by trying it."""

import json
from collections.abc import Iterator, Sequence
from itertools import count, pairwise

from component_db.records import Kind
from importers.ecad.netlist import Pin
from importers.ecad.tags import letter_code

from ..assess.devices import Plant, as_written
from ..assessment import FunctionAssessment
from ..circuit.components import CONTROLLERS
from ..circuit.elements import Actor, Edge, Mode
from ..circuit.recognition import printed_name
from ..circuit.trace import Circuit
from ..findings import listed, toml_text
from .changes import Change

Wires = tuple[tuple[Pin, Pin], ...]
_OWN_TO_A_DEVICE = (
    "coil",
    "make",
    "break",
    "poles",
    "senses",
    "in_series_with",
    "note",
    "mechanism_exclusion",
)


def _ends(edge: Edge) -> tuple[Pin, Pin]:
    return Pin(edge.tag, edge.pins[0]), Pin(edge.tag, edge.pins[-1])


def _chain(start: Pin, contacts: Sequence[tuple[Pin, Pin]], end: Pin) -> Wires:
    pins = [start, *(pin for contact in contacts for pin in contact), end]
    return tuple(pairwise(pins))[::2]


class Rewiring:
    def __init__(self, plant: Plant, circuit: Circuit, function: FunctionAssessment, number: int) -> None:
        self._plant, self._circuit, self._graph = plant, circuit, circuit.graph
        self._function, self._number = function, number
        self._net_of = {pin: net for net in self._graph.nets for pin in net.pins}
        self._demand = circuit.triggers.demand(function.trigger)
        dropped = circuit.simulator.run(self._demand).dropped
        self._relays = [a for a in dropped if a.component.kind in CONTROLLERS and a.tag in function.devices]
        self._codes = {finding.code for finding in function.findings}

    def changes(self) -> Iterator[Change]:
        if self._relays:
            yield from self._inputs_as_they_belong()
            yield from self._feedback()
            yield from self._own_relay()
            yield from self._second_switch()
            yield from self._second_contactor()

    def _beside(self, pin: Pin, leaving: Sequence[Pin] = ()) -> Pin | None:
        """Another pin on the same net, which stands for that net once this one is off it."""
        net = self._net_of.get(pin)
        return next(
            (other for other in (net.pins if net else ()) if other != pin and other not in leaving), None
        )

    def _own(self, relay: Actor, name: str) -> Pin:
        pins = relay.component.device.pins
        return Pin(relay.tag, next((pin for pin in pins if printed_name(pin) == name.upper()), name))

    def _new_tag(self, like: str) -> str:
        stem = like.rstrip("0123456789") if letter_code(like) else like
        return next(f"{stem}{n}" for n in count(1) if f"{stem}{n}" not in self._plant.known)

    def _spare_break(self, tag: str) -> tuple[Pin, Pin]:
        used = {printed_name(pin)[:-1] for pin in self._plant.components[tag].device.pins}
        decade = next(str(n) for n in count(2) if str(n) not in used)
        return Pin(tag, decade + "1"), Pin(tag, decade + "2")

    def _like(self, tag: str, new: str) -> dict[str, str]:
        """The settings that make a new device the same part as this one."""
        known = self._plant.known[tag]
        keys = {key: value for key, value in as_written(known.entry).items() if key not in _OWN_TO_A_DEVICE}
        keys = (keys.pop("usage", None) or {}) | keys
        keys |= {"kind": known.component.kind} if known.component.kind else {}
        keys |= {"profile": known.component.profile.name} if known.component.profile else {}
        # The part comes first, since setting it clears a device's own values.
        keys = ({"part": known.match.parts[0].part_number} if known.match.parts else {}) | keys
        return {
            f"device.{toml_text(new)}.{key}": json.dumps(value)
            for key, value in keys.items()
            if value is not None
        }

    def _mirrors(self, tags: Sequence[str]) -> dict[str, str]:
        """A part whose data deny mirror contacts is left as it is."""
        known = self._plant.known
        unsaid = (
            t
            for t in tags
            if known[t].entry.mirror_contacts is None
            and all(p.mirror_contacts is None for p in known[t].match.parts)
        )
        return {f"device.{toml_text(tag)}.mirror_contacts": "true" for tag in unsaid}

    @property
    def _switching(self) -> list[str]:
        coils = (tag for tag in self._function.devices if self._plant.components[tag].coil)
        return [tag for tag in coils if tag not in self._function.trigger]

    def _feedback(self) -> Iterator[Change]:
        unseen = [
            tag
            for f in self._function.findings
            if f.code.startswith("feedback-")
            for tag in f.devices
            if tag in self._switching
        ]
        relay = next((relay for relay in reversed(self._relays) if relay.starts), None)
        if not unseen or not relay:
            return
        start = next(
            logic.start[0]
            for logic in relay.component.logics
            if logic.start and self._graph.node(*self._own(relay, logic.start[0].pin)) == relay.starts[0]
        )
        end = self._own(relay, start.pin)
        text = f"Wire a mirror contact of {listed(unseen)} in series into the feedback loop of {relay.tag}."
        intact = not self._codes & {"feedback-bypassed", "does-not-run"}
        if intact and (before := self._beside(end)):
            contacts = [self._unused_break(tag) for tag in unseen]
            detach = (end, *(pin for contact in contacts for pin in contact if self._beside(pin)))
            yield Change(
                kind="feedback",
                text=text,
                detach=detach,
                connect=_chain(before, contacts, end),
                settings=self._mirrors(unseen),
            )
        elif start.feed:
            near = self._circuit.regions.of(relay.starts[0]).edges
            resets = [
                e
                for c in self._plant.components.values()
                if c.kind is Kind.RESET
                for e in self._graph.edges_of[c.tag]
            ]
            by_hand = [
                e for e in near if e.component.is_switch and e not in self._circuit.triggers.seats
            ] or resets[:1] * (len(resets) == 1)
            watched = list(
                dict.fromkeys([*self._switching, *sorted(e.tag for e in near if e.mode is Mode.BREAK)])
            )
            contacts = [
                *sorted(map(_ends, by_hand)),
                *(self._unused_break(tag, anew=True) for tag in watched),
            ]
            detach = tuple(
                pin for pin in (end, *(pin for contact in contacts for pin in contact)) if self._beside(pin)
            )
            text = (
                f"Wire the feedback loop of {relay.tag} anew, with a mirror contact of "
                f"{listed(watched)} in series."
            )
            wires = _chain(self._own(relay, start.feed), contacts, end)
            yield Change(
                kind="feedback", text=text, detach=detach, connect=wires, settings=self._mirrors(watched)
            )

    def _unused_break(self, tag: str, *, anew: bool = False) -> tuple[Pin, Pin]:
        """A break contact that is idle, or in the loop to be wired anew; else a further one."""
        regions, starts = self._circuit.regions, {node for relay in self._relays for node in relay.starts}
        for edge in (edge for actor in self._graph.actors_of[tag] for edge in actor.breaks):
            region = regions.around(edge)
            idle = (
                not regions.potentials(edge.a)
                or edge.a == edge.b
                or any(map(self._graph.is_loose, (edge.a, edge.b)))
            )
            ends = {node for other in (region.edges if region else ()) for node in (other.a, other.b)}
            if idle or (anew and ends & starts):
                return _ends(edge)
        return self._spare_break(tag)

    def _channels(self) -> tuple[Actor, list[tuple[Pin, Pin]]] | None:
        """The first relay, with feed and input of its two channels."""
        relay = self._relays[0]
        inputs = [each for each in relay.component.logics[0].inputs if each.feed and not each.open]
        pairs = [(self._own(relay, each.feed or ""), self._own(relay, each.pin)) for each in inputs]
        return (
            (relay, pairs)
            if len(pairs) == 2 == len(relay.channels) and len(relay.component.logics) == 1
            else None
        )

    def _contacts(self) -> list[Edge]:
        seats = self._circuit.triggers.seats
        seated = [edge for edge in self._demand.opening if edge in seats and len(edge.pins) == 2]
        return sorted(seated, key=lambda edge: (min(position for _, position in seats[edge]), str(edge)))

    def _alone_on(self, relay: Actor) -> bool:
        seats = self._circuit.triggers.seats.items()
        others = {
            e.tag for e, own in seats if e.mode is not Mode.UNKNOWN and any(r is relay for (r, _), _ in own)
        }
        return others <= set(self._function.trigger)

    def _inputs_as_they_belong(self) -> Iterator[Change]:
        found, contacts = self._channels(), [_ends(edge) for edge in self._contacts()]
        faulty = self._codes & {"input-bypassed", "channels-joined", "cross-short-undetected"}
        if faulty and found and len(contacts) == 2 and self._alone_on(found[0]):
            relay, channels = found
            detach = [pin for pair in (*channels, *contacts) for pin in pair if self._beside(pin)]
            wires = [
                wire
                for (feed, end), contact in zip(channels, contacts, strict=True)
                for wire in _chain(feed, [contact], end)
            ]
            # A start loop that begins at an input goes with that input.
            for start in relay.component.logics[0].start:
                feed = self._own(relay, start.feed or "")
                loop = self._circuit.regions.paths(relay.starts[0]) - self._demand.opening
                net = self._net_of.get(feed)
                first = [
                    pin for edge in loop for pin in _ends(edge) if net and pin in net.pins and feed in detach
                ]
                detach, wires = [*detach, *first], [*wires, *((feed, pin) for pin in first)]
            text = (
                f"Wire each input channel of {relay.tag} from its own feed through one contact, with "
                "no bridge."
            )
            yield Change(kind="inputs", text=text, detach=tuple(detach), connect=tuple(wires))

    def _own_relay(self) -> Iterator[Change]:
        found, contacts = self._channels(), [_ends(edge) for edge in self._contacts()]
        if "series-masking" not in self._codes or not found or len(contacts) != 2:
            return
        (relay, channels), profile = found, found[0].component.profile
        if not (profile and profile.supply and profile.start and profile.start[0].feed):
            return
        new, button = self._new_tag(relay.tag), self._new_tag("S1")
        feeding = [
            edge for edge in relay.outputs if len(edge.pins) == 2 and all(map(self._beside, _ends(edge)))
        ]
        detach = (*(pin for contact in contacts for pin in contact), *(_ends(edge)[0] for edge in feeding))
        wires: list[tuple[Pin | None, Pin | None]] = [
            (self._beside(a, detach), self._beside(b, detach)) for a, b in contacts
        ]
        wires += [(self._own(relay, pin), Pin(new, pin)) for pin in profile.supply]
        for (feed, end), contact in zip(channels, contacts, strict=True):
            wires += _chain(Pin(new, feed.pin), [contact], Pin(new, end.pin))
        for way_in, way_out in map(_ends, feeding):
            wires += [(self._beside(way_in, detach), Pin(new, way_in.pin)), (Pin(new, way_out.pin), way_in)]
        loop = [(Pin(button, "13"), Pin(button, "14")), *map(self._spare_break, self._switching)]
        wires += _chain(Pin(new, profile.start[0].feed), loop, Pin(new, profile.start[0].pin))
        text = (
            f"Take {listed(self._function.trigger)} out of the series chain, onto a relay {new} like "
            f"{relay.tag}, "
            f"with a reset {button}, a feedback loop of its own, and its outputs in series with those of "
            f"{relay.tag}."
        )
        if all(a and b for a, b in wires):
            connect = tuple((a, b) for a, b in wires if a and b)
            yield Change(
                kind="series", text=text, detach=detach, connect=connect, settings=self._like(relay.tag, new)
            )

    def _single(self) -> list[str]:
        return [fault.device for fault in self._function.faults if not fault.survives]

    def _second_switch(self) -> Iterator[Change]:
        found, contacts, trigger = self._channels(), self._contacts(), self._function.trigger
        if (
            not found
            or len(trigger) != 1
            or trigger[0] not in self._single()
            or self._plant.components[trigger[0]].profile
        ):
            return
        (relay, (_, (feed, end))), new = found, self._new_tag(trigger[0])
        contact = (Pin(new, "11"), Pin(new, "12"))
        detach: tuple[Pin, ...]
        if (
            len(contacts) == 2
            and (sides := [self._beside(pin) for pin in _ends(contacts[1])])
            and sides[0]
            and sides[1]
        ):
            detach, wires = _ends(contacts[1]), _chain(sides[0], [contact], sides[1])
        elif self._alone_on(relay):
            detach, wires = (
                tuple(pin for pin in (feed, end) if self._beside(pin)),
                _chain(feed, [contact], end),
            )
        else:
            return
        settings = self._like(trigger[0], new) | {
            f"function.{self._number}.trigger": json.dumps([*trigger, new])
        }
        text = f"Add a second switch {new} like {trigger[0]}, on the second input channel of {relay.tag}."
        if self._plant.components[trigger[0]].kind is not Kind.ESTOP:  # one hand presses one button
            yield Change(kind="channel", text=text, detach=detach, connect=wires, settings=settings)

    def _second_contactor(self) -> Iterator[Change]:
        relay = self._relays[-1]
        used = [edge for edge in relay.outputs if len(edge.pins) == 2 and all(map(self._beside, _ends(edge)))]
        spare = [edge for edge in relay.outputs if len(edge.pins) == 2 and not self._beside(_ends(edge)[1])]
        for tag in [tag for tag in self._switching if tag in self._single()]:
            coil = self._plant.components[tag].coil
            poles = [_ends(edge)[1] for edge in self._graph.edges_of[tag] if edge.mode is Mode.POLE]
            behind = [(pin, other) for pin in poles if (other := self._beside(pin))]
            if not coil or not behind:
                continue
            new = self._new_tag(tag)
            wires = [(Pin(tag, coil[1]), Pin(new, "A2"))]
            if used and spare:
                wires += _chain(_ends(used[0])[0], [_ends(spare[0])], Pin(new, "A1"))
            else:
                wires.append((Pin(tag, coil[0]), Pin(new, "A1")))
            for number, (pin, other) in enumerate(behind):
                wires += _chain(pin, [(Pin(new, str(2 * number + 1)), Pin(new, str(2 * number + 2)))], other)
            text = f"Add a contactor {new} like {tag}, with its main poles in series behind those of {tag}."
            yield Change(
                kind="channel",
                text=text,
                detach=tuple(pin for pin, _ in behind),
                connect=tuple(wires),
                settings=self._like(tag, new),
            )

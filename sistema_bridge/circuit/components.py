"""Each device as contacts, coils and logic: from the project file, a profile, the drawing or its numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from component_db.profiles import Input, Logic, Profile, Start
from component_db.records import Kind
from importers.ecad.netlist import Contact, ContactKind, Device

from ..project.shapes import DeviceEntry, Link, names
from . import numbering
from .recognition import EARTH, MAINS, PHASE, printed_name, recognise

TRIGGERS = (Kind.ESTOP, Kind.GUARD, Kind.LIGHT_CURTAIN)
CONTROLLERS = (Kind.SAFETY_RELAY, Kind.SAFETY_PLC)
_COILED = (Kind.CONTACTOR, Kind.RELAY, Kind.EXPANDER, Kind.VALVE)
_ENDS = (Kind.LOAD, Kind.INDICATOR, Kind.SUPPLY)


@dataclass(frozen=True, kw_only=True, slots=True)
class Component:
    """`declared`: the kind is stated, not recognised. `rated`: it has a PFH or level of its own.
    `unknown_pins` are those of which nothing is known, not even that they conduct."""

    device: Device
    entry: DeviceEntry
    kind: Kind | None
    declared: bool = False
    rated: bool = False
    profile: Profile | None = None
    logics: tuple[Logic, ...] = ()
    contacts: tuple[Contact, ...] = ()
    coil: tuple[str, str] | None = None
    unknown_pins: tuple[str, ...] = ()

    @property
    def tag(self) -> str:
        return self.device.tag

    @property
    def is_switch(self) -> bool:
        """Operated by hand or by the machine, and not by a coil."""
        return not self.coil and self.kind in (None, Kind.RESET, Kind.OTHER, *TRIGGERS)


def component_of(
    device: Device, entry: DeviceEntry, kind: Kind | None, profile: Profile | None, rated: bool
) -> Component:
    """`kind` is what the project file or the part data state."""
    component = Component(device=device, entry=entry, kind=kind, declared=kind is not None, rated=rated)
    if profile or entry.link:
        return _with_logic(component, profile)
    stated = [
        Contact(first, second, contact_kind)
        for pairs, contact_kind in (
            (entry.make, ContactKind.MAKE),
            (entry.break_, ContactKind.BREAK),
            (entry.poles, ContactKind.POLE),
        )
        for first, second in pairs
    ]
    kind = kind or device.kind
    if kind is Kind.TERMINAL:
        return replace(component, kind=kind, contacts=tuple(stated))
    coil = entry.coil or next(iter(device.coils), None)
    if not coil and kind in (None, *_COILED) and (kind or len(device.pins) <= 20):
        coil = numbering.coil_among(device.pins)
    taken = {*(coil or ()), *names(entry.senses), *(pin for contact in stated for pin in contact[:2])}
    contacts = [*stated, *_drawn(device, taken, bool(coil))]
    taken |= {pin for contact in contacts for pin in contact[:2]}
    free = [pin for pin in device.pins if pin not in taken]
    contacts += numbering.contacts_among(free, bool(coil) and kind is not Kind.VALVE)
    switching = [contact for contact in contacts if contact.kind is not ContactKind.THROUGH]
    kind = kind or recognise(device, bool(coil), bool(switching))
    component = replace(component, kind=kind)
    if kind in (Kind.DRIVE, Kind.LIGHT_CURTAIN) and (generic := _generic_profile(device, kind)):
        return _with_logic(component, generic)
    if kind in (Kind.TERMINAL, *_ENDS):
        return replace(component, contacts=tuple(stated))
    if kind in CONTROLLERS:
        return replace(component, unknown_pins=device.pins)
    if kind is Kind.VALVE and not coil:
        contacts = switching
    used = {*(coil or ()), *names(entry.senses), *(pin for contact in contacts for pin in contact[:2])}
    free = [pin for pin in device.pins if pin not in used and not EARTH.fullmatch(printed_name(pin))]
    if len(free) == 2 and kind in _COILED and not coil:
        coil, free = (free[0], free[1]), []
    elif len(free) == 2 and (kind is Kind.FUSE or not (used or all(map(numbering.is_contact_number, free)))):
        contacts, free = [*contacts, Contact(free[0], free[1], ContactKind.THROUGH)], []
    if coil and kind is None and rated:
        kind = Kind.EXPANDER
    elif coil and kind is None:
        kind = Kind.CONTACTOR if any(contact.kind is ContactKind.POLE for contact in contacts) else Kind.RELAY
    # The wired half of a contact is no unknown; two odd halves of a device with no coil may be anything.
    halves = coil or switching or len(free) == 1 or kind in TRIGGERS
    unknown = tuple(pin for pin in free if not (halves and numbering.is_contact_number(pin)))
    return replace(component, kind=kind, contacts=tuple(contacts), coil=coil, unknown_pins=unknown)


def _drawn(device: Device, taken: set[str], has_coil: bool) -> list[Contact]:
    return [
        Contact(
            first,
            second,
            numbering.kind_by_number(first, second, has_coil) if kind is ContactKind.THROUGH else kind,
        )
        for first, second, kind in device.contacts
        if first not in taken and second not in taken
    ]


def _generic_profile(device: Device, kind: Kind) -> Profile | None:
    """A drive or sensor whose terminals are named for their roles needs no profile file."""

    def matching(pattern: str | re.Pattern[str]) -> tuple[str, ...]:
        return tuple(sorted(pin for pin in device.pins if re.fullmatch(pattern, printed_name(pin))))

    outputs = matching(PHASE if kind is Kind.DRIVE else r"OSSD[-_.]?[12AB]")
    inputs = tuple(Input(pin=pin) for pin in matching(r"STO[-_.]?[12AB]?\+?") if kind is Kind.DRIVE)
    if not (inputs or outputs):
        return None
    known = matching(r"[+-]?(24|0)V(DC)?|[+-]|A[12]|GND|COM|STO[-_.]?(COM|GND|0V|[12AB]?-)|PE|FE")
    return Profile(
        name=str(kind),
        source="terminal names",
        evidence="generic",
        kind=kind,
        inputs=inputs,
        solid_state_outputs=outputs,
        other_terminals=(*known, *matching(MAINS)),
    )


def _logic_of(link: Link) -> Logic:
    feeds: Sequence[str | None] = link.feeds or [None] * len(link.inputs)
    return Logic(
        inputs=tuple(Input(pin=pin, feed=feed) for pin, feed in zip(link.inputs, feeds, strict=True)),
        start=tuple(Start(pin=pin) for pin in (*names(link.feedback), *names(link.reset))),
        solid_state_outputs=link.outputs,
    )


def _with_logic(component: Component, profile: Profile | None) -> Component:
    entry, device = component.entry, component.device
    logics: tuple[Logic, ...] = (profile,) if profile else ()
    if entry.link:
        logics = tuple(map(_logic_of, entry.link))
        pins = [
            p
            for link in entry.link
            for p in (*link.inputs, *link.outputs, *link.feeds, *names(link.feedback), *names(link.reset))
        ]
        profile = Profile(
            name="safety PLC",
            source="project file",
            kind=Kind.SAFETY_PLC,
            common_feed=True,
            other_terminals=tuple(pins),
        )
    assert profile
    known = {printed_name(pin) for pin in (*profile.terminals, *names(entry.senses))}
    unknown = tuple(
        pin
        for pin in device.pins
        if printed_name(pin) not in known and not EARTH.fullmatch(printed_name(pin))
    )
    return replace(
        component, kind=component.kind or profile.kind, profile=profile, logics=logics, unknown_pins=unknown
    )

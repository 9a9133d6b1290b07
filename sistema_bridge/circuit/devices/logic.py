"""Profiles for devices that have no profile file: from a PLC's links, or from terminals' names."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from component_db.profiles import Input, Logic, Profile, Start
from component_db.records import Kind
from importers.ecad.netlist import Device

from ...model.project.shapes import Link, names
from .terminals import MAINS, OSSD, PHASE, STO, is_named
from .unknown_relays import relay_by_terminals

# A bare + or - on a drive is its DC link, so only a sensor's counts as its supply.
_DRIVE_SUPPLY = re.compile(r"[+-]?(24|0)V(DC)?|A[12]|GND|COM|STO[-_.]?(COM|GND|0V|[12AB]?-)")
_SENSOR_SUPPLY = re.compile(r"[+-]?(24|0)V(DC)?|L?[+-]|A[12]|GND|COM")
_CHAIN_INPUT = re.compile(r"(IN|OSSD[-_.]?IN)[-_.]?[12AB]|OSSD[-_.]?[12AB][-_.]?IN")


class Program(Logic, frozen=True, kw_only=True):
    """One link of a safety PLC. It is suspended while all of `unless` are live."""

    unless: tuple[Input, ...] = ()
    minus_outputs: tuple[str, ...] = ()


def _inputs(pins: Sequence[str], feeds: Sequence[str], group: int) -> tuple[Input, ...]:
    return tuple(Input(pin=pin, feed=feed, group=group) for pin, feed in zip_longest(pins, feeds))


def logic_of_link(link: Link) -> Program:
    return Program(
        inputs=_inputs(link.inputs, link.feeds, group=1),
        unless=_inputs(link.unless, link.unless_feeds, group=0),
        minus_outputs=link.minus,
        start=tuple(Start(pin=pin, feedback=True) for pin in (*names(link.feedback), *names(link.reset))),
        solid_state_outputs=link.outputs,
    )


def profile_of_links(links: Sequence[Link]) -> Profile:
    pins: list[str] = []
    for link in links:
        pins += [*link.inputs, *link.outputs, *link.feeds, *names(link.feedback), *names(link.reset)]
        pins += [*link.minus, *link.unless, *link.unless_feeds]
    return Profile(
        name="safety PLC",
        source="project file",
        kind=Kind.SAFETY_PLC,
        common_feed=True,
        other_terminals=tuple(pins),
    )


def profile_by_terminals(device: Device, kind: Kind | None) -> Profile | None:
    """The profile of a relay, drive or sensor whose terminals are named for their roles; else None."""

    def named(pattern: re.Pattern[str]) -> tuple[str, ...]:
        return tuple(sorted(pin for pin in device.pins if is_named(pin, pattern)))

    unconfirmed = ""
    if kind is Kind.SAFETY_RELAY:
        return relay_by_terminals(device)
    if kind is Kind.DRIVE and (named(STO) or named(PHASE) or named(MAINS)):
        inputs, outputs, others = named(STO), named(PHASE), named(_DRIVE_SUPPLY) + named(MAINS)
    elif kind in (Kind.LIGHT_CURTAIN, Kind.GUARD) and named(OSSD):
        inputs, outputs, others = named(_CHAIN_INPUT), named(OSSD), named(_SENSOR_SUPPLY)
        if inputs:
            unconfirmed = "that its outputs follow these inputs"
    else:
        return None
    return Profile(
        name=str(kind),
        source="terminal names",
        evidence="generic",
        kind=kind,
        inputs=tuple(Input(pin=pin) for pin in inputs),
        solid_state_outputs=outputs,
        other_terminals=others,
        unconfirmed=unconfirmed,
    )

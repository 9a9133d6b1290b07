"""All forms by their topic."""

import hashlib
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from component_db.records import Kind

from ...model.findings import Finding
from . import devices, functions, parts, project, reading, risk, roles
from .fields import Form
from .subject import Subject

_Builder = Callable[[Subject], Form]
_OF_A_DEVICE: dict[str, _Builder] = {
    "part": parts.part,
    "use-case": parts.use_case,
    "values": devices.values,
    "device-usage": devices.usage,
    "diagnosis": devices.diagnosis,
    "checks": devices.checks,
    "reasons": devices.reasons,
    "known-type": roles.known_type,
    "own-profile": roles.own_profile,
    "link": roles.link,
    "contacts": devices.contacts,
    "idle-terminals": devices.idle_terminals,
    "terminal-names": devices.terminal_names,
    "in-series": devices.in_series,
    "identity": devices.identity,
    "contact-sense": devices.contact_sense,
    "withdrawal": devices.withdrawal,
    "offered-part": parts.offered_part,
}
_OF_A_FUNCTION: dict[str, _Builder] = {
    "trigger": functions.trigger,
    "required-level": risk.required_level,
    "specification": functions.specification,
    "function-usage": functions.usage,
    "span": functions.span,
    "loads": functions.loads,
    "exemption": functions.exemption,
    "restart": functions.restart,
    "subsystem": functions.subsystem,
    "stop-category": functions.stop_category,
    "open-points": functions.open_points,
    "new-modes": functions.new_modes,
    "lock-mechanism": functions.lock_mechanism,
}
_OTHERS: dict[str, _Builder] = {
    "one-key": devices.one_key,
    "asked-terminals": devices.asked_terminals,
    "new-function": functions.new_function,
    "settings": project.settings,
    "usage": project.usage,
    "ccf": project.ccf,
    "beta": project.beta,
    "beta-number": project.beta_as_a_number,
    "principles": project.principles,
    "assumed-supplies": project.assumed_supplies,
    "supplies": project.supplies,
    "wires": project.wires,
    "dismissal": project.dismissal,
    "mode": project.mode,
    "new-mode": project.new_mode,
    "new-plc": roles.new_plc,
    "conversion": project.conversion,
    "confirmation": project.confirmation,
    "join": reading.join,
    "cut": reading.cut,
    "name": reading.name,
}
_BUILDERS = _OF_A_DEVICE | _OF_A_FUNCTION | _OTHERS

# The topics that give each table's keys. The first is the usual one.
_KEYS_OF_TOPICS = {
    "device": {
        "part": "part manufacturer revision",
        "use-case": "use_case",
        "values": "b10d b10 mttfd_years mttf_years mtbf_years lambda_d fit pfh pl sil category rdf_percent "
        "mission_years curtain_type",
        "device-usage": "usage days_per_year hours_per_day nop cycle_seconds cycles_per_hour",
        "diagnosis": "dc_percent dc_measure dc_reason",
        "checks": "settings_confirmed terminals_confirmed values_confirmed mirror_contacts note",
        "reasons": " ".join(devices.REASONS),
        "one-key": "kind",
        "known-type": "profile",
        "link": "link",
        "contacts": "coil make break poles",
        "idle-terminals": "senses harmless",
        "terminal-names": "terminals",
        "in-series": "in_series_with",
        "identity": "tag join",
    },
    "function": {
        "trigger": "name trigger",
        "required-level": "required_pl required_sil risk",
        "specification": "event reaction safe_state stop_category modes",
        "function-usage": "usage days_per_year hours_per_day nop cycle_seconds cycles_per_hour",
        "span": "load outside",
        "restart": "restart_reason",
        "subsystem": "subsystem",
        "open-points": "open",
    },
    "project": {
        "settings": "name mission_years iso13849 iec62061 lookup",
        "usage": "usage",
        "ccf": "defaults.ccf",
        "beta": "defaults.beta_percent",
        "principles": "defaults.principles_met defaults.well_tried",
        "supplies": "supplies switched",
        "wires": "connect",
        "dismissal": "dismissed",
        "confirmation": "reading.confirmed",
        "new-function": "function",
    },
    "mode": {"mode": "reason open"},
}


class Address(NamedTuple):
    """All that it takes to build a form again when it comes back. `asked` names a finding."""

    topic: str
    tags: tuple[str, ...] = ()
    number: int = 0
    item: str = ""
    asked: str = ""

    @property
    def text(self) -> str:
        return json.dumps(self)

    @property
    def id(self) -> str:
        return "form-" + hashlib.sha256(self.text.encode()).hexdigest()[:10]


@dataclass(frozen=True)
class Placed:
    address: Address
    form: Form


def is_of_a_function(address: Address) -> bool:
    return address.topic in _OF_A_FUNCTION


def built(address: Address, whole: Subject, finding: Finding | None = None) -> Placed:
    subject = replace(whole, tags=address.tags, number=address.number, item=address.item, finding=finding)
    form = _BUILDERS[address.topic](subject)
    return Placed(address, functions.declaring(subject, form) if is_of_a_function(address) else form)


def topic_of(table: str, key: str) -> str | None:
    """That of the form which gives this key; None if only a text editor can."""
    topics = _KEYS_OF_TOPICS.get(table, {})
    wanted = (key, key.partition(".")[0])
    return next((topic for name in wanted for topic, keys in topics.items() if name in keys.split()), None)


def addresses(topic: str, item: str, tags: tuple[str, ...], number: int) -> Iterator[Address]:
    if topic in _OF_A_DEVICE:
        yield from (Address(topic, (tag,)) for tag in tags)
    elif topic in ("one-key", "asked-terminals"):
        yield from [Address(topic, tags, item=item)] if tags else []
    elif topic in _OF_A_FUNCTION:
        yield from [Address(topic, number=number)] if number else []
    else:
        yield Address(topic)


def listed_subsystems(whole: Subject, number: int) -> list[Address]:
    count = len(replace(whole, number=number).function.entry.subsystem)
    return [Address("subsystem", number=number, item=str(index)) for index in range(count)]


def of_device(whole: Subject, tag: str) -> Iterator[Address]:
    """The forms of a device's own page."""
    subject = replace(whole, tags=(tag,))
    device = subject.device
    topics = ["part"]
    if sum(len(part.use_cases) for part in device.parts) > 1:
        topics.append("use-case")
    topics += ["values", "device-usage", "diagnosis", "checks", "reasons"]
    yield Address("one-key", (tag,), item="kind")
    yield from (Address(topic, (tag,)) for topic in topics)
    if device.pins:
        yield from (Address(topic, (tag,)) for topic in ("known-type", "own-profile"))
        links = subject.at(*subject.device_table, "link") or ()
        yield from (Address("link", (tag,), item=str(index)) for index in range(len(links)))
        wiring = ("link", "contacts", "idle-terminals", "terminal-names", "in-series", "identity")
        yield from (Address(topic, (tag,)) for topic in wiring)
    if device.switch_contacts and device.kind not in (Kind.ESTOP, Kind.LIGHT_CURTAIN):
        yield Address("new-mode", (tag,))


def of_function(whole: Subject, number: int) -> Iterator[Address]:
    topics = ["trigger", "required-level", "specification", "function-usage", "span", "restart"]
    if replace(whole, number=number).function.entry.open:
        topics.append("open-points")
    yield from (Address(topic, number=number) for topic in topics)
    yield from listed_subsystems(whole, number)
    yield Address("subsystem", number=number)


def of_project(whole: Subject) -> Iterator[Address]:
    yield from map(Address, ("settings", "usage", "ccf", "beta", "principles"))
    if whole.examined.assessment.netlist:
        yield from map(Address, ("supplies", "wires", "new-function", "new-plc", "new-mode"))
    yield from (Address("mode", item=name) for name in whole.at("mode") or ())
    yield from (Address("dismissal", item=text) for text in whole.at("dismissed") or ())
    yield from (Address("confirmation", item=mark) for mark in whole.at("reading", "confirmed") or ())

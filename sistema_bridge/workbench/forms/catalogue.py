"""All forms by their topic, and those that settle a finding."""

import hashlib
import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...model.findings import Finding, Question, Severity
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
# Where a finding has a form that fits it better than the usual one for its key.
_BY_CODE = {
    ("contact-assumed", "break"): "contact-sense",
    ("supply-assumed", "supplies"): "assumed-supplies",
    ("checklist-assumed", "defaults.beta_percent"): "beta-number",
    ("delayed-stop", "stop_category"): "stop-category",
    ("input-bypassed", "modes"): "new-modes",
    ("guard-locking", "subsystem.device"): "lock-mechanism",
    ("unknown-feed", "senses"): "asked-terminals",
    ("unknown-terminal", "harmless"): "asked-terminals",
    ("switched-branch", "harmless"): "asked-terminals",
}
# What else can settle a finding, beside the key that it asks for. `one-key` has its key after a colon.
_OTHER_WAYS = {
    "automatic-restart": ("one-key:kind",),
    "article-unclear": ("values",),
    "built-in-value": ("part", "values"),
    "data-assumed": ("values",),
    "data-doubtful": ("values",),
    "data-missing": ("part", "values"),
    "does-not-run": ("wires",),
    "duplicate-name": ("identity", "terminal-names"),
    "family-assumed": ("values",),
    "key-unused": ("identity",),
    "load-assumed": ("span", "identity"),
    "load-running": ("one-key:kind", "contacts"),
    "mode-unguarded": ("new-function",),
    "no-stop": ("trigger",),
    "not-read": ("wires",),
    "profile-missing": ("own-profile", "known-type", "part", "link"),
    "switched-branch": ("one-key:kind", "one-key:outside", "known-type"),
    "terminals-assumed": ("terminal-names",),
    "unassigned-device": ("new-function",),
    "unknown-terminal": ("known-type", "one-key:kind"),
    "untraced": ("known-type", "own-profile", "contacts", "wires", "subsystem"),
    "usage-assumed": ("function-usage",),
    "use-case-conflict": ("part",),
}
_IF_MISREAD = {
    "automatic-restart": ("one-key:kind",),
    "feedback-bypassed": ("terminal-names",),
    "feeds-crossed": ("terminal-names", "known-type"),
    "input-bypassed": ("one-key:kind", "contacts"),
    "no-stop": ("trigger", "contacts", "wires"),
    "output-bypassed": ("supplies", "contacts"),
    "wrong-contact": ("one-key:kind", "contacts"),
}
_ONE_KEY = (*devices.CONFIRMATIONS, *devices.REASONS, "mirror_contacts", "kind")
_MOST_DEVICES = 3  # for which the other ways are spelt out; the rest are on each device's page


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


def _addresses(topic: str, item: str, tags: tuple[str, ...], number: int) -> Iterator[Address]:
    if topic in _OF_A_DEVICE:
        yield from (Address(topic, (tag,)) for tag in tags)
    elif topic in ("one-key", "asked-terminals"):
        yield from [Address(topic, tags, item=item)] if tags else []
    elif topic in _OF_A_FUNCTION:
        yield from [Address(topic, number=number)] if number else []
    else:
        yield Address(topic)


def _listed_subsystems(whole: Subject, number: int) -> list[Address]:
    count = len(replace(whole, number=number).function.entry.subsystem)
    return [Address("subsystem", number=number, item=str(index)) for index in range(count)]


def _asked_for(finding: Finding, question: Question, whole: Subject, number: int) -> list[Address]:
    key = question.key
    if question.table == "mode":
        return [Address("mode", item=question.devices[0])]
    if key == "reading.confirmed":
        return [Address("confirmation", item=question.choices[0])]
    topic = _BY_CODE.get((finding.code, key)) or topic_of(question.table, key)
    if finding.code == "key-unused":
        topic = "withdrawal"
    elif question.table == "device" and key in _ONE_KEY:
        topic = "one-key"
    elif topic == "subsystem" and key != topic:
        return _listed_subsystems(whole, number)
    tags = tuple(tag for tag in question.devices if tag in whole.examined.devices)
    return list(_addresses(topic, key, tags, number)) if topic else []


def _corrections(finding: Finding, whole: Subject, number: int) -> Iterator[Address]:
    """For a fault of the wiring, which no answer settles unless the drawing was misread."""
    if not number or finding.severity not in (Severity.ERROR, Severity.ASSUMPTION):
        return
    tags = tuple(tag for tag in finding.devices if tag in whole.examined.devices)
    if finding.code == "automatic-restart":
        tags = replace(whole, number=number).function.trigger
    for way in _IF_MISREAD.get(finding.code, ()):
        topic, _, item = way.partition(":")
        yield from _addresses(topic, item, tags[:_MOST_DEVICES], number)


def ways_to_settle(finding: Finding, whole: Subject, number: int) -> tuple[list[Address], list[Address]]:
    """The forms for what the finding asks, and those for the other ways. `number` is its function's, or 0."""
    question = finding.question
    if not question and finding.code == "open-point":
        return [Address("conversion")], []
    if not question:
        return [], list(_corrections(finding, whole, number))
    tags = tuple(tag for tag in question.devices or finding.devices if tag in whole.examined.devices)
    asked = _asked_for(finding, question, whole, number)
    others: list[Address] = []
    for way in _OTHER_WAYS.get(finding.code, ()):
        topic, _, item = way.partition(":")
        if len(tags) <= _MOST_DEVICES or topic not in _OF_A_DEVICE or topic in ("part", "values"):
            others += _addresses(topic, item, tags, number)
    if finding.code == "unknown-feed" and number:
        # Terminals that only sense make no load, so what is taken for one is first asked what it is.
        loads = replace(whole, number=number).function.loads
        guessed = tuple(tag for tag in tags if tag in loads and not whole.examined.devices[tag].is_kind_known)
        asked = [*_addresses("one-key", "kind", guessed, number), *asked]
    if finding.code == "principles-assumed" and not finding.setting:
        others += _listed_subsystems(whole, number)
    if finding.code == "data-missing" and question.key == "pfh":
        others += _addresses("one-key", "terminals_confirmed", tags, number)
    return asked, [address for address in others if address not in asked]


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


def of_function(whole: Subject, number: int) -> Iterator[Address]:
    topics = ["trigger", "required-level", "specification", "function-usage", "span", "restart"]
    if replace(whole, number=number).function.entry.open:
        topics.append("open-points")
    yield from (Address(topic, number=number) for topic in topics)
    yield from _listed_subsystems(whole, number)
    yield Address("subsystem", number=number)


def of_project(whole: Subject) -> Iterator[Address]:
    yield from map(Address, ("settings", "usage", "ccf", "beta", "principles"))
    if whole.examined.assessment.netlist:
        yield from map(Address, ("supplies", "wires", "new-function"))
    yield from (Address("mode", item=name) for name in whole.at("mode") or ())
    yield from (Address("dismissal", item=text) for text in whole.at("dismissed") or ())
    yield from (Address("confirmation", item=mark) for mark in whole.at("reading", "confirmed") or ())

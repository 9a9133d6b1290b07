"""What a traced function rests on that no wire shows."""

import re
from collections.abc import Iterator

from component_db.records import Kind
from importers.ecad.netlist import ContactKind

from ...core.text import fixed, say
from ...findings import Finding, Question, Severity, ask, in_order, listed, toml_list
from ..devices.components import Component
from ..devices.numbering import kind_by_number
from ..study import Study

_TIMED = re.compile(r"[1-8][5-8]")


def of_devices(study: Study) -> Iterator[Finding]:
    for component in study.devices:
        if not component.device.fitted:
            message = say("{tag} is marked as not fitted, but was counted.", tag=component.tag)
            remedy = say("Remove the mark or the symbol.")
            yield Finding("not-fitted", Severity.ASSUMPTION, message, (component.tag,), remedy)
        if not component.entry.settings_confirmed:
            yield from _settings(component)
        if not component.entry.terminals_confirmed and (doubt := _doubt_on_terminals(component)):
            remedy = say("Compare what netlist and tables print with the drawing and the manual.")
            question = Question("device", "terminals_confirmed", (component.tag,))
            yield ask("terminals-assumed", doubt, remedy, question, "true")


def _settings(component: Component) -> Iterator[Finding]:
    settings = list(map(fixed, component.profile.settings)) if component.profile else []
    if component.profile and (component.kind is Kind.SAFETY_PLC or component.entry.link):
        settings.append(say("the program does what the links say, and compares the two channels"))
    for setting in settings:
        message = say("It is assumed for {tag} that {setting}.", tag=component.tag, setting=setting)
        question = Question("device", "settings_confirmed", (component.tag,))
        yield ask("setting-assumed", message, say("Check it on the device."), question, "true")


def _doubt_on_terminals(component: Component) -> str | None:
    tag, entry = component.tag, component.entry
    if component.profile and component.device.pins_inferred:
        return say("The terminal names of {tag} were inferred from the texts beside them.", tag=tag)
    if component.profile and component.profile.unconfirmed:
        return say("The profile of {tag} is not fully confirmed by the maker's documents.", tag=tag)
    against = [pair for pair in entry.break_ if kind_by_number(*pair, False) is ContactKind.MAKE]
    against += [p for p in (*entry.make, *entry.poles) if kind_by_number(*p, False) is ContactKind.BREAK]
    stated = (*entry.break_, *entry.make)
    against += [pair for pair in stated if component.coil and all(_TIMED.fullmatch(pin) for pin in pair)]
    if against:
        contacts = listed(f"{tag}:{first}-{second}" for first, second in against)
        return say(
            "The project file gives {contacts} another sense than its numbers show.", contacts=contacts
        )
    return None


def assumed_supplies(study: Study) -> Iterator[Finding]:
    pins = [
        f"{edge.tag}:{pin}"
        for edge in study.faults.edges
        for pin, node in zip(edge.pins, (edge.a, edge.b), strict=False)
        if node in study.model.supplies.assumed
    ]
    if pins:
        message = say(
            "No supply is drawn for this circuit. Power is assumed to enter at {pins}.", pins=listed(pins)
        )
        devices = in_order(pin.rpartition(":")[0] for pin in pins)
        question, example = Question("project", "supplies"), toml_list(in_order(pins))
        yield ask("supply-assumed", message, say("Name the supply."), question, example, about=devices)

"""An assessment for the terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

import click

from importers.ecad.netlist import Netlist, natural

from ...model.assessment import Assessment
from ...model.findings import Finding, Severity, Statement, listed
from ...model.functions import FunctionAssessment, Verdict
from .. import words
from ..layout import amount, columns, plain

WIDTH = 100
_COLOURS = {
    Verdict.PASS: "green",
    Verdict.FAIL: "red",
    Verdict.INCOMPLETE: "yellow",
    Severity.ERROR: "red",
    Severity.WARNING: "yellow",
    Severity.ASSUMPTION: "cyan",
}


def _styled(text: str, by: Verdict | Severity) -> str:
    return click.style(text, fg=_COLOURS.get(by), bold=True)


def wrapped(text: str, indent: str) -> list[str]:
    return textwrap.wrap(
        plain(text),
        WIDTH,
        initial_indent=indent,
        subsequent_indent=indent,
        break_on_hyphens=False,
        break_long_words=False,
    )


def finding_lines(findings: Iterable[Finding], indent: str = "") -> Iterator[str]:
    for finding in findings:
        sheets = f"  sheet {plain(listed(finding.sheets, 4))}" if finding.sheets else ""
        yield f"{indent}{_styled(finding.severity.value, finding.severity)}  {finding.code}{sheets}"
        yield from wrapped(f"{finding.message} {finding.remedy}", indent + "  ")
        yield from (f"{indent}    {plain(line)}" for line in finding.setting.splitlines())


def _statement_lines(statements: Sequence[Statement], indent: str) -> Iterator[str]:
    if statements:
        yield from ("", f"{indent}Rests on")
    for each in statements:
        yield from wrapped(f"{each.subject}, {each.key}: {each.text}".removesuffix(": "), indent + "  ")


def _subsystem_rows(function: FunctionAssessment) -> Iterator[Sequence[str]]:
    for each, iso in function.iso.subsystems:
        values = (
            [f"MTTFD {words.figure(iso.mttfd_years, 'a')}", f"DC {words.percent(iso.dcavg)}"]
            if iso.mttfd_years
            else ["", ""]
        )
        level = "no data" if iso.lacks_data else f"PL {iso.pl or '-'}"
        yield (
            "ISO",
            each.role,
            words.channels(each),
            words.iso_structure(iso),
            *values,
            words.rate(iso.pfh),
            level,
        )
    for each, iec in function.iec.subsystems:
        values = (
            [f"beta {words.percent(iec.beta)}" if iec.beta else "", f"SFF {words.percent(iec.sff)}"]
            if iec.architecture
            else ["", ""]
        )
        level = "no data" if iec.lacks_data else f"SIL {iec.sil or '-'}"
        yield (
            "IEC",
            each.role,
            words.channels(each),
            words.iec_structure(iec),
            *values,
            words.rate(iec.pfh),
            level,
        )


def function_lines(function: FunctionAssessment) -> Iterator[str]:
    yield f"{function.label}  {plain(function.name)}: {_styled(words.verdict_of(function), function.verdict)}"
    yield from (f"  {line}" for line in words.level_lines(function))
    if stored := words.stored_result(function):
        yield f"  {stored}"
    if function.trigger:
        stops = f", load {listed(function.loads, 6)}" if function.loads else ""
        yield plain(f"  trigger {listed(function.trigger)}{stops}")
    if function.arrangements:
        yield ""
        yield from columns(_subsystem_rows(function), "  ")
    yield from _statement_lines(function.statements, "  ")


def _levels(function: FunctionAssessment) -> str:
    return f"{words.pl_of(function)}, {words.sil_of(function)}: {words.verdict_word(function.verdict)}"


def assessment_lines(assessment: Assessment) -> Iterator[str]:
    functions, count = assessment.functions, len(assessment.functions)
    verdict = _styled(words.verdict_word(assessment.verdict), assessment.verdict)
    yield f"{plain(assessment.name)}: {verdict} ({amount(count, 'safety function')})"
    if count > 1:
        yield ""
        yield from columns(
            ((f.label, f.name, words.pl_of(f), words.sil_of(f), words.verdict_of(f)) for f in functions), "  "
        )
    shown: set[Finding] = set()
    for function in functions:
        yield ""
        yield from function_lines(function)
        new = [finding for finding in function.findings if finding not in shown]
        if function.findings:
            yield ""
        yield from finding_lines(new, "  ")
        if repeated := dict.fromkeys(f.code for f in function.findings if f in shown):
            yield from wrapped(f"As above: {', '.join(repeated)}.", "  ")
        shown.update(new)
    if assessment.loads and functions:
        yield from ("", "Loads")
        yield from columns(((load.name, words.stopped_by(load)) for load in assessment.loads), "  ")
    yield from _statement_lines(assessment.statements, "")
    if assessment.findings:
        yield ""
    yield from finding_lines(assessment.findings)
    if assessment.scenarios:
        yield from ("", "Scenarios (the verdict above is for [usage])")
        every = [assessment, *assessment.scenarios.values()]
        rows = [["", "[usage]", *assessment.scenarios]]
        for index, function in enumerate(functions):
            own = [each.functions[index] for each in every]
            rows.append([f"{function.label} {function.name}", *map(_levels, own)])
            rows.append(
                ["  PFH ISO, IEC", *(f"{words.rate(f.iso.pfh)}, {words.rate(f.iec.pfh)}" for f in own)]
            )
        yield from columns(rows, "  ")


def netlist_lines(netlist: Netlist) -> Iterator[str]:
    yield f"{amount(len(netlist.devices), 'device')}, {amount(len(netlist.nets), 'net')} ({netlist.format})"
    yield ""
    rows = [
        (
            d.tag,
            listed(a.sheet for a in d.anchors),
            ", ".join(d.parts[:1]),
            " ".join(d.pins) + (" (inferred)" if d.pins_inferred else ""),
        )
        for d in sorted(netlist.devices, key=lambda device: natural(device.tag))
    ]
    yield from columns([("Tag", "Sheet", "Part", "Terminals"), *rows])
    yield ""
    nets = sorted(netlist.nets, key=lambda net: natural(net.name))
    yield from columns([("Net", "Terminals"), *((net.name, " ".join(map(str, net.pins))) for net in nets)])
    for end in netlist.loose_ends:
        yield from ("", *wrapped(f"Not read: {end.place}: {end.text!r}. {end.problem}", ""))


def assessment_rows(assessment: Assessment) -> Iterator[tuple[object, ...]]:
    yield (
        "function",
        "name",
        "verdict",
        "provisional",
        "required_pl",
        "pl",
        "pfh_iso",
        "required_sil",
        "sil",
        "pfh_iec",
    )
    for f in assessment.functions:
        yield (
            f.label,
            f.name,
            f.verdict,
            f.provisional,
            f.iso.required,
            f.pl,
            f.iso.pfh,
            f.iec.required,
            f.sil,
            f.iec.pfh,
        )

"""Explanations, suggestions and differences as JSON values and as text."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import ROUND_UP, Context
from typing import Any

from ...advice.comparing import Difference
from ...advice.explaining import Bottleneck, Explained, Explanation
from ...advice.suggesting import MOST_CHANGES, Advice
from ...core import Step
from ...model.assessment import Assessment
from ...model.data import device_data
from ...model.findings import listed
from ...model.functions import FunctionAssessment, Judgement
from ...model.part_data import shown
from .. import words
from ..layout import columns, plain
from .assessment import finding_lines, wrapped

_KINDS = {
    "none": "nothing",
    "wiring": "the wiring",
    "data": "missing data",
    "pfh-sum": "the PFH sum",
    "stated-cap": "a cap",
    "category": "the structure",
    "dc": "the diagnosis",
    "part": "a part",
}


def _steps(steps: Sequence[Step], tag: str | None) -> Iterator[str]:
    def number(value: float | str) -> str:
        return value if isinstance(value, str) else shown(float(f"{value:.5g}"))

    for step in steps:
        if tag is None or not step.quantity.startswith("MTTFD(") or step.quantity == f"MTTFD({tag})":
            clause = f"  [{step.clause}]" if step.clause else ""
            yield plain(
                f"      {step.quantity} = {step.formula} = {number(step.value)} {step.unit}".rstrip() + clause
            )
            if step.inputs:
                yield from wrapped(
                    "with " + ", ".join(f"{name} = {number(value)}" for name, value in step.inputs), " " * 10
                )


def _standard(title: str, judged: Judgement[Any, Any], limit: Bottleneck, tag: str | None) -> Iterator[str]:
    yield from ("", f"  {title}")
    for each, result in judged.subsystems:
        if tag is None or tag in each.tags:
            yield from wrapped(f"{each.role} {words.channels(each)}: {result.reason}", "    ")
            yield from _steps(result.working, tag)
    if judged.working:
        yield "    whole function"
    yield from _steps(judged.working, None)
    devices = f" ({listed(limit.devices)})" if limit.devices else ""
    yield from wrapped(f"Limited by {_KINDS[limit.kind]}{devices}: {limit.text}.", "    ")


def _margin(each: Explained) -> str:
    if not (each.function.iso.required or each.function.iec.required):
        return "No level is required, so there is no margin."
    if not each.margin_seconds:
        return "The required level " + (
            "is reached at no cycle time." if each.margin_seconds is None else "holds at any cycle time."
        )
    seconds = Context(prec=3, rounding=ROUND_UP).create_decimal(f"{each.margin_seconds:.6g}")
    present = f"; it is {words.figure(each.cycle_seconds, 's')} now" if each.cycle_seconds else ""
    return (
        f"The required level holds down to {seconds:f} s between demands{present}. Parts are then due sooner."
    )


def _wiring_and_data(function: FunctionAssessment, assessment: Assessment, tag: str | None) -> Iterator[str]:
    if function.faults:
        way = " -> ".join(words.channels(each) for each in function.arrangements)
        yield from ("", "  Wiring", *wrapped(f"{way} -> {listed(function.loads) or 'power circuit'}", "    "))
        faults = [fault for fault in (*function.faults, *function.wire_faults) if tag in (None, fault.device)]
        yield from columns(
            (
                (
                    f.description,
                    "survives" if f.survives else "excluded" if f.exclusion else "LOST",
                    f.detection or "not detected",
                )
                for f in faults
            ),
            "    ",
        )
    yield from ("", "  Data")
    for data in (
        assessment.devices[own]
        for own in function.devices
        if own in assessment.devices and tag in (None, own)
    ):
        values = {
            k: v
            for k, v in device_data(data)["values"].items()
            if v and k not in ("label", "roles", "row", "note", "device_type")
        }
        stated = ", ".join(f"{key} {shown(value)}" for key, value in values.items())
        yield from wrapped(
            f"{data.tag}: {' '.join(filter(None, (data.part.part_number if data.part else None, stated)))} "
            f"({data.source})",
            "    ",
        )


def explanation_lines(explanation: Explanation) -> Iterator[str]:
    assessment, tag = explanation.assessment, explanation.tag
    for each in explanation.functions:
        function = each.function
        yield plain(f"{function.label}  {function.name}: {words.verdict_of(function)}")
        yield from (f"  {line}" for line in words.level_lines(function))
        yield from _wiring_and_data(function, assessment, tag)
        yield from _standard(f"ISO 13849-1:{assessment.project.iso13849}", function.iso, each.iso, tag)
        yield from _standard(f"IEC 62061:{assessment.project.iec62061}", function.iec, each.iec, tag)
        yield from ("", "  Margin", *wrapped(_margin(each), "    "), "")
        yield from finding_lines((f for f in function.findings if tag is None or tag in f.devices), "  ")
    yield from finding_lines(assessment.findings)


def advice_lines(advice: Advice) -> Iterator[str]:
    if not advice.functions:
        rest = "" if advice.assessment.verdict == "pass" else " check lists what is still missing or assumed."
        yield f"No function fails, so there is nothing to suggest.{rest}"
    for function, suggestions in advice.functions:
        yield plain(f"{function.label}  {function.name}: {words.verdict_of(function)}")
        yield from (f"  {line}" for line in words.level_lines(function))
        if not suggestions:
            yield from (
                "",
                *wrapped(
                    f"Nothing that was tried reaches the level: no set of up to {MOST_CHANGES} changes to "
                    "wiring, measures or parts. The findings of check and explain say what stands in the "
                    "way.",
                    "  ",
                ),
            )
        for number, suggestion in enumerate(suggestions, 1):
            result = suggestion.result
            levels = (
                f"{words.pl_of(result)} ({words.rate(result.iso.pfh)}), {words.sil_of(result)} "
                f"({words.rate(result.iec.pfh)})"
            )
            yield from ("", f"  {number}. Gives {levels}: {words.verdict_of(result)}")
            for change in suggestion.changes:
                yield from wrapped(change.text, " " * 5)
                yield from (
                    wrapped(f"disconnect {', '.join(map(str, change.detach))}", " " * 7)
                    if change.detach
                    else ()
                )
                yield from (plain(f"       connect {first} to {second}") for first, second in change.connect)
                yield from (plain(f"       set {key} = {value}") for key, value in change.settings.items())
        yield ""


def _standing(side: Mapping[str, Any] | None) -> str:
    if not side:
        return "-"
    levels = (
        f"PL {side['pl'] or '-'} ({words.rate(side['pfh_iso'])}), SIL {side['sil'] or '-'} "
        f"({words.rate(side['pfh_iec'])})"
    )
    return f"{levels}, {side['verdict']}"


def difference_lines(difference: Difference) -> Iterator[str]:
    for change in difference.functions:
        yield plain(f"{change.effect}  {change.name}")
        yield from (f"  was {_standing(change.old)}", f"  now {_standing(change.new)}")
        yield from (f"    {plain(cause)}" for cause in change.causes)
    if not difference.functions:
        yield "No function changed."
    yield from map(plain, difference.notes)

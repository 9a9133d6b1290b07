"""What is written, whatever the format: a label for each device, a box for each function, a summary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...core.text import say
from ...model.assessment import Assessment
from ...model.findings import Finding, Severity, listed
from ...model.functions import FunctionAssessment, Verdict
from .. import words

# Dark enough to read on white and in a grey print; the verdict is always in words too.
COLOURS = {Verdict.PASS: "#006b2e", Verdict.INCOMPLETE: "#9a5200", Verdict.FAIL: "#c00000"}


@dataclass(frozen=True)
class Written:
    """A writer's result: the new content of each file, and what could not be drawn."""

    files: Mapping[Path, bytes]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Label:
    text: str
    verdict: Verdict
    functions: tuple[FunctionAssessment, ...]


def place(function: FunctionAssessment, tag: str) -> str:
    for each in function.arrangements:
        sides = [str(number) for number, channel in enumerate(each.channels, 1) if tag in channel]
        if sides and len(each.channels) == 2:
            return "ch " + "+".join(sides)
        if sides or tag in each.test_channel:
            return each.role.value if sides else "test"
    return "trigger" if tag in function.trigger else "logic"


def labels(assessment: Assessment) -> dict[str, Label]:
    """By tag. A device of several functions takes the worst verdict."""
    functions: dict[str, list[FunctionAssessment]] = {}
    for function in assessment.functions:
        for tag in function.devices:
            functions.setdefault(tag, []).append(function)
    found = {}
    for tag, own in functions.items():
        places: dict[str, list[str]] = {}
        for function in own:
            places.setdefault(place(function, tag), []).append(function.label)
        text = "; ".join(f"{listed(names, 3)} {where}" for where, names in places.items())
        found[tag] = Label(text, max((f.verdict for f in own), key=list(Verdict).index), tuple(own))
    return found


def box_lines(function: FunctionAssessment) -> list[str]:
    """The first line is the heading."""
    lines = [f"{function.label} {function.name}", words.verdict_of(function), *words.level_lines(function)]
    for severity in (Severity.ERROR, Severity.WARNING):
        own = [finding for finding in function.findings if finding.severity is severity]
        lines += dict.fromkeys(f"{severity} {f.code} {listed(f.devices, 2)}".strip() for f in own[:4])
        if len(own) > 4:
            lines.append(f"and {len(own) - 4} more")
    return lines


def mark(assessment: Assessment) -> str:
    """Readers look for this to tell whether the annotations are still up to date."""
    return f"sistema-bridge {assessment.fingerprint}"


def _finding_line(finding: Finding) -> str:
    return f"{finding.severity} {finding.code}: {finding.message}"


def results(functions: Sequence[FunctionAssessment]) -> dict[str, str]:
    """The values for a device's fields or columns, in the order of its functions."""
    return {
        "PL": "; ".join(map(words.pl_of, functions)),
        "SIL": "; ".join(map(words.sil_of, functions)),
        "Verdict": "; ".join(map(words.verdict_of, functions)),
    }


def heading(assessment: Assessment) -> Iterator[tuple[str, Verdict | None]]:
    project = assessment.project
    yield (
        f"Safety functions of {assessment.name}: {words.verdict_word(assessment.verdict)}",
        assessment.verdict,
    )
    yield (
        f"ISO 13849-1:{project.iso13849} ({project.lookup}), IEC 62061:{project.iec62061}. "
        f"{mark(assessment)}",
        None,
    )
    yield (
        say(
            "This supports an assessment. It certifies nothing, and does not replace validation on the "
            "machine."
        ),
        None,
    )


def summary(assessment: Assessment) -> Iterator[tuple[str, Verdict | None]]:
    """Paragraphs. A heading comes with its verdict."""
    yield from heading(assessment)
    yield from (
        (_finding_line(finding), None)
        for finding in assessment.findings
        if finding.code != "annotations-stale"
    )
    for function in assessment.functions:
        yield "", None
        yield f"{function.label} {function.name}: {words.verdict_of(function)}", function.verdict
        yield from ((line, None) for line in words.level_lines(function))
        for each, iso in function.iso.subsystems:
            values = (words.iso_structure(iso), f"PL {iso.pl or '-'}", f"PFH {words.rate(iso.pfh)}")
            known = ", ".join(value for value in values if not value.endswith("-"))
            yield f"{each.role}: {words.channels(each)} ({known or iso.reason})", None
        yield from ((_finding_line(f), None) for f in function.findings if f.severity is not Severity.INFO)

"""The commented project file that `init` writes. Nothing that only the engineer knows is filled in."""

from collections.abc import Iterator, Mapping

from ...model.assessment import Assessment
from ...model.findings import Finding, device_table, toml_text
from ...model.functions import DeviceData, FunctionAssessment
from .. import words
from ..layout import plain

_SETTINGS = """\
# libraries = ["parts.csv"]   # feeds for this project alone, ahead of the database
iso13849 = "2023"             # 2006, 2015 or 2023
iec62061 = "2021"             # 2005 or 2021
mission_years = 20

[usage]                       # a function or a device may have its own
# days_per_year = 365
# hours_per_day = 24
# cycle_seconds = 3600        # between two demands

[defaults]
# ccf = 65                    # ISO 13849-1 points, or a list of measures
# beta_percent = 10           # IEC 62061, or a list of measures
# principles_met = true       # basic and well-tried principles and components"""


def _device_lines(tag: str, data: DeviceData | None, findings: list[Finding]) -> Iterator[str]:
    table = device_table(tag)
    yield from ("", table)
    if data and data.kind:
        yield f'kind = "{data.kind}"'
    elif data:
        yield '# kind = "guard"              # or estop, light-curtain'
    if data and data.part:
        yield plain(f"# The drawing gives {data.part.manufacturer} {data.part.part_number}: {data.source}")
    for finding in findings:
        if finding.code == "profile-missing":
            yield from _comments(finding)
    open_lines = (f.setting.partition(table + "\n")[2].partition("\n[")[0] for f in findings)
    yield from (f"# {line}" for lines in dict.fromkeys(open_lines) for line in lines.splitlines())


def _comments(finding: Finding) -> Iterator[str]:
    yield from (plain(f"# {line}") for line in (finding.message, finding.remedy))
    if finding.devices:
        yield from ('# part = "order number"', '# profile = "type name"', "#")
    yield from (plain(f"# {line}") for line in finding.setting.splitlines())


def _function_lines(function: FunctionAssessment) -> Iterator[str]:
    yield from ("", "[[function]]", f"name = {toml_text(function.name)}")
    yield f"trigger = [{', '.join(map(toml_text, function.trigger))}]"
    yield '# required_pl = "d"           # or risk = { s = 2, f = 2, p = 1 }'
    yield "# required_sil = 2            # or risk = { se = 3, fr = 5, pr = 4, av = 3 }"
    if function.loads:
        yield f"# load = [{', '.join(map(toml_text, function.loads))}]"
    yield from (plain(f"# traced {each.role}: {words.channels(each)}") for each in function.arrangements)


def project_text(
    assessment: Assessment, schematic: str, parts: str | None, columns: Mapping[str, str]
) -> str:
    findings = [*assessment.findings, *(finding for f in assessment.functions for finding in f.findings)]
    lines = [
        "# What the wiring cannot show. A line that begins with # is not in force: check it, then remove "
        "the #.",
        "format = 1",
        f"name = {toml_text(assessment.name)}",
        f"schematic = {toml_text(schematic)}",
        *([f"parts = {toml_text(parts)}"] if parts else []),
        *(
            [f"columns = {{ {', '.join(f'{toml_text(k)} = {toml_text(v)}' for k, v in columns.items())} }}"]
            if columns
            else []
        ),
        _SETTINGS,
    ]
    tags = [tag for function in assessment.functions for tag in function.devices]
    tags += [tag for finding in findings for tag in finding.devices if device_table(tag) in finding.setting]
    about: dict[str, list[Finding]] = {}
    for finding in findings:
        for tag in finding.devices:
            about.setdefault(tag, []).append(finding)
    for tag in dict.fromkeys(tags):
        lines += _device_lines(tag, assessment.devices.get(tag), about.get(tag, []))
    for finding in assessment.findings:
        if finding.code in ("profile-missing", "no-function") and not set(finding.devices) & set(tags):
            lines += ["", *map(device_table, finding.devices), *_comments(finding)]
    readings = [finding for finding in findings if finding.code == "reading-unconfirmed"]
    if readings:
        lines += ["", plain(f"# {readings[0].remedy}"), "[reading.confirmed]"]
        lines += (f"# {finding.setting.splitlines()[-1]}" for finding in readings)
    for function in assessment.functions:
        lines += _function_lines(function)
    return "\n".join(lines) + "\n"

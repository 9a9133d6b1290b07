"""The one result that every output is drawn from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from importers.ecad.netlist import Netlist

from .data import (
    FORMAT,
    Data,
    device_data,
    finding_data,
    function_data,
    plain_pins,
    statement_data,
    text_or_none,
)
from .findings import Finding, Severity, Statement
from .functions import DeviceData, FunctionAssessment, Verdict
from .project.shapes import Project


@dataclass(frozen=True, kw_only=True)
class LoadAccount:
    """A load, with the labels of the functions that stop it. `outside` says why none has to.

    Those in `switched_by` switch it off too, but their level does not hold for it.
    """

    name: str
    stopped_by: tuple[str, ...]
    switched_by: tuple[str, ...] = ()
    outside: str | None = None


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """All safety functions of a project. `findings` and `statements` belong to none of them."""

    name: str
    functions: tuple[FunctionAssessment, ...]
    findings: tuple[Finding, ...]
    devices: Mapping[str, DeviceData]
    project: Project
    netlist: Netlist | None
    hashes: Mapping[str, str]
    fingerprint: str = ""
    settings: Mapping[str, str] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    scenarios: Mapping[str, "Assessment"] = field(default_factory=dict)
    loads: tuple[LoadAccount, ...] = ()
    statements: tuple[Statement, ...] = ()

    @property
    def verdict(self) -> Verdict:
        verdicts = {function.verdict for function in self.functions}
        severities = {finding.severity for finding in self.findings}
        if Verdict.FAIL in verdicts or Severity.ERROR in severities:
            return Verdict.FAIL
        complete = verdicts == {Verdict.PASS} and Severity.ASSUMPTION not in severities
        return Verdict.PASS if complete else Verdict.INCOMPLETE

    def to_dict(self) -> dict[str, Any]:
        """What `check --format json` prints."""

        return _assessment_data(self)


def _assessment_data(assessment: Assessment) -> Data:
    project, nets = assessment.project, assessment.netlist.nets if assessment.netlist else ()
    return {
        "format": FORMAT,
        "name": assessment.name,
        "verdict": assessment.verdict.value,
        "findings": [finding_data(finding) for finding in assessment.findings],
        "functions": [function_data(function) for function in assessment.functions],
        "devices": [device_data(data) for data in assessment.devices.values()],
        "loads": [
            {
                "name": load.name,
                "stopped_by": list(load.stopped_by),
                "switched_by": list(load.switched_by),
                "outside": text_or_none(load.outside),
            }
            for load in assessment.loads
        ],
        "statements": [statement_data(each) for each in assessment.statements],
        "options": {
            "iso13849": str(project.iso13849),
            "iec62061": str(project.iec62061),
            "lookup": project.lookup,
            "dc_tolerance": project.dc_tolerance,
            "cat4_cap_years": project.cat4_cap_years,
            "mission_years": project.mission_years,
        },
        "scenarios": [
            {
                "name": name,
                "verdict": each.verdict.value,
                "functions": [function_data(f) for f in each.functions],
            }
            for name, each in assessment.scenarios.items()
        ],
        "wiring": sorted(plain_pins(net) for net in nets if len(net.pins) > 1),
        "fingerprint": assessment.fingerprint,
    }

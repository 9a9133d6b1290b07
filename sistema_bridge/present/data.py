"""Results as JSON values. The keys are a public contract: add to them, change none."""

from collections.abc import Iterator
from typing import Any

from importers.ecad.netlist import Netlist

from ..assess.fingerprint import plain_pins
from ..assessment import Arrangement, Assessment, DeviceData, FunctionAssessment
from ..circuit.results import Fault
from ..core import Step, Subsystem, iec62061, iso13849
from ..findings import Finding, Statement
from .parts import use_case_data

FORMAT = 1
Data = dict[str, Any]


def _percent(share: float | None) -> float | None:
    return None if share is None else float(f"{share * 100:.13g}")


def _value(member: object) -> str | None:
    return None if member is None else str(member)


def _statement(statement: Statement) -> Data:
    return {"subject": statement.subject, "key": statement.key, "text": str(statement.text)}


def finding_data(finding: Finding) -> Data:
    question = finding.question
    return {
        "code": finding.code,
        "severity": finding.severity.value,
        "devices": list(finding.devices),
        "message": str(finding.message),
        "remedy": str(finding.remedy),
        "setting": finding.setting,
        "sheets": list(finding.sheets),
        "question": question
        and {
            "table": question.table,
            "key": question.key,
            "devices": list(question.devices),
            "choices": list(map(str, question.choices)),
        },
    }


def step_data(step: Step) -> Data:
    return {
        "quantity": step.quantity,
        "formula": str(step.formula),
        "inputs": dict(step.inputs),
        "value": step.value,
        "unit": step.unit,
        "clause": str(step.clause),
    }


def _subsystem(each: Arrangement, result: iso13849.SubsystemResult | iec62061.SubsystemResult) -> Data:
    return {
        "name": each.name,
        "role": each.role.value,
        "channels": [list(channel) for channel in each.channels],
        "test_channel": list(each.test_channel),
        "traced": each.traced,
        "pfh": result.pfh,
        "reason": str(result.reason),
    }


def _iso(each: Arrangement, result: iso13849.SubsystemResult) -> Data:
    return _subsystem(each, result) | {
        "category": _value(result.category),
        "ccf_points": each.model.ccf_points if isinstance(each.model, Subsystem) else None,
        "mttfd_years": result.mttfd_years,
        "dcavg_percent": _percent(result.dcavg),
        "pl": _value(result.pl),
    }


def _iec(each: Arrangement, result: iec62061.SubsystemResult) -> Data:
    return _subsystem(each, result) | {
        "architecture": _value(result.architecture),
        "sff_percent": _percent(result.sff),
        "beta_percent": _percent(result.beta),
        "t1_hours": result.t1_hours,
        "t2_hours": result.t2_hours,
        "sil": result.sil,
    }


def _fault(fault: Fault) -> Data:
    return {
        "device": fault.device,
        "fault": str(fault.description),
        "survives": fault.survives,
        "detected": fault.detection is not None,
        "detection": _value(fault.detection),
        "dc_percent": _percent(fault.dc),
        "exclusion": fault.exclusion,
    }


def function_data(function: FunctionAssessment) -> Data:
    iso, iec, stored = function.iso, function.iec, function.entry.sistema
    return {
        "name": str(function.name),
        "label": function.label,
        "verdict": function.verdict.value,
        "provisional": function.provisional,
        "trigger": list(function.trigger),
        "devices": list(function.devices),
        "loads": list(function.loads),
        "demands_per_year": function.demands_per_year,
        "iso13849": {
            "required": _value(iso.required),
            "pl": _value(iso.level),
            "pfh": iso.pfh,
            "reason": str(iso.reason),
            "sistema": stored and {"pl": _value(stored.pl), "pfh": stored.pfh},
            "subsystems": [_iso(*pair) for pair in iso.subsystems],
        },
        "iec62061": {
            "required": iec.required,
            "sil": iec.level,
            "pfh": iec.pfh,
            "reason": str(iec.reason),
            "subsystems": [_iec(*pair) for pair in iec.subsystems],
        },
        "faults": [_fault(fault) for fault in function.faults],
        "wire_faults": [_fault(fault) for fault in function.wire_faults],
        "findings": [finding_data(finding) for finding in function.findings],
        "statements": [_statement(each) for each in function.statements],
    }


def device_data(data: DeviceData) -> Data:
    part = data.part
    library = part.library if part else None
    return {
        "tag": data.tag,
        "kind": _value(data.kind),
        "manufacturer": part.manufacturer if part else None,
        "part_number": part.part_number if part else None,
        "library": library.name if library else None,
        "library_version": library.version if library else None,
        "source": str(data.source),
        "values": use_case_data(data.values) | {"fit": data.fit},
        "nop": data.nop,
        "replace_after_years": data.replace_after_years,
    }


def assessment_data(assessment: Assessment) -> Data:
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
                "outside": _value(load.outside),
            }
            for load in assessment.loads
        ],
        "statements": [_statement(each) for each in assessment.statements],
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


def netlist_data(netlist: Netlist) -> Data:
    return {
        "format": FORMAT,
        "source_format": netlist.format,
        "devices": [
            {
                "tag": device.tag,
                "pins": list(device.pins),
                "pins_inferred": device.pins_inferred,
                "parts": list(device.parts),
                "manufacturer": device.manufacturer,
                "description": device.description,
                "sheets": list(dict.fromkeys(anchor.sheet for anchor in device.anchors)),
            }
            for device in netlist.devices
        ],
        "nets": [{"name": net.name, "pins": [pin._asdict() for pin in net.pins]} for net in netlist.nets],
        "notes": list(netlist.notes),
        "loose_ends": [
            {"place": end.place, "text": end.text, "problem": end.problem, "tags": list(end.tags)}
            for end in netlist.loose_ends
        ],
    }

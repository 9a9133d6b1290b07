"""The assessment itself: plan the functions, gather each one's data, judge it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import msgspec

from ..assessment import Assessment, DeviceData, FunctionAssessment
from ..core import InvalidValue, Subsystem
from ..core.text import say
from ..findings import Finding, Severity, in_order, listed, toml_text
from ..project.shapes import RATE_KEYS, Project, Usage
from . import upkeep
from .arrangements import Arranger
from .devices import Plant
from .fingerprint import fingerprint
from .inputs import Inputs
from .leftovers import leftovers
from .levels import Levels
from .masking import SeriesChains
from .plan import Planned, Rates, planned_functions
from .stored import compared
from .values import Values

_SEVERITIES = list(Severity)
# With subsystems listed in the project file, a trace that ends early is no longer an open question.
_SETTLED_BY_LISTING = ("untraced", "too-complex", "load-assumed")


def assess(inputs: Inputs, *, scenarios: bool = True) -> Assessment:
    try:
        plant = Plant(inputs)
        functions = list(planned_functions(inputs.project, plant, plant.circuit()))
        assessment = Assessor(inputs, plant, functions).assessment()
        others = {
            name: Assessor(
                inputs.with_project(usage=_in_scenario(inputs.project, usage)), plant, functions
            ).assessment()
            for name, usage in (inputs.project.scenario.items() if scenarios else ())
        }
    except InvalidValue as error:
        raise inputs.file.error(f"{error}.") from None
    stale = (name for name, mark in inputs.marks.items() if mark != assessment.fingerprint)
    return replace(assessment, findings=(*assessment.findings, *map(_stale, stale)), scenarios=others)


def _stale(name: str) -> Finding:
    message = say(
        "The annotations in {file} are out of date: they were not made from this wiring and data.", file=name
    )
    remedy = say("Run annotate again, or check the project file that they were made from.")
    return Finding("annotations-stale", Severity.WARNING, message, (), remedy)


def _in_scenario(project: Project, scenario: Usage) -> Usage:
    stated = {key: value for key, value in msgspec.structs.asdict(scenario).items() if value is not None}
    if stated.keys() & set(RATE_KEYS):
        stated = dict.fromkeys(RATE_KEYS) | stated
    return msgspec.structs.replace(project.usage, **stated)


class Assessor:
    """Judges functions that are already traced, so that another usage needs no new trace."""

    def __init__(self, inputs: Inputs, plant: Plant, functions: Sequence[Planned]) -> None:
        self._inputs, self._project, self._plant, self._functions = inputs, inputs.project, plant, functions
        self._rates = Rates(self._project, plant, functions)
        self._chains = SeriesChains(self._project, plant, functions, self._rates)
        self._triggers = {tag for function in functions for tag in function.trigger}
        finished = [s for f in functions if f.traced for s in f.traced.subsystems if s.finished]
        self._channels = {s.channels[0][0]: 2 for s in finished} | {
            s.channels[0][0]: 1 for s in finished if s.limits
        }
        self._values: dict[str, tuple[DeviceData, list[Finding]]] = {}

    def _data(self, tag: str) -> DeviceData:
        if tag not in self._values:
            nop = self._rates.nop(tag)
            known, file = self._plant.known[tag], self._inputs.file
            values = Values(
                known, file, nop, is_trigger=tag in self._triggers, channels=self._channels.get(tag)
            )
            data = replace(values.data, nop=nop)
            data = replace(data, replace_after_years=upkeep.replace_after_years(data, self._project))
            if not (data.values.b10d or data.values.b10) and self._rates.assumed_for(tag):
                data = replace(data, nop=None)
            self._values[tag] = data, values.findings
        return self._values[tag][0]

    def assessment(self) -> Assessment:
        functions = tuple(
            self.function(function, number) for number, function in enumerate(self._functions, 1)
        )
        devices = {tag: data for tag, (data, _) in self._values.items()}
        return Assessment(
            name=self._project.name or self._inputs.file.path.name.partition(".")[0],
            functions=functions,
            findings=self._placed(
                [*self._inputs.file.findings, *leftovers(self._plant, self._functions, self._inputs.profiles)]
            ),
            devices=devices,
            project=self._project,
            netlist=self._plant.netlist,
            hashes=self._inputs.hashes,
            settings=self._inputs.settings,
            renamed=self._plant.renamed,
            fingerprint=fingerprint(functions, devices, self._plant.netlist),
        )

    def function(self, function: Planned, number: int) -> FunctionAssessment:
        traced, rates = function.traced, self._rates
        findings = list(traced.findings if traced else ())
        if function.listed:
            findings = [
                replace(f, severity=Severity.WARNING) if f.code in _SETTLED_BY_LISTING else f
                for f in findings
            ]
        masking = self._chains.limit(function)
        demands = rates.demands(function) if traced else rates.stated_demands(function)
        arranger = Arranger(
            function, self._plant, self._project.defaults, self._data, demands, masking and masking[:2]
        )
        arrangements = arranger.arrangements
        void = (
            say("the function does not stop its load") if any(f.code == "no-stop" for f in findings) else None
        )
        levels = Levels(self._project, function.entry, arrangements, arranger.unstated, void)
        tags = tuple(dict.fromkeys(tag for each in arrangements for tag in (*each.tags, *each.test_channel)))
        devices = [self._data(tag) for tag in tags]
        unneeded = {
            t
            for a in arrangements
            if isinstance(a.model, Subsystem) and a.model.without_mttfd
            for t in a.tags
        }
        findings += [
            f for tag in tags for f in self._values[tag][1] if tag not in unneeded or f.code != "data-missing"
        ]
        findings += [*(masking[2:] if masking else ()), *arranger.findings, *levels.findings]
        findings += self._of_usage(function, devices)
        findings += compared(function.entry.sistema, levels.iso, self._project)
        findings += (Finding("open-point", Severity.ASSUMPTION, point) for point in function.entry.open)
        findings += upkeep.replacements(devices, self._project)
        findings += upkeep.rare_tests(devices, levels.iso.level, rates.stated_demands(function))
        if not function.declared and (
            len(function.trigger) > 1 or not self._plant.components[function.trigger[0]].kind
        ):
            message = say("One demand is assumed to operate {tags}.", tags=listed(function.trigger))
            setting = f"[[function]]\ntrigger = [{', '.join(map(toml_text, function.trigger))}]"
            findings.append(
                Finding(
                    "trigger-assumed",
                    Severity.ASSUMPTION,
                    message,
                    function.trigger,
                    say("Name the function's trigger."),
                    setting,
                )
            )
        return FunctionAssessment(
            label=f"SF{number}",
            name=function.name,
            trigger=function.trigger,
            loads=traced.loads if traced else (),
            devices=tuple(dict.fromkeys((*function.trigger, *tags)))
            if tags
            else traced.involved
            if traced
            else (),
            arrangements=arrangements,
            iso=levels.iso,
            iec=levels.iec,
            findings=self._placed(findings),
            faults=traced.faults if traced else (),
            entry=function.entry,
            demands_per_year=demands,
        )

    def _of_usage(self, function: Planned, devices: Sequence[DeviceData]) -> Iterator[Finding]:
        rates = self._rates
        wearing = [data.tag for data in devices if data.values.b10d or data.values.b10]
        unstated = {id(other): other for tag in wearing for other in rates.assumed_for(tag)}
        if unstated:
            shown = unstated.get(id(function), next(iter(unstated.values())))
            message = say(
                "No usage is given for {name}. {count:.0f} demands a year are assumed.",
                name=shown.name,
                count=rates.demands(shown),
            )
            setting = "[usage]\ndays_per_year = 365\nhours_per_day = 24\ncycle_seconds = 3600"
            yield Finding(
                "usage-assumed",
                Severity.ASSUMPTION,
                message,
                (),
                say("Say how often it is demanded."),
                setting,
            )
        for tag in wearing if function.traced else ():
            own = rates.own(tag)
            if own and tag not in function.trigger and own < (rates.stated_demands(function) or 0) * 0.999:
                message = say(
                    "{tag} is given {own:.0f} operations a year, fewer than its functions' {demands:.0f} "
                    "demands.",
                    tag=tag,
                    own=own,
                    demands=rates.by_demands(tag),
                )
                yield Finding(
                    "usage-conflict",
                    Severity.WARNING,
                    message,
                    (tag,),
                    say("A device's own usage must include the demands."),
                )

    def _placed(self, findings: Iterable[Finding]) -> tuple[Finding, ...]:
        """Gravest first, each with the sheets of its devices."""
        known = self._plant.known

        def sheets(finding: Finding) -> tuple[str, ...]:
            anchors = (
                a for tag in finding.devices if tag in known for a in known[tag].component.device.anchors
            )
            return in_order(anchor.sheet for anchor in anchors if anchor.sheet)

        ordered = sorted(dict.fromkeys(findings), key=lambda finding: _SEVERITIES.index(finding.severity))
        return tuple(replace(finding, sheets=sheets(finding)) for finding in ordered)

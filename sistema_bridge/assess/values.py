"""A device's reliability values: from the project file, a library, or the standard as an assumption."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from component_db.generic import GENERIC, generic_use_case
from component_db.records import Kind, Part, UseCase, fold
from importers.ecad.netlist import ContactKind

from ..assessment import DeviceData
from ..circuit.components import CONTROLLERS
from ..core import PL, Block, RatedSubsystem
from ..core.blocks import FIGURES
from ..core.text import say
from ..findings import Finding, Severity, device_setting, listed
from ..project.file import ProjectFile
from .devices import Known

_CATEGORIES = "B1234"
_FIGURES = tuple(figure for figure in FIGURES if figure != "fit")
_GENERIC = {
    Kind.CONTACTOR: "generic-contactor",
    Kind.RELAY: "generic-relay",
    Kind.ESTOP: "generic-estop",
    Kind.GUARD: "generic-interlock-switch",
}
_SECTIONS = ("input", "logic", "output", "eingang", "logik", "ausgang")


def block_of(tag: str, values: UseCase, nop: float | None, fit: float | None = None) -> Block:
    """Of several figures, the one that gives the shortest MTTFD. A PFH serves as a failure rate."""
    rdf = values.rdf_percent / 100 if values.rdf_percent else None
    figures: dict[str, Any] = {name: getattr(values, name) for name in _FIGURES} | {"fit": fit}
    # A maker's dangerous figure is exact, where one for all failures would need a guessed share.
    if values.b10d or values.mttfd_years or values.lambda_d:
        figures = {name: figures[name] for name in ("b10d", "mttfd_years", "lambda_d")} | {
            "b10": None if values.b10d else values.b10
        }
    if not any(figures.values()):
        figures = {"lambda_d": values.pfh}
    blocks = [Block(tag, rdf=rdf, nop=nop, **{name: value}) for name, value in figures.items() if value]
    return min(blocks, key=Block.mttfd, default=Block(tag, nop=nop))


def _worst_rating(cases: Sequence[UseCase]) -> UseCase:
    """Each value at its worst. If one of the cases has no PFH, there is none."""
    categories = [case.category for case in cases]
    rated = [RatedSubsystem("", pfh=c.pfh, pl=PL(c.pl) if c.pl else None, sil=c.sil) for c in cases]
    return UseCase(
        pfh=max(case.pfh or 0 for case in cases) if all(case.pfh for case in cases) else None,
        pl=min((r.pl_cap.value for r in rated if r.pl_cap), default=None),
        sil=min((r.sil_cap for r in rated if r.sil_cap is not None), default=None) or None,
        category=min(filter(None, categories), key=_CATEGORIES.index, default=None),
        mission_years=min(filter(None, (case.mission_years for case in cases)), default=None),
    )


def _in_series(cases: Sequence[UseCase]) -> UseCase:
    if len(cases) == 1:
        return cases[0]
    worst = _worst_rating(cases)
    return replace(
        worst, label=" + ".join(c.label for c in cases), pfh=worst.pfh and sum(c.pfh or 0 for c in cases)
    )


def _numbers(case: UseCase) -> UseCase:
    return replace(case, label="", roles=(), note="", translations={}, device_type=None)


class Values:
    """`channels` is how many the wiring gives a finished subsystem, where it tells."""

    def __init__(
        self, known: Known, file: ProjectFile, nop: float, *, is_trigger: bool, channels: int | None
    ) -> None:
        self._known, self._file, self._nop = known, file, nop
        self._is_trigger, self._channels = is_trigger, channels
        self._tag, self._entry = known.component.tag, known.entry
        self.findings: list[Finding] = []
        self.data = self._data()

    def _data(self) -> DeviceData:
        entry, parts = self._entry, self._parts()
        own = {name: getattr(entry, name) for name in (*_FIGURES, "pfh") if getattr(entry, name)}
        values = UseCase()
        source: str = say("no data")
        if own or entry.fit:
            source = say("project file")
            if entry.pfh and any(case.is_rated for part in parts for case in part.use_cases):
                values = _worst_rating([case for part in parts for case in part.use_cases if case.is_rated])
        elif any(part.use_cases for part in parts):
            values, source = self._from_library(parts)
        elif entry.pl or entry.sil:
            source = say("project file")
        elif not entry.fault_exclusion:
            values, source = self._generic()
        own |= {
            name: getattr(entry, name)
            for name in ("sil", "rdf_percent", "mission_years")
            if getattr(entry, name)
        }
        own |= {name: str(getattr(entry, name)) for name in ("pl", "category") if getattr(entry, name)}
        if own and source != say("project file"):
            source = say("{first}; {second}", first=source, second=say("project file"))
        self.findings += self._of_parts(parts)
        exclusions = (
            (say("all its faults"), entry.fault_exclusion),
            (say("faults of its mechanism"), entry.mechanism_exclusion),
            (say("shorts to its wiring"), entry.wiring_exclusion),
        )
        return DeviceData(
            tag=self._tag,
            kind=self._known.component.kind,
            values=replace(values, **own),
            source=source,
            part=parts[0] if parts else None,
            fit=entry.fit,
            exclusions=tuple((what, why) for what, why in exclusions if why),
        )

    def _parts(self) -> Sequence[Part]:
        parts, revision = self._known.match.parts, self._entry.revision
        chosen = [part for part in parts if revision is None or fold(revision) == fold(part.revision)]
        if parts and not chosen:
            known = ", ".join(repr(part.revision) for part in parts)
            raise self._file.error(
                f"the part has no revision {revision!r}, only {known}.", "device", self._tag, "revision"
            )
        return chosen

    def _of_parts(self, parts: Sequence[Part]) -> Iterator[Finding]:
        tag = self._tag
        if archived := [part for part in parts if part.archived]:
            name = f"{archived[0].part_number} {archived[0].revision}".strip()
            message = say("The maker has archived {part}, the part of {tag}.", part=name, tag=tag)
            yield Finding(
                "part-archived",
                Severity.WARNING,
                message,
                (tag,),
                say("Check that it can still be had, and that its values hold."),
            )
        for library in dict.fromkeys(part.library for part in parts if part.library):
            if any(warning.startswith("CRC mismatch") for warning in library.warnings):
                message = say(
                    "The checksum of {file}, the library for {tag}, does not match its content.",
                    file=library.file,
                    tag=tag,
                )
                yield Finding(
                    "library-changed", Severity.WARNING, message, (tag,), say("Download the library again.")
                )

    def _from_library(self, parts: Sequence[Part]) -> tuple[UseCase, str]:
        library = parts[0].library
        assert library
        if library is GENERIC:
            return generic_use_case(
                parts[0].part_number, str(self._file.project.iso13849), self._nop
            ), GENERIC.name
        cases = [case for part in parts for case in part.use_cases]
        sections = [self._named(cases, wanted) for wanted in self._wanted()] or self._sections(
            self._fitting(cases)
        )
        values = _in_series([self._worst(section) for section in sections])
        if any(_numbers(case) != _numbers(section[0]) for section in sections for case in section):
            choices = "; ".join(
                f"{cases.index(case) + 1}: "
                f"{' '.join(filter(None, (part.part_number, part.revision, case.label)))}"
                for part in parts
                for case in part.use_cases
                if any(case in section for section in sections)
            )
            message = say(
                "The part of {tag} has several sets of values, and the worst were taken: {choices}.",
                tag=self._tag,
                choices=choices,
            )
            setting = device_setting([self._tag], "use_case = 1")
            remedy = say("Name the use case that applies, by number or label.")
            self.findings.append(
                Finding("use-case-assumed", Severity.ASSUMPTION, message, (self._tag,), remedy, setting)
            )
        rows = ", ".join(
            map(str, sorted({case.row for section in sections for case in section if case.row})[:6])
        )
        return values, say(
            "{file}, version {version}, row {rows}", file=library.file, version=library.version, rows=rows
        )

    def _wanted(self) -> tuple[str | int, ...]:
        wanted = self._entry.use_case
        return () if wanted is None else wanted if isinstance(wanted, tuple) else (wanted,)

    def _named(self, cases: Sequence[UseCase], wanted: str | int) -> list[UseCase]:
        labels = [
            [case.label, *(texts.get("label", "") for texts in case.translations.values())] for case in cases
        ]
        key = fold(str(wanted))
        found = (
            [case for number, case in enumerate(cases, 1) if number == wanted]
            or [case for case, own in zip(cases, labels, strict=True) if key in map(fold, own)]
            or [
                case
                for case, own in zip(cases, labels, strict=True)
                if isinstance(wanted, str) and key in fold("|".join(own))
            ]
        )
        if not found or (len(self._wanted()) > 1 and not all(case.is_rated for case in found)):
            known = "; ".join(f"{number}: {case.label}" for number, case in enumerate(cases, 1))
            problem = (
                "only use cases with a PFH or level can be added up"
                if found
                else f"the part has no use case {wanted!r}"
            )
            raise self._file.error(f"{problem}. It has {known}.", "device", self._tag, "use_case")
        return found

    def _fitting(self, cases: list[UseCase]) -> list[UseCase]:
        """What the wiring decides: the device's role, and whether it is used with one channel or two."""
        if self._is_trigger:
            cases = [case for case in cases if "input" in case.roles or not case.roles] or cases
        if self._channels == 2 and len(self._sections(cases)) == 1:
            cases = [
                case for case in cases if not re.search(r"(?i)single.channel|einkanal|1.kanal", case.label)
            ] or cases
        return cases

    def _sections(self, cases: list[UseCase]) -> list[list[UseCase]]:
        """A modular controller states input, logic and output apart, and a function needs all."""
        by_section: dict[str, list[UseCase]] = {}
        for case in cases:
            first = case.label.partition(" / ")[0].casefold()
            by_section.setdefault(
                next((word for word in _SECTIONS if first.startswith(word)), ""), []
            ).append(case)
        modular = self._known.component.kind in (None, *CONTROLLERS) and all(case.is_rated for case in cases)
        return list(by_section.values()) if modular else [cases]

    def _worst(self, cases: Sequence[UseCase]) -> UseCase:
        if len(cases) == 1:
            return cases[0]
        if all(case.is_rated for case in cases):
            return _worst_rating(cases)
        blocks = [(block_of(self._tag, case, self._nop), case) for case in cases]
        worst = min(blocks, key=lambda pair: pair[0].mttfd() if pair[0].has_data else 0)[1]
        return replace(
            worst, dc_percent=min((c.dc_percent for c in cases if c.dc_percent is not None), default=None)
        )

    def _generic(self) -> tuple[UseCase, str]:
        component, tag = self._known.component, self._tag
        number = None if component.rated else _GENERIC.get(component.kind or Kind.OTHER)
        opens_directly = any(contact.kind is ContactKind.BREAK for contact in component.contacts)
        if self._is_trigger and not component.profile and component.kind in (None, Kind.GUARD):
            number = number if opens_directly and component.kind else "generic-make-contact"
        elif not component.device.pins:
            number = None
        texts, near = self._known.part_texts, self._known.match.near
        remedy = say("Import the maker's library and name the part, or give its values.")
        if texts:
            remedy = say(
                "{part} is in no library. Import the maker's library, or give the values.", part=texts[0]
            )
        if near:
            offers = listed(f"{part.manufacturer} {part.part_number} ({part.name})" for part in near)
            remedy = say(
                "{part} is in no library. Similar, and not used: {offers}.", part=texts[0], offers=offers
            )
        if not number:
            finished = component.profile or component.kind in (
                *CONTROLLERS,
                Kind.LIGHT_CURTAIN,
                Kind.EXPANDER,
                Kind.DRIVE,
            )
            line = 'part = "order number"  # or ' + (
                "pfh, pl, sil and category" if finished else "b10d, or mttfd_years"
            )
            message = say("There are no reliability data for {tag}, so the levels are undetermined.", tag=tag)
            self.findings.append(
                Finding(
                    "data-missing", Severity.ASSUMPTION, message, (tag,), remedy, device_setting([tag], line)
                )
            )
            return UseCase(), say("no data")
        values = generic_use_case(number, str(self._file.project.iso13849), self._nop)
        message = say(
            "There are no reliability data for {tag}. The standard's B10D of {b10d:.0f} is assumed.",
            tag=tag,
            b10d=values.b10d,
        )
        setting = device_setting([tag], f'part = "{number}"  # to accept it; or an order number, or b10d')
        self.findings.append(Finding("data-assumed", Severity.ASSUMPTION, message, (tag,), remedy, setting))
        return values, say("assumed: {source}", source=GENERIC.name)

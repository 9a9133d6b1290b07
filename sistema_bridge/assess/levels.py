"""A function under each standard: what is required, what the core gives, and what that rests on."""

from collections.abc import Iterator, Mapping, Sequence

from ..assessment import Arrangement, IecJudgement, IsoJudgement, Judgement
from ..core import PL, Category, Note, RatedSubsystem, Subsystem, iec62061, iso13849
from ..core.text import say
from ..findings import Finding, Severity
from ..project.shapes import FunctionEntry, Project
from .arrangements import merged

_ONLY_INFORMATIVE = ("mixed-dc",)


def iso_options(project: Project) -> iso13849.Options:
    return iso13849.Options(
        edition=str(project.iso13849),
        lookup=project.lookup,
        dc_tolerance=project.dc_tolerance,
        mission_years=project.mission_years,
        cat4_cap_years=project.cat4_cap_years,
    )


def required_levels(entry: FunctionEntry, project: Project) -> tuple[PL | None, int | None]:
    """Where a level and a risk are both given, the higher counts."""
    pls, sils, risk = [entry.required_pl], list[int | None]([entry.required_sil]), entry.risk
    if risk and risk.s and risk.f and risk.p:
        edition = str(project.iso13849)
        pls.append(
            iso13849.required_pl(
                risk.s, risk.f, risk.p, low_probability=risk.low_probability, edition=edition
            )
        )
    if risk and risk.se and risk.fr and risk.pr and risk.av:
        sils.append(iec62061.required_sil(risk.se, risk.fr, risk.pr, risk.av))
    return max(filter(None, pls), default=None), max(filter(None, sils), default=None)


class Levels:
    """`void` says why no level may be claimed, whatever the subsystems give."""

    def __init__(
        self,
        project: Project,
        entry: FunctionEntry,
        arrangements: Sequence[Arrangement],
        unstated: Mapping[str, Sequence[str]],
        void: str | None,
    ) -> None:
        self._project, self._entry, self._unstated = project, entry, unstated
        self.findings: list[Finding] = []
        pl, sil = required_levels(entry, project)
        void = void or (None if arrangements else say("no subsystem was found"))
        # What is assumed for a standard holds up the verdict only if that standard counts for it.
        self._iso_counts, self._iec_counts = bool(pl or not sil), bool(sil or not pl)
        self.iso = self._iso(pl, merged(arrangements) if entry.merge else arrangements, void)
        self.iec = self._iec(sil, arrangements, void)
        if not pl and not sil:
            message = say("No required level is given, so there is nothing to meet.")
            remedy = say("Take it from the risk assessment.")
            setting = '[[function]]\nrequired_pl = "d"  # or required_sil, or risk'
            self.findings.append(
                Finding("no-required-level", Severity.ASSUMPTION, message, (), remedy, setting)
            )

    @property
    def missed(self) -> bool:
        return self.iso.missed or self.iec.missed

    def _iso(
        self, required: PL | None, arrangements: Sequence[Arrangement], void: str | None
    ) -> IsoJudgement:
        if not arrangements:
            return Judgement(required=required, reason=void or "")
        assumed = list(self._assumed_for_iso())
        if assumed and not self._iso_counts:
            return Judgement(required=required, reason=say("no CCF score or safety principles are stated"))
        result = iso13849.evaluate([each.model for each in arrangements], iso_options(self._project))
        notes = [*result.notes, *(note for subsystem in result.subsystems for note in subsystem.notes)]
        self.findings += [*assumed, *_findings(notes, counts=self._iso_counts)]
        missed = bool(required and (result.at_best or "") < required)
        if missed and not void:
            self._missed(f"PL {required}", result.reason)
        for each, subsystem in zip(arrangements, result.subsystems, strict=True):
            if not subsystem.pl and not subsystem.lacks_data and self._iso_counts:
                message = say("{name} reaches no PL: {why}.", name=each.name, why=subsystem.reason)
                self.findings.append(Finding("no-category", Severity.WARNING, message, each.tags))
        return Judgement(
            required=required,
            reason=void or result.reason,
            level=None if void else result.pl,
            pfh=None if void else result.pfh,
            missed=missed,
            subsystems=tuple(zip(arrangements, result.subsystems, strict=True)),
            working=() if void else result.working,
        )

    def _assumed_for_iso(self) -> Iterator[Finding]:
        if names := self._unstated.get("ccf"):
            message = say(
                "No CCF score is given for {names}. The 65 points needed are assumed.", names=", ".join(names)
            )
            remedy = say("Score the measures of Table F.1.")
            yield Finding(
                "ccf-assumed",
                Severity.ASSUMPTION,
                message,
                (),
                remedy,
                "[defaults]\nccf = 65  # or a list of measures",
            )
        if "principles_met" in self._unstated:
            message = say("Basic and well-tried safety principles and components are assumed.")
            remedy = say("Check them against ISO 13849-2.")
            yield Finding(
                "principles-assumed",
                Severity.ASSUMPTION,
                message,
                (),
                remedy,
                "[defaults]\nprinciples_met = true",
            )

    def _iec(
        self, required: int | None, arrangements: Sequence[Arrangement], void: str | None
    ) -> IecJudgement:
        if not arrangements:
            return Judgement(required=required, reason=void or "")
        options = iec62061.Options(
            edition=str(self._project.iec62061), mission_years=self._project.mission_years
        )
        models = [self._for_iec(each, options) for each in arrangements]
        result = iec62061.evaluate(models, options, transmission_pfh=self._entry.transmission_pfh)
        notes = [note for subsystem in result.subsystems for note in subsystem.notes]
        if not self._iec_counts and any(note.assumed for note in notes):
            return Judgement(required=required, reason=next(note.text for note in notes if note.assumed))
        self.findings += _findings(notes, counts=self._iec_counts)
        if self._iec_counts:
            self.findings += self._assumed_for_iec()
        missed = bool(required and (result.at_best or 0) < required)
        if missed and not void:
            self._missed(f"SIL {required}", result.reason)
        elif required and not result.sil and not void:
            message = say("The SIL is undetermined: {why}.", why=result.reason)
            self.findings.append(
                Finding(
                    "data-missing", Severity.ASSUMPTION, message, (), say("Give a PFH or a failure rate.")
                )
            )
        return Judgement(
            required=required,
            reason=void or result.reason,
            level=None if void else result.sil,
            pfh=None if void else result.pfh,
            missed=missed,
            subsystems=tuple(zip(arrangements, result.subsystems, strict=True)),
            working=() if void else result.working,
        )

    def _assumed_for_iec(self) -> Iterator[Finding]:
        unstated = {key: ", ".join(names) for key, names in self._unstated.items()}
        if names := unstated.get("beta_percent"):
            message = say("No beta is given for {names}. The worst, 10 %, is assumed.", names=names)
            setting = "[defaults]\nbeta_percent = 10  # or a list of measures"
            remedy = say("Score the checklist of IEC 62061.")
            yield Finding("beta-assumed", Severity.ASSUMPTION, message, (), remedy, setting)
        if names := unstated.get("checklist"):
            message = say(
                "The beta of {names} rests on the points of single items of the checklist, which are "
                "recalled and not confirmed.",
                names=names,
            )
            remedy = say("Score the items in your copy of IEC 62061, and give beta as a number.")
            setting = "[defaults]\nbeta_percent = 5"
            yield Finding("checklist-assumed", Severity.ASSUMPTION, message, (), remedy, setting)
        if names := unstated.get("sff"):
            message = say("The stated SFF of {names} is above the DC that the wiring supports.", names=names)
            remedy = say("Mend the wiring, or write down what the tracer does not see.")
            setting = '[[function.subsystem]]\nreason = "why the SFF holds"'
            yield Finding("structure-assumed", Severity.ASSUMPTION, message, (), remedy, setting)
        if names := unstated.get("principles_denied"):
            message = say(
                "The safety principles are not met for {names}, and a SIL needs them too.", names=names
            )
            yield Finding(
                "principles-assumed", Severity.ASSUMPTION, message, (), say("Check them against ISO 13849-2.")
            )

    def _for_iec(self, each: Arrangement, options: iec62061.Options) -> Subsystem | RatedSubsystem:
        """IEC 62061 allows no single channel without diagnosis, but takes one rated under ISO 13849-1."""
        model = each.model
        if not each.traced or isinstance(model, RatedSubsystem) or model.redundant:
            return model
        own, iso = (
            iec62061.evaluate_subsystem(model, options),
            iso13849.evaluate_subsystem(model, iso_options(self._project)),
        )
        unproven = "principles_met" in self._unstated and not self._iso_counts
        if own.sil or not own.pfh or not iso.pfh or iso.category is not Category.ONE or unproven:
            return model
        if self._iec_counts:
            message = say(
                "{name} is one channel without diagnosis. It counts as SIL 1 by its Category 1 and PL c.",
                name=each.name,
            )
            self.findings.append(Finding("sil-from-pl", Severity.INFO, message, each.tags))
        return RatedSubsystem(
            each.name,
            pfh=max(own.pfh, iso.pfh),
            pl=iso.pl,
            category=iso.category,
            limits=model.all_limits,
            basis=say("the higher of λ and the PFH by ISO 13849-1"),
        )

    def _missed(self, level: str, why: str) -> None:
        message = say("The required {level} is not reached. The limit is {why}.", level=level, why=why)
        self.findings.append(Finding("level-missed", Severity.WARNING, message))


def _findings(notes: Sequence[Note], *, counts: bool) -> Iterator[Finding]:
    for note in notes:
        severity = Severity.INFO if note.code in _ONLY_INFORMATIVE or not counts else Severity.WARNING
        yield Finding(note.code, Severity.ASSUMPTION if note.assumed else severity, note.text)

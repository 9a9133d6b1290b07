"""What changed between two results. It works on their JSON, so that a saved result serves as well."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import msgspec

from component_db.errors import InputError

from ..model.data import FORMAT
from ..model.findings import listed
from ..model.functions import Verdict
from ..model.part_data import shown

_VERDICTS = list(Verdict)
_VALUES = (
    "pfh",
    "pl",
    "sil",
    "category",
    "b10d",
    "b10",
    "rdf_percent",
    "mttfd_years",
    "mttf_years",
    "mtbf_years",
    "lambda_d",
    "fit",
    "dc_percent",
)
_OF_SUBSYSTEMS = ("channels", "category", "dcavg_percent", "ccf_points", "beta_percent")


class _Judged(msgspec.Struct):
    pfh: float | None
    required: str | int | None
    subsystems: list[dict[str, Any]]
    pl: Literal["a", "b", "c", "d", "e"] | None = None
    sil: int | None = None


class _Finding(msgspec.Struct, frozen=True):
    code: str
    severity: str
    devices: tuple[str, ...]


class _Function(msgspec.Struct):
    name: str
    verdict: Verdict
    trigger: list[str]
    devices: list[str]
    iso13849: _Judged
    iec62061: _Judged
    findings: list[_Finding]
    loads: list[str] = []
    demands_per_year: float | None = None


class _Device(msgspec.Struct):
    tag: str
    part_number: str | None
    library_version: str | None
    values: dict[str, Any]
    nop: float | None


class Result(msgspec.Struct):
    format: int
    verdict: Verdict
    functions: list[_Function]
    devices: list[_Device] = []
    wiring: list[frozenset[str]] = []
    options: dict[str, Any] = {}


def result_from(text: str | Mapping[str, Any], file: Path) -> Result:
    try:
        result = (
            msgspec.json.decode(text, type=Result) if isinstance(text, str) else msgspec.convert(text, Result)
        )
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"this is no result as check --format json prints it: {error}.", file) from None
    if result.format > FORMAT:
        raise InputError("this result is from a newer release. Update sistema-bridge.", file)
    return result


@dataclass(frozen=True)
class FunctionChange:
    """`effect` is worse, removed, better, added or changed. `old` and `new` hold verdict, levels and PFH."""

    name: str
    effect: str
    old: Mapping[str, Any] | None
    new: Mapping[str, Any] | None
    causes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Difference:
    """A function that is gone counts as worse, and so does a new one that fails."""

    worse: bool
    functions: tuple[FunctionChange, ...]
    notes: tuple[str, ...] = field(default=())

    def to_dict(self) -> dict[str, Any]:
        """What `diff --format json` prints."""
        return {"format": FORMAT, **msgspec.json.decode(msgspec.json.encode(asdict(self)))}


def _standing(function: _Function) -> dict[str, Any]:
    iso, iec = function.iso13849, function.iec62061
    return {
        "verdict": function.verdict.value,
        "pl": iso.pl,
        "pfh_iso": iso.pfh,
        "sil": iec.sil,
        "pfh_iec": iec.pfh,
    }


def _differences(
    what: str, old: Mapping[str, Any], new: Mapping[str, Any], keys: Sequence[str]
) -> Iterator[str]:
    for key in keys:
        before, after = (
            shown(side.get(key)) if key != "channels" else str(side.get(key)) for side in (old, new)
        )
        if before != after:
            yield f"{what}{key} {before or 'none'} -> {after or 'none'}"


class _Wire(NamedTuple):
    """One difference in the wiring: the devices whose pins `moved`, and all that are `on_net`."""

    text: str
    moved: set[str]
    on_net: set[str]


def _wires(old: Result, new: Result) -> Iterator[_Wire]:
    before, after = set(old.wiring), set(new.wiring)
    for nets, others, verb in (
        (before - after, after - before, "no longer joined"),
        (after - before, before - after, "now joined"),
    ):
        holding = {pin: other for other in sorted(others, key=sorted) for pin in other}
        for net in sorted(nets, key=sorted):
            shares = (
                net & other for other in sorted({holding[pin] for pin in net if pin in holding}, key=sorted)
            )
            kept = max(shares, key=len, default=frozenset[str]())
            moved = net - kept if len(kept) > 1 else net
            if net - kept:
                text = f"wiring: {listed(moved, 6)} {verb}"
                if len(kept) > 1:
                    text += f" to {listed(kept, 3)}"
                yield _Wire(text, *({pin.rpartition(":")[0] for pin in pins} for pins in (moved, net)))


def _causes(
    old: Result, new: Result, before: _Function, after: _Function, wires: Sequence[_Wire]
) -> Iterator[str]:
    tags = dict.fromkeys([*before.devices, *after.devices])
    # What others hang on a shared supply rail is only worth naming where the result has moved.
    touched, moved = {*tags, *before.loads, *after.loads}, _standing(before) != _standing(after)
    yield from (wire.text for wire in wires if touched & (wire.on_net if moved else wire.moved))
    devices = [{device.tag: device for device in side.devices if device.tag in tags} for side in (old, new)]
    for was, now in (
        (devices[0][tag], devices[1][tag]) for tag in tags if tag in devices[0] and tag in devices[1]
    ):
        yield from _differences(
            f"{now.tag}: ",
            {"part": was.part_number, "nop": was.nop},
            {"part": now.part_number, "nop": now.nop},
            ("part", "nop"),
        )
        versions = ""
        if was.library_version != now.library_version:
            versions = f", version {was.library_version} -> {now.library_version}"
        yield from _differences(
            f"{now.tag} ({now.part_number}{versions}): " if now.part_number else f"{now.tag}: ",
            was.values,
            now.values,
            _VALUES,
        )
    yield from _differences("", old.options, new.options, sorted(old.options.keys() & new.options.keys()))
    for name, first, second in (
        ("PL", before.iso13849, after.iso13849),
        ("SIL", before.iec62061, after.iec62061),
    ):
        yield from _differences("required ", {name: first.required}, {name: second.required}, [name])
        earlier = {str(subsystem.get("name")): subsystem for subsystem in first.subsystems}
        for subsystem in second.subsystems:
            own = str(subsystem.get("name"))
            yield from _differences(f"{own}: ", earlier.get(own, subsystem), subsystem, _OF_SUBSYSTEMS)
    for words, first_findings, second_findings in (
        ("new", after.findings, before.findings),
        ("gone", before.findings, after.findings),
    ):
        fresh = (f for f in first_findings if f not in second_findings and f.severity != "info")
        yield from (f"{words}: {f.severity} {f.code} {listed(f.devices)}".strip() for f in fresh)


def _effect(old: Mapping[str, Any], new: Mapping[str, Any]) -> str:
    ranks = [
        (-_VERDICTS.index(side["verdict"]), ord(side["pl"] or " "), side["sil"] or 0) for side in (old, new)
    ]
    pairs = list(zip(*ranks, strict=True))
    if any(after < before for before, after in pairs):
        return "worse"
    return "better" if any(after > before for before, after in pairs) else "changed"


def compare(old: Result, new: Result) -> Difference:
    """Functions are paired by name, and what remains by trigger."""
    remaining, pairs, wires = list(old.functions), {}, list(_wires(old, new))
    for key in ("name", "trigger"):
        for index, function in enumerate(new.functions):
            same = (f for f in remaining if getattr(f, key) and getattr(f, key) == getattr(function, key))
            if index not in pairs and (match := next(same, None)):
                pairs[index] = match
                remaining.remove(match)
    changes = [FunctionChange(function.name, "removed", _standing(function), None) for function in remaining]
    for index, after in enumerate(new.functions):
        if not (before := pairs.get(index)):
            changes.append(FunctionChange(after.name, "added", None, _standing(after)))
            continue
        was, now = _standing(before), _standing(after)
        causes = tuple(dict.fromkeys(_causes(old, new, before, after, wires)))
        if causes or was != now:
            changes.append(FunctionChange(after.name, _effect(was, now), was, now, causes))
    changes.sort(key=lambda change: ("worse", "removed", "changed", "better", "added").index(change.effect))
    overall = _VERDICTS.index(new.verdict) > _VERDICTS.index(old.verdict)
    worse = any(
        c.effect in ("worse", "removed") or (c.effect == "added" and c.new and c.new["verdict"] == "fail")
        for c in changes
    )
    notes = (f"verdict of the project: {old.verdict} -> {new.verdict}",) if old.verdict != new.verdict else ()
    return Difference(worse or overall, tuple(changes), notes)

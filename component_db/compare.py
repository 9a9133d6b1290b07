"""What changed between two versions of a library."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .records import Part, UseCase

_HIGHER_IS_BETTER = (
    "pl",
    "sil",
    "category",
    "b10d",
    "b10",
    "mttfd_years",
    "mttf_years",
    "mtbf_years",
    "dc_percent",
    "mission_years",
)
_LOWER_IS_BETTER = ("pfh", "lambda_d", "rdf_percent")
_EFFECTS = ("worse", "removed", "better", "added")
Value = float | str | bool | None
# What an assessment takes where a library is silent; stating less than this is worse.
_WHERE_UNSTATED: dict[str, Value] = {"mission_years": 20, "rdf_percent": 50, "mirror_contacts": True}


@dataclass(frozen=True)
class Change:
    """`effect` is `worse`, `removed`, `better` or `added`. A value that is no longer stated is worse."""

    effect: str
    manufacturer: str
    part_number: str
    name: str
    use_case: str
    field: str
    old: Value
    new: Value


def _keyed(parts: Sequence[Part]) -> dict[tuple[str, str, str, str, int], tuple[Part, UseCase]]:
    """Makers tidy their blanks between versions, so equal keys are told apart by their order."""
    keyed: dict[tuple[str, str, str, str, int], tuple[Part, UseCase]] = {}
    for part in parts:
        for case in part.use_cases or (UseCase(),):
            key, count = (part.manufacturer, part.part_number, part.revision, case.label), 0
            while (*key, count) in keyed:
                count += 1
            keyed[(*key, count)] = part, case
    return keyed


def _merit(field: str, value: Value) -> float:
    if value is None:
        return float("-inf")
    number = "B1234abcde".index(value) if isinstance(value, str) else value
    return -number if field in (*_LOWER_IS_BETTER, "archived") else number


def _effect(field: str, before: Value, after: Value) -> str:
    if before is None:
        usual = _WHERE_UNSTATED.get(field)
        return "worse" if _merit(field, after) < _merit(field, usual) else "added"
    return "worse" if _merit(field, after) < _merit(field, before) else "better"


def _differences(
    old: tuple[Part, UseCase], new: tuple[Part, UseCase]
) -> Iterator[tuple[str, str, Value, Value]]:
    for index, fields in ((1, _HIGHER_IS_BETTER + _LOWER_IS_BETTER), (0, ("archived", "mirror_contacts"))):
        for field in fields:
            before, after = getattr(old[index], field), getattr(new[index], field)
            if before != after:
                yield _effect(field, before, after), field, before, after


def compare(old: Sequence[Part], new: Sequence[Part]) -> list[Change]:
    """Every changed value, worse ones first."""
    before, after = _keyed(old), _keyed(new)
    changes = []
    for key, (part, case) in (before | after).items():
        found: list[tuple[str, str, Value, Value]]
        if key in before and key in after:
            found = list(_differences(before[key], after[key]))
        else:
            found = [("removed" if key in before else "added", "", None, None)]
        about = (part.manufacturer, part.part_number, part.name, case.label)
        changes += [Change(effect, *about, field, was, now) for effect, field, was, now in found]
    return sorted(changes, key=lambda change: (_EFFECTS.index(change.effect), change.part_number))

"""Parts and libraries as JSON values, rows and text."""

from collections.abc import Iterator, Sequence
from typing import Any

from component_db.records import Library, Part, UseCase

from .layout import columns, plain

_TITLES = {
    "roles": "Role",
    "category": "Category",
    "pl": "PL",
    "sil": "SIL",
    "pfh": "PFH [1/h]",
    "b10d": "B10D",
    "b10": "B10",
    "rdf_percent": "RDF [%]",
    "mttfd_years": "MTTFD [a]",
    "mttf_years": "MTTF [a]",
    "mtbf_years": "MTBF [a]",
    "lambda_d": "Lambda D [1/h]",
    "dc_percent": "DC [%]",
    "mission_years": "Mission time [a]",
    "row": "Row in file",
}
_SIDE_BY_SIDE = 6


def use_case_data(case: UseCase) -> dict[str, Any]:
    return {key: getattr(case, key) for key in ("label", *_TITLES, "device_type", "note")} | {
        "roles": list(case.roles),
        "b10d": case.effective_b10d,
        "mttfd_years": case.effective_mttfd_years,
    }


def library_data(library: Library) -> dict[str, Any]:
    keys = ("id", "name", "manufacturer", "version", "format", "file", "sha256", "current")
    return {key: getattr(library, key) for key in keys} | {"warnings": list(library.warnings)}


def part_data(part: Part) -> dict[str, Any]:
    keys = (
        "manufacturer",
        "part_number",
        "name",
        "identifier",
        "revision",
        "description",
        "document",
        "archived",
    )
    return {key: getattr(part, key) for key in keys} | {
        "group": part.group_name,
        "kind": part.kind and part.kind.value,
        "mirror_contacts": part.mirror_contacts,
        "library": part.library and library_data(part.library),
        "use_cases": [use_case_data(case) for case in part.use_cases],
    }


def shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.10g}".replace("e-0", "e-")
    return " ".join(value) if isinstance(value, list) else "" if value is None else str(value)


def part_rows(parts: Sequence[Part]) -> Iterator[Sequence[object]]:
    """One row for each use case."""
    keys = ("label", *list(_TITLES)[:-1])
    yield "manufacturer", "part_number", "name", "revision", "archived", "use_case", *keys[1:]
    for part in parts:
        for case in part.use_cases or (UseCase(),):
            data = use_case_data(case) | {"roles": " ".join(case.roles)}
            yield (
                part.manufacturer,
                part.part_number,
                part.name,
                part.revision,
                part.archived,
                *map(data.get, keys),
            )


def listing_lines(parts: Sequence[Part]) -> list[str]:
    """One line for each part. Where its use cases differ, their range is shown."""

    def span(part: Part, key: str) -> str:
        values = sorted({data[key] for data in map(use_case_data, part.use_cases) if data[key] is not None})
        return "..".join(dict.fromkeys(map(shown, values[:1] + values[-1:])))

    keys = ("category", "pl", "sil", "pfh", "b10d", "mttfd_years")
    rows = [
        (
            p.manufacturer,
            p.part_number,
            f"{p.name} (archived)" if p.archived else p.name,
            *(span(p, key) for key in keys),
            len(p.use_cases),
        )
        for p in parts
    ]
    return columns(
        [("Manufacturer", "Part", "Name", "Cat", *(_TITLES[key] for key in keys[1:]), "Use cases"), *rows]
    )


def part_lines(part: Part, first_number: int = 1) -> Iterator[str]:
    revision = f"  revision {part.revision}" if part.revision else ""
    archived = "  (archived)" if part.archived else ""
    yield plain(f"{part.manufacturer}  {part.part_number}  {part.name}{revision}{archived}")
    yield from (f"  {plain(text)}" for text in (part.description, part.document) if text)
    if library := part.library:
        yield plain(f"  from {library.file or library.name}, version {library.version}")
        yield from (f"  warning: {plain(text)}" for text in library.warnings if "CRC" in text)
    numbered = list(enumerate(part.use_cases, first_number))
    for start in range(0, len(numbered), _SIDE_BY_SIDE):
        own = numbered[start : start + _SIDE_BY_SIDE]
        cases = [use_case_data(case) for _, case in own]
        rows = [
            (title, *(shown(case[key]) or "-" for case in cases))
            for key, title in _TITLES.items()
            if any(shown(c[key]) for c in cases)
        ]
        yield ""
        yield from columns([("Use case", *(number for number, _ in own)), *rows], "  ")
        yield from (
            plain(f"  {n}: {'. '.join(filter(None, (c.label, c.note)))}") for n, c in own if c.label or c.note
        )


def detail_lines(parts: Sequence[Part]) -> list[str]:
    """Use cases are numbered through all records, as the project file's `use_case` counts them."""
    lines, number = [], 1
    for part in parts:
        lines += [*part_lines(part, number), ""]
        number += len(part.use_cases)
    return lines[:-1]

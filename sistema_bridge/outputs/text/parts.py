"""Parts and libraries as JSON values, rows and text."""

from collections.abc import Iterator, Sequence

from component_db.built_in import BuiltInPart
from component_db.records import Part, UseCase

from ...model.part_data import TITLES, shown, use_case_data
from ..layout import columns, plain
from . import profiles

_SIDE_BY_SIDE = 6


def part_rows(parts: Sequence[Part]) -> Iterator[Sequence[object]]:
    """One row for each use case."""
    keys = ("label", *list(TITLES)[:-1])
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


def _marked_name(part: Part) -> str:
    if isinstance(part, BuiltInPart):
        return f"{part.name} (built in, {part.evidence})"
    return f"{part.name} (archived)" if part.archived else part.name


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
            _marked_name(p),
            *(span(p, key) for key in keys),
            len(p.use_cases),
        )
        for p in parts
    ]
    return columns(
        [("Manufacturer", "Part", "Name", "Cat", *(TITLES[key] for key in keys[1:]), "Use cases"), *rows]
    )


def part_lines(part: Part, first_number: int = 1) -> Iterator[str]:
    revision = f"  revision {part.revision}" if part.revision else ""
    archived = "  (archived)" if part.archived else ""
    yield plain(f"{part.manufacturer}  {part.part_number}  {part.name}{revision}{archived}")
    if isinstance(part, BuiltInPart):
        yield from profiles.source_lines(part)
    else:
        yield from (f"  {plain(text)}" for text in (part.description, part.document) if text)
    if (library := part.library) and not isinstance(part, BuiltInPart):
        yield plain(f"  from {library.file or library.name}, version {library.version}")
        yield from (f"  warning: {plain(text)}" for text in library.warnings if "CRC" in text)
    numbered = list(enumerate(part.use_cases, first_number))
    for start in range(0, len(numbered), _SIDE_BY_SIDE):
        own = numbered[start : start + _SIDE_BY_SIDE]
        cases = [use_case_data(case) for _, case in own]
        rows = [
            (title, *(shown(case[key]) or "-" for case in cases))
            for key, title in TITLES.items()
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
        if isinstance(part, BuiltInPart):
            lines += [line for profile in part.profiles for line in (*profiles.profile_lines(profile), "")]
        number += len(part.use_cases)
    return lines[:-1]

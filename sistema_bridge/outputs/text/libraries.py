"""Imports, libraries and their changes as JSON values, rows and text."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, fields
from typing import Any

from component_db.compare import Change
from component_db.store import Imported

from ...model.part_data import library_data, part_data, shown
from ..layout import amount, columns, plain
from .parts import listing_lines

_STATS = ("id", "name", "manufacturer", "version", "parts", "use_cases", "current", "file")


def import_data(result: Imported) -> dict[str, Any]:
    return library_data(result.library) | {
        "status": result.status,
        "parts": result.parts,
        "use_cases": result.use_cases,
        "supersedes": result.supersedes and result.supersedes.version,
        "reading": list(result.reading),
        "sample": list(map(part_data, result.sample)),
    }


def import_lines(result: Imported) -> Iterator[str]:
    library = result.library
    outcome = {
        "imported": "imported",
        "unchanged": "already imported, nothing changed",
        "dry-run": "nothing stored",
    }
    size = f"{amount(result.parts, 'part')}, {amount(result.use_cases, 'use case')}"
    about = f"{library.name}@{library.version}, {size}"
    yield plain(f"{library.file}: {about}: {outcome[result.status]}")
    if result.supersedes:
        yield plain(
            f"  It supersedes version {result.supersedes.version}, which is kept. db diff lists what changed."
        )
    if not library.current:
        yield "  Another version of this library stays current. db remove drops that one."
    if result.status == "dry-run":
        yield from (f"  {plain(line)}" for line in result.reading)
        yield from ("", *listing_lines(result.sample))


def stats_rows(stats: Mapping[str, Any]) -> list[Sequence[object]]:
    return [_STATS, *([row[key] for key in _STATS] for row in (*stats["libraries"], *stats["superseded"]))]


def stats_lines(stats: Mapping[str, Any]) -> Iterator[str]:
    yield plain(stats["path"])
    yield from columns(stats_rows(stats)) if stats["libraries"] else ["No library is imported."]
    yield from (
        plain(f"warning: {row['name']}: {text}") for row in stats["libraries"] for text in row["warnings"]
    )
    yield f"{stats['generic_parts']} generic parts of ISO 13849-1 Table C.1 are built in."


def change_rows(changes: Sequence[Change], *, as_text: bool) -> Iterator[Sequence[object]]:
    yield [field.name for field in fields(Change)]
    yield from (list(map(shown, astuple(change))) if as_text else astuple(change) for change in changes)

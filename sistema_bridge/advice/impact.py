"""What the last update of the database's libraries does to a project."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from component_db.compare import compare as compare_parts
from importers.ecad.netlist import ReadOptions

from ..assess.inputs import Inputs, opened
from ..assess.run import assess
from ..model.assessment import Assessment
from ..model.findings import listed
from .comparing import Difference, compare, result_from


def _overshadowed(assessment: Assessment, before: Inputs, after: Inputs) -> Iterator[str]:
    """A project's own feed wins over the database, and so hides the update."""
    for data in assessment.devices.values():
        if data.part and data.part.library and data.part.library.id is None and data.part.library.file:
            old, new = (side.catalogue.stored(data.part.part_number) for side in (before, after))
            functions = listed(f.name for f in assessment.functions if data.tag in f.devices)
            for change in compare_parts(old, new) if old else ():
                detail = f" ({change.field} {change.old} -> {change.new})" if change.field else ""
                yield (
                    f"{data.part.part_number} ({functions}) is {change.effect} in the database{detail}"
                    f", but the project takes it from its own {data.part.library.file}"
                )


def impact(project: Path, database: Path) -> Difference:
    """From the versions that the project names, else the previous ones, to the current ones."""
    reading = partial(opened, project, database, {}, ReadOptions())
    with reading("previous") as before, reading("newest") as after:
        old, new = (assess(inputs, scenarios=False) for inputs in (before, after))
        notes = tuple(dict.fromkeys(_overshadowed(new, before, after)))
    difference = compare(result_from(old.to_dict(), project), result_from(new.to_dict(), project))
    return replace(difference, notes=(*difference.notes, *notes))

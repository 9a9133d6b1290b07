"""The results as a new table, with a row for each tag and function."""

from collections.abc import Sequence
from pathlib import Path

from ...model.assessment import Assessment
from ...model.findings import in_order
from .. import words
from ..tables.csv_styles import csv_text, style_for
from ..tables.spreadsheet import workbook_bytes
from . import content
from .content import Written


def write(assessment: Assessment, output: Path) -> Written:
    labels, mark = content.labels(assessment), content.mark(assessment)
    rows: list[Sequence[object]] = [("Tag", "Function", "Name", "Place", "PL", "SIL", "Verdict", "Mark")]
    for tag in in_order(labels):
        for function in labels[tag].functions:
            results = words.pl_of(function), words.sil_of(function), words.verdict_of(function)
            place = content.place(function, tag)
            rows.append((tag, function.label, str(function.name), place, *results, mark))
    if output.suffix.lower() == ".xlsx":
        return Written({output: workbook_bytes(rows, "Safety")})
    return Written({output: csv_text(rows, style_for(output)).encode("utf-8-sig")})

"""Choosing where the results go: the drawing, its PDF, the user's export, or a plain table."""

from importlib import import_module
from pathlib import Path

from component_db.errors import InputError
from importers.ecad.netlist import ReadOptions
from importers.plugins import plugins
from importers.text import read_bytes

from ..assessment import Assessment
from .content import Written

_DRAWINGS = {"qelectrotech": "qet", "kicad": "kicad"}
_TABLES = (".csv", ".tsv", ".txt", ".xlsx")


def original_for(assessment: Assessment, output: Path | None, into: Path | None, table: bool) -> Path | None:
    """The file of which the output is an annotated copy; None for a plain table."""
    assert assessment.netlist
    files, ending = assessment.netlist.files, output.suffix.lower() if output else None
    if table or into:
        return None if table else into
    if ending == ".pdf":
        raise InputError("give the schematic's own PDF with --into, or with pdf in the project file.", output)
    if assessment.netlist.format == "wire-list":
        # The parts list comes last, and has one row for each device.
        fitting = [file for file in reversed(files) if ending in (None, file.suffix.lower())]
        return fitting[0] if fitting and ending != ".xls" else None
    return None if ending in _TABLES else files[0]


def write(
    assessment: Assessment, original: Path | None, output: Path, options: ReadOptions, column: str | None
) -> Written:
    netlist = assessment.netlist
    assert netlist
    if original is None:
        if output.suffix.lower() not in _TABLES:
            raise InputError(f"the name of a table must end in {' or '.join(_TABLES)}.", output)
        from .tables import plain_table

        return plain_table(assessment, output)
    if original.resolve() == netlist.files[0].resolve() and netlist.format != "wire-list":
        own = netlist.format in _DRAWINGS
        writer = (
            import_module(f".{_DRAWINGS[netlist.format]}", __package__).write
            if own
            else plugins("writers").get(netlist.format)
        )
        if not writer:
            raise InputError(
                "results cannot be written into this file. Annotate the schematic, its PDF or a table.",
                original,
            )
        written: Written = writer(assessment, netlist.files, output)
        return written
    if b"%PDF" in read_bytes(original)[:1024]:
        from . import pdf

        return pdf.write(assessment, original, output)
    from .tables import fill

    return fill(assessment, original, output, options, column)

"""Commands that print what they find."""

import re
from typing import Any

import click

import sistema_bridge as api

from .shared import FILE, format_option, input_options, language_option, show


@click.command()
@click.argument("source", metavar="INPUT", type=FILE)
@format_option(table=True)
@language_option
@input_options
def check(source: str, form: str, language: str, **options: Any) -> int:
    """Print the verdict, levels and findings of each safety function.

    INPUT is a project file, schematic, netlist or wire list.

    \b
    Example:
      sistema-bridge check guard-door.safety.toml
    """
    from ..outputs.language import Language
    from ..outputs.text import assessment as text

    result = api.check(source, **options)
    show(
        form,
        text=lambda: text.assessment_lines(result, Language(language)),
        data=result.to_dict,
        rows=lambda: text.assessment_rows(result),
    )
    return result.verdict.exit_code


@click.command()
@click.argument("source", metavar="SCHEMATIC", type=FILE)
@click.option(
    "--overlay", metavar="OUT.pdf", help="For a PDF: also write a copy with the reading painted over it."
)
@click.option("--language", type=click.Choice(["en", "de"]), default="en", help="Of the overlay's list.")
@format_option(table=True)
@input_options
def netlist(source: str, form: str, overlay: str | None, language: str, **options: Any) -> None:
    """Print the devices and nets that were read.

    \b
    Example:
      sistema-bridge netlist guard-door.qet
    """
    from ..model import data
    from ..outputs.text import assessment as text

    if overlay:
        result = api.overlay(source, overlay, language=language, **options)
        click.echo(f"Wrote {overlay}.", err=True)
    else:
        result = api.read_netlist(source, **options)
    show(
        form,
        text=lambda: text.netlist_lines(result),
        data=lambda: data.netlist_data(result),
        rows=lambda: [("tag", "pin", "net"), *((*pin, net.name) for net in result.nets for pin in net.pins)],
    )


def _with_numbers(row: list[str]) -> list[str | float]:
    """A row of a built-in table, whose cells are all text, with its figures as numbers."""
    return [float(cell) if re.fullmatch(r"\d+(\.\d+|(\.\d+)?e-?\d+)", cell) else cell for cell in row]


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@format_option(table=True)
def tables(names: tuple[str, ...], form: str) -> None:
    """Print the built-in tables, to compare them with the standards.

    NAME is k1, c1, e1, f1, coarse, without-mttfd, iec-ccf or profiles.

    \b
    Example:
      sistema-bridge tables k1
    """
    from ..outputs.layout import columns
    from ..outputs.text.assessment import wrapped

    found = api.tables(*names)
    cells = {
        name: [list(rows[0]), *(list(row.values()) for row in rows)] for name, (_, rows) in found.items()
    }
    show(
        form,
        text=lambda: (
            line
            for name in found
            for line in (*wrapped(f"{name}: {found[name].source}", ""), *columns(cells[name], "  "), "")
        ),
        data=lambda: {name: table._asdict() for name, table in found.items()},
        rows=lambda: (
            _with_numbers(row) if form == "csv-de" else row for own in cells.values() for row in own
        ),
    )


COMMANDS = (check, netlist, tables)

"""Commands that write a file. They exit 0 once it is written, whatever the verdict."""

from typing import Any

import click

import sistema_bridge as api

from .shared import FILE, input_options, tell


@click.command()
@click.argument("source", metavar="SCHEMATIC", type=FILE)
@click.option("-o", "--output", type=FILE, help="Default: NAME.safety.toml beside the schematic.")
@click.option("--force", is_flag=True, help="Replace an existing project file.")
@input_options
def init(source: str, **options: Any) -> None:
    """Write a commented project file, filled in from the wiring.

    \b
    Example:
      sistema-bridge init machine.qet
    """
    tell(f"Wrote {api.init(source, **options)}. Fill in its commented lines, then run check on it.")


@click.command()
@click.argument("source", metavar="INPUT", type=FILE)
@click.option("-o", "--output", type=FILE, help="The annotated copy.")
@click.option("--in-place", is_flag=True, help="Write into the schematic itself.")
@input_options
def annotate(source: str, **options: Any) -> None:
    """Write the results into a copy of the schematic.

    \b
    Example:
      sistema-bridge annotate guard-door.safety.toml -o annotated.qet
    """
    result = api.annotate(source, **options)
    for warning in result.warnings:
        tell(f"warning: {warning}")
    tell(f"Wrote {result.path}. Verdict: {result.assessment.verdict}.")


COMMANDS = (init, annotate)

"""Commands that print what they find."""

from typing import Any

import click

import sistema_bridge as api

from .shared import FILE, format_option, input_options, show


@click.command()
@click.argument("source", metavar="INPUT", type=FILE)
@format_option(table=True)
@input_options
def check(source: str, form: str, **options: Any) -> int:
    """Print the verdict, levels and findings of each safety function.

    INPUT is a project file, schematic, netlist or wire list.

    \b
    Example:
      sistema-bridge check guard-door.safety.toml
    """
    from ..present import data, text

    result = api.check(source, **options)
    show(
        form,
        text=lambda: text.assessment_lines(result),
        data=result.to_dict,
        rows=lambda: data.assessment_rows(result),
    )
    return result.verdict.exit_code


@click.command()
@click.argument("source", metavar="SCHEMATIC", type=FILE)
@format_option(table=True)
@input_options
def netlist(source: str, form: str, **options: Any) -> None:
    """Print the devices and nets that were read.

    \b
    Example:
      sistema-bridge netlist guard-door.qet
    """
    from ..present import data, text

    result = api.read_netlist(source, **options)
    show(
        form,
        text=lambda: text.netlist_lines(result),
        data=lambda: data.netlist_data(result),
        rows=lambda: [("tag", "pin", "net"), *((*pin, net.name) for net in result.nets for pin in net.pins)],
    )


COMMANDS = (check, netlist)

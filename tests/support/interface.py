"""The public interface as lines of text: python -m tests.support.interface"""

import dataclasses
import enum
import inspect

import click

import sistema_bridge
from sistema_bridge import core, plugins
from sistema_bridge.cli import cli


def commands(group=cli, path=()):
    for name, command in group.commands.items():
        yield (*path, name), command
        if isinstance(command, click.Group):
            yield from commands(command, (*path, name))


def _of_object(name, value):
    yield name
    if inspect.isclass(value) and issubclass(value, enum.Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in value)
        return
    if inspect.ismodule(value):
        for inner in value.__all__:
            yield from _of_object(f"{name}.{inner}", getattr(value, inner))
    elif inspect.isfunction(value) or dataclasses.is_dataclass(value):
        for place, parameter in enumerate(inspect.signature(value).parameters.values()):
            if parameter.name != "self":
                by_place = f" at {place}" if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else ""
                yield f"{name}({parameter.name}{by_place})"
    for inner, member in vars(value).items() if inspect.isclass(value) else ():
        if not inner.startswith("_") and (inspect.isfunction(member) or isinstance(member, property)):
            yield from _of_object(f"{name}.{inner}", member)


def interface():
    for module in (sistema_bridge, core, plugins):
        yield from _of_object(module.__name__, module)
    for path, command in commands():
        yield " ".join(path)
        options = (option for option in command.params if isinstance(option, click.Option))
        yield from (" ".join((*path, flag)) for option in options for flag in option.opts)


if __name__ == "__main__":
    print(*interface(), sep="\n")

"""Choosing the writer for a drawing."""

from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from component_db.errors import InputError

from ..assessment import Assessment
from .content import Written

Writer = Callable[[Assessment, Sequence[Path], Path], Written]
_BUILT_IN = {"qelectrotech": "qet"}


def writer_for(format_name: str, source: Path) -> Writer:
    if format_name not in _BUILT_IN:
        raise InputError("results cannot be written into this kind of file.", source)
    writer: Writer = import_module(f".{_BUILT_IN[format_name]}", __package__).write
    return writer

"""What other installed packages add through entry points."""

from functools import cache
from typing import Any

from component_db.errors import InputError


@cache
def _entry_points() -> Any:
    from importlib.metadata import entry_points

    return entry_points()


def plugins(kind: str) -> dict[str, Any]:
    """The objects in the group `sistema_bridge.KIND`, by name."""
    found = {}
    for entry in sorted(_entry_points().select(group=f"sistema_bridge.{kind}"), key=lambda entry: entry.name):
        try:
            found[entry.name] = entry.load()
        except Exception as error:
            raise InputError(
                f"the plug-in {entry.value} cannot be loaded ({error}). Update or uninstall it."
            ) from error
    return found

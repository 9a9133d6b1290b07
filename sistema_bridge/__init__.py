"""PL (ISO 13849-1) and SIL (IEC 62061) of safety functions, read from the schematic.

The names in `__all__`, here and in `sistema_bridge.core`, are the public API: see docs/python-api.md.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from component_db.errors import InputError
    from component_db.records import Library, Part, UseCase
    from importers.ecad.netlist import Netlist

    from .api import (
        Output,
        annotate,
        check,
        demo,
        diff,
        explain,
        export,
        init,
        kicad_bom,
        read_netlist,
        report,
        suggest,
    )
    from .assessment import Assessment, FunctionAssessment, Verdict
    from .database import Database
    from .findings import Finding, Severity
    from .reference import tables
    from .schemas import schema

__version__ = "0.1.0"
__all__ = [
    "Assessment",
    "Database",
    "Finding",
    "FunctionAssessment",
    "InputError",
    "Library",
    "Netlist",
    "Output",
    "Part",
    "Severity",
    "UseCase",
    "Verdict",
    "annotate",
    "check",
    "demo",
    "diff",
    "explain",
    "export",
    "init",
    "kicad_bom",
    "read_netlist",
    "report",
    "schema",
    "suggest",
    "tables",
]

# Loaded on first use, so that a look-up in the database starts quickly. All else is in `api`.
_HOMES = {
    "InputError": "component_db.errors",
    "Database": ".database",
    "tables": ".reference",
    "schema": ".schemas",
    **dict.fromkeys(("Library", "Part", "UseCase"), "component_db.records"),
    "Netlist": "importers.ecad.netlist",
    **dict.fromkeys(("Assessment", "FunctionAssessment", "Verdict"), ".assessment"),
    **dict.fromkeys(("Finding", "Severity"), ".findings"),
}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, ".api"), __name__), name)


def __dir__() -> list[str]:
    return __all__

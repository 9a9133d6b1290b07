"""The tables and profiles that are built in, for comparing with the standards and the makers' manuals."""

from component_db.errors import InputError, did_you_mean
from component_db.generic import table_c1
from component_db.profiles import built_in_profiles

from ..core.tables import StandardTable, table
from ..outputs.text.profiles import profile_row

_FILES = {
    "k1": "table_k1",
    "e1": "table_e1",
    "f1": "table_f1",
    "coarse": "coarse",
    "without-mttfd": "without_mttfd",
    "iec-ccf": "iec_ccf",
}


def _profiles() -> StandardTable:
    rows = tuple(map(profile_row, built_in_profiles()))
    return StandardTable("Terminal roles of relays, drives and sensors. None was tried on hardware.", rows)


def tables(*names: str) -> dict[str, StandardTable]:
    """The named tables, or all: k1, c1, e1, f1, coarse, without-mttfd, iec-ccf and profiles."""
    known = {name: table(file) for name, file in _FILES.items()} | {
        "c1": StandardTable(*table_c1()),
        "profiles": _profiles(),
    }
    keys = [name.lower().replace(".", "") for name in names]
    for key in keys:
        if key not in known:
            raise InputError(
                f"there is no table {key!r}.{did_you_mean(key, list(known))} There are: {', '.join(known)}."
            )
    return {key: known[key] for key in keys or known}

"""Bus labels: `D[0..7]`, `USB{DP DM}`, and aliases."""

import re
from collections.abc import Mapping, Sequence

from ...limits import BUS_MEMBERS

_VECTOR = re.compile(r"(.*)\[(\d{1,6})\.\.(\d{1,6})\]([+\-PN}]*)")
_GROUP = re.compile(r"([^{}]*(?<![~^_$]))\{(.*)\}")


def members(label: str, aliases: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Each member's net name by what matches it in another bus: its place in a vector, its name in a group.

    >>> members("D[2..3]", {}), members("USB{DP DM}", {}), members("~{RESET}", {})
    ({'0': 'D2', '1': 'D3'}, {'DP': 'USB.DP', 'DM': 'USB.DM'}, {})
    """
    if vector := _vector(label):
        return {str(place): name for place, name in enumerate(vector)}
    group = _GROUP.fullmatch(label)
    if not group:
        return {}
    items = [item for word in re.findall(r"[^\s,]+", group[2]) for item in aliases.get(word, [word])]
    names = [name for item in items[:BUS_MEMBERS] for name in _vector(item) or [item]]
    return {name: f"{group[1]}.{name}" if group[1] else name for name in names[:BUS_MEMBERS]}


def _vector(label: str) -> list[str]:
    found = _VECTOR.fullmatch(label)
    if not found:
        return []
    low, high = sorted((int(found[2]), int(found[3])))
    if high - low >= BUS_MEMBERS:
        raise ValueError(f"the bus {label} has more than the limit of {BUS_MEMBERS:,} members.")
    return [f"{found[1]}{number}{found[4]}" for number in range(low, high + 1)]

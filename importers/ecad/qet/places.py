"""Plant and location, which become part of a tag where they tell two symbols of one label apart."""

import re
from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

from .document import Placed


class _Place(NamedTuple):
    plant: str
    location: str

    def differs_from(self, other: "_Place") -> bool:
        """What is not stated differs from nothing."""
        return any(own and theirs and own != theirs for own, theirs in zip(self, other, strict=True))

    def tag(self, label: str) -> str:
        """
        >>> _Place("A1", "D2").tag("-B1"), _Place("", "D2").tag("B1")
        ('=A1+D2-B1', '+D2-B1')
        """
        prefix = "".join(sign + text for sign, text in zip("=+", self, strict=True) if text)
        return f"{prefix}-{label.removeprefix('-')}"


class _Use(NamedTuple):
    """One use of a label. `whole` is the symbol's own place, completed by its folio's."""

    own: _Place
    whole: _Place
    terminals: frozenset[str]

    def is_another_device_than(self, other: "_Use") -> bool:
        """A folio's place is weak evidence, since a device's contacts may be drawn on any folio."""
        if self.own.differs_from(other.own):
            return True
        return self.whole.differs_from(other.whole) and not self.terminals.isdisjoint(other.terminals)


def _name(text: str) -> str:
    """Without the signs that divide a tag."""
    return re.sub(r"[-#:\s]+", "_", text.strip("=+-_ ")).upper()


def _use(placed: Placed, label: str) -> _Use:
    own = _Place(*(_name(placed.information.get(key, "")) for key in ("plant", "location")))
    plant, location = (_name(placed.folio.diagram.get(key, "")) for key in ("plant", "locmach"))
    names = [label] if ":" in label else placed.symbol.pin_names(placed.typed)
    terminals = frozenset(name or placed.symbol.stem for name in names)
    return _Use(own, _Place(own.plant or plant, own.location or location), terminals)


def _stated(placed: Placed) -> tuple[str | None, ...]:
    information, diagram = placed.information, placed.folio.diagram
    return information.get("plant"), information.get("location"), diagram.get("plant"), diagram.get("locmach")


def full_tags(tags: Mapping[Placed, str], labels: Mapping[Placed, str]) -> dict[Placed, str]:
    """The longer tag of each symbol that needs one. One that fits several places keeps its label."""
    alike: dict[str, list[Placed]] = {}
    for placed, tag in tags.items():
        if tag and tag[0] not in "=+":
            alike.setdefault(tag.removeprefix("-"), []).append(placed)
    longer = {}
    for tag, symbols in alike.items():
        if len(symbols) < 2 or len(set(map(_stated, symbols))) < 2:
            continue
        uses = {placed: _use(placed, labels.get(placed, "")) for placed in symbols}
        pairs = (pair for pair in combinations(set(uses.values()), 2) if _Use.is_another_device_than(*pair))
        places = {use.whole for pair in pairs for use in pair}
        for placed, use in uses.items():
            fitting = [place for place in places if not place.differs_from(use.whole)]
            if use.whole in places:
                longer[placed] = use.whole.tag(tag)
            elif len(fitting) == 1:
                longer[placed] = fitting[0].tag(tag)
    return longer

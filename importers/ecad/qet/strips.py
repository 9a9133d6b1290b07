"""The bridges of terminal strips, which are kept in the strip manager and drawn on no folio."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...markup import Element
from ..netlist import Joins
from . import problems
from .document import Placed, QetProject


@dataclass(frozen=True)
class Bridge:
    """`terminals` are the symbols that it joins. With a `problem`, it may join the `doubtful` ones too."""

    strip: str
    element: Element
    terminals: tuple[Placed, ...]
    doubtful: tuple[Placed, ...]
    problem: str


def is_isolating(terminal: Placed) -> bool:
    return terminal.information.get("potential_isolating") == "true"


def _plain(uuid: str) -> str:
    return uuid.strip("{} ").lower()


def _undrawn(strip: Element) -> set[str]:
    """The uuids of spare terminals, which the strip has and no folio shows."""
    return {
        _plain(str(uuid))
        for terminal in strip.iterfind("layout/physical_terminal/real_terminal")
        if not terminal.get("element_uuid") and terminal.get("is_draw") != "true"
        for uuid in terminal.attrib.values()
    }


def _ends(bridge: Element) -> list[str]:
    return [_plain(end.get("uuid") or end.get("element_uuid", "")) for end in bridge.iter("real_terminal")]


def bridges(project: QetProject) -> Iterator[Bridge]:
    strips = project.root.findall("terminal_strips/terminal_strip")
    by_uuid: dict[str, list[Placed]] = {}
    for folio in project.folios if strips else ():
        for placed in folio.placed:
            if placed.symbol.terminals:
                by_uuid.setdefault(_plain(placed.uuid), []).append(placed)
    for strip in strips:
        name = strip.findtext("terminal_strip_data/informations/information[@name='name']") or "?"
        undrawn = _undrawn(strip)
        elements = list(strip.iter("terminal_strip_bridge"))
        # Two bridges that meet in a spare terminal are one.
        joined: Joins[Element | str] = Joins()
        for element in elements:
            joined.join(element, *(uuid for uuid in _ends(element) if uuid in undrawn))
        for group in joined.groups():
            own = [element for element in group if not isinstance(element, str)]
            terminals, doubtful, problem = list[Placed](), list[Placed](), ""
            for uuid in (uuid for element in own for uuid in _ends(element)):
                found = by_uuid.get(uuid, [])
                if len(found) == 1 and not is_isolating(found[0]):
                    terminals += found
                elif found or uuid not in undrawn:
                    doubtful += found
                    problem = problems.BRIDGE_SIDE if len(found) == 1 else problems.BRIDGE_END
            yield Bridge(name, own[0], tuple(terminals), tuple(doubtful), problem)

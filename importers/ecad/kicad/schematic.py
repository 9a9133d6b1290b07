"""A `.kicad_sch` with its sheets to a `Netlist`: what touches is joined, and so is what bears one name."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import pairwise
from pathlib import Path

from component_db.errors import InputError

from ...text import opening
from ..netlist import FINGERPRINT, Anchor, Device, Joins, Net, Netlist, Pin, ReadOptions, net_of, unique
from . import buses
from .devices import device_of
from .sexpr import Node
from .sheets import Hierarchy, Point, Sheet, fields_of, on_sheet, pin_numbers, point

_POWER_NAMED_BY_VALUE = 20230221
_GLOBAL = None  # no text, since a pin is a pair of texts too


def recognises(data: bytes) -> bool:
    return bool(re.match(r"\(\s*kicad_sch\b|EESchema Schematic", opening(data)))


class _Segments:
    """The wires or buses of a sheet, indexed so that finding those under a point takes no full scan."""

    def __init__(self, nodes: Iterator[Node]) -> None:
        self.all = [pair for node in nodes for pair in pairwise(map(point, node.first("pts").all("xy")))]
        self._lines: dict[tuple[int, int], list[tuple[Point, Point]]] = defaultdict(list)
        for a, b in self.all:
            self._lines[(0, a[0]) if a[0] == b[0] else (1, a[1]) if a[1] == b[1] else (2, 0)].append((a, b))

    def under(self, at: Point) -> Iterator[Point]:
        for a, b in (*self._lines[0, at[0]], *self._lines[1, at[1]], *self._lines[2, 0]):
            in_line = (b[0] - a[0]) * (at[1] - a[1]) == (b[1] - a[1]) * (at[0] - a[0])
            if in_line and min(a, b) <= at <= max(a, b):
                yield a


class _Reader:
    """Joined things are pins, `(sheet, point)` and `(sheet or None, name)`."""

    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy = hierarchy
        self.nets: Joins[Hashable] = Joins()
        self.buses: Joins[Hashable] = Joins()
        self.bus_labels: list[tuple[Hashable, Sheet, bool, dict[str, str]]] = []
        self.names: dict[Hashable, tuple[int, str]] = {}
        self.supplies: set[Hashable] = set()
        self.symbols: dict[str, list[tuple[Sheet, Node, dict[str, str]]]] = {}
        self.units: dict[str, set[str]] = defaultdict(set)
        roots = (file.root for file in hierarchy.files.values())
        self.aliases = {
            alias.atom(): alias.first("members").atoms for root in roots for alias in root.all("bus_alias")
        }
        for sheet in hierarchy.sheets:
            self._wires_and_labels(sheet)
            for symbol in sheet.file.root.all("symbol"):
                self._symbol(sheet, symbol)
        self._bus_members()

    def _name(self, thing: Hashable, sheet: Sheet, name: str, is_global: bool) -> None:
        self.nets.join(thing, (sheet, name), *([(_GLOBAL, name)] if is_global else []))
        local = f"/{sheet.name}/{name}" if sheet.name else f"/{name}"
        candidate = (0, name) if is_global else (1 + sheet.path.count("/"), local)
        self.names[sheet, name] = min(self.names.get((sheet, name), candidate), candidate)

    def _members(self, sheet: Sheet, label: Node) -> dict[str, str]:
        try:
            return buses.members(label.atom().replace("{slash}", "/"), self.aliases)
        except ValueError as error:
            raise sheet.file.refuse(str(error), label) from None

    def _wires_and_labels(self, sheet: Sheet) -> None:
        root = sheet.file.root
        wires, trunks = _Segments(root.all("wire")), _Segments(root.all("bus"))
        for joins, segments in ((self.nets, wires), (self.buses, trunks)):
            for a, b in segments.all:
                joins.join((sheet, a), (sheet, b))
            for junction in root.all("junction"):
                at = point(junction.first("at"))
                joins.join((sheet, at), *((sheet, end) for end in segments.under(at)))
        for label in root.all("label", "global_label", "hierarchical_label"):
            at, name = point(label.first("at")), label.atom().replace("{slash}", "/")
            members, is_global = self._members(sheet, label), label.name == "global_label"
            joins, segments = (self.buses, trunks) if members else (self.nets, wires)
            joins.join((sheet, at), *((sheet, end) for end in segments.under(at)))
            if members:
                joins.join((sheet, at), (sheet, name), *([(_GLOBAL, name)] if is_global else []))
                self.bus_labels.append(((sheet, at), sheet, is_global, members))
            else:
                self._name((sheet, at), sheet, name, is_global)
            if label.name == "hierarchical_label" and sheet.frame:
                for pin in sheet.frame.all("pin"):
                    if pin.atom() == label.atom():
                        joins.join((sheet, at), (sheet.parent, point(pin.first("at"))))

    def _symbol(self, sheet: Sheet, symbol: Node) -> None:
        file = sheet.file
        tag, unit = self.hierarchy.identity(sheet, symbol)
        power = file.definition(symbol).first("power")
        if not tag.startswith("#"):
            if unit in self.units[tag] and not tag.endswith("?"):
                raise file.refuse(
                    f"{tag} is the reference of two symbols. Annotate the schematic in KiCad.", symbol
                )
            tag = unique(tag, self.symbols) if tag.endswith("?") else tag
            self.units[tag].add(unit)
        pins = {}
        for pin in (node for node in file.drawings(symbol, unit) if node.name == "pin"):
            place: Hashable = sheet, on_sheet(symbol, point(pin.first("at")))
            if pin.atom() == "no_connect":
                place = sheet, symbol, pin
            if pin.atom() == "power_in" and (power.name or pin.has("hide")):
                by_value = power.name and file.version >= _POWER_NAMED_BY_VALUE
                self._name(
                    place,
                    sheet,
                    fields_of(symbol).get("Value", "") if by_value else pin.text("name"),
                    power.atom() != "local",
                )
                self.supplies |= {place} if power.name else set()
            for number in () if tag.startswith("#") else pin_numbers(pin):
                pins[number] = pin.text("name")
                self.nets.join(place, Pin(tag, number))
        if not tag.startswith("#"):
            self.symbols.setdefault(tag, []).append((sheet, symbol, pins))

    def _bus_members(self) -> None:
        for place, sheet, is_global, members in self.bus_labels:
            for key, name in members.items():
                self._name(("bus", self.buses.find(place), key), sheet, name, is_global)

    def devices(self) -> Iterator[Device]:
        for tag, units in self.symbols.items():
            fields = {
                name: text
                for _, symbol, _ in reversed(units)
                for name, text in fields_of(symbol).items()
                if text
            }
            pins = {number: name for _, _, own in units for number, name in own.items()}
            anchors = [
                Anchor(sheet.name or "/", f"{sheet.path}/{symbol.start}", tuple(own))
                for sheet, symbol, own in units
            ]
            first = units[0][1]
            yield device_of(tag, fields, first.text("lib_id"), pins, anchors, not first.has("dnp"))

    def all_nets(self) -> Iterator[Net]:
        for things in self.nets.groups():
            if pins := [thing for thing in things if isinstance(thing, Pin)]:
                name = min((self.names[thing] for thing in things if thing in self.names), default=(0, ""))[1]
                yield net_of(pins, name, not self.supplies.isdisjoint(things))


def read(data: bytes, file: Path, options: ReadOptions) -> Netlist:
    if opening(data).startswith("EESchema"):
        raise InputError(
            "this schematic is from KiCad 5 or older. Open it in KiCad 6 or later and save it.", file
        )
    hierarchy = Hierarchy(data, file)
    reader = _Reader(hierarchy)
    mark = FINGERPRINT.search(hierarchy.root.text)
    return Netlist(
        format="kicad",
        devices=tuple(reader.devices()),
        nets=tuple(reader.all_nets()),
        files=tuple(sheet.path for sheet in hierarchy.files.values()),
        fingerprint=mark[1] if mark else None,
    )

"""Wire lists and parts lists from EPLAN, AutoCAD Electrical or any spreadsheet."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from component_db.errors import InputError

from ..tables import Table, header_key, parse_map
from ..text import read_bytes
from . import columns
from .labeling import read_lists
from .netlist import FINGERPRINT, Anchor, Device, Joins, Net, Netlist, Pin, ReadOptions, net_of
from .tags import TagIndex, split_pin, split_tag

JUMPER_NOTE = (
    "AutoCAD Electrical leaves wires on jumper layers out of its From/To report, so a bridge across a safety "
    "contact can be missing here."
)
_UNCONNECTED = re.compile(r"|-+|n\.?/?c\.?|n/a|\(?unconnected\b.*|not connected|no.connect|frei", re.I)


def device_tables(
    data: bytes, file: Path, options: ReadOptions, wanted: Callable[[Mapping[str, int]], bool]
) -> list[Table]:
    mapping = parse_map(options.columns, columns.FIELDS)

    def read_header(cells: Sequence[str]) -> dict[str, int] | None:
        found = columns.find_columns(cells, mapping)
        return found if wanted(found) else None

    return read_lists(data, file, read_header)


def sides_of(table: Table) -> tuple[str, ...]:
    """The prefixes of the fields that describe a row's devices."""
    both = all(table.columns.keys() & {side, f"{side}_tag"} for side in ("source", "target"))
    return ("source_", "target_") if both else ("",)


def pin_in(table: Table, cells: Sequence[str], side: str) -> Pin | None:
    point = table.cell(cells, side.rstrip("_") or "point").strip() or table.cell(cells, side + "tag")
    tag, pin = split_pin(point)
    if not tag:
        return None
    if side + "plant" in table.columns or side + "location" in table.columns:
        blocks = (
            (sign, table.cell(cells, side + field).strip().lstrip("=+"))
            for field, sign in columns.PREFIXES.items()
        )
        prefix = "".join(sign + text for sign, text in blocks if text not in ("", "??", "(??)"))
        tag = f"{prefix}-{tag.removeprefix('-')}" if prefix and not split_tag(tag)[0] else tag
    return Pin(tag, pin or table.cell(cells, side + "pin").strip())


def _described(device: Device, table: Table, cells: Sequence[str], side: str) -> Device:
    texts = [
        table.cell(cells, side + field).strip()
        for field in ("part", "type", "manufacturer", "description", "sheet")
    ]
    if not any(texts):
        return device
    part, type_name, manufacturer, description, sheet = texts
    return replace(
        device,
        parts=tuple(dict.fromkeys(filter(None, (*device.parts, part, type_name)))),
        manufacturer=device.manufacturer or manufacturer,
        description=device.description or description,
        anchors=device.anchors or ((Anchor(sheet),) if sheet else ()),
    )


def _rows(table: Table) -> Iterator[tuple[int, Sequence[str]]]:
    for row in table.rows:
        if not table.is_remark(row[1]) or re.fullmatch(r"\S+:\s?\S+", "".join(row[1]).strip()):
            if problem := table.misshapen(row):
                raise InputError(f"this row {problem}.", table.file, table.place(row[0]))
            yield row


def _fingerprint(tables: Iterable[Table]) -> str | None:
    cells = (cell for table in tables for _, row in table.rows for cell in row if "sistema-bridge" in cell)
    return next((found[1] for found in map(FINGERPRINT.search, cells) if found), None)


def read(data: bytes, file: Path, options: ReadOptions) -> Netlist:
    tables = device_tables(data, file, options, columns.is_wiring)
    if not tables:
        raise InputError(
            "this is no schematic, netlist or wire list that can be read here. A wire list needs the "
            "columns Source "
            'and Target, with cells such as -K1:13; name others with --map "COLUMN=source".',
            file,
        )
    devices: dict[str, Device] = {}
    spelling: dict[str, str] = {}
    pins: dict[tuple[str, str], Pin] = {}
    joins: Joins[Pin | str] = Joins()
    names: dict[Pin | str, str] = {}
    neighbours: dict[Pin | str, set[Pin | str]] = {}
    for table in tables:
        sides = sides_of(table)
        for number, cells in _rows(table):
            ends: list[Pin | str] = []
            for side in sides:
                if pin := pin_in(table, cells, side):
                    if pin.tag.startswith(("#NAME", "#REF", "#BEZUG", "#VALUE", "#WERT")):
                        problem = (
                            f"{pin.tag} is a spreadsheet's error. Format the column as text and "
                            "export it again."
                        )
                        raise InputError(problem, file, table.place(number))
                    tag = spelling.setdefault(pin.tag.upper().removeprefix("-").replace(" ", ""), pin.tag)
                    devices[tag] = _described(devices.get(tag) or Device(tag=tag), table, cells, side)
                    ends.append(pins.setdefault((tag, pin.pin.upper()), Pin(tag, pin.pin)))
            name = table.cell(cells, "net" if "net" in table.columns else "wire").strip()
            if ends and not _UNCONNECTED.fullmatch(name):
                names.setdefault(ends[0], name)
                # Between two ends a name is only a label: wire numbers can repeat in another cable.
                ends += [name] * (len(sides) == 1)
            if ends:
                joins.join(*ends)
            if len(sides) > 1:
                for end in ends:
                    neighbours.setdefault(end, set()).update(other for other in ends if other != end)
    nets = [
        net_of(
            (end for end in ends if isinstance(end, Pin)),
            min((names[e] for e in ends if e in names), default=""),
        )
        for ends in joins.groups()
    ]
    if not any(len(net.pins) > 1 for net in nets):
        raise InputError("there are no wires under the header.", file)
    is_autocad = any(header_key(title) in ("cmp1", "nam1") for title in tables[0].header)
    return Netlist(
        format="wire-list",
        devices=_with_pins(devices, nets, neighbours),
        nets=tuple(nets),
        notes=(JUMPER_NOTE,) * is_autocad,
        fingerprint=_fingerprint(tables),
    )


def _with_pins(
    devices: Mapping[str, Device], nets: Iterable[Net], neighbours: Mapping[Pin | str, set[Pin | str]]
) -> tuple[Device, ...]:
    """The devices with their terminals. `neighbours` is empty for a list that names nets, not wires."""
    pins: dict[str, list[str]] = {}
    for net in nets:
        for tag, pin in net.pins:
            pins.setdefault(tag, []).append(pin)

    def dead_ends(tag: str) -> frozenset[str] | None:
        if not neighbours:
            return None
        return frozenset(pin for pin in pins[tag] if len(neighbours.get(Pin(tag, pin), ())) < 2)

    return tuple(
        replace(device, pins=tuple(sorted(pins[tag])), dead_ends=dead_ends(tag))
        for tag, device in devices.items()
    )


def with_parts(netlist: Netlist, file: Path, options: ReadOptions) -> Netlist:
    """The netlist with what a parts list says of its devices.

    One that no wire reaches is added without terminals: it may be a guard whose wires are missing.
    """
    tables = device_tables(
        read_bytes(file), file, options, lambda c: "tag" in c and bool(c.keys() & {"part", "type"})
    )
    if not tables:
        problem = (
            'a parts list needs a tag and a part number. Name them with --map "COLUMN=tag" and '
            '--map "COLUMN=part".'
        )
        raise InputError(problem, file)
    devices = {device.tag: device for device in netlist.devices}
    index, described = TagIndex(devices), 0
    for table in tables:
        for number, cells in _rows(table):
            pin = pin_in(table, cells, "")
            for text in re.split(r"\s*[,;]\s*", pin.tag) if pin else ():
                found = index.find_either_way(text)
                if len(found) > 1:
                    raise InputError(
                        f"{text} can be {' or '.join(found)}. Give the full tag.", file, table.place(number)
                    )
                if found:
                    devices[found[0]] = _described(devices[found[0]], table, cells, "")
                    described += 1
                elif text:
                    unwired = _described(devices.get(text) or Device(tag=text), table, cells, "")
                    devices[text] = replace(unwired, anchors=())
    if not described:
        raise InputError("none of the tags in this parts list is in the wiring.", file)
    fingerprint = netlist.fingerprint or _fingerprint(tables)
    return replace(
        netlist, devices=tuple(devices.values()), files=(*netlist.files, file), fingerprint=fingerprint
    )

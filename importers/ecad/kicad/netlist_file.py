"""KiCad's exported netlists: S-expression and XML hold the same tree."""

import re
from pathlib import Path

from component_db.errors import InputError

from ...markup import Element, parse_xml, root_name
from ...text import decode, opening
from ..netlist import FINGERPRINT, Anchor, Netlist, Pin, ReadOptions, net_of
from .devices import device_of
from .sexpr import Node, parse

# A netlist does not mark power symbols, but their nets bear the symbol's bare name.
_POWER_NET = re.compile(r"[+-]\d+(\.\d+)?V\d*(DC|A)?|GND[AD]?|GNDPWR|VCC|VDD|VSS|0V|AC|LINE|NEUT|PRI_(HI|LO)")


def recognises(data: bytes) -> bool:
    return root_name(data) == "export" or bool(re.match(r"\(\s*export\b", opening(data)))


def _as_node(element: Element) -> Node:
    children = [Node(str(name), 0, atoms=[str(value)]) for name, value in element.attrib.items()]
    return Node(element.tag, 0, atoms=[element.text or ""], children=[*children, *map(_as_node, element)])


def read(data: bytes, file: Path, options: ReadOptions) -> Netlist:
    root = _as_node(parse_xml(data, file)) if root_name(data) else parse(decode(data, file), file)
    if not root.first("components").name or not root.first("nets").name:
        raise InputError("this is no KiCad netlist: it has no components and nets.", file)
    pins: dict[str, dict[str, str]] = {}
    nets = []
    for net in root.first("nets").all("net"):
        own = []
        for node in net.all("node"):
            own.append(pin := Pin(node.text("ref"), node.text("pin")))
            pins.setdefault(pin.tag, {})[pin.pin] = node.text("pinfunction").removesuffix(f"_{pin.pin}")
        if own:
            nets.append(net_of(own, net.text("name"), bool(_POWER_NET.fullmatch(net.text("name")))))
    devices, mark = {}, None
    for part in root.first("components").all("comp"):
        tag = part.text("ref")
        properties = {item.text("name"): item.text("value") for item in part.all("property")}
        fields = {item.text("name"): item.atom() for item in part.first("fields").all("field")}
        fields = {
            "Value": part.text("value"),
            "Description": part.text("description"),
            **properties,
            **fields,
        }
        anchor = Anchor(part.first("sheetpath").text("names").strip("/") or "/")
        symbol = part.first("libsource").text("part")
        devices[tag] = device_of(tag, fields, symbol, pins.get(tag, {}), [anchor], "dnp" not in properties)
        mark = mark or FINGERPRINT.search(" ".join(fields.values()))
    if strangers := pins.keys() - devices.keys():
        raise InputError(f"a net names {min(strangers)!r}, which is not among the components.", file)
    return Netlist(
        format="kicad-netlist",
        devices=tuple(devices.values()),
        nets=tuple(nets),
        fingerprint=mark[1] if mark else None,
    )

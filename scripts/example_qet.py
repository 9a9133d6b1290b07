"""The example drawing as a QElectroTech project."""

import uuid
from itertools import pairwise

from example_drawing import PLACED, WIRES, Placed, Symbol, find, route
from lxml import etree

Element = etree._Element
_STYLE = "line-style:{};line-weight:normal;filling:none;color:black"
_LINKS = {
    "coil": ("master", {"type": "coil"}),
    "break": ("slave", {"type": "simple", "state": "NC", "number": "1"}),
    "poles": ("slave", {"type": "power", "state": "NO", "number": "3"}),
    "simple": ("simple", {}),
}


def _add(parent: Element, tag: str, content: str | None = None, /, **attributes: object) -> Element:
    texts = {
        name: f"{value:g}" if isinstance(value, float) else str(value) for name, value in attributes.items()
    }
    child = etree.SubElement(parent, tag, texts)
    child.text = content
    return child


def _uuid(*names: object) -> str:
    return f"{{{uuid.uuid5(uuid.NAMESPACE_OID, repr(names))}}}"


def _id(placed: Placed) -> str:
    return _uuid(placed.tag, placed.symbol.key)


def _font(size: int) -> str:
    return f"Sans Serif,{size},-1,5,50,0,0,0,0,0"


def _definition(category: Element, symbol: Symbol) -> None:
    points = [point for line in symbol.lines for point in line]
    points += [(x + side * r, y + side * r) for x, y, r in symbol.circles for side in (-1, 1)]
    left, top = (min(point[axis] for point in points) - 2 for axis in (0, 1))
    right, bottom = (max(point[axis] for point in points) + 2 for axis in (0, 1))
    link_type, facts = _LINKS[symbol.role]
    size = {"width": right + 12 - left, "height": bottom - top, "hotspot_x": -left, "hotspot_y": -top}
    element = _add(category, "element", name=f"{symbol.key}.elmt")
    definition = _add(element, "definition", type="element", version="0.90", link_type=link_type, **size)
    _add(definition, "uuid", uuid=_uuid(symbol.key))
    _add(_add(definition, "names"), "name", symbol.name, lang="en")
    kinds = _add(definition, "kindInformations")
    for name, value in facts.items():
        _add(kinds, "kindInformation", value, name=name, show=1)
    drawing = _add(definition, "description")
    for style, lines in (("normal", symbol.lines), ("dashed", symbol.dashes)):
        for line in lines:
            corners = {
                f"{axis}{n}": value
                for n, point in enumerate(line, 1)
                for axis, value in zip("xy", point, strict=True)
            }
            _add(drawing, "polygon", closed="false", antialias="true", style=_STYLE.format(style), **corners)
    for x, y, r in symbol.circles:
        _add(
            drawing,
            "ellipse",
            x=x - r,
            y=y - r,
            width=2 * r,
            height=2 * r,
            antialias="true",
            style=_STYLE.format("normal"),
        )
    for text, x, y in symbol.texts:
        _add(drawing, "text", x=x, y=y, text=text, font=_font(9), rotation=0, color="#000000")
    for name, x, y in symbol.terminals:
        _add(
            drawing,
            "text",
            x=x + 3,
            y=y + (7 if y < 0 else -1),
            text=name,
            font=_font(6),
            rotation=0,
            color="#000000",
        )
    for name, x, y in symbol.terminals:
        _add(
            drawing,
            "terminal",
            x=x,
            y=y,
            orientation="n" if y < 0 else "s",
            name=name,
            uuid=_uuid(symbol.key, name),
            type="Generic",
        )


def _element(elements: Element, placed: Placed) -> None:
    symbol = placed.symbol
    path = f"embed://import/guard-door/{symbol.key}.elmt"
    element = _add(
        elements, "element", type=path, uuid=_id(placed), x=placed.x, y=placed.y, z=10, orientation=0
    )
    terminals = _add(element, "terminals")
    for index, (_, x, y) in enumerate(symbol.terminals):
        number = 20 * PLACED.index(placed) + index
        _add(terminals, "terminal", id=number, x=x, y=y + (4 if y < 0 else -4), orientation=0 if y < 0 else 2)
    partners = [
        p
        for p in PLACED
        if p.tag == placed.tag and p is not placed and "coil" in (p.symbol.role, symbol.role)
    ]
    if partners:
        links = _add(element, "links_uuids")
        for partner in partners:
            _add(links, "link_uuid", uuid=_id(partner))
    facts = {"label": placed.tag, "description": placed.description, "manufacturer_reference": placed.part}
    information = _add(element, "elementInformations")
    for name, value in (facts | {"manufacturer": "Example Works" * bool(placed.part)}).items():
        if value:
            _add(information, "elementInformation", value, name=name, show=1)
    x, y = symbol.label_at
    place = {
        "x": x,
        "y": y,
        "rotation": 0,
        "uuid": _uuid(_id(placed), "label"),
        "font": _font(9),
        "text_width": -1,
    }
    label = _add(
        _add(element, "dynamic_texts"), "dynamic_elmt_text", text_from="ElementInfo", frame="false", **place
    )
    _add(label, "text", placed.tag)
    _add(label, "info_name", "label")


def project() -> bytes:
    root = etree.Element("project", version="0.90", title="Guarded drive")
    references = _add(_add(root, "newdiagrams"), "xrefs")
    labels = {
        "master_label": "%f-%l%c",
        "slave_label": "(%f-%l%c)",
        "displayhas": "contacts",
        "showpowerctc": "true",
    }
    _add(references, "xref", type="coil", snapto="bottom", offset=40, xrefpos="AlignBottom", **labels)
    size = {"cols": 17, "colsize": 60, "rows": 9, "rowsize": 80, "displaycols": "true", "displayrows": "true"}
    title = "Guard door with two channels (circuit after ISO/TR 23849)"
    diagram = _add(
        root,
        "diagram",
        title=title,
        order=1,
        folio="%id/%total",
        author="sistema-bridge",
        version="0.90",
        **size,
    )
    elements, conductors = _add(diagram, "elements"), _add(diagram, "conductors")
    for placed in PLACED:
        _element(elements, placed)
    for wire in WIRES:
        ends: dict[str, str] = {}
        for n, (placed, terminal) in enumerate(map(find, wire[:2]), 1):
            ends |= {f"element{n}": _id(placed), f"terminal{n}": _uuid(placed.symbol.key, terminal.name)}
        conductor = _add(conductors, "conductor", x=0, y=0, type="multi", num="", **ends)
        for (x1, y1), (x2, y2) in pairwise(route(wire)) if wire.level else ():
            _add(
                conductor,
                "segment",
                orientation="vertical" if x1 == x2 else "horizontal",
                length=x2 - x1 + y2 - y1,
            )
    texts = _add(diagram, "inputs")
    for text, x, y in (
        ("+24 V", 76, 46),
        ("0 V", 76, 560),
        ("Guard closed", 180, 140),
        ("3~ 400 V", 850, 38),
    ):
        _add(texts, "input", x=x, y=y, rotation=0, font=_font(8), text=text)
    folder = _add(root, "collection")
    for name in ("import", "guard-door"):
        folder = _add(folder, "category", name=name)
        _add(_add(folder, "names"), "name", name, lang="en")
    for symbol in dict.fromkeys(placed.symbol for placed in PLACED):
        _definition(folder, symbol)
    etree.indent(root, "    ")
    return etree.tostring(root, encoding="utf-8") + b"\n"

"""The example drawing as a KiCad 6 schematic, which every later KiCad opens."""

import uuid
from collections.abc import Iterator
from itertools import pairwise

from example_drawing import PLACED, WIRES, Placed, Point, Symbol, route

_MM = 0.254
_STROKE = "(stroke (width 0) (type {}) (color 0 0 0 0))"
_FONT = "(font (size 1.27 1.27))"
Segment = tuple[Point, Point]


def _uuid(*names: object) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, repr(names)))


def _local(x: float, y: float) -> str:
    return f"{x * _MM:g} {-y * _MM + 0:g}"


def _on_page(x: float, y: float) -> str:
    return f"{(x + 40) * _MM:g} {(y + 20) * _MM:g}"


def _units(tag: str) -> list[Placed]:
    return [placed for placed in PLACED if placed.tag == tag]


def _body(symbol: Symbol) -> Iterator[str]:
    for kind, lines in (("default", symbol.lines), ("dash", symbol.dashes)):
        for line in lines:
            points = " ".join(f"(xy {_local(*point)})" for point in line)
            yield f"(polyline (pts {points}) {_STROKE.format(kind)} (fill (type none)))"
    for x, y, r in symbol.circles:
        stroke = _STROKE.format("default")
        yield f"(circle (center {_local(x, y)}) (radius {r * _MM:g}) {stroke} (fill (type none)))"
    for text, x, y in symbol.texts:
        yield f'(text "{text}" (at {_local(x + 4 * len(text), y - 5)} 0) (effects {_FONT}))'
    for name, x, y in symbol.terminals:
        at = f"(at {_local(x, y)} {270 if y < 0 else 90}) (length 2.54)"
        yield f'(pin passive line {at} (name "~" (effects {_FONT})) (number "{name}" (effects {_FONT})))'


def _definition(units: list[Placed]) -> Iterator[str]:
    key = units[0].symbol.key
    yield f'    (symbol "example:{key}" (in_bom yes) (on_board yes)'
    for number, (name, value) in enumerate((("Reference", units[0].tag[0]), ("Value", key))):
        yield f'      (property "{name}" "{value}" (id {number}) (at 0 0 0) (effects {_FONT}))'
    for number, placed in enumerate(units, 1):
        yield from (
            f'      (symbol "{key}_{number}_1"',
            *(f"        {line}" for line in _body(placed.symbol)),
            "      )",
        )
    yield "    )"


def _symbol(placed: Placed) -> Iterator[str]:
    units = _units(placed.tag)
    first, (dx, dy) = units[0], placed.symbol.label_at
    at = _on_page(placed.x, placed.y)
    yield f'  (symbol (lib_id "example:{first.symbol.key}") (at {at} 0) (unit {units.index(placed) + 1})'
    yield f"    (in_bom yes) (on_board yes) (uuid {_uuid(placed.tag, placed.symbol.key)})"
    fields = {"Reference": placed.tag, "Value": first.description, "Footprint": "", "Datasheet": ""}
    fields |= {"MPN": first.part, "Manufacturer": "Example Works"} if first.part else {}
    for number, (name, value) in enumerate(fields.items()):
        at = _on_page(placed.x + dx + 4, placed.y + dy + 12)
        effects = f"(effects {_FONT} (justify left){' hide' * (number > 0)})"
        yield f'    (property "{name}" "{value}" (id {number}) (at {at} 0) {effects})'
    yield "  )"


def _segments() -> list[Segment]:
    """Split wherever another wire ends, and each piece once."""
    whole = [(min(a, b), max(a, b)) for wire in WIRES for a, b in pairwise(route(wire))]
    ends = sorted({point for segment in whole for point in segment})
    on = (
        [p for p in ends if a <= p <= b and (p[0] == a[0] == b[0] or p[1] == a[1] == b[1])] for a, b in whole
    )
    return sorted({piece for points in on for piece in pairwise(points)})


def schematic() -> bytes:
    lines = [
        "(kicad_sch (version 20211123) (generator sistema_bridge)",
        f"  (uuid {_uuid('root')})",
        '  (paper "A4")',
    ]
    lines += [
        '  (title_block (title "Guard door with two channels (circuit after ISO/TR 23849)"))',
        "  (lib_symbols",
    ]
    for units in {_units(p.tag)[0].symbol.key: _units(p.tag) for p in PLACED}.values():
        lines += _definition(units)
    lines.append("  )")
    segments = _segments()
    for point in sorted({p for s in segments for p in s if sum(p in other for other in segments) > 2}):
        lines.append(
            f"  (junction (at {_on_page(*point)}) (diameter 0) (color 0 0 0 0) (uuid {_uuid(point)}))"
        )
    for a, b in segments:
        lines.append(
            f"  (wire (pts (xy {_on_page(*a)}) (xy {_on_page(*b)})) {_STROKE.format('default')} (uuid "
            f"{_uuid(a, b)}))"
        )
    for placed in PLACED:
        lines += _symbol(placed)
    lines += ['  (sheet_instances (path "/" (page "1")))', "  (symbol_instances"]
    for placed in PLACED:
        units = _units(placed.tag)
        facts = (
            f'(reference "{placed.tag}") (unit {units.index(placed) + 1}) (value '
            f'"{units[0].description}") (footprint "")'
        )
        lines.append(f'    (path "/{_uuid(placed.tag, placed.symbol.key)}" {facts})')
    return "\n".join([*lines, "  )", ")", ""]).encode()

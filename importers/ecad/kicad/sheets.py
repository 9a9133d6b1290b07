"""A schematic's sheet files, their instances in the hierarchy, and the symbols on them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from component_db.errors import InputError

from ...limits import BUS_MEMBERS, NESTING, SHEET_INSTANCES
from ...text import decode, read_bytes
from .sexpr import Node, parse

Point = tuple[int, int]
UNITS_PER_MM = 10_000


def point(node: Node) -> Point:
    return round(node.number(0) * UNITS_PER_MM), round(node.number(1) * UNITS_PER_MM)


def fields_of(node: Node) -> dict[str, str]:
    return {item.atoms[-2]: item.atoms[-1] for item in node.all("property") if len(item.atoms) > 1}


def on_sheet(symbol: Node, local: Point) -> Point:
    """A library point has y up. It is turned first and mirrored second."""
    x, y = local
    for _ in range(round(symbol.first("at").number(2) / 90) % 4):
        x, y = -y, x
    mirror, (left, top) = symbol.text("mirror"), point(symbol.first("at"))
    return left + (-x if mirror == "y" else x), top - (-y if mirror == "x" else y)


def pin_numbers(pin: Node) -> list[str]:
    """KiCad 10 stacks pins as `[1,2,5-7]`."""
    number = pin.text("number")
    if not re.fullmatch(r"\[.+\]", number):
        return [number]
    numbers = []
    for item in number[1:-1].split(","):
        span = re.fullmatch(r"\s*(\D*)(\d{1,4})-\1(\d{1,4})\s*", item)
        numbers += (
            [f"{span[1]}{n}" for n in range(int(span[2]), int(span[3]) + 1)] if span else [item.strip()]
        )
    return numbers[:BUS_MEMBERS]


class SheetFile:
    def __init__(self, path: Path, data: bytes) -> None:
        self.path, self.text = path, decode(data, path)
        self.root = parse(self.text, path)
        if self.root.name != "kicad_sch":
            raise InputError("this is no schematic of KiCad 6 or later. Open it in KiCad and save it.", path)
        self.version = int(self.root.first("version").number())
        self._library = {symbol.atom(): symbol for symbol in self.root.first("lib_symbols").all("symbol")}

    def refuse(self, problem: str, node: Node) -> InputError:
        return InputError(problem, self.path, f"line {self.text.count(chr(10), 0, node.start) + 1}")

    def definition(self, symbol: Node) -> Node:
        name = symbol.text("lib_name") or symbol.text("lib_id")
        if name not in self._library:
            raise self.refuse(
                f"the symbol {name!r} is not in the file. Open it in KiCad and save it.", symbol
            )
        return self._library[name]

    def drawings(self, symbol: Node, unit: str) -> Iterator[Node]:
        """The pins and lines of this unit and body style, and those common to all."""
        style = symbol.text("convert") or symbol.text("body_style") or "1"
        for part in self.definition(symbol).all("symbol"):
            own_unit, own_style = ["0", "0", *part.atom().split("_")][-2:]
            if own_unit in ("0", unit) and own_style in ("0", style):
                yield from part.children


@dataclass(frozen=True, eq=False)
class Sheet:
    """One use of a file. `path` is the uuids from the root down, and `frame` its box on its parent."""

    file: SheetFile
    name: str
    path: str
    parent: "Sheet | None" = None
    frame: Node | None = None


class Hierarchy:
    def __init__(self, data: bytes, path: Path) -> None:
        self.root = SheetFile(path, data)
        self.files = {path.resolve(): self.root}
        self.sheets = [Sheet(self.root, "", "")]
        for sheet in self.sheets:
            self.sheets += [self._child(sheet, frame) for frame in sheet.file.root.all("sheet")]
            if len(self.sheets) > SHEET_INSTANCES:
                raise InputError(f"more than the limit of {SHEET_INSTANCES:,} sheets.", path)
        self._instances = {each.atom(): each for each in self.root.root.first("symbol_instances").all("path")}

    def _child(self, parent: Sheet, frame: Node) -> Sheet:
        # The two properties have translated names in some files, but always come first.
        name, file_name = (*fields_of(frame).values(), "", "")[:2]
        path = parent.file.path.parent / file_name.replace("\\", "/").replace(
            "${KIPRJMOD}", str(self.root.path.parent)
        )
        if "\0" in file_name or not path.is_file():
            raise parent.file.refuse(f"the sheet file {file_name!r} is missing.", frame)
        if path.resolve() not in self.files:
            self.files[path.resolve()] = SheetFile(path, read_bytes(path))
        above: Sheet | None = parent
        while above:
            if above.file is self.files[path.resolve()] or parent.path.count("/") > NESTING:
                raise parent.file.refuse(
                    f"the sheet {file_name!r} holds itself, or is nested too deeply.", frame
                )
            above = above.parent
        full_name = f"{parent.name}/{name}".lstrip("/")
        return Sheet(
            self.files[path.resolve()], full_name, f"{parent.path}/{frame.text('uuid')}", parent, frame
        )

    def identity(self, sheet: Sheet, symbol: Node) -> tuple[str, str]:
        """Reference and unit. Each use of a sheet has its own, in the root (KiCad 6) or the symbol."""
        wanted = f"/{self.root.root.text('uuid')}{sheet.path}"
        paths = (path for project in symbol.first("instances").all("project") for path in project.all("path"))
        found = next((path for path in paths if path.atom() == wanted), None)
        found = found or self._instances.get(f"{sheet.path}/{symbol.text('uuid')}") or symbol
        return found.text("reference") or fields_of(symbol).get("Reference", "?"), found.text("unit") or "1"

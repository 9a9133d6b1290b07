"""Rows to the XML of a .ssm file: every declared field on every row, and no other."""

import re
import tomllib
import uuid
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from lxml import etree

VERSIONS = {
    "3.0": ("3.0.0", "ISO 13849-1:2023, ISO 13849-2:2012"),
    "2.0.8": ("2.0.8", "ISO 13849-1:2015, ISO 13849-2:2012"),
}
_KINDS = {"i": "integer", "f": "float", "d": "date"}
Value = str | float | None


@cache
def _layout() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("layout.toml").read_text(encoding="utf-8"))


def _fields(group: str, major: str) -> Iterator[tuple[str, str, int]]:
    """Name, kind and size."""
    for word in _layout()["fields"][group].split():
        name, _, size = word.partition("@")[0].partition(":")
        if not size:
            yield from _fields(name, major)
        elif word.partition("@")[2] in ("", major):
            yield (
                name,
                _KINDS.get(size, "string"),
                0 if size in _KINDS else int(size.split("/")[-(major == "3")]),
            )


class Envelope:
    """`cut` collects the fields whose text was longer than the format allows."""

    def __init__(self, version: str, decimal_mark: str, seed: str) -> None:
        self.major, self._head, self._mark, self._seed = version[0], VERSIONS[version], decimal_mark, seed
        self._root, self._count = etree.Element("xmldocdata"), 0
        self.cut: set[str] = set()
        etree.SubElement(self._root, "tiopf", version="2.1")
        tables, self._rows = etree.SubElement(self._root, "tables"), {}
        self._fields = {
            name: list(_fields(name, self.major)) for name in _layout()["tables"][self.major].split()
        }
        for name, fields in self._fields.items():
            table = etree.SubElement(tables, "table", table_name=name)
            declared = etree.SubElement(table, "fields")
            for field, kind, size in fields:
                etree.SubElement(declared, "field", field_name=field, field_kind=kind, field_Size=str(size))
            self._rows[name] = etree.SubElement(table, "rows")

    def new_id(self) -> str:
        self._count += 1
        return str(uuid.uuid5(uuid.NAMESPACE_OID, f"{self._seed} {self._count}")).upper()

    def _text(self, name: str, value: str | float, size: int) -> str:
        if not isinstance(value, str):
            return re.sub(r"E([-+])0", r"E\1", f"{value:.15G}").replace(".", self._mark)
        text = re.sub(r"[\x00-\x09\x0b-\x1f\ufffe\uffff]", " ", value.replace("\r\n", "\n")).replace(
            "\n", "&cr;&lf;"
        )
        if size >= 50 and len(text) > size:
            self.cut.add(name)
            return text[:size]
        return text

    def add(self, table: str, values: Mapping[str, Value]) -> str:
        """Values for fields that this version lacks are left out. Returns the row's id."""
        pairs = (
            word.split("=")
            for word in _layout()["defaults"].get(table.replace("element", "bloc"), "").split()
        )
        defaults = {name: text.replace(",", self._mark) for name, text in pairs}
        if self.major == "2":
            # Readers of 2.x take these for numbers, also where no selector points to them, and fail on FE.
            defaults |= {"nop": "-2", "mttfd": "10"}
        defaults |= {"oid": self.new_id(), "ssmversion": self._head[0], "normversion": self._head[1]}
        row = etree.SubElement(self._rows[table], "row")
        for name, kind, size in self._fields[table]:
            value = values.get(name)
            row.set(
                name,
                defaults.get(name, "0" if kind == "integer" else "")
                if value is None
                else self._text(name, value, size),
            )
        return str(defaults["oid"])

    def to_bytes(self) -> bytes:
        etree.indent(self._root, "\t")
        return (b'<?xml version="1.0"?>\n' + etree.tostring(self._root, encoding="utf-8") + b"\n").replace(
            b"\n", b"\r\n"
        )

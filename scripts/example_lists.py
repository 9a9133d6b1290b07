"""The example as lists in the style of EPLAN and of AutoCAD Electrical. Neither program made them."""

from collections.abc import Iterable, Sequence

from example_drawing import PLACED, WIRES

_DEVICES = [placed for placed in PLACED if placed.description]
_ON_THE_MACHINE = ("B1", "B2", "S1", "M1")


def _text(rows: Iterable[Sequence[str]], separator: str) -> str:
    return "".join(
        separator.join(f'"{cell}"' if separator in cell else cell for cell in row) + "\r\n" for row in rows
    )


def _full(point: str) -> str:
    return f"=A1+{'M1' if point.partition(':')[0] in _ON_THE_MACHINE else 'O1'}-{point}"


def eplan_connections() -> bytes:
    header = [
        f"Betriebsmittel ({side}) / Name des Zielanschlusses (vollständig)" for side in ("Quelle", "Ziel")
    ]
    rows = [["Verbindungsliste"], [], header, *([_full(wire.source), _full(wire.target)] for wire in WIRES)]
    return _text(rows, ";").encode("utf-8-sig")


def eplan_parts() -> bytes:
    rows = [["BMK (vollständig)", "Bestellnummer", "Hersteller", "Funktionstext", "Zusatzfeld [1]"]]
    rows += [[_full(p.tag), p.part, "Example Works" * bool(p.part), p.description, ""] for p in _DEVICES]
    return _text(rows, ";").encode("utf-8-sig")


def autocad_wires() -> bytes:
    rows = [["WIRENO", "CMP1", "PIN1", "CMP2", "PIN2"]]
    rows += [
        [str(number), *wire.source.split(":"), *wire.target.split(":")]
        for number, wire in enumerate(WIRES, 101)
    ]
    return _text(rows, ",").encode()


def autocad_components() -> bytes:
    rows = [
        ["TAGNAME", "DESC1", "MFG", "CAT"],
        *([p.tag, p.description, "Example Works" * bool(p.part), p.part] for p in _DEVICES),
    ]
    return _text(rows, ",").encode()

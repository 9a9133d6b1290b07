"""A symbol's tag: from its label or label formula, or from the text beside it in older drawings."""

import math
import re

from .document import Folio, Placed
from .symbols import number

_TAG = re.compile(r"[-=+]?\d*[A-Z]{1,4}\d+(\.\d+)?")
_SEQUENCES = {"u": ("unit", 1), "t": ("ten", 2), "h": ("hundred", 3)}
_NEAR = 35


def _from_formula(formula: str, placed: Placed) -> str:
    folio, diagram = placed.folio, placed.folio.diagram
    position, total = str(folio.position), str(len(folio.project.folios))
    column = (number(placed.element, "x") - 20) // (number(diagram, "colsize") or 60)
    row = (number(placed.element, "y") - 20) // (number(diagram, "rowsize") or 80)
    variables = {
        "F": diagram.get("folio", "").replace("%id", position).replace("%total", total),
        "f": position,
        "id": position,
        "total": total,
        "M": diagram.get("plant", ""),
        "LM": diagram.get("locmach", ""),
        "c": str(int(column)),
        "l": chr(ord("A") + int(row) % 26),
        "prefix": placed.element.get("prefix", ""),
    }
    variables |= folio.properties
    sequences = {entry.tag: entry.text for entry in placed.listed("sequentialNumbers")}
    for letter, (tag, digits) in _SEQUENCES.items() if "%seq" in formula else ():
        for suffix, ending in (("", ""), ("f", "Folio")):
            saved = sequences.get(tag + ending)
            counts = (saved or "").split(";")
            for n, count in enumerate(counts, 1):
                name = f"seq{letter}{suffix}_{n}"
                if count := count or placed.element.get(name, ""):
                    variables[name] = count.zfill(digits)

    def replaced(piece: str) -> str:
        name = max((name for name in variables if piece.startswith(name)), key=len, default=None)
        return "%" + piece if name is None else variables[name] + piece[len(name) :]

    first, *rest = formula.split("%")
    return first + "".join(map(replaced, rest))


def _stated(placed: Placed) -> str:
    label, formula = placed.information.get("label", ""), placed.information.get("formula")
    # The formula wins over the saved label, which can be stale. But the column depends on a setting
    # outside the file, and a summary folio must not change a tag through the total.
    if formula and not (label and "%" not in label and re.search("%(c|total)", formula)):
        made = _from_formula(formula, placed)
        return made if "%" not in made or not label else label
    return _from_formula(label, placed) if "%" in label else label


def _first_line(text: str) -> str:
    return text.strip().partition("\n")[0].strip()


def labels_on(folio: Folio) -> dict[Placed, str]:
    """The label of each symbol that has terminals, with any further lines; empty where there is none."""
    labels, lacking = {}, []
    for placed in folio.placed:
        if placed.symbol.terminals and "report" not in placed.symbol.link_type:
            label = _stated(placed)
            # Converting an old project makes the symbol's first text its label, even a terminal number.
            own = {text.text for text in placed.symbol.texts}
            if not label or label in own:
                pins = placed.symbol.pin_names(placed.typed) if label or placed.typed else []
                typed = (
                    t.text for t in placed.typed if _TAG.fullmatch(_first_line(t.text)) and t.text not in pins
                )
                found = next((text for text in typed if text not in own), "")
                if label and not found and placed.symbol.link_type != "terminal":
                    lacking.append(placed)
                label = found or ("" if label in pins else label)
            # A rating typed after the tag, as in "2Q1 25A", is no part of it.
            labels[placed] = re.sub(rf"^({_TAG.pattern}) +(?=\d)", r"\1\n", label)
    loose = [
        p
        for p in folio.placed
        if lacking and not p.symbol.terminals and _TAG.fullmatch(_first_line(_stated(p)))
    ]
    pairs = sorted(
        (gap, placed.index, text.index)
        for placed in lacking
        for text in loose
        if (gap := _gap(placed, text)) <= _NEAR
    )
    used: set[int] = set()
    for _, symbol, text_index in pairs:
        if not used & {symbol, text_index} and len(folio.placed[symbol].symbol.terminals) > 2:
            labels[folio.placed[symbol]] = _stated(folio.placed[text_index])
            used |= {symbol, text_index}
    return labels


def _gap(placed: Placed, text: Placed) -> float:
    left, top, right, bottom = placed.box
    x, y = text.on_folio(0, 0)
    return math.hypot(max(left - x, 0, x - right), max(top - y, 0, y - bottom))

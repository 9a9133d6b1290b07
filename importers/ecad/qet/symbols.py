"""A symbol's definition, and the terminal names that its printed texts imply."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ...markup import Element

_PIN_NAME = re.compile(
    r"(?!K[AM]|Q[MF])[A-Z]{0,4}\d{1,3}(\.\d)?[+-]?|[LNUVWAB]|PEN?|[+-]|[+]?\d{1,3}V|[LV][+-]|\d/?[LT]\d|INF/S"
)
_TEXT_TAGS = ("text", "input", "dynamic_text")
_SIDES = "nesw"
_REACH = 40


def number(element: Element, name: str, default: float = 0) -> float:
    try:
        value = float(element.get(name, default))
    except ValueError:
        return default
    return value if abs(value) < 1e6 else default


def rotated(x: float, y: float, degrees: float) -> tuple[float, float]:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return x * cos - y * sin, x * sin + y * cos


def font_size(element: Element) -> float:
    found = re.match(r"[^,]*,(\d{1,3}(?:\.\d+)?),", element.get("font", ""))
    return float(found[1]) if found else number(element, "size", number(element, "font_size", 9))


class Terminal(NamedTuple):
    x: float
    y: float
    side: str
    name: str
    uuid: str

    def sideways(self, x: float, y: float) -> float:
        return x - self.x if self.side in "ns" else y - self.y

    def lengthways(self, x: float, y: float) -> float:
        return abs(y - self.y if self.side in "ns" else x - self.x)


class Printed(NamedTuple):
    """A text and its middle. A `default` is what the symbol shows until the user types something else."""

    text: str
    x: float
    y: float
    default: bool = False


def printed(element: Element, text: str, default: bool = False) -> Printed:
    size = font_size(element)
    half = 0.36 * size * len(text.partition("\n")[0])
    # Each kind of text is placed by another of its points: baseline, middle left, top left.
    dx, dy = {"text": (half, -size / 2), "input": (half + 1, 0)}.get(element.tag, (half + 4, size * 0.8 + 4))
    dx, dy = rotated(dx, dy, number(element, "rotation"))
    return Printed(text.strip(), number(element, "x") + dx, number(element, "y") + dy, default)


class Symbol:
    def __init__(self, path: str, definition: Element) -> None:
        self.definition = definition
        self.stem = path.rpartition("/")[2].removesuffix(".elmt")
        self.link_type = definition.get("link_type", "simple")
        self.facts = {
            k.get("name"): k.text or "" for k in definition.iterfind("kindInformations/kindInformation")
        }
        terminals = (
            Terminal(
                number(t, "x"),
                number(t, "y"),
                t.get("orientation", "n"),
                t.get("name", "").strip("_ "),
                t.get("uuid", ""),
            )
            for t in definition.iterfind("description/terminal")
        )
        self.terminals = sorted(terminals, key=lambda t: (t.side not in "nw", t.x, t.y))
        self._names: dict[tuple[Printed, ...], list[str]] = {}
        self._placed: dict[tuple[str | None, ...], int | None] = {}

    @cached_property
    def names(self) -> tuple[str, ...]:
        by_language = {
            name.get("lang"): name.text for name in self.definition.iterfind("names/name") if name.text
        }
        known = [by_language[language] for language in ("en", "de", "fr") if language in by_language]
        return tuple(dict.fromkeys([*(known or list(by_language.values())[:1]), self.stem]))

    @cached_property
    def texts(self) -> tuple[Printed, ...]:
        # Naming the tags leaves thousands of lines and arcs to lxml.
        elements = (
            e for part in self.definition.iterfind("description") for e in part.iterchildren(*_TEXT_TAGS)
        )
        found = ((e, e.get("text") or e.findtext("text") or "") for e in elements)
        return tuple(printed(e, text, e.tag != "text") for e, text in found if text.strip("_ "))

    @cached_property
    def box(self) -> tuple[float, float, float, float]:
        left, top = -number(self.definition, "hotspot_x"), -number(self.definition, "hotspot_y")
        return left, top, left + number(self.definition, "width"), top + number(self.definition, "height")

    @cached_property
    def facing(self) -> tuple[tuple[int, int], ...]:
        """Pairs of terminals that lie straight across the symbol: nothing else tells what forms a pole."""
        pairs: dict[int, int] = {}
        for first, a in enumerate(self.terminals):
            for second, b in enumerate(self.terminals):
                straight = a.side + b.side in ("ns", "we") and abs(a.sideways(b.x, b.y)) <= 4
                if straight and first not in pairs and second not in pairs.values():
                    pairs[first] = second
        return tuple(pairs.items())

    def terminal_at(self, placed: Element) -> int | None:
        """The terminal that a placed one stands for. Its position is saved 4 units further in."""
        key = placed.get("x"), placed.get("y"), placed.get("orientation")
        if key not in self._placed:
            side = _SIDES[int(number(placed, "orientation")) % 4]
            dx, dy = {"n": (0, -4), "e": (4, 0), "s": (0, 4), "w": (-4, 0)}[side]
            x, y = number(placed, "x") + dx, number(placed, "y") + dy
            fits = [(abs(t.x - x) + abs(t.y - y), i) for i, t in enumerate(self.terminals) if t.side == side]
            self._placed[key] = min(fits)[1] if fits and min(fits)[0] < 2 else None
        return self._placed[key]

    def pin_names(self, typed: tuple[Printed, ...]) -> list[str]:
        """Each terminal's own name, else the text printed beside it, else nothing."""
        if typed not in self._names:
            names = [terminal.name for terminal in self.terminals]
            texts = [t._replace(text=t.text.replace("\n", "/")) for t in (*typed, *self.texts)]
            texts = [text for text in texts if _PIN_NAME.fullmatch(text.text)]
            for side in _SIDES:
                own = [
                    i for i, terminal in enumerate(self.terminals) if terminal.side == side and not names[i]
                ]
                for index, text in self._beside(own, texts):
                    names[index] = text
            self._names[typed] = self._mended(names)
        return self._names[typed]

    def _beside(self, indexes: Sequence[int], texts: Sequence[Printed]) -> Iterator[tuple[int, str]]:
        """Names along one side all stand at the same offset from their terminals, so find that offset.

        Taking each terminal's nearest text would give a three-pole contactor its neighbours' names.
        """
        near = []
        for index in indexes:
            terminal = self.terminals[index]
            for text in texts:
                across, along = terminal.sideways(text.x, text.y), terminal.lengthways(text.x, text.y)
                if abs(across) <= 16 and along <= _REACH:
                    rivals = (
                        t.lengthways(text.x, text.y)
                        for t in self.terminals
                        if t.side != terminal.side and abs(t.sideways(text.x, text.y)) <= 16
                    )
                    if along <= min(rivals, default=_REACH):
                        near.append((across, along + 8 * text.default, index, text.text))
        best: tuple[tuple[int, float], dict[int, tuple[float, str]]] = (0, 0), {}
        for offset in sorted({round(across) for across, *_ in near}):
            chosen: dict[int, tuple[float, str]] = {}
            for across, cost, index, name in near:
                if abs(across - offset) <= 5:
                    candidate = cost + 2 * abs(across), name
                    chosen[index] = min(chosen.get(index, candidate), candidate)
            merit = len(chosen), -sum(cost for cost, _ in chosen.values())
            best = (merit, chosen) if merit > best[0] else best
        found = {index: name for index, (_, name) in best[1].items()}
        for _, index, name in sorted(
            (cost + 2 * abs(across), index, name) for across, cost, index, name in near
        ):
            if index not in found and name not in found.values():
                found[index] = name
        yield from found.items()

    def _mended(self, names: list[str]) -> list[str]:
        """A name printed twice is a slip where the terminal across, 34, lacks its partner 33."""
        for first, second in self.facing:
            partner = names[second][:-1] + "3"
            if (
                names.count(names[first]) > 1
                and re.fullmatch(r"\d4", names[second])
                and partner not in names
                and len(names) > 8
            ):
                names[first] = partner
        return names

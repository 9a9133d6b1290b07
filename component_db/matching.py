"""From what a schematic says of a part to its records. A near match is offered, never used."""

import json
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from .generic import generic_parts
from .records import Part, fold
from .rows import select_parts

# Words that may follow a type name without making it another type.
_NOUNS = re.compile(
    r"safety|relay|module|switch|contactor|sensor|order|no\.?|sicherheits\w+|schütz|relais|schalter|[(),;]*",
    re.I,
)


@dataclass(frozen=True)
class Match:
    """`parts` holds several where revisions or variants share the number or name."""

    parts: tuple[Part, ...] = ()
    find_near: Callable[[], Sequence[Part]] = tuple

    @property
    def near(self) -> Sequence[Part]:
        """Looked for only when asked, as most devices of a drawing are in no library and no function."""
        return self.find_near()[:3]


class Catalogue:
    """Layers of parts, the first that knows a part winning: a project's feeds, the database, the standard."""

    def __init__(
        self,
        connection: sqlite3.Connection | None,
        library_ids: Iterable[int],
        feeds: Sequence[Sequence[Part]] = (),
    ) -> None:
        self._connection, self._library_ids = connection, json.dumps(list(library_ids))
        self._layers = [*map(_index, feeds), None, _index(generic_parts())]
        self._matches: dict[tuple[tuple[str, ...], str], Match] = {}

    def _lookup(self, column: str, key: str) -> Sequence[Part]:
        for layer in self._layers:
            if found := self._stored(f"{column} = ?", key) if layer is None else layer.get((column, key)):
                return found
        return ()

    def _stored(self, condition: str, *parameters: str, limit: int = -1) -> list[Part]:
        if not self._connection:
            return []
        query = (
            f"SELECT part_id FROM search_keys WHERE {condition} AND +library_id IN (SELECT value FROM "
            "json_each(?))"
        )
        return select_parts(self._connection, f"{query} LIMIT {limit}", (*parameters, self._library_ids))

    def stored(self, part_number: str) -> list[Part]:
        """The database's records, whatever the feeds say."""
        return self._stored("number_key = ?", fold(part_number))

    def all_parts(self) -> list[Part]:
        """Those of the feeds and the database, without the generic ones."""
        feeds = (
            part
            for layer in self._layers[:-2]
            if layer
            for key, own in layer.items()
            if key[0] == "number_key"
            for part in own
        )
        return [*feeds, *self._stored("1")]

    def match(self, texts: Sequence[str], manufacturer: str = "") -> Match:
        """By order number, then by exact type name, each also inside a longer text."""
        question = (tuple(texts), manufacturer)
        if question not in self._matches:
            self._matches[question] = self._match(texts, manufacturer)
        return self._matches[question]

    def _match(self, texts: Sequence[str], manufacturer: str) -> Match:
        near: list[Part] = []
        for column in ("number_key", "name_key"):
            for key, before, after in (run for text in texts for run in _runs(text)):
                found = self._lookup(column, key)
                fitting = [part for part in found if _same_maker(manufacturer, part.manufacturer)]
                if column == "name_key":
                    fitting = [p for p in fitting if all(_harmless(word, p.manufacturer) for word in after)]
                elif before or after:
                    # "PNOZ s4" may be one maker's order number, yet "PNOZ s4 C" is another part.
                    fitting = [
                        p
                        for p in fitting
                        if " " not in p.part_number or all(_harmless(w, p.manufacturer) for w in after)
                    ]
                if fitting:
                    named = [
                        p
                        for p in fitting
                        if any(_same_maker(word, p.manufacturer) for word in (*before, *after))
                    ]
                    return Match(tuple(named or fitting))
                near += found
        return Match(find_near=lambda: near or self._similar(texts))

    def _similar(self, texts: Sequence[str]) -> list[Part]:
        """Parts that begin as the text does, give or take its last two characters."""
        keys = [key for key in map(fold, texts) if len(key) >= 5]
        for start in (key[: len(key) - cut] for cut in (0, 1, 2) for key in keys):
            found = [
                p
                for layer in self._layers
                if layer
                for (_, k), own in layer.items()
                if k.startswith(start)
                for p in own
            ]
            for column in ("number_key", "name_key"):
                found += self._stored(f"{column} >= ? AND {column} < ?", start, start + "\uffff", limit=3)
            if found:
                return list({(part.manufacturer, part.identifier): part for part in found}.values())
        return []


def _index(parts: Sequence[Part]) -> dict[tuple[str, str], list[Part]]:
    index: dict[tuple[str, str], list[Part]] = {}
    for part in parts:
        index.setdefault(("number_key", fold(part.part_number)), []).append(part)
        index.setdefault(("name_key", fold(part.name)), []).append(part)
    return index


def _runs(text: str) -> Iterator[tuple[str, list[str], list[str]]]:
    """The whole text, then its runs of words, longest first, each with the words around it."""
    if fold(text):
        yield fold(text), [], []
    # EPLAN puts the maker's code before the number: PILZ.750104.
    words = re.findall(r"[^\s,;()]+", re.sub(r"^([A-Za-z-]{2,})\.(?=\w)", r"\1 ", text))[:40]
    for length in range(min(len(words), 6), 0, -1):
        for start in range(len(words) - length + 1):
            key = fold("".join(words[start : start + length]))
            # A short number inside a text is more likely a voltage or a count.
            if len(key) >= 4 + key[:1].isdigit() and key != fold(text):
                yield key, words[:start], words[start + length :]


def _harmless(word: str, manufacturer: str) -> bool:
    return bool(_NOUNS.fullmatch(word)) or fold(word) in map(fold, manufacturer.split())


def _same_maker(stated: str, recorded: str) -> bool:
    """Schematics shorten makers: PILZ, SIE, SE for Schneider Electric."""
    ours, theirs = re.findall(r"\w+", stated.casefold()), re.findall(r"\w+", recorded.casefold())
    if not stated or not theirs:
        return True
    if not ours or len(ours[0]) < 2:
        return False
    return theirs[0].startswith(ours[0]) or ours[0] in (*theirs, "".join(word[0] for word in theirs))

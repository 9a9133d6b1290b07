"""Editing a file's own text, so that all that is not ours stays as it is."""

from collections.abc import Iterable
from typing import AnyStr

Span = tuple[int, int]


def spliced(original: AnyStr, edits: Iterable[tuple[Span, AnyStr]]) -> AnyStr:
    """Each span replaced by its text. Insertions at one place keep their order."""
    pieces: list[AnyStr] = []
    position = 0
    for (start, end), text in sorted(edits, key=lambda edit: edit[0]):
        pieces += [original[position:start], text]
        position = end
    pieces.append(original[position:])
    return original[:0].join(pieces)

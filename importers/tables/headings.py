"""Finding a table's header, which may take up to three rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import zip_longest

HeaderReader = Callable[[Sequence[str]], dict[str, int] | None]

_MOST_ROWS = 3
_VALUE = re.compile(r"[<>≤≥]?\s*[-+]?\d[\d.,' ]*(e[-+]?\d+)?\s*%?", re.I)
_BRACKETED = re.compile(r"[\[(][^:]*[\])]")


@dataclass(frozen=True)
class Heading:
    """`start` and `end` are the slice of the given rows that the header takes."""

    start: int
    end: int
    titles: Sequence[str]
    columns: dict[str, int]


def stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Two rows of titles as one. An upper title also covers the blanks to its right that have a lower one.

    >>> stacked(["From", "", "To", "", "Colour"], ["Tag", "Pin", "Tag", "Pin"])
    ['From Tag', 'From Pin', 'To Tag', 'To Pin', 'Colour']
    """
    titles, group = [], ""
    for above, below in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
        if not below or below == above or (above and above.endswith(f" {below}")):
            group = ""
            titles.append(above)
        else:
            group = above or group
            titles.append(f"{group} {below}".strip())
    return titles


def _could_be_titles(cells: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    return bool(filled) and not any(map(_VALUE.fullmatch, filled))


def _read_together(
    upper: Sequence[str], lower: Sequence[str], read_header: HeaderReader
) -> tuple[list[str], dict[str, int]]:
    """The titles and fields of two rows. A group's title is left out where only the lower one is known."""
    joined = stacked(upper, lower)
    alone = [below.strip() or title for title, below in zip_longest(joined, lower, fillvalue="")]
    titles, other, columns = joined, alone, read_header(joined)
    if not columns:
        titles, other, columns = alone, joined, read_header(alone)
    if not columns:
        return titles, {}
    for index in range(len(titles)):
        if index not in columns.values() and titles[index] != other[index]:
            trial = [*titles[:index], other[index], *titles[index + 1 :]]
            found = read_header(trial) or {}
            if len(found) > len(columns):
                titles, columns = trial, found
    return titles, columns


def _only_adds_to(heading: Heading, cells: Sequence[str]) -> bool:
    """True for a row of units in brackets, or one into which the first known title is merged down."""
    pairs = list(zip_longest(map(str.strip, heading.titles), map(str.strip, cells), fillvalue=""))
    own = [below for above, below in pairs if below and below != above]
    above, below = pairs[min(heading.columns.values())]
    return bool(own) and (above == below or all(map(_BRACKETED.fullmatch, own)))


def _heading_at(rows: Sequence[Sequence[str]], start: int, read_header: HeaderReader) -> Heading | None:
    titles = rows[start]
    best = Heading(start, start + 1, titles, read_header(titles) or {})
    if not _could_be_titles(titles):
        return best if best.columns else None
    for end, cells in enumerate(rows[start + 1 : start + _MOST_ROWS], start + 2):
        if not _could_be_titles(cells):
            break
        alone = read_header(cells) or {}
        joined, columns = _read_together(titles, cells, read_header)
        if len(columns) > len(best.columns or alone):
            best = Heading(start, end, joined, columns)
        elif best.columns and _only_adds_to(best, cells):
            best = Heading(start, end, stacked(best.titles, cells), best.columns)
        elif best.columns or alone or sum(bool(title.strip()) for title in rows[start]) < 2:
            break
        titles = best.titles if best.columns else joined
    if best.end - start > 2 and (lower := _heading_at(rows, start + 1, read_header)):
        return best if len(best.columns) > len(lower.columns) else None
    return best if best.columns else None


def find_heading(rows: Sequence[Sequence[str]], read_header: HeaderReader, within: int) -> Heading | None:
    """The first header that `read_header` accepts and that starts within so many rows."""
    for start, cells in enumerate(rows[:within]):
        if any(map(str.strip, cells)) and (heading := _heading_at(rows, start, read_header)):
            return heading
    return None

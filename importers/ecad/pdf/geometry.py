"""Rectangles, and finding those near a place. y grows downward."""

from collections.abc import Iterable, Sequence
from math import hypot
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")
Point = tuple[float, float]
_Entry = tuple[float, float, float, float, T]
_CELL, _LARGE, _FEW = 12.0, 10.0, 30


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def size(self) -> float:
        """The longer side."""
        return max(self.right - self.left, self.bottom - self.top)

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, by: float) -> "Rect":
        return Rect(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def scaled(self, factor: float) -> "Rect":
        return Rect(self.left * factor, self.top * factor, self.right * factor, self.bottom * factor)

    def has(self, point: Point, margin: float = 0.0) -> bool:
        x, y = point
        return (
            self.left - margin <= x <= self.right + margin and self.top - margin <= y <= self.bottom + margin
        )

    def holds(self, other: "Rect", margin: float = 0.0) -> bool:
        return self.has(other[:2], margin) and self.has(other[2:], margin)

    def gaps(self, other: "Rect") -> Point:
        """The free room between the two, sideways and up or down; 0 where they overlap."""
        return (
            max(self.left - other.right, other.left - self.right, 0.0),
            max(self.top - other.bottom, other.top - self.bottom, 0.0),
        )

    def distance(self, other: "Rect") -> float:
        return hypot(*self.gaps(other))


def at(point: Point) -> Rect:
    return Rect(point[0], point[1], point[0], point[1])


def around(points: Iterable[Point]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs), max(ys))


def union(rects: Iterable[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return Rect(min(lefts), min(tops), max(rights), max(bottoms))


class Grid(Generic[T]):
    """Things by the squares of the page that their rectangles touch. The few large ones are kept apart."""

    def __init__(self, entries: Iterable[tuple[Rect, T]] = ()) -> None:
        self._cells: dict[tuple[int, int], list[_Entry[T]]] = {}
        self._all: list[_Entry[T]] = []
        self._large: list[_Entry[T]] = []
        for rect, thing in entries:
            self.add(rect, thing)

    def add(self, rect: Rect, thing: T) -> None:
        left, top, right, bottom = rect
        entry = (left, top, right, bottom, thing)
        self._all.append(entry)
        if right - left > _LARGE or bottom - top > _LARGE:
            self._large.append(entry)
            return
        # It is filed by its top left corner alone, so a search looks that much farther left and up.
        self._cells.setdefault((int(left // _CELL), int(top // _CELL)), []).append(entry)

    def near(self, rect: Sequence[float], margin: float = 0.0) -> list[T]:
        """The things whose rectangles touch this one, if it is grown by the margin."""
        if not (entries := self._all):
            return []
        left, top, right, bottom = rect[0] - margin, rect[1] - margin, rect[2] + margin, rect[3] + margin
        if len(entries) > _FEW:
            columns = range(int((left - _LARGE) // _CELL), int(right // _CELL) + 1)
            rows = range(int((top - _LARGE) // _CELL), int(bottom // _CELL) + 1)
            if 2 * len(columns) * len(rows) < len(entries):
                entries = self._large.copy()
                for column in columns:
                    for row in rows:
                        if cell := self._cells.get((column, row)):
                            entries += cell
        return [e[4] for e in entries if e[0] <= right and left <= e[2] and e[1] <= bottom and top <= e[3]]

"""Free space on a sheet, so that an annotation covers nothing."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, *points: tuple[float, float]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def sides(self) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
        left, top, right, bottom = self
        return pairwise(((left, top), (right, top), (right, bottom), (left, bottom), (left, top)))

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def scaled(self, factor: float) -> "Box":
        return Box(*(value * factor for value in self))

    def gap_to(self, other: "Box") -> float:
        across = max(self.left - other.right, other.left - self.right, 0)
        return math.hypot(across, max(self.top - other.bottom, other.top - self.bottom, 0))


class Space:
    """A grid of cells within `frame`; each row is one integer, with a bit for each taken cell."""

    def __init__(self, frame: Box, cell: float) -> None:
        self.frame = frame
        self._cell = max(cell, (frame.right - frame.left) / 1000, (frame.bottom - frame.top) / 1000)
        self._width = max(0, int((frame.right - frame.left) / self._cell))
        self._rows = [0] * max(0, int((frame.bottom - frame.top) / self._cell))

    def _column(self, x: float) -> int:
        return math.floor((x - self.frame.left) / self._cell)

    def _row(self, y: float) -> int:
        return math.floor((y - self.frame.top) / self._cell)

    def take(self, box: Box) -> None:
        first, last = max(0, self._column(box.left)), min(self._width - 1, self._column(box.right))
        if first <= last:
            mask = (1 << last + 1) - (1 << first)
            for row in range(max(0, self._row(box.top)), min(len(self._rows), self._row(box.bottom) + 1)):
                self._rows[row] |= mask

    def take_line(self, start: tuple[float, float], end: tuple[float, float]) -> None:
        slant = min(abs(end[0] - start[0]), abs(end[1] - start[1]))
        steps = min(500, int(slant / self._cell) + 1)
        points = [
            (start[0] + (end[0] - start[0]) * n / steps, start[1] + (end[1] - start[1]) * n / steps)
            for n in range(steps + 1)
        ]
        for index in range(steps):
            self.take(Box.around(points[index], points[index + 1]).grown(self._cell / 2))

    def place(self, width: float, height: float, near: Box, within: float = math.inf) -> Box | None:
        """Take the free place nearest to `near`; of equal ones, that level with it and to its right."""
        columns, rows = math.ceil(width / self._cell), math.ceil(height / self._cell)
        middle = (near.top + near.bottom - height) / 2
        best: tuple[float, Box] | None = None
        for row in sorted(range(len(self._rows) - rows + 1), key=lambda row: abs(row - self._row(middle))):
            top = self.frame.top + row * self._cell
            lean = abs(top - middle) / 4
            if best and max(near.top - top - height, top - near.bottom, 0) + lean >= best[0]:
                continue
            for column in self._nearest_columns(row, rows, columns, near):
                left = self.frame.left + column * self._cell
                box = Box(left, top, left + width, top + height)
                cost = box.gap_to(near) + lean + abs(left + width / 2 - near.right) / 50
                best = (cost, box) if not best or cost < best[0] else best
        if not best or best[1].gap_to(near) > within:
            return None
        self.take(best[1])
        return best[1]

    def label(
        self, tag: str, text: str, size: Callable[[str], tuple[float, float]], near: Box
    ) -> tuple[Box, str] | None:
        """A place for a device's label.

        It stands close to its symbol with room on its far side, lest it be read as a neighbour's.
        Where it cannot, it repeats the tag.
        """
        line = size(text)[1]
        for wording, within, room in ((text, line, 1.5 * line), (f"{tag}: {text}", math.inf, 0)):
            width, height = size(wording + " " * (1 + len(wording) // 8))
            if place := self.place(width + room, height, near, within):
                left = min(max((near.left + near.right - width) / 2, place.left), place.left + room)
                return Box(left, place.top, left + width, place.bottom), wording
        return None

    def _nearest_columns(self, row: int, rows: int, columns: int, near: Box) -> list[int]:
        """The first free column to the right of `near`, and that to its left, for a box of this size."""
        taken = 1 << self._width
        for bits in self._rows[row : row + rows]:
            taken |= bits
        reach = 1
        while reach < columns:
            taken |= taken >> min(reach, columns - reach)
            reach += min(reach, columns - reach)
        free = ~taken & ((1 << self._width) - 1)
        start = min(max(0, self._column((near.left + near.right) / 2) - columns // 2), self._width)
        right, left = free >> start, free & ((1 << start) - 1)
        nearest = []
        if right:
            nearest.append(start + (right & -right).bit_length() - 1)  # its lowest bit
        if left:
            nearest.append(left.bit_length() - 1)
        return nearest


def text_width(text: str, height: float) -> float:
    """A generous width in a wide sans-serif font of this size."""
    narrow = sum(letter in " .,:;il|!'()-" for letter in text)
    wide = sum(letter in "MWmw@%" or ord(letter) > 0x2E7F for letter in text)
    return height * (0.66 * len(text) - 0.22 * narrow + 0.36 * wide)

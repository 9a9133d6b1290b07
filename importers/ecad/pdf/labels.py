"""Which strokes a text was drawn with.

CAD programs print symbol by symbol: EPLAN a symbol's texts and then its lines, QElectroTech the other way
round. Where a page shows such an order, it settles which of two near symbols a text belongs to.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from .figures import rect_of
from .geometry import Grid, Rect, around, union
from .ink import Text, Trace
from .spelling import is_a_place
from .strokes import Slant

A = TypeVar("A")
B = TypeVar("B")
_NEAR, _FAR = 10.0, 30.0
TOGETHER, BESIDE, APART = 0.0, 1.5, 3.5


@dataclass(eq=False, slots=True)
class Label:
    """`orders` are those of the strokes that it was drawn with, and `beside` is the first of these; None if
    the page shows no order. `rank` counts the texts of its size that were drawn with them before it.
    `used` is set once it names something."""

    text: str
    rect: Rect
    size: float
    upright: bool
    order: int
    orders: range
    beside: Rect | None
    rank: int
    on_a_wire: bool = False
    used: bool = False

    def doubt(self, orders: Sequence[int], rect: Rect) -> float:
        """How much farther, in effect, it is from a symbol for not being drawn with it."""
        if self.beside is None:
            return BESIDE
        first = bisect_left(orders, self.orders.start)
        if first < len(orders) and orders[first] in self.orders:
            return TOGETHER
        return BESIDE if rect.holds(self.beside, 1.0) else APART


def _shows_an_order(one_way: Sequence[float], other_way: Sequence[float]) -> bool:
    """True if the texts stand far more often at the stroke that is drawn on the one side of them."""
    pairs = list(zip(one_way, other_way, strict=True))
    ayes = sum(one < _NEAR and other > one + _NEAR / 2 for one, other in pairs)
    noes = sum(other < _NEAR and one > other + _NEAR / 2 for one, other in pairs)
    return ayes > max(1, 2 * noes) and sum(one < _NEAR for one in one_way) > len(pairs) / 3


def labels_of(texts: Sequence[Text], traces: Sequence[Trace], slashes: Sequence[Slant]) -> list[Label]:
    strokes = [trace.order for trace in traces]
    written = [text.order for text in texts]
    rects: dict[int, Rect] = {}

    def rect_at(index: int) -> Rect | None:
        if not 0 <= index < len(traces):
            return None
        if index not in rects:
            rects[index] = around(traces[index].points)
        return rects[index]

    runs: dict[int, list[Text]] = {}  # by the stroke that follows them
    for text in texts:
        runs.setdefault(bisect_left(strokes, text.order), []).append(text)

    def distance(index: int, run: Sequence[Text]) -> float:
        rect = rect_at(index)
        return min(rect.distance(text.rect) for text in run) if rect else _FAR

    to_next = [distance(index, run[-3:]) for index, run in runs.items()]
    to_last = [distance(index - 1, run[:3]) for index, run in runs.items()]
    texts_first = _shows_an_order(to_next, to_last)
    has_an_order = texts_first or _shows_an_order(to_last, to_next)
    slashed = {slash.order: rect_of(slash) for slash in slashes}
    crosses = [rect.centre for rect in slashed.values()]

    labels = []
    for index, run in runs.items():
        orders, beside, slash = range(0), None, None
        if has_an_order and texts_first and index < len(strokes):
            following = bisect_left(written, strokes[index])
            orders = range(
                strokes[index], written[following] if following < len(written) else strokes[-1] + 1
            )
            beside, slash = rect_at(index), slashed.get(strokes[index])
            if slash and sum(slash.has(centre, -0.5) for centre in crosses) > 1:
                slash = None  # the cross of a circuit breaker
        elif has_an_order and not texts_first and index > 0:
            earlier = bisect_left(written, strokes[index - 1])
            orders = range(written[earlier - 1] if earlier else 0, strokes[index - 1] + 1)
            beside = rect_at(index - 1)
        sizes: Counter[float] = Counter()
        for text in run:
            rank = sizes[text.size]
            sizes[text.size] += 1
            on_a_wire = slash is not None and slash.distance(text.rect) < 12
            labels.append(Label(*text, orders, beside, rank, on_a_wire))
    return labels


def with_wrapped_tags_joined(texts: Sequence[Text]) -> list[Text]:
    """The texts, where a tag whose plant and location stand on the lines above it is one text."""
    places = [text for text in texts if is_a_place(text.text) and text.upright]
    grid = Grid((text.rect, text) for text in places)
    taken, joined = set(), []
    for text in texts:
        top = text
        while places and text.upright and text.text[0] in "+-" and not is_a_place(text.text):
            line = top.rect._replace(top=top.rect.top - 0.7 * top.size, bottom=top.rect.top - 0.01)
            above = (
                each for each in grid.near(line) if abs(each.size - top.size) < 0.1 and each not in taken
            )
            if not (upper := next(above, None)):
                break
            taken.add(top := upper)
            text = text._replace(text=upper.text + text.text, rect=union((upper.rect, text.rect)))
        joined.append(text)
    return [text for text in joined if text not in taken]


def best_pairs(offers: Iterable[tuple[float, A, B]]) -> list[tuple[A, B]]:
    """The cheapest pairs, in which each thing of either side occurs once."""
    taken: set[int] = set()
    pairs = []
    for _, first, second in sorted(offers, key=lambda offer: offer[0]):
        if id(first) not in taken and id(second) not in taken:
            taken |= {id(first), id(second)}
            pairs.append((first, second))
    return pairs

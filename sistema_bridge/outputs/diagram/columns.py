"""The columns of a panel. Parts are put in one by one, each where its wires are shortest and cross least.

A column has cells: 2n is the gap above row n, and 2n + 1 that row. A cell belongs to one part or to one run
of wire, so no wire meets a symbol and no two wires lie on each other.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from .parts import Column, Part, Run, Shape
from .rows import Rows

_CROSSING, _NEW_COLUMN, _BEND_BELOW = 1.5, 0.7, 0.3


@dataclass(frozen=True)
class Lane:
    """One column of the panel, with the columns of parts that stand in it."""

    cells: Mapping[int, Part | Run]
    holds: tuple[tuple[Part, Column], ...] = ()

    def fits(self, other: "Lane") -> bool:
        return all(self.cells.get(cell, owner) == owner for cell, owner in other.cells.items())

    def joined(self, other: "Lane") -> "Lane":
        return Lane({**self.cells, **other.cells}, (*self.holds, *other.holds))


# What is put in at once: the columns of a wide part, or a string of parts in series.
Unit = Sequence[Lane]


def lanes_of(rows: Rows, rails: Collection[Run]) -> list[Lane]:
    waiting = _units(rows, rails)
    runs = {id(unit): _runs(unit).difference(rails) for unit in waiting}
    lanes: list[Lane] = []
    reached: set[Run] = set()
    while waiting:
        unit = max(waiting, key=lambda u: (bool(runs[id(u)] & reached), len(u), len(runs[id(u)] & reached)))
        waiting = [each for each in waiting if each is not unit]
        trials = (
            trial
            for order in _orders(unit, lanes, rails)
            for start in range(len(lanes), -1, -1)
            for reuse in (True, False)
            if (trial := _put(lanes, order, start, rails, reuse=reuse))
        )
        lanes = min(trials, key=lambda trial: _cost(trial, rows, rails))
        reached |= runs[id(unit)]
    return lanes


def _runs(unit: Unit) -> set[Run]:
    return {owner for lane in unit for owner in lane.cells.values() if isinstance(owner, Run)}


def _lane(rows: Rows, part: Part, column: Column) -> Lane:
    own = 2 * rows.of_part[part] + 1
    cells: dict[int, Part | Run] = {own: part}
    if column.top:
        cells |= dict.fromkeys(range(2 * rows.of_run[column.top.run], own), column.top.run)
    if column.bottom:
        cells |= dict.fromkeys(range(own + 1, 2 * rows.of_run[column.bottom.run] + 1), column.bottom.run)
    return Lane(cells, ((part, column),))


def _units(rows: Rows, rails: Collection[Run]) -> list[Unit]:
    """A part stands straight below another if each of its columns goes on from one of that part's."""
    count = Counter(port.run for part in rows.of_part for port in part.ports)
    units: list[list[Lane]] = []
    ending_at: dict[Run, tuple[int, int]] = {}  # the unit and the lane in it
    for part in sorted(rows.of_part, key=rows.of_part.__getitem__):
        places = [ending_at[port.run] for port in part.tops if port.run in ending_at]
        is_in_series = len(places) == len(part.columns) and all(
            unit == places[0][0] and len(units[unit]) == len(places) for unit, _ in places
        )
        has_an_order = part.shape is Shape.BOX and any(column.contact for column in part.columns)
        if not is_in_series or (has_an_order and len(places) > 1):
            places = [(len(units), lane) for lane in range(len(part.columns))]
            units.append([Lane({}) for _ in places])
        for column, (unit, lane) in zip(part.columns, places, strict=True):
            units[unit][lane] = units[unit][lane].joined(_lane(rows, part, column))
            if column.bottom and count[column.bottom.run] == 2 and column.bottom.run not in rails:
                ending_at[column.bottom.run] = (unit, lane)
    return list(units)


def _orders(unit: Unit, lanes: Sequence[Lane], rails: Collection[Run]) -> Iterator[Unit]:
    """The part's columns as they are and, for a box, in the order of the wires that are there already."""
    yield unit
    if len(unit) > 1 and unit[0].holds[0][0].shape is Shape.BOX:
        place = {run: index for index, lane in enumerate(lanes) for run in _runs([lane]) if run not in rails}
        for unwired in (-1, len(lanes)):
            order = sorted(
                unit,
                key=lambda lane: (
                    bool(lane.holds[0][1].contact),
                    min((place[run] for run in _runs([lane]) if run in place), default=unwired),
                ),
            )
            if order != list(unit):
                yield order


def _put(
    given: Sequence[Lane], unit: Unit, start: int, rails: Collection[Run], *, reuse: bool
) -> list[Lane] | None:
    """The lanes with the unit put in from `start` on; None if it does not fit there."""
    lanes, index = list(given), start
    may_stretch = reuse and unit[0].holds[0][0].shape is Shape.BOX
    body = Lane({cell: owner for cell, owner in unit[0].cells.items() if isinstance(owner, Part)})
    for number, lane in enumerate(unit):
        if may_stretch and number:  # to where this column's wire comes down
            runs = _runs([lane]).difference(rails)
            ahead = (n for n in range(index, len(lanes)) if runs & _runs([lanes[n]]) and lanes[n].fits(lane))
            goal = next(ahead, index)
            if goal - index <= 2 and all(each.fits(body) for each in lanes[index:goal]):
                lanes[index:goal] = [each.joined(body) for each in lanes[index:goal]]
                index = goal
        if not (reuse and index < len(lanes) and lanes[index].fits(lane)):
            lanes.insert(index, _between(lanes, index))
            if not lanes[index].fits(lane):
                return None
        lanes[index] = lanes[index].joined(lane)
        index += 1
    return lanes


def _between(lanes: Sequence[Lane], index: int) -> Lane:
    """A new lane, in which the parts on both sides of it go on."""
    if not 0 < index < len(lanes):
        return Lane({})
    left, right = lanes[index - 1].cells, lanes[index].cells
    return Lane({c: owner for c, owner in left.items() if isinstance(owner, Part) and right.get(c) is owner})


def _cost(lanes: Sequence[Lane], rows: Rows, rails: Collection[Run]) -> float:
    places: dict[Run, list[int]] = defaultdict(list)
    fed_at: dict[Run, list[int]] = defaultdict(list)
    for index, lane in enumerate(lanes):
        for _, column in lane.holds:
            for port in column.ports:
                places[port.run].append(index)
            if column.bottom:
                fed_at[column.bottom.run].append(index)
    cost = _NEW_COLUMN * len(lanes)
    for run, own in places.items():
        if run not in rails and own[0] != own[-1]:
            gap = 2 * rows.of_run[run]
            crossed = sum(lane.cells.get(gap, run) != run for lane in lanes[own[0] : own[-1]])
            bends = sum(own.count(index) == 1 for index in fed_at[run])
            cost += own[-1] - own[0] + _CROSSING * crossed + _BEND_BELOW * bends
    return cost

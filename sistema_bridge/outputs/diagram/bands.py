"""Panels side by side between their rails, in as many bands as the width needs."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from importers.ecad.netlist import natural

from ...model.circuit import Side
from ..annotations.space import text_width
from .canvas import Strip, text
from .marks import Marks
from .panel import Lead, Panel, bar, drawn, leads_of
from .parts import Run
from .symbols import SMALL, Symbols
from .wording import Wording

_RAIL, _EDGE = 14, 8


def rail_name(wording: Wording, run: Run) -> str:
    return wording.name(wording.circuit.wires[run.wire].name)


def _places(panels: Sequence[Panel], wording: Wording) -> tuple[list[float], dict[Run, float], float]:
    """The left edge of each panel, where each rail begins, and the band's width.

    A rail's name stands ahead of the first panel that uses it.
    """
    lefts, starts, x = [], dict[Run, float](), float(_EDGE)
    for panel in panels:
        if new := [run for run in panel.rails if run not in starts]:
            x += round(max(text_width(rail_name(wording, run), SMALL) * 1.06 for run in new)) + 6
            starts |= dict.fromkeys(new, x)
        lefts.append(x)
        x += round(panel.width) + _EDGE
    return lefts, starts, x


def band_width(panels: Sequence[Panel], wording: Wording) -> float:
    return _places(panels, wording)[2]


def bands_of(panels: Sequence[Panel], wording: Wording, width: float) -> list[list[Panel]]:
    """Each panel goes into the first band that has room for it."""
    bands: list[list[Panel]] = []
    for panel in panels:
        band = next((each for each in bands if band_width([*each, panel], wording) <= width), None)
        if band is None:
            bands.append([panel])
        else:
            band.append(panel)
    return bands


def _tracks(panels: Sequence[Panel], side: Side, wording: Wording) -> dict[Run, int]:
    """Rails that no panel lies under together share a track."""
    used: dict[Run, list[int]] = defaultdict(list)
    for index, panel in enumerate(panels):
        for run in sorted(panel.rails, key=lambda run: natural(rail_name(wording, run))):
            if panel.rails[run] is side:
                used[run].append(index)
    tracks: dict[Run, int] = {}
    for run, own in used.items():
        busy = {track for other, track in tracks.items() if used[other][-1] >= own[0]}
        tracks[run] = min(set(range(len(busy) + 1)) - busy)
    return tracks


def band_drawn(panels: Sequence[Panel], wording: Wording, symbols: Symbols, marks: Marks) -> Strip:
    lefts, starts, width = _places(panels, wording)
    upper, lower = _tracks(panels, Side.SUPPLY, wording), _tracks(panels, Side.RETURN, wording)
    top = _EDGE + _RAIL * (max(upper.values(), default=-1) + 1)
    bottom = top + max(panel.height for panel in panels)
    levels: dict[Run, float] = {run: _EDGE + 4 + _RAIL * track for run, track in upper.items()}
    levels |= {run: bottom + 8 + _RAIL * track for run, track in lower.items()}
    content, leads = list[str](), list[Lead]()
    for panel, left in zip(panels, lefts, strict=True):
        own = leads_of(panel, symbols, (left, top), levels)
        content += drawn(panel, own, symbols, marks, (left, top))
        leads += own
    content += _rails(leads, starts, levels, wording, marks)
    return Strip(width, max([bottom, *levels.values()]) + 2 * _EDGE, "".join(content))


def _rails(
    leads: Sequence[Lead],
    starts: Mapping[Run, float],
    levels: Mapping[Run, float],
    wording: Wording,
    marks: Marks,
) -> Iterator[str]:
    for run, level in levels.items():
        xs = [lead.start[0] for lead in leads if lead.port.run == run]
        yield text(
            (starts[run] - 4, level + 3.5), rail_name(wording, run), SMALL, "end", role="label", bold=True
        )
        yield from bar(starts[run], max(xs) + 8, level, xs, marks.pen_of(run.wire))

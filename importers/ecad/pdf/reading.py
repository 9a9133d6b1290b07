"""Reading one page: from its strokes and texts to a sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from . import naming
from .bodies import Bodies, Shape, bodies_of, mated_plugs
from .boxes import box_bodies, boxed
from .doubts import doubts_of
from .figures import Figures, figures_of, without_cable_lines
from .frame import Frame, is_drawing
from .geometry import Grid, Rect, around, at
from .ink import Text, Trace
from .labels import Label, labels_of, with_wrapped_tags_joined
from .sheet import Arrow, Core, Sheet, Symbol, Terminal
from .spelling import names_a_cable, speaks_of_a_bridge
from .strokes import Strokes
from .symbols import Named, symbols_of
from .tagging import adopted_tags, inherited_tags, printed_tags
from .wires import End, wires_of


def _in_the_drawing(strokes: Strokes, frame: Frame) -> Strokes:
    area, corner = frame.area, frame.corner
    return Strokes(
        [line for line in strokes.lines if is_drawing(line.rect, area, corner)],
        [slant for slant in strokes.slants if is_drawing(at(slant.start), area, corner)],
        [mark for mark in strokes.marks if is_drawing(mark.rect, area, corner)],
        [
            each
            for each in strokes.outlines
            if is_drawing(each.rect, area, corner) and not each.rect.holds(area, 1)
        ],
        strokes.curves,
    )


def _wire_ends(found: Bodies, ends: Sequence[End]) -> list[End]:
    """Those of lines that reach a symbol or run across the page. The others are cables and tables."""
    wired = {found.net_of[port.end.node] for body in found.bodies for port in body.ports if port.wired}
    long = (end for end in ends if end.run.length > 4.5)
    return [end for end in long if found.net_of[end.node] in wired or end.run.length > 100]


def _with_all_arrows(found: Bodies, labels: Sequence[Label]) -> Bodies:
    naming.find_other_arrows(found.bodies, labels)
    bare = naming.bare_arrows(_wire_ends(found, found.open_ends), labels)
    taken = {body.ports[0].end for body in bare}
    open_ends = [end for end in found.open_ends if end not in taken]
    return replace(found, bodies=[*found.bodies, *bare], open_ends=open_ends)


def _named(found: Bodies, figures: Figures, labels: Sequence[Label], frame: Frame) -> Named:
    """Tags are given out first, then the terminals' names."""
    boxes = box_bodies(figures.boxes)
    printed = printed_tags(found.bodies, list(boxes), labels)
    in_boxes = boxed(found, boxes, printed)
    symbols = [body for body in found.bodies if body.shape is not Shape.ARROW]
    naming.name_terminals([*symbols, *boxes], in_boxes, found.net_of, labels)
    free = [body for body in symbols if body not in in_boxes.owners]
    printed |= adopted_tags([body for body in free if body not in printed], labels)
    inherited = inherited_tags(free, printed, figures.links, labels)
    return Named(frame, found, list(boxes), in_boxes, labels, printed, inherited)


def _usual_blade(symbols: Sequence[Symbol], figures: Figures) -> float | None:
    contacts = Grid((each.rect, each) for each in symbols if each.shape is Shape.CONTACT and each.pairs)
    lengths = [around(blade[:2]).size for blade in figures.blades if contacts.near(at(blade.foot))]
    return median(lengths) if lengths else None


def _bridge_texts(page: Named) -> Iterator[tuple[str, Rect]]:
    """In a device's box, a text without a figure only says what a terminal is for."""
    for label in (label for label in page.labels if speaks_of_a_bridge(label.text)):
        is_in_a_box = any(box.rect.holds(label.rect) for box in page.boxed.devices)
        if not is_in_a_box or any(map(str.isdigit, label.text)):
            yield label.text, label.rect


def read_sheet(
    traces: Sequence[Trace], strokes: Strokes, texts: Sequence[Text], frame: Frame, scale: float
) -> Sheet:
    figures = figures_of(_in_the_drawing(strokes, frame))
    titles = set(frame.titles)
    drawn = [text for text in texts if text not in titles and text.rect.bottom > frame.area.top]
    figures = without_cable_lines(figures, [text.rect for text in drawn if names_a_cable(text.text)])
    wires = wires_of(figures)
    labels = labels_of(with_wrapped_tags_joined(drawn), traces, figures.slashes)
    found = _with_all_arrows(bodies_of(figures, wires), labels)
    arrow_texts = naming.arrow_texts([body for body in found.bodies if body.shape is Shape.ARROW], labels)
    page = _named(found, figures, labels, frame)
    core_names = naming.core_names(wires.cores, labels)
    supplies = naming.supply_ends(_wire_ends(found, page.boxed.open_ends), labels)
    open_ends = [end for end in page.boxed.open_ends if end not in supplies]
    page = replace(page, boxed=replace(page.boxed, open_ends=open_ends))

    symbols = list(symbols_of(page))
    for (node, point, _, _), name in supplies.items():
        symbols.append(Symbol("", Shape.TERMINAL, at(point), (Terminal(name, (node,), point),), (), ()))
    arrows = [
        Arrow(name, page.place_at(body.rect.centre), target, port.end.node, body.rect.centre, rect)
        for body, (name, target, rect) in arrow_texts.items()
        for port in body.ports
        if port.wired and body not in page.boxed.owners
    ]
    nodes = [node for symbol in symbols for terminal in symbol.terminals for node in terminal.nodes]
    nodes += [*(arrow.node for arrow in arrows), *(node for core in wires.cores for node in core[:2])]
    used = {found.net_of[node] for node in nodes}
    pieces = [piece for piece in wires.pieces if found.net_of[piece[0]] in used]
    own = ((body, label) for body, label in page.printed.items() if body not in page.boxed.owners)
    return Sheet(
        scale=scale,
        frame=frame,
        nodes=wires.nodes,
        pieces=[
            *pieces,
            *wires.bridges,
            *mated_plugs([x for x in found.bodies if x not in page.boxed.owners]),
        ],
        symbols=symbols,
        arrows=arrows,
        cores=[Core(core_names.get(core, ""), *core) for core in wires.cores],
        doubts=doubts_of(page, wires, figures),
        tags=[(tag, label.rect) for body, label in own if (tag := page.tag_of(body)[0])],
        blade=_usual_blade(symbols, figures),
        taken=[*(label.rect for label in labels if label.used), *(box.rect for box in page.boxed.devices)],
        wire_names=naming.wire_names(wires, found.net_of, labels),
        bridge_texts=list(_bridge_texts(page)),
    )

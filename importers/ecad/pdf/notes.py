"""What a PDF says beside its lines: texts that speak of a bridge, and markup that a viewer has added."""

import re
from collections.abc import Iterator, Sequence

from ..netlist import Net
from ..remarks import Terminals
from . import problems
from .devices import Placed
from .geometry import Rect, at
from .pages import Page
from .reports import Disagreement

_NEAR = 30.0
# Other kinds of bridge; and the bare word, which only captions a bridge or a terminal for one.
_HARMLESS = re.compile(
    r"gleichricht|rectif|redress|kran|crane|\bh-br|full.br|half.br|^(brücke|bridge|jumper)$", re.I
)


def _tags_at(rect: Rect, own: Sequence[Placed]) -> tuple[str, ...]:
    """The devices that have a terminal near it, or else all those of its page."""
    near = [each for each in own if rect.distance(at(each.point)) < _NEAR]
    return tuple(dict.fromkeys(each.pin.tag for each in near or own))


def of_pages(pages: Sequence[Page], placed: Sequence[Placed], nets: Sequence[Net]) -> Iterator[Disagreement]:
    """A text that names no device counts only on a circuit page, where it means those around it."""
    terminals = Terminals(nets)
    for page in (page for page in pages if page.bridge_texts or page.markup):
        own = [each for each in placed if each.page == page.number]
        for text, rect in page.bridge_texts:
            point = rect.centre if page.sheet else None
            if terminals.names_a_new_bridge(text):
                tags = tuple(terminals.devices_in(text))
                yield Disagreement(page.number, point, text, problems.BRIDGE_IN_TEXT, tags)
            elif own and not terminals.are_joined(text) and not _HARMLESS.search(text):
                tags = tuple(terminals.devices_in(text)) or _tags_at(rect, own)
                yield Disagreement(page.number, point, text, problems.MAY_NAME_A_BRIDGE, tags)
        if page.markup and own:
            tags = tuple(dict.fromkeys(tag for rect in page.markup for tag in _tags_at(rect, own)))
            text = f"page {page.number}, markup {len(page.markup)}"
            yield Disagreement(page.number, page.markup[0].centre, text, problems.MARKUP, tags)

"""A QElectroTech project's bytes, edited in place so that all that is not ours stays as it is."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..layout import plain
from .splicing import Span

# QElectroTech drops unknown attributes when it saves, but keeps an anchor inside a text.
ANCHOR = "sistema-bridge"
OURS = re.compile(rf'<a name="{ANCHOR}"')
_OURS_ESCAPED = re.compile(rf"""&lt;a name=(?:&quot;|"){ANCHOR}""".encode())
_TAGS = re.compile(
    rb"""<(?:!--.*?-->|!\[CDATA\[.*?\]\]>|(/?)(diagram|elements|inputs|input)(?=[\s/>])(?:[^>"']|"[^"]*"|'[^']*')*+>)""",
    re.S,
)


@dataclass
class FolioText:
    """Offsets in the file. Each span of a tag or element begins at the white space before it."""

    span: Span
    opening: Span
    inputs: Span | None = None
    inputs_content: Span | None = None
    ours: list[Span] = field(default_factory=list)
    others: int = 0


def span(text: str, colour: str = "#000000", *, bold: bool = False) -> str:
    """The text as rich text that shows just what it says."""
    escaped = html.escape(re.sub("[\ufffe\uffff]", "", plain(text)))
    weight = "font-weight:600;" if bold else ""
    return f'<span style="color:{colour};{weight}">{escaped}</span>'


def _back_over_space(data: bytes, offset: int) -> int:
    while data[offset - 1 : offset].isspace():
        offset -= 1
    return offset


def folio_texts(data: bytes) -> list[FolioText]:
    folios: list[FolioText] = []
    in_folio = in_elements = False
    for tag in _TAGS.finditer(data):
        closing, name, empty = bool(tag[1]), tag[2], tag[0].endswith(b"/>")
        start = _back_over_space(data, tag.start())
        if name == b"diagram":
            if not closing:
                folios.append(FolioText((start, tag.end()), (start, tag.end())))
            folios[-1].span, in_folio = (folios[-1].span[0], tag.end()), not (closing or empty)
        elif name == b"elements":
            in_elements = not (closing or empty)
        elif name and in_folio and not in_elements:
            folio = folios[-1]
            if name == b"inputs":
                folio.inputs = (folio.inputs[0] if closing and folio.inputs else start), tag.end()
                folio.inputs_content = (
                    (folio.inputs_content[0], start)
                    if closing and folio.inputs_content
                    else None
                    if empty
                    else (tag.end(), 0)
                )
            elif _OURS_ESCAPED.search(tag[0]):
                folio.ours.append((start, tag.end() if empty else data.index(b"</input>", tag.end()) + 8))
            elif not closing:
                folio.others += 1
    return folios


def edits_for(
    data: bytes, folio: FolioText, texts: Sequence[bytes], newline: bytes
) -> list[tuple[Span, bytes]]:
    """Replace our texts on a folio by these."""
    new = b"".join(newline + b" " * 12 + text for text in texts)
    if folio.inputs and folio.inputs_content:
        if not texts and folio.ours and not folio.others:
            return [(folio.inputs, b"")]
        end = folio.inputs_content[1]
        return [*((own, b"") for own in folio.ours), ((end, end), new)]
    if not texts:
        return []
    whole = newline + b" " * 8 + b"<inputs>" + new + newline + b" " * 8 + b"</inputs>"
    if folio.inputs:
        return [(folio.inputs, whole)]
    if folio.span == folio.opening:
        return [((folio.span[1] - 2, folio.span[1]), b">" + whole + newline + b"    </diagram>")]
    end = _back_over_space(data, data.rindex(b"</", 0, folio.span[1]))
    return [((end, end), whole)]

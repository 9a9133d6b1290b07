"""Laying one PDF page over another, and pointing links at pages."""

import io
import re
from collections.abc import Callable, Sequence

from pypdf import PageObject, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
)

from importers.ecad.pdf import additions
from importers.ecad.pdf.additions import content_streams

OURS = NameObject(additions.OURS)
# The typesetter cannot link into another file, so its links name their target after this.
LINK = "sistema-bridge-page:"
_UPRIGHT = (1, 0, 0, 1, 0, 0)
# Strings, comments, names and inline pictures are passed over, since they may hold the letter q.
_SAVE_OR_RESTORE = re.compile(
    rb"\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)|%[^\r\n]*|/[^\s/\[\]()<>%]*|\bID\s.*?\sEI\b|\b([qQ])\b", re.S
)


def as_bytes(writer: PdfWriter) -> bytes:
    writer.write(out := io.BytesIO())
    return out.getvalue()


def form_of(writer: PdfWriter, drawn: PageObject, matrix: Sequence[float] = _UPRIGHT) -> IndirectObject:
    """A page of another file, as an object of the writer that can be laid over its pages."""
    form, contents = DecodedStreamObject(), drawn.get_contents()
    form.set_data(b"" if contents is None else contents.get_data())
    entries = {
        "/Type": NameObject("/XObject"),
        "/Subtype": NameObject("/Form"),
        "/BBox": drawn.mediabox,
        "/Matrix": ArrayObject(map(FloatObject, matrix)),
        "/Resources": drawn["/Resources"].clone(writer),
    }
    form.update({NameObject(key): value for key, value in entries.items()})
    return writer._add_object(form.flate_encode())


def _open_states(page: PageObject) -> tuple[int, int]:
    """How many graphics states the page's content restores without having saved them, and how many it then
    leaves open. Both are 0 where each q has its Q."""
    depth = lowest = 0
    content = b"\n".join(stream.get_object().get_data() for stream in content_streams(page))
    for operator in _SAVE_OR_RESTORE.findall(content):
        if operator:
            depth += 1 if operator == b"q" else -1
            lowest = min(lowest, depth)
    return -lowest, depth - lowest


def set_overlay(writer: PdfWriter, page: PageObject, form: IndirectObject) -> None:
    """Lay a form over a page that has none of ours. Pages may share resources, so those are copied."""
    resources = DictionaryObject(page.get("/Resources", DictionaryObject()).get_object())
    forms = DictionaryObject(resources.get("/XObject", DictionaryObject()).get_object())
    forms[OURS] = form
    unsaved, left_open = _open_states(page)
    before, after = b"q\n" * (1 + unsaved), b"\nQ" * (1 + left_open) + b" /SistemaBridge Do\n"
    ends = [DecodedStreamObject(), DecodedStreamObject()]
    for stream, operators in zip(ends, (before, after), strict=True):
        stream.set_data(operators)
        stream[OURS] = NameObject("/Overlay")
    streams = [writer._add_object(ends[0]), *content_streams(page), writer._add_object(ends[1])]
    resources[NameObject("/XObject")] = forms
    page.update({NameObject("/Resources"): resources, NameObject("/Contents"): ArrayObject(streams)})


def point_links(writer: PdfWriter, page: PageObject, index_of: Callable[[str], int]) -> None:
    """Point each link of a typeset page at the page whose index its target's name gives."""
    for link in (annotation.get_object() for annotation in page.annotations or ()):
        target = writer.pages[index_of(link.pop("/A").get_object()["/URI"].removeprefix(LINK))]
        link[NameObject("/Dest")] = ArrayObject([target.indirect_reference, NameObject("/Fit")])

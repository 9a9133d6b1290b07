"""Laying one PDF page over another, and pointing links at pages."""

import io
from collections.abc import Callable, Sequence
from typing import Any

from pypdf import PageObject, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    IndirectObject,
    NameObject,
)

OURS = NameObject("/SistemaBridge")
# The typesetter cannot link into another file, so its links name their target after this.
LINK = "sistema-bridge-page:"
_UPRIGHT = (1, 0, 0, 1, 0, 0)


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


def _streams(page: PageObject) -> list[Any]:
    contents: Any = page.raw_get("/Contents") if "/Contents" in page else ArrayObject()
    return list(contents.get_object()) if isinstance(contents.get_object(), ArrayObject) else [contents]


def set_overlay(writer: PdfWriter, page: PageObject, form: IndirectObject | None) -> None:
    """Lay a form over the page in the place of our last. Pages may share resources, so those are copied."""
    resources = DictionaryObject(page.get("/Resources", DictionaryObject()).get_object())
    forms = DictionaryObject(resources.get("/XObject", DictionaryObject()).get_object())
    if form is None and OURS not in forms:
        return
    forms.pop(OURS, None)
    streams = [stream for stream in _streams(page) if OURS not in stream.get_object()]
    if form is not None:
        forms[OURS] = form
        ends = [DecodedStreamObject(), DecodedStreamObject()]
        for stream, operators in zip(ends, (b"q\n", b"\nQ /SistemaBridge Do\n"), strict=True):
            stream.set_data(operators)
            stream[OURS] = NameObject("/Overlay")
        streams = [writer._add_object(ends[0]), *streams, writer._add_object(ends[1])]
    resources[NameObject("/XObject")] = forms
    page.update({NameObject("/Resources"): resources, NameObject("/Contents"): ArrayObject(streams)})


def point_links(writer: PdfWriter, page: PageObject, index_of: Callable[[str], int]) -> None:
    """Point each link of a typeset page at the page whose index its target's name gives."""
    for link in (annotation.get_object() for annotation in page.annotations or ()):
        target = writer.pages[index_of(link.pop("/A").get_object()["/URI"].removeprefix(LINK))]
        link[NameObject("/Dest")] = ArrayObject([target.indirect_reference, NameObject("/Fit")])

"""Annotations for the PDF of a schematic, from any program: labels by the tags, and a linked summary."""

import io
import logging
import textwrap
from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pypdfium2
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.errors import DependencyError, PyPdfError
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    TextStringObject,
)

from component_db.errors import InputError
from importers.ecad.tags import split_tag
from importers.text import read_bytes

from ..assessment import Assessment
from ..findings import in_order, listed
from ..present.layout import plain
from ..present.typesetting import typeset
from . import content
from .content import COLOURS, Written
from .pdf_pages import Page
from .space import Box, text_width

_OURS = NameObject("/SistemaBridge")
_LINK = "sistema-bridge-page:"
_DAMAGE = (
    PyPdfError,
    DependencyError,
    pypdfium2.PdfiumError,
    ValueError,
    KeyError,
    TypeError,
    AttributeError,
    RecursionError,
)
Item = dict[str, Any]


def _streams(page: PageObject) -> list[Any]:
    contents: Any = page.raw_get("/Contents") if "/Contents" in page else ArrayObject()
    return list(contents.get_object()) if isinstance(contents.get_object(), ArrayObject) else [contents]


def _set_overlay(writer: PdfWriter, page: PageObject, form: Any | None) -> None:
    """Lay a form over the page in the place of our last. Pages may share resources, so those are copied."""
    resources = DictionaryObject(page.get("/Resources", DictionaryObject()).get_object())
    forms = DictionaryObject(resources.get("/XObject", DictionaryObject()).get_object())
    if form is None and _OURS not in forms:
        return
    forms.pop(_OURS, None)
    streams = [stream for stream in _streams(page) if _OURS not in stream.get_object()]
    if form is not None:
        forms[_OURS] = writer._add_object(form)
        ends = [DecodedStreamObject(), DecodedStreamObject()]
        for stream, operators in zip(ends, (b"q\n", b"\nQ /SistemaBridge Do\n"), strict=True):
            stream.set_data(operators)
            stream[_OURS] = NameObject("/Overlay")
        streams = [writer._add_object(ends[0]), *streams, writer._add_object(ends[1])]
    resources[NameObject("/XObject")] = forms
    page.update({NameObject("/Resources"): resources, NameObject("/Contents"): ArrayObject(streams)})


def _bytes(writer: PdfWriter) -> bytes:
    writer.write(out := io.BytesIO())
    return out.getvalue()


def _without_ours(data: bytes) -> bytes:
    writer = PdfWriter(clone_from=PdfReader(io.BytesIO(data)))
    for index in reversed(range(len(writer.pages))):
        if _OURS in writer.pages[index]:
            writer.remove_page(index)
        else:
            _set_overlay(writer, writer.pages[index], None)
    return _bytes(writer)


def _size(text: str, points: float) -> tuple[float, float]:
    lines = text.split("\n")
    return max(text_width(line, points * 0.85) for line in lines), len(lines) * points * 1.2


def _place_all(
    assessment: Assessment, pages: Sequence[Page]
) -> tuple[dict[int, list[Item]], dict[str, list[int]]]:
    """What to draw on each page, and the pages on which each tag stands."""
    assert assessment.netlist
    names = Counter(split_tag(device.tag)[1] for device in assessment.netlist.devices)
    items: dict[int, list[Item]] = {}
    found: dict[str, list[tuple[int, Box]]] = {}

    def points(page: Page) -> float:
        return max(7.0, float(max(page.width, page.height)) / 160)

    for tag, label in content.labels(assessment).items():
        printed = [tag, *(old for old, now in assessment.renamed.items() if now == tag)]
        if assessment.netlist.format.startswith("kicad"):  # it prints a letter for each unit of a symbol
            printed += [name + unit for name in printed for unit in "ABCDEFGH" if name + unit not in names]
        found[tag] = [
            (number, box)
            for number, page in enumerate(pages)
            for name in printed
            for box in page.occurrences(name, shared_name=names[split_tag(name)[1]] > 1)
        ]
        for number, box in found[tag]:
            size = points(pages[number])
            pages[number].space.take(box.grown(size / 3))
            if placed := pages[number].space.label(tag, label.text, partial(_size, points=size), box):
                item = {
                    "box": placed[0],
                    "lines": [plain(placed[1])],
                    "colour": COLOURS[label.verdict],
                    "size": size,
                    "framed": False,
                }
                items.setdefault(number, []).append(item)
    for function in assessment.functions:
        shown = [place for tag in function.devices for place in found[tag]]
        for number, _ in Counter(number for number, _ in shown).most_common(1):
            lines = [
                part
                for line in content.box_lines(function)
                for part in textwrap.wrap(plain(line), 48, break_on_hyphens=False)
            ]
            size, near = points(pages[number]), next(box for own, box in shown if own == number)
            width, height = _size("\n".join(lines), size)
            if place := pages[number].space.place(width + 3 * size, height + 2 * size, near):
                item = {
                    "box": place.grown(-size / 2),
                    "lines": lines,
                    "colour": COLOURS[function.verdict],
                    "size": size,
                    "framed": True,
                }
                items.setdefault(number, []).append(item)
    return items, {tag: sorted({number + 1 for number, _ in places}) for tag, places in found.items()}


def _form(writer: PdfWriter, drawn: PageObject, page: Page) -> Any:
    form, contents = DecodedStreamObject(), drawn.get_contents()
    form.set_data(b"" if contents is None else contents.get_data())
    entries = {
        "/Type": NameObject("/XObject"),
        "/Subtype": NameObject("/Form"),
        "/BBox": drawn.mediabox,
        "/Matrix": ArrayObject(map(FloatObject, page.from_shown)),
        "/Resources": drawn["/Resources"].clone(writer),
    }
    form.update({NameObject(key): value for key, value in entries.items()})
    return form.flate_encode()


def _add_summary(writer: PdfWriter, drawn: PageObject) -> None:
    """The typesetter cannot link into another file, so its links name the page and are pointed there here."""
    page = writer.add_page(drawn)
    page[_OURS] = NameObject("/Summary")
    for link in (annotation.get_object() for annotation in page.annotations or ()):
        target = writer.pages[int(link.pop("/A").get_object()["/URI"].removeprefix(_LINK)) - 1]
        link[NameObject("/Dest")] = ArrayObject([target.indirect_reference, NameObject("/Fit")])


def _annotated(assessment: Assessment, data: bytes) -> tuple[bytes, list[str]]:
    clean = _without_ours(data)
    with pypdfium2.PdfDocument(clean) as document:
        pages = [Page(page) for page in document]
        items, where = _place_all(assessment, pages)
    missing = [tag for tag, numbers in where.items() if not numbers]
    labels = content.labels(assessment)
    layout = {
        "overlays": [
            {"width": pages[n].width, "height": pages[n].height, "items": own} for n, own in items.items()
        ],
        "summary": [
            {"text": plain(text), "colour": verdict and COLOURS[verdict]}
            for text, verdict in content.summary(assessment)
        ],
        "devices": [
            {"tag": plain(tag), "label": labels[tag].text, "pages": where[tag]} for tag in in_order(labels)
        ],
        "link": _LINK,
    }
    drawn = PdfReader(io.BytesIO(typeset(Path(__file__).with_name("pdf.typ"), layout))).pages
    writer = PdfWriter(clone_from=PdfReader(io.BytesIO(clean)))
    for index, number in enumerate(items):
        _set_overlay(writer, writer.pages[number], _form(writer, drawn[index], pages[number]))
    for summary in drawn[len(items) :]:
        _add_summary(writer, summary)
    writer.add_metadata({_OURS: TextStringObject(content.mark(assessment))})
    return _bytes(writer), missing


def write(assessment: Assessment, drawing: Path, output: Path) -> Written:
    logging.getLogger("pypdf").setLevel(logging.ERROR)
    data = read_bytes(drawing)
    try:
        if b"%%EOF" not in data[-2048:] or PdfReader(io.BytesIO(data)).is_encrypted:
            raise ValueError("it is cut off or protected")
        annotated, missing = _annotated(assessment, data)
    except _DAMAGE as error:
        raise InputError(f"this PDF cannot be annotated: {error}.", drawing) from None
    advice = "A scanned page, or text printed as lines, has no tags to find."
    return Written(
        {output: annotated}, (f"tags not found in the PDF: {listed(missing, 100)}. {advice}",) * bool(missing)
    )

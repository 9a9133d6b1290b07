"""What a workbook shows about a cell besides its text: a comment, or a line through it."""

import posixpath
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

STROKE = "\u0336"  # follows each struck letter in the text of a cell that is partly struck through


@dataclass(frozen=True)
class Mark:
    """`struck` is true if all of the cell's text is struck through, `partly_struck` if only some is."""

    comment: str = ""
    struck: bool = False
    partly_struck: bool = False


# By the row's number, from 1, and the column's index, from 0. Only cells that have a mark are in it.
Marks = Mapping[tuple[int, int], Mark]


def strike_of(text: str, *, font_is_struck: bool, has_plain_run: bool) -> Mark | None:
    """The mark of a cell that is struck through, or None. A run of text can have a font of its own."""
    if not text.strip() or not (font_is_struck or STROKE in text):
        return None
    whole = not has_plain_run if font_is_struck else not re.sub(f"(?s).{STROKE}", "", text).strip()
    return Mark(struck=whole, partly_struck=not whole)


def _parsed(content: bytes) -> Any:
    from lxml import etree

    return etree.fromstring(content, etree.XMLParser(resolve_entities=False))


def texts_with_plain_run(content: bytes) -> Iterator[str]:
    """The texts in a workbook's XML of which a run has a font of its own that is not struck through."""
    for item in _parsed(content).iter("{*}si", "{*}is"):
        runs = item.findall("{*}r")
        texts = [run.findtext("{*}t") or "" for run in runs]
        for run, text in zip(runs, texts, strict=True):
            if run.find("{*}rPr") is not None and text.strip() and STROKE not in text:
                yield "".join(texts)


def comments_of(sheet_path: str, members: Mapping[str, bytes]) -> dict[str, str]:
    """A sheet's comments by cell, such as `B2`. `members` are the workbook's files by name."""
    folder, name = posixpath.split(sheet_path)
    relations = members.get(f"{folder}/_rels/{name}.rels", b"")
    if b"omment" not in relations:
        return {}
    notes, threads = {}, dict[str, str]()
    for relation in _parsed(relations):
        if not relation.get("Type", "").endswith(("/comments", "/threadedComment")):
            continue
        target = posixpath.normpath(posixpath.join(folder, relation.get("Target"))).lstrip("/")
        root = _parsed(members[target])
        for note in root.iter("{*}comment"):
            notes[note.get("ref")] = "".join(text.text or "" for text in note.iter("{*}t"))
        for post in root.iter("{*}threadedComment"):
            cell = post.get("ref")
            threads[cell] = f"{threads.get(cell, '')} {post.findtext('{*}text') or ''}"
    # Excel saves each thread also as a note, with a preamble for its older versions.
    return {cell: text.strip() for cell, text in (notes | threads).items() if text.strip()}

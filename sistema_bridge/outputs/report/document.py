"""A report as plain blocks, which the HTML and the PDF both show in full."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...model.functions import Verdict
from ..annotations.content import COLOURS
from ..language import Language


@dataclass(frozen=True)
class Cell:
    text: str
    colour: str | None = None
    link: str | None = None


@dataclass(frozen=True, kw_only=True)
class Block:
    """`kind` is heading, paragraph, table or figure. A table with no `head` is a list of facts.
    `widths` are shares of the page, and `tall` rows leave room to write in."""

    kind: str
    text: str = ""
    level: int = 0
    anchor: str | None = None
    colour: str | None = None
    new_page: bool = False
    head: Sequence[str] = ()
    widths: Sequence[int] = ()
    rows: Sequence[Sequence[Cell]] = ()
    tall: bool = False
    svg: str = ""


class Document:
    def __init__(self, language: Language, title: str, footer: str) -> None:
        self.language, self.title, self.footer = language, language(title), language(footer)
        self.blocks: list[Block] = []

    def heading(self, level: int, text: str, anchor: str | None = None, *, new_page: bool = False) -> None:
        self.blocks.append(
            Block(kind="heading", text=self.language(text), level=level, anchor=anchor, new_page=new_page)
        )

    def paragraph(self, text: str, verdict: Verdict | None = None) -> None:
        self.blocks.append(
            Block(kind="paragraph", text=self.language(text), colour=verdict and COLOURS[verdict])
        )

    def figure(self, svg: str) -> None:
        self.blocks.append(Block(kind="figure", svg=svg))

    def coloured(self, text: str, verdict: Verdict) -> Cell:
        return Cell(self.language(text), COLOURS[verdict])

    def table(
        self, columns: Sequence[tuple[str, int]], rows: Iterable[Sequence[object]], *, tall: bool = False
    ) -> None:
        """`columns` are titles with their widths. A table with no rows is left out."""
        cells = [
            [cell if isinstance(cell, Cell) else Cell(self.language(cell)) for cell in row] for row in rows
        ]
        head = [self.language(title) for title, _ in columns] if any(title for title, _ in columns) else []
        if cells:
            self.blocks.append(
                Block(kind="table", head=head, widths=[width for _, width in columns], rows=cells, tall=tall)
            )

    def facts(self, rows: Iterable[tuple[str, object]], *, tall: bool = False) -> None:
        self.table([("", 25), ("", 75)], rows, tall=tall)

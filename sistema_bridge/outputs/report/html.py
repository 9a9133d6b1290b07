"""A document as one self-contained HTML file."""

from html import escape
from pathlib import Path

from .document import Block, Cell, Document

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def _coloured(text: str, colour: str | None) -> str:
    return f'<strong style="color:{colour}">{escape(text)}</strong>' if colour else escape(text)


def _cell(cell: Cell) -> str:
    text = _coloured(cell.text, cell.colour)
    return f'<td><a href="#{cell.link}">{text}</a></td>' if cell.link else f"<td>{text}</td>"


def _block(block: Block) -> str:
    if block.kind == "heading":
        attributes = f' id="{block.anchor}"' if block.anchor else ""
        if block.new_page:
            attributes += ' class="page"'
        return f"<h{block.level}{attributes}>{escape(block.text)}</h{block.level}>"
    if block.kind == "paragraph":
        opening = '<p class="verdict">' if block.colour else "<p>"
        return f"{opening}{_coloured(block.text, block.colour)}</p>"
    if block.kind == "figure":
        return f"<figure>{block.svg}</figure>"
    columns = "".join(f'<col style="width:{width}%">' for width in block.widths)
    titles = "".join(f"<th>{escape(title)}</th>" for title in block.head)
    head = f"<thead><tr>{titles}</tr></thead>" if titles else ""
    rows = "\n".join(f"<tr>{''.join(map(_cell, row))}</tr>" for row in block.rows)
    style = "tall" if block.tall else "grid" if block.head else "facts"
    return f'<table class="{style}"><colgroup>{columns}</colgroup>{head}<tbody>\n{rows}\n</tbody></table>'


def _as_html(doc: Document) -> bytes:
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="{doc.language.code}"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
        f"<title>{escape(doc.title)}</title>",
        f"<style>\n{Path(__file__).with_name('report.css').read_text(encoding='utf-8')}</style></head><body>",
        *map(_block, doc.blocks),
        f"<footer>{escape(doc.footer)}</footer></body></html>\n",
    ]
    return "\n".join(lines).encode()


def render(doc: Document) -> tuple[bytes, tuple[str, ...]]:
    return _as_html(doc), ()

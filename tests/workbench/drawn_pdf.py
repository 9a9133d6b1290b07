"""A small schematic as a PDF: an emergency stop in a contactor's coil, whose last wire has a gap."""

from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

WIDTH, HEIGHT, POINTS = 297, 210, 72 / 25.4
ABOVE_THE_GAP, BELOW_THE_GAP, ON_THE_FIRST_WIRE = (100, 100), (100, 112), (100, 55)


def _line(*points):
    return " ".join(f"{x} {HEIGHT - y} {'l' if n else 'm'}" for n, (x, y) in enumerate(points)) + " S"


def _text(x, y, text, size=2.5):
    return f"BT /F {size} Tf {x} {HEIGHT - y} Td ({text}) Tj ET"


def _box(left, top, right, bottom):
    return _line((left, top), (right, top), (right, bottom), (left, bottom), (left, top))


def _contact(x, y, tag, first, second, *, breaks):
    """From y to y + 10."""
    yield _line((x, y), (x, y + 3), *([(x + 2, y + 3)] if breaks else []))
    yield _line((x, y + 10), (x, y + 7), (x + (2 if breaks else -2), y + 2.6))
    yield from (_text(x - 12, y + 6, tag, 3), _text(x + 1, y + 2, first, 2), _text(x + 1, y + 10, second, 2))


def _drawing():
    yield _box(10, 10, 287, 200)
    yield from (_box(30, 30, 60, 170), _text(18, 35, "-G1", 3), _text(56, 41, "+", 2), _text(56, 161, "-", 2))
    yield from (_line((60, 40), (100, 40), (100, 70)), _line((100, 80), ABOVE_THE_GAP))
    yield from _contact(100, 70, "-S1", "11", "12", breaks=True)
    yield from (
        _line(BELOW_THE_GAP, (100, 130)),
        _box(95, 130, 105, 135),
        _line((100, 135), (100, 160), (60, 160)),
    )
    yield from (_text(84, 134, "-Q1", 3), _text(101, 129, "A1", 2), _text(101, 138, "A2", 2))


def saved(folder):
    writer = PdfWriter()
    page = writer.add_blank_page(WIDTH * POINTS, HEIGHT * POINTS)
    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    fonts = {NameObject("/F"): DictionaryObject({NameObject(k): NameObject(v) for k, v in font.items()})}
    page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): DictionaryObject(fonts)})
    content = DecodedStreamObject()
    content.set_data("\n".join((f"{POINTS} 0 0 {POINTS} 0 0 cm 0.25 w", *_drawing())).encode())
    page.replace_contents(content)
    writer.write(folder / "drawn.pdf")
    return folder / "drawn.pdf"

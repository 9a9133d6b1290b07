"""A tiny CAD program that prints made-up A3 circuit pages as a PDF. Lengths are millimetres, y is down.

A symbol is placed by its middle. Contacts and coils end 4 above and below it, terminals 2.
"""

import random

from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

import sistema_bridge

WIDTH, HEIGHT, POINTS = 420, 297, 72 / 25.4
TAG, NAME, SMALL = 3.1, 2.2, 1.6
RED, BLUE, BLACK = "1 0 0", "0 0 1", "0 0 0"
DASHED, DASH_DOTTED = "[2 1]", "[4 1 0.5 1]"


def _path(points):
    return " ".join(f"{x} {HEIGHT - y} {'l' if n else 'm'}" for n, (x, y) in enumerate(points))


def line(*points, colour=BLUE, width=0.25, dashes="[]"):
    return f"{colour} RG {width} w {dashes} 0 d {_path(points)} S"


def filled(*points):
    return f"{RED} rg {_path(points)} h f"


def rectangle(left, top, right, bottom, **style):
    corners = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return [line(corners[n - 1], corners[n], **style) for n in range(4)]


def circle(x, y, r, paint="S"):
    y, k = HEIGHT - y, 0.5523 * r
    arcs = (
        (x + r, y + k, x + k, y + r, x, y + r),
        (x - k, y + r, x - r, y + k, x - r, y),
        (x - r, y - k, x - k, y - r, x, y - r),
        (x + k, y - r, x + r, y - k, x + r, y),
    )
    curves = " ".join(" ".join(map(str, arc)) + " c" for arc in arcs)
    return f"{BLUE} RG {RED} rg 0.25 w [] 0 d {x + r} {y} m {curves} {paint}"


def text(x, y, words, size=NAME, *, right=False):
    """`right` ends it at about x."""
    x -= 0.56 * size * len(words) if right else 0
    words = words.replace("(", "\\(").replace(")", "\\)")
    return f"{BLACK} rg BT /F {size} Tf {x} {HEIGHT - y} Td ({words}) Tj ET"


class Page:
    """`items` are the things on it, each as its texts and its strokes."""

    def __init__(self, sheet="1", plant="", location="", title="Made-up circuit"):
        frame = [*rectangle(0, 0, 420, 297, colour=BLACK)]
        frame += [line((0, y), (420, y), colour=BLACK) for y in (5, 281)]
        frame += [line((x, 281), (x, 297), colour=BLACK) for x in (230, 370)]
        cells = [(371, 285, "="), (374, 285, plant), (371, 290, "+"), (374, 290, location), (232, 285, title)]
        cells += [(400, 295, "Sheet"), (412, 295, sheet), *((21 + 42 * n, 4, str(n)) for n in range(10))]
        self.items = [([text(*cell) for cell in cells if cell[2]], frame)]
        self.wires = []

    def add(self, texts, strokes):
        self.items.append(([each for each in texts if each], strokes))

    def wire(self, *points, **style):
        style = {"colour": RED} | style
        self.wires += [line(points[n - 1], points[n], **style) for n in range(1, len(points))]

    def dot(self, x, y):
        self.wires.append(circle(x, y, 0.75, "f"))

    def note(self, x, y, words, size=TAG):
        self.add([text(x, y, words, size)], [])

    def _two_pole(self, x, y, tag, names, strokes, left=4):
        texts = [text(x + 0.6, y + dy, name) for name, dy in zip(names, (-3.1, 4.8), strict=True) if name]
        self.add([*texts, tag and text(x - left, y + 1.1, tag, TAG, right=True)], strokes)

    def contact(self, x, y, tag, first, second, *, breaks=False):
        strokes = [line((x, y - 4), (x, y - 2)), line((x, y + 2), (x, y + 4))]
        strokes.append(line((x + (1.5 if breaks else -2.5), y - 2.5), (x, y + 2)))
        self._two_pole(x, y, tag, (first, second), strokes + [line((x, y - 2), (x + 2, y - 2))] * breaks)

    def coil(self, x, y, tag):
        leads = [line((x, y - 4), (x, y - 2)), line((x, y + 2), (x, y + 4))]
        self._two_pole(x, y, tag, ("A1", "A2"), [*rectangle(x - 4, y - 2, x + 4, y + 2), *leads], left=6)

    def fuse(self, x, y, tag):
        strokes = [*rectangle(x - 1, y - 3, x + 1, y + 3), line((x, y - 4), (x, y + 4))]
        self._two_pole(x, y, tag, ("1", "2"), strokes)

    def diode(self, x, y, tag):
        strokes = [line((x, y - 4), (x, y + 4)), *(line((x - 2, y + dy), (x + 2, y + dy)) for dy in (-2, 2))]
        strokes += [line((x + dx, y - 2), (x, y + 2)) for dx in (-2, 2)]
        self._two_pole(x, y, tag, ("X1", "X2"), strokes)

    def terminal(self, x, y, tag, name):
        strokes = [circle(x, y, 0.75), line((x, y - 2), (x, y - 0.75)), line((x, y + 0.75), (x, y + 2))]
        self.add([text(x + 1.4, y + 0.8, name), tag and text(x - 2, y + 1.1, tag, TAG, right=True)], strokes)

    def box(self, left, top, right, bottom, tag, above=(), below=(), **style):
        """Its terminals are pairs of x and name. Their wires end on its edge."""
        self.add(
            [tag and text(left - 1, top + 3.5, tag, TAG, right=True)],
            rectangle(left, top, right, bottom, **style),
        )
        for own, edge, inward in ((above, top, 1), (below, bottom, -1)):
            for x, name in own:
                strokes = [circle(x, edge + 4 * inward, 1), line((x, edge), (x, edge + 3 * inward))]
                self.add([text(x + 1.5, edge + 4 * inward + 0.8, name)], strokes)

    def arrow(self, x, y, name, target=""):
        """At the lower end of a wire that ends at this point."""
        strokes = [
            filled((x - 1, y + 1.2), (x + 1, y + 1.2), (x, y + 4)),
            line((x, y), (x, y + 1.2), colour=RED),
        ]
        self.add([name and text(x - 3, y + 8, name, TAG), target and text(x - 3, y + 11, target)], strokes)

    def label(self, x, y, words):
        self.add([text(x + 1.5, y - 0.5, words, SMALL)], [line((x - 1, y - 1), (x + 1, y + 1), colour=RED)])

    def core(self, x, y, name):
        """Where a wire from above meets a bundle."""
        self.add([text(x + 0.5, y - 1.2, name, SMALL)], [line((x, y - 2), (x, y), colour=RED)])

    def table(self, columns, rows, headline=""):
        sides, rules = [20, *columns, 400], [40 + 6 * n for n in range(39)]
        strokes = [line((x, 40), (x, rules[-1])) for x in sides] + [line((20, y), (400, y)) for y in rules]
        cells = [
            text(x + 2, y + 4, cell)
            for y, row in zip(rules, rows, strict=False)
            for x, cell in zip(sides, row, strict=False)
            if cell
        ]
        self.add([*cells, headline and text(150, 30, headline, 5)], strokes)

    def operators(self, order):
        if order == "texts first":
            return [*self.wires, *(each for texts, strokes in self.items for each in (*texts, *strokes))]
        if order == "texts last":
            return [*(each for texts, strokes in self.items for each in (*strokes, *texts)), *self.wires]
        shuffled = self.operators("texts first")
        random.Random(1).shuffle(shuffled)
        return shuffled


def writer_of(*pages, order="texts first", paper=1.0, turned=False, black=False, first=""):
    """`turned` draws sideways on an upright page that is rotated for showing. `first` begins each content."""
    writer, unit = PdfWriter(), POINTS * paper
    font = {
        "/Type": "/Font",
        "/Subtype": "/Type1",
        "/BaseFont": "/Helvetica",
        "/Encoding": "/WinAnsiEncoding",
    }
    fonts = {NameObject("/F"): DictionaryObject({NameObject(k): NameObject(v) for k, v in font.items()})}
    for drawn in pages:
        page = writer.add_blank_page(
            *(length * unit for length in ((HEIGHT, WIDTH) if turned else (WIDTH, HEIGHT)))
        )
        page.rotate(90 if turned else 0)
        page[NameObject("/Resources")] = DictionaryObject({NameObject("/Font"): DictionaryObject(fonts)})
        matrix = f"0 {unit} {-unit} 0 {HEIGHT * unit} 0 cm" if turned else f"{unit} 0 0 {unit} 0 0 cm"
        operators = "\n".join((first, matrix, *drawn.operators(order)))
        for colour in (RED, BLUE) if black else ():
            operators = operators.replace(f"{colour} RG", f"{BLACK} RG").replace(
                f"{colour} rg", f"{BLACK} rg"
            )
        content = DecodedStreamObject()
        content.set_data(operators.encode("latin-1"))
        page.replace_contents(content)
    return writer


def saved(folder, *pages, **style):
    writer_of(*pages, **style).write(folder / "drawn.pdf")
    return folder / "drawn.pdf"


def read(folder, *pages, **style):
    return sistema_bridge.read_netlist(saved(folder, *pages, **style))


def nets(netlist):
    """Each net of several terminals as one text, such as `-K1:14 -Q1:A1`."""
    return {" ".join(sorted(map(str, net.pins))) for net in netlist.nets if len(net.pins) > 1}

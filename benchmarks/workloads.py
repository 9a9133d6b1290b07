"""Made-up inputs of any size."""

from pathlib import Path

import pypdfium2
import typst

_RELAY = '{ profile = "PNOZ s4", pfh = 2e-9, pl = "e", settings_confirmed = true }'
_MAIN_STOP = """G1:+ K0:A1  G1:- K0:A2  G1:+ K0:13  G1:+ K0:23  K0:S12 S00:13  S00:14 K0:S34
    K0:S11 S0:11  S0:12 K0:S12  K0:S21 S0:21  S0:22 K0:S22"""
_KINDS = ("Contactor", "Safety relay", "Position switch", "Light curtain", "Valve")


def feed(path: Path, parts: int) -> Path:
    rows = (
        f"Maker {n % 20},{n:07d},{_KINDS[n % 5]} T{n},{_KINDS[n % 5]} of series {n % 97} for 24 V,"
        + (f",{1 + n % 89}e-10,e,3" if n % 2 else f"{(1 + n % 50) * 100_000},,,")
        for n in range(parts)
    )
    path.write_text("Manufacturer,Part number,Name,Description,B10D,PFH,PL,SIL\n" + "\n".join(rows) + "\n")
    return path


def _zone(n: int, first_feed: str, second_feed: str, *, monitored: bool) -> list[tuple[str, str]]:
    """One guarded drive: 25 connections, each through a terminal block, so 50 wires."""
    k, q1, q2 = f"K{n}", f"Q{n}.1", f"Q{n}.2"
    feedback = f"{q1}:21 {q1}:22 {q2}:21 {q2}:22" if monitored else ""
    chains = [
        f"G1:+ {k}:A1 G1:- {k}:A2 {first_feed} {k}:13 {second_feed} {k}:23",
        f"{k}:S11 B{n}.1:11 B{n}.1:12 {k}:S12 {k}:S21 B{n}.2:11 B{n}.2:12 {k}:S22",
        f"{k}:S12 S{n}:13 S{n}:14 {feedback} {k}:S34",
        f"{k}:14 {q1}:A1 {k}:24 {q2}:A1 {q1}:A2 G1:- {q2}:A2 G1:-",
        *(
            f"X0:L{p} {q1}:{2 * p - 1} {q1}:{2 * p} {q2}:{2 * p - 1} {q2}:{2 * p} M{n}:{'UVW'[p - 1]}"
            for p in (1, 2, 3)
        ),
    ]
    pins = " ".join(chains).split()
    ends = enumerate(zip(pins[::2], pins[1::2], strict=True))
    return [wire for i, (a, b) in ends for wire in ((a, f"X{n}:{i}"), (f"X{n}:{i}", b))]


def plant(folder: Path, zones: int, *, main_stop: bool = False, monitored: bool = True) -> Path:
    """The project file of a plant of guarded drives, which fail if they are not `monitored`.

    With a `main_stop`, the outputs of one emergency-stop relay feed those of all zones.
    """
    folder.mkdir()
    numbers, feeds = range(1, zones + 1), ("K0:14", "K0:24") if main_stop else ("G1:+", "G1:+")
    wires = [wire for n in numbers for wire in _zone(n, *feeds, monitored=monitored)]
    lines = ['schematic = "wires.csv"', "usage.cycle_seconds = 3600"]
    lines += ["defaults = { ccf = 70, principles_met = true, mirror_contacts = true }", "[device]"]
    for n in numbers:
        lines.append(f"K{n} = {_RELAY}")
        lines += [f'"{letter}{n}.{side}" = {{ b10d = 2e6 }}' for letter in "BQ" for side in (1, 2)]
    if main_stop:
        pins = _MAIN_STOP.split()
        wires += zip(pins[::2], pins[1::2], strict=True)
        lines += [f"K0 = {_RELAY}", 'S0 = { kind = "estop", b10d = 1e5, mechanism_exclusion = "made up" }']
        lines.append('[[function]]\ntrigger = "S0"\nnop = 12')  # no required level, so that no size fails
    lines += [f'[[function]]\ntrigger = ["B{n}.1", "B{n}.2"]\nrequired_pl = "e"' for n in numbers]
    (folder / "wires.csv").write_text("Source,Target\n" + "".join(f"{a},{b}\n" for a, b in wires))
    (folder / "plant.toml").write_text("\n".join(lines) + "\n")
    return folder / "plant.toml"


def drawing(path: Path, zones: int) -> Path:
    """A PDF with a page for each zone of `plant`: its tags, each beside a box on a wire."""
    pages = f"""#set page(paper: "a3", flipped: true)
#for n in range(1, {zones + 1}) {{
  let zone = str(n)
  let tags = ("B#.1", "B#.2", "S#", "K#", "Q#.1", "Q#.2", "M#").map(tag => tag.replace("#", zone))
  for (column, tag) in (..tags, ..if n == 1 {{ ("S0", "K0") }}).enumerate() {{
    place(dx: 40mm * column, line(length: 200mm, angle: 90deg))
    place(dx: 40mm * column - 5mm, dy: 90mm, rect(width: 10mm, height: 8mm, fill: white, stroke: black))
    place(dx: 40mm * column + 7mm, dy: 92mm, "-" + tag)
  }}
  pagebreak(weak: true)
}}"""
    path.write_bytes(typst.compile(pages.encode(), format="pdf"))
    return path


def repeated(pdf: Path, path: Path, times: int) -> Path:
    """All pages of the PDF, again and again."""
    with pypdfium2.PdfDocument(pdf) as source, pypdfium2.PdfDocument.new() as copies:
        for _ in range(times):
            copies.import_pages(source)
        copies.save(path)
    return path

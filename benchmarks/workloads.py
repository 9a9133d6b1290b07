"""Made-up inputs of any size."""

from pathlib import Path

_KINDS = ("Contactor", "Safety relay", "Position switch", "Light curtain", "Valve")


def feed(path: Path, parts: int) -> Path:
    rows = (
        f"Maker {n % 20},{n:07d},{_KINDS[n % 5]} T{n},{_KINDS[n % 5]} of series {n % 97} for 24 V,"
        + (f",{1 + n % 89}e-10,e,3" if n % 2 else f"{(1 + n % 50) * 100_000},,,")
        for n in range(parts)
    )
    path.write_text("Manufacturer,Part number,Name,Description,B10D,PFH,PL,SIL\n" + "\n".join(rows) + "\n")
    return path


def _cell(n: int) -> list[tuple[str, str]]:
    """One guarded drive: 25 connections, each through a terminal block, so 50 wires."""
    k, q1, q2 = f"K{n}", f"Q{n}.1", f"Q{n}.2"
    chains = [
        f"G1:+ {k}:A1 G1:- {k}:A2 G1:+ {k}:13 G1:+ {k}:23",
        f"{k}:S11 B{n}.1:11 B{n}.1:12 {k}:S12 {k}:S21 B{n}.2:11 B{n}.2:12 {k}:S22",
        f"{k}:S12 S{n}:13 S{n}:14 {q1}:21 {q1}:22 {q2}:21 {q2}:22 {k}:S34",
        f"{k}:14 {q1}:A1 {k}:24 {q2}:A1 {q1}:A2 G1:- {q2}:A2 G1:-",
        *(
            f"X0:L{p} {q1}:{2 * p - 1} {q1}:{2 * p} {q2}:{2 * p - 1} {q2}:{2 * p} M{n}:{'UVW'[p - 1]}"
            for p in (1, 2, 3)
        ),
    ]
    pins = " ".join(chains).split()
    ends = enumerate(zip(pins[::2], pins[1::2], strict=True))
    return [wire for i, (a, b) in ends for wire in ((a, f"X{n}:{i}"), (f"X{n}:{i}", b))]


def plant(folder: Path, functions: int) -> Path:
    """The project file of a plant in which all drives share one supply."""
    folder.mkdir()
    numbers = range(1, functions + 1)
    (folder / "wires.csv").write_text(
        "Source,Target\n" + "".join(f"{a},{b}\n" for n in numbers for a, b in _cell(n))
    )
    lines = ['schematic = "wires.csv"', "usage.cycle_seconds = 3600"]
    lines += ["defaults = { ccf = 70, principles_met = true, mirror_contacts = true }", "[device]"]
    for n in numbers:
        lines.append(f'K{n} = {{ profile = "PNOZ s4", pfh = 2e-9, pl = "e", settings_confirmed = true }}')
        lines += [f'"{letter}{n}.{side}" = {{ b10d = 2e6 }}' for letter in "BQ" for side in (1, 2)]
    lines += [f'[[function]]\ntrigger = ["B{n}.1", "B{n}.2"]\nrequired_pl = "e"' for n in numbers]
    (folder / "plant.toml").write_text("\n".join(lines) + "\n")
    return folder / "plant.toml"

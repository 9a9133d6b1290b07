"""Writes the example's schematics from one drawing: python scripts/draw_example.py"""

from pathlib import Path

import example_drawing
import example_kicad
import example_lists
import example_qet

FOLDER = Path(__file__).resolve().parent.parent / "examples" / "guard-door"
_MARK = "d610e291bc80"  # as check prints it for guard-door.pdf


def _for_the_print(project: str) -> str:
    """guard-door.pdf is what QElectroTech prints of guard-door.qet. It shows no part numbers."""
    parts = {placed.tag: f'part = "{placed.part}"' for placed in example_drawing.PLACED if placed.part}
    others = "".join(f"[device.{tag}]\n{part}\n\n" for tag, part in parts.items() if tag != "K1")
    project = project.replace("[device.K1]\n", f"{others}[device.K1]\n{parts['K1']}\n")
    confirmed = (
        f'[reading.confirmed]\n"{_MARK}" = "a test compares its nets with those of guard-door.qet"\n\n'
    )
    return project.replace("guard-door.qet", "guard-door.pdf").replace("[usage]", confirmed + "[usage]")


def files() -> dict[str, bytes]:
    project = (FOLDER / "guard-door.safety.toml").read_text(encoding="utf-8")
    wiring = {
        "kicad": 'schematic = "guard-door.kicad_sch"',
        "eplan": 'schematic = "eplan-connections.csv"\nparts = "eplan-parts.csv"',
        "autocad": 'schematic = "autocad-from-to.csv"\nparts = "autocad-components.csv"',
    }
    return (
        {
            "guard-door.qet": example_qet.project(),
            "guard-door.kicad_sch": example_kicad.schematic(),
            "eplan-connections.csv": example_lists.eplan_connections(),
            "eplan-parts.csv": example_lists.eplan_parts(),
            "autocad-from-to.csv": example_lists.autocad_wires(),
            "autocad-components.csv": example_lists.autocad_components(),
        }
        | {
            f"{tool}.safety.toml": project.replace('schematic = "guard-door.qet"', lines).encode()
            for tool, lines in wiring.items()
        }
        | {"pdf.safety.toml": _for_the_print(project).encode()}
    )


if __name__ == "__main__":
    for name, content in files().items():
        (FOLDER / name).write_bytes(content)

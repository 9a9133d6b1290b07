"""Writes the example's schematics from one drawing: python scripts/draw_example.py"""

from pathlib import Path

import example_kicad
import example_lists
import example_qet

FOLDER = Path(__file__).resolve().parent.parent / "examples" / "guard-door"


def files() -> dict[str, bytes]:
    project = (FOLDER / "guard-door.safety.toml").read_text(encoding="utf-8")
    wiring = {
        "kicad": 'schematic = "guard-door.kicad_sch"',
        "eplan": 'schematic = "eplan-connections.csv"\nparts = "eplan-parts.csv"',
        "autocad": 'schematic = "autocad-from-to.csv"\nparts = "autocad-components.csv"',
    }
    return {
        "guard-door.qet": example_qet.project(),
        "guard-door.kicad_sch": example_kicad.schematic(),
        "eplan-connections.csv": example_lists.eplan_connections(),
        "eplan-parts.csv": example_lists.eplan_parts(),
        "autocad-from-to.csv": example_lists.autocad_wires(),
        "autocad-components.csv": example_lists.autocad_components(),
    } | {
        f"{tool}.safety.toml": project.replace('schematic = "guard-door.qet"', lines).encode()
        for tool, lines in wiring.items()
    }


if __name__ == "__main__":
    for name, content in files().items():
        (FOLDER / name).write_bytes(content)

"""Writes the example's schematics from one drawing: python scripts/draw_example.py"""

from pathlib import Path

import example_qet

FOLDER = Path(__file__).resolve().parent.parent / "examples" / "guard-door"


def files() -> dict[str, bytes]:
    return {"guard-door.qet": example_qet.project()}


if __name__ == "__main__":
    for name, content in files().items():
        (FOLDER / name).write_bytes(content)

"""Recalculates the published examples into the table of docs/validation.md: python scripts/validation.py"""

import csv
import re
from pathlib import Path

import sistema_bridge
from sistema_bridge.outputs.words import rate

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples" / "published"
PAGE = ROOT / "docs" / "validation.md"


def _result(example: str, iso: bool, **settings: str) -> tuple[float | None, str]:
    function = sistema_bridge.check(EXAMPLES / f"{example}.safety.toml", settings=settings).functions[0]
    return (
        (function.iso.pfh, f"PL {function.pl or '-'}")
        if iso
        else (function.iec.pfh, f"SIL {function.sil or '-'}")
    )


def table() -> str:
    lines = [
        "| Example | Published | Calculated | Deviation | By table lookup | Remark |",
        "|---|---|---|--:|---|---|",
    ]
    for row in csv.DictReader((EXAMPLES / "expected.csv").read_text(encoding="utf-8").splitlines()):
        name, iso, printed = row["id"], row["standard"] == "ISO", float(row["printed_pfh"])
        pfh, level = _result(name, iso)
        by_table = _result(name, iso, lookup="table")
        cells = (
            f"[{name}](../examples/published/{name}.safety.toml)",
            f"{printed:.3g}".replace("e-0", "e-")
            + (f", {level.split()[0]} {row['printed_level']}" if row["printed_level"] else ""),
            f"{rate(pfh)}, {level}",
            f"{((pfh or 0) / printed - 1) * 100:+.1f} %",
            f"{rate(by_table[0])}, {by_table[1]}" if iso else "",
            row["differs"],
        )
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def page() -> str:
    return re.sub(
        r"(?s)(<!-- table -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}{table()}\n{found[2]}",
        PAGE.read_text(encoding="utf-8"),
    )


if __name__ == "__main__":
    PAGE.write_bytes(page().encode())

"""Wiring inferred from the lines and texts of a printed schematic. docs/pdf.md has the rules."""

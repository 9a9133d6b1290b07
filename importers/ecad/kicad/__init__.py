"""KiCad 6 to 10: schematics and netlists."""

"""Schematics, netlists and wire lists to a `Netlist`."""

"""What a package needs to add a reader, writer or profile: see docs/plugins.md."""

from importers.ecad.netlist import Anchor, Contact, ContactKind, Device, Net, Netlist, Pin, ReadOptions

from .outputs.annotations.content import Written, labels

__all__ = [
    "Anchor",
    "Contact",
    "ContactKind",
    "Device",
    "Net",
    "Netlist",
    "Pin",
    "ReadOptions",
    "Written",
    "labels",
]

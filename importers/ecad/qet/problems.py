"""What the QElectroTech reader says of things that it could not read. Reports translate each sentence."""

UNKNOWN_ELEMENT = "This kind of element is not known, and could join or drop nets."
BRIDGE_END = "A terminal of this bridge is on no folio, or on several, so the bridge was not read whole."
BRIDGE_SIDE = "This bridge is on a disconnect terminal, and the drawing does not say on which side."
LABEL_SPLIT = "Several symbols have this label. They were read as separate devices."
LABEL_MERGED = "Several symbols have this label, but do not fit together. They were read as one device."
TERMINAL_TWICE = "Terminals on different nets have this name. They were read as separate terminals."
UUID_TWICE = "Two symbols of this folio have the same identity, so their conductors cannot be told apart."

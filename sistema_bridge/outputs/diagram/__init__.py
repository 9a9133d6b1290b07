"""A function's circuit as a circuit diagram in SVG."""

"""The project file: what wiring cannot show."""

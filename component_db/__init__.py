"""What a part is, and where it is kept. The public API is in `sistema_bridge`."""

__all__: list[str] = []

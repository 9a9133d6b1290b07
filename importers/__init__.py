"""Outside files to records, with no judgement. The public API is in `sistema_bridge`."""

__all__: list[str] = []

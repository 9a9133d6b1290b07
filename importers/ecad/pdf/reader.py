"""A PDF as a netlist. PDFium is loaded only once a file is known to be one."""

from pathlib import Path

from ..netlist import Netlist, ReadOptions


def recognises(data: bytes) -> bool:
    return b"%PDF-" in data[:1024] and not data.lstrip().startswith(b"<")


def read(data: bytes, file: Path, options: ReadOptions) -> Netlist:
    from .assembly import netlist_of
    from .document import read_document

    return netlist_of(read_document(data, file), data, file, options.mends)

"""Finding our fingerprint in an annotated file of any kind."""

from pathlib import Path

from ..archives import is_zip, open_zip, read_member
from ..text import encoding_of, read_bytes
from .netlist import FINGERPRINT


def fingerprint_in(file: Path) -> str | None:
    data = read_bytes(file)
    if is_zip(data):
        archive = open_zip(data, file)
        data = b"".join(
            read_member(archive, name, file) for name in archive.namelist() if name.endswith(".xml")
        )
    text = data.decode(encoding_of(data[:4096]), errors="replace")
    found = FINGERPRINT.findall(_unescaped(text))
    return found[-1] if found else None


def fingerprint_of_pdf(data: bytes) -> str | None:
    start = data.rfind(b"/SistemaBridge (")
    found = (
        FINGERPRINT.search(_unescaped(data[start : start + 300].decode("latin-1"))) if start >= 0 else None
    )
    return found[1] if found else None


def _unescaped(text: str) -> str:
    """A PDF writes the hyphen in its metadata as an octal escape."""
    return text.replace("\\055", "-").replace("\\040", " ")

"""PDF by Typst, from a template of ours and data as JSON."""

import json
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path

_REMEMBERED_RUNS = 10


def typeset(template: Path, data: Mapping[str, object]) -> bytes:
    """What the packaged font lacks, such as Chinese, is taken from the fonts of the machine."""
    import typst

    spec = find_spec("font_source_sans_pro")
    assert spec and spec.origin
    pdf: bytes = typst.compile(
        str(template),
        font_paths=[str(Path(spec.origin).parent)],
        sys_inputs={"data": json.dumps(data)},
        format="pdf",
        pdf_tags=False,
    )
    # Typst keeps all that its last ten runs worked out, some 100 MB for each. Empty runs push that out.
    for _ in range(_REMEMBERED_RUNS + 1):
        typst.compile(b"", format="pdf", ignore_system_fonts=True)
    return pdf


def lacking_glyphs(text: str) -> str:
    """The characters that no font on this machine has. Typst reports them only when asked for PDF/A."""
    import typst

    def shows(letters: str) -> bool:
        source = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.letters"
        try:
            typst.compile(source, sys_inputs={"letters": letters}, format="pdf", pdf_standards="a-2b")
        except typst.TypstError:
            return False
        return True

    beyond = sorted({letter for letter in text if letter.isalpha() and ord(letter) > 0x52F})
    return (
        ""
        if not beyond or shows(" ".join(beyond))
        else "".join(letter for letter in beyond[:50] if not shows(letter))
    )

"""PDF by Typst, from a template of ours and data as JSON."""

import json
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path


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
    return pdf

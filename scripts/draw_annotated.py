"""Makes the README's picture of the example's annotated PDF: python scripts/draw_annotated.py"""

import tempfile
from pathlib import Path

import pypdfium2

import sistema_bridge

ROOT = Path(__file__).resolve().parent.parent

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        project = ROOT / "examples" / "guard-door" / "pdf.safety.toml"
        written = sistema_bridge.annotate(project, Path(folder) / "annotated.pdf")
        with pypdfium2.PdfDocument(written.path.read_bytes()) as document:
            picture = document[0].render(scale=1.5, crop=(0, 0, 66, 0)).to_pil()
    picture.quantize(64).save(ROOT / "docs" / "annotated-pdf.png", optimize=True)

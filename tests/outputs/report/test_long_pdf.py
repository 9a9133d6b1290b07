"""A long PDF is typeset in parts, which must not show."""

import pytest
from pypdf import PdfReader

import sistema_bridge
from benchmarks import workloads
from sistema_bridge.outputs.annotations import pdf as annotating
from sistema_bridge.outputs.report import pdf


def linked_pages(reader, page):
    return [reader.get_page_number(link.get_object()["/Dest"][0].get_object()) for link in page.annotations]


@pytest.fixture
def plant(tmp_path):
    return workloads.plant(tmp_path / "plant", 3, main_stop=True)


def test_the_parts_of_a_report_share_page_numbers_and_links(plant, tmp_path, monkeypatch):
    monkeypatch.setattr(pdf, "_CELLS_IN_A_PART", 500)
    reader = PdfReader(sistema_bridge.report(plant, tmp_path / "report.pdf").path)
    texts = [page.extract_text() for page in reader.pages]

    for number, text in enumerate(texts, 1):
        assert text.split()[-3:] == [str(number), "/", str(len(texts))]
    targets = dict.fromkeys(linked_pages(reader, reader.pages[0]))
    assert [texts[index].split()[0] for index in targets] == ["SF1", "SF2", "SF3", "SF4"]


def test_each_page_of_a_drawing_gets_its_own_labels(plant, tmp_path, monkeypatch):
    monkeypatch.setattr(annotating, "_OVERLAYS_IN_A_PART", 2)
    monkeypatch.setattr(annotating, "_ROWS_IN_A_PART", 10)
    drawing = workloads.drawing(tmp_path / "drawing.pdf", 3)
    reader = PdfReader(sistema_bridge.annotate(plant, tmp_path / "out.pdf", into=drawing).path)

    for zone in (1, 2, 3):
        assert f"SF{zone + 1} Stop by B{zone}.1" in " ".join(reader.pages[zone - 1].extract_text().split())
    linked = {index for page in reader.pages[3:] if page.annotations for index in linked_pages(reader, page)}
    assert linked == {0, 1, 2}

from collections import Counter

import pytest

import sistema_bridge
from importers import text


@pytest.mark.parametrize("source", ["guard-door.safety.toml", "guard-door.qet"])
def test_one_reading_serves_to_recognise_parse_hash_and_annotate(source, example, tmp_path, monkeypatch):
    counts, from_disk = Counter(), text._from_disk

    def counted(path, limit):
        counts[path.name] += 1
        return from_disk(path, limit)

    monkeypatch.setattr(text, "_from_disk", counted)
    sistema_bridge.annotate(example.with_name(source), tmp_path / "out.qet")
    assert (counts["guard-door.qet"], set(counts.values())) == (1, {1})

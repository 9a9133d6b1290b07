"""The 41 examples in examples/published. The `separate` figures are from arithmetic outside this program."""

import csv

import pytest
from pytest import approx

import sistema_bridge

from ..support.places import ROOT

FOLDER = ROOT / "examples" / "published"
ROWS = list(csv.DictReader((FOLDER / "expected.csv").read_text(encoding="utf-8").splitlines()))


def judged(row, **settings):
    function = sistema_bridge.check(FOLDER / f"{row['id']}.safety.toml", settings=settings).functions[0]
    return function.iso if row["standard"] == "ISO" else function.iec


def test_every_example_has_its_expected_values():
    assert sorted(f"{row['id']}.safety.toml" for row in ROWS) == sorted(
        file.name for file in FOLDER.glob("*.toml")
    )
    assert len(ROWS) == 41


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["id"])
def test_the_printed_result_is_reproduced(row):
    result = judged(row)
    assert result.pfh == approx(float(row["separate_pfh"]), rel=1e-3, abs=0)
    assert (result.pfh == approx(float(row["printed_pfh"]), rel=0.05, abs=0)) == (not row["differs"])
    assert str(result.level) == row["printed_level"] or not row["printed_level"]


@pytest.mark.parametrize("row", [row for row in ROWS if row["standard"] == "ISO"], ids=lambda row: row["id"])
def test_table_lookup_is_never_better_than_printed(row):
    assert judged(row, lookup="table").level <= row["printed_level"]
    strict = judged(row, lookup="table", dc_tolerance="false")
    if strict.level:
        assert strict.pfh == approx(float(row["separate_table_pfh"]), rel=1e-3, abs=0)
    else:
        assert "Category 4 does not hold" in strict.reason

"""Table K.1 against a partial copy, and against the model in docs/validation.md."""

import math

import pytest

from sistema_bridge.core import Block, Category, Subsystem
from sistema_bridge.core.iso13849 import Options, evaluate_subsystem
from sistema_bridge.core.tables import table

BETA, HOURS = 0.02, 20 * 8760
# Category 3 with low and medium DC, by years, from a copy that was read from Omron's reproduction.
PARTIAL_COPY = {
    30: (6.94e-7, 2.65e-7),
    36: (5.16e-7, 2.01e-7),
    43: (3.87e-7, 1.54e-7),
    51: (2.93e-7, 1.19e-7),
    62: (2.13e-7, 8.84e-8),
    75: (1.57e-7, 6.62e-8),
    91: (1.14e-7, 4.94e-8),
    100: (1.01e-7, 4.29e-8),
}


def cells(column):
    return {float(row["mttfd_years"]): float(row[column]) for row in table("table_k1").rows if row[column]}


def latent(arising, rate):
    x = (arising + rate) * HOURS
    return arising / (arising + rate) * (1 - (1 - math.exp(-x)) / x)


def one_channel(rate, dc):
    return rate


def with_test_channel(rate, dc):
    p = latent((1 - BETA) * rate, rate)
    return rate * (p + (1 - p) * (1 - dc * (1 - BETA)))


def two_channels(rate, dc):
    p = latent(2 * (1 - BETA) * (1 - dc) * rate, rate)
    return rate * (p + (1 - p) * BETA)


@pytest.mark.parametrize(
    ("column", "model", "dc", "count", "lowest", "highest"),
    [
        ("cat_b_dc_none", one_channel, 0, 24, -0.2, 0.4),
        ("cat_1_dc_none", one_channel, 0, 14, -0.1, 0.4),
        ("cat_2_dc_low", with_test_channel, 0.6, 38, -1.2, 1.7),
        ("cat_2_dc_medium", with_test_channel, 0.9, 38, -3.7, 1.8),
        ("cat_3_dc_low", two_channels, 0.6, 38, 0.0, 26.2),
        ("cat_3_dc_medium", two_channels, 0.9, 38, -1.4, 4.5),
        ("cat_4_dc_high", two_channels, 0.99, 49, -0.8, 1.5),
    ],
)
def test_each_column_lies_as_near_the_model_as_the_docs_say(column, model, dc, count, lowest, highest):
    percent = [100 * (model(1 / (8760 * years), dc) / pfh - 1) for years, pfh in cells(column).items()]
    assert (len(percent), round(min(percent), 1), round(max(percent), 1)) == (count, lowest, highest)


def test_the_partial_copy_agrees():
    low, medium = cells("cat_3_dc_low"), cells("cat_3_dc_medium")
    assert {years: (low[years], medium[years]) for years in PARTIAL_COPY} == PARTIAL_COPY


@pytest.mark.parametrize(
    ("category", "years", "dc", "options", "warned"),
    [
        ("3", 29.9, 0.6, {}, True),
        ("3", 3, 0.89, {}, True),
        ("3", 30, 0.6, {}, False),
        ("3", 20, 0.9, {}, False),
        ("B", 20, 0.6, {}, False),
        ("3", 20, 0.88, {"dc_tolerance": True}, False),
        ("3", 20, 0.88, {"dc_tolerance": True, "lookup": "interpolate"}, True),
        ("3", 20, 0.6, {"lookup": "coarse"}, False),
    ],
)
def test_a_result_from_the_least_supported_cells_is_warned_of(category, years, dc, options, warned):
    channels = [[Block(name, mttfd_years=years, dc=dc)] for name in ("Q1", "Q2")]
    subsystem = Subsystem(
        name="Q", channels=channels, category=Category(category), ccf_points=70, principles_met=True
    )
    result = evaluate_subsystem(subsystem, Options(**options))
    assert result.pl
    assert [n.assumed for n in result.notes if n.code == "table-unconfirmed"] == ([False] if warned else [])

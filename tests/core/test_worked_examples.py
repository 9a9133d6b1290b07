"""Five published cases, with their intermediate values."""

from dataclasses import replace

import pytest
from pytest import approx

from sistema_bridge.core import (
    PL,
    Block,
    RatedSubsystem,
    Subsystem,
    iec62061,
    iso13849,
    light_curtain_limit,
    operations_per_year,
)

MET = {"principles_met": True, "well_tried": True, "ccf_points": 70}


class TestIsoTr23849:
    nop = operations_per_year(365, 24, 900)
    b1 = Block("B1", b10d=1_000_000, nop=nop, dc=0.99)
    b2 = Block("B2", b10d=500_000, nop=nop, dc=0.99)
    q = Block("Q", b10=1_000_000, rdf=0.5, nop=nop, dc=0.99)
    k1 = RatedSubsystem("K1", pfh=2.31e-9, pl="e", sil=3, category="4")
    merged = Subsystem("all", [[b1, q], [b2, q]], category="4", **MET)
    apart = (Subsystem("B", [[b1], [b2]], beta=0.05, **MET), k1, Subsystem("Q", [[q], [q]], beta=0.05, **MET))

    def test_blocks(self):
        assert self.nop == 35_040
        assert [round(block.mttfd()) for block in (self.b1, self.b2, self.q)] == [285, 143, 571]
        assert [round(block.t10d_years, 1) for block in (self.b1, self.b2, self.q)] == [28.5, 14.3, 57.1]

    def test_pl_in_the_2006_edition(self):
        result = iso13849.evaluate([self.merged, self.k1], iso13849.Options(edition="2006"))
        first = result.subsystems[0]
        assert [round(years) for years in first.channel_mttfd_years] == [190, 114]
        assert (first.mttfd_years, first.pfh) == (approx(100), 2.47e-8)
        assert (result.pfh, result.pl) == (approx(2.70e-8, abs=5e-11), PL.E)

    @pytest.mark.parametrize("edition", ["2015", "2023"])
    def test_pl_with_the_higher_cap(self, edition):
        options = iso13849.Options(edition=edition)
        merged = iso13849.evaluate([self.merged, self.k1], options)
        assert (round(merged.subsystems[0].mttfd_years), merged.pfh) == (155, approx(1.84e-8, abs=5e-11))
        assert [r.pfh for r in iso13849.evaluate(self.apart, options).subsystems] == [
            1.08e-8,
            2.31e-9,
            4.11e-9,
        ]

    def test_sil(self):
        result = iec62061.evaluate(self.apart)
        switches, _, contactors = result.subsystems
        assert (switches.t1_hours, switches.t2_hours, contactors.t1_hours) == approx((125_000, 0.25, 175_200))
        assert (switches.pfh, contactors.pfh, result.pfh) == approx((3.04e-8, 1.01e-8, 4.27e-8), abs=5e-11)
        assert (switches.architecture, result.sil, iec62061.beta_from_points(42)) == ("D", 3, 0.05)


class TestSchneiderGuide:
    def test_required_sil(self):
        assert iec62061.required_sil(3, 5, 4, 3) == 2

    def test_sil_with_and_without_feedback(self):
        switch = Block("S", b10=1e7, rdf=0.2, nop=8 * 8760, dc=0.99)
        switches = Subsystem("S", [[switch], [switch]], t1_hours=87_600)
        module = RatedSubsystem("K", pfh=7.389e-9, sil=3)

        def result(dc):
            contactor = Block("Q", b10=1e6, rdf=0.73, nop=8 * 8760, dc=dc)
            return iec62061.evaluate(
                [switches, module, Subsystem("Q", [[contactor], [contactor]], t1_hours=125_000)]
            )

        blind, monitored = result(0), result(0.99)
        assert blind.subsystems[0].pfh == approx(1.60e-9, abs=5e-12)
        assert (blind.subsystems[2].architecture, blind.subsystems[2].pfh, blind.sil) == (
            "B",
            approx(9.29e-8, abs=5e-11),
            1,
        )
        assert (monitored.subsystems[2].pfh, monitored.pfh) == approx((5.87e-8, 6.77e-8), abs=6e-11)
        assert monitored.sil == 3

    @pytest.mark.parametrize(
        ("dc", "dcavg", "category", "pl"), [(0, 0.624, "3", "d"), (0.99, 0.99, "4", "e")]
    )
    def test_pl_with_and_without_feedback(self, dc, dcavg, category, pl):
        nop = operations_per_year(220, 8, 120)
        channel = [
            Block("S", b10=1e7, rdf=0.2, nop=nop, dc=0.99),
            Block("K", mttfd_years=154.5, dc=0.99),
            Block("Q", b10=1e6, rdf=0.73, nop=nop, dc=dc),
        ]
        assert (nop, [int(block.mttfd()) for block in channel]) == (52_800, [9469, 154, 259])
        result = iso13849.evaluate_subsystem(Subsystem("all", [channel, channel], **MET))
        assert result.channel_mttfd_years[0] == approx(95.85, abs=0.01)
        assert (result.dcavg, result.category, result.pl) == (approx(dcavg, abs=5e-4), category, pl)


def test_wsps_channel():
    nop = operations_per_year(365, 24, 1800)
    channel = [
        Block("S", b10d=2e6, nop=nop),
        Block("K", mttfd_years=40, dc=0.99),
        Block("Q", b10d=2e7, nop=nop, dc=0.99),
    ]
    result = iso13849.evaluate_subsystem(Subsystem("all", [channel, channel], **MET))
    assert (nop, [round(block.mttfd()) for block in channel]) == (17_520, [1142, 40, 11_416])
    assert (round(result.mttfd_years, 1), round(result.dcavg * 100, 1)) == (38.5, 95.7)


class TestSimplifiedMethodGuide:
    @pytest.mark.parametrize(("curtain_type", "pl", "sil"), [(2, "c", 1), (3, "d", 2), (4, "d", 2)])
    def test_a_light_curtains_type_caps_the_function(self, curtain_type, pl, sil):
        function = [
            RatedSubsystem("B1", pfh=3.3e-8, limits=[light_curtain_limit(curtain_type)]),
            RatedSubsystem("K", pfh=5e-7),
        ]
        result = iso13849.evaluate(function)
        assert (result.pfh, result.pl, iec62061.evaluate(function).sil) == (
            approx(5.33e-7, abs=1e-12),
            pl,
            sil,
        )

    @pytest.mark.parametrize(("years", "expected"), [(5, "a-abbc-"), (20, "b-bccd-"), (50, "bccddde")])
    def test_the_coarse_table(self, years, expected):
        """Category B with a high MTTFD is capped into the medium row."""
        found = ""
        for category, dc in (("B", 0), ("1", 0), ("2", 0.6), ("2", 0.9), ("3", 0.6), ("3", 0.9), ("4", 0.99)):
            block = Block("x", mttfd_years=years, dc=dc)
            subsystem = Subsystem(
                "s",
                [[block]] * (2 if category in "34" else 1),
                test_channel=[block],
                category=category,
                **MET,
            )
            found += iso13849.evaluate([subsystem], iso13849.Options(lookup="coarse")).pl or "-"
        assert found == expected


def test_one_moulding_machine_in_two_contexts():
    industrial = Subsystem(
        "all", [[Block("x", mttfd_years=66.67, dc=0.9843)]] * 2, category="3", **MET | {"ccf_points": 65}
    )
    assert iso13849.evaluate([industrial]).pl == "e"
    laboratory = iso13849.evaluate(
        [replace(industrial, channels=[[Block("x", mttfd_years=100, dc=0.1964)]] * 2)]
    )
    assert (laboratory.pl, laboratory.pfh) == (None, None)
    assert "DCavg 19.64 % is under 60 %" in laboratory.reason

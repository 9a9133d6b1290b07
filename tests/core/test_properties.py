from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sistema_bridge.core import (
    Block,
    RatedSubsystem,
    Subsystem,
    iec62061,
    iso13849,
    pl_from_pfh,
    sil_from_pfh,
)

MET = {"principles_met": True, "well_tried": True, "ccf_points": 65}
years = st.floats(2, 20_000)
dcs = st.sampled_from([0, 0.6, 0.75, 0.9, 0.95, 0.99])
options = st.builds(
    iso13849.Options,
    edition=st.sampled_from(["2006", "2015", "2023"]),
    lookup=st.sampled_from(["table", "interpolate", "coarse"]),
    dc_tolerance=st.booleans(),
)


def built(dc=dcs):
    channel = st.lists(st.builds(Block, st.just("b"), mttfd_years=years, dc=dc), min_size=1, max_size=4)
    return st.lists(channel, min_size=1, max_size=2).map(lambda channels: Subsystem("s", channels, **MET))


rated = st.builds(
    RatedSubsystem, st.just("r"), pfh=st.none() | st.floats(1e-11, 1e-5), pl=st.sampled_from("abcde")
)
functions = st.lists(built() | rated, min_size=1, max_size=5)


def outcome(subsystems, chosen):
    iso, iec = iso13849.evaluate(subsystems, chosen), iec62061.evaluate(subsystems)
    return iso.pl or "", iec.sil or 0, iso.pfh, iec.pfh


@given(functions, options, st.randoms(use_true_random=False))
def test_order_changes_nothing(subsystems, chosen, rng):
    def shuffled(items):
        return rng.sample(list(items), len(items))

    other = [
        replace(s, channels=shuffled([shuffled(c) for c in s.channels])) if isinstance(s, Subsystem) else s
        for s in subsystems
    ]
    assert outcome(shuffled(other), chosen) == outcome(subsystems, chosen)


@settings(max_examples=300)
@given(functions, built() | rated, options)
def test_adding_a_subsystem_never_raises_a_level(subsystems, added, chosen):
    before, after = outcome(subsystems, chosen), outcome([*subsystems, added], chosen)
    assert after[0] <= before[0]
    assert after[1] <= before[1]


@settings(max_examples=400)
@given(dcs.flatmap(lambda dc: built(st.just(dc))), st.floats(1, 50), options)
def test_with_one_dc_a_better_mttfd_never_worsens_a_result(subsystem, factor, chosen):
    (first, *rest), *others = subsystem.channels
    better = replace(
        subsystem, channels=[[replace(first, mttfd_years=first.mttfd_years * factor), *rest], *others]
    )
    for old, new in zip(outcome([subsystem], chosen)[:2], outcome([better], chosen), strict=False):
        assert new >= old
    for old, new in zip(outcome([subsystem], chosen)[2:], outcome([better], chosen)[2:], strict=True):
        assert old is None or new <= old * (1 + 1e-9)


@pytest.mark.parametrize("category", [None, "3"])
def test_with_mixed_dc_a_better_mttfd_can_worsen_the_result_and_it_says_so(category):
    def result(good_years):
        channel = [Block("good", mttfd_years=good_years, dc=0.99), Block("blind", mttfd_years=400)]
        return iso13849.evaluate_subsystem(Subsystem("s", [channel, channel], category=category, **MET))

    assert (result(200).pl, result(2000).pl) == ("d", None if category else "c")
    assert all([note.code for note in result(good).notes] == ["mixed-dc"] for good in (200, 2000))


@given(st.lists(st.floats(1000, 1e6), min_size=1, max_size=12), st.sampled_from([(0.99, "4"), (0.6, "3")]))
def test_no_float_error_moves_a_dc_class(lifetimes, case):
    channel = [Block("b", mttfd_years=value, dc=case[0]) for value in lifetimes]
    assert iso13849.evaluate_subsystem(Subsystem("s", [channel, channel], **MET)).category == case[1]


@pytest.mark.parametrize(
    ("limit", "below", "at"),
    [
        (1e-7, ("e", 3), ("d", 2)),
        (1e-6, ("d", 2), ("c", 1)),
        (3e-6, ("c", 1), ("b", 1)),
        (1e-5, ("b", 1), ("a", None)),
        (1e-4, ("a", None), (None, None)),
    ],
)
def test_each_bands_limit_belongs_to_the_lower_level(limit, below, at):
    assert (pl_from_pfh(limit * 0.999999), sil_from_pfh(limit * 0.999999)) == below
    for parts in range(1, 12):
        function = [RatedSubsystem(str(n), pfh=limit / parts) for n in range(parts)]
        assert (iso13849.evaluate(function).pl, iec62061.evaluate(function).sil) == at

"""Control charts, against the closed forms of the range of two and of three normal values."""

import math

import pytest
from pytest import approx

from cadcheck.analysis.spc.chart_factors import range_factors
from cadcheck.analysis.spc.control_chart import Rule, control_charts, run_signals

# The mean and the standard deviation of the range, d2 and d3.
TWO = 2 / math.sqrt(math.pi), math.sqrt(2 - 4 / math.pi)
THREE = 3 / math.sqrt(math.pi), math.sqrt(2 + (3 * math.sqrt(3) - 9) / math.pi)


def signals(found):
    return [(signal.point, signal.rule) for signal in found]


def test_the_factors_match_their_closed_forms():
    assert (*range_factors(2), *range_factors(3)) == approx((*TWO, *THREE), rel=1e-7)


def test_an_individuals_chart_takes_its_sigma_from_the_moving_range():
    charts, sigma = control_charts([(10,), (13,), (12,), (17,)]), 3 / TWO[0]
    assert (charts.kind, charts.sigma_within) == ("individuals", approx(sigma))
    values, ranges = charts.location, charts.range
    assert (values.points, values.centre, ranges.points) == ((10, 13, 12, 17), (13,) * 4, (3, 1, 5))
    assert values.lower + values.upper == approx((13 - 3 * sigma,) * 4 + (13 + 3 * sigma,) * 4)
    assert ranges.lower + ranges.centre + ranges.upper == approx(
        (0, 0, 0, 3, 3, 3, *[3 + 3 * TWO[1] * sigma] * 3)
    )


def test_each_subgroup_has_the_limits_of_its_own_size():
    charts, sigma = control_charts([(1, 3), (2, 3, 7), (8,)]), (2 / TWO[0] + 5 / THREE[0]) / 2
    assert (charts.kind, charts.location.points) == ("xbar-r", (2, 4, 8))
    assert charts.location.upper == approx([4 + 3 * sigma / math.sqrt(size) for size in (2, 3, 1)])
    assert charts.range.upper == approx([(d2 + 3 * d3) * sigma for d2, d3 in (TWO, THREE, (0, 0))])
    assert charts.range.signals == ()


def test_a_range_is_signalled_above_and_below_its_limits():
    """The range of ten values has d2 = 3.078 and d3 = 0.797, so its lower limit is above zero."""
    widths = [4, 4, 0.5, 4, 7.5, 4]
    chart = control_charts([(-width / 2, *[0] * 8, width / 2) for width in widths]).range
    assert chart.lower[0] == approx(4 * (1 - 3 * 0.797 / 3.078), abs=2e-3)
    assert signals(chart.signals) == [(3, Rule.BEYOND_LIMITS), (5, Rule.BEYOND_LIMITS)]


def test_a_mean_is_signalled_just_when_it_is_outside_its_limits():
    """Pairs with a range of 1 have limits at ±1.88."""
    chart = control_charts([(mean - 0.5, mean + 0.5) for mean in (10, 11.85, 8.15, 11.9, 8.1)]).location
    assert [point for point, rule in signals(chart.signals) if rule is Rule.BEYOND_LIMITS] == [4, 5]


@pytest.mark.parametrize(
    "scores",
    [
        [3, -3],
        [2, 0, 2.1],
        [2.1, 0, 2],
        [2.1, -2.1],
        [2.1, 0, 0, 2.1],
        [1.1, 1.1, 0, 0, 1.1, 1.1],
        [0.6, 0.6, 0.6, 0.6, 1.1],
        [0.1] * 7 + [-0.1, 0.1],
        [-0.2, -0.1, 0.1, 0.2, 0.3],
        [-0.3, -0.2, -0.2, 0.1, 0.2, 0.3],
        [0.3, 0.2, 0.2, -0.1, -0.2, -0.3],
        [0, -0.2, -0.1, 0.1, 0.2, 0.3],
    ],
)
def test_a_pattern_that_is_almost_complete_is_no_signal(scores):
    assert signals(run_signals(scores)) == []


def test_a_falling_trend_is_signalled_at_each_point_from_the_sixth():
    found = run_signals([0.3, 0.2, 0.1, -0.1, -0.2, -0.3, -0.4])
    assert signals(found) == [(6, Rule.SIX_IN_A_TREND), (7, Rule.SIX_IN_A_TREND)]


# From "Factors for Constructing Control Charts", credited in docs/production.md.
@pytest.mark.parametrize(
    ("size", "d2", "d3"), [(2, 1.128, 0.853), (5, 2.326, 0.864), (10, 3.078, 0.797), (20, 3.735, 0.729)]
)
def test_range_factors(size, d2, d3):
    assert range_factors(size) == pytest.approx((d2, d3), abs=5e-4)


def test_xbar_r_limits_match_the_tabulated_a2_and_d4():
    charts = control_charts([(1, 2, 3, 4, 5), (2, 3, 4, 5, 6)])
    assert charts.location.upper[0] == pytest.approx(3.5 + 0.577 * 4, abs=2e-3)
    assert charts.range.upper[0] == pytest.approx(2.114 * 4, abs=4e-3)


@pytest.mark.parametrize(
    ("scores", "rule"),
    [
        ([0, -3.1], Rule.BEYOND_LIMITS),
        ([2.1, 0, 2.1], Rule.TWO_OF_THREE),
        ([1.1, 1.1, 0, 1.1, 1.1], Rule.FOUR_OF_FIVE),
        ([-0.1] * 8, Rule.EIGHT_ON_ONE_SIDE),
        ([-0.3, -0.2, -0.1, 0.1, 0.2, 0.3], Rule.SIX_IN_A_TREND),
    ],
)
def test_run_rules(scores, rule):
    assert [(signal.point, signal.rule) for signal in run_signals(scores)] == [(len(scores), rule)]

import math
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from cadcheck.values.plain import leaves
from tests.checks.stack.chains import CLIP, CLIP_GAP, MOTOR, analysed, changed


def test_the_handbooks_motor():
    values = analysed(MOTOR, units="in").values
    assert values.mean == Fraction("0.0615")
    assert values.worst_case.present() == {
        "min": Fraction("-0.034"),
        "max": Fraction("0.157"),
        "tolerance": Fraction("0.0955"),
    }
    assert values.rss.present() == approx({"min": 0.0234, "max": 0.0996, "tolerance": 0.0381}, abs=5e-5)
    assert values.mrss.present() == approx({"min": 0.0110, "max": 0.1120, "tolerance": 0.0505}, abs=5e-5)
    assert values.bender.tolerance == approx(1.5 * 0.0381, abs=1e-4)


@given(
    st.lists(
        st.tuples(st.integers(-50, 50), st.integers(-9, 9), st.integers(0, 9), st.integers(-8, 8)),
        min_size=1,
        max_size=5,
    )
)
def test_the_worst_case_is_the_extreme_over_all_corners(rows):
    links = [{"size": f"{n} {low:+}/{low + band:+}", "sensitivity": a / 4} for n, low, band, a in rows]
    corners = product(*([a * (n + low) / 4, a * (n + low + band) / 4] for n, low, band, a in rows))
    sums = [sum(corner) for corner in corners]
    worst = analysed(links).values.worst_case
    assert (worst.min, worst.max) == (min(sums), max(sums))


def test_an_unequal_tolerance_is_centred_on_its_midpoint():
    values = analysed(["10 +5/-1"]).values
    assert (values.nominal, values.mean) == (10, 12)
    assert values.rss.present() == values.mrss.present() == {"min": 9, "max": 15, "tolerance": 3}


def test_shares_are_ranked():
    values = analysed(CLIP).values
    assert values.ranking == ("spacer", "plate", "cap", "housing")
    spacer = values.links["spacer"]
    assert (spacer.rank, spacer.share, spacer.worst_case_share) == approx((1, 14400 / 333, 1200 / 35))


@pytest.mark.parametrize(
    ("link", "half_band", "sigma"),
    [
        ({"zone": "flatness 0.06"}, "0.03", 0.01),
        ({"zone": 0.06}, "0.03", 0.01),
        ({"zone": "8-8.1 pos 0.2 M"}, "0.15", 0.05),
        ({"zone": "8-8.1 pos 0.2 L"}, "0.15", 0.05),
        ({"zone": "8-8.1 pos 0.3"}, "0.15", 0.05),
        ({"float": {"hole": "10.1 ±0.05", "pin": "9.9 ±0.05"}}, "0.15", 0.15 / math.sqrt(3)),
        ({"size": "5 ±0.6", "cp": 2}, "0.6", 0.1),
        ({"size": "5 ±0.6", "sigma": 0.07}, "0.6", 0.07),
        ({"size": "5 ±0.6", "distribution": "triangular"}, "0.6", 0.6 / math.sqrt(6)),
        ({"size": "5 ±0.6", "sensitivity": 0.5, "direction": "−"}, "0.3", 0.1),
        ({"size": "1 ±0.01 in"}, "0.254", 0.254 / 3),
    ],
)
def test_each_kind_of_link(link, half_band, sigma):
    values = analysed([link]).values
    assert values.worst_case.tolerance == Fraction(half_band)
    assert values.statistical.sigma == approx(sigma)


@pytest.mark.parametrize(("method", "least"), [("worst-case", 0.23), ("rss", 0.25)])
def test_a_range_that_just_meets_its_bound_passes(method, least):
    links = ["0.1 ±0.03", "0.2 ±0.04"]
    assert analysed(links, require={"min": least, "method": method}).holds is True
    assert analysed(links, require={"min": least + 1e-12, "method": method}).holds is False


def test_the_statistical_method_judges_the_reject_rate():
    links = [{"size": "0 ±1", "distribution": "uniform"}]
    require = {"min": -0.9, "max": 0.9, "method": "statistical"}
    assert analysed(links, require=require | {"ppm": 100_000}).holds is True
    assert analysed(links, require=require | {"ppm": 99_999}).holds is False


def test_with_no_requirement_the_summary_gives_the_range():
    analysis = analysed(CLIP)
    assert analysis.holds is None
    assert "-0.15 to 0.55" in analysis.summary


def test_links_with_no_tolerance_divide_by_nothing():
    values = analysed(["5 ±0", "2 ±0"], require={"min": 8}).values
    assert values.statistical.present() == {"mean": 7, "sigma": 0, "min": 7, "max": 7, "ppm": 1e6}


def test_a_chain_of_angles_is_required_in_degrees():
    analysis = analysed(["30 ±1 deg", "? ±0.5"], require={"min": "40 deg"})
    assert analysis.values.links["link 2"].callout == "11.5 ±0.5 deg"


def test_the_working_names_only_figures_that_exist():
    links = [*changed(CLIP, "cap", shift=0.01), {"zone": "8-8.1 pos 0 M"}]
    analysis = analysed(links, require=CLIP_GAP, allocate={})
    derived = {path for step in analysis.working for path in step.quantities}
    assert {"rss.min", "statistical.mean", "statistical.ppm", "links.cap.share"} <= derived
    assert derived <= dict(leaves(analysis.values)).keys()

"""A chain's ranges and its unknown link, by the formulas of docs/stacks.md."""

import math

import pytest
from pytest import approx

from cadcheck.analysis.stack.chain import moved, resized, root
from cadcheck.analysis.stack.rss_assumptions import Breach, rss_breaches
from cadcheck.analysis.stack.unknowns import MissingTolerance, solve_link
from cadcheck.drawing.size import UnknownSize
from cadcheck.drawing.text.callout import read_size
from cadcheck.errors import InputError
from tests.analysis.given import bounds, chain, exact, link

# The effects are 0.3 and 0.4, about a mean of 3.1.
PAIR = chain("10 +0.4/-0.2", link("4 ±0.2", -2), offset=1)


def test_each_method():
    assert (PAIR.nominal, PAIR.mean, PAIR.worst_case, PAIR.rss, PAIR.bender) == exact("3 3.1 0.7 0.5 0.75")
    assert PAIR.mrss == approx(0.5 + 0.2 / (2 * (math.sqrt(2) - 1)))
    assert chain("10 ±0.3").mrss == exact("0.3")


def test_shares():
    assert (*PAIR.shares, *PAIR.worst_case_shares) == approx((36, 64, 300 / 7, 400 / 7))
    assert (PAIR.ranking, chain("10 ±0").shares) == ((1, 0), (0,))


@pytest.mark.parametrize(
    ("least", "most", "power", "inside"),
    [
        (2.4, 3.8, 1, True),
        (2.41, 3.8, 1, False),
        (2.6, 3.6, 2, True),
        (2.6, 3.59, 2, False),
        (9, None, 2, False),
    ],
)
def test_a_range_that_touches_its_bounds_is_inside_them(least, most, power, inside):
    assert PAIR.lies_within(bounds(least, most), power) is inside


def test_the_move_that_centres_a_chain():
    assert [PAIR.off_centre(bounds(*ends)) for ends in ((3, 5), (3, None), (None, 5))] == [exact(0.9), 0, 0]


def test_a_root_is_exact_where_it_can_be():
    assert (root(exact("0.0025")), root(exact("2/9"))) == (exact("0.05"), approx(math.sqrt(2) / 3))


def test_a_changed_link_keeps_its_capability_and_its_unit():
    found = resized(link("30 ±2 deg", own_sigma=0.5), exact(31), exact(3))
    assert found == link("31 ±3 deg", own_sigma=0.75)
    assert resized(link("30 ±0", own_sigma=0.5), exact(30), exact(1)).own_sigma == exact(0.5)
    assert moved(read_size("30 +2/-1 deg"), exact(5)) == read_size("35 +2/-1 deg")
    assert chain("1 ±1", "2 ±1", "3 ±1").with_term(1, link("5 ±1")) == chain("1 ±1", "5 ±1", "3 ±1")


@pytest.mark.parametrize(
    ("deviations", "required", "size"),
    [
        (None, (0.1, 2.1), "1 ±0.15"),
        ("-0.05 0.15", (0.1, 2.1), "0.95 +0.15/-0.05"),
        ("-0.15 0.15", (0.1, 2.1), "1 ±0.15"),
        ("-0.1 0.1", (0.2, None), "1 ±0.1"),
        ("-0.1 0.1", (None, 2), "1 ±0.1"),
    ],
)
def test_an_unknown_link_that_counts_twice(deviations, required, size):
    unknown = UnknownSize(deviations and exact(deviations))
    assert solve_link(PAIR, exact(-2), unknown, bounds(*required)) == read_size(size)


def test_an_unknown_link_with_no_room():
    found = solve_link(PAIR, exact(-2), UnknownSize(exact("-0.1 0.1")), bounds(1, 2))
    assert (found, found.missing) == (MissingTolerance(*exact("1 1.8")), exact("0.8"))
    assert solve_link(PAIR, exact(1), UnknownSize(), bounds(1, 2.4)).missing == 0


@pytest.mark.parametrize(
    ("sensitivity", "deviations", "required"),
    [
        (0, None, bounds(0, 9)),
        (1, None, bounds(0)),
        (1, None, bounds(most=9)),
        (1, (0, 1), None),
        (1, (0, 1), bounds()),
    ],
)
def test_an_unknown_link_that_cannot_be_found(sensitivity, deviations, required):
    with pytest.raises(InputError, match=r'a "\?"'):
        solve_link(PAIR, exact(sensitivity), UnknownSize(deviations), required)


@pytest.mark.parametrize(
    ("last", "breaches"),
    [
        (link("5 ±0.3"), set()),
        (link("5 ±0"), {"few-links"}),
        (link("5 ±0.51"), set()),
        (link("5 ±0.52"), {"dominant-link"}),
        (link("5 ±0.3", shift=0.1), {"shifted-link"}),
        (link("5 ±0.3", 0, shift=0.1, name="worn"), {"few-links"}),
        (link("5 ±0.3", name="worn"), {"drifting-link"}),
        (link("5 ±0.3", cp=0.9), {"incapable-link"}),
        (link("5 ±0.3", own_sigma=0.1), set()),
        (link("5 ±0.3", own_sigma=0.11), {"incapable-link"}),
        (link("5 ±0.3", 1, "uniform", own_sigma=0.11), {"non-normal-link"}),
    ],
)
def test_each_assumption_of_rss_at_its_threshold(last, breaches):
    """The fourth link has half of the variance at ±0.3 × √3, which is ±0.5196."""
    assert rss_breaches(chain(*["5 ±0.3"] * 3, last), drifting=["worn"]).keys() == breaches


def test_the_statistical_method_allows_for_shape_shift_and_capability():
    modelled = {breach for breach in Breach if breach.is_modelled}
    assert modelled == {"shifted-link", "non-normal-link", "incapable-link"}


def test_two_equal_links_are_few_but_neither_dominates():
    assert rss_breaches(chain("5 ±0.3", "7 ±0.3")).keys() == {"few-links"}

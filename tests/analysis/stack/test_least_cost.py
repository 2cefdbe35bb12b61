"""Allocations that follow from Lagrange's condition by hand, and their rounding."""

import math

import pytest
from pytest import approx

from cadcheck.analysis.stack.allocation import AllocationProblem, Costing, NoAllocation
from cadcheck.analysis.stack.rounding import drawn_chain, rounded_down, rounded_up
from tests.analysis.given import bounds, chain, exact, link

FREE, FIXED = Costing(), Costing(fixed=True)
PAIR = chain("10 ±0.4", link("4 ±0.05", -2))  # Its mean is 2, and its effects are 0.4 and 0.1.


def tightest(half_band):
    return Costing(tightest=exact(half_band))


@pytest.mark.parametrize(
    ("costings", "power", "exponent", "half_bands", "cost_ratio"),
    [
        # A link's share of a worst case goes with the root of its cost times its present effect.
        ((FREE, FREE), 1, 1, (0.2, 0.05), 1.5),
        ((FREE, Costing(cost=16)), 1, 1, (0.1, 0.1), 12 / 17),
        ((FREE, Costing(cost=16)), 1, 2, (0.15, 0.075), 128 / 153),
        ((FREE, Costing(cost=4)), 2, 1, (0.3 / 2**0.5, 0.15 / 2**0.5), 8 * 2**0.5 / 15),
        ((FREE, FIXED), 2, 1, (0.08**0.5, 0.05), (2**0.5 + 1) / 2),
        ((FREE, tightest(0.1)), 1, 1, (0.1, 0.1), 2.25),
        ((tightest(0.1), tightest(0.1)), 1, 1, (0.1, 0.1), 2.25),
    ],
)
def test_the_optimum(costings, power, exponent, half_bands, cost_ratio):
    found = AllocationProblem(PAIR, costings, bounds(1.7, 3), power, exponent).optimum()
    assert (*found.half_bands, found.cost_ratio) == approx((*half_bands, cost_ratio))


@pytest.mark.parametrize(
    ("costings", "least", "power", "obstacle", "needed"),
    [
        ((FREE, FREE), 2.1, 2, "mean-outside", 0),
        ((FREE, FREE), 2, 1, "mean-outside", 0),
        ((FIXED, FREE), 1.6, 1, "fixed-links", 0.4),
        ((FIXED, tightest(0.15)), 1.65, 2, "fixed-links", 0.5),
        ((FIXED, tightest(0.15)), 1.55, 2, "tightest-limits", 0.5),
        ((FREE, tightest(0.15)), 1.7, 1, "tightest-limits", 0.3),
    ],
)
def test_why_there_is_no_allocation(costings, least, power, obstacle, needed):
    found = AllocationProblem(PAIR, costings, bounds(least), power).optimum()
    assert found == NoAllocation(obstacle, exact(needed))


def test_recentring_moves_one_link_and_widens_the_budget():
    problem = AllocationProblem(PAIR, (FREE, FREE), bounds(1.7, 2.9), recentre=1)
    assert (*problem.means, problem.budget) == exact("10 3.85 0.6")
    centred = AllocationProblem(chain("1 ±1", offset=1), (FREE,), bounds(1.7, 2.9)).centred()
    assert (centred.chain.mean, centred.budget) == exact("2.3 0.6")


def test_a_link_with_no_band_keeps_its_cost_and_a_band_of_zero_has_no_price():
    problem = AllocationProblem(chain("1 ±0", "1 ±0.2"), (FREE, Costing(cost=3)), bounds(0))
    assert [problem.cost_ratio(exact(bands)) for bands in ("0 0.1", "0 0")] == [7 / 4, math.inf]


@pytest.mark.parametrize(
    ("number", "down", "up"), [("0.0237", "0.023", "0.024"), ("0.25", "0.25", "0.25"), ("101", "100", "110")]
)
def test_a_callout_has_two_significant_digits(number, down, up):
    assert (rounded_down(exact(number)), rounded_up(exact(number))) == (exact(down), exact(up))


@pytest.mark.parametrize(
    ("links", "costings", "required", "recentre", "sizes"),
    [
        (PAIR, (FREE, FREE), (1.6, 3), None, ["10 ±0.26", "4 ±0.066"]),
        (PAIR, (FREE, tightest(0.1234)), (1.6, 3), None, ["10 ±0.15", "4 ±0.1234"]),
        (PAIR, (FREE, FIXED), ("1.7000000000001", 3), None, ["10 ±0.19", "4 ±0.05"]),
        # The mean should be 11/3. At 3.667 the budget is 0.999, and a third of that is rounded to 0.33.
        (chain(link("3 ±1", 3)), (FREE,), (10, 12), 0, ["3.667 ±0.33"]),
        # At 3.333 the stack is 0.001 off centre, so ±0.2 no longer fits.
        (chain(link("3 ±1", 3)), (FREE,), (9.4, 10.6), 0, ["3.333 ±0.19"]),
        (chain("3.12345 ±1"), (FREE,), (2.9, None), None, ["3.12345 ±0.22"]),
        (chain(link("3 ±0.2", 3)), (FIXED,), (9, 11), 0, ["3.333 ±0.2"]),
    ],
)
def test_rounded_callouts_stay_inside_the_bounds(links, costings, required, recentre, sizes):
    problem = AllocationProblem(links, costings, bounds(*required), recentre=recentre)
    drawn = drawn_chain(problem, problem.optimum())
    assert [str(term.size) for term in drawn.terms] == sizes
    assert drawn.lies_within(problem.bounds, 1)


def test_a_recentred_link_with_no_tolerance_is_rounded_by_the_budget():
    """Its mean should be 0.1/3. The budget is 0.01, so it gets four decimals."""
    links = chain(link("1 ±0", 3), "0 ±0.1")
    problem = AllocationProblem(links, (FREE, FREE), bounds(0.09, 0.11), recentre=0)
    drawn = drawn_chain(problem, problem.optimum())
    assert [str(term.size) for term in drawn.terms] == ["0.0333 ±0", "0 ±0.0099"]

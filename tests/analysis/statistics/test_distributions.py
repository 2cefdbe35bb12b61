import math
import subprocess
import sys
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from cadcheck.analysis.statistics.monte_carlo import (
    draw_sizes,
    seeded_generator,
    share_interval,
    simulate_sum,
)
from cadcheck.analysis.statistics.sums import share_beyond, statistical
from cadcheck.drawing.size import Bounds
from tests.checks.stack.chains import CLIP, CLIP_GAP, analysed, term


def box_spline_tail(halves, distance):
    """The exact tail of a sum of flat variables, by inclusion and exclusion of the corners of their box."""
    total = sum(
        math.prod(signs) * max(sum(map(Fraction.__mul__, halves, signs)) - distance, 0) ** len(halves)
        for signs in product((1, -1), repeat=len(halves))
    )
    return total / math.factorial(len(halves)) / math.prod(2 * half for half in halves)


@given(
    st.lists(st.sampled_from([1, 2, 3, 7, 50, 1000, 100_000]), min_size=1, max_size=6),
    st.sampled_from(["-1.5", "-0.7", "0", "0.3", "0.5", "0.9", "0.99", "0.999999", "1", "2"]),
)
def test_flat_links_match_the_closed_form(halves, place):
    distance = Fraction(place) * sum(halves)
    exact = box_spline_tail([Fraction(half) for half in halves], distance)
    found = share_beyond([term(half, "uniform") for half in halves], distance)
    assert found == approx(float(exact), rel=1e-5, abs=0)


@pytest.mark.parametrize(("sigma", "distance"), [(0.5, 0.2), (0.5, 3), (0.01, 1), (0.01, 1.03), (3, 15)])
@pytest.mark.parametrize("shape", ["uniform", "triangular"])
def test_a_normal_link_beside_another_matches_quadrature(shape, sigma, distance):
    def density(x):
        return (0.5 if shape == "uniform" else 1 - abs(x)) * math.erfc((distance - x) / sigma / 2**0.5) / 2

    expected = integrate.quad(density, -1, 1, points=[0, 0.9], epsabs=0, epsrel=1e-9)[0]
    terms = [term(2, shape, "-0.5"), term(1, own_sigma=Fraction(str(sigma)))]
    assert share_beyond(terms, Fraction(str(distance))) == approx(expected, rel=1e-5, abs=0)


def test_many_flat_links_match_the_irwin_hall_distribution():
    count, distance = 200, 20
    below = Fraction(count, 2) - distance
    exact = sum((-1) ** k * math.comb(count, k) * (below - k) ** count for k in range(int(below)))
    expected = float(exact / math.factorial(count))
    assert share_beyond([term(0.5, "uniform")] * count, Fraction(distance)) == approx(expected, rel=1e-5)


def test_capability_follows_the_shifted_mean():
    terms = [term(0.9, sensitivity=-1, shift=Fraction("0.2")), term(1.2)]
    block = statistical(terms, Bounds(Fraction(0), Fraction(3)), offset=Fraction("1.2"))
    ppm = 1e6 * (stats.norm.sf(2) + stats.norm.sf(4))
    assert block.present() == approx(
        {"mean": 1, "sigma": 0.5, "min": -0.5, "max": 2.5, "cp": 1, "cpk": 2 / 3, "ppm": ppm}
    )


def test_one_bound_has_no_cp_and_none_has_no_rejects():
    assert statistical([term(3)], Bounds(max=Fraction(3))).present().keys() == {
        "mean",
        "sigma",
        "min",
        "max",
        "cpk",
        "ppm",
    }
    assert statistical([term(3)], None).present() == {"mean": 0, "sigma": 1, "min": -3, "max": 3}


def test_a_flat_link_with_its_own_sigma_has_that_spread():
    found = share_beyond([term(100, "uniform", own_sigma=Fraction(1))], Fraction(1))
    assert found == approx((1 - 1 / math.sqrt(3)) / 2)


def test_normal_links_load_neither_numpy_nor_scipy():
    code = (
        "import sys; from tests.checks.stack.chains import *; analysed(CLIP, require=CLIP_GAP, allocate={});"
        "sys.exit(bool({'numpy', 'scipy', 'cadquery'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(("count", "draws"), [(0, 50), (3, 50), (50, 50), (252, 5000)])
def test_the_interval_is_wilsons(count, draws):
    expected = stats.binomtest(count, draws).proportion_ci(method="wilson")
    assert share_interval(count, draws) == approx(tuple(expected))


@pytest.mark.parametrize(
    ("shape", "law"),
    [
        ("normal", stats.norm(1, 1)),
        ("uniform", stats.uniform(-2, 6)),
        ("triangular", stats.triang(0.5, -2, 6)),
    ],
)
def test_draws_follow_their_distribution(shape, law):
    sizes = draw_sizes(term(3, shape, shift=Fraction(1)), seeded_generator(5), 20_000)
    assert stats.kstest(sizes, law.cdf).pvalue > 0.01


MIXED = [term(1, "uniform"), term(2, "triangular", -1, shift=Fraction("0.3")), term(1, sensitivity="0.5")]
WINDOW = Bounds(Fraction(-2), Fraction(2))


def test_monte_carlo_agrees_with_the_convolution():
    tally, block = simulate_sum(MIXED, WINDOW, 1_000_000, seed=1), statistical(MIXED, WINDOW)
    assert (tally.mean, tally.sigma) == approx((block.mean, block.sigma), abs=0.004)
    assert tally.rejects == approx(block.ppm, rel=0.02)


def test_one_seed_gives_one_result_on_any_number_of_jobs():
    first, *others = (simulate_sum(MIXED, WINDOW, 2_200_001, 7, jobs) for jobs in (1, 2, 5))
    assert others == [first, first]
    assert simulate_sum(MIXED, WINDOW, 100, 7) != simulate_sum(MIXED, WINDOW, 100, 8)


def test_blocks_merge_to_the_statistics_of_all_the_draws():
    counts = (32_768, 32_768, 10)
    sizes = np.concatenate([draw_sizes(term(3), seeded_generator(2, i), n) for i, n in enumerate(counts)])
    tally = simulate_sum([term(3)], WINDOW, sum(counts), seed=2)
    expected = sizes.mean(), sizes.std(ddof=1), sizes.min(), sizes.max(), (abs(sizes) > 2).sum()
    assert (tally.mean, tally.sigma, tally.min, tally.max, tally.rejects) == approx(expected, rel=1e-10)


def test_a_study_reports_its_draws_with_an_interval():
    values = analysed(CLIP, require=CLIP_GAP, monte_carlo={"draws": "5000", "seed": 303}).values
    low, high = values.monte_carlo.ppm_interval
    assert low < 1e6 * stats.norm.cdf(-0.3 / math.sqrt(0.0333)) < high


def test_too_few_rejects_are_called_out():
    analysis = analysed(CLIP, require={"min": -1}, monte_carlo={"draws": 1e3})
    assert any("rejected 0 of 1,000 draws" in note for note in analysis.notes)


def test_an_offset_moves_the_draws_but_not_the_bounds():
    tally = simulate_sum([term(1, "uniform")], WINDOW, 10_000, seed=1, offset=Fraction("1.5"))
    assert (tally.mean, tally.rejects / tally.draws) == approx((1.5, 0.25), abs=0.02)


@pytest.mark.parametrize("draws", [7, 50, 1000, 12_345])
def test_the_interval_reaches_exactly_none_or_all(draws):
    assert (share_interval(0, draws)[0], share_interval(draws, draws)[1]) == (0, 1)


def test_the_streams_of_a_seed_are_numpys_spawned_sequences():
    first, second = (
        np.random.Generator(np.random.SFC64(each)) for each in np.random.SeedSequence(9).spawn(2)
    )
    assert (seeded_generator(9).random(), seeded_generator(9, 1).random()) == (
        first.random(),
        second.random(),
    )


def test_an_exact_size_on_its_bound_is_not_a_reject():
    assert [share_beyond([term(0)], Fraction(distance)) for distance in (-1, 0, 1)] == [1, 0, 0]

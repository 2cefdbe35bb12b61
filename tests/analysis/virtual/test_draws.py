"""Random features and builds, against the distributions that they should follow."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from cadcheck.analysis.pattern.best_pose import best_poses
from cadcheck.analysis.pattern.problem import PatternProblem
from cadcheck.analysis.statistics.monte_carlo import seeded_generator
from cadcheck.analysis.statistics.term import Distribution, Term
from cadcheck.analysis.virtual.builds import build_virtually
from cadcheck.analysis.virtual.fit import FitFactory
from cadcheck.analysis.virtual.pattern import PatternFactory
from cadcheck.analysis.virtual.process import Process
from tests.analysis.given import bounds, exact, side
from tests.analysis.pattern.reference import random_builds, slsqp_play

# The radius of a circular normal error that is exceeded as often as three sigma, in standard deviations.
ROUND_SIGMAS = stats.rayleigh.isf(2 * stats.norm.sf(3))


def process(text, distribution="uniform", independent=False, cp=None):
    drawn = side(text, independent)
    return Process(drawn, Term("size", drawn.feature.size, distribution=Distribution(distribution), cp=cp))


def follows(values, cdf):
    return stats.kstest(values, cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("distribution", "cp", "radius"),
    [
        ("normal", None, stats.rayleigh(scale=1 / ROUND_SIGMAS).cdf),
        ("normal", 2, stats.rayleigh(scale=0.5 / ROUND_SIGMAS).cdf),
        ("uniform", None, lambda r: r**2),
        ("triangular", None, lambda r: 3 * r**2 - 2 * r**3),
    ],
)
def test_an_axis_scatters_evenly_round_its_zone(distribution, cp, radius):
    errors = process("hole 10-11", distribution, cp=cp).errors(seeded_generator(1), (4000,))
    assert follows(np.abs(errors), radius)
    assert follows(np.angle(errors), stats.uniform(-math.pi, 2 * math.pi).cdf)


@pytest.mark.parametrize(
    ("distribution", "cdf"),
    [
        ("normal", stats.norm(0, 1 / 3).cdf),
        ("uniform", stats.uniform(-1, 2).cdf),
        ("triangular", stats.triang(0.5, -1, 2).cdf),
    ],
)
def test_a_centre_plane_scatters_along_one_line(distribution, cdf):
    errors = process("slot 10-11", distribution).errors(seeded_generator(1), (4000,))
    assert follows(errors.real, cdf)
    assert np.abs(errors.imag).max() < 1e-12


def test_each_size_earns_its_own_zone():
    sizes = np.tile([9.0, 10.0, 10.5, 11.0], (2000, 1))
    offsets = process("hole 10-11 pos 0.2 M").offsets(seeded_generator(1), sizes)
    assert 2 * np.abs(offsets).max(axis=0) == approx([0.2, 0.2, 0.7, 1.2], rel=0.01)
    assert not process("hole 10-11").offsets(seeded_generator(1), sizes).any()


def test_the_play_of_a_fit_is_that_of_the_parts_described():
    factory = FitFactory(process("hole 10.5-10.7 pos 0.2 M"), process("pin 9.8-10 pos 0.3"))
    plays, describe = factory.make(seeded_generator(1), 20)
    pairs = map(describe, range(20))
    assert plays == approx([hole.size - pin.size - 2 * abs(hole.centre - pin.centre) for hole, pin in pairs])


def test_form_error_makes_a_hole_smaller_and_a_pin_larger_under_independency():
    slot, rail = (process(f"{text} ±0 flatness 0.2", independent=True) for text in ("slot 11", "rail 10"))
    _, describe = FitFactory(slot, rail).make(seeded_generator(1), 500)
    sizes = np.array([[each.size for each in describe(build)] for build in range(500)])
    assert follows(sizes[:, 0], stats.uniform(10.8, 0.2).cdf)
    assert follows(sizes[:, 1], stats.uniform(10, 0.2).cdf)


def builds(fastener, mate=None, depth=None, places=(0, 60, 20 + 40j), count=4):
    made = process("hole 6.5-6.7 pos 0.3 M"), process(f"pin {fastener}"), mate and process(f"hole {mate}")
    problem = PatternProblem(places, *(each and each.side for each in made), exact(10), depth)
    plays, describe = PatternFactory(problem, *made).make(seeded_generator(1), count)
    return plays, list(map(describe, range(count)))


def column(axes, name):
    return np.array([getattr(axis, name) for axis in axes])


@pytest.mark.parametrize("depth", [None, 8])
def test_studs_must_clear_both_faces_of_the_plate(depth):
    plays, made = builds("5.8-6 pos 0.2", depth=depth)
    for play, build in zip(plays, made, strict=True):
        feet, leans = column(build.fasteners, "centre"), column(build.fasteners, "lean")
        rooms = column(build.holes, "size") - column(build.fasteners, "size")
        faces = np.concatenate([feet, feet + 10 * leans])
        expected = slsqp_play(np.tile(column(build.holes, "centre"), 2), faces, np.tile(rooms, 2))
        assert play == approx(expected, abs=1e-6)
        assert (leans.any(), column(build.holes, "lean").any(), build.mate) == (bool(depth), False, ())


def test_both_ends_of_a_stud_fill_its_zone():
    _, made = builds("5.8-6 pos 0.2", depth=8, places=(5 + 5j,), count=500)
    studs = [build.fasteners[0] for build in made]
    for height in (0, -8):
        ends = column(studs, "centre") + height * column(studs, "lean") - (5 + 5j)
        assert follows(np.abs(ends) / 0.1, lambda r: r**2)


@pytest.mark.parametrize("mate", ["6.3-6.4 pos 0.2 M", "5.5-5.7"])
def test_a_loose_bolt_uses_the_room_in_both_plates_but_must_pass_each(mate):
    plays, made = builds("5.8-6", mate)
    for play, build in zip(plays, made, strict=True):
        upper, lower = (
            column(each, "size") - column(build.fasteners, "size") for each in (build.holes, build.mate)
        )
        together = slsqp_play(column(build.holes, "centre"), column(build.mate, "centre"), upper + lower)
        assert play == approx(min(together, lower.min()) if lower.min() < 0 else together, abs=1e-6)


def test_a_single_hole_cannot_slide_to_its_stud():
    plays, made = builds("5.8-6 pos 0.2", places=(5 + 5j,))
    pairs = [(build.holes[0], build.fasteners[0]) for build in made]
    assert plays == approx([hole.size - pin.size - 2 * abs(hole.centre - pin.centre) for hole, pin in pairs])


class Listed:
    """A factory that hands out given plays, four at a time."""

    batch = 4

    def __init__(self, plays):
        self.left = list(plays)

    def make(self, generator, count):
        plays, self.left = self.left[:count], self.left[count:]
        return np.array(plays), lambda index: f"build of {plays[index]}"


def test_builds_are_counted_and_the_three_tightest_kept():
    plays = [0.5, -0.2, 0.3, -1e-13, 0.9, 0.4, -0.6, 0.7, -0.1, 0.8]
    found = build_virtually(Listed(plays), bounds(0, 0.75), len(plays), seed=1, jobs=1)
    assert found.tightest == tuple((play, f"build of {play}") for play in (-0.6, -0.2, -0.1))
    assert (found.assembled, found.tally.rejects, found.tally.mean) == (7, 5, approx(0.27))


def test_equally_tight_builds_are_kept_though_builds_have_no_order():
    factory = FitFactory(process("hole 10.5 ±0"), process("pin 10 ±0"))
    found = build_virtually(factory, bounds(0), 10, seed=1, jobs=1)
    assert [play for play, _ in found.tightest] == [0.5] * 3


def test_errors_as_large_as_the_pattern_still_give_the_best_pose():
    """The least-squares fit then leaves a large turn, for which one linear solution is not enough."""
    holes, pins, rooms = random_builds((0, 6, 2 + 4j, 5 + 7j), 8, seed=2, spread=0.5, size_spread=1)
    expected = list(map(slsqp_play, holes.T, pins.T, rooms.T))
    assert best_poses(holes, pins, rooms).play == approx(expected, abs=1e-7)

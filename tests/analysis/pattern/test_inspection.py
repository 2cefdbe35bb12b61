"""Measured holes, in cases whose best pose can be seen without a solver."""

import cmath
import math

import pytest
from pytest import approx

from cadcheck.analysis.pattern.inspection import DatumFeature, MeasuredHole, best_fit, best_shift
from tests.analysis.given import exact, feature, side


def hole(place=0, error=0j, actual=6.5, callout="6.5-6.7 pos 0.2 M"):
    offset = exact(error.real), exact(error.imag)
    return MeasuredHole(side(f"hole {callout}"), complex(place), exact(actual), offset)


def datum(text="hole 20-20.1", actual=20, place=0, clocked=False):
    return DatumFeature("B", feature(text), complex(place), actual and exact(actual), clocked)


@pytest.mark.parametrize(
    ("actual", "in_size", "bonus"),
    [(6.4, False, 0), (6.5, True, 0), (6.55, True, 0.05), (6.7, True, 0.2), (6.8, False, 0.2)],
)
def test_bonus_stops_at_the_limits_of_size(actual, in_size, bonus):
    found = hole(actual=actual)
    assert (found.in_size, found.bonus, found.allowed) == (in_size, exact(bonus), exact(bonus) + exact(0.2))


def test_an_axis_on_the_edge_of_its_zone_is_in_position():
    assert hole(error=0.06 - 0.08j).position == approx(0.2)
    assert [hole(error=error).in_position for error in (0.06 - 0.08j, 0.06 - 0.0801j)] == [True, False]
    assert hole(callout="6.5-6.7").allowed == 0


@pytest.mark.parametrize(
    ("text", "actual", "boundary", "shift"),
    [
        ("hole 20-20.1", 20.04, 20, 0.04),
        ("hole 20-20.1 perp 0.03 M A", 20.04, 19.97, 0.07),
        ("pin 19.9-20 perp 0.03 M A | pos 0.05 M A", 19.94, 20.03, 0.09),
        ("pin 19.9-20 perp 0.03 M A", None, 20.03, 0),
    ],
)
def test_datum_shift_is_the_distance_from_the_maximum_material_boundary(text, actual, boundary, shift):
    found = datum(text, actual)
    assert (found.boundary, found.shift) == (exact(boundary), exact(shift))


def test_the_best_fit_undoes_a_slide_and_a_turn_about_the_middle():
    middle, turn = 100 + 50j, cmath.rect(1, math.radians(0.2))
    arms = (-30 - 20j, 30 - 20j, 30 + 20j, -30 + 20j)
    pose = best_fit([hole(middle + arm, arm * turn - arm + 0.3 - 0.1j) for arm in arms], exact(6))
    assert (pose.play, pose.degrees, pose.slide) == approx((0.5, -0.2, -(0.3 - 0.1j) / turn), abs=1e-6)


def test_no_pose_removes_an_error_of_pitch():
    assert best_fit([hole(0), hole(60, 0.2 + 0j)], exact(6)).play == approx(0.3)


def test_a_single_hole_slides_onto_its_fastener():
    pose = best_fit([hole(5, 0.3 + 0.4j)], exact(6))
    assert (pose.play, pose.slide, pose.degrees) == approx((0.5, -0.3 - 0.4j, 0))


@pytest.mark.parametrize(("clocked", "play", "degrees"), [(False, 0.1, -math.degrees(0.01)), (True, -0.4, 0)])
def test_a_pattern_turns_about_its_datum_unless_another_datum_stops_it(clocked, play, degrees):
    """Both holes are 0.3 off, at 30 from a datum that has 0.1 of shift. Their zones are 0.2."""
    holes = [hole(130, 0.3j), hole(70, -0.3j)]
    pose = best_shift(holes, datum(actual=20.1, place=100, clocked=clocked))
    assert pose.play == approx(play, abs=1e-6)
    assert pose.degrees == approx(degrees, abs=0.1 if degrees else 0)


def test_datum_shift_moves_all_the_holes_together():
    """The holes need a slide of 0.04 to 0.24, and the datum allows 0.05. Halfway leaves 0.005 each side."""
    holes = [hole(130, 0.14 + 0j), hole(70, 0.14 + 0j)]
    pose = best_shift(holes, datum(actual=20.1, place=100))
    assert (pose.play, pose.slide) == approx((0.01, -0.045), abs=1e-4)

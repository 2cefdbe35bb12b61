"""The gauge on shapes whose play is known in closed form."""

import math
import random

import cadquery as cq
import pytest

from cadcheck.drawing.feature import FeatureKind
from cadcheck.errors import GeometryError
from cadcheck.gauge.clash import overlap_volume
from cadcheck.gauge.meshes.cross_check import measure_meshes
from cadcheck.gauge.play import measure_gaps, measure_play
from cadcheck.parts.feature_shape import FeatureShape, Flaw
from cadcheck.parts.fit import feature_solid

ROUND = (FeatureKind.HOLE, FeatureKind.PIN)
FLAT = (FeatureKind.SLOT, FeatureKind.RAIL)


def close(value):
    return pytest.approx(value, abs=1e-7)


def pair(kinds, sizes, length, flaw=Flaw.NONE, zones=(0, 0)):
    shapes = [
        FeatureShape(kind, size, length, flaw, zone)
        for kind, size, zone in zip(kinds, sizes, zones, strict=True)
    ]
    return [feature_solid(shape, max(each.reach for each in shapes)) for shape in shapes]


def moved_rigidly(solids, rng):
    place = cq.Location(
        tuple(rng.uniform(-500, 500) for _ in range(3)), tuple(rng.uniform(-180, 180) for _ in range(3))
    )
    return [solid.moved(place) for solid in solids]


@pytest.mark.parametrize("kinds", [ROUND, FLAT])
@pytest.mark.parametrize("flaw", [Flaw.NONE, Flaw.LEANING, Flaw.SHIFTED, Flaw.BENT])
def test_random_sizes_in_random_frames(kinds, flaw):
    rng = random.Random(f"{kinds}{flaw}")
    for size in (0.1, 10 ** rng.uniform(0, 2.5), 3000):
        for room in (rng.uniform(0.001, 0.05), -rng.uniform(0.001, 0.02), 0):
            length = size * rng.uniform(0.5, 2)
            zones = [0, 0] if flaw is Flaw.NONE else [size * 10 ** rng.uniform(-5, -2) for _ in range(2)]
            sizes = (size * (1 + room), size)
            widths = [
                each * math.hypot(1, zone / length) if flaw is Flaw.LEANING else each
                for each, zone in zip(sizes, zones, strict=True)
            ]
            expected = widths[0] - widths[1] - (0 if flaw is Flaw.SHIFTED else sum(zones))
            solids = moved_rigidly(pair(kinds, sizes, length, flaw, zones), rng)
            assert measure_play(*solids).play == close(expected)
            if flaw is Flaw.SHIFTED:
                gaps = measure_gaps(*solids)
                assert (gaps.forward, gaps.backward) == (
                    close((expected - sum(zones)) / 2),
                    close((expected + sum(zones)) / 2),
                )


@pytest.mark.parametrize("zones", [(0, 0.02), (0.01, 0), (0.01, 0.02)])
@pytest.mark.parametrize("hole", [20.05, 20.0, 19.9])
def test_lobes_close_the_gap_by_half_their_depth(zones, hole):
    solids = moved_rigidly(pair(ROUND, (hole, 20), 15, Flaw.LOBED, zones), random.Random(4))
    assert measure_gaps(*solids).forward == close((hole - 20 - sum(zones)) / 2)


def test_a_lobed_pin_reads_round_to_a_micrometer():
    pin = FeatureShape(FeatureKind.PIN, 20, 10, Flaw.LOBED, 0.5).round_solid()
    widths = [pin.rotate((0, 0, 0), (0, 0, 1), angle).BoundingBox().xlen for angle in range(0, 120, 17)]
    assert widths == pytest.approx([20] * len(widths), abs=1e-6)


def test_plain_cadquery_parts_off_centre_and_with_no_seat():
    plate = (
        cq.Workplane().box(40, 40, 8).faces(">Z").workplane().pushPoints([(0, 0), (13, 5)]).hole(10.3).val()
    )
    pin = cq.Solid.makeCylinder(5, 30, (0.06, 0.08, -15))
    found = measure_play(plate, pin)
    assert (found.forward, found.backward) == (close(0.05), close(0.25))
    assert found.contact[:2] == (close(5.15 * 0.6), close(5.15 * 0.8))


def test_a_leaning_pin_touches_at_the_rim():
    found = measure_play(*pair(ROUND, (21, 19), 20, Flaw.LEANING, (0, 1)))
    assert found.play == pytest.approx(0.976265, abs=1e-6)
    assert found.contact == (close(10.5), close(0), close(20))


def test_play_agrees_with_the_kernels_booleans():
    hole, pin = pair(ROUND, (22, 19), 20, Flaw.LEANING, (1, 1))
    found = measure_play(hole, pin)
    step = cq.Vector(found.direction)
    assert overlap_volume(hole, pin.translate(step * (found.forward - 0.001))) == 0
    assert overlap_volume(hole, pin.translate(step * (found.forward + 0.02))) > 0


def test_a_burr_beside_the_line_of_travel_takes_its_share_of_the_play():
    hole, pin = pair(ROUND, (22, 19), 20)
    burr = cq.Solid.makeSphere(1, (10.8 * math.cos(0.5), 10.8 * math.sin(0.5), 5), angleDegrees1=-90)
    found = measure_play(hole.fuse(burr), pin)
    assert found.play == close(11 + 9.8 - 19)
    assert found.direction == pytest.approx((math.cos(0.5), math.sin(0.5), 0), abs=1e-6)


def test_parts_that_do_not_engage_are_an_error():
    hole, pin = pair(ROUND, (22, 19), 20)
    with pytest.raises(GeometryError, match="engages"):
        measure_play(hole, pin.translate((0, 0, -100)))


@pytest.mark.parametrize("kinds", [ROUND, FLAT])
def test_meshes_agree_within_their_bound(kinds):
    solids = moved_rigidly(pair(kinds, (22, 19), 20, Flaw.LEANING, (0.5, 1)), random.Random(2))
    meshes = measure_meshes(*solids, measure_play(*solids))
    expected = 22 * math.hypot(1, 0.025) - 19 * math.hypot(1, 0.05) - 1.5
    assert abs(meshes.forward + meshes.backward - expected) <= meshes.bound < 0.01

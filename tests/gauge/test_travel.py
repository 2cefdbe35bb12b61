"""Travels, gaps and plays whose exact length is known."""

from math import cos, radians, sin, sqrt, tan
from random import Random

import cadquery as cq
import pytest
from cadquery.func import box, cone, cylinder, sphere, torus

from cadcheck.errors import InputError
from cadcheck.gauge.gap import measure_gap
from cadcheck.gauge.travel import free_travel, signed_play

X, Y, Z, DOWN = (1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, -1)
TURN = cq.Location((0, 0, 0), (1, 2, 3), 37)
SKEW = cq.Location((120, -45, 33)) * TURN


def block(width, depth, height, x=0, y=0, z=0):
    return box(width, depth, height).moved(x=x, y=y, z=z)


def ball(diameter, x=0, y=0, z=0):
    return sphere(diameter).moved(x=x, y=y, z=z)


def pin(diameter, length, x=0, y=0, z=0):
    return cylinder(diameter, length).moved(x=x, y=y, z=z)


def plate(hole):
    return block(30, 30, 10) - pin(hole, 10)


def blind(hole):
    return block(30, 30, 20) - pin(hole, 15, z=5)


def wedge(width, height):
    top = width / 2 - height / tan(radians(60))
    outline = [(-width / 2, 0), (width / 2, 0), (top, height), (-top, height)]
    return cq.Workplane("XZ").polyline(outline).close().extrude(15, both=True).val()


def groove(width):
    return block(60, 30, 13, z=-5) - wedge(width, 8)


def channel():
    return block(40, 20, 10, z=-2) - block(30, 20, 10)


def roller(diameter, **place):
    return pin(diameter, 20, z=-10).moved(rx=90).moved(**place)


TRAVELS = {
    "slide on its floor": (lambda: (block(10, 20, 5, x=1), channel()), X, 9),
    "slide lifting off": (lambda: (block(10, 20, 5), channel()), Z, None),
    "slide pressed on its floor": (lambda: (block(10, 20, 5), channel()), DOWN, 0),
    "slide leaving a wall": (lambda: (block(10, 20, 5, x=-10), channel()), X, 20),
    "roller on a floor": (lambda: (roller(6, z=3), channel()), X, 12),
    "line-to-line pin in a blind hole": (lambda: (pin(8, 20, z=12), blind(8)), DOWN, 7),
    "line-to-line pin entering": (lambda: (pin(8, 20, z=25), blind(8)), DOWN, 20),
    "line-to-line pin passing through": (lambda: (pin(8, 5, z=25), plate(8)), DOWN, None),
    "line-to-line pin sideways": (lambda: (pin(8, 20), plate(8)), (1, 2, 0), 0),
    "pin a micron too large": (lambda: (pin(8.001, 5, z=25), plate(8)), DOWN, 15),
    "pin a micron off centre": (lambda: (pin(8, 5, y=0.001, z=25), plate(8)), DOWN, 15),
    "pin lifting off its hole": (lambda: (pin(8, 20, y=-1), plate(10)), Y, 2),
    "small pin lifting off": (lambda: (pin(0.2, 20, y=-0.05), plate(0.3)), Y, 0.1),
    "pin along its hole's wall": (lambda: (pin(8, 20, y=-1), plate(10)), X, 0),
    "pin off centre": (lambda: (pin(8, 20, y=0.6, z=-3), plate(10)), X, 0.8),
    "dovetail lifting": (lambda: (wedge(30, 10), groove(30.1)), Z, 0.05 * tan(radians(60))),
    "dovetail sliding out": (lambda: (wedge(30, 10), groove(30)), Y, None),
    "foil in the way": (lambda: (block(0.01, 5, 5), block(0.001, 9, 9, x=70)), X, 70 - 0.0055),
    "ball on ball": (lambda: (ball(6), ball(4, x=20, y=3)), X, 16),
    "ball grazing a ball": (lambda: (ball(6), ball(4, x=20, y=5)), X, None),
    "ball through its own size": (lambda: (ball(8, z=20), plate(8)), DOWN, None),
    "ball on a rim": (lambda: (ball(10, z=20), plate(8)), DOWN, 7),
    "ball on a ring": (lambda: (ball(6, z=20), torus(8, 4)), DOWN, 17),
    "ball in a cone": (
        lambda: (ball(4, z=20), block(30, 30, 10) - cone(0.5, 20.5, 10)),
        DOWN,
        20.25 - sqrt(8),
    ),
    "crossed rollers": (lambda: (roller(4, z=9).moved(rz=50), roller(6)), DOWN, 4),
    "crossed edges": (
        lambda: (block(20, 2, 2, z=-1).moved(rx=45).moved(z=9), block(2, 20, 2, z=-1).moved(ry=45)),
        DOWN,
        9 - 2 * sqrt(2),
    ),
    "leaning disc": (
        lambda: (pin(10, 2).moved(rx=20).moved(z=30), plate(1)),
        DOWN,
        20 - 5 * sin(radians(20)),
    ),
    "spline ball": (lambda: (ball(6).toNURBS(), ball(4, x=20, y=3).toNURBS()), X, 16),
    "spline pin": (lambda: (pin(8, 20, y=0.6).toNURBS(), plate(10)), X, 0.8),
}

GAPS = {
    "blocks apart": (lambda: (block(5, 5, 5), block(5, 5, 5, x=8, y=9)), 5),
    "blocks touching": (lambda: (block(5, 5, 5), block(5, 5, 5, z=5)), 0),
    "flush blocks": (lambda: (block(5, 5, 5), block(5, 5, 5, z=4.9)), -0.1),
    "offset blocks": (lambda: (block(5, 5, 5), block(5, 5, 5, x=1, y=2, z=4.9)), -0.1),
    "a hair's overlap": (lambda: (block(5, 5, 5), block(5, 5, 5, z=4.999995)), -5e-6),
    "thin fin": (lambda: (block(0.1, 5, 5, z=9), block(20, 20, 10)), -1),
    "flush rings": (lambda: (pin(20, 5) - pin(10, 5), pin(20, 5, z=4.97) - pin(10, 5, z=4.97)), -0.03),
    "roller clear": (lambda: (roller(6, z=13.2), block(30, 20, 10)), 0.2),
    "roller sunk": (lambda: (roller(6, z=12.8), block(30, 20, 10)), -0.2),
    "roller through foil": (lambda: (roller(6, z=2.8), block(30, 20, 0.05)), -0.25),
    "pin clear": (lambda: (pin(9.9, 20, x=0.006, y=0.008, z=-3), plate(10)), 0.04),
    "pin line to line": (lambda: (pin(10, 20, z=-3), plate(10)), 0),
    "pin too large": (lambda: (pin(10.1, 20, z=3), plate(10)), -0.05),
    "pin too large, off centre": (lambda: (pin(10.1, 20, x=0.006, y=0.008, z=-3), plate(10)), -0.06),
    "balls apart": (lambda: (ball(6), ball(4, 2, 3, 6)), 2),
    "balls overlapping": (lambda: (ball(10), ball(5, 2, 3, 6)), -0.5),
    "ball over a ring": (lambda: (ball(5, z=3), torus(8, 4)), 0.5),
    "ball in a ring": (lambda: (ball(7, z=3), torus(8, 4)), -0.5),
    "linked rings": (lambda: (torus(20, 4), torus(20, 4).moved(rx=90).moved(x=15)), 1),
    "crossed rollers": (lambda: (roller(4, z=4.9).moved(rz=50), roller(6)), -0.1),
    "corner in a face": (
        lambda: (block(4, 4, 4, x=2).moved(ry=-30).moved(z=9.7), block(30, 30, 10)),
        -0.3,
    ),
    "buried ball": (lambda: (ball(2, z=7), block(30, 30, 10)), -4),
    "buried in a compound": (lambda: (ball(2, x=9, z=7), cq.Compound.makeCompound([plate(4)])), -4),
    "ball in a cavity": (lambda: (ball(2, z=5), block(30, 30, 10) - ball(5, z=5)), 1.5),
}

PLAYS = {
    "pin": (lambda: (pin(9.9, 20, x=0.02), plate(10)), X, 0.1),
    "pin line to line": (lambda: (pin(10, 20), plate(10)), (cos(1), sin(1), 0), 0),
    "pin too large": (lambda: (pin(10.1, 20, z=-2), plate(10)), (cos(1), sin(1), 0), -0.1),
    "ball too large": (lambda: (ball(6.1), block(20, 20, 20, z=-10) - ball(6)), (1, 1, 1), -0.1),
    "taper driven home": (
        lambda: (cone(10.02, 11.52, 15), block(30, 30, 10) - cone(10, 11, 10) + block(30, 30, 1, z=16)),
        Z,
        0.8,
    ),
    "rail too wide": (lambda: (block(30.2, 20, 5, x=0.03), channel()), X, -0.2),
    "rail in one wall": (lambda: (block(29, 20, 5, x=0.7), channel()), X, 1),
    "dovetail": (lambda: (wedge(30, 10), groove(30.1)), Z, 0.05 * tan(radians(60))),
    "dovetail too wide": (lambda: (wedge(30.1, 10), groove(30)), Z, -0.05 * tan(radians(60))),
}


def place(cases, name, direction=X):
    """Every second case is moved to a skew frame."""
    shapes = cases[name][0]()
    if list(cases).index(name) % 2:
        return *shapes, direction
    return *(shape.moved(SKEW) for shape in shapes), cq.Vertex.makeVertex(*direction).moved(TURN).toTuple()


@pytest.mark.parametrize("name", TRAVELS)
def test_free_travel(name):
    _, direction, expected = TRAVELS[name]
    moving, fixed, direction = place(TRAVELS, name, direction)
    travel = free_travel(moving, {"fixed": fixed}, direction)
    assert travel.distance == (None if expected is None else pytest.approx(expected, abs=1e-6))
    assert travel.stopped_by == (None if expected is None else "fixed")
    assert not travel.overlapping


@pytest.mark.parametrize("name", GAPS)
def test_signed_gap(name):
    _, expected = GAPS[name]
    first, second, _ = place(GAPS, name)
    assert measure_gap(first, second).distance == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("name", PLAYS)
def test_signed_play(name):
    _, direction, expected = PLAYS[name]
    moving, fixed, direction = place(PLAYS, name, direction)
    assert signed_play(moving, {"fixed": fixed}, direction).distance == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_a_rim_meets_a_curved_face_where_stepping_by_the_kernels_distance_does(seed):
    turns = Random(seed)
    moving, fixed = (
        shape.moved(rx=turns.uniform(0, 360), ry=turns.uniform(0, 360))
        for shape in (cone(7, 1, 5).moved(z=-2.5), pin(5, 9, z=-4.5))
    )
    fixed, stepped = fixed.moved(x=20), 0.0
    while (clear := moving.moved(x=stepped).distance(fixed)) > 1e-7:
        stepped += clear
    assert free_travel(moving, {"pin": fixed}, X).distance == pytest.approx(stepped, abs=1e-6)


def test_the_nearest_obstacle_stops_it_at_the_point_of_contact():
    obstacles = {"far": block(2, 9, 9, x=30, z=-4), "near": ball(4, x=20), "behind": ball(4, x=-6)}
    travel = free_travel(ball(6), obstacles, (2, 0, 0))
    assert (travel.distance, travel.stopped_by) == (pytest.approx(15), "near")
    assert travel.contact == pytest.approx((18, 0, 0), abs=1e-6)


def test_a_part_that_starts_in_overlap_has_no_free_travel():
    travel = free_travel(pin(10.1, 20), {"plate": plate(10)}, Z)
    assert (travel.distance, travel.stopped_by, travel.overlapping) == (0, "plate", True)


def test_the_gap_names_the_faces_that_meet():
    lower, upper = block(5, 5, 5), block(5, 5, 5, z=6)
    faces = measure_gap(lower, upper).faces
    assert (lower.Faces()[faces[0]].Center().z, upper.Faces()[faces[1]].Center().z) == pytest.approx((5, 6))


@pytest.mark.parametrize(
    ("moving", "direction", "says"),
    [
        (lambda: block(10, 20, 5), Z, "no end"),
        (lambda: roller(6, z=2.9), X, "no meaning"),
        (lambda: block(10, 10, 5, z=-0.1), X, "no meaning"),
        (lambda: block(10, 20, 5), (0, 0, 0), "not a direction"),
    ],
)
def test_a_play_with_no_meaning_is_refused(moving, direction, says):
    with pytest.raises(InputError, match=says):
        signed_play(moving(), {"channel": channel()}, direction)


def test_a_press_fit_has_no_axial_play():
    obstacles = {"block": blind(8), "lid": block(30, 30, 2, z=27)}
    with pytest.raises(InputError, match="no meaning"):
        signed_play(pin(8.1, 20, z=6), obstacles, Z)

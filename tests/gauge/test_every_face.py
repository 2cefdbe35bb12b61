"""Parts in which a face other than the hole and the pin decides the answer."""

import math

import cadquery as cq
import pytest
from cadquery.func import box, cylinder, sphere

from cadcheck import Fit, GeometryError, export, free_travel, free_turn, measure, measure_gap, measure_play
from tests.clashes.assemblies import save
from tests.gauge.gears import PRESSURE_ANGLE, gears_in_mesh, seated_lid

W = cq.Workplane
SKEW = cq.Location((120, -45, 33), (20, 35, 50))


def close(value):
    return pytest.approx(value, abs=1e-7)


def plate(*holes, size=10.1, depth=10):
    return W().rect(120, 40).extrude(10).cut(W().pushPoints(holes).circle(size / 2).extrude(depth))


def studs(*places, size=10):
    return W().rect(120, 40).extrude(-5).union(W().pushPoints(places).circle(size / 2).extrude(10))


def skewed_play(outer, inner):
    return measure_play(outer.val().moved(SKEW), inner.val().moved(SKEW))


def test_a_flat_in_the_hole_takes_its_height_from_the_play():
    d_hole = plate((0, 0)).union(W(origin=(0, 5.5, 0)).rect(12, 2).extrude(10))
    assert skewed_play(d_hole, studs((0, 0))).play == close(5.05 + 4.5 - 10)


@pytest.mark.parametrize(
    "parts",
    [
        lambda: (plate((0, 0), depth=6), studs((0, 0))),
        lambda: (plate((0, 0)), studs((0, 0)).union(W(origin=(40, 0, 0)).rect(4, 4).extrude(10))),
        lambda: (plate((0, 0)), studs((0, 0)).translate((0, 0, 0.01))),
    ],
    ids=["bottoming", "no hole for the boss", "sunk seat"],
)
def test_an_overlap_outside_the_fit_is_no_play(parts):
    with pytest.raises(GeometryError, match="overlap at"):
        skewed_play(*parts())


@pytest.mark.parametrize("place", [(0, 0), (4.99, 0.02), (-3, -0.05)])
def test_a_dowel_in_a_round_ended_slot_has_the_play_across_it(place):
    slot = W().rect(120, 40).extrude(10).cut(W().slot2D(16, 6.1).extrude(10))
    found = skewed_play(slot, studs(place, size=6))
    assert (found.play, found.cavity_size, found.peg_size) == (close(0.1), close(6.1), close(6))


@pytest.mark.parametrize("shift", [(0, 0, 0), (0.013, 0.021, 0), (0.2, -0.1, 0)])
@pytest.mark.parametrize("error", [0.03, 0.07])
def test_two_dowels_lose_the_error_in_their_pitch(shift, error):
    holes = plate((-40 - error, 0), (40 + error, 0), size=6.1)
    found = skewed_play(holes, studs((-40, 0), (40, 0), size=6).translate(shift))
    assert found.play == close(0.1 - 2 * error)


def test_a_pin_that_leans_one_way_and_stands_off_centre_another():
    lean = math.atan(0.01)
    pin = cylinder(10, 30).moved(z=-15).moved(ry=math.degrees(lean)).moved(x=0.03, y=0.08, z=5)
    assert measure_play(plate((0, 0), size=10.4), pin).play == close(10.4 - 10 / math.cos(lean) - 0.1)


def test_a_leaning_pair_that_cadcheck_exported_moves_by_its_play(tmp_path):
    fit = Fit(name="pin", hole="22-23 perp 1 M A", pin="18-19 perp 1 M A", length=20)
    moves = measure(export(fit, tmp_path).entries[0].folder / "as_built.step", move="pin", along="x").moves
    each_way = ((22 - 19) * math.hypot(1, 1 / 20) - 2) / 2
    assert [move.travel for move in moves] == pytest.approx([each_way] * 2, abs=1e-6)


def crossed_edges(depth):
    """A ridge on each part, crossing the other's, and a foot on which they are seated."""
    ridge = box(20, 2, 2).moved(z=-1).moved(rx=45)
    lower = ridge + box(4, 4, 6).moved(x=9, z=-3)
    upper = ridge.moved(rz=90).moved(z=2 * math.sqrt(2) - depth)
    return lower, upper + box(14, 2, 2).moved(x=5, y=0, z=4) + box(2, 2, 2).moved(x=9, z=3)


def test_crossed_edges_clash_though_the_parts_touch_elsewhere(tmp_path):
    def state(depth):
        lower, upper = crossed_edges(depth)
        return measure(save(tmp_path / "a.step", lower=lower, upper=upper), jobs=1).pairs[0].state

    assert [state(depth) for depth in (-1e-4, 1e-4)] == ["touch", "clash"]
    assert measure_gap(*crossed_edges(1e-4)).distance == close(-1e-4)


def test_the_deepest_of_several_overlaps_may_be_two_crossed_edges():
    lower, upper = crossed_edges(0.05)
    assert measure_gap(lower, upper + sphere(1).moved(x=9, y=1.2, z=3.49)).distance == close(-0.05)


def test_the_deepest_of_several_overlaps_may_be_a_buried_lip():
    wall = box(10, 30, 30).moved(x=5)
    lip, pad = box(4, 2, 2).moved(x=-1.2, z=14), box(4, 4, 4).moved(x=-1.9, y=10, z=13)
    assert measure_gap(lip + pad + box(1, 30, 4).moved(x=-3.5, z=13), wall).distance == close(-0.8)


@pytest.mark.parametrize(("inner", "lip", "gap"), [(40.2, 40, 0), (40, 40.1, -0.05 * math.sqrt(2))])
def test_a_seated_lid(inner, lip, gap):
    assert measure_gap(*seated_lid(inner, lip)).distance == close(gap)


@pytest.mark.parametrize("thinning", [0.1, -0.1])
def test_the_gap_of_two_gears_is_half_their_backlash_along_the_line_of_action(thinning):
    gap = measure_gap(*gears_in_mesh(thinning)).distance
    assert gap == pytest.approx(thinning / 2 * math.cos(PRESSURE_ANGLE), abs=2e-6)


def test_a_pinion_turns_through_half_its_backlash():
    assert free_turn(*gears_in_mesh(0.1), "z").distance == pytest.approx(math.degrees(0.05 / 20), abs=1e-5)


@pytest.mark.parametrize(("axis", "degrees"), [("z", 90), ("-z", 270)])
def test_a_door_swings_to_its_stop(axis, degrees):
    door, stop = box(20, 2, 10).moved(x=15, y=-1), box(4, 4, 10).moved(x=-2, y=20)
    place = cq.Location((7, 3, 0))
    turn = free_turn(door.moved(place), stop.moved(place), axis, through=(7, 3, 99))
    # Backwards, it is the door's other face that meets the stop's far corner.
    far = 270 - math.degrees(math.atan2(4, 18) + math.asin(2 / math.hypot(4, 18)))
    assert turn.distance == close(degrees if axis == "z" else far)


def test_a_shaft_turns_freely_in_its_bearing_and_a_key_stops_it():
    hub, shaft = box(30, 30, 10) - cylinder(10, 10), cylinder(10, 10)
    assert free_turn(shaft, hub, "z").distance is None
    keyed = free_turn(shaft + box(4, 2, 10).moved(x=5), hub - box(6, 2.2, 10).moved(x=5), "z")
    assert keyed.distance == close(math.degrees(math.asin(1.1 / math.hypot(7, 1)) - math.atan(1 / 7)))


def test_a_ball_rolls_on_a_floor_until_it_curves_up():
    trough = box(40, 10, 10).moved(z=-2) - W().rect(30, 20).extrude(20).edges("|Y").fillet(5).val()
    assert free_travel(sphere(4).moved(z=2), trough, "x").distance == pytest.approx(10, abs=1e-5)


@pytest.mark.parametrize(("degrees", "play"), [(1, 0.02), (2, 0.002)])
def test_a_leaning_pin_has_the_same_play_wherever_it_starts(degrees, play):
    lean = math.radians(degrees)
    hole = plate((0, 0), size=6 / math.cos(lean) + 10 * math.tan(lean) + play)
    pin = cylinder(6, 30).moved(z=-15).moved(ry=degrees).moved(y=0.03, z=5)
    assert measure_play(hole, pin).play == close(play)


@pytest.mark.parametrize("play", [0.002, 0, -0.002])
def test_parts_with_no_seat_have_their_play_across_their_walls(play):
    def hexagon(flats):
        return W().polygon(6, 2 * flats / math.sqrt(3)).extrude(20, both=True)

    def d_section(size):
        return W().circle(size / 2).extrude(20, both=True).cut(W(origin=(size / 2 + 4, 0, 0)).box(10, 20, 50))

    block, neck = W().box(40, 40, 10), W(origin=(0, 0, 2))
    t_slot = block.cut(W().box(15, 50, 4)).cut(neck.box(8 + play, 50, 7))
    pairs = [(block.cut(bar(10 + play)), bar(10)) for bar in (hexagon, d_section)]
    pairs.append((t_slot, W().box(14, 10, 3).union(neck.box(8, 10, 6.5))))
    assert [skewed_play(*pair).play for pair in pairs] == [close(play)] * 3


def test_a_fit_that_is_written_as_splines():
    assert measure_play(plate((0, 0)).val().toNURBS(), studs((0, 0)).val().toNURBS()).play == close(0.1)


def test_a_tight_lid_is_as_deep_as_its_lip_is_too_large_either_way_round():
    tub = W().box(40, 30, 20).edges("|Z").fillet(5).faces(">Z").shell(-2)
    lip = W(origin=(0, 0, 8.5)).box(36.1, 26.1, 3).edges("|Z").fillet(3.05)
    lid = W(origin=(0, 0, 11)).box(40, 30, 2).edges("|Z").fillet(5).union(lip)
    assert (measure_gap(lid, tub).distance, measure_gap(tub, lid).distance) == (close(-0.05), close(-0.05))


def test_a_corner_that_is_sunk_in_the_corner_of_a_pocket():
    pocket = box(30, 30, 10) - box(10, 10, 10)
    key = box(2, 2, 2).moved(x=1, y=1, z=4).moved(rz=180).moved(rz=1).moved(x=5.1, y=5.1)
    assert -0.1 * math.sqrt(2) - 1e-7 <= measure_gap(key, pocket).distance <= -0.1


def test_a_large_cam_that_barely_reaches_its_follower_is_stopped():
    """The cam is a circle of radius 250, whose centre is 100 off its axis."""
    cam, follower = cylinder(500, 50).moved(x=100), box(900, 100, 50).moved(y=400 - 0.001)
    assert free_turn(cam, follower, "z").distance == pytest.approx(
        math.degrees(math.asin(1 - 1e-5)), abs=1e-5
    )


def test_a_line_to_line_lid_has_no_play():
    lid, tub = seated_lid(40, 40)
    assert measure_play(tub, lid).play == close(0)

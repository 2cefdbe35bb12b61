"""Narrow corners that meet aslant, against closed forms and the hull of vertex differences."""

import cadquery as cq
import numpy as np
import pytest
from cadquery.func import box, cone
from scipy.spatial import ConvexHull

from cadcheck.gauge.gap import measure_gap
from cadcheck.gauge.travel import free_travel, signed_play

UP = (0, 0, 1)


def hull(points):
    outlines = ([tuple(point) for point in points[corners]] for corners in ConvexHull(points).simplices)
    faces = [cq.Face.makeFromWires(cq.Wire.makePolygon(outline, close=True)) for outline in outlines]
    return cq.Solid.makeSolid(cq.Shell.makeShell(faces)).fix()


def ceiling(z, thickness=5):
    return box(90, 90, thickness).moved(z=z)


@pytest.fixture(params=["cone", "pyramid"])
def needle(request):
    """It leans, with its tip at the origin and uppermost."""
    corners = np.array([(1, 0, 0), (-0.5, 1, 0), (-0.5, -1, 0), (0, 0, 20)])
    upright = cone(1, 20) if request.param == "cone" else hull(corners)
    return upright.moved(z=-20).moved(ry=50)


@pytest.mark.parametrize("seed", range(16))
def test_convex_solids_overlap_by_their_shortest_way_apart(seed):
    """They overlap while the shift of one is inside that hull, and by its distance from the nearest facet."""
    rng = np.random.default_rng(seed)
    first, second = (points - points.mean(axis=0) for points in rng.uniform(-5, 5, (2, 4, 3)))
    facets = ConvexHull((first[:, None] - second[None]).reshape(-1, 3)).equations
    normals, offsets = facets[:, :3], facets[:, 3]
    way = rng.normal(size=3)
    shift = way / (normals @ way / -offsets).max() * rng.choice([0.999, 0.9])
    gap = measure_gap(hull(first), hull(second + shift))
    assert gap.distance == pytest.approx((normals @ shift + offsets).max(), abs=1e-7)


@pytest.mark.parametrize("thickness", [5, 0.05])
def test_a_needle_is_stopped_at_its_tip(needle, thickness):
    assert free_travel(needle, {"wall": ceiling(1, thickness)}, UP).distance == pytest.approx(1, abs=1e-7)


def test_a_sunk_tip_is_taken_from_the_play(needle):
    floor = ceiling(needle.BoundingBox().zmin - 0.05 - 5)
    play = signed_play(needle, {"ceiling": ceiling(-0.02), "floor": floor}, UP)
    assert play.distance == pytest.approx(0.03, abs=1e-6)


def test_a_sunk_tip_counts_beside_a_shallower_overlap(needle):
    post = box(6, 6, 15).moved(x=-14, z=-15.01)
    assert measure_gap(needle + post, ceiling(-0.02)).distance == pytest.approx(-0.02, abs=1e-7)

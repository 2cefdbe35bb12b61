"""The engine against the kernel's own distance and against mesh booleans."""

import os
from random import Random

import cadquery as cq
import numpy as np
import pytest
from manifold3d import Manifold, Mesh64

from cadcheck import free_travel, free_turn, measure_gap
from cadcheck.tessellation import tessellate
from tests.gauge.random_parts import two_parts

SEEDS = range(int(os.environ.get("CADCHECK_SEEDS", "10")))  # Set it higher for a longer search.
CHORD = 0.01


def mesh(solid):
    found = tessellate(solid, CHORD)
    return Manifold(Mesh64(np.array(found.vertices), np.array(found.faces, dtype=np.uint64)))


def overlap_thickness(first, second):
    shared = first ^ second
    return 0 if shared.is_empty() else 2 * shared.volume() / shared.surface_area()


def is_on(point, *solids):
    return all(cq.Vertex.makeVertex(*point).distance(solid.Shells()[0]) < 1e-6 for solid in solids)


def middle(solid):
    return cq.Vector(solid.Center())


@pytest.mark.parametrize("seed", SEEDS)
def test_a_gap_is_the_kernels_distance_and_goes_on_through_zero(seed):
    first, second = two_parts(Random(seed))
    found = measure_gap(first, second)
    # The kernel can miss the nearest points, so ours must be on the solids and no further apart than its own.
    assert found.distance <= first.distance(second) + 1e-7
    assert is_on(found.points[0], first) and is_on(found.points[1], second)
    way = (cq.Vector(found.points[1]) - cq.Vector(found.points[0])) / found.distance
    assert way.Length == pytest.approx(1)
    clear, touching, sunk = (
        measure_gap(first.moved(cq.Location(way * (found.distance - gap))), second).distance
        for gap in (1e-3, 0, -1e-3)
    )
    assert (clear, touching) == pytest.approx((1e-3, 0), abs=1e-7)
    assert -1e-3 - 1e-7 < sunk < 0  # A corner has a shorter way out than the way it came.


@pytest.mark.parametrize("seed", SEEDS)
def test_a_slide_ends_at_the_first_touch(seed):
    first, second = two_parts(Random(1000 + seed))
    way = (middle(second) - middle(first)).normalized()
    found = free_travel(first, second, way)
    travel = found.distance
    if travel is not None:
        assert is_on(found.contact, first.moved(cq.Location(way * travel)), second)
        assert first.moved(cq.Location(way * (travel - 0.01))).distance(second) > 1e-5
    moving, fixed = mesh(first), mesh(second)
    for length in np.linspace(0, 40 if travel is None else travel, 25):
        assert overlap_thickness(moving.translate((way * length).toTuple()), fixed) < CHORD


@pytest.mark.parametrize("seed", SEEDS)
def test_a_turn_ends_at_the_first_touch(seed):
    draw = Random(2000 + seed)
    first, second = two_parts(draw)
    between = middle(second) - middle(first)
    axis = between.cross(cq.Vector(*(draw.gauss(0, 1) for _ in "xyz"))).normalized()
    pivot = middle(first) + between * 0.5 + axis.cross(between) * draw.uniform(-1, 1)
    found = free_turn(first, second, axis, pivot)
    angle = found.distance

    def turn(degrees):
        return cq.Location(pivot) * cq.Location((0, 0, 0), axis, degrees) * cq.Location(-pivot)

    if angle is not None:
        assert is_on(found.contact, first.moved(turn(angle)), second)
        assert first.moved(turn(angle - 0.05)).distance(second) > 1e-5
    moving, fixed = mesh(first), mesh(second)
    for degrees in np.linspace(0, 360 if angle is None else angle, 60):
        matrix = turn(degrees).wrapped.Transformation()
        rows = [[matrix.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]
        assert overlap_thickness(moving.transform(rows), fixed) < CHORD


@pytest.mark.parametrize("seed", SEEDS)
def test_parts_that_are_thrown_together_clash_when_their_meshes_do(seed):
    draw = Random(3000 + seed)
    first, second = two_parts(draw)
    moving, fixed = mesh(first), mesh(second)
    for share in (0.65, 0.75, 0.85, 1):
        move = (middle(second) - middle(first)) * share
        gap = measure_gap(first.moved(cq.Location(move)), second).distance
        there = moving.translate(move.toTuple())
        if overlap_thickness(there, fixed) > 2 * CHORD:
            assert gap < 0
        elif (clear := there.min_gap(fixed, 1)) > 4 * CHORD:
            assert min(gap, 1) == pytest.approx(clear, abs=4 * CHORD)

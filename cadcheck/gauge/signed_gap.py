"""Gaps and plays of shapes of any form, which go on below zero where the shapes overlap."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import cadquery as cq
import numpy as np

from cadcheck.errors import GeometryError, InputError, quoted
from cadcheck.gauge.sliding.body import Body, bodies_of, box_gaps
from cadcheck.gauge.sliding.confirming import Point, faces_at, nearest_points, shared_point
from cadcheck.gauge.sliding.depth import Facing, closer, deepest, parting_move, shortest_way_out
from cadcheck.gauge.sliding.lines import Overlap
from cadcheck.gauge.travel import Direction, Track, Travel
from cadcheck.precision import AGREEMENT_MM, KERNEL_MM

# An overlap lies across a play when undoing it along the play takes this many times its least depth.
LONG_WAY_OUT = 2


@dataclass(frozen=True)
class Gap:
    """A distance, or minus a depth of overlap, between a point of each shape."""

    distance: float
    points: tuple[Point, Point]
    faces: tuple[int, int]  # Counted solid by solid.


@dataclass(frozen=True)
class Play:
    """The signed travel each way, and their sum."""

    distance: float
    forward: Travel
    backward: Travel


def signed_gap(first: cq.Shape, second: cq.Shape) -> Gap:
    """The least distance; in overlap, minus the move that would part the faces where it is deepest."""
    others = bodies_of(second)
    pairs = [
        (float(np.linalg.norm(np.maximum(box_gaps(body.box, other.box), 0))), body, other)
        for body in bodies_of(first)
        for other in others
    ]
    gaps: list[Gap] = []
    for apart, body, other in sorted(pairs, key=lambda pair: pair[0]):
        if apart == 0 or all(apart < gap.distance for gap in gaps):
            gaps.append(_gap(body, other))
    return min(gaps, key=lambda gap: gap.distance)


def signed_play(moving: cq.Shape, obstacles: Mapping[str, cq.Shape], direction: Direction) -> Play:
    """The whole travel along a direction. In overlap it is what each side lacks, added up."""
    along = direction if isinstance(direction, cq.Vector) else cq.Vector(*direction)
    tracks = Track(moving, obstacles, along), Track(moving, obstacles, -along)
    forward, backward = (track.travel() for track in tracks)
    overlapping = forward.overlapping or backward.overlapping
    if not overlapping and (found := tracks[0].overlap()):
        raise _across(found)
    for travel in (forward, backward):
        if travel.overlapping and travel.stopped_by is not None:
            # A pin too large for its hole has passed the hole's mouth, but that is no axial play.
            shortest = -signed_gap(moving, obstacles[travel.stopped_by]).distance
            if travel.depth > LONG_WAY_OUT * shortest + AGREEMENT_MM:
                raise _across(travel)
    if forward.distance is None or backward.distance is None:
        way = "forwards" if forward.distance is None else "backwards"
        raise InputError(
            f"nothing stops the part from moving {way}, so its play has no end",
            "Choose another direction, or measure a gap.",
        )
    play = forward.distance + backward.distance
    if not overlapping or play > AGREEMENT_MM:
        for track, travel in zip(tracks, (forward, backward), strict=True):
            track.confirm_clear(travel)
    return Play(play, forward, backward)


def _across(overlap: Travel) -> InputError:
    return InputError(
        f"the part overlaps {quoted(overlap.stopped_by)} across the direction of its play, "
        "so that play has no meaning",
        "Place it clear in the other directions, or measure the gap.",
    )


def _gap(body: Body, other: Body) -> Gap:
    distance, ours, theirs = nearest_points(body.solid, other.solid)
    facing = _apart(body, other, distance) if distance > KERNEL_MM else _overlap(body, other)
    if facing is None:
        faces = _face_towards(body, ours, theirs), _face_towards(other, theirs, ours)
        return Gap(distance, (ours, theirs), faces)
    meeting, (front, back) = facing.meeting, facing.patches
    points = meeting.first.point.Coord(), meeting.second.point.Coord()
    sign = 1 if facing.overlap is Overlap.NONE else -1
    return Gap(sign * math.dist(*points), points, (front.index, back.index))


def _apart(body: Body, other: Body, distance: float) -> Facing | None:
    """For solids that the kernel finds apart, rightly or not."""
    facing = closer(body, other, distance)
    if facing is None or facing.overlap is Overlap.NONE:
        return facing
    return parting_move(body, other, facing.depth) or facing


def _overlap(body: Body, other: Body) -> Facing | None:
    """For solids that touch, or worse."""
    facing = deepest(body, other)
    if facing is None:
        if shared_point([body], [other]) is None:
            return None
        facing = shortest_way_out(body, other)
    facing = parting_move(body, other, facing.depth if facing else math.inf) or facing
    if facing is None:
        raise GeometryError("two parts overlap, but no depth was found", "Check that both are valid.")
    return facing


def _face_towards(body: Body, point: Point, target: Point) -> int:
    """Of the faces that hold the point, the one that looks most nearly at the target."""
    line = np.subtract(target, point)
    holding = faces_at(body, point) or body.patches
    return max(holding, key=lambda patch: round((patch.normals @ line).max(), 9)).index

"""How far a shape of any form can move in a straight line."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import cadquery as cq

from cadcheck.errors import GeometryError, InputError, quoted
from cadcheck.gauge.sliding.body import bodies_of
from cadcheck.gauge.sliding.confirming import Point, faces_at, nearest_points, shared_point
from cadcheck.gauge.sliding.stops import Stop, first_stop
from cadcheck.gauge.thresholds import BACK_OFF_MM, SOLVED
from cadcheck.precision import AGREEMENT_MM

Direction = cq.Vector | Sequence[float]


@dataclass(frozen=True)
class Travel:
    distance: float | None  # None where nothing stops it.
    stopped_by: str | None = None
    contact: Point | None = None  # On the obstacle.
    faces: tuple[int, int] | None = None  # Of the moving shape and the obstacle, counted solid by solid.
    overlapping: bool = False  # It overlaps that obstacle before it moves.
    depth: float = 0.0  # Of a negative distance, square to the faces.


def free_travel(moving: cq.Shape, obstacles: Mapping[str, cq.Shape], direction: Direction) -> Travel:
    """The travel up to the first contact that stops it. What it slides along or grazes does not.

    A shape that starts in overlap has no free travel: the distance is 0, and `overlapping` is set.
    """
    track = Track(moving, obstacles, direction)
    travel = track.overlap() or track.travel(signed=False)
    track.confirm_clear(travel)
    if travel.distance is None or travel.distance > 2 * SOLVED:
        return travel
    return replace(travel, distance=0.0)


class Track:
    """Shapes turned so that the motion is along z."""

    def __init__(self, moving: cq.Shape, obstacles: Mapping[str, cq.Shape], direction: Direction) -> None:
        along = direction if isinstance(direction, cq.Vector) else cq.Vector(*direction)
        if not 0 < along.Length < math.inf:
            raise InputError(f"{along.toTuple()} is not a direction", "Give one such as (1, 0, 0).")
        self._to_world = cq.Location(cq.Plane(origin=(0, 0, 0), normal=along.normalized()))
        to_track = self._to_world.inverse
        self._moving = bodies_of(moving.moved(to_track))
        self._obstacles = {name: bodies_of(shape.moved(to_track)) for name, shape in obstacles.items()}

    def overlap(self, rise: float = 0.0) -> Travel | None:
        """The first obstacle that the kernel finds the shape in, after it has moved by `rise`."""
        for name, bodies in self._obstacles.items():
            point = shared_point(self._moving, bodies, rise)
            if point is not None:
                return Travel(0.0, name, self._in_world(point), overlapping=True)
        return None

    def travel(self, *, signed: bool = True) -> Travel:
        """Signed: negative by what the shape lacks, where it is already in the obstacle ahead."""
        stop = first_stop(self._moving, self._obstacles, signed=signed)
        if stop is None:
            return Travel(None)
        _confirm_touch(stop)
        distance, (front, back) = stop.meeting.distance, stop.pair.patches
        depth = -distance * abs(stop.meeting.normal.Z())
        overlapping = depth > 2 * max(front.tolerance, back.tolerance)
        if distance < 0 and depth < SOLVED:  # Along a tangent, rounding alone makes a visible length.
            distance = 0.0
        contact = self._in_world(stop.meeting.second.point.Coord())
        return Travel(
            distance, stop.pair.obstacle, contact, (front.index, back.index), overlapping, max(depth, 0.0)
        )

    def confirm_clear(self, travel: Travel) -> None:
        """The shape must overlap nothing just short of its stop."""
        if travel.distance is not None and travel.distance > BACK_OFF_MM:
            found = self.overlap(travel.distance - BACK_OFF_MM)
            if found:
                raise _unconfirmed(f"it is then inside {quoted(found.stopped_by)}", travel.distance)

    def _in_world(self, point: Point) -> Point:
        return cq.Vertex.makeVertex(*point).moved(self._to_world).toTuple()


def _confirm_touch(stop: Stop) -> None:
    """At the end of the travel one point must be on both solids, or else the two faces no distance apart."""
    (body, other), (front, back), distance = stop.pair.bodies, stop.pair.patches, stop.meeting.distance
    x, y, z = stop.meeting.second.point.Coord()
    if faces_at(other, (x, y, z)) and faces_at(body, (x, y, z - distance)):
        return
    apart, *_ = nearest_points(front.shape.moved(cq.Location(0, 0, distance)), back.shape)
    if apart > AGREEMENT_MM + body.tolerance + other.tolerance:
        raise _unconfirmed(f"it does not then touch {quoted(stop.pair.obstacle)}", distance)


def _unconfirmed(why: str, distance: float) -> GeometryError:
    return GeometryError(
        f"the kernel does not confirm a travel of {distance:.6f} mm: {why}",
        "Check that the solids are valid.",
    )

"""The gap at the end of a pile of square-cut parts, along z."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import cadquery as cq
from OCP.Bnd import Bnd_Box
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepBndLib import BRepBndLib
from OCP.GeomAbs import GeomAbs_Plane
from OCP.TopAbs import TopAbs_REVERSED

from cadcheck.errors import GeometryError
from cadcheck.gauge.sliding.confirming import Point, nearest_points
from cadcheck.precision import AGREEMENT_MM, KERNEL_MM, PARALLEL

Plan = tuple[float, float, float, float]  # The least x and y, then the greatest.

_REMEDY = "Use --no-cad for the analysis alone."


@dataclass(frozen=True)
class AxialGap:
    distance: float  # Negative where the last part runs into the body.
    contact: Point  # On the body's stop face.


@dataclass(frozen=True)
class _Level:
    """A flat face square to z."""

    face: cq.Face
    height: float
    upward: bool
    plan: Plan


def axial_gap(solids: Sequence[cq.Solid]) -> AxialGap:
    """How far the last solid can rise before the first stops it. Each must rest on the one before."""
    levels = [list(_levels(solid)) for solid in solids]
    for number, (lower, upper) in enumerate(pairwise(levels), 1):
        if not any(abs(over.height - under.height) <= KERNEL_MM for under, over, _ in _facing(lower, upper)):
            raise GeometryError(f"part {number + 1} does not rest on part {number}", _REMEDY)
    body, last = levels[0], levels[-1]
    foot = min(level.height for level in last)
    ahead = [pair for pair in _facing(last, body) if _top_of_wall(body, pair[1], pair[2]) > foot + KERNEL_MM]
    if not ahead:
        raise GeometryError("nothing stops the last part, so there is no gap to measure", _REMEDY)
    end, stop, plan = min(ahead, key=lambda pair: pair[1].height - pair[0].height)
    gap = AxialGap(stop.height - end.height, ((plan[0] + plan[2]) / 2, (plan[1] + plan[3]) / 2, stop.height))
    _confirm(gap, solids[0], end.face, stop.face)
    return gap


def _confirm(gap: AxialGap, body: cq.Solid, end: cq.Face, stop: cq.Face) -> None:
    """The kernel must find the faces that far apart, and the body between them only in overlap."""
    apart = nearest_points(end, stop)[0]
    x, y, z = gap.contact
    # Beside the stop, since a long gap may pass other walls of the body.
    probe = z - max(min(gap.distance / 2, 10 * AGREEMENT_MM), -10 * AGREEMENT_MM)
    side_wrong = abs(gap.distance) > AGREEMENT_MM and body.isInside((x, y, probe), KERNEL_MM) != (
        gap.distance < 0
    )
    if abs(apart - abs(gap.distance)) > AGREEMENT_MM or side_wrong:
        raise GeometryError(f"the kernel does not confirm a gap of {gap.distance:.9g} mm", _REMEDY)


def _levels(solid: cq.Solid) -> Iterator[_Level]:
    for face in solid.Faces():
        surface = BRepAdaptor_Surface(face.wrapped, False)
        if surface.GetType() != GeomAbs_Plane:
            continue
        plane = surface.Plane()
        x, y, z = plane.Axis().Direction().Coord()
        if max(abs(x), abs(y)) < PARALLEL:
            box = Bnd_Box()
            BRepBndLib.Add_s(face.wrapped, box, False)
            low_x, low_y, _, high_x, high_y, _ = box.Get()
            flipped = (face.wrapped.Orientation() == TopAbs_REVERSED) == plane.Direct()
            yield _Level(face, plane.Location().Z(), (z > 0) != flipped, (low_x, low_y, high_x, high_y))


def _facing(lower: list[_Level], upper: list[_Level]) -> Iterator[tuple[_Level, _Level, Plan]]:
    """Each upward face of one solid with each downward face of another that is in line with it."""
    for under in lower:
        for over in upper:
            if under.upward and not over.upward and (plan := _shared(under.plan, over.plan)):
                yield under, over, plan


def _shared(one: Plan, other: Plan) -> Plan | None:
    plan = max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3])
    return plan if min(plan[2] - plan[0], plan[3] - plan[1]) > AGREEMENT_MM else None


def _top_of_wall(levels: list[_Level], underside: _Level, plan: Plan) -> float:
    above = (level for level in levels if level.height > underside.height and _shared(level.plan, plan))
    return min((level.height for level in above), default=underside.height)

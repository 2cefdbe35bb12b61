"""Lines cast through faces and solids, which tell a stop from a graze and an overlap from a pass."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from OCP.gp import gp_Ax2, gp_Dir, gp_Lin, gp_Pnt, gp_Vec
from OCP.IntCurveSurface import IntCurveSurface_In, IntCurveSurface_Out
from OCP.TopAbs import TopAbs_IN

from cadcheck.gauge.sliding.body import Body
from cadcheck.gauge.sliding.elements import Patch, Vec
from cadcheck.gauge.thresholds import PROBE_REACH_MM
from cadcheck.precision import KERNEL_MM

# To tell a stop from a graze, lines are cast round the contact, at these distances (mm) and in this many
# directions. The first is above the kernel's noise; the others serve files with looser tolerances.
PROBE_RADII_MM = (2e-6, 1e-4, 5e-3)
PROBE_DIRECTIONS = 12
# Where a solid is thinner than this along such a line, the line has clipped a sharp tip or edge.
TIP_MM = 2e-3


_FAR = 1e9


@dataclass(frozen=True)
class Hit:
    along: float
    parameters: tuple[float, float]
    transition: object
    inside: bool  # Clear of the face's edges.


@dataclass(frozen=True)
class Probe:
    """A line that leaves the first solid `leaves` from its origin, and enters the second at `enters`."""

    origin: Vec
    direction: Vec
    leaves: float
    enters: float


class Overlap(Enum):
    """How two solids lie along a line that enters the second before it leaves the first."""

    NONE = auto()  # The second is mostly or wholly behind the first.
    PARTIAL = auto()  # The end of the first is in the second.
    WHOLE = auto()  # One holds the other's whole thickness.


def crossings(patch: Patch, origin: Vec, direction: Vec) -> list[Hit]:
    found = patch.intersector
    found.Perform(_line(origin, direction), -_FAR, _FAR)
    return [
        Hit(
            found.WParameter(index),
            (found.UParameter(index), found.VParameter(index)),
            found.Transition(index),
            found.State(index) == TopAbs_IN,
        )
        for index in range(1, found.NbPnt() + 1)
    ]


def probe(
    first: Patch, second: Patch, point: Vec, direction: Vec, distance: float, aims: Iterable[Vec]
) -> Probe | None:
    """A line beside `point` that leaves by the first face there, and enters by the second `distance` on.

    Lines are tried all round, and towards `aims`: a sharp corner can lie between two of the former.
    """
    axes = gp_Ax2(gp_Pnt(), gp_Dir(direction))
    across, up = gp_Vec(axes.XDirection()), gp_Vec(axes.YDirection())
    tolerance = max(first.tolerance, second.tolerance)
    radii = [radius for radius in PROBE_RADII_MM if radius > 2 * tolerance] or [4 * tolerance]
    angles = [(step + 0.5) * math.tau / PROBE_DIRECTIONS for step in range(PROBE_DIRECTIONS)]
    angles += [math.atan2(aim.Dot(up), aim.Dot(across)) for aim in aims]
    for radius in radii[:2]:
        for angle in angles:
            origin = point + across * (radius * math.cos(angle)) + up * (radius * math.sin(angle))
            leaves = _beside(crossings(first, origin, direction), 0.0, IntCurveSurface_Out)
            if leaves is None:
                continue
            enters = _beside(crossings(second, origin, direction), distance, IntCurveSurface_In)
            if enters is not None:
                return Probe(origin, direction, leaves, enters)
    return None


def overlap_along(line: Probe, first: Body, second: Body) -> Overlap:
    start = max((w for w in _cuts(first, line) if w < line.leaves - KERNEL_MM), default=line.leaves)
    end = min((w for w in _cuts(second, line) if w > line.enters + KERNEL_MM), default=line.enters)
    behind, beyond = line.enters - start, end - line.leaves
    if min(behind, beyond) > KERNEL_MM:
        return Overlap.PARTIAL
    if behind + beyond < -KERNEL_MM:
        return Overlap.NONE
    sunk_tip = max(behind, beyond) > KERNEL_MM and min(line.leaves - start, end - line.enters) < TIP_MM
    return Overlap.PARTIAL if sunk_tip else Overlap.WHOLE


def _beside(hits: list[Hit], along: float, transition: object) -> float | None:
    """The hit of the right sense at `along`; not one on the far side of a curved face."""
    nearest = min((abs(hit.along - along) for hit in hits), default=0.0)
    reach = min(PROBE_REACH_MM, 2 * nearest + KERNEL_MM)
    fitting = (hit for hit in hits if hit.inside and hit.transition == transition)
    return next((hit.along for hit in fitting if abs(hit.along - along) <= reach), None)


def _cuts(body: Body, line: Probe) -> list[float]:
    body.intersector.Perform(_line(line.origin, line.direction), -_FAR, _FAR)
    return [body.intersector.WParameter(index) for index in range(1, body.intersector.NbPnt() + 1)]


def _line(origin: Vec, direction: Vec) -> object:
    return gp_Lin(gp_Pnt(origin.XYZ()), gp_Dir(direction))

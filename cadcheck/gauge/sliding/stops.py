"""The first thing that solids meet as they rise along z."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from OCP.gp import gp_Vec

from cadcheck.gauge.sliding.body import Body, box_gaps
from cadcheck.gauge.sliding.elements import Patch
from cadcheck.gauge.sliding.lines import Overlap, overlap_along, probe
from cadcheck.gauge.sliding.meetings import Meeting, Meetings
from cadcheck.gauge.thresholds import PROBE_REACH_MM, SLIDING, SOLVED
from cadcheck.precision import KERNEL_MM, MEASURED_DECIMALS

_UP = gp_Vec(0, 0, 1)


@dataclass(frozen=True)
class FacePair:
    """A face that looks forward, one that looks back, and a travel that is needed before they can meet."""

    least: float
    obstacle: str
    bodies: tuple[Body, Body]
    patches: tuple[Patch, Patch]

    @property
    def cost(self) -> int:
        return sum(len(patch.normals) + len(patch.curves) for patch in self.patches)


@dataclass(frozen=True)
class Stop:
    pair: FacePair
    meeting: Meeting


def first_stop(moving: list[Body], obstacles: Mapping[str, list[Body]], *, signed: bool) -> Stop | None:
    """Its distance is negative where the solids have already passed it.

    Unless `signed`, they are known to be clear but for rounding, and any stop at the start will do.
    """
    pairs = [
        pair
        for name, bodies in obstacles.items()
        for other in bodies
        for body in moving
        for pair in _face_pairs(name, body, other)
    ]
    earliest, enough = (-math.inf, -math.inf) if signed else (-PROBE_REACH_MM, SOLVED)
    meetings, best, within = Meetings(_UP), None, math.inf
    # Rounding keeps noise from choosing between faces that stop it together.
    for pair in sorted(
        pairs, key=lambda pair: (round(max(pair.least, enough), MEASURED_DECIMALS), pair.cost)
    ):
        # The boxes are wider than the faces by the tolerance.
        if max(pair.least + 4 * KERNEL_MM, enough) >= within:
            break
        nearer = [meeting for meeting in meetings.of(*pair.patches) if earliest < meeting.distance < within]
        for meeting in sorted(nearer, key=lambda meeting: meeting.distance):
            if _stops(pair, meeting):
                best, within = Stop(pair, meeting), meeting.distance - SOLVED
                break
    return best


def _stops(pair: FacePair, meeting: Meeting) -> bool:
    passed = meeting.distance < -2 * max(body.tolerance for body in pair.bodies)
    if passed and not meeting.has_common_normal():
        return False
    line = probe(*pair.patches, meeting.first.point, _UP, meeting.distance, meeting.bisectors)
    return line is not None and (not passed or overlap_along(line, *pair.bodies) is Overlap.PARTIAL)


def _face_pairs(name: str, body: Body, other: Body) -> Iterator[FacePair]:
    if box_gaps(body.box, other.box)[:2].max() >= 0 or other.box[1, 2] < body.box[0, 2]:
        return
    ours, theirs = body.boxes[:, None], other.boxes[None]
    in_line = box_gaps(ours, theirs)[..., :2].max(axis=2) < -4 * KERNEL_MM
    # A face that is already past another matters only where each may be inside the other's solid.
    ahead = theirs[..., 1, 2] >= ours[..., 0, 2]
    within = (box_gaps(ours, other.box).max(axis=2) <= 0) & (box_gaps(theirs, body.box).max(axis=2) <= 0)
    for row, column in np.argwhere(in_line & (ahead | within)):
        front, back = body.patches[row], other.patches[column]
        if _looks(front, 1) and _looks(back, -1):
            yield FacePair(back.box[0, 2] - front.box[1, 2], name, (body, other), (front, back))


def _looks(patch: Patch, sense: int) -> bool:
    """Whether any of the face may look up (1) or down (-1). A curved one may do so between its samples."""
    rises = patch.normals[:, 2] * sense
    return bool(rises.max() + np.ptp(rises) / 4 > SLIDING)

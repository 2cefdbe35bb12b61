"""The least distance between two solids, and the depth of their overlap."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import cadquery as cq
import numpy as np
from numpy.typing import NDArray

from cadcheck.gauge.sliding.body import Body, box_gaps
from cadcheck.gauge.sliding.confirming import distance_to, nearest_points
from cadcheck.gauge.sliding.elements import Patch
from cadcheck.gauge.sliding.lines import Overlap, overlap_along, probe
from cadcheck.gauge.sliding.meetings import Meeting, Meetings
from cadcheck.gauge.thresholds import BACK_OFF_MM, NORMAL_SLACK, SLIDING, SOLVED
from cadcheck.precision import KERNEL_MM


@dataclass(frozen=True)
class Facing:
    """Two faces with a common normal."""

    patches: tuple[Patch, Patch]
    meeting: Meeting
    overlap: Overlap = Overlap.NONE

    @property
    def depth(self) -> float:
        return -self.meeting.distance


def near_pairs(body: Body, other: Body, distance: float) -> list[tuple[Patch, Patch]]:
    """The pairs of faces that may be within `distance`."""
    gaps = np.maximum(box_gaps(body.boxes[:, None], other.boxes[None]), 0)
    return _chosen(body, other, np.linalg.norm(gaps, axis=2) <= distance)


def closer(body: Body, other: Body, distance: float) -> Facing | None:
    """Points of curved faces that are nearer than the kernel's `distance`, or an overlap that it missed."""
    meetings, best = Meetings(None), None
    for pair in near_pairs(body, other, distance):
        apart = np.linalg.norm(np.maximum(box_gaps(pair[0].box, pair[1].box), 0))
        if apart + 4 * KERNEL_MM < distance and not all(map(_is_polygon, pair)):
            found = list(meetings.of(*pair))
            if apart == 0 and (missed := next(_entered(body, other, pair, found), None)):
                return deepest(body, other) or missed
            for meeting in found:
                length = meeting.second.point.Subtracted(meeting.first.point).Magnitude()
                if length < distance - SOLVED:
                    best, distance = Facing(pair, meeting), length
    return best


def deepest(body: Body, other: Body) -> Facing | None:
    """Of the places where one solid has entered the other, the deepest, each by its shortest way out."""
    ours = box_gaps(body.boxes, other.box).max(axis=1) <= 0
    theirs = box_gaps(other.boxes, body.box).max(axis=1) <= 0
    found = list(_overlaps(body, other, _chosen(body, other, ours[:, None] & theirs[None])))
    for facing in sorted(found, key=lambda facing: -facing.depth):
        if facing.overlap is Overlap.PARTIAL and not any(_undercuts(rival, facing) for rival in found):
            return facing
    return shortest_way_out(body, other) if found else None


def shortest_way_out(body: Body, other: Body) -> Facing | None:
    """For a solid that is buried in the other, or passes right through it."""
    pairs = [(ours, theirs) for ours in body.patches for theirs in other.patches]
    return min(_overlaps(body, other, pairs), key=lambda facing: facing.depth, default=None)


def parting_move(body: Body, other: Body, under: float) -> Facing | None:
    """The shortest move, if less than `under`, that is seen to take overlapping solids clear.

    Sharp corners and edges that have passed each other aslant share no material along that move, so no
    line cast there finds them. Each is tried on the solids instead.
    """
    meetings, moves = Meetings(None), {}
    for pair in near_pairs(body, other, under):
        for meeting in meetings.of(*pair) if _may_oppose(*pair) else ():
            if KERNEL_MM < -meeting.distance < under - KERNEL_MM and meeting.has_common_normal():
                moves[_depth_and_normal(meeting)] = Facing(pair, meeting, Overlap.PARTIAL)
    shortest_first = sorted(moves.values(), key=lambda facing: facing.depth)
    return next((facing for facing in shortest_first if _parts(body, other, facing)), None)


def _parts(body: Body, other: Body, facing: Facing) -> bool:
    """Whether a move just past the depth leaves all of that excess as a gap."""
    move = facing.meeting.normal.Multiplied(-facing.depth - BACK_OFF_MM)
    moved = body.solid.moved(cq.Location(move.Coord()))
    gap = BACK_OFF_MM - KERNEL_MM
    return nearest_points(moved, other.solid)[0] >= gap and closer(Body(moved, 0), other, gap) is None


def _depth_and_normal(meeting: Meeting) -> tuple[float, ...]:
    return tuple(round(value, 8) for value in (meeting.distance, *meeting.normal.Coord()))


def _overlaps(body: Body, other: Body, pairs: list[tuple[Patch, Patch]]) -> Iterator[Facing]:
    meetings = Meetings(None)
    for pair in pairs:
        if _may_oppose(*pair):
            yield from _entered(body, other, pair, meetings.of(*pair))


def _entered(
    body: Body, other: Body, pair: tuple[Patch, Patch], meetings: Iterable[Meeting]
) -> Iterator[Facing]:
    """The meetings at which the solids have gone past each other, one for each depth and normal."""
    seen = set()
    for meeting in meetings:
        if meeting.distance >= -KERNEL_MM:
            continue
        key = _depth_and_normal(meeting)
        if key in seen or not meeting.has_common_normal():
            continue
        line = probe(*pair, meeting.first.point, meeting.normal, meeting.distance, meeting.bisectors)
        if line and (overlap := overlap_along(line, body, other)) is not Overlap.NONE:
            seen.add(key)
            yield Facing(pair, meeting, overlap)


def _undercuts(rival: Facing, facing: Facing) -> bool:
    """Whether `facing` runs the long way through an overlap that `rival` crosses the short way."""
    ours, theirs = facing.meeting, rival.meeting
    if rival.depth >= facing.depth - KERNEL_MM or ours.normal.CrossMagnitude(theirs.normal) < NORMAL_SLACK:
        return False
    middle = ours.first.point.Added(ours.second.point).Multiplied(0.5).Coord()
    return sum(distance_to(middle, patch.shape) for patch in rival.patches) < facing.depth - KERNEL_MM


def _may_oppose(first: Patch, second: Patch) -> bool:
    """Two planes that look the same way cannot."""
    return not (first.kind == second.kind == "PLANE" and first.normals[0] @ second.normals[0] > 1 - SLIDING)


def _is_polygon(patch: Patch) -> bool:
    return patch.kind == "PLANE" and all(curve.straight for curve in patch.curves)


def _chosen(body: Body, other: Body, wanted: NDArray[np.bool_]) -> list[tuple[Patch, Patch]]:
    return [(body.patches[row], other.patches[column]) for row, column in np.argwhere(wanted)]

"""The least distance between the surfaces of two solids.

The kernel measures element against element, as it would for whole solids, but is asked only about those
that their bounds leave in doubt, and about the quick ones first.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRepExtrema import BRepExtrema_DistanceSS
from OCP.Extrema import Extrema_ExtFlag_MIN
from OCP.gp import gp_Pnt

from cadcheck.gauge.pairs.bounds import Spans
from cadcheck.gauge.pairs.contact import Gap
from cadcheck.gauge.pairs.elements import RULED, Element, Prepared
from cadcheck.gauge.pairs.poses import Array, Indices, box_distances, inverse, location_of, placed_boxes
from cadcheck.gauge.thresholds import COARSEST_ACCURACY_MM, GAP_TIE_MM, POSE_SHIFT_DECIMALS

_BOXES_AT_ONCE = 500_000
_SIMPLE = ("POINT", "LINE", "PLANE")
_ANY_BOX = Bnd_Box(gp_Pnt(), gp_Pnt())  # The kernel would only use its boxes to skip the work.


@dataclass(frozen=True)
class Search:
    gap: Gap | None  # None where nothing is within reach.
    may_cross: bool  # Curved elements could not be proved apart, and the kernel can miss their crossing.


def search_gap(first: Prepared, second: Prepared, pose: Array, reach: float, touching: float) -> Search:
    """`pose` puts the second solid in the first one's axes. The search ends at a gap within `touching`."""
    ours, theirs, bounds = _candidates(first, second, pose, reach)
    if not len(bounds):
        return Search(None, False)
    queue = _Queue(first, second, pose, ours, theirs, bounds)
    location = location_of(pose).wrapped
    best, gap, may_cross = reach + 2 * GAP_TIE_MM, None, False
    while best > touching and (found := queue.pop(best - GAP_TIE_MM)):
        one, other = first.elements[found[0]], second.elements[found[1]]
        moved = other.shape.wrapped.Moved(location)
        extrema = BRepExtrema_DistanceSS(
            one.shape.wrapped, moved, _ANY_BOX, _ANY_BOX, best, GAP_TIE_MM / 2, Extrema_ExtFlag_MIN
        )
        if extrema.IsDone() and extrema.Seq1Value().Size():
            ends = zip(extrema.Seq1Value(), extrema.Seq2Value(), strict=True)
            start, end = min(ends, key=lambda pair: pair[0].Dist())
            if start.Dist() < best:
                best = start.Dist()
                gap = Gap(best, np.array([start.Point().Coord(), end.Point().Coord()]))
        if found[2] <= COARSEST_ACCURACY_MM and one.dimension + other.dimension >= 3:
            may_cross |= {one.form, other.form} not in ({"LINE", "PLANE"}, {"CIRCLE", "PLANE"})
    return Search(gap, may_cross)


def faces_in_doubt(first: Prepared, second: Prepared, pose: Array) -> Iterator[tuple[Element, Element]]:
    """The pairs of faces that no bound proves apart."""
    ours, theirs, bounds = _candidates(first, second, pose, 0.0)
    faces = (first.dimensions[ours] == 2) & (second.dimensions[theirs] == 2)
    if faces.any():
        queue = _Queue(first, second, pose, ours[faces], theirs[faces], bounds[faces])
        while found := queue.pop(GAP_TIE_MM):
            yield first.elements[found[0]], second.elements[found[1]]


def _candidates(
    first: Prepared, second: Prepared, pose: Array, reach: float
) -> tuple[Indices, Indices, Array]:
    """The pairs of elements whose boxes are within reach, in the axes of both solids."""
    ours_there, theirs_here = placed_boxes(first.boxes, inverse(pose)), placed_boxes(second.boxes, pose)
    reach += GAP_TIE_MM
    ours = np.flatnonzero(box_distances(ours_there, second.box) <= reach)
    theirs = np.flatnonzero(box_distances(theirs_here, first.box) <= reach)
    found = []
    for some in np.array_split(ours, 1 + len(ours) * len(theirs) // _BOXES_AT_ONCE):
        rows, columns = np.nonzero(box_distances(first.boxes[some, None], theirs_here[theirs]) <= reach)
        found.append((some[rows], theirs[columns]))
    ours, theirs = (np.concatenate(side) for side in zip(*found, strict=True))
    bounds = np.maximum(
        box_distances(first.boxes[ours], theirs_here[theirs]),
        box_distances(ours_there[ours], second.boxes[theirs]),
    )
    # A plane is nearest to a ruled face along a whole line, which ends on an edge of one of them.
    our_forms, their_forms = first.forms[ours], second.forms[theirs]
    on_edges = (our_forms == "PLANE") & np.isin(their_forms, RULED)
    on_edges |= (their_forms == "PLANE") & np.isin(our_forms, RULED)
    kept = (bounds <= reach) & ~on_edges
    return ours[kept], theirs[kept], bounds[kept]


def _costs(solid: Prepared, indices: Indices) -> Array:
    """A rank for how slow the kernel is on each element."""
    forms, dimensions = solid.forms[indices], solid.dimensions[indices]
    return np.where(np.isin(forms, _SIMPLE), 0.0, dimensions * np.where(forms == "BSPLINE", 2, 1))


class _Queue:
    """Pairs of elements, quickest and nearest first. Each new axis that comes up tightens every bound."""

    def __init__(
        self, first: Prepared, second: Prepared, pose: Array, ours: Indices, theirs: Indices, bounds: Array
    ) -> None:
        with_point = (first.dimensions[ours] == 0) | (second.dimensions[theirs] == 0)
        costs = (_costs(first, ours) + _costs(second, theirs)) * np.where(with_point, 0.25, 1)
        self._ours, our_rows = np.unique(ours, return_inverse=True)
        self._theirs, their_rows = np.unique(theirs, return_inverse=True)
        order = np.lexsort((bounds, costs))
        self._rows, self._bounds = np.column_stack([our_rows, their_rows])[order], bounds[order]
        self._spans = (
            Spans([first.elements[index] for index in self._ours], np.eye(4)),
            Spans([second.elements[index] for index in self._theirs], pose),
        )
        self._seen: set[tuple[int, int]] = set()
        self._used: set[tuple[float, ...]] = set()

    def pop(self, below: float) -> tuple[int, int, float] | None:
        """The next pair that could be nearer than `below`, with its bound."""
        while len(self._bounds):
            if self._bounds[0] >= below:
                kept = self._bounds < below
                self._rows, self._bounds = self._rows[kept], self._bounds[kept]
            elif not (self._tighten(0) or self._tighten(1)):
                (ours, theirs), bound = self._rows[0], self._bounds[0]
                self._rows, self._bounds = self._rows[1:], self._bounds[1:]
                return self._ours[ours], self._theirs[theirs], bound
        return None

    def _tighten(self, side: int) -> bool:
        """Use the axis of one of the next pair, if it has one that is new."""
        row = self._rows[0, side]
        if (side, row) in self._seen:
            return False
        self._seen.add((side, row))
        axis = self._spans[side].axes[row]
        origin, direction = axis
        line = (origin - (origin @ direction) * direction, np.outer(direction, direction).ravel())
        key = tuple(np.concatenate(line).round(POSE_SHIFT_DECIMALS))
        if not direction.any() or key in self._used:
            return False
        self._used.add(key)
        ours, theirs = (spans.about(axis)[self._rows[:, index]] for index, spans in enumerate(self._spans))
        self._bounds = np.maximum(self._bounds, box_distances(ours, theirs))
        return True

"""Whether a point is in a solid."""

import math
from functools import cached_property
from typing import Any

import cadquery as cq
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector
from OCP.IntCurveSurface import IntCurveSurface_In, IntCurveSurface_Out
from OCP.TopAbs import TopAbs_IN

from cadcheck.gauge.pairs.poses import Array
from cadcheck.input_limits import LARGEST_NUMBER
from cadcheck.precision import KERNEL_MM

# No face of a designed part is likely to lie along these.
_SKEW_DIRECTIONS = (gp_Dir(1, math.e, math.pi), gp_Dir(-math.pi, 1, math.sqrt(2)))


class Inside:
    """A line through the point decides, where it enters and leaves by turns. Otherwise the kernel's
    classifier does, which is some ten times slower."""

    def __init__(self, solid: cq.Solid) -> None:
        self._solid = solid
        self._intersector = IntCurvesFace_ShapeIntersector()
        self._intersector.Load(solid.wrapped, KERNEL_MM)

    def holds(self, point: Array) -> bool:
        place = gp_Pnt(*point)
        for direction in _SKEW_DIRECTIONS:
            if (inside := self._by_line(gp_Lin(place, direction))) is not None:
                return inside
        self._classifier.Perform(place, KERNEL_MM)
        return bool(self._classifier.State() == TopAbs_IN)

    @cached_property
    def _classifier(self) -> Any:
        return BRepClass3d_SolidClassifier(self._solid.wrapped)

    def _by_line(self, line: gp_Lin) -> bool | None:
        found = self._intersector
        found.Perform(line, -LARGEST_NUMBER, LARGEST_NUMBER)
        hits = sorted(range(1, found.NbPnt() + 1), key=found.WParameter)
        turns = [IntCurveSurface_In, IntCurveSurface_Out] * (len(hits) // 2)
        if [found.Transition(hit) for hit in hits] != turns or any(found.State(h) != TopAbs_IN for h in hits):
            return None
        places = [found.WParameter(hit) for hit in hits]
        return all(abs(place) > KERNEL_MM for place in places) and sum(place < 0 for place in places) % 2 == 1

"""Every way in which two faces, with their edges and corners, can meet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeVertex
from OCP.BRepExtrema import BRepExtrema_ExtPF
from OCP.gp import gp_Pnt, gp_Vec

from cadcheck.gauge.sliding.body import box_gaps
from cadcheck.gauge.sliding.elements import Array, Corner, Curve, Patch, Smooth, Vec, unit
from cadcheck.gauge.sliding.lines import crossings
from cadcheck.gauge.sliding.solving import solutions
from cadcheck.gauge.thresholds import NORMAL_SLACK, START_ANGLE

# A plane touches these along a whole line, which ends on an edge and is found there.
_RULED = ("PLANE", "CYLINDER", "CONE", "EXTRUSION")


@dataclass(frozen=True)
class Spot:
    element: Corner | Smooth
    parameters: Sequence[float]
    point: Vec


@dataclass(frozen=True)
class Meeting:
    """The second spot lies `distance` from the first along `line`. `normal` points out of the first."""

    first: Spot
    second: Spot
    normal: Vec
    line: Vec

    @property
    def distance(self) -> float:
        return float(self.second.point.Subtracted(self.first.point).Dot(self.line))

    @property
    def bisectors(self) -> list[Vec]:
        """Of the corners that meet here."""
        elements = self.first.element, self.second.element
        return [way for element in elements if isinstance(element, Corner) for way in element.bisectors]

    def has_common_normal(self) -> bool:
        """Whether the solids would rest against each other here, rather than cross."""
        ours, theirs = self.first, self.second
        return (
            self.normal.Magnitude() > 0
            and ours.element.supports(ours.parameters, self.normal)
            and theirs.element.supports(theirs.parameters, self.normal.Reversed())
        )


class Meetings:
    """Finds meetings along `direction` (the z axis), or along their own normals if that is None."""

    def __init__(self, direction: Vec | None) -> None:
        self._direction = direction
        self._solved: dict[tuple[Smooth, Smooth], list[tuple[Spot, Spot]]] = {}

    def of(self, first: Patch, second: Patch) -> Iterator[Meeting]:
        for ours, theirs in self._onto(first, second):
            yield self._meeting(ours, theirs, second.normal(theirs.parameters).Reversed())
        for theirs, ours in self._onto(second, first):
            yield self._meeting(ours, theirs, first.normal(ours.parameters))
        if not ("PLANE" in (first.kind, second.kind) and first.kind in _RULED and second.kind in _RULED):
            for ours, theirs in self._solve(first, second):
                yield self._meeting(ours, theirs, second.normal(theirs.parameters).Reversed())
        for curve in first.curves:
            for other in second.curves:
                yield from self._crossing(curve, other)

    def _meeting(self, ours: Spot, theirs: Spot, normal: Vec) -> Meeting:
        return Meeting(ours, theirs, normal, normal if self._direction is None else self._direction)

    def _crossing(self, curve: Curve, other: Curve) -> Iterator[Meeting]:
        for ours, theirs in self._solve(curve, other):
            across = curve.at(ours.parameters)[1][0].Crossed(other.at(theirs.parameters)[1][0])
            if across.Magnitude() > NORMAL_SLACK:
                normal = unit(across)
                if self._direction is None:
                    outward = curve.supports(ours.parameters, normal)
                else:
                    outward = normal.Dot(self._direction) >= 0
                yield self._meeting(ours, theirs, normal if outward else normal.Reversed())

    def _onto(self, source: Patch, target: Patch) -> Iterator[tuple[Spot, Spot]]:
        """The corners and edges of one face against the surface of the other."""
        for corner in source.corners:
            spot = Spot(corner, (), corner.point)
            yield from ((spot, foot) for foot in self._feet(corner.point, target))
        for curve in source.curves:
            if (curve, target) not in self._solved:
                self._solved[curve, target] = self._edge_onto(curve, target)
            yield from self._solved[curve, target]

    def _edge_onto(self, curve: Curve, target: Patch) -> list[tuple[Spot, Spot]]:
        """An edge that lies evenly against a face touches all along, and its samples find that."""
        if not self._in_line(curve, target):
            return []
        sampled, starts = [], []
        for index, parameters in enumerate(curve.samples.parameters.tolist()):
            point = gp_Vec(*curve.samples.points[index])
            for foot in self._feet(point, target):
                sampled.append((Spot(curve, parameters, point), foot))
                starts.append((index, target.normal(foot.parameters).Reversed().Coord()))
        if curve.straight and target.kind == "PLANE":
            return sampled
        hints = []
        if starts:  # Samples that already face the surface are the surest starts.
            indices, normals = zip(*starts, strict=True)
            leans = curve.leans(np.array(normals))[indices, range(len(indices))]
            best = (sampled[place] for place in np.argsort(leans)[:2] if leans[place] <= START_ANGLE)
            hints = [np.array([*spot.parameters, *foot.parameters]) for spot, foot in best]
        return sampled + self._solutions(curve, target, hints)

    def _feet(self, point: Vec, target: Patch) -> list[Spot]:
        if self._direction is not None:
            feet = [hit.parameters for hit in crossings(target, point, self._direction)]
        else:
            vertex = BRepBuilderAPI_MakeVertex(gp_Pnt(point.XYZ())).Vertex()
            found = BRepExtrema_ExtPF(vertex, target.shape.wrapped)
            feet = [found.Parameter(index + 1) for index in range(found.NbExt() if found.IsDone() else 0)]
        return [Spot(target, parameters, target.at(parameters)[0]) for parameters in feet]

    def _in_line(self, first: Smooth, second: Smooth) -> bool:
        return self._direction is None or bool(box_gaps(first.box, second.box)[:2].max() <= 0)

    def _solve(self, first: Smooth, second: Smooth) -> list[tuple[Spot, Spot]]:
        if (first, second) not in self._solved:
            self._solved[first, second] = (
                self._solutions(first, second) if self._in_line(first, second) else []
            )
        return self._solved[first, second]

    def _solutions(
        self, first: Smooth, second: Smooth, hints: Sequence[Array] = ()
    ) -> list[tuple[Spot, Spot]]:
        return [
            (Spot(first, ours, first.at(ours)[0]), Spot(second, theirs, second.at(theirs)[0]))
            for ours, theirs in solutions(first, second, self._direction, hints)
        ]

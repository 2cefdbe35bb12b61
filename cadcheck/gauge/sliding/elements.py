"""The corners, edges and faces of a solid, as functions of their parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Curve2d, BRepAdaptor_Surface
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt, gp_Pnt2d, gp_Vec
from OCP.IntCurvesFace import IntCurvesFace_Intersector
from OCP.TopAbs import TopAbs_OUT, TopAbs_REVERSED

from cadcheck.gauge.box import enclosing_box
from cadcheck.gauge.thresholds import NORMAL_SLACK, SOLVED
from cadcheck.precision import KERNEL_MM

# Samples along an edge, and along each side of a face. They only start the solver, which is then exact.
EDGE_SAMPLES = 24
FACE_SAMPLES = 12
# A spline gets this many for each pole, if that is more, up to the second figure for a face.
SAMPLES_PER_POLE = 2
MOST_FACE_SAMPLES = 36
# The solver starts once in each run of this many samples.
SAMPLES_PER_START = 4


Array = NDArray[np.float64]
Vec = Any  # The kernel's gp_Vec, which is quicker than NumPy for one vector.


def unit(vector: Vec) -> Vec:
    """The vector at length one, or zero where it has no direction, as at the pole of a sphere."""
    length = vector.Magnitude()
    return vector.Divided(length) if length > 1e-30 else gp_Vec()


def _sense(shape: cq.Shape) -> float:
    return -1.0 if shape.wrapped.Orientation() == TopAbs_REVERSED else 1.0


@dataclass(frozen=True)
class Samples:
    parameters: Array
    points: Array
    tangents: Array  # For each sample, one unit vector for each parameter.
    blocks: tuple[NDArray[np.intp], ...]  # Runs of neighbouring samples.
    spacing: float


class Smooth:
    """An edge or a face."""

    shape: cq.Shape
    ranges: tuple[tuple[float, float], ...]
    counts: tuple[int, ...]

    def at(self, parameters: Sequence[float]) -> tuple[Vec, tuple[Vec, ...]]:
        """The point and the unit tangents."""
        raise NotImplementedError

    def holds(self, parameters: Sequence[float]) -> bool:
        """Whether the point is on the trimmed edge or face."""
        raise NotImplementedError

    def supports(self, parameters: Sequence[float], normal: Vec) -> bool:
        """Whether the solid, to first order, lies behind the plane through the point with this normal."""
        return all(abs(tangent.Dot(normal)) <= NORMAL_SLACK for tangent in self.at(parameters)[1])

    @cached_property
    def box(self) -> Array:
        return enclosing_box(self.shape)

    @cached_property
    def samples(self) -> Samples:
        cells = np.array(list(product(*map(range, self.counts))))
        first, last = np.array(self.ranges).T
        parameters = first + (cells + 0.5) / self.counts * (last - first)
        found = [self.at(row) for row in parameters.tolist()]
        points = np.array([point.Coord() for point, _ in found])
        tangents = np.array([[tangent.Coord() for tangent in tangents] for _, tangents in found])
        grid = points.reshape(*self.counts, 3)
        steps = [np.linalg.norm(np.diff(grid, axis=axis), axis=-1).max() for axis in range(len(self.counts))]
        labels = np.ravel_multi_index(tuple((cells // SAMPLES_PER_START).T), self.counts)
        blocks = tuple(np.flatnonzero(labels == label) for label in np.unique(labels))
        return Samples(parameters, points, tangents, blocks, float(np.linalg.norm(steps)) + KERNEL_MM)


class Patch(Smooth):
    """A face, with its index among the faces of the whole shape."""

    def __init__(self, face: cq.Face, index: int, tolerance: float) -> None:
        self.shape, self.index, self.tolerance = face, index, tolerance
        self.kind = face.geomType()
        self.sign = _sense(face)
        self.curves: list[Curve] = []
        self.corners: list[Corner] = []
        self._surface = surface = BRepAdaptor_Surface(face.wrapped)
        self.ranges = (
            (surface.FirstUParameter(), surface.LastUParameter()),
            (surface.FirstVParameter(), surface.LastVParameter()),
        )
        self.counts = self._counts()

    def _counts(self) -> tuple[int, ...]:
        if self.kind == "PLANE":
            return 2, 2
        if self.kind in ("CYLINDER", "CONE"):
            return EDGE_SAMPLES, SAMPLES_PER_START
        if self.kind == "BSPLINE":
            wanted = SAMPLES_PER_POLE * np.array([self._surface.NbUPoles(), self._surface.NbVPoles()])
            return tuple(wanted.clip(FACE_SAMPLES, MOST_FACE_SAMPLES).tolist())
        # What is left is mostly turned about an axis, along the first parameter.
        first, last = self.ranges[0]
        return EDGE_SAMPLES if last - first > np.pi else FACE_SAMPLES, FACE_SAMPLES

    def at(self, parameters: Sequence[float]) -> tuple[Vec, tuple[Vec, ...]]:
        point, along_u, along_v = gp_Pnt(), gp_Vec(), gp_Vec()
        self._surface.D1(parameters[0], parameters[1], point, along_u, along_v)
        return gp_Vec(point.XYZ()), (unit(along_u), unit(along_v))

    def normal(self, parameters: Sequence[float]) -> Vec:
        """Outward."""
        along_u, along_v = self.at(parameters)[1]
        return unit(along_u.Crossed(along_v)).Multiplied(self.sign)

    def holds(self, parameters: Sequence[float]) -> bool:
        return bool(self._classifier.Perform(gp_Pnt2d(*parameters)) != TopAbs_OUT)

    @cached_property
    def normals(self) -> Array:
        """Outward, at the samples."""
        crossed = np.cross(self.samples.tangents[:, 0], self.samples.tangents[:, 1]) * self.sign
        normals: Array = crossed / np.maximum(np.linalg.norm(crossed, axis=1, keepdims=True), 1e-30)
        return normals

    @cached_property
    def intersector(self) -> Any:
        return IntCurvesFace_Intersector(self.shape.wrapped, KERNEL_MM)

    @cached_property
    def _classifier(self) -> Any:
        return BRepTopAdaptor_FClass2d(self.shape.wrapped, SOLVED)


class Curve(Smooth):
    """An edge, with each face that it bounds and the edge as that face runs along it."""

    def __init__(self, edge: cq.Edge) -> None:
        self.shape = edge
        self.straight = edge.geomType() == "LINE"
        self.sides: list[tuple[Patch, cq.Edge]] = []
        self._curve = curve = BRepAdaptor_Curve(edge.wrapped)
        self.ranges = ((curve.FirstParameter(), curve.LastParameter()),)
        poles = curve.NbPoles() if edge.geomType() == "BSPLINE" else 0
        least = SAMPLES_PER_START if self.straight else EDGE_SAMPLES
        self.counts = (max(least, SAMPLES_PER_POLE * poles),)

    def at(self, parameters: Sequence[float]) -> tuple[Vec, tuple[Vec, ...]]:
        point, tangent = gp_Pnt(), gp_Vec()
        self._curve.D1(parameters[0], point, tangent)
        return gp_Vec(point.XYZ()), (unit(tangent),)

    def holds(self, parameters: Sequence[float]) -> bool:
        first, last = self.ranges[0]
        return first - SOLVED <= self._wrapped(parameters[0]) <= last + SOLVED

    def supports(self, parameters: Sequence[float], normal: Vec) -> bool:
        return super().supports(parameters, normal) and all(
            inward.Dot(normal) <= NORMAL_SLACK for inward in self.inwards(self._wrapped(parameters[0]))
        )

    def leans(self, normals: Array) -> Array:
        """For each sample and each normal, how far the edge is from supporting it."""
        along = np.abs(self.samples.tangents[:, 0] @ normals.T)
        leans: Array = np.hypot(along, (self._sampled_inwards @ normals.T).max(axis=1).clip(min=0))
        return leans

    @cached_property
    def _sampled_inwards(self) -> Array:
        found = (self.inwards(parameter) for parameter in self.samples.parameters[:, 0].tolist())
        return np.array([[inward.Coord() for inward in inwards] for inwards in found])

    def inwards(self, parameter: float) -> list[Vec]:
        """The directions in which its faces leave the edge."""
        tangent = self.at((parameter,))[1][0]
        return [
            patch.normal(on_face.Value(parameter).Coord()).Crossed(tangent).Multiplied(sense)
            for patch, on_face, sense in self._on_faces
        ]

    @cached_property
    def _on_faces(self) -> list[tuple[Patch, Any, float]]:
        return [
            (patch, BRepAdaptor_Curve2d(edge.wrapped, patch.shape.wrapped), _sense(edge))
            for patch, edge in self.sides
        ]

    def _wrapped(self, parameter: float) -> float:
        first = self.ranges[0][0] - SOLVED
        return first + (parameter - first) % self._curve.Period() if self._curve.IsPeriodic() else parameter


class Corner:
    """A vertex, with the ends of its edges. At a pole or an apex, a face goes all round it."""

    def __init__(self, vertex: cq.Vertex) -> None:
        self.point = gp_Vec(*vertex.toTuple())
        self.ends: list[tuple[Curve, float, int]] = []  # The edge, its parameter here, and its way on.
        self.poles: list[tuple[Patch, cq.Edge]] = []

    def supports(self, parameters: Sequence[float], normal: Vec) -> bool:
        return all(direction.Dot(normal) <= NORMAL_SLACK for direction in self._leaving)

    @cached_property
    def bisectors(self) -> list[Vec]:
        """Directions between its edges, which stay within the corner however narrow it is."""
        return [self._leaving[index - 1].Added(way) for index, way in enumerate(self._leaving)]

    @cached_property
    def _leaving(self) -> list[Vec]:
        """Directions in which the surface leaves the vertex."""
        tangents = [curve.at((parameter,))[1][0].Multiplied(way) for curve, parameter, way in self.ends]
        leaving = list(tangents)
        for (curve, parameter, _), tangent in zip(self.ends, tangents, strict=True):
            if any(tangent.Added(other).Magnitude() <= NORMAL_SLACK for other in tangents):
                leaving += curve.inwards(parameter)  # The edge runs straight on through the vertex.
        for patch, edge in self.poles:
            leaving += _meridians(patch, edge)
        return leaving


def _meridians(patch: Patch, pole: cq.Edge) -> list[Vec]:
    around = BRepAdaptor_Curve2d(pole.wrapped, patch.shape.wrapped)
    steps = np.linspace(around.FirstParameter(), around.LastParameter(), FACE_SAMPLES)
    places = np.array([around.Value(step).Coord() for step in steps])
    axis = int(np.ptp(places, axis=0).argmin())  # The parameter that leads away from the pole.
    way = 1.0 if places[0, axis] < np.mean(patch.ranges[axis]) else -1.0
    return [patch.at(place)[1][axis].Multiplied(way) for place in places.tolist()]

"""A solid's faces as the gauge for fits sees them, and where a line crosses them."""

from dataclasses import dataclass
from functools import cached_property

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepGProp import BRepGProp_Face
from OCP.GeomAbs import GeomAbs_Cylinder, GeomAbs_Plane
from OCP.gp import gp_Dir, gp_Lin, gp_Pnt, gp_Vec
from OCP.IntCurvesFace import IntCurvesFace_Intersector

from cadcheck.precision import KERNEL_MM

Vector = NDArray[np.float64]

_FAR_MM = 1e12


def unit(vector: Vector) -> Vector:
    return vector / float(np.linalg.norm(vector))


def across(vector: Vector, normal: Vector) -> Vector:
    """The part of a vector that is square to a unit normal."""
    return vector - float(vector @ normal) * normal


@dataclass(frozen=True)
class Crossing:
    wall: "Wall"
    position: float  # Along the line.
    normal: Vector  # Out of the material.


class Wall:
    """One face."""

    def __init__(self, face: cq.Face) -> None:
        self.face = face
        self._surface = BRepAdaptor_Surface(face.wrapped)
        self._normals = BRepGProp_Face(face.wrapped)
        self.flat: bool = self._surface.GetType() == GeomAbs_Plane
        self.cylindrical: bool = self._surface.GetType() == GeomAbs_Cylinder
        self.round: bool = self.cylindrical or (not self.flat and self._surface.IsUClosed())
        self.corners: Vector = np.array([vertex.toTuple() for vertex in face.Vertices()]).reshape(-1, 3)
        self.middle, self.normal = self._evaluate(*self._parameters(0.5, 0.5))

    def span(self, up: Vector) -> tuple[float, float]:
        levels = self.corners @ up
        return float(levels.min()), float(levels.max())

    def crossings(self, origin: Vector, direction: Vector) -> list[Crossing]:
        caster = self._caster
        caster.Perform(gp_Lin(gp_Pnt(*origin), gp_Dir(*direction)), -_FAR_MM, _FAR_MM)
        return [
            Crossing(
                self,
                caster.WParameter(hit),
                self._evaluate(caster.UParameter(hit), caster.VParameter(hit))[1],
            )
            for hit in range(1, caster.NbPnt() + 1)
        ]

    @cached_property
    def axis(self) -> Vector:
        """The general direction of a round wall."""
        return unit(self._axis_points[-1] - self._axis_points[0])

    @cached_property
    def concave(self) -> bool:
        return bool(across(self._axis_points[1] - self.middle, self.axis) @ self.normal > 0)

    def centre_at(self, up: Vector, level: float) -> Vector:
        """The centre of a round wall's section at a level."""
        points = self._axis_points
        levels = points @ up - level
        # Lagrange's parabola through the three known centres.
        weights = [
            np.prod([levels[j] / (levels[j] - levels[i]) for j in range(3) if j != i]) for i in range(3)
        ]
        return np.asarray(weights @ points)

    @cached_property
    def _axis_points(self) -> Vector:
        if self.cylindrical:
            axis = self._surface.Cylinder().Axis()
            heights = [self._parameters(0, share)[1] for share in (0, 0.5, 1)]
            return np.asarray(np.array(axis.Location().Coord()) + np.outer(heights, axis.Direction().Coord()))
        rings = [
            [self._evaluate(*self._parameters(u, v))[0] for u in (0, 1 / 3, 2 / 3)] for v in (0.1, 0.5, 0.9)
        ]
        return np.array([_circumcentre(*ring) for ring in rings])

    @cached_property
    def _caster(self) -> IntCurvesFace_Intersector:
        return IntCurvesFace_Intersector(self.face.wrapped, KERNEL_MM)

    def _parameters(self, u_share: float, v_share: float) -> tuple[float, float]:
        surface = self._surface
        return (
            surface.FirstUParameter() * (1 - u_share) + surface.LastUParameter() * u_share,
            surface.FirstVParameter() * (1 - v_share) + surface.LastVParameter() * v_share,
        )

    def _evaluate(self, u: float, v: float) -> tuple[Vector, Vector]:
        point, normal = gp_Pnt(), gp_Vec()
        self._normals.Normal(u, v, point, normal)
        return np.array(point.Coord()), unit(np.array(normal.Coord()))


def _circumcentre(first: Vector, second: Vector, third: Vector) -> Vector:
    a, b = first - third, second - third
    normal = np.cross(a, b)
    return np.asarray(third + np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal))

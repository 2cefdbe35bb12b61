"""A solid taken apart into its faces, edges and corners."""

from functools import cached_property
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.IntCurvesFace import IntCurvesFace_ShapeIntersector
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.TopAbs import TopAbs_EDGE
from OCP.TopExp import TopExp, TopExp_Explorer

from cadcheck.errors import GeometryError
from cadcheck.gauge.box import enclosing_box
from cadcheck.gauge.sliding.elements import Array, Corner, Curve, Patch
from cadcheck.precision import KERNEL_MM


class Body:
    def __init__(self, solid: cq.Solid, first_face: int) -> None:
        self.solid = solid
        self.box = enclosing_box(solid)
        self._first_face = first_face

    @cached_property
    def tolerance(self) -> float:
        """How loosely the solid's faces may join."""
        return max(KERNEL_MM, float(ShapeAnalysis_ShapeTolerance().Tolerance(self.solid.wrapped, 1)))

    @cached_property
    def patches(self) -> list[Patch]:
        faces = enumerate(self.solid.Faces(), self._first_face)
        patches = [Patch(face, index, self.tolerance) for index, face in faces]
        curves: dict[cq.Edge, Curve] = {}
        corners = {vertex: Corner(vertex) for vertex in self.solid.Vertices()}
        for patch in patches:
            patch.corners = [corners[vertex] for vertex in patch.shape.Vertices()]
            for edge in _edges_as_run(patch.shape):
                if BRep_Tool.Degenerated_s(edge.wrapped):
                    corners[cq.Vertex(TopExp.FirstVertex_s(edge.wrapped))].poles.append((patch, edge))
                    continue
                if edge not in curves:
                    curves[edge] = _joined(edge, corners)
                curves[edge].sides.append((patch, edge))
                if curves[edge] not in patch.curves:
                    patch.curves.append(curves[edge])
        return patches

    @cached_property
    def boxes(self) -> Array:
        return np.array([patch.box for patch in self.patches])

    @cached_property
    def intersector(self) -> Any:
        intersector = IntCurvesFace_ShapeIntersector()
        intersector.Load(self.solid.wrapped, KERNEL_MM)
        return intersector


def bodies_of(shape: cq.Shape) -> list[Body]:
    """One for each solid. Faces are numbered through the solids in turn."""
    bodies, faces = [], 0
    for solid in shape.Solids():
        bodies.append(Body(solid, faces))
        faces += len(solid.Faces())
    if not bodies:
        raise GeometryError("a part has no solid to measure", "Close its faces into a solid.")
    return bodies


def box_gaps(first: Array, second: Array) -> Array:
    """How far apart boxes are along each axis; negative where they overlap. Arrays of boxes broadcast."""
    gaps: Array = np.maximum(first[..., 0, :] - second[..., 1, :], second[..., 0, :] - first[..., 1, :])
    return gaps


def _edges_as_run(face: cq.Shape) -> list[cq.Edge]:
    """With their direction in the face, so that a seam comes twice."""
    edges, explorer = [], TopExp_Explorer(face.wrapped, TopAbs_EDGE)
    while explorer.More():
        edges.append(cq.Edge(explorer.Current()))
        explorer.Next()
    return edges


def _joined(edge: cq.Edge, corners: dict[cq.Vertex, Corner]) -> Curve:
    curve = Curve(edge)
    first, last = curve.ranges[0]
    corners[cq.Vertex(TopExp.FirstVertex_s(edge.wrapped))].ends.append((curve, first, 1))
    corners[cq.Vertex(TopExp.LastVertex_s(edge.wrapped))].ends.append((curve, last, -1))
    return curve

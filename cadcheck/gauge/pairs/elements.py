"""A solid as its vertices, edges and faces, prepared once for all the pairs that it is in."""

from functools import cached_property
from typing import Any

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface

from cadcheck.gauge.box import enclosing_box
from cadcheck.gauge.pairs import hulls
from cadcheck.gauge.pairs.inside import Inside
from cadcheck.gauge.pairs.poses import Array, box_distances, box_round
from cadcheck.gauge.thresholds import COARSEST_ACCURACY_MM, FINEST_ACCURACY_MM

RULED = ("PLANE", "CYLINDER", "CONE")


class Element:
    """A vertex, an edge or a face."""

    def __init__(self, shape: cq.Shape, dimension: int, edges: "list[Element] | None" = None) -> None:
        self.shape = shape
        self.dimension = dimension
        self.form: str = shape.geomType() if dimension else "POINT"
        self.tolerance: float = BRep_Tool.Tolerance_s(shape.wrapped)
        self._edges = edges or []

    @cached_property
    def axis(self) -> Array | None:
        """A point and a direction: the axis that it turns about, or a plane's normal."""
        if self.form == "CIRCLE":
            axis = BRepAdaptor_Curve(self.shape.wrapped).Circle().Axis()
        elif self.form in (*RULED, "TORUS"):
            axis = getattr(BRepAdaptor_Surface(self.shape.wrapped), self.form.title())().Axis()
        else:
            return None
        origin = (0, 0, 0) if self.form == "PLANE" else axis.Location().Coord()
        return np.array([origin, axis.Direction().Coord()])

    @cached_property
    def hull(self) -> Array:
        """Pieces whose convex hull holds the element. Those of an edge hold it between them."""
        if self.dimension == 1:
            return hulls.of_edge(self.shape, self.form, enclosing_box(self.shape))
        if self.dimension == 0 or self.form in RULED:
            # Each point of a ruled face is on a straight line between two points of its boundary.
            tips = hulls.of_points(np.array([vertex.toTuple() for vertex in self.shape.Vertices()]))
            return np.vstack([tips, *(hulls.loosened(edge.hull, edge.tolerance) for edge in self._edges)])
        return hulls.of_face(self.shape, self.form, enclosing_box(self.shape))


class Prepared:
    """A solid in its own axes. `stated_accuracy` is what its file claims, in mm."""

    def __init__(self, solid: cq.Solid, stated_accuracy: float = 0.0) -> None:
        self.solid = solid
        self._stated_accuracy = stated_accuracy

    @cached_property
    def elements(self) -> list[Element]:
        edges = {edge: Element(edge, 1) for edge in self.solid.Edges()}
        faces = [Element(face, 2, [edges[edge] for edge in face.Edges()]) for face in self.solid.Faces()]
        return [*(Element(vertex, 0) for vertex in self.solid.Vertices()), *edges.values(), *faces]

    @cached_property
    def boxes(self) -> Array:
        return np.array([enclosing_box(element.shape) for element in self.elements])

    @cached_property
    def box(self) -> Array:
        return box_round(self.boxes)

    @cached_property
    def dimensions(self) -> Array:
        return np.array([element.dimension for element in self.elements])

    @cached_property
    def forms(self) -> Any:
        return np.array([element.form for element in self.elements])

    @cached_property
    def shell_points(self) -> Array:
        """A point on the outside, and one on the wall of each void."""
        return np.array([shell.Vertices()[0].toTuple() for shell in self.solid.Shells()])

    @cached_property
    def _tolerances(self) -> Array:
        return np.array([element.tolerance for element in self.elements])

    @cached_property
    def _inside(self) -> Inside:
        return Inside(self.solid)

    def accuracy_in(self, box: Array) -> float:
        """The accuracy of the file, or of the solid's own joins in a box if they are looser."""
        loosest = self._tolerances[box_distances(self.boxes, box) == 0].max(initial=self._stated_accuracy)
        return min(max(float(loosest), FINEST_ACCURACY_MM), COARSEST_ACCURACY_MM)

    def holds(self, point: Array) -> bool:
        """Whether a point is in the material, and not on its surface."""
        return bool((self.box[0] < point).all() and (point < self.box[1]).all()) and self._inside.holds(point)

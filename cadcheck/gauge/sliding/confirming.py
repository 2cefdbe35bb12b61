"""What the kernel says of a pose."""

from collections.abc import Iterable, Iterator

import cadquery as cq
import numpy as np
from OCP.BOPTools import BOPTools_AlgoTools3D
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepClass3d import BRepClass3d_SolidClassifier
from OCP.BRepExtrema import BRepExtrema_DistShapeShape
from OCP.Extrema import Extrema_ExtFlag_MIN
from OCP.gp import gp_Pnt, gp_Pnt2d
from OCP.IntTools import IntTools_Context
from OCP.TopAbs import TopAbs_IN
from OCP.TopTools import TopTools_ListOfShape

from cadcheck.errors import GeometryError
from cadcheck.gauge.sliding.body import Body, box_gaps
from cadcheck.gauge.sliding.elements import Patch
from cadcheck.precision import AGREEMENT_MM, KERNEL_MM

# What a boolean leaves is noise unless its mean thickness is above this.
SLIVER_MM = 1e-6


Point = tuple[float, float, float]


def nearest_points(first: cq.Shape, second: cq.Shape) -> tuple[float, Point, Point]:
    """The kernel's distance, with a point of each shape."""
    found = BRepExtrema_DistShapeShape(first.wrapped, second.wrapped, Extrema_ExtFlag_MIN)
    if not found.IsDone() or not found.NbSolution():
        raise GeometryError("the kernel found no distance between two parts", "Check that both are valid.")
    return found.Value(), found.PointOnShape1(1).Coord(), found.PointOnShape2(1).Coord()


def distance_to(point: Point, shape: cq.Shape) -> float:
    return nearest_points(cq.Vertex.makeVertex(*point), shape)[0]


def faces_at(body: Body, point: Point) -> list[Patch]:
    """The faces that the kernel finds the point on."""
    reach = AGREEMENT_MM + 2 * body.tolerance
    near = np.flatnonzero(box_gaps(body.boxes, np.array([point, point])).max(axis=1) <= reach)
    return [body.patches[index] for index in near if distance_to(point, body.patches[index].shape) <= reach]


def shared_point(ours: Iterable[Body], theirs: list[Body], rise: float = 0.0) -> Point | None:
    """A point inside both, once our solids have risen along z; None if they share no volume."""
    for body in ours:
        for other in theirs:
            tolerance = max(SLIVER_MM, body.tolerance, other.tolerance)
            if box_gaps(np.add(body.box, (0, 0, rise)), other.box).max() < -tolerance:
                for piece in _common(body.solid.moved(cq.Location(0, 0, rise)), other.solid):
                    for point in _points_within(piece, tolerance):
                        if _is_inside(point, other) and _is_inside(point - cq.Vector(0, 0, rise), body):
                            return point.toTuple()
    return None


def _points_within(piece: cq.Solid, tolerance: float) -> Iterator[cq.Vector]:
    """Points just under the faces of what a boolean left. At a tangent it can leave what is not shared."""
    thickness = 2 * piece.Volume() / piece.Area()
    if thickness > tolerance:
        yield piece.Center()
        for face in piece.Faces():
            point = gp_Pnt()
            if not BOPTools_AlgoTools3D.PointInFace_s(face.wrapped, point, gp_Pnt2d(), IntTools_Context()):
                on_face = cq.Vector(point)
                yield on_face - face.normalAt(on_face) * (thickness / 4)


def _is_inside(point: cq.Vector, body: Body) -> bool:
    return bool(
        BRepClass3d_SolidClassifier(body.solid.wrapped, point.toPnt(), KERNEL_MM).State() == TopAbs_IN
    )


def _common(first: cq.Shape, second: cq.Shape) -> list[cq.Solid]:
    """On one thread, since this may run in a forked process, and leaving the arguments as they are."""
    arguments, tools = TopTools_ListOfShape(), TopTools_ListOfShape()
    arguments.Append(first.wrapped)
    tools.Append(second.wrapped)
    common = BRepAlgoAPI_Common()
    common.SetArguments(arguments)
    common.SetTools(tools)
    common.SetNonDestructive(True)
    common.SetRunParallel(False)
    common.Build()
    if not common.IsDone():
        raise GeometryError("the kernel could not intersect two parts", "Check that both are valid.")
    return cq.Shape.cast(common.Shape()).Solids()

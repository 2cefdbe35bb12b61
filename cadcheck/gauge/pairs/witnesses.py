"""Points that lie in two solids at once. They show a clash without a boolean, and so can check one."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import cadquery as cq
import numpy as np
from OCP.BOPTools import BOPTools_AlgoTools3D
from OCP.BRepGProp import BRepGProp_Face
from OCP.BRepTopAdaptor import BRepTopAdaptor_FClass2d
from OCP.gp import gp_Pnt, gp_Pnt2d, gp_Vec
from OCP.IntTools import IntTools_Context
from OCP.TopAbs import TopAbs_IN

from cadcheck.gauge.pairs.elements import Prepared
from cadcheck.gauge.pairs.poses import Array, box_distances, inverse, placed, placed_boxes
from cadcheck.precision import KERNEL_MM

# A boolean is checked against points just under the faces: this many along each side of a face.
WITNESSES_PER_SIDE = 3


_FACES_REMEMBERED = 20_000


def face_samples(face: cq.Shape) -> Array:
    """Points spread inside a face, each with its outward normal."""
    surface, outline = BRepGProp_Face(face.wrapped), BRepTopAdaptor_FClass2d(face.wrapped, KERNEL_MM)
    u_first, u_last, v_first, v_last = surface.Bounds()
    shares = (np.arange(WITNESSES_PER_SIDE) + 0.5) / WITNESSES_PER_SIDE
    grid = product(u_first + shares * (u_last - u_first), v_first + shares * (v_last - v_first))
    places = [place for place in grid if outline.Perform(gp_Pnt2d(*place)) == TopAbs_IN]
    point, normal, inside = gp_Pnt(), gp_Vec(), gp_Pnt2d()
    if not places and not BOPTools_AlgoTools3D.PointInFace_s(face.wrapped, point, inside, IntTools_Context()):
        places.append(inside.Coord())
    samples = []
    for u, v in places:
        surface.Normal(u, v, point, normal)
        if normal.Magnitude() > KERNEL_MM**2:
            samples.append((point.Coord(), normal.Normalized().Coord()))
    return np.array(samples).reshape(-1, 2, 3)


class Couple:
    """Two solids. `pose` puts the second in the axes of the first, which are those of every point here."""

    def __init__(self, first: Prepared, second: Prepared, pose: Array) -> None:
        self.first, self.second, self.pose = first, second, pose
        self._back = inverse(pose)

    def accuracy_in(self, box: Array) -> float:
        return max(self.first.accuracy_in(box), self.second.accuracy_in(placed_boxes(box, self._back)))

    def both_hold(self, point: Array) -> bool:
        return self.first.holds(point) and self.second.holds(placed(point, self._back))

    def one_encloses_a_shell(self) -> bool:
        """For solids whose surfaces do not meet, whether they overlap."""
        return any(self.first.holds(p) for p in placed(self.second.shell_points, self.pose)) or any(
            self.second.holds(p) for p in placed(self.first.shell_points, self._back)
        )

    def witnesses(self, depth: float) -> Iterator[Array]:
        """Points `depth` under a face of one solid that are in both."""
        for point in _under_faces(self.first, self.second, self._back, depth):
            yield placed(point, self.pose)
        yield from _under_faces(self.second, self.first, self.pose, depth)


def _under_faces(solid: Prepared, other: Prepared, pose: Array, depth: float) -> Iterator[Array]:
    """In the axes of `other`, into which `pose` puts `solid`."""
    near = box_distances(placed_boxes(solid.boxes, pose), other.box) == 0
    for index in np.flatnonzero(near & (solid.dimensions == 2)):
        samples = _samples_of(solid, index)
        own = samples[:, 0] - depth * samples[:, 1]
        for point, there in zip(own, placed(own, pose), strict=True):
            if other.holds(there) and solid.holds(point):
                yield there


@lru_cache(_FACES_REMEMBERED)
def _samples_of(solid: Prepared, index: int) -> Array:
    return face_samples(solid.elements[index].shape)

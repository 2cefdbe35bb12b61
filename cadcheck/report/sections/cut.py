"""Plane sections of solids and meshes, as loops of points in millimetres."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import cadquery as cq
import numpy as np
import trimesh
from manifold3d import CrossSection
from numpy.typing import ArrayLike, NDArray
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GeomAbs import GeomAbs_Line
from OCP.TopAbs import TopAbs_REVERSED

from cadcheck.precision import KERNEL_MM, PARALLEL

# A curved edge of a section is drawn in this many equal steps. A chord error would hide a bend of
# a micrometre, and an even count puts a point at its middle.
_CURVE_STEPS = 48


Points = NDArray[np.float64]
Loops = tuple[Points, ...]  # Each is closed, with a row (across, up) for each point. Inner ones are holes.
Body = cq.Shape | trimesh.Trimesh


@dataclass(frozen=True)
class Plane:
    """A cutting plane. Its three axes point across the section, into it, and up it."""

    origin: Points
    axes: Points

    @classmethod
    def through(cls, origin: ArrayLike, across: ArrayLike, up: ArrayLike) -> "Plane":
        """The plane through a point. If `up` is parallel to `across`, another direction is used."""
        first = np.asarray(across, float) / np.linalg.norm(np.asarray(across, float))
        normals = (np.cross(each, first) for each in (np.asarray(up, float), *np.eye(3)[::-1]))
        normal = next(each / length for each in normals if (length := np.linalg.norm(each)) > PARALLEL)
        return cls(np.asarray(origin, float), np.array([first, normal, np.cross(first, normal)]))

    def local(self, points: ArrayLike) -> Points:
        return np.asarray((np.asarray(points, float) - self.origin) @ self.axes.T)


@dataclass(frozen=True)
class Section:
    faces: tuple[Loops, ...]  # For each body.
    overlaps: tuple[Loops, ...]  # For each pair of bodies that share some of the plane.


def cut_section(bodies: Sequence[Body], plane: Plane) -> Section:
    """Cut the bodies with the plane. A solid is cut exactly, so a tiny overlap is told from a contact."""
    cuts = [_cut_solid(body, plane) if isinstance(body, cq.Shape) else None for body in bodies]
    faces = tuple(
        _cut_mesh(body, plane) if isinstance(body, trimesh.Trimesh) else _loops(cut, plane)
        for body, cut in zip(bodies, cuts, strict=True)
    )
    overlaps = []
    for i, j in combinations(range(len(bodies)), 2):
        if _boxes_overlap(faces[i], faces[j]):
            one, other = cuts[i], cuts[j]
            exact = one is not None and other is not None and one.intersect(other)
            overlaps.append(shared_area(faces[i], faces[j]) if exact is False else _loops(exact, plane))
    return Section(faces, tuple(filter(None, overlaps)))


def extent(loops: Sequence[Points]) -> Points:
    """The lower and the upper corner of the bounding box."""
    points = np.concatenate(loops)
    return np.array([points.min(axis=0), points.max(axis=0)])


def _cut_solid(solid: cq.Shape, plane: Plane) -> cq.Shape:
    box = solid.BoundingBox()
    across, into, up = plane.local(box.center.toTuple())
    centre = plane.origin + across * plane.axes[0] + up * plane.axes[2]
    if abs(into) > box.DiagonalLength / 2:
        return cq.Compound.makeCompound([])
    side = 2 * box.DiagonalLength
    knife = cq.Face.makePlane(side, side, cq.Vector(*centre), cq.Vector(*plane.axes[1]))
    return cq.Compound.makeCompound(face for each in solid.Solids() for face in each.intersect(knife).Faces())


def _loops(cut: cq.Shape | None, plane: Plane) -> Loops:
    wires = [wire for face in (cut.Faces() if cut is not None else ()) for wire in face.Wires()]
    return tuple(plane.local(points)[:, ::2] for wire in wires if len(points := _points(wire)) > 2)


def _points(wire: cq.Wire) -> list[tuple[float, float, float]]:
    points = []
    edges = BRepTools_WireExplorer(wire.wrapped)
    while edges.More():
        curve = BRepAdaptor_Curve(edges.Current())
        steps = 1 if curve.GetType() == GeomAbs_Line else _CURVE_STEPS
        places = np.linspace(curve.FirstParameter(), curve.LastParameter(), steps + 1)
        backwards = edges.Current().Orientation() == TopAbs_REVERSED
        points += [curve.Value(place).Coord() for place in (places[:0:-1] if backwards else places[:-1])]
        edges.Next()
    return points


def _cut_mesh(mesh: trimesh.Trimesh, plane: Plane) -> Loops:
    path = mesh.section(plane_origin=plane.origin, plane_normal=plane.axes[1])
    return () if path is None else tuple(plane.local(loop[:-1])[:, ::2] for loop in path.discrete)


def _boxes_overlap(one: Loops, other: Loops) -> bool:
    if not (one and other):
        return False
    (low, high), (other_low, other_high) = extent(one), extent(other)
    return bool((np.minimum(high, other_high) - np.maximum(low, other_low) > KERNEL_MM).all())


def shared_area(one: Loops, other: Loops) -> Loops:
    first, second = (CrossSection.even_odd([np.array(loop) for loop in loops]) for loops in (one, other))
    return tuple(np.array(loop) for loop in (first ^ second).to_polygons())

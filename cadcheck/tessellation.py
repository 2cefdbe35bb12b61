"""Solids as triangle meshes."""

import math

import cadquery as cq
import numpy as np
import trimesh
from OCP.BRepMesh import BRepMesh_IncrementalMesh

from cadcheck.precision import MEASURED_DECIMALS

# Keeps small circles round when the chord error alone would allow a polygon.
_LARGEST_ANGLE = math.radians(20)


def tessellate(shape: cq.Shape, chord_mm: float) -> trimesh.Trimesh:
    """A welded mesh that lies within `chord_mm` of the surface. The shape is left as it was."""
    copy = shape.copy(mesh=False)
    # CadQuery's own meshing takes its tolerance as relative to each edge, which bounds nothing.
    BRepMesh_IncrementalMesh(copy.wrapped, chord_mm, False, _LARGEST_ANGLE, False)
    points, triangles = copy.tessellate(math.inf)
    mesh = trimesh.Trimesh(
        np.array([point.toTuple() for point in points]).reshape(-1, 3),
        np.array(triangles, dtype=np.int64).reshape(-1, 3),
        process=False,
    )
    mesh.merge_vertices(digits_vertex=MEASURED_DECIMALS - 2)
    # The poles of spheres and cones leave triangles with a repeated corner.
    corners = np.sort(mesh.faces, axis=1)
    mesh.update_faces((np.diff(corners, axis=1) > 0).all(axis=1))
    return mesh

"""A second opinion on a play: trimesh casts rays through the tessellated parts."""

from dataclasses import dataclass

import cadquery as cq
import numpy as np
import trimesh

from cadcheck.errors import GeometryError
from cadcheck.gauge.play import Play
from cadcheck.gauge.poses import Array, across
from cadcheck.precision import AGREEMENT_MM
from cadcheck.tessellation import tessellate

# The chord error of the cross-check's meshes, as a share of the diagonal of the part.
CROSS_CHECK_CHORD = 1e-5


_LEVELS = 33
# A ray along an edge of the mesh may slip through it, so rays keep this share of a chord error away from
# the end faces and from the plane of symmetry.
_ASIDE = 0.01


@dataclass(frozen=True)
class MeshPlay:
    forward: float
    backward: float
    bound: float  # The most by which the chords can change forward + backward.


def measure_meshes(cavity: cq.Shape, pin: cq.Shape, plane: Play) -> MeshPlay:
    """The travels again. Of the first measurement it uses the plane alone, and no distance."""
    direction, up = np.array(plane.direction), np.array(plane.up)
    bottom, top = plane.engaged
    chord = CROSS_CHECK_CHORD * cavity.BoundingBox().DiagonalLength
    aside = _ASIDE * min(chord, top - bottom)
    levels = np.linspace(bottom + aside, top - aside, _LEVELS)
    reach = cq.Compound.makeCompound([cavity, pin]).BoundingBox().DiagonalLength
    start = across(np.array(plane.contact), up) - reach * direction + aside * np.cross(up, direction)
    origins = start + np.outer(levels, up)
    # The outermost two crossings of the cavity's part are its outside.
    walls, cavity_slant = _crossings(tessellate(cavity, chord), origins, direction, 4)
    flanks, pin_slant = _crossings(tessellate(pin, chord), origins, direction, 2)
    return MeshPlay(
        forward=float(np.min(walls[:, 2] - flanks[:, 1])),
        backward=float(np.min(flanks[:, 0] - walls[:, 1])),
        bound=2 * (chord + aside) * (1 / cavity_slant + 1 / pin_slant) + AGREEMENT_MM,
    )


def _crossings(mesh: trimesh.Trimesh, origins: Array, direction: Array, count: int) -> tuple[Array, float]:
    """Each ray's distances to the mesh, and the least cosine at which any meets it."""
    points, rays, triangles = mesh.ray.intersects_location(origins, np.tile(direction, (len(origins), 1)))
    distances = (points - origins[rays]) @ direction
    rows = []
    for ray in range(len(origins)):
        hits = np.sort(distances[rays == ray])
        rows.append(hits[np.diff(hits, prepend=-np.inf) > AGREEMENT_MM])  # A ray on an edge hits twice.
    if any(len(row) != count for row in rows):
        raise GeometryError("the meshes of the parts have holes or extra walls", "Leave out --cross-check.")
    return np.array(rows), float(np.min(np.abs(mesh.face_normals[triangles] @ direction)))

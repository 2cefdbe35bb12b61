"""Two meshes as a clash, a touch or a gap. All is accurate only to their triangles."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
import trimesh
from manifold3d import Manifold, ManifoldError, Mesh64

from cadcheck.gauge.clash import Clearance, Finding, Overlap
from cadcheck.gauge.meshes.triangles import nearest_points, piercings, winding_number
from cadcheck.gauge.poses import Array, box_distances, box_round
from cadcheck.precision import AGREEMENT_MM

# A mesh is taken as rounded to this share of its largest coordinate: six figures, as text formats write.
MESH_ROUNDING = 2e-6
# A mesh that is not watertight is probed for overlap at this many crossings, and under this many triangles.
MESH_PROBES = 200


_PAIRS_AT_ONCE = 4096


class PreparedMesh:
    def __init__(self, mesh: trimesh.Trimesh) -> None:
        self.mesh = mesh
        self.accuracy = max(AGREEMENT_MM, MESH_ROUNDING * float(np.abs(mesh.bounds).max()))

    @cached_property
    def manifold(self) -> Manifold | None:
        """None for a mesh that is not watertight."""
        mesh = Mesh64(np.array(self.mesh.vertices), np.array(self.mesh.faces, dtype=np.uint64))
        try:
            solid = Manifold(mesh)
        except ManifoldError:
            return None
        return None if solid.is_empty() else solid

    @cached_property
    def triangles(self) -> Array:
        """A power of two of them, ordered so that each half, quarter and so on is compact."""
        triangles = np.array(self.mesh.triangles)
        depth = (len(triangles) - 1).bit_length()
        triangles = triangles[np.arange(2**depth) % len(triangles)]
        centres, order = triangles.mean(axis=1), np.arange(2**depth)
        for level in range(depth):
            nodes = order.reshape(2**level, -1)
            keys = centres[nodes, np.ptp(centres[nodes], axis=1).argmax(axis=1)[:, None]]
            order = np.take_along_axis(nodes, keys.argsort(axis=1), axis=1).ravel()
        ordered: Array = triangles[order]
        return ordered

    @cached_property
    def levels(self) -> list[Array]:
        """The boxes of the triangles, of each two, of each four, and so on up to the whole."""
        levels = [np.stack([self.triangles.min(axis=1), self.triangles.max(axis=1)], axis=1)]
        while len(levels[-1]) > 1:
            twins = levels[-1].reshape(-1, 2, 2, 3)
            levels.append(np.stack([twins[:, :, 0].min(axis=1), twins[:, :, 1].max(axis=1)], axis=1))
        return levels

    def holds(self, point: Array, margin: float) -> bool:
        if box_distances(self.levels[-1][0], np.array([point, point])) > 0:
            return False
        return winding_number(np.array(self.mesh.triangles), point) > 0.5 and not self.is_near(point, margin)

    def is_near(self, point: Array, reach: float) -> bool:
        near = self.triangles[box_distances(self.levels[0], np.array([point, point])) <= reach]
        points = (
            nearest_points(near, np.broadcast_to(point, near.shape)) if len(near) else np.empty((0, 2, 3))
        )
        return bool((np.linalg.norm(points[:, 1] - points[:, 0], axis=1) <= reach).any())


def find_mesh_clash(first: PreparedMesh, second: PreparedMesh, near: float) -> Finding:
    accuracy = max(first.accuracy, second.accuracy)
    if first.manifold and second.manifold:
        overlap = _closed_overlap(first, second, first.manifold ^ second.manifold, accuracy)
    else:
        overlap = _open_overlap(first, second, accuracy)
    return overlap or _gap(first, second, near + accuracy, accuracy)


def _closed_overlap(
    first: PreparedMesh, second: PreparedMesh, shared: Manifold, accuracy: float
) -> Overlap | None:
    def is_deep(piece: Manifold, points: Array) -> bool:
        if 2 * abs(piece.volume()) > accuracy * piece.surface_area():
            return True
        return not all(mesh.is_near(point, accuracy) for point in points for mesh in (first, second))

    pieces = [(piece, np.array(piece.to_mesh64().vert_properties)[:, :3]) for piece in shared.decompose()]
    deep = [(piece.volume(), box_round(points)) for piece, points in pieces if is_deep(piece, points)]
    if not deep:
        return None
    volumes, boxes = map(np.array, zip(*deep, strict=True))
    return Overlap(float(volumes.sum()), boxes[volumes.argmax()].mean(axis=0), box_round(boxes))


def _open_overlap(first: PreparedMesh, second: PreparedMesh, accuracy: float) -> Overlap | None:
    """A point in both: just under the middle or a corner of a triangle, or beside a crossing."""
    for point in _probes(first, second, 3 * accuracy):
        if first.holds(point, accuracy) and second.holds(point, accuracy):
            return Overlap(None, point, note="A mesh is not watertight, so the overlap has no volume.")
    return None


def _probes(first: PreparedMesh, second: PreparedMesh, depth: float) -> Iterator[Array]:
    crossings = [np.empty((0, 3))]
    for ours, theirs in _close_triangles(first, second, lambda: 0.0):
        crossings += [piercings(ours, theirs), piercings(theirs, ours)]
    steps = 2 * depth * np.array(list(np.ndindex(2, 2, 2))) - depth
    for point in _some(np.vstack(crossings)):
        yield from point + steps
    for one, other in ((first, second), (second, first)):
        inner = one.mesh.triangles_center - depth * one.mesh.face_normals
        yield from _some(inner[box_distances(inner[:, None].repeat(2, axis=1), other.mesh.bounds) == 0])


def _some(points: Array) -> Array:
    return points[:: 1 + len(points) // MESH_PROBES]


def _gap(first: PreparedMesh, second: PreparedMesh, reach: float, accuracy: float) -> Clearance | None:
    best = None

    def limit() -> float:
        return best.distance - accuracy / 1000 if best else reach

    for ours, theirs in _close_triangles(first, second, limit):
        crossings = np.vstack([piercings(ours, theirs), piercings(theirs, ours)])
        points = crossings[:, None].repeat(2, axis=1) if len(crossings) else nearest_points(ours, theirs)
        lengths = np.linalg.norm(points[:, 0] - points[:, 1], axis=1)
        if lengths.min() <= accuracy:
            return Clearance(0.0, points[lengths.argmin()])
        if lengths.min() <= limit():
            best = Clearance(float(lengths.min()), points[lengths.argmin()])
    return best


def _close_triangles(
    first: PreparedMesh, second: PreparedMesh, limit: Callable[[], float]
) -> Iterator[tuple[Array, Array]]:
    """Batches of the pairs whose boxes are within a limit, which may shrink on the way. Nearest first."""
    stack = [(len(first.levels) - 1, len(second.levels) - 1, np.zeros((1, 2), dtype=np.intp))]
    while stack:
        ours, theirs, nodes = stack.pop()
        distances = box_distances(first.levels[ours][nodes[:, 0]], second.levels[theirs][nodes[:, 1]])
        nodes = nodes[distances.argsort()[: np.count_nonzero(distances <= limit())]]
        if len(nodes) and ours == theirs == 0:
            yield first.triangles[nodes[:, 0]], second.triangles[nodes[:, 1]]
        elif len(nodes):
            split = np.array([ours >= theirs, ours < theirs], dtype=np.intp)
            children = np.stack([nodes << split, (nodes << split) + split], axis=1).reshape(-1, 2)
            batches = np.array_split(children, 1 + len(children) // _PAIRS_AT_ONCE)
            stack += [(ours - split[0], theirs - split[1], batch) for batch in reversed(batches)]

"""The bodies of an STL, 3MF or OBJ file, as meshes in millimetres."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import trimesh

from cadcheck import input_limits
from cadcheck.errors import InputError, quoted
from cadcheck.formats.part_names import as_name, numbered

# Vertices are merged when they agree to this many decimals of a millimetre.
_MESH_WELD_DECIMALS = 6

_EXPORT_AGAIN = "Export it again, as a mesh of triangles."


@dataclass(frozen=True)
class MeshFile:
    bodies: dict[str, trimesh.Trimesh]
    stated_units: str | None


def read_meshes(content: bytes, file_type: str, name: str, mm_per_unit: float) -> MeshFile:
    """Read the bodies of a mesh file.

    `mm_per_unit` is used if the file states no units. If it has only one object, that is called `name`.
    """
    scene = _scene(content, file_type)
    units = next((mesh.units for mesh in scene.geometry.values() if mesh.units), None)
    units = units if file_type == "3mf" else None
    scale = trimesh.units.unit_conversion(units, "mm") if units else mm_per_unit
    objects = list(_objects(scene, scale))
    bodies = [
        (name if len(objects) == 1 else as_name(title) or name, body)
        for title, mesh in objects
        for body in _bodies(mesh)
    ]
    if not bodies:
        raise InputError("it holds no triangles", _EXPORT_AGAIN)
    input_limits.require_at_most(len(bodies), input_limits.CAD_FILE_PARTS, "parts", "Split the file.")
    names = numbered([title for title, _ in bodies])
    return MeshFile({title: body for title, (_, body) in zip(names, bodies, strict=True)}, units)


def _scene(content: bytes, file_type: str) -> trimesh.Scene:
    # An OBJ file keeps its materials in other files, which a measurement does not need.
    options: dict[str, Any] = {"split_objects": True, "group_material": False, "skip_materials": True}
    try:
        return trimesh.load_scene(
            io.BytesIO(content), file_type, process=False, **(options if file_type == "obj" else {})
        )
    except Exception as error:  # The loaders let out whatever their parsing raises.
        raise InputError(
            f"it cannot be read as {file_type.upper()}: {quoted(error)}", _EXPORT_AGAIN
        ) from None


def _objects(scene: trimesh.Scene, scale: float) -> Iterator[tuple[str, trimesh.Trimesh]]:
    for node in scene.graph.nodes_geometry:
        pose, title = scene.graph[node]
        source = scene.geometry[title]
        if not isinstance(source, trimesh.Trimesh) or not len(source.faces):
            continue
        if source.faces.max() >= len(source.vertices):
            raise InputError("a triangle names a corner that is not there", _EXPORT_AGAIN)
        if not (np.abs(source.vertices) < input_limits.LARGEST_NUMBER).all():
            raise InputError("a corner is not a number, or is out of range", _EXPORT_AGAIN)
        mesh = trimesh.Trimesh(source.vertices, source.faces, process=False)
        mesh.apply_transform(np.diag([scale, scale, scale, 1.0]) @ pose)
        yield str(title), mesh


def _bodies(mesh: trimesh.Trimesh) -> list[trimesh.Trimesh]:
    """Split a mesh into closed bodies with their voids. All open shells together form one more body."""
    if not mesh.is_watertight:
        mesh.merge_vertices(digits_vertex=_MESH_WELD_DECIMALS)
        mesh.update_faces((np.diff(np.sort(mesh.faces, axis=1), axis=1) > 0).all(axis=1))
    groups = trimesh.graph.connected_components(mesh.face_adjacency, nodes=np.arange(len(mesh.faces)))
    shells = [cast(trimesh.Trimesh, mesh.submesh([faces], append=True)) for faces in sorted(groups, key=min)]
    closed = [shell for shell in shells if shell.is_watertight]
    for shell in closed:
        if not shell.is_winding_consistent:
            trimesh.repair.fix_normals(shell)
    bodies = _with_voids(closed)
    if torn := [shell for shell in shells if not shell.is_watertight]:
        bodies.append(_joined(torn))
    return bodies


def _with_voids(shells: list[trimesh.Trimesh]) -> list[trimesh.Trimesh]:
    """Make each shell that faces inwards a void of the smallest body around it.

    If no body is around it, it is a body that is inside out, and is inverted.
    """
    bodies = [shell for shell in shells if shell.volume >= 0]
    for shell in sorted((shell for shell in shells if shell.volume < 0), key=lambda shell: shell.volume):
        around = [
            index
            for index, body in enumerate(bodies)
            if (body.bounds[0] < shell.bounds[0]).all()
            and (shell.bounds[1] < body.bounds[1]).all()
            and body.contains(shell.vertices[:1])[0]
        ]
        if around:
            index = min(around, key=lambda index: bodies[index].volume)
            bodies[index] = _joined([bodies[index], shell])
        else:
            shell.invert()
            bodies.append(shell)
    return bodies


def _joined(shells: list[trimesh.Trimesh]) -> trimesh.Trimesh:
    return cast(trimesh.Trimesh, trimesh.util.concatenate(shells))

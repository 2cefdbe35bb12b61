"""What a worker does. It is handed the bodies once, and prepares each when it first needs it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import cadquery as cq
import numpy as np

from cadcheck.clashes.layout import Body
from cadcheck.gauge.body import Placed, placed_solid
from cadcheck.gauge.clash import VOLUME_PRECISION, Finding, Overlap, find_clash, with_volume
from cadcheck.gauge.features.mating import Mating
from cadcheck.gauge.features.turned import turning_axis
from cadcheck.gauge.pair import Pair
from cadcheck.gauge.poses import Array, inverse
from cadcheck.kernel import use_one_core
from cadcheck.precision import AGREEMENT_MM

if TYPE_CHECKING:
    from cadcheck.gauge.meshes.pairs import PreparedMesh

_bodies: list[Body] = []


@dataclass(frozen=True)
class Inspection:
    valid: bool
    volume: float | None
    box: Array
    axis: Array | None = None  # Of a turned solid.


@dataclass(frozen=True, eq=False)
class BodyPair:
    """Two bodies, and the pose of the second in the axes of the first."""

    first: int
    second: int
    pose: Array


def set_up(bodies: Sequence[Body]) -> None:
    use_one_core()
    _bodies[:] = bodies


def inspect(index: int) -> Inspection:
    shape = _bodies[index].shape
    if not isinstance(shape, cq.Solid):
        closed = _mesh(index).manifold
        return Inspection(True, closed.volume() if closed else None, np.array(shape.bounds))
    if not shape.Faces() or not _is_sound(shape):
        return Inspection(False, None, np.zeros((2, 3)))
    volume = shape.Volume(VOLUME_PRECISION)
    return Inspection(volume > 0, volume, _solid(index).box, turning_axis(shape))


def contact(body_pair: BodyPair, near: float) -> Finding:
    if isinstance(_bodies[body_pair.first].shape, cq.Solid):
        return find_clash(_pair(body_pair), near)
    from cadcheck.gauge.meshes.pairs import find_mesh_clash

    return find_mesh_clash(_mesh(body_pair.first), _mesh(body_pair.second), near)


def volume(task: tuple[BodyPair, Overlap]) -> Overlap:
    body_pair, clash = task
    return (
        with_volume(_pair(body_pair), clash)
        if isinstance(_bodies[body_pair.first].shape, cq.Solid)
        else clash
    )


def matings(body_pair: BodyPair) -> tuple[list[Mating], list[Mating]]:
    """Those in which the first body holds the second, and the other way round."""
    first, second = _solid(body_pair.first).body.features, _solid(body_pair.second).body.features
    return first.holding(second, body_pair.pose), second.holding(first, inverse(body_pair.pose))


def _pair(body_pair: BodyPair) -> Pair:
    stated = max(_bodies[body_pair.first].accuracy, _bodies[body_pair.second].accuracy, AGREEMENT_MM)
    return Pair(_solid(body_pair.first), _solid(body_pair.second).moved(body_pair.pose), stated)


def _is_sound(solid: cq.Solid) -> bool:
    """The kernel's check can fail by rounding alone, where an edge is just at its tolerance."""
    if solid.isValid():
        return True
    mended = solid.copy().fix()
    same_faces = len(mended.Solids()) == 1 and len(mended.Faces()) == len(solid.Faces())
    return same_faces and mended.isValid() and math.isclose(mended.Volume(), solid.Volume())


@cache
def _solid(index: int) -> Placed:
    body = _bodies[index]
    assert isinstance(body.shape, cq.Solid)
    return placed_solid(body.shape)


@cache
def _mesh(index: int) -> "PreparedMesh":
    from cadcheck.gauge.meshes.pairs import PreparedMesh

    mesh = _bodies[index].shape
    assert not isinstance(mesh, cq.Solid)
    return PreparedMesh(mesh)

"""What a worker does. It is handed the bodies once, and prepares each when it first needs it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

import cadquery as cq
import numpy as np

from cadcheck.clashes.layout import Body
from cadcheck.gauge.box import enclosing_box
from cadcheck.gauge.features.fits import Features
from cadcheck.gauge.features.mating import Mating
from cadcheck.gauge.pairs.contact import Contact
from cadcheck.gauge.pairs.elements import Prepared
from cadcheck.gauge.pairs.poses import Array, inverse
from cadcheck.gauge.pairs.solids import solid_contact
from cadcheck.gauge.pairs.turned import turning_axis
from cadcheck.gauge.thresholds import VOLUME_PRECISION
from cadcheck.kernel import use_one_core

if TYPE_CHECKING:
    from cadcheck.gauge.pairs.meshes import PreparedMesh

_bodies: list[Body] = []


@dataclass(frozen=True)
class Inspection:
    valid: bool
    volume: float | None
    box: Array
    axis: Array | None = None  # Of a turned solid.


@dataclass(frozen=True)
class Meeting:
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
    return Inspection(volume > 0, volume, enclosing_box(shape), turning_axis(shape))


def contact(meeting: Meeting, near: float) -> Contact:
    if isinstance(_bodies[meeting.first].shape, cq.Solid):
        return solid_contact(_solid(meeting.first), _solid(meeting.second), meeting.pose, near)
    from cadcheck.gauge.pairs.meshes import mesh_contact

    return mesh_contact(_mesh(meeting.first), _mesh(meeting.second), near)


def matings(meeting: Meeting) -> tuple[list[Mating], list[Mating]]:
    """Those in which the first body holds the second, and the other way round."""
    first, second = _features(meeting.first), _features(meeting.second)
    return first.holding(second, meeting.pose), second.holding(first, inverse(meeting.pose))


def _is_sound(solid: cq.Solid) -> bool:
    """The kernel's check can fail by rounding alone, where an edge is just at its tolerance."""
    if solid.isValid():
        return True
    mended = solid.copy().fix()
    same_faces = len(mended.Solids()) == 1 and len(mended.Faces()) == len(solid.Faces())
    return same_faces and mended.isValid() and math.isclose(mended.Volume(), solid.Volume())


@cache
def _solid(index: int) -> Prepared:
    body = _bodies[index]
    assert isinstance(body.shape, cq.Solid)
    return Prepared(body.shape, body.accuracy)


@cache
def _features(index: int) -> Features:
    return Features(_solid(index).solid)


@cache
def _mesh(index: int) -> "PreparedMesh":
    from cadcheck.gauge.pairs.meshes import PreparedMesh

    mesh = _bodies[index].shape
    assert not isinstance(mesh, cq.Solid)
    return PreparedMesh(mesh)

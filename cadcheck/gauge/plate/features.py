"""The holes and pins of solids, seen along the holes of a plate. A place is the complex number x + iy."""

from collections.abc import Sequence
from dataclasses import dataclass

import cadquery as cq
import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.body import Placed
from cadcheck.gauge.poses import Array, placed, side_of
from cadcheck.precision import PARALLEL

# Lengths that differ by less than this, in millimetres, are the same.
TOUCH_MM = 5e-7
# A lean or an offset below this, in millimetres, has no direction.
NO_OFFSET_MM = 1e-10


@dataclass(frozen=True)
class View:
    """Right-handed axes, with `up` along the plate's holes."""

    x: Array
    y: Array
    up: Array

    @classmethod
    def along_holes(cls, plate: list[Placed]) -> "View":
        axes = [
            solid.pose[:3, :3] @ each.direction
            for solid in plate
            for each in solid.body.features.surfaces
            if each.hollow
        ]
        if not axes:
            raise GeometryError("the plate has no round holes", "Give the plate first.")
        if np.linalg.norm(np.cross(axes, axes[0]), axis=1).max() > PARALLEL:
            raise GeometryError("the plate's holes are not parallel", "Measure each as a fit.")
        up = axes[0] * np.sign(axes[0][np.abs(axes[0]).argmax()])
        x = side_of(up)
        return cls(x, np.cross(up, x), up)

    def place(self, point: Array) -> complex:
        return complex(point @ self.x, point @ self.y)

    def point(self, place: complex, level: float = 0.0) -> Array:
        return np.asarray(place.real * self.x + place.imag * self.y + level * self.up)

    def motion(self, slide: complex, turn: complex = 1) -> cq.Location:
        """Turn about the origin, then slide."""
        return cq.Location(cq.Vector(*self.point(slide)), cq.Vector(*self.up), np.degrees(np.angle(turn)))


@dataclass(frozen=True)
class Cylinder:
    """A hole or a pin, however many faces make it up."""

    radius: float
    foot: complex  # Where its axis crosses the level zero.
    lean: complex  # For each unit of height.
    bottom: float
    top: float

    def centre(self, level: float) -> complex:
        return self.foot + self.lean * level

    @property
    def long_radius(self) -> float:
        """Of its section at one level, along its lean."""
        return self.radius * float(np.hypot(1, abs(self.lean)))

    def engages(self, other: "Cylinder") -> bool:
        return min(self.top, other.top) - max(self.bottom, other.bottom) > TOUCH_MM


def cylinders(part: list[Placed], view: View, *, concave: bool) -> list[Cylinder]:
    found: list[Cylinder] = []
    for solid, surface in [(own, each) for own in part for each in own.body.features.surfaces]:
        axis, origin = solid.pose[:3, :3] @ surface.direction, placed(surface.point, solid.pose)
        rise, radius = float(axis @ view.up), surface.radius
        if radius is None or surface.hollow != concave or abs(rise) < PARALLEL:
            continue
        lean = view.place(axis) / rise
        foot = view.place(origin) - lean * float(origin @ view.up)
        levels = (placed(solid.body.corners_of(surface.index), solid.pose) @ view.up).tolist()
        for same in [each for each in found if abs(each.foot - foot) + abs(each.radius - radius) < TOUCH_MM]:
            levels += [same.bottom, same.top]
            found.remove(same)
        found.append(Cylinder(radius, foot, lean, min(levels), max(levels)))
    return found


def holes_for(pins: Sequence[Cylinder], holes: Sequence[Cylinder]) -> list[Cylinder]:
    """The hole of each pin: the nearest that it engages, and never one hole for two pins."""
    if not pins or len(pins) > len(holes):
        raise GeometryError(
            f"there are {len(pins)} fasteners for {len(holes)} holes", "Give the parts as they are assembled."
        )
    distances = np.array([[abs(pin.centre(hole.bottom) - hole.foot) for hole in holes] for pin in pins])
    chosen = distances.argmin(axis=1)
    if (distances.min(axis=1) >= [holes[index].radius for index in chosen]).any() or len(set(chosen)) < len(
        pins
    ):
        from scipy.optimize import linear_sum_assignment

        chosen = linear_sum_assignment(distances**2)[1]
    if not all(pin.engages(holes[index]) for pin, index in zip(pins, chosen, strict=True)):
        raise GeometryError("a fastener does not reach its hole", "Give the parts as they are assembled.")
    return [holes[index] for index in chosen]

"""The holes and pins of solids, seen along the holes of a plate. A place is the complex number x + iy."""

from collections.abc import Sequence
from dataclasses import dataclass

import cadquery as cq
import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Surface

from cadcheck.errors import GeometryError
from cadcheck.gauge.thresholds import TOUCH_MM
from cadcheck.gauge.walls import Vector, Wall, across, unit
from cadcheck.precision import PARALLEL


@dataclass(frozen=True)
class View:
    """Right-handed axes, with `up` along the plate's holes."""

    x: Vector
    y: Vector
    up: Vector

    @classmethod
    def along_holes(cls, plate: cq.Shape) -> "View":
        axes = [wall.axis for wall in _cylinders(plate) if wall.concave]
        if not axes:
            raise GeometryError("the plate has no round holes", "Give the plate first.")
        if np.linalg.norm(np.cross(axes, axes[0]), axis=1).max() > PARALLEL:
            raise GeometryError("the plate's holes are not parallel", "Measure each as a fit.")
        up = axes[0] * np.sign(axes[0][np.abs(axes[0]).argmax()])
        x = unit(across(np.eye(3)[np.abs(up).argmin()], up))
        return cls(x, np.cross(up, x), up)

    def place(self, point: Vector) -> complex:
        return complex(point @ self.x, point @ self.y)

    def point(self, place: complex, level: float = 0.0) -> Vector:
        return np.asarray(place.real * self.x + place.imag * self.y + level * self.up)

    def motion(self, slide: complex, turn: complex = 1) -> cq.Location:
        """Turn about the origin, then slide."""
        return cq.Location(cq.Vector(*self.point(slide)), cq.Vector(*self.up), np.degrees(np.angle(turn)))


@dataclass(frozen=True)
class Cylinder:
    """A hole or a pin, however many faces make it up."""

    faces: tuple[cq.Face, ...]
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


def cylinders(shape: cq.Shape, view: View, *, concave: bool) -> list[Cylinder]:
    found: list[Cylinder] = []
    for wall in _cylinders(shape):
        rise = float(wall.axis @ view.up)
        if wall.concave != concave or abs(rise) < PARALLEL:
            continue
        surface = BRepAdaptor_Surface(wall.face.wrapped).Cylinder()
        origin, lean = np.array(surface.Location().Coord()), view.place(wall.axis) / rise
        foot, radius = view.place(origin) - lean * float(origin @ view.up), surface.Radius()
        faces, levels = [wall.face], list(wall.span(view.up))
        for same in [each for each in found if abs(each.foot - foot) + abs(each.radius - radius) < TOUCH_MM]:
            faces, levels = [*faces, *same.faces], [*levels, same.bottom, same.top]
            found.remove(same)
        found.append(Cylinder(tuple(faces), radius, foot, lean, min(levels), max(levels)))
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


def _cylinders(shape: cq.Shape) -> list[Wall]:
    return [Wall(face) for face in shape.Faces() if face.geomType() == "CYLINDER"]

"""Vectors as tuples, which compiled code keeps in registers."""

import math
from typing import Any

from cadcheck.gauge.contacts.compiling import inner

Vec = tuple[float, float, float]
Pose = tuple[Vec, Vec, Vec, Vec]  # Where the three axes point, then where the origin is.

ZERO = (0.0, 0.0, 0.0)


@inner
def load(row: Any) -> Vec:
    return row[0], row[1], row[2]


@inner
def store(row: Any, a: Vec) -> None:
    row[0], row[1], row[2] = a


@inner
def sub(a: Vec, b: Vec) -> Vec:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inner
def scale(a: Vec, k: float) -> Vec:
    return a[0] * k, a[1] * k, a[2] * k


@inner
def step(a: Vec, b: Vec, k: float) -> Vec:
    """a + k·b"""
    return a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]


@inner
def dot(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner
def cross(a: Vec, b: Vec) -> Vec:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inner
def norm(a: Vec) -> float:
    return math.sqrt(dot(a, a))


@inner
def unit(a: Vec) -> Vec:
    """Zero for a vector that has no direction."""
    length = norm(a)
    return scale(a, 1 / length) if length > 1e-14 else ZERO


@inner
def across(a: Vec, normal: Vec) -> Vec:
    """The part of a vector that is square to a unit normal."""
    return step(a, normal, -dot(a, normal))


@inner
def square_to(a: Vec) -> Vec:
    """Any unit vector that is square to a unit vector."""
    return unit(across((1.0, 0.0, 0.0) if abs(a[0]) < 0.7 else (0.0, 1.0, 0.0), a))

"""Finding, from two solids alone, the plane in which a peg has least room in its cavity."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from cadcheck.gauge.thresholds import NO_OFFSET_MM, SQUARE_ON, TOUCH_MM
from cadcheck.gauge.walls import Crossing, Vector, Wall, across, unit
from cadcheck.precision import PARALLEL

_LEAST_TILT_COSINE = 0.01  # A wall that is nearer than this to lying in the seat is not one to slide against.


@dataclass(frozen=True)
class Section:
    """A plane through both features. Positions run along `direction`, and levels along `up`."""

    origin: Vector  # On level zero.
    direction: Vector
    up: Vector
    centring: Vector  # The sideways move that brings the peg into the plane.
    cavity: tuple[Crossing, Crossing]  # Its back wall and its front wall, half way up.
    peg: tuple[Crossing, Crossing]
    bottom: float  # The levels between which the two are engaged.
    top: float

    def point(self, position: float, level: float) -> Vector:
        return self.origin + position * self.direction + level * self.up


def sections(cavity: list[Wall], peg: list[Wall]) -> list[Section]:
    """The planes that cross a cavity of the first solid and a peg of the second square on."""
    for up in _distinct(_seats(cavity, peg)):
        found = [
            section
            for plane in _planes(cavity, peg, up)
            if (section := _section(cavity, peg, up, *plane)) is not None
        ]
        if found:
            return found
    return []


def standing(walls: list[Wall], up: Vector, others: list[Wall]) -> list[Wall]:
    """The walls that share some height with the other solid."""
    levels = np.concatenate([wall.corners @ up for wall in others])
    return [wall for wall in walls if _engaged(wall.span(up), (levels.min(), levels.max()))]


def _engaged(*spans: tuple[float, float]) -> tuple[float, float] | None:
    bottom, top = max(span[0] for span in spans), min(span[1] for span in spans)
    return (bottom, top) if top - bottom > TOUCH_MM else None


def _seats(cavity: list[Wall], peg: list[Wall]) -> Iterator[Vector]:
    """Normals of the planes in which the parts may slide: faces that meet, or else any likely direction."""
    for first, second in product(cavity, peg):
        facing = first.flat and second.flat and np.linalg.norm(first.normal + second.normal) < PARALLEL
        if facing and abs((first.middle - second.middle) @ first.normal) < TOUCH_MM:
            yield second.normal
    yield from (wall.axis for wall in cavity if wall.round and wall.concave)
    yield from (wall.normal for wall in cavity if wall.flat)


def _distinct(directions: Iterator[Vector]) -> Iterator[Vector]:
    seen: list[Vector] = []
    for direction in directions:
        if all(np.linalg.norm(across(direction, other)) > PARALLEL for other in seen):
            seen.append(direction)
            yield direction


def _planes(cavity: list[Wall], peg: list[Wall], up: Vector) -> Iterator[tuple[Vector, Vector, Vector]]:
    """Candidates: a point in the cavity, a point in the peg at the same level, and a direction."""
    pegs = standing(peg, up, cavity)
    holes = [
        wall for wall in cavity if wall.round and wall.concave and abs(wall.axis @ up) > _LEAST_TILT_COSINE
    ]
    pins = [
        wall for wall in pegs if wall.round and not wall.concave and abs(wall.axis @ up) > _LEAST_TILT_COSINE
    ]
    for hole, pin in product(holes, pins):
        if span := _engaged(hole.span(up), pin.span(up)):
            levels = np.linspace(*span, 3)
            axes = [np.array([wall.centre_at(up, level) for level in levels]) for wall in (hole, pin)]
            yield axes[0][1], axes[1][1], _worst_direction(axes[0], axes[1], up)
    cavity_levels = np.concatenate([wall.corners @ up for wall in cavity])
    for wall in pegs:
        flank = across(wall.normal, up)
        if not wall.round and np.linalg.norm(flank) > _LEAST_TILT_COSINE:
            span = _engaged(wall.span(up), (cavity_levels.min(), cavity_levels.max()))
            middle = across(wall.middle, up) + float(np.mean(span or 0)) * up
            yield middle, middle, unit(flank)


def _worst_direction(hole: Vector, pin: Vector, up: Vector) -> Vector:
    """Along the lean or the bow of the axes; failing that, along their offset; failing that, any."""
    leans = [across(axis[index] - axis[0], up) for axis in (hole, pin) for index in (1, 2)]
    longest = max(leans, key=lambda lean: float(lean @ lean))
    anyhow = across(np.eye(3)[np.argmin(np.abs(up))], up)
    candidates = (longest, across(pin[1] - hole[1], up), anyhow)
    return unit(across(unit(next(way for way in candidates if np.linalg.norm(way) > NO_OFFSET_MM)), up))


def _section(
    cavity: list[Wall], peg: list[Wall], up: Vector, in_cavity: Vector, in_peg: Vector, direction: Vector
) -> Section | None:
    if direction[np.argmax(np.abs(direction))] < 0:
        direction = -direction
    centring = across(in_cavity - in_peg, direction)
    hollows = _stretches(cavity, in_cavity, direction, solid=False)
    bodies = _stretches(peg, in_cavity - centring, direction, solid=True) if hollows else []
    if not bodies:
        return None
    walls, flanks = min(
        product(hollows, bodies),
        key=lambda pair: abs(sum(a.position - b.position for a, b in zip(*pair, strict=True))),
    )
    sideways = np.cross(up, direction)
    span = _engaged(*(crossing.wall.span(up) for crossing in (*walls, *flanks)))
    if span is None or any(abs(crossing.normal @ sideways) > SQUARE_ON for crossing in (*walls, *flanks)):
        return None
    return Section(across(in_cavity, up), direction, up, centring, walls, flanks, *span)


def _stretches(
    walls: list[Wall], origin: Vector, direction: Vector, *, solid: bool
) -> list[tuple[Crossing, Crossing]]:
    """The stretches of a line that lie in material, or in the air between two walls."""
    crossed = (wall for wall in walls if not wall.flat or abs(wall.normal @ direction) > SQUARE_ON)
    hits = sorted(
        (hit for wall in crossed for hit in wall.crossings(origin, direction)), key=lambda hit: hit.position
    )
    return [
        (back, front)
        for back, front in pairwise(hits)
        if (back.normal @ direction < 0) == solid and (front.normal @ direction > 0) == solid
    ]

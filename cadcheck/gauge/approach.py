"""How far one flank of a peg is from the wall that it faces, confirmed by the kernel."""

from collections.abc import Callable
from dataclasses import dataclass

import cadquery as cq
import numpy as np
from OCP.BRepExtrema import BRepExtrema_DistShapeShape

from cadcheck.errors import GeometryError
from cadcheck.gauge.section import Section, standing
from cadcheck.gauge.thresholds import SQUARE_ON, TOUCH_MM
from cadcheck.gauge.walls import Crossing, Vector, Wall

# Levels at which a curved wall is probed before the tightest is refined.
CURVED_WALL_LEVELS = 9


_USE_ANOTHER_WAY = "Use --no-cad for the analysis alone, or 'cadcheck measure --move' for parts of any shape."

Profile = Callable[[float], float]


@dataclass(frozen=True)
class Approach:
    """The peg's travel to contact on one side: `way` is +1 along the section's direction, −1 against it."""

    section: Section
    way: int
    travel: float
    contact: Vector
    wall: Crossing
    flank: Crossing

    def pose(self, travel: float) -> cq.Location:
        return cq.Location(cq.Vector(*(self.section.centring + self.way * travel * self.section.direction)))


def approach(section: Section, way: int) -> Approach:
    wall, flank = section.cavity[way > 0], section.peg[way > 0]
    wall_at = _profile(section, wall, np.zeros(3))
    flank_at = _profile(section, flank, section.centring)

    def gap(level: float) -> float:
        return way * (wall_at(level) - flank_at(level))

    if _straight(wall.wall) and _straight(flank.wall):
        ends = (section.bottom, section.top)
        parallel = abs(gap(ends[0]) - gap(ends[1])) < TOUCH_MM / 1000
        level = sum(ends) / 2 if parallel else min(ends, key=gap)
    else:
        level = _tightest_level(gap, section.bottom, section.top)
    return Approach(section, way, gap(level), section.point(wall_at(level), level), wall, flank)


def confirm_contact(found: Approach) -> None:
    """In the pose found, the contact point lies on both parts."""
    point = cq.Vertex.makeVertex(*found.contact)
    for face in (found.wall.wall.face, found.flank.wall.face.moved(found.pose(found.travel))):
        if (miss := _distance(point, face)) > TOUCH_MM:
            raise GeometryError(
                f"the kernel finds the contact point {miss:.3g} mm off a part's surface", _USE_ANOTHER_WAY
            )


def confirm_clear(found: Approach, cavity: list[Wall], peg: list[Wall], short_by: float) -> None:
    """Just short of the pose found, the parts are apart everywhere: nothing else touches first."""
    section = found.section

    def obstacles(walls: list[Wall], others: list[Wall]) -> cq.Compound:
        engaged = standing(walls, section.up, others)
        return cq.Compound.makeCompound(
            wall.face for wall in engaged if not wall.flat or abs(wall.normal @ section.direction) > SQUARE_ON
        )

    daylight = _distance(
        obstacles(cavity, peg), obstacles(peg, cavity).moved(found.pose(found.travel - short_by))
    )
    # A leaning wall is nearer than the travel to it. Half allows for a curved wall's changing slope.
    slant = min(
        abs(float(crossing.normal @ section.direction)) for crossing in (*section.cavity, *section.peg)
    )
    if not _straight(found.wall.wall) or not _straight(found.flank.wall):
        slant /= 2
    if daylight < short_by * slant - TOUCH_MM:
        raise GeometryError(
            f"the kernel finds that the parts touch before the {found.travel:.7g} mm of travel found",
            _USE_ANOTHER_WAY,
        )


def _straight(wall: Wall) -> bool:
    """A plane, and a cylinder cut along its axis, are straight lines in the section."""
    return wall.flat or wall.cylindrical


def _profile(section: Section, crossing: Crossing, shift: Vector) -> Profile:
    """A wall's position as a function of the level."""
    height = section.top - section.bottom

    def probe(level: float) -> float:
        hits = crossing.wall.crossings(section.point(0, level) - shift, section.direction)
        facing = [
            hit
            for hit in hits
            if (hit.normal @ section.direction) * (crossing.normal @ section.direction) > 0
        ]
        sideways = np.cross(section.up, section.direction)
        if not facing or abs(facing[0].normal @ sideways) > SQUARE_ON:
            raise GeometryError("the walls of the fit do not lean in one plane", _USE_ANOTHER_WAY)
        return facing[0].position

    if _straight(crossing.wall):
        low, high = section.bottom + height / 4, section.top - height / 4
        start, rise = probe(low), (probe(high) - probe(low)) / (high - low)
        return lambda level: start + rise * (level - low)
    # A line along the very rim may miss the face, so the last stretch is extrapolated.
    inset = height * 1e-6

    def curved(level: float) -> float:
        inward = inset if level < section.bottom + inset else -inset if level > section.top - inset else 0
        return 2 * probe(level + inward) - probe(level + 2 * inward) if inward else probe(level)

    return curved


def _tightest_level(gap: Profile, bottom: float, top: float) -> float:
    from scipy.optimize import minimize_scalar

    levels = np.linspace(bottom, top, CURVED_WALL_LEVELS)
    best = int(np.argmin([gap(level) for level in levels]))
    around = levels[max(best - 1, 0)], levels[min(best + 1, len(levels) - 1)]
    refined = minimize_scalar(gap, bounds=around, method="bounded", options={"xatol": (top - bottom) * 1e-6})
    return float(min((levels[best], refined.x), key=gap))


def _distance(first: cq.Shape, second: cq.Shape) -> float:
    search = BRepExtrema_DistShapeShape(first.wrapped, second.wrapped)
    if not search.IsDone():
        raise GeometryError("the kernel could not find the distance between the parts", _USE_ANOTHER_WAY)
    return float(search.Value())

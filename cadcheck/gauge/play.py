"""The gauge for fits: the play of a pin in a hole, or of a rail in a slot, from the two solids alone.

It finds the faces on which the parts are seated, the features that engage and the direction of least
room, in any frame. The kernel confirms every pose; one that it does not confirm is an error.
"""

from dataclasses import dataclass

import cadquery as cq
import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.approach import Approach, approach, confirm_clear, confirm_contact
from cadcheck.gauge.section import Section, sections
from cadcheck.gauge.thresholds import TOUCH_MM
from cadcheck.gauge.walls import Vector, Wall

# How far a part is drawn back from its contact for the kernel to see daylight, in millimetres.
BACK_OFF_MM = 1e-5


Point = tuple[float, float, float]


@dataclass(frozen=True)
class Play:
    """The room of a peg in a cavity, in millimetres. A travel is negative by what that side lacks."""

    forward: float  # The peg's travel to contact along `direction`.
    backward: float
    direction: Point
    up: Point  # The normal of the faces on which the parts are seated.
    contact: Point  # On the cavity's wall, after the forward travel.
    engaged: tuple[float, float]  # The levels along `up` between which the features engage.
    cavity_size: float  # Along `direction`.
    peg_size: float

    @property
    def play(self) -> float:
        """The whole side-to-side travel."""
        return self.forward + self.backward


def measure_play(cavity: cq.Shape, peg: cq.Shape) -> Play:
    """How far the part with the pin or rail can slide, each way, in the part with the hole or slot."""
    walls, flanks = _walls(cavity), _walls(peg)
    pairs = [(approach(section, 1), approach(section, -1)) for section in _sections(walls, flanks)]
    forward, backward = min(pairs, key=lambda pair: pair[0].travel + pair[1].travel)
    short_by = min(BACK_OFF_MM, (forward.travel + backward.travel) / 2)
    for found in (forward, backward):
        confirm_contact(found)
        if short_by > 2 * TOUCH_MM:
            confirm_clear(found, walls, flanks, short_by)
    return _play(forward, backward)


def measure_gaps(cavity: cq.Shape, peg: cq.Shape) -> Play:
    """The wall gaps of parts that are held where they stand: `forward` the least, `backward` opposite it."""
    walls, flanks = _walls(cavity), _walls(peg)
    held = [section for section in _sections(walls, flanks) if np.linalg.norm(section.centring) < TOUCH_MM]
    if not held:
        raise GeometryError("the features lean one way and are offset another", "Measure their play instead.")
    least = min(
        (approach(section, way) for section in held for way in (1, -1)), key=lambda found: found.travel
    )
    opposite = approach(least.section, -least.way)
    confirm_contact(least)
    confirm_contact(opposite)
    if least.travel > 2 * TOUCH_MM:
        confirm_clear(least, walls, flanks, least.travel)
    return _play(least, opposite)


def overlap_volume(first: cq.Shape, second: cq.Shape) -> float:
    return float(sum(solid.Volume() for solid in first.intersect(second).Solids()))


def _walls(shape: cq.Shape) -> list[Wall]:
    if len(shape.Solids()) != 1:
        raise GeometryError(
            f"a part has {len(shape.Solids())} solids", "Give the gauge one solid for each part."
        )
    return [Wall(face) for face in shape.Faces()]


def _sections(walls: list[Wall], flanks: list[Wall]) -> list[Section]:
    found = sections(walls, flanks)
    if not found:
        raise GeometryError(
            "no pin or rail of the second part engages a hole or slot of the first",
            "Give the part with the hole or slot first, and the two as they are assembled.",
        )
    return found


def _play(forward: Approach, backward: Approach) -> Play:
    section = forward.section
    cavity_size, peg_size = (front.position - back.position for back, front in (section.cavity, section.peg))
    return Play(
        forward=forward.travel,
        backward=backward.travel,
        direction=_point(forward.way * section.direction),
        up=_point(section.up),
        contact=_point(forward.contact),
        engaged=(section.bottom, section.top),
        cavity_size=cavity_size,
        peg_size=peg_size,
    )


def _point(vector: Vector) -> Point:
    return float(vector[0]) + 0.0, float(vector[1]) + 0.0, float(vector[2]) + 0.0

"""Gauging one assembly of a model."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any

import cadquery as cq

from cadcheck.checks.measurement import Point, Reading
from cadcheck.checks.model.rebuilding.job import Rebuilt
from cadcheck.errors import InputError, at, quoted
from cadcheck.gauge.gap import measure_gap
from cadcheck.gauge.travel import signed_play
from cadcheck.input_limits import LARGEST_NUMBER
from cadcheck.parts.part import Part
from cadcheck.parts.scripts.assembly import Placed, parts_named


def read_gap(placed: list[Placed], names: tuple[str, ...]) -> Rebuilt:
    first, second = (parts_named(placed, name) for name in names)
    if {part.name for part in first} & {part.name for part in second}:
        raise InputError(
            f"one of {quoted(names[0])} and {quoted(names[1])} holds the other", "Name two parts."
        )
    gap = measure_gap(_joined(first), _joined(second))
    between = cq.Vector(*gap.points[1]) - cq.Vector(*gap.points[0])
    direction = (between / gap.distance).normalized().toTuple() if gap.distance else (1.0, 0.0, 0.0)
    moving = tuple(part.name for part in first)
    reading = Reading(
        "gap", gap.distance, moving, direction, gap.distance, 0.0, gap.points[1], _up(direction)
    )
    return Rebuilt(gap.distance, gap.faces, reading)


def read_play(placed: list[Placed], name: str, along: Point, against: tuple[str, ...] | None) -> Rebuilt:
    moving = parts_named(placed, name)
    names = tuple(part.name for part in moving)
    others = [each.part for each in placed]
    if against:
        others = [part for other in against for part in parts_named(placed, other)]
    with at(f"the play of {quoted(name)}"):
        play = signed_play(
            _joined(moving), {part.name: part.solid for part in others if part.name not in names}, along
        )
    forward, backward = play.forward, play.backward
    reading = Reading(
        "play",
        play.distance,
        names,
        along,
        forward.distance or 0,
        backward.distance or 0,
        forward.contact,
        _up(along),
    )
    return Rebuilt(
        play.distance, (forward.stopped_by, forward.faces, backward.stopped_by, backward.faces), reading
    )


def read_own(function: Callable[..., Any], assembly: cq.Assembly) -> Rebuilt:
    value = function(assembly)
    if isinstance(value, bool) or not isinstance(value, Real) or not abs(float(value)) <= LARGEST_NUMBER:
        raise InputError(
            f"the measure returned {quoted(repr(value))}", f"Return one number within ±{LARGEST_NUMBER:,}."
        )
    return Rebuilt(float(value))


def _joined(parts: list[Part]) -> cq.Shape:
    return cq.Compound.makeCompound([part.solid for part in parts])


def _up(direction: Point) -> Point:
    """The unit vector that is perpendicular to the direction and as close to vertical as possible."""
    along = cq.Vector(*direction)
    up = cq.Vector(0, 0, 1) if abs(along.z) < math.sqrt(0.5) else cq.Vector(1, 0, 0)
    return (up - along * up.dot(along)).normalized().toTuple()

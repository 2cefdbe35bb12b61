"""The gauge for hole patterns: a plate slides and turns to its best pose, found from the solids alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cadquery as cq
import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.plate_confirming import Passage, confirm, moved, passages, sections
from cadcheck.gauge.plate_features import Cylinder, View, cylinders, holes_for
from cadcheck.gauge.plate_search import Sections, widest_pose
from cadcheck.gauge.play import Point
from cadcheck.gauge.thresholds import NO_OFFSET_MM
from cadcheck.gauge.walls import Vector, unit


@dataclass(frozen=True)
class Fastening:
    """One fastener and its holes, as they stood before the plate moved."""

    place: Point  # Of the fastener.
    fastener: float
    hole: float
    mate: float | None  # The mate's hole, where the fastener floats.
    offset: float  # Of the plate's hole from the fixed fastener, or from the mate's hole.

    @property
    def share_of_slide(self) -> float:
        """Of the plate's slide, what the fastener takes up in the mate."""
        if self.mate is None:
            return 0.0
        room = self.hole + self.mate - 2 * self.fastener
        return (self.mate - self.fastener) / room if abs(room) > NO_OFFSET_MM else 0.5


@dataclass(frozen=True)
class PlatePlay:
    """In millimetres. A play is twice the least gap, and negative in overlap."""

    play: float  # At the best pose.
    play_in_place: float
    fastenings: tuple[Fastening, ...]
    motions: tuple[cq.Location, ...]  # To the best pose: of the plate, then of each loose fastener.
    direction: Point  # In which the plate then closes its least gap.
    contact: Point
    up: Point

    @property
    def passing_play(self) -> float:
        """The play, unless a loose fastener lacks more than that to pass one of its holes."""
        lacks = (min(each.hole, each.mate) - each.fastener for each in self.fastenings if each.mate)
        return min([self.play, *(lack for lack in lacks if lack < -NO_OFFSET_MM)])


def measure_plate(
    plate: cq.Shape, mate: cq.Shape, fasteners: Sequence[cq.Shape] = (), *, held: bool = False
) -> PlatePlay:
    """The play of a plate on the mate's studs or, given loose `fasteners`, on those and the mate's holes.

    The parts may stand in any frame. A plate that is `held` stays where it is.
    """
    view = View.along_holes(plate)
    holes = cylinders(plate, view, concave=True)
    pins = [_shank(each, view, holes) for each in fasteners] or _pins_within(mate, view, holes)
    holes = holes_for(pins, holes)
    seats = holes_for(pins, cylinders(mate, view, concave=True)) if fasteners else []
    if any(abs(each.lean) > NO_OFFSET_MM for each in (*seats, *pins[: len(seats)])):
        raise GeometryError("a loose fastener or its hole leans", "Give them square to the plate.")
    trial = _floating(holes, pins, seats) if seats else sections(_passages(holes, pins))
    slide, turn = (0j, 1 + 0j) if held else widest_pose(trial)
    placed = [moved(hole, view, slide, turn) for hole in holes]
    shifts = [_eased(*each) for each in zip(placed, pins, seats, strict=False)]
    eased = [moved(pin, view, shift) for pin, shift in zip(pins, shifts, strict=False)] or pins
    found = _passages(placed, eased)
    confirm(found + _passages(seats, eased), view)
    gaps = trial.gaps(slide, turn)
    tightest = found[int(gaps.argmin())]
    return PlatePlay(
        play=2 * float(gaps.min()),
        play_in_place=2 * float(trial.gaps(0, 1).min()),
        fastenings=tuple(_fastening(view, *each) for each in zip(holes, pins, seats or pins, strict=True)),
        motions=(view.motion(slide, turn), *(view.motion(shift) for shift in shifts)),
        direction=_point(-unit(view.point(tightest.reach))),
        contact=_point(tightest.nearest_points(view)[1]),
        up=_point(view.up),
    )


def _pins_within(shape: cq.Shape, view: View, holes: list[Cylinder]) -> list[Cylinder]:
    return [pin for pin in cylinders(shape, view, concave=False) if any(map(pin.engages, holes))]


def _shank(fastener: cq.Shape, view: View, holes: list[Cylinder]) -> Cylinder:
    shanks = _pins_within(fastener, view, holes)
    if len(shanks) != 1:
        raise GeometryError(
            f"a fastener has {len(shanks)} round shanks inside the plate", "Give one solid for each fastener."
        )
    return shanks[0]


def _passages(holes: list[Cylinder], pins: list[Cylinder]) -> list[Passage]:
    return [passage for hole, pin in zip(holes, pins, strict=False) for passage in passages(hole, pin)]


def _floating(holes: list[Cylinder], pins: list[Cylinder], seats: list[Cylinder]) -> Sections:
    """A pin that floats in the mate is as good as one fixed there, in a hole wider by that float."""
    fixed = sections(_passages(holes, pins))
    floats = np.array([seat.radius for seat in seats]) - fixed.short
    return replace(fixed, radii=fixed.radii + floats, pins=np.array([seat.foot for seat in seats]))


def _eased(hole: Cylinder, pin: Cylinder, seat: Cylinder) -> complex:
    """The slide of a loose pin that shares the offset between its holes as they have room for it."""
    above, below = (max(each.radius - pin.radius, NO_OFFSET_MM) for each in (hole, seat))
    return seat.foot + (hole.foot - seat.foot) * below / (above + below) - pin.foot


def _fastening(view: View, hole: Cylinder, pin: Cylinder, anchor: Cylinder) -> Fastening:
    return Fastening(
        place=_point(view.point(pin.centre(hole.bottom), hole.bottom)),
        fastener=2 * pin.radius,
        hole=2 * hole.radius,
        mate=None if anchor is pin else 2 * anchor.radius,
        offset=abs(hole.foot - anchor.centre(hole.bottom)),
    )


def _point(vector: Vector) -> Point:
    x, y, z = (vector + 0.0).tolist()
    return x, y, z

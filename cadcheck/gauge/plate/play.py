"""The gauge for hole patterns: a plate slides and turns to its best pose, found from the solids alone."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cadquery as cq
import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.body import Placed
from cadcheck.gauge.contacts.tables import LEVEL
from cadcheck.gauge.depth import stops
from cadcheck.gauge.pair import Pair, first_of
from cadcheck.gauge.plate.features import NO_OFFSET_MM, TOUCH_MM, Cylinder, View, cylinders, holes_for
from cadcheck.gauge.plate.passages import Passage, moved, passages, sections
from cadcheck.gauge.plate.search import Sections, widest_pose
from cadcheck.gauge.poses import Array, Point, point, pose_of, unit
from cadcheck.gauge.shapes import solids_of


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
    top, base = solids_of(plate, "the plate"), solids_of(mate, "the mate")
    loose = [solids_of(each, "a fastener") for each in fasteners]
    view = View.along_holes(top)
    holes = cylinders(top, view, concave=True)
    pins = [_shank(each, view, holes) for each in loose] or _pins_within(base, view, holes)
    holes = holes_for(pins, holes)
    seats = holes_for(pins, cylinders(base, view, concave=True)) if loose else []
    if any(abs(each.lean) > NO_OFFSET_MM for each in (*seats, *pins[: len(seats)])):
        raise GeometryError("a loose fastener or its hole leans", "Give them square to the plate.")
    trial = _floating(holes, pins, seats) if seats else sections(_passages(holes, pins))
    slide, turn = (0j, 1 + 0j) if held else widest_pose(trial)
    posed = [moved(hole, slide, turn) for hole in holes]
    shifts = [_eased(*each) for each in zip(posed, pins, seats, strict=False)]
    eased = [moved(pin, shift) for pin, shift in zip(pins, shifts, strict=False)] or pins
    found = _passages(posed, eased)
    motions = (view.motion(slide, turn), *(view.motion(shift) for shift in shifts))
    top, *loose = (
        [solid.moved(pose_of(motion.wrapped)) for solid in part]
        for part, motion in zip((top, *loose), motions, strict=True)
    )
    least = min(each.gap for each in found + _passages(seats, eased))
    _confirm([(top, base), *((bolt, part) for bolt in loose for part in (top, base))], view.up, least)
    gaps = trial.gaps(slide, turn)
    tightest = found[int(gaps.argmin())]
    return PlatePlay(
        play=2 * float(gaps.min()),
        play_in_place=2 * float(trial.gaps(0, 1).min()),
        fastenings=tuple(_fastening(view, *each) for each in zip(holes, pins, seats or pins, strict=True)),
        motions=motions,
        direction=point(-unit(view.point(tightest.reach))),
        contact=point(tightest.on_pin(view)),
        up=point(view.up),
    )


def _confirm(parts: list[tuple[list[Placed], list[Placed]]], up: Array, least: float) -> None:
    """The holes and pins chose the pose. There, the least gap of all faces must be the one expected."""
    pairs = [Pair(ours, theirs) for first, second in parts for ours in first for theirs in second]
    contact = first_of(
        each for pair in pairs for each in stops(pair, LEVEL, up, (LEVEL, up), max(least, 0) + TOUCH_MM)
    )
    clashing = least > -TOUCH_MM / 10 and any(pair.overlap is not None for pair in pairs)
    if contact is None or clashing or abs(contact.value - least) > TOUCH_MM:
        raise GeometryError(
            "at the plate's best pose, its least gap is not between a round hole and its fastener",
            "The gauge needs whole round holes and fasteners. Use --no-cad for the analysis alone.",
        )
    contact.confirm()


def _pins_within(shape: list[Placed], view: View, holes: list[Cylinder]) -> list[Cylinder]:
    return [pin for pin in cylinders(shape, view, concave=False) if any(map(pin.engages, holes))]


def _shank(fastener: list[Placed], view: View, holes: list[Cylinder]) -> Cylinder:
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
        place=point(view.point(pin.centre(hole.bottom), hole.bottom)),
        fastener=2 * pin.radius,
        hole=2 * hole.radius,
        mate=None if anchor is pin else 2 * anchor.radius,
        offset=abs(hole.foot - anchor.centre(hole.bottom)),
    )

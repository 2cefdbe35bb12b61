"""A hole and a pin, or a slot and a rail."""

import math
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from cadcheck.drawing.feature import Feature, FeatureKind
from cadcheck.drawing.frame import ORIENTATION, SURFACE_FORM, Characteristic, Frame, Modifier


class Constraint(StrEnum):
    FREE = "free"
    ORIENTATION = "orientation"
    LOCATION = "location"


class FitKind(StrEnum):
    CLEARANCE = "clearance"
    TRANSITION = "transition"
    INTERFERENCE = "interference"


def default_constraint(frames: tuple[Frame, ...]) -> Constraint:
    stated = {frame.characteristic for frame in frames}
    if Characteristic.POSITION in stated:
        return Constraint.LOCATION
    return Constraint.ORIENTATION if stated & ORIENTATION else Constraint.FREE


def bends_axis(frame: Frame) -> bool:
    """Flatness with a modifier controls a centre plane, as straightness does an axis."""
    return frame.characteristic is Characteristic.STRAIGHTNESS or (
        frame.characteristic is Characteristic.FLATNESS and frame.modifier is not Modifier.REGARDLESS
    )


def counts(frame: Frame, constraint: Constraint) -> bool:
    if constraint is Constraint.FREE:
        return bends_axis(frame)
    return frame.characteristic is Characteristic.POSITION or (
        constraint is Constraint.ORIENTATION and frame.characteristic in ORIENTATION
    )


def surface_form(frames: tuple[Frame, ...]) -> Fraction:
    """The form error that the frames allow. Cylindricity bounds the whole surface, so it governs."""
    forms = [frame for frame in frames if frame.characteristic in SURFACE_FORM and not bends_axis(frame)]
    whole = [frame for frame in forms if frame.characteristic is Characteristic.CYLINDRICITY]
    return min((frame.tolerance for frame in whole or forms), default=Fraction(0))


@dataclass(frozen=True)
class Side:
    """One feature of a fit, with the tolerances that count in that fit."""

    feature: Feature
    frame: Frame | None
    independent: bool  # ISO 8015: form errors may pass the MMC envelope.

    @classmethod
    def of(cls, feature: Feature, constraint: Constraint, independent: bool) -> "Side":
        counting = (frame for frame in feature.frames if counts(frame, constraint))
        # All frames hold at once, and the worst boundary lies at MMC: the least zone there governs.
        tightest = min(
            counting,
            key=lambda frame: (feature.allowed(frame, feature.mmc), feature.allowed(frame, feature.lmc)),
            default=None,
        )
        return cls(feature, tightest, independent)

    @property
    def form(self) -> Fraction:
        return surface_form(self.feature.frames)

    @property
    def form_cost(self) -> Fraction:
        return self.form if self.independent else Fraction(0)

    @property
    def envelope(self) -> Fraction:
        """The perfect feature that just encloses this one at MMC."""
        return self.feature.with_material(self.feature.mmc, self.form_cost)

    @property
    def zone_at_mmc(self) -> Fraction:
        return self.feature.allowed(self.frame, self.feature.mmc)

    @property
    def zone_at_lmc(self) -> Fraction:
        return self.feature.allowed(self.frame, self.feature.lmc)

    @property
    def inner(self) -> Fraction:
        return self.feature.inner(self.frame)

    @property
    def outer(self) -> Fraction:
        return self.feature.outer(self.frame)

    @property
    def boundary(self) -> Fraction:
        """The boundary that gives the least play."""
        return self.feature.with_material(self.feature.mating_boundary(self.frame), self.form_cost)


@dataclass(frozen=True)
class FitProblem:
    internal: Feature
    external: Feature
    stated_constraint: Constraint | None = None
    independent: frozenset[FeatureKind] = frozenset()

    @cached_property
    def constraint(self) -> Constraint:
        return self.stated_constraint or default_constraint(self.internal.frames + self.external.frames)

    @cached_property
    def sides(self) -> tuple[Side, Side]:
        inside, outside = (
            Side.of(feature, self.constraint, feature.kind in self.independent)
            for feature in (self.internal, self.external)
        )
        return inside, outside

    @property
    def min_play(self) -> Fraction:
        return self.sides[0].boundary - self.sides[1].boundary

    @property
    def max_play(self) -> Fraction:
        return self.internal.lmc - self.external.lmc

    @property
    def max_gap(self) -> Fraction:
        """The widest one-sided gap of located parts."""
        return (self.sides[0].outer - self.sides[1].inner) / 2

    @property
    def kind(self) -> FitKind:
        if self.min_play >= 0:
            return FitKind.CLEARANCE
        return FitKind.INTERFERENCE if self.max_play <= 0 else FitKind.TRANSITION

    @property
    def has_errors(self) -> bool:
        """Whether anything but the two sizes can take play, at any size."""
        return any(side.zone_at_mmc or side.zone_at_lmc or side.form_cost for side in self.sides)

    def leans(self) -> bool:
        return self.constraint is Constraint.ORIENTATION and any(side.zone_at_mmc for side in self.sides)

    def lean_cosines(self, length: Fraction) -> tuple[float, float]:
        inside, outside = (float(length) / math.hypot(length, side.zone_at_mmc) for side in self.sides)
        return inside, outside

    def as_built_play(self, length: Fraction) -> Fraction | float | None:
        """The least play of parts that really lean, shift or bend.

        None where a leaning pin would touch beside the lean and not along it, for which there is no closed
        form: a hole so short and so tilted that its section is sharper at its ends than the pin's.
        """
        if not self.leans():
            return self.min_play
        inside, outside = self.sides
        cos_inside, cos_outside = self.lean_cosines(length)
        # Written from the least play, so that solids which really lean test the boundaries too.
        play = (
            self.min_play + inside.envelope * (1 / cos_inside - 1) - outside.envelope * (1 / cos_outside - 1)
        )
        pinched = inside.envelope * cos_inside < outside.envelope * cos_outside
        return None if self.internal.kind.round and pinched and play >= 0 else play

    def interference_volume(self, length: Fraction) -> float:
        """The overlap of a hole and a pin at their boundaries, centred."""
        inside, outside = self.sides
        return math.pi / 4 * float(max(outside.boundary**2 - inside.boundary**2, Fraction(0)) * length)

"""Finds the standard fits that keep the play inside given bounds."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import TypedDict

from cadcheck.analysis.fit.problem import FitKind, FitProblem
from cadcheck.analysis.fit.unknowns import Basis
from cadcheck.drawing.feature import Feature, FeatureKind
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds, Size
from cadcheck.drawing.standards import ansi_b4_1, iso286
from cadcheck.drawing.standards.preferred import METRIC_FITS, inch_description
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError

_NEAREST_MISSES = 3
# The search beyond the preferred fits tries these hole grades. The shaft has the same grade, or is one or two
# grades finer.
_HOLE_GRADES = range(5, 14)
_SHAFT_STEPS = range(3)


class Standard(StrEnum):
    ISO = "iso"
    ANSI = "ansi"

    @property
    def label(self) -> str:
        return "ISO 286" if self is Standard.ISO else "ANSI B4.1"


@dataclass(frozen=True)
class StandardFit:
    """A standard fit at one nominal size. Only a preferred fit has a description."""

    name: str
    hole: Size
    shaft: Size
    description: str | None = None

    @property
    def preferred(self) -> bool:
        return self.description is not None

    @property
    def min_play(self) -> Fraction:
        return self.hole.lo - self.shaft.hi

    @property
    def max_play(self) -> Fraction:
        return self.hole.hi - self.shaft.lo

    @property
    def tolerance(self) -> Fraction:
        """The size tolerance of the hole plus that of the shaft."""
        return self.hole.tolerance + self.shaft.tolerance

    @property
    def kind(self) -> FitKind:
        return FitProblem(Feature(FeatureKind.HOLE, self.hole), Feature(FeatureKind.PIN, self.shaft)).kind

    def margins(self, bounds: Bounds) -> Iterator[Fraction]:
        """How far the play is inside each bound. The margin is negative where the play is outside."""
        if bounds.min is not None:
            yield self.min_play - bounds.min
        if bounds.max is not None:
            yield bounds.max - self.max_play

    def miss(self, bounds: Bounds) -> Fraction:
        """How far the play is outside the bounds, added over both ends. It is zero for a suitable fit."""
        return -sum((margin for margin in self.margins(bounds) if margin < 0), Fraction(0))


class FitJson(TypedDict):
    name: str
    fit: str
    hole: list[float]
    shaft: list[float]
    min_play: float
    max_play: float
    tolerance: float
    miss: float
    preferred: bool
    description: str | None


class SuggestionsJson(TypedDict):
    nominal: float
    units: str
    require: dict[str, float]
    standard: str
    basis: str
    fits: list[FitJson]
    nearest: list[FitJson]
    notes: list[str]


@dataclass(frozen=True)
class Suggestions:
    """The suitable `fits`, with the widest tolerances first. If there are none, `nearest` has the closest."""

    nominal: Fraction
    bounds: Bounds
    units: Units
    standard: Standard
    basis: Basis
    preferred_only: bool
    fits: tuple[StandardFit, ...]
    nearest: tuple[StandardFit, ...]
    notes: tuple[str, ...]

    def to_dict(self) -> SuggestionsJson:
        """The suggestions as `--json` writes them."""
        return {
            "nominal": float(self.nominal),
            "units": self.units.value,
            "require": {
                end: float(bound)
                for end, bound in (("min", self.bounds.min), ("max", self.bounds.max))
                if bound is not None
            },
            "standard": self.standard.value,
            "basis": self.basis.value,
            "fits": [self._row(fit) for fit in self.fits],
            "nearest": [self._row(fit) for fit in self.nearest],
            "notes": list(self.notes),
        }

    def _row(self, fit: StandardFit) -> FitJson:
        return {
            "name": fit.name,
            "fit": fit.kind.value,
            "hole": list(map(float, fit.hole.limits)),
            "shaft": list(map(float, fit.shaft.limits)),
            "min_play": float(fit.min_play),
            "max_play": float(fit.max_play),
            "tolerance": float(fit.tolerance),
            "miss": float(fit.miss(self.bounds)),
            "preferred": fit.preferred,
            "description": fit.description,
        }


def suggest_fits(
    nominal: Fraction,
    bounds: Bounds,
    units: Units = Units.MM,
    *,
    standard: Standard | None = None,
    basis: Basis = Basis.HOLE,
    preferred_only: bool = True,
) -> Suggestions:
    """The standard fits whose play stays inside `bounds`.

    The standard is ISO 286 for millimetres and ANSI B4.1 for inches, unless `standard` is given.
    """
    _require_bounds(bounds)
    standard = standard or (Standard.ANSI if units is Units.INCH else Standard.ISO)
    if standard is Standard.ISO:
        tabulated = _iso_fits(nominal, units, basis, preferred_only)
    else:
        tabulated = _ansi_fits(nominal, units, basis)
    # With a loose class, the lower limit of a very small shaft would be zero or less.
    candidates = [fit for fit in tabulated if min(fit.hole.lo, fit.shaft.lo) > 0]
    candidates.sort(
        key=lambda fit: (fit.miss(bounds), -fit.tolerance, not fit.preferred, -min(fit.margins(bounds)))
    )
    fits = tuple(fit for fit in candidates if not fit.miss(bounds))
    nearest = () if fits else tuple(candidates[:_NEAREST_MISSES])
    notes = tuple(_notes(nominal * units.mm / Units.INCH.mm, standard))
    return Suggestions(nominal, bounds, units, standard, basis, preferred_only, fits, nearest, notes)


def _require_bounds(bounds: Bounds) -> None:
    if bounds.min is None and bounds.max is None:
        raise InputError("the play has no bounds", "Give its min, its max or both; interference is negative.")
    if bounds.min is not None and bounds.max is not None and bounds.min > bounds.max:
        raise InputError(
            f"the min play, {show(bounds.min)}, is above the max, {show(bounds.max)}",
            "Swap them. Interference is negative play, so the tightest fit is the min.",
        )


def _notes(nominal_in: Fraction, standard: Standard) -> Iterator[str]:
    if standard is Standard.ANSI and nominal_in > ansi_b4_1.CROSS_CHECKED_UP_TO_IN:
        yield (
            f"Over {show(ansi_b4_1.CROSS_CHECKED_UP_TO_IN)} in, these tables rest on one source. "
            "Confirm the limits in your copy of ANSI B4.1."
        )


def _size(nominal: Fraction, deviations: tuple[Fraction, Fraction], scale: Fraction) -> Size:
    return Size(nominal, nominal + deviations[0] * scale, nominal + deviations[1] * scale)


def _iso_names(basis: Basis, preferred_only: bool) -> dict[str, str | None]:
    """Each pair of classes to try, with its description."""
    others = (
        f"H{grade}/{letter}{grade - step}"
        if basis is Basis.HOLE
        else f"{letter.upper()}{grade}/h{grade - step}"
        for grade in (() if preferred_only else _HOLE_GRADES)
        for step in _SHAFT_STEPS
        for letter in iso286.LETTERS
    )
    return dict.fromkeys(others) | {
        fit.hole_basis if basis is Basis.HOLE else fit.shaft_basis: fit.description for fit in METRIC_FITS
    }


def _iso_fits(nominal: Fraction, units: Units, basis: Basis, preferred_only: bool) -> Iterator[StandardFit]:
    size_mm = nominal * units.mm
    iso286.require_size(size_mm)
    for name, description in _iso_names(basis, preferred_only).items():
        with suppress(InputError):  # Not every class is defined at every size.
            hole, shaft = (
                _size(nominal, iso286.deviations(size_mm, each), 1 / units.mm) for each in name.split("/")
            )
            yield StandardFit(name, hole, shaft, description)


def _ansi_fits(nominal: Fraction, units: Units, basis: Basis) -> Iterator[StandardFit]:
    scale = Units.INCH.mm / units.mm
    ansi_b4_1.require_size(nominal / scale)
    for name in ansi_b4_1.CLASSES:
        with suppress(InputError):  # Not every class is tabulated at every size.
            both = ansi_b4_1.deviations(nominal / scale, name)
            # For a shaft basis, both parts are shifted equally until the largest shaft is the nominal size.
            shift = both[1][1] if basis is Basis.SHAFT else 0
            hole, shaft = (_size(nominal, (lower - shift, upper - shift), scale) for lower, upper in both)
            yield StandardFit(name, hole, shaft, inch_description(name))

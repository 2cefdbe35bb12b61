"""Plates joined by fasteners through a pattern of holes. A place is the complex number x + iy."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from cadcheck.analysis.fit.problem import Side


class Joint(StrEnum):
    FLOATING = "floating"
    FIXED = "fixed"


@dataclass(frozen=True)
class Axis:
    """A hole or fastener as made: where it crosses the joint's face, and its lean per unit of height."""

    size: float
    centre: complex
    lean: complex = 0j


@dataclass(frozen=True)
class Build:
    """One assembly as made. With no holes in the mate, the fasteners are fixed in it."""

    holes: tuple[Axis, ...]
    fasteners: tuple[Axis, ...]
    mate: tuple[Axis, ...] = ()


@dataclass(frozen=True)
class PatternProblem:
    places: tuple[complex, ...]
    hole: Side
    fastener: Side
    mate: Side | None  # The other plate's holes, where the fasteners float.
    thickness: Fraction
    depth: Fraction | None = None  # Of the fastener's zone, where that is not projected.

    @property
    def joint(self) -> Joint:
        return Joint.FLOATING if self.mate else Joint.FIXED

    @property
    def sides(self) -> dict[str, Side]:
        return {"hole": self.hole, "fastener": self.fastener} | ({"mate": self.mate} if self.mate else {})

    @property
    def plates(self) -> tuple[Side, ...]:
        return (self.hole, self.mate) if self.mate else (self.hole,)

    @property
    def held(self) -> bool:
        """One hole alone could slide any error away, so its parts are taken as held by their datums."""
        return len(self.places) == 1

    @property
    def leverage(self) -> Fraction:
        """How many times wider the fastener's zone is at the far face of the plate."""
        return 1 + 2 * self.thickness / self.depth if self.depth else Fraction(1)

    @property
    def fastener_zone(self) -> Fraction:
        return self.fastener.zone_at_mmc * self.leverage

    @property
    def zones(self) -> Fraction:
        """All the play that position tolerances take."""
        return sum((plate.zone_at_mmc for plate in self.plates), self.fastener_zone)

    @property
    def clearances(self) -> list[Fraction]:
        """Of the fastener in each plate, at MMC."""
        return [plate.feature.mmc - self.fastener.feature.mmc for plate in self.plates]

    @property
    def min_play(self) -> Fraction:
        return _play(self.clearances, self.zones)

    @property
    def mmc_play(self) -> Fraction:
        return _play(self.clearances)

    @property
    def max_play(self) -> Fraction:
        return _play([plate.feature.lmc - self.fastener.feature.lmc for plate in self.plates])

    @property
    def nominal_play(self) -> Fraction:
        fastener = self.fastener.feature.size.nominal
        return _play([plate.feature.size.nominal - fastener for plate in self.plates])

    @property
    def max_position(self) -> Fraction:
        """The zone at MMC that leaves no play when both parts have it."""
        return sum(self.clearances) / (1 + self.leverage)

    @property
    def plates_alike(self) -> bool:
        return len({(plate.feature.mmc, plate.zone_at_mmc) for plate in self.plates}) == 1

    @property
    def min_hole(self) -> Fraction:
        """The MMC hole that leaves no play: in both plates if they are alike, else with the mate as drawn."""
        fastener = self.fastener.feature.mmc
        if self.plates_alike:
            return fastener + self.zones / len(self.plates)
        return fastener + max(self.zones - self.clearances[1], Fraction(0))

    @property
    def slope(self) -> Fraction:
        """Of a fastener that crosses its zone from corner to corner."""
        return self.fastener.zone_at_mmc / self.depth if self.depth else Fraction(0)

    @property
    def as_built_play(self) -> Fraction | float:
        """A leaning fastener is wider, along its lean, by the secant of that lean."""
        if not self.slope:
            return self.min_play
        return self.min_play - self.fastener.feature.mmc * (math.hypot(1, self.slope) - 1)


def _play(clearances: Sequence[Fraction], zones: Fraction = Fraction(0)) -> Fraction:
    """Room in one plate cannot make up for a hole in the other that the fastener does not pass."""
    return min([sum(clearances) - zones, *(each for each in clearances if each < 0)])


def bolt_circle(diameter: float, count: int, start_degrees: float, centre: complex) -> tuple[complex, ...]:
    return tuple(
        centre + cmath.rect(diameter / 2, math.radians(start_degrees + 360 * index / count))
        for index in range(count)
    )


def worst_directions(places: Sequence[complex]) -> list[complex]:
    """Away from the centroid. Weighted by radius they have no resultant and no moment, so no pose gains."""
    centroid = sum(places) / len(places)
    return [cmath.rect(1, cmath.phase(place - centroid)) for place in places]

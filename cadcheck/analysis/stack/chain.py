"""A chain of terms: its ranges by each method, and each term's share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from cadcheck.analysis.statistics.sums import margins_within
from cadcheck.analysis.statistics.term import Term
from cadcheck.drawing.size import Bounds, Size

BENDER_FACTOR = Fraction(3, 2)


@dataclass(frozen=True)
class Chain:
    """The sum of `offset` and each size times its sensitivity. Its tolerances are half-bands about `mean`."""

    terms: tuple[Term, ...]
    offset: Fraction = Fraction(0)

    @cached_property
    def nominal(self) -> Fraction:
        return sum((term.sensitivity * term.size.nominal for term in self.terms), self.offset)

    @cached_property
    def mean(self) -> Fraction:
        return sum((term.sensitivity * term.size.midpoint for term in self.terms), self.offset)

    @cached_property
    def effects(self) -> tuple[Fraction, ...]:
        """How far each term can move the sum from its mean."""
        return tuple(abs(term.sensitivity) * term.size.half_band for term in self.terms)

    @cached_property
    def worst_case(self) -> Fraction:
        return sum(self.effects, Fraction(0))

    @cached_property
    def rss(self) -> Fraction:
        return root(self.powered(2))

    @property
    def bender(self) -> Fraction:
        return BENDER_FACTOR * self.rss

    @property
    def mrss(self) -> Fraction:
        """Drake's modified RSS."""
        if len(self.terms) < 2:
            return self.rss
        return self.rss + (self.worst_case - self.rss) / (2 * (root(Fraction(len(self.terms))) - 1))

    @cached_property
    def shares(self) -> tuple[float, ...]:
        """Each term's percentage of the variance."""
        return _percentages([Fraction(term.sensitivity * term.sigma) ** 2 for term in self.terms])

    @property
    def worst_case_shares(self) -> tuple[float, ...]:
        return _percentages(self.effects)

    @cached_property
    def ranking(self) -> tuple[int, ...]:
        """The indices of the terms, with the greatest share of the variance first."""
        return tuple(sorted(range(len(self.terms)), key=lambda index: -self.shares[index]))

    def powered(self, power: int) -> Fraction:
        """The sum of the effects, each raised to a power: 1 gives the worst case, and 2 the square of RSS."""
        return sum((effect**power for effect in self.effects), Fraction(0))

    def lies_within(self, bounds: Bounds, power: int) -> bool:
        """Whether the worst case (power 1) or the RSS range (power 2) is inside the bounds.

        The test is exact.
        """
        used = self.powered(power)
        return all(margin >= 0 and margin**power >= used for margin in margins_within(bounds, self.mean))

    def off_centre(self, bounds: Bounds) -> Fraction:
        """How far the mean must move to be midway between the bounds. It is zero if a bound is missing."""
        if bounds.min is None or bounds.max is None:
            return Fraction(0)
        return (bounds.min + bounds.max) / 2 - self.mean

    def with_term(self, index: int, term: Term) -> "Chain":
        return replace(self, terms=(*self.terms[:index], term, *self.terms[index + 1 :]))


def root(square: Fraction) -> Fraction:
    """The square root. It is exact if the root is a fraction, so that 0.05 − √0.0025 is zero."""
    whole = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    return whole if whole**2 == square else Fraction(math.sqrt(square))


def resized(term: Term, mean: Fraction, half_band: Fraction) -> Term:
    """The term with the size `mean` ± `half_band`. Its sigma is scaled, so its capability stays the same."""
    sigma = term.own_sigma
    if sigma is not None and term.size.half_band:
        sigma *= half_band / term.size.half_band
    size = Size(mean, mean - half_band, mean + half_band, term.size.angular)
    return replace(term, size=size, own_sigma=sigma)


def moved(size: Size, by: Fraction) -> Size:
    return Size(size.nominal + by, size.lo + by, size.hi + by, size.angular)


def _percentages(parts: Sequence[Fraction]) -> tuple[float, ...]:
    total = sum(parts)
    return tuple(float(100 * part / total) if total else 0.0 for part in parts)

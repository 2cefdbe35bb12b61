"""One varying term of a sum: a link of a stack, a feature of a fit, a dimension of a model."""

import math
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from cadcheck.drawing.size import Size

# The statistical range reaches this many standard deviations each way. So do a normal link's limits at cp =
# 1.
SIGMAS = 3


class Distribution(StrEnum):
    NORMAL = "normal"
    UNIFORM = "uniform"
    TRIANGULAR = "triangular"


@dataclass(frozen=True)
class Term:
    name: str
    size: Size
    sensitivity: Fraction = Fraction(1)
    distribution: Distribution = Distribution.NORMAL
    cp: Fraction | None = None
    own_sigma: Fraction | None = None
    shift: Fraction = Fraction(0)  # The distance of the process mean from the midpoint.

    @property
    def sigma(self) -> float:
        """The standard deviation of the size itself, without the sensitivity."""
        if self.own_sigma is not None:
            return float(self.own_sigma)
        if self.distribution is Distribution.NORMAL:
            return float(self.size.half_band / (SIGMAS * (self.cp or 1)))
        return float(self.size.half_band) / math.sqrt(3 if self.distribution is Distribution.UNIFORM else 6)

    @property
    def process_mean(self) -> Fraction:
        return self.size.midpoint + self.shift

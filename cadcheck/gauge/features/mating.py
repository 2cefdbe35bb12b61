"""A fit as geometry shows it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cadcheck.gauge.poses import Array

# A pin or a rail may lean this far (degrees) and still be in a fit.
GREATEST_LEAN_DEGREES = 5.0
# The smaller size of a fit is at least this share of the larger, or the second share if the play is small.
LEAST_SIZE_RATIO = 0.75
LEAST_LOOSE_RATIO = 0.5
GREATEST_LOOSE_PLAY_MM = 5.0


# Features are engaged when they share more than this length (mm).
LEAST_ENGAGEMENT_MM = 1e-3

LEAST_COSINE = math.cos(math.radians(GREATEST_LEAN_DEGREES))


@dataclass(frozen=True)
class Mating:
    """In the axes of the solid that has the hole or the slot."""

    round: bool
    internal: float
    external: float
    offset: float
    length: float
    place: Array
    direction: Array
    faces: tuple[tuple[int, ...], tuple[int, ...]]  # Of the internal and the external feature.
    partial: bool = False


def are_mates(first: Array | float, second: Array | float) -> NDArray[np.bool_]:
    """Whether two sizes are alike enough to be a fit."""
    smaller, larger = np.minimum(first, second), np.maximum(first, second)
    loose = (smaller >= LEAST_LOOSE_RATIO * larger) & (larger - smaller <= GREATEST_LOOSE_PLAY_MM)
    return np.asarray((smaller >= LEAST_SIZE_RATIO * larger) | loose)

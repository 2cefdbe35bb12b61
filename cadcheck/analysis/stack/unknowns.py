"""Finding the limits of a stack's unknown link."""

from dataclasses import dataclass
from fractions import Fraction

from cadcheck.analysis.stack.chain import Chain
from cadcheck.drawing.size import Bounds, Size, UnknownSize
from cadcheck.errors import InputError


@dataclass(frozen=True)
class MissingTolerance:
    """The result when the requirement is too narrow to leave the link its tolerance.

    `allowed` and `used` are whole bands of the stack's result.
    """

    allowed: Fraction
    used: Fraction

    @property
    def missing(self) -> Fraction:
        return self.used - self.allowed


def solve_link(
    others: Chain, sensitivity: Fraction, unknown: UnknownSize, bounds: Bounds | None
) -> Size | MissingTolerance:
    """The widest limits that keep the worst case inside the bounds.

    If the link's tolerance is given, its nominal is found instead. With one bound, the stack just meets it.
    With two bounds, the stack is centred between them.
    """
    if not sensitivity:
        raise InputError('a "?" with a sensitivity of 0 cannot be found', "Give its size.")
    lower, upper = unknown.deviations or (Fraction(0), Fraction(0))
    half_band = (upper - lower) / 2
    used = others.worst_case + abs(sensitivity) * half_band
    if bounds and bounds.min is not None and bounds.max is not None:
        spare = (bounds.max - bounds.min) / 2 - used
        if spare < 0 or not (spare or unknown.deviations):
            return MissingTolerance(bounds.max - bounds.min, 2 * used)
        mean = (bounds.min + bounds.max) / 2
        half_band = half_band if unknown.deviations else spare / abs(sensitivity)
    elif bounds and unknown.deviations and bounds.min is not None:
        mean = bounds.min + used
    elif bounds and unknown.deviations and bounds.max is not None:
        mean = bounds.max - used
    else:
        raise InputError(
            'a "?" needs a requirement to be found from',
            'Give require a min and a max; or one of them, and the link a tolerance, as in "? ±0.001".',
        )
    midpoint = (mean - others.mean) / sensitivity
    return Size(midpoint - (lower + upper) / 2, midpoint - half_band, midpoint + half_band)

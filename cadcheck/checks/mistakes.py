"""The usual mistakes in tolerance problems."""

from enum import StrEnum


class Mistake(StrEnum):
    """The known ways to a wrong answer, in the order in which they are tried."""

    MIN_MAX_SWAPPED = "min-max-swapped"
    MMC_LMC_SWAPPED = "mmc-lmc-swapped"
    SIGN = "sign"
    HALF_PLAY = "half-play"
    GEOMETRIC_TOLERANCE_IGNORED = "geometric-tolerance-ignored"
    RESULTANT_FOR_LMC = "resultant-for-lmc"
    LINEAR_SUM_FOR_RSS = "linear-sum-for-rss"
    OFF_MIDPOINT = "off-midpoint"
    WRONG_SIZE_RANGE = "wrong-size-range"
    UNIT = "unit"
    ONE_DIGIT = "one-digit"
    UNKNOWN = "unknown"

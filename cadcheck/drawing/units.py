"""Units of length."""

from enum import StrEnum
from fractions import Fraction

MM_PER_INCH = Fraction("25.4")


class Units(StrEnum):
    """The units of a study."""

    MM = "mm"
    INCH = "in"

    @property
    def mm(self) -> Fraction:
        """The length of this unit in millimetres."""
        return MM_PER_INCH if self is Units.INCH else Fraction(1)

    @classmethod
    def _missing_(cls, value: object) -> "Units | None":
        word = str(value).strip().lower().removesuffix(".")
        if word in ("in", "inch", "inches", '"'):
            return cls.INCH
        return cls.MM if word.removesuffix("s") in ("mm", "millimetre", "millimeter") else None

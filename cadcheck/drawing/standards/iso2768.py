"""ISO 2768-1: general tolerances of linear sizes. Sources: docs/standards.md."""

from enum import StrEnum
from fractions import Fraction

from cadcheck.drawing.numbers import show
from cadcheck.drawing.standards.table import neighbours, table
from cadcheck.errors import InputError

_SMALLEST_MM = Fraction(1, 2)


class ToleranceClass(StrEnum):
    FINE = "f"
    MEDIUM = "m"
    COARSE = "c"
    VERY_COARSE = "v"


def linear_deviation(size_mm: Fraction, tolerance_class: ToleranceClass) -> Fraction:
    """The permitted deviation of a length on each side of its nominal, in millimetres."""
    letter, lengths = tolerance_class.value, table("iso2768_lengths")
    cell = lengths.cell(size_mm, letter)
    if cell is None or size_mm < _SMALLEST_MM:
        start = f"from {show(_SMALLEST_MM)} " if lengths.cell(_SMALLEST_MM, letter) else ""
        raise InputError(
            f"ISO 2768-{letter} covers sizes {start}{lengths.span(letter)} mm, and not {show(size_mm)} mm",
            "State this size's tolerance.",
        )
    return Fraction(cell)


def neighbouring_sizes(size_mm: Fraction) -> tuple[Fraction, ...]:
    """A size in each adjacent range."""
    return neighbours(size_mm, "iso2768_lengths")

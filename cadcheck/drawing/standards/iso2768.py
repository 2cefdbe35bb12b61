"""ISO 2768-1: general tolerances of linear sizes. Sources: docs/standards.md."""

import re
from enum import StrEnum
from fractions import Fraction

from cadcheck.drawing.numbers import show
from cadcheck.drawing.standards.table import neighbours, table
from cadcheck.drawing.text.spelling import respell
from cadcheck.errors import InputError, quoted

_SMALLEST_MM = Fraction(1, 2)
_NAME = re.compile(
    r"(?:(?:(?:din|en|bs|nf|sn|uni|iso)[ -]*)*2768(?:[ -]+1|[ -]+1[/+&]2)?(?: ?: ?[0-9]{4})?[ :,-]*)?"
    r"(?:class )?(?P<linear>fine|medium|coarse|very[ -]?coarse|[fmcv])"
    # H, K and L are the geometrical classes of ISO 2768-2, and E is its envelope requirement.
    r"(?:[ -]*[hkl])?(?:[ -]+e)?"
)


class ToleranceClass(StrEnum):
    FINE = "f"
    MEDIUM = "m"
    COARSE = "c"
    VERY_COARSE = "v"


def tolerance_class(name: str) -> ToleranceClass:
    """The class of linear sizes in a note such as "ISO 2768-mK"."""
    found = _NAME.fullmatch(respell(name).lower())
    if not found:
        raise InputError(
            f"{quoted(name)} is not a general tolerance of ISO 2768-1",
            'Write "ISO 2768-" and a class: f (fine), m (medium), c (coarse) or v (very coarse).',
        )
    return ToleranceClass(found["linear"][0])


def linear_deviation(size_mm: Fraction, name: str) -> Fraction:
    """The permitted deviation of a length on each side of its nominal, in millimetres."""
    letter, lengths = tolerance_class(name).value, table("iso2768_lengths")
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

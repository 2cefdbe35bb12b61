"""ANSI B4.1: the limits of inch fits, on a basic hole. Sources: docs/standards.md."""

import re
from fractions import Fraction

from cadcheck.drawing.numbers import show
from cadcheck.drawing.standards.table import neighbours, table
from cadcheck.errors import InputError, quoted

Deviations = tuple[Fraction, Fraction]

# The limits for larger sizes come from one source only.
CROSS_CHECKED_UP_TO_IN = Fraction("19.69")

_THOU = Fraction(1, 1000)
_DOUBTFUL = "?"
_HOLE_GRADES = {
    "RC": (5, 6, 7, 8, 8, 9, 9, 10, 11),
    "LC": (6, 7, 8, 10, 7, 9, 10, 10, 11, 12, 13),
    "LT": (7, 8, 7, 8, 7, 7),
    "LN": (6, 7, 7),
    "FN": (6, 7, 7, 7, 8),
}
# Each class of fit, with the class of its hole.
CLASSES = {
    f"{family}{number}": f"H{grade}"
    for family, grades in _HOLE_GRADES.items()
    for number, grade in enumerate(grades, 1)
}


def deviations(size_in: Fraction, name: str) -> tuple[Deviations, Deviations]:
    """The lower and upper deviation of the hole, then of the shaft, in inches."""
    fit = re.sub("[ -]", "", name).upper()
    if fit not in CLASSES:
        known = ", ".join(f"{family}1 to {family}{len(grades)}" for family, grades in _HOLE_GRADES.items())
        raise InputError(f"ANSI B4.1 has no class {quoted(name)}", f"The classes are: {known}.")
    require_size(size_in)
    shafts = table(f"ansi_b4_1_{fit[:2].lower()}")
    hole, shaft = table("ansi_b4_1_holes").cell(size_in, CLASSES[fit]), shafts.cell(size_in, fit)
    if hole is None or shaft is None:
        raise InputError(
            f"{fit} is tabulated for sizes {shafts.span(fit)} in, and not {show(size_in)} in",
            "Choose another class, or state the limits.",
        )
    if shaft == _DOUBTFUL:
        raise InputError(
            f"the only source for {fit} at {show(size_in)} in contradicts the standard's tolerance grades",
            "State the limits from your copy of ANSI B4.1.",
        )
    lower, upper = (Fraction(text) * _THOU for text in shaft.split("/"))
    return (Fraction(0), Fraction(hole) * _THOU), (lower, upper)


def neighbouring_sizes(size_in: Fraction) -> tuple[Fraction, ...]:
    """A size in each adjacent range of the force fits, then in each adjacent main range."""
    return neighbours(size_in, "ansi_b4_1_fn", "ansi_b4_1_holes")


def require_size(size_in: Fraction) -> None:
    if not table("ansi_b4_1_holes").covers(size_in):
        raise InputError(
            f"ANSI B4.1 covers sizes over 0 up to 200 in, and not {show(size_in)} in",
            "Check the size, or state the limits.",
        )

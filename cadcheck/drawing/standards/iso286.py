"""ISO 286: standard tolerances, and the deviations of holes and shafts. Sources: docs/standards.md."""

import re
from fractions import Fraction

from cadcheck.drawing.numbers import show
from cadcheck.drawing.standards.table import Table, neighbours, table
from cadcheck.errors import InputError, quoted

GRADES = ("01", *map(str, range(19)))
LETTERS = tuple("a b c cd d e ef f fg g h js j k m n p r s t u v x y z za zb zc".split())  # noqa: SIM905

_MICROMETRE = Fraction(1, 1000)
_CLASS = re.compile(r"(?P<letter>[a-z]{1,2}|[A-Z]{1,2}|Js)(?P<grade>[0-9]{1,2})")
_ELSE = "Choose another class, or state the limits."

# Sizes in millimetres at which the standard's rules change.
_TINY = 1
_DELTA_OVER, _DELTA_UP_TO = 3, 500


def standard_tolerance(size_mm: Fraction, grade: str) -> Fraction:
    """The standard tolerance of a grade such as "7" or "01", in millimetres."""
    if grade not in GRADES:
        raise InputError(f"ISO 286 has no grade {quoted(f'IT{grade}')}", "The grades are 01, 0, and 1 to 18.")
    require_size(size_mm)
    if _too_coarse(size_mm, grade):
        raise _undefined(f"IT{grade}", size_mm, "IT14 to IT18 are for sizes over 1 mm")
    return _tabulated(table("iso286_grades"), size_mm, grade, f"IT{grade}")


def grade_of(size_mm: Fraction, tolerance_mm: Fraction) -> str | None:
    """The coarsest grade whose tolerance is no more than `tolerance_mm`, or None if there is none."""
    for grade in reversed(GRADES):
        cell = table("iso286_grades").cell(size_mm, grade)
        if cell and not _too_coarse(size_mm, grade) and Fraction(cell) * _MICROMETRE <= tolerance_mm:
            return grade
    return None


def deviations(size_mm: Fraction, name: str) -> tuple[Fraction, Fraction]:
    """The lower and upper deviation of a class such as "H7" or "g6", in millimetres."""
    letter, grade = _letter_and_grade(name)
    band = standard_tolerance(size_mm, grade)
    if letter.lower() == "js":
        return -band / 2, band / 2
    if letter.lower() in table("iso286_a_to_h").columns:
        upper = _upper_of_a_to_h(size_mm, letter.lower(), name)
        return (upper - band, upper) if letter.islower() else (-upper, band - upper)
    if letter.islower():
        lower = _lower_of_j_to_zc(size_mm, letter, grade)
        return lower, lower + band
    upper = _upper_of_hole(size_mm, letter, grade)
    return upper - band, upper


def neighbouring_sizes(size_mm: Fraction) -> tuple[Fraction, ...]:
    """A size in each adjacent subrange, then in each adjacent main range."""
    return neighbours(size_mm, "iso286_a_to_h", "iso286_grades")


def require_size(size_mm: Fraction) -> None:
    if not table("iso286_grades").covers(size_mm):
        raise InputError(
            f"ISO 286 covers sizes over 0 up to 3150 mm, and not {show(size_mm)} mm",
            "Check the size, or state the limits.",
        )


def _letter_and_grade(name: str) -> tuple[str, str]:
    found = _CLASS.fullmatch(name)
    if not found or found["letter"].lower() not in LETTERS:
        raise InputError(
            f"{quoted(name)} is not an ISO 286 tolerance class",
            f"Write a letter and a grade, as in H7 for a hole or g6 for a shaft. "
            f"The letters are: {', '.join(LETTERS)}.",
        )
    return found["letter"], found["grade"]


def _rank(grade: str) -> int:
    """The grade as a number; IT01 is finer than IT0."""
    return GRADES.index(grade) - 1


def _too_coarse(size_mm: Fraction, grade: str) -> bool:
    return size_mm <= _TINY and _rank(grade) >= 14


def _undefined(name: str, size_mm: Fraction, reason: str) -> InputError:
    return InputError(f"ISO 286 does not define {name} at {show(size_mm)} mm: {reason}", _ELSE)


def _tabulated(source: Table, size_mm: Fraction, column: str, name: str) -> Fraction:
    cell = source.cell(size_mm, column)
    if cell is None:
        raise _undefined(name, size_mm, f"it is for sizes {source.span(column)} mm")
    return Fraction(cell) * _MICROMETRE


def _upper_of_a_to_h(size_mm: Fraction, letter: str, name: str) -> Fraction:
    if letter in ("a", "b") and size_mm <= _TINY:
        raise _undefined(name, size_mm, "a, b, A and B are for sizes over 1 mm")
    return _tabulated(table("iso286_a_to_h"), size_mm, letter, name)


def _deviation_of_j(size_mm: Fraction, name: str) -> Fraction:
    source = table("iso286_j")
    if name not in source.columns:
        raise _undefined(name, size_mm, f"the classes of this letter are {', '.join(source.columns)}")
    return _tabulated(source, size_mm, name, name)


def _lower_of_j_to_zc(size_mm: Fraction, letter: str, grade: str) -> Fraction:
    if letter == "j":
        return _deviation_of_j(size_mm, letter + grade)
    if letter == "k" and not 4 <= _rank(grade) <= 7:
        return Fraction(0)
    return _tabulated(table("iso286_k_to_zc"), size_mm, letter, letter + grade)


def _upper_of_hole(size_mm: Fraction, letter: str, grade: str) -> Fraction:
    """The upper deviation of the holes J to ZC.

    It is the shaft's lower deviation with the opposite sign, apart from the delta rule and some exceptions.
    """
    name, rank = letter + grade, _rank(grade)
    if letter == "J":
        return _deviation_of_j(size_mm, name)
    if letter == "K" and rank > 8 and size_mm > _DELTA_OVER:
        raise _undefined(name, size_mm, "above IT8, K is for sizes up to 3 mm")
    if letter == "N" and rank > 8 and size_mm <= _TINY:
        raise _undefined(name, size_mm, "above IT8, N is for sizes over 1 mm")
    if name == "M6" and 250 < size_mm <= 315:
        return -9 * _MICROMETRE
    mirror = -_tabulated(table("iso286_k_to_zc"), size_mm, letter.lower(), name)
    if not _DELTA_OVER < size_mm <= _DELTA_UP_TO:
        return mirror
    if rank <= (8 if letter in ("K", "M", "N") else 7):
        return mirror + _delta(size_mm, grade, name)
    return Fraction(0) if letter == "N" else mirror


def _delta(size_mm: Fraction, grade: str, name: str) -> Fraction:
    """The difference between this grade and the next finer one. It gives P7/h6 the same play as H7/p6."""
    if _rank(grade) < 3:
        raise _undefined(name, size_mm, "over 3 up to 500 mm, K to ZC start at IT3")
    return standard_tolerance(size_mm, grade) - standard_tolerance(size_mm, str(_rank(grade) - 1))

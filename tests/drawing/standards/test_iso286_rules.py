"""The rules by which ISO 286 derives one class from another, at the grades and sizes where they change."""

from fractions import Fraction

import pytest

from cadcheck.drawing.standards.iso286 import deviations, neighbouring_sizes, standard_tolerance
from cadcheck.errors import InputError


def lower(size, name):
    return deviations(Fraction(size), name)[0]


def upper(size, name):
    return deviations(Fraction(size), name)[1]


def test_k_is_above_zero_only_for_grades_4_to_7():
    assert [grade for grade in range(1, 10) if lower(25, f"k{grade}")] == [4, 5, 6, 7]


@pytest.mark.parametrize(
    ("size", "letter", "grade", "has_delta"),
    [
        *((25, letter, 8, True) for letter in "KMN"),
        (25, "M", 9, False),
        (25, "P", 3, True),
        (25, "P", 7, True),
        (25, "P", 8, False),
        (3, "P", 7, False),
        (500, "P", 7, True),
        (501, "P", 7, False),
        (250, "M", 6, True),
        (316, "M", 6, True),
        (3, "K", 9, False),
        (1, "N", 8, False),
        (2, "N", 9, False),
    ],
)
def test_a_hole_mirrors_its_shaft_with_or_without_delta(size, letter, grade, has_delta):
    delta = standard_tolerance(size, str(grade)) - standard_tolerance(size, str(grade - 1))
    assert upper(size, f"{letter}{grade}") == -lower(size, f"{letter.lower()}6") + has_delta * delta


def test_the_exceptions():
    assert upper(25, "N9") == 0
    assert upper(251, "M6") == upper(315, "M6") == Fraction("-0.009")


@pytest.mark.parametrize(
    ("size", "name"), [(4, "K9"), (1, "N9"), (25, "P2"), (1, "a9"), (1, "B9"), (1, "h14")]
)
def test_the_first_class_that_is_not_defined(size, name):
    with pytest.raises(InputError, match="does not define"):
        deviations(Fraction(size), name)


def test_the_first_and_last_rows_have_neighbours_on_one_side_only():
    assert [set(neighbouring_sizes(Fraction(size))) for size in (2, 5, 3150)] == [{6}, {3, 10}, {2500, 2800}]

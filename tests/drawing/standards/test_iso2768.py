from fractions import Fraction

import pytest

from cadcheck.drawing.standards import iso2768
from cadcheck.drawing.standards.iso2768 import ToleranceClass
from cadcheck.errors import InputError

# From the package physeng: the range, then f, m, c and v.
PUBLISHED = """0.5 3 .05 .1 .2 -; 3 6 .05 .1 .3 .5; 6 30 .1 .2 .5 1; 30 120 .15 .3 .8 1.5;
120 400 .2 .5 1.2 2.5; 400 1000 .3 .8 2 4; 1000 2000 .5 1.2 3 6; 2000 4000 - 2 4 8"""


@pytest.mark.parametrize("row", PUBLISHED.split(";"))
def test_both_ends_of_each_range(row):
    over, up_to, *values = row.split()
    for letter, value in zip(ToleranceClass, values, strict=True):
        for size in (Fraction(over) + Fraction(1, 1000), Fraction(up_to)):
            if value == "-":
                with pytest.raises(InputError, match="covers sizes"):
                    iso2768.linear_deviation(size, letter)
            else:
                assert iso2768.linear_deviation(size, letter) == Fraction(value)


def test_the_table_runs_from_half_a_millimetre_to_four_metres():
    assert iso2768.linear_deviation(Fraction("0.5"), ToleranceClass.MEDIUM) == Fraction("0.1")
    for size in ("0", "0.49", "4000.1"):
        with pytest.raises(InputError, match=r"from 0\.5 up to 4000 mm"):
            iso2768.linear_deviation(Fraction(size), ToleranceClass.MEDIUM)


def test_neighbours():
    assert iso2768.neighbouring_sizes(Fraction(30)) == (120, 6)


def test_a_refusal_gives_the_sizes_that_the_class_does_cover():
    with pytest.raises(InputError, match="covers sizes over 3 up to 4000 mm"):
        iso2768.linear_deviation(Fraction(2), ToleranceClass.VERY_COARSE)

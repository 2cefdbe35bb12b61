from fractions import Fraction

import pytest

from cadcheck.drawing.standards import iso2768
from cadcheck.errors import InputError

# From the package physeng: the range, then f, m, c and v.
PUBLISHED = """0.5 3 .05 .1 .2 -; 3 6 .05 .1 .3 .5; 6 30 .1 .2 .5 1; 30 120 .15 .3 .8 1.5;
120 400 .2 .5 1.2 2.5; 400 1000 .3 .8 2 4; 1000 2000 .5 1.2 3 6; 2000 4000 - 2 4 8"""


@pytest.mark.parametrize("row", PUBLISHED.split(";"))
def test_both_ends_of_each_range(row):
    over, up_to, *values = row.split()
    for letter, value in zip("fmcv", values, strict=True):
        for size in (Fraction(over) + Fraction(1, 1000), Fraction(up_to)):
            if value == "-":
                with pytest.raises(InputError, match="covers sizes"):
                    iso2768.linear_deviation(size, letter)
            else:
                assert iso2768.linear_deviation(size, letter) == Fraction(value)


def test_the_table_runs_from_half_a_millimetre_to_four_metres():
    assert iso2768.linear_deviation(Fraction("0.5"), "m") == Fraction("0.1")
    for size in ("0", "0.49", "4000.1"):
        with pytest.raises(InputError, match=r"from 0\.5 up to 4000 mm"):
            iso2768.linear_deviation(Fraction(size), "m")


@pytest.mark.parametrize(
    ("name", "letter"),
    [
        ("ISO 2768-mK", "m"),
        ("iso2768–M", "m"),
        ("ISO 2768-1 m", "m"),
        ("ISO 2768-1:1989-c", "c"),
        ("DIN ISO 2768 medium", "m"),
        ("DIN EN ISO 2768 - fH - E", "f"),
        ("ISO 2768 very coarse", "v"),
        ("ISO 2768-cL", "c"),
        (" F ", "f"),
    ],
)
def test_names(name, letter):
    assert iso2768.tolerance_class(name) == letter


@pytest.mark.parametrize(
    "name", ["", "ISO 2768", "ISO 2768-K", "ISO 2768-x", "DIN 7168-m", "mm", "ISO 2768-mf"]
)
def test_other_names_are_refused(name):
    with pytest.raises(InputError, match="f \\(fine\\)"):
        iso2768.tolerance_class(name)


def test_neighbours():
    assert iso2768.neighbouring_sizes(Fraction(30)) == (120, 6)

from fractions import Fraction

import pytest

from cadcheck.drawing.standards import ansi_b4_1
from cadcheck.drawing.standards.table import table
from cadcheck.errors import InputError

# The standard prints each fit's play beside its limits. This is the column that takes in both tolerances:
# the greatest clearance of RC and LC, and the greatest interference of the rest. A dash is a refused row.
PRINTED = """
RC1 .45 .5 .6 .75 .95 1.1 1.2 1.5 1.8 2 2.3 2.7 3 3.7 4.6 5.7 7.1 9 11.5 14 18;
RC2 .55 .65 .85 .95 1.2 1.4 1.6 2 2.3 2.6 2.9 3.4 3.8 4.8 6.1 7.5 9.5 12 15 19 -;
RC3 .95 1.2 1.5 1.7 2.1 2.6 3.1 3.7 4.2 5 5.7 6.6 8.1 10 12.5 16 20 25 32 38 48;
RC4 1.3 1.6 2 2.3 2.8 3.6 4.2 5 5.7 6.6 7.5 8.7 10.5 13 16 21 26 32 42 50 63;
RC5 1.6 2 2.5 2.9 3.6 4.6 5.5 6.6 7.6 8.6 10 11.7 14.5 18 22 29 36 45 56 67 86;
RC6 2.2 2.7 3.3 3.8 4.8 6.1 7.3 8.7 10 11.3 13 15.5 18 23 28 36 46 57 71 85 110;
RC7 2.6 3.1 3.9 4.6 5.7 7.1 8.8 10.7 12.5 14.3 16 19.5 22 29 36 45 56 72 91 110 145;
RC8 5.1 5.8 6.6 7.9 10 11.5 13.5 15.5 18 21.5 25 29 32 40 51 62 81 100 125 160 200;
RC9 8.1 9 10.7 12.8 15.5 18 20.5 24 28 34 38 45 51 62 81 100 125 160 200 260 310;
LC1 .45 .5 .65 .7 .9 1 1.2 1.5 1.7 2 2.1 2.4 2.6 3.2 4.1 5 6.5 8 10 13 16;
LC2 .65 .8 1 1.1 1.3 1.6 1.9 2.3 2.6 3 3.2 3.6 4.1 5 6.5 8 10 13 16 20 26;
LC3 1 1.2 1.5 1.7 2 2.6 3 3.6 4.1 4.6 5 5.7 6.5 8 10 13 16 20 26 32 41;
LC4 2.6 3 3.6 4.4 5.5 6.5 7.5 8.5 10 11.5 13 15 16 20 26 32 41 50 65 80 100;
LC5 .75 .95 1.2 1.35 1.6 2 2.3 2.8 3.2 3.6 3.9 4.3 4.9 5.9 7.5 9.2 11.2 14.4 17.6 21.8 27.8;
LC6 1.9 2.3 2.8 3.2 4 5.1 6 7.1 8.1 9.3 10.2 12 12.8 16 19.5 24 30.5 37 47 57 72;
LC7 3.2 3.8 4.6 5.6 7.1 8.5 10 11.5 13.5 15.5 17.5 20 21 26 33 40 50 60 77 94 114;
LC8 3.6 4.2 5.2 6.4 8 9.5 11.5 13.5 16 18.5 20 23 25 30 38 46 57 68 85 105 125;
LC9 6.6 7.6 8.7 10.3 13 15 17.5 21 24 29 32 37 42 50 61 75 95 115 140 180 210;
LC10 12 14.5 17 20 23 28 34 39 44 52 60 66 75 88 110 140 170 210 260 330 410;
LC11 17 20 25 28 34 44 50 60 68 78 88 100 115 140 165 220 270 330 410 500 625;
LT1 .12 .15 .2 .2 .25 .3 .3 .4 .5 .6 .6 .7 .8;
LT2 .2 .25 .3 .35 .4 .5 .6 .7 .8 .9 1 1 1.2;
LT3 - - .5 .5 .6 .7 .8 1 1.1 1.4 1.4 1.6 1.8;
LT4 - - .7 .8 .9 1.1 1.3 1.5 1.7 2 2.2 2.4 2.7;
LT5 .5 .6 .8 .9 1.1 1.3 1.5 1.9 2.2 2.6 2.6 3 3.4;
LT6 .65 .8 1 1.2 1.4 1.7 2 2.4 2.8 3.2 3.4 3.8 4.3;
LN1 .45 .5 .65 .8 1 1.1 1.3 1.6 1.9 2.2 2.3 2.6 2.8 - - - - - - - -;
LN2 .65 .8 1 1.1 1.3 1.6 2.1 2.5 2.8 3.2 3.4 3.9 4.4 5.5 7 9 11 14 18 24 30;
LN3 .75 .9 1.2 1.4 1.7 2 2.3 2.9 3.5 4.2 4.7 5.9 6.6 9 11.5 15 20 25 31 38 50;
FN1 .5 .6 .75 .8 .9 1.1 1.2 1.3 1.4 1.8 1.9 2.4 2.6 2.9 3.2 3.5 3.8 4.3 4.3 4.9 4.9 5.5 6.1 7 7
    9.2 10.2 11.6 13.6 16 18 20.5 24.5 28 31 34 39 50 55 66;
FN2 .85 1 1.4 1.6 1.6 1.9 1.9 2.4 2.4 2.7 2.9 3.7 3.9 4.5 5 5.5 6.2 6.2 7.2 7.2 8.2 9.4 9.4 10.6 11.6
    14 16 20.5 22.5 25 28 34 39 45 50 56 66 78 88 100;
FN3 - - - - - - 2.1 2.6 2.8 3.2 3.7 4.4 4.9 6 6 7 8.2 8.2 9.2 10.2 10.2 11.4 13.4 13.6 15.6
    20 22 27.5 30.5 38 43 49 54 65 75 86 96 108 128 150;
FN4 .95 1.2 1.6 1.8 1.8 2.1 2.3 3.1 3.4 4.2 4.7 5.9 6.9 8 8 9 10.2 11.2 13.2 13.2 15.2 17.4 19.4 21.6 23.6
    27 32 37.5 - 53 63 74 84 95 105 126 146 168 188 210;
FN5 1.3 1.7 2 2.3 2.5 3 3.3 4 5 6.2 7.2 8.4 9.4 11.6 13.6 13.6 15.8 17.8 17.8 20 22 24.2 27.2 30.5 32.5
    38 43 54 64 75 85 106 126 148 168 190 210 232 262 316"""
GREATEST = {name: values for name, *values in map(str.split, PRINTED.split(";"))}
SHAFT_GRADES = {
    **{5: "RC2 LC1 LN1 FN1", 6: "RC3 LC2 LC5 LT3 LT5 LN2 LN3 FN2 FN3 FN4", 7: "RC4 RC5 LC3 LT4 LT6 FN5"},
    **{8: "RC6 RC7 LC6", 9: "RC8 LC4 LC7 LC8", 10: "RC9 LC9", 12: "LC10", 13: "LC11"},
}
# Every source has these shafts off their grade.
OFF_GRADE = {("RC9", "0.24"), ("LN1", "0.71"), ("LN1", "1.19"), ("LN1", "1.97"), ("FN1", "15.75")}


def thou(size, name):
    return tuple(1000 * each for part in ansi_b4_1.deviations(Fraction(size), name) for each in part)


def rows(name):
    return zip(table(f"ansi_b4_1_{name[:2].lower()}").ends, GREATEST[name], strict=True)


@pytest.mark.parametrize("name", ansi_b4_1.CLASSES)
def test_limits_give_the_printed_play(name):
    for size, printed in rows(name):
        if printed == "-":
            with pytest.raises(InputError, match=name):
                thou(size, name)
        else:
            _, hole, smallest, largest = thou(size, name)
            assert (hole - smallest if name[1] == "C" else largest) == Fraction(printed), size


def test_a_shaft_has_the_tolerance_of_a_hole_of_its_grade():
    off = set()
    for grade, names in SHAFT_GRADES.items():
        for name in names.split():
            for size in (size for size, printed in rows(name) if printed != "-"):
                *_, lower, upper = thou(size, name)
                if upper - lower != Fraction(table("ansi_b4_1_holes").cell(size, f"H{grade}")):
                    off.add((name, str(float(size))))
    assert off == OFF_GRADE


# From Machinery's Handbook: the hole's upper deviation, then the shaft's lower and upper.
@pytest.mark.parametrize(
    ("size", "name", "expected"),
    [
        ("2", "RC5", "1.8 -3.7 -2.5"),
        ("1.97", "rc 5", "1.6 -3 -2"),
        ("0.1", "RC1", "0.2 -0.25 -0.1"),
        ("0.1", "LT1", "0.4 -0.12 0.12"),
        ("1", "LT3", "0.8 0.1 0.6"),
        ("1", "LN1", "0.5 0.5 1"),
        ("0.95", "FN5", "1.2 2.2 3"),
        ("5", "FN2", "1.6 3.5 4.5"),
    ],
)
def test_published_limits(size, name, expected):
    assert thou(size, name) == (0, *map(Fraction, expected.split()))


@pytest.mark.parametrize(("size", "name"), [(1, "RC10"), (1, "XX1"), (0, "RC1"), (201, "RC1"), (20, "LT1")])
def test_what_is_not_tabulated_is_refused(size, name):
    with pytest.raises(InputError) as refusal:
        thou(size, name)
    assert refusal.value.remedy


def test_neighbours_include_the_finer_ranges_of_force_fits():
    assert ansi_b4_1.neighbouring_sizes(Fraction(1)) == tuple(map(Fraction, ("1.58", "0.95", "1.97", "0.71")))

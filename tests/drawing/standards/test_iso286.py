from contextlib import suppress
from fractions import Fraction
from itertools import pairwise, product

import pytest

from cadcheck.drawing.standards import iso286
from cadcheck.drawing.standards.table import table
from cadcheck.errors import InputError

MAIN, FINE = table("iso286_grades").ends, table("iso286_a_to_h").ends

# From bell-jamie/iso-limits-and-fits, which the package's tables were not taken from: the end of the
# range, then the fundamental deviations without their signs.
A_TO_G = """
3 270 140 60 34 20 14 10 6 4 2; 6 270 140 70 46 30 20 14 10 6 4; 10 280 150 80 56 40 25 18 13 8 5;
18 290 150 95 70 50 32 23 16 10 6; 30 300 160 110 85 65 40 28 20 12 7; 40 310 170 120 100 80 50 35 25 15 9;
50 320 180 130 100 80 50 35 25 15 9; 65 340 190 140 - 100 60 - 30 - 10; 80 360 200 150 - 100 60 - 30 - 10;
100 380 220 170 - 120 72 - 36 - 12; 120 410 240 180 - 120 72 - 36 - 12; 140 460 260 200 - 145 85 - 43 - 14;
160 520 280 210 - 145 85 - 43 - 14; 180 580 310 230 - 145 85 - 43 - 14; 200 660 340 240 - 170 100 - 50 - 15;
225 740 380 260 - 170 100 - 50 - 15; 250 820 420 280 - 170 100 - 50 - 15; 280 920 480 300 - 190 110 - 56 - 17;
315 1050 540 330 - 190 110 - 56 - 17; 355 1200 600 360 - 210 125 - 62 - 18;
400 1350 680 400 - 210 125 - 62 - 18; 450 1500 760 440 - 230 135 - 68 - 20;
500 1650 840 480 - 230 135 - 68 - 20; 630 - - - - 260 145 - 76 - 22; 800 - - - - 290 160 - 80 - 24;
1000 - - - - 320 170 - 86 - 26; 1250 - - - - 350 195 - 98 - 28; 1600 - - - - 390 220 - 110 - 30;
2000 - - - - 430 240 - 120 - 32; 2500 - - - - 480 260 - 130 - 34; 3150 - - - - 520 290 - 145 - 38"""
K_TO_ZC = """
3 0 2 4 6 10 14 - 18 - 20 - 26 32 40 60; 6 1 4 8 12 15 19 - 23 - 28 - 35 42 50 80;
10 1 6 10 15 19 23 - 28 - 34 - 42 52 67 97; 14 1 7 12 18 23 28 - 33 - 40 - 50 64 90 130;
18 1 7 12 18 23 28 - 33 39 45 - 60 77 108 150; 24 2 8 15 22 28 35 - 41 47 54 63 73 98 136 188;
30 2 8 15 22 28 35 41 48 55 64 75 88 118 160 218; 40 2 9 17 26 34 43 48 60 68 80 94 112 148 200 274;
50 2 9 17 26 34 43 54 70 81 97 114 136 180 242 325; 65 2 11 20 32 41 53 66 87 102 122 144 172 226 300 405;
80 2 11 20 32 43 59 75 102 120 146 174 210 274 360 480;
100 3 13 23 37 51 71 91 124 146 178 214 258 335 445 585;
120 3 13 23 37 54 79 104 144 172 210 254 310 400 525 690;
140 3 15 27 43 63 92 122 170 202 248 300 365 470 620 800;
160 3 15 27 43 65 100 134 190 228 280 340 415 535 700 900;
180 3 15 27 43 68 108 146 210 252 310 380 465 600 780 1000;
200 4 17 31 50 77 122 166 236 284 350 425 520 670 880 1150;
225 4 17 31 50 80 130 180 258 310 385 470 575 740 960 1250;
250 4 17 31 50 84 140 196 284 340 425 520 640 820 1050 1350;
280 4 20 34 56 94 158 218 315 385 475 580 710 920 1200 1550;
315 4 20 34 56 98 170 240 350 425 525 650 790 1000 1300 1700;
355 4 21 37 62 108 190 268 390 475 590 730 900 1150 1500 1900;
400 4 21 37 62 114 208 294 435 530 660 820 1000 1300 1650 2100;
450 5 23 40 68 126 232 330 490 595 740 920 1100 1450 1850 2400;
500 5 23 40 68 132 252 360 540 660 820 1000 1250 1600 2100 2600;
560 0 26 44 78 150 280 400 600 -; 630 0 26 44 78 155 310 450 660; 710 0 30 50 88 175 340 500 740;
800 0 30 50 88 185 380 560 840; 900 0 34 56 100 210 430 620 940; 1000 0 34 56 100 220 470 680 1050;
1120 0 40 66 120 250 520 780 1150; 1250 0 40 66 120 260 580 840 1300; 1400 0 48 78 140 300 640 960 1450;
1600 0 48 78 140 330 720 1050 1600; 1800 0 58 92 170 370 820 1200 1850; 2000 0 58 92 170 400 920 1350 2000;
2240 0 68 110 195 440 1000 1500 2300; 2500 0 68 110 195 460 1100 1650 2500;
2800 0 76 135 240 550 1250 1900 2900; 3150 0 76 135 240 580 1400 2100 3200"""
# Delta for IT3 to IT8, from rf-ghofmockel/rf-tolerance.
DELTA = """
6 1 1.5 1 3 4 6; 10 1 1.5 2 3 6 7; 18 1 2 3 3 7 9; 30 1.5 2 3 4 8 12; 50 1.5 3 4 5 9 14; 80 2 3 5 6 11 16;
120 2 4 5 7 13 19; 180 3 4 6 7 15 23; 250 3 4 6 9 17 26; 315 4 4 7 9 20 29; 400 4 5 7 11 21 32;
500 5 5 7 13 23 34"""


def microns(size, name):
    return tuple(1000 * each for each in iso286.deviations(Fraction(size), name))


def tolerance(size, grade):
    return 1000 * iso286.standard_tolerance(Fraction(size), str(grade))


def cells(text, columns):
    for size, *values in map(str.split, text.split(";")):
        yield from ((size, column, value) for column, value in zip(columns, values, strict=False))


@pytest.mark.parametrize(("text", "letters"), [(A_TO_G, iso286.LETTERS[:10]), (K_TO_ZC, iso286.LETTERS[13:])])
def test_every_fundamental_deviation_agrees_with_a_second_source(text, letters):
    for size, letter, value in cells(text, letters):
        if value == "-":
            with pytest.raises(InputError, match="does not define"):
                microns(size, f"{letter}6")
        else:
            lower, upper = microns(size, f"{letter}6")
            assert (-upper if text is A_TO_G else lower) == int(value), (size, letter)


def test_delta_agrees_with_its_table():
    for size, grade, delta in cells(DELTA, range(3, 9)):
        assert microns(size, f"N{grade}")[1] + microns(size, f"n{grade}")[0] == Fraction(delta), (size, grade)


# From the package isofits, and from other transcriptions of ISO 286-2.
@pytest.mark.parametrize(
    "row",
    """25 H7 0 21; 25 g6 -20 -7; 150 f6 -68 -43; 400 E7 125 182; 10 JS7 -7.5 7.5; 10 Js7 -7.5 7.5;
    18 js6 -5.5 5.5; 30 j6 -4 9; 2 j5 -2 2; 400 j7 -28 29; 2 j8 -6 8; 5 J7 -6 6; 100 J6 -6 16; 150 k6 3 28;
    600 k6 0 44; 5 k3 0 2.5; 5 k8 0 18; 30 K7 -15 6; 4 K3 -2.5 0; 4 K4 -3.5 0.5; 600 K8 -110 0; 2 K9 -25 0;
    30 M7 -21 0; 5 M4 -6.5 -2.5; 300 M6 -41 -9; 200 M6 -37 -8; 600 M7 -96 -26; 8 M9 -42 -6; 30 N7 -28 -7;
    2 N9 -29 -4; 5 N9 -30 0; 3000 N8 -465 -135; 600 N9 -219 -44; 3 P7 -16 -6; 4 P7 -20 -8;
    25 P3 -24.5 -20.5; 600 P6 -122 -78; 30 R7 -41 -20; 25 S6 -44 -31; 25 S8 -68 -35; 50 D10 80 180;
    10 a11 -370 -280; 130 zc7 800 840; 3150 H7 0 210; 2 h01 -0.3 0; 500 H0 0 6""".split(";"),  # noqa: SIM905
)
def test_published_limits(row):
    size, name, lower, upper = row.split()
    assert microns(size, name) == (Fraction(lower), Fraction(upper))


def test_tolerances_grow_with_grade_and_size():
    rows = [[tolerance(size, grade) for grade in iso286.GRADES[0 if size <= 500 else 2 :]] for size in MAIN]
    assert all(fine < coarse for row in rows for fine, coarse in pairwise(row))
    for small, large in pairwise(rows):
        assert all(a <= b for a, b in zip(reversed(small), reversed(large), strict=False))


def test_five_grades_make_a_factor_of_ten():
    for size, grade in product(MAIN, range(6, 14)):
        if (size, grade) != (6, 6):  # The standard's one exception: 7.5 is rounded to 8.
            assert tolerance(size, grade + 5) == 10 * tolerance(size, grade), (size, grade)


def test_tolerances_are_near_the_standards_formula():
    for (over, up_to), (grade, factor) in product(pairwise(MAIN), enumerate((7, 10, 16, 25, 40, 64, 100), 5)):
        mean = float(over * up_to) ** 0.5
        unit = 0.45 * mean ** (1 / 3) + 0.001 * mean if up_to <= 500 else 0.004 * mean + 2.1
        assert float(tolerance(up_to, grade)) == pytest.approx(factor * unit, rel=0.1), (up_to, grade)


def test_a_fit_has_the_same_play_on_either_basis():
    compared = 0
    for size, letter in product(FINE[1:25], iso286.LETTERS[:11] + iso286.LETTERS[13:]):
        with suppress(InputError):
            on_hole = microns(size, "H7")[0] - microns(size, f"{letter}6")[1]
            assert microns(size, f"{letter.upper()}7")[0] - microns(size, "h6")[1] == on_hole
            compared += 1
    assert compared > 500


def test_a_boundary_belongs_to_the_lower_range():
    assert microns(10, "f7") == (-28, -13)
    assert microns("10.001", "f7") == (-34, -16)
    assert microns(250, "M6") == (-37, -8)


@pytest.mark.parametrize(
    "row",
    """0 H7; -5 H7; 3150.001 H7; 501 h01; 501 H0; 1 h14; 1 a9; 1 B9; 1 N9; 4 K9; 25 P2; 25 K01; 4 j8; 25 j9;
    25 J5; 501 J7; 24 t6; 24 T7; 501 C11; 25 H19; 25 H07; 25 I7; 25 Zc7; 25 jS7; 25 H""".split(";"),  # noqa: SIM905
)
def test_undefined_classes_are_refused_with_a_remedy(row):
    with pytest.raises(InputError) as refusal:
        microns(*row.split())
    assert refusal.value.remedy


@pytest.mark.parametrize(
    ("size", "band", "grade"),
    [
        (25, "0.021", "7"),
        (25, "0.0209", "6"),
        (25, "0.0006", "01"),
        (25, "0.0005", None),
        (25, "50", "18"),
        (1, "5", "13"),
        (600, "0.008", None),
        (0, "1", None),
        (4000, "1", None),
    ],
)
def test_grade_of_a_band(size, band, grade):
    assert iso286.grade_of(Fraction(size), Fraction(band)) == grade


def test_neighbours_lie_in_the_adjacent_subranges_and_ranges():
    assert iso286.neighbouring_sizes(Fraction(25)) == (40, 24, 50, 18)
    assert iso286.neighbouring_sizes(Fraction(3)) == (6,)
    assert iso286.neighbouring_sizes(Fraction(4000)) == ()

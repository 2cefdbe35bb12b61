"""Numbers, units, sizes and features: their figures and their text."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest

from cadcheck.drawing.feature import FeatureKind
from cadcheck.drawing.frame import Characteristic
from cadcheck.drawing.numbers import exact, is_decimal, show, show_signed
from cadcheck.drawing.size import Bounds
from cadcheck.drawing.text.callout import read_callout, read_feature, read_size
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (Fraction("0.000000000001"), "0.000000000001"),
        (Fraction(1200), "1200"),
        (Fraction(2, 3), "0.6666667"),
        (120.0, "120"),
        (-0.0, "0"),
        (1.234e-6, "0.0000012"),
        (1e-6, "0.000001"),
        (-9.87e-7, "-9.9e-07"),
        (math.inf, "inf"),
    ],
)
def test_a_number_is_shown_without_needless_digits(number, text):
    assert show(number) == text


def test_a_deviation_has_a_sign_unless_it_is_zero():
    assert list(map(show_signed, (0.2, 0, -0.2))) == ["+0.2", "0", "-0.2"]


def test_a_number_is_taken_as_it_was_written():
    assert [exact(each) for each in (0.1, Decimal("0.1"), Fraction(1, 10))] == [Fraction(1, 10)] * 3
    assert exact(Fraction(1, 3)) == Fraction(1, 3)
    assert [is_decimal(Fraction(1, each)) for each in (64, 3, 11, 10**13)] == [True, False, False, False]


@pytest.mark.parametrize(
    ("units", "words"),
    [(Units.INCH, ("IN", " in. ", "inch", "Inches", '"')), (Units.MM, ("MM", "millimetres", "millimeter"))],
)
def test_the_names_of_units(units, words):
    assert set(map(Units, words)) == {units}


def test_another_unit_is_refused():
    with pytest.raises(ValueError, match="cm"):
        Units("cm")


@pytest.mark.parametrize("text", ["10 ±0.1", "10 +0.2/0", "10 -0.1/-0.3", "30 ±0.5 deg"])
def test_a_size_is_shown_as_it_was_written(text):
    assert str(read_size(text)) == text


@pytest.mark.parametrize(
    ("bounds", "text", "holds"),
    [
        (Bounds(1, 2), "1 to 2", [True, False, False]),
        (Bounds(min=1), "at least 1", [True, False, True]),
        (Bounds(max=2), "at most 2", [True, True, False]),
        (Bounds(), "any", [True, True, True]),
    ],
)
def test_bounds_include_their_ends(bounds, text, holds):
    assert (str(bounds), [bounds.hold(*ends) for ends in ((1, 2), (0.9, 2), (1, 2.1))]) == (text, holds)


@pytest.mark.parametrize("characteristic", Characteristic)
def test_each_symbol_reads_back_as_its_own_characteristic(characteristic):
    for text in (characteristic.symbol, characteristic.value):
        assert read_callout(f"{text} 0.1").frames[0].characteristic is characteristic


@pytest.mark.parametrize(
    ("kind", "text"), [("hole", "Ø10-10.1 ⌖ Ø0.2 Ⓜ A B | ⊥ 0.1 A"), ("rail", "0.5-0.6"), ("pin", "Ø9-9.1")]
)
def test_a_feature_is_shown_as_a_callout(kind, text):
    assert str(read_feature(FeatureKind(kind), text)) == text


@pytest.mark.parametrize(
    ("text", "said"),
    [("30 ±1 deg", "angle"), ("0-1", "size 0"), ("pos 0.1", "needs a size"), ("25 H7", "h7")],
)
def test_what_cannot_be_a_pin(text, said):
    with pytest.raises(InputError, match=f'^"{text}": .*{said}'):
        read_feature(FeatureKind.PIN, text)

"""Each form of a callout in each unit. An inch is 25.4 mm."""

from fractions import Fraction

import pytest

from cadcheck.drawing.feature import FeatureKind
from cadcheck.drawing.text.callout import read_callout, read_feature, read_size
from cadcheck.drawing.text.quantities import read_length
from cadcheck.drawing.text.standard_sizes import (
    WRONG_ROWS,
    native_units,
    read_standard_fit,
    reading_wrong_row,
)
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError


def in_mm(units, *numbers):
    return [number * units.mm for number in numbers]


def fractions(text):
    return list(map(Fraction, text.split()))


@pytest.mark.parametrize("units", Units)
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        # The nominal, the two limits and the frame's zone, in millimetres.
        ("1 ±0.01 in", "25.4 25.146 25.654 2.54"),
        ("1 in +0.01", "25.4 25.4 25.654 2.54"),
        ("1 in +0.2 mm -0.1", "25.4 25.3 25.6 2.54"),
        ("1-2 in", "38.1 25.4 50.8 2.54"),
        ("1 in to 26 mm", "25.7 25.4 26 2.54"),
        ("20 mm ±15 µm", "20 19.985 20.015 0.1"),
        ("25 mm H7", "25 25 25.021 0.1"),
        ("25 mm H7 +0.021/0", "25 25 25.021 0.1"),
        ("1 in g6", "25.4 25.38 25.393 2.54"),
        ("2 in", "50.8 50.5 51.1 2.54"),
        ("-50 mm", "-50 -50.3 -49.7 0.1"),
        ("1 1/2 in", "38.1 37.8 38.4 2.54"),
    ],
)
def test_a_callout_with_a_unit_means_the_same_in_any_study(text, expected, units):
    callout = read_callout(f"{text} pos 0.1", units, "ISO 2768-m")
    found = callout.size.nominal, *callout.size.limits, callout.frames[0].tolerance
    assert in_mm(units, *found) == fractions(expected)


def test_a_feature_and_a_plain_size_take_the_general_tolerance():
    sizes = read_feature(FeatureKind.HOLE, "2", Units.INCH, "m").size, read_size("2", Units.INCH, "m")
    assert [in_mm(Units.INCH, *size.limits) for size in sizes] == [fractions("50.5 51.1")] * 2


def test_an_unknown_size_and_a_lone_frame_are_converted_too():
    callout = read_callout("? +0.02/-0.01 in pos 0.1")
    assert [*callout.size.deviations, callout.frames[0].tolerance] == fractions("-0.254 0.508 2.54")
    assert read_callout("? ±254 µm", Units.INCH).size.deviations == tuple(fractions("-0.01 0.01"))
    assert read_callout("flatness 0.1 in").frames[0].tolerance == Fraction("2.54")


@pytest.mark.parametrize("text", ["29-31 deg", "29° to 31°", "30 degrees ±1"])
def test_an_angle_is_never_converted(text):
    size = read_size(text, Units.INCH)
    assert (size.limits, size.angular) == ((29, 31), True)


@pytest.mark.parametrize("units", Units)
def test_an_inch_fit_in_any_study(units):
    """2 in RC5 has a hole of +1.8/0 and a shaft of −2.5/−3.7 thousandths."""
    hole, shaft = read_standard_fit("Ø2 in rc 5", units)
    found = in_mm(units, hole.nominal, *hole.limits, shaft.nominal, *shaft.limits)
    assert found == in_mm(Units.INCH, *fractions("2 2 2.0018 2 1.9963 1.9975"))
    caveats = [read_standard_fit(f"{size} in RC5", units)[1].caveat for size in ("19.69", "19.7")]
    assert (caveats[0], "one published table" in caveats[1]) == ("", True)


def test_each_standard_has_its_own_units():
    assert [native_units(fit) for fit in ("2 RC5", "25 H7/g6")] == [Units.INCH, Units.MM]
    with pytest.raises(InputError, match='"2 in RC5" or "2 mm RC5"'):
        read_standard_fit("2 RC5", Units.MM)


def test_a_misread_table_gives_the_neighbouring_rows():
    """ISO 2768-m has ±0.1 up to 6, ±0.2 up to 30 and ±0.3 up to 120."""
    found = []
    for row in WRONG_ROWS:
        with reading_wrong_row(row) as misread:
            found.append((float(read_size("10", general_tolerance="m").half_band), misread))
    assert found == [(0.3, [10]), (0.1, [10]), (0.2, []), (0.2, [])]
    assert read_size("10", general_tolerance="m").half_band == Fraction("0.2")


@pytest.mark.parametrize(
    ("text", "angular", "value"),
    [("-1/2 in", False, "-12.7"), ("0,250", False, "0.25"), ("2°", True, "2"), ("1000000000", False, "1e9")],
)
def test_a_single_number(text, angular, value):
    assert read_length(text, Units.MM, angular=angular) == Fraction(value)


@pytest.mark.parametrize(
    ("text", "angular", "said"),
    [
        ("2°", False, "Give a length"),
        ("2 mm", True, "Give an angle"),
        ("1,250", False, "could mean 1.25 or 1250"),
        ("25,000", False, "could mean 25 or 25000"),
        ("1000000001", False, "past the limit"),
        ("two", False, "not a number"),
    ],
)
def test_a_bad_single_number(text, angular, said):
    with pytest.raises(InputError, match=said):
        read_length(text, Units.MM, angular=angular)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1 ±15 µm", "in inches, as the study is"),
        ("30 deg", "depends on the length"),
        ("30 deg H7", "for lengths"),
        ("30 ±1 deg pos 0.1", "not an angle"),
        ("30 ±1 pos 1 deg", "not an angle"),
        ("1,250", "could mean"),
        ("1,250 mm H7", "could mean"),
        ("1/2", "the fraction 0.5"),
        ("0 -0.1", "lower deviation of 0.1"),
        ("10 -9", "lower deviation of 9"),
        ("10-4.9", "lower deviation of 4.9"),
        ("10-21 µm", "lower deviation of 21"),
    ],
)
def test_callouts_that_could_be_misread_are_refused(text, said):
    with pytest.raises(InputError, match=said):
        read_callout(text, Units.INCH, "m")


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("10-5", "5 10"),
        ("10 -11", "10 11"),
        ("10-30", "10 30"),
        ("10-20 µm", "0.01 0.02"),
        ("10 µm-30 µm", "0.01 0.03"),
        ("10 to 1", "1 10"),
        ("0/2", "0 2"),
        ("4/4", "4 4"),
        ("1/2-1-1/2", "0.5 1.5"),
        ("1 -1/32 -1/64", "31/32 63/64"),
    ],
)
def test_the_callouts_next_to_those_are_read(text, limits):
    assert list(read_size(text).limits) == fractions(limits)


@pytest.mark.parametrize("text", ["?", "10 ±1 pos 0.1", "4X 10 ±1"])
def test_a_plain_size_has_no_frame_and_no_count(text):
    with pytest.raises(InputError, match="not a plain size"):
        read_size(text)


@pytest.mark.parametrize(
    ("text", "count", "envelope"),
    [("12x Ø6-7 Ⓔ", 12, True), ("6-7 (E) THRU ALL", None, True), ("6-7", None, False)],
)
def test_the_count_and_the_envelope_mark(text, count, envelope):
    callout = read_callout(text)
    assert (callout.size.limits, callout.count, callout.envelope) == ((6, 7), count, envelope)


@pytest.mark.parametrize("units", Units)
@pytest.mark.parametrize(("fit", "size_above"), [("2 in RC5", "4 in RC5"), ("30 mm H7/g6", "40 mm H7/g6")])
def test_a_misread_fit_can_have_the_tolerance_of_the_next_size_range(fit, size_above, units):
    found = set()
    for row in WRONG_ROWS:
        with reading_wrong_row(row):
            found.add(read_standard_fit(fit, units)[0].tolerance)
    assert read_standard_fit(size_above, units)[0].tolerance in found - {
        read_standard_fit(fit, units)[0].tolerance
    }

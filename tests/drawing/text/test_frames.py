"""Feature control frames as people type them."""

from fractions import Fraction

import pytest

from cadcheck.drawing.text.callout import read_callout
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError


@pytest.mark.parametrize(
    ("text", "units", "zone", "height"),
    [
        ("0.5-0.51 in pos 0.01 M P 0.75 A", Units.MM, "0.254", "19.05"),
        ("12-12.1 mm pos 0.2 M P 0.75 in A", Units.MM, "0.2", "19.05"),
        ("12-12.1 mm pos 0.254 M P 12.7 A", Units.INCH, "0.01", "0.5"),
        ("0.5-0.51 pos 0.01 M P 0.75 A", Units.INCH, "0.01", "0.75"),
    ],
)
def test_a_zone_and_its_projected_height_come_out_in_the_units_of_the_study(text, units, zone, height):
    (frame,) = read_callout(text, units).frames
    assert (frame.tolerance, frame.projected_height) == (Fraction(zone), Fraction(height))


@pytest.mark.parametrize(
    ("text", "frame"),
    [
        ("pos 0.2 Ø A", "⌖ Ø0.2 A"),
        ("pos 0.2 M A M B L", "⌖ 0.2 Ⓜ AⓂ BⓁ"),
        ("pos 0.2 a b c", "⌖ 0.2 A B C"),
        ("|pos|0.2 M|L|", "⌖ 0.2 Ⓜ L"),
        ("|pos|0.2|A|M|", "⌖ 0.2 A M"),
        ("|pos|0.2|S|", "⌖ 0.2 S"),
        ("|pos|0.2|MMC|A|", "⌖ 0.2 Ⓜ A"),
        ("|pos|0.2|P|", "⌖ 0.2 P"),
        ("pos 0.2 A P", "⌖ 0.2 A P"),
        ("pos 0.2 A (P) 9", "⌖ 0.2 Ⓟ 9 A"),
        ("pos 0.2 proj 9 A", "⌖ 0.2 Ⓟ 9 A"),
        ("pos 0.2 A projected", "⌖ 0.2 Ⓟ A"),
        ("flatness 0.2 M", "⏥ 0.2 Ⓜ"),
    ],
)
def test_a_letter_is_a_modifier_or_a_datum_by_its_place(text, frame):
    assert list(map(str, read_callout(text).frames)) == [frame]


@pytest.mark.parametrize(
    ("text", "said"),
    [("|pos|0.2|l|", "box of its own"), ("pos 0.2 P A 9", '"9" is not'), ("pos 0.2 A P 9", '"9" is not')],
)
def test_a_letter_or_a_number_out_of_place_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read_callout(text)

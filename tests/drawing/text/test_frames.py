"""Feature control frames as people type them."""

from fractions import Fraction

import pytest

from cadcheck.drawing.text.callout import read_callout
from cadcheck.drawing.units import Units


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

from fractions import Fraction

import pytest

from cadcheck.drawing.standards.processes import (
    PROCESSES,
    process_named,
    processes_holding,
    tightest_tolerance,
)
from cadcheck.errors import InputError


# The bands are IT6, IT7, IT10 and IT5 from 18 to 30 mm.
@pytest.mark.parametrize(
    ("text", "band"),
    [("Reamed", "0.013"), (" TURNING", "0.021"), ("CNC-milling", "0.084"), ("ground", "0.009")],
)
def test_tightest_tolerance(text, band):
    assert tightest_tolerance(process_named(text), Fraction(25)) == Fraction(band)


@pytest.mark.parametrize("process", PROCESSES, ids=lambda process: process.name)
def test_a_process_holds_its_tightest_band_and_any_wider_but_none_narrower(process):
    size = Fraction(40)
    band = tightest_tolerance(process, size)
    assert process_named(process.name) is process
    assert process in processes_holding(size, band)
    assert process in processes_holding(size, 100 * band)
    assert process not in processes_holding(size, band - Fraction(1, 10**6))


def test_nothing_holds_a_band_finer_than_lapping_or_a_size_outside_the_table():
    assert [each.name for each in processes_holding(Fraction(25), Fraction("0.006"))] == ["lapping", "honing"]
    assert processes_holding(Fraction(25), Fraction("0.005")) == ()
    assert processes_holding(Fraction(0), Fraction(1)) == ()


def test_an_unknown_process_gets_the_nearest_name():
    with pytest.raises(InputError, match="Did you mean 'reaming'"):
        process_named("reeming")

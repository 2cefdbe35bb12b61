from fractions import Fraction

import pytest
from pytest import approx

from cadcheck.checks.mistakes import (
    GEOMETRIC_TOLERANCE_IGNORED,
    LINEAR_SUM_FOR_RSS,
    OFF_MIDPOINT,
    SIGN,
)
from tests.checks.stack.chains import CLIP, analysed, changed, stack


def limits(analysis, name):
    return tuple(map(float, analysis.values.links[name].limits))


@pytest.mark.parametrize(
    ("unknown", "require", "expected"),
    [
        # The other links give 5.2 ± 0.27.
        ({"size": "?"}, {"min": 0, "max": 0.7}, (4.77, 4.93)),
        ({"size": "?", "sensitivity": 2}, {"min": 0, "max": 0.7}, (2.385, 2.465)),
        ({"size": "? ±0.01"}, {"min": 0.1}, (4.81, 4.83)),
        ({"size": "? ±0.01"}, {"max": 1}, (4.47, 4.49)),
        ({"size": "? +0.02/0"}, {"min": 0}, (4.91, 4.93)),
        ({"size": "? ±0.01"}, {"min": 0, "max": 1}, (4.69, 4.71)),
        ({"size": "? ±0.08"}, {"min": 0, "max": 0.7}, (4.77, 4.93)),
    ],
)
def test_an_unknown_link(unknown, require, expected):
    analysis = analysed(changed(CLIP, "cap", **unknown), require=require)
    assert limits(analysis, "cap") == expected
    assert analysis.holds


def test_given_deviations_place_the_nominal():
    analysis = analysed(changed(CLIP, "cap", size="? +0.02/0"), require={"min": 0})
    assert analysis.values.links["cap"].callout == "4.91 +0.02/0"


@pytest.mark.parametrize(("size", "most", "missing"), [("?", 0.4, "0.14"), ("? ±0.1", 0.7, "0.04")])
def test_an_impossible_requirement_says_what_is_missing(size, most, missing):
    analysis = analysed(changed(CLIP, "cap", size=size), require={"min": 0, "max": most})
    assert analysis.holds is False
    assert analysis.values.missing_tolerance == Fraction(missing)
    assert f"{missing} of tolerance is missing" in analysis.summary


def test_a_link_left_with_no_tolerance_fails():
    analysis = analysed(changed(CLIP, "cap", size="?"), require={"min": 0, "max": 0.54})
    assert analysis.holds is False
    assert "no tolerance is left" in analysis.summary


def mistaken(links, mistake, block, key, **keys):
    return [
        float(getattr(getattr(values, block), key))
        for found, values in stack(links, **keys).mistaken_values()
        if found is mistake
    ]


def test_reworking_reverses_each_link_in_turn():
    assert mistaken(CLIP, SIGN, "worst_case", "min") == [-40.55, 11.85, 17.85, 9.85]


def test_reworking_adds_where_it_should_root():
    assert mistaken(CLIP, LINEAR_SUM_FOR_RSS, "rss", "tolerance") == [0.35]
    assert mistaken(CLIP, LINEAR_SUM_FOR_RSS, "statistical", "sigma") == approx([0.35 / 3])


def test_reworking_centres_an_unequal_tolerance_on_its_nominal():
    assert mistaken(["10 +5/-1"], OFF_MIDPOINT, "rss", "min") == [7, 5]
    assert mistaken(CLIP, OFF_MIDPOINT, "rss", "min") == []


def test_reworking_drops_a_zone_or_its_bonus():
    links = ["5 ±0.1", {"zone": "8-8.1 pos 0.2 M"}]
    assert set(mistaken(links, GEOMETRIC_TOLERANCE_IGNORED, "worst_case", "tolerance")) == {0.1, 0.2}


def test_reworking_finds_an_unknown_link_anew():
    mistaken_values = stack(
        ["10 +0.2/0", {"size": "? ±0.1", "direction": "-"}], require={"min": 0}
    ).mistaken_values()
    found = [values.links["link 2"].mean for mistake, values in mistaken_values if mistake is OFF_MIDPOINT]
    assert found[0] == Fraction("9.8")


def test_reworking_a_long_chain_is_bounded():
    assert len(mistaken(["1 ±0.1"] * 500, SIGN, "worst_case", "min")) == 5

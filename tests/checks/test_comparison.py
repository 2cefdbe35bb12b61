"""The comparison of analysis and measurement, with readings that are given and not gauged."""

import math

import pytest
from pytest import approx

from cadcheck import Fit, GeometryError, check
from cadcheck.checks import run
from cadcheck.checks.measurement import Measurement

# The play is 0.25 to 0.75.
FIT = {"hole": "10.25-10.5", "pin": "9.75-10", "require": {"min": 0}}


@pytest.fixture
def checked(monkeypatch):
    monkeypatch.setattr(run, "load_kernel", lambda: None)

    def with_readings(measurement, **keys):
        monkeypatch.setattr(Fit, "measure", lambda entry, options: measurement)
        return check(Fit(**FIT | keys))

    return with_readings


@pytest.mark.parametrize(("units", "mm"), [("mm", 1), ("in", 25.4)])
@pytest.mark.parametrize(
    ("error_mm", "verdict"),
    [(0.9e-6, "pass"), (-0.9e-6, "pass"), (1.1e-6, "disagree"), (-1.1e-6, "disagree")],
)
def test_the_two_must_agree_to_a_millionth_of_a_millimetre(checked, units, mm, error_mm, verdict):
    result = checked(Measurement({"min_play": 0.25, "max_play": 0.75 + error_mm / mm}), units=units)
    assert result.verdict == verdict
    assert [row.difference * mm for row in result.comparisons] == approx([0, error_mm], abs=1e-12)


@pytest.mark.parametrize(("least", "verdict"), [(0.375, "pass"), (0.376, "disagree"), (math.nan, "disagree")])
def test_a_quantity_may_have_its_own_margin(checked, least, verdict):
    assert checked(Measurement({"min_play": least}, margins={"min_play": 0.125})).verdict == verdict


def test_a_margin_for_one_quantity_does_not_excuse_another(checked):
    result = checked(Measurement({"min_play": 0.3, "max_play": 0.8}, margins={"min_play": 0.125}))
    assert result.summary.startswith("max_play is 0.75 by analysis but 0.8 on the solids")


def test_only_numbers_that_both_sides_give_are_compared(checked):
    result = checked(Measurement({"hole": {"mmc": 10.25}, "max_gap": 3.0, "fit": "clearance"}))
    assert [(row.quantity, row.analysis, row.measured) for row in result.comparisons] == [
        ("hole.mmc", 10.25, 10.25)
    ]


@pytest.mark.parametrize("require", [None, {"min": 0}, {"min": 1}])
@pytest.mark.parametrize("measurement", [Measurement({"min_play": 0.3}), Measurement({}, consistent=False)])
def test_a_disagreement_goes_before_any_other_verdict(checked, measurement, require):
    result = checked(measurement, require=require)
    assert (result.verdict, result.exit_status, result.advice) == ("disagree", 3, "")


@pytest.mark.parametrize(
    ("require", "on_the_solids", "verdict"),
    [
        (None, None, "none"),
        ({"min": 0}, None, "pass"),
        ({"min": 1}, None, "fail"),
        ({"min": 0}, False, "fail"),
        ({"min": 1}, True, "pass"),
    ],
)
def test_the_analysis_gives_the_verdict_unless_the_solids_give_one(checked, require, on_the_solids, verdict):
    summary = "" if on_the_solids is None else "Found on the solids."
    result = checked(Measurement({}, holds=on_the_solids, summary=summary), require=require)
    assert result.verdict == verdict
    assert result.summary == (summary or check(Fit(**FIT | {"require": require}), cad=False).summary)


def test_solids_that_cannot_be_measured_are_an_error_and_not_a_pass(monkeypatch):
    def fail(entry, options):
        raise GeometryError("no contact")

    monkeypatch.setattr(run, "load_kernel", lambda: None)
    monkeypatch.setattr(Fit, "measure", fail)
    with pytest.raises(GeometryError, match='fit "guide": no contact'):
        check(Fit(**FIT, name="guide"))

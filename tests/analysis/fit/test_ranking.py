"""The order and the figures of suggested fits."""

import pytest

from cadcheck.analysis.fit.suggest import Standard, suggest_fits
from cadcheck.analysis.fit.unknowns import Basis
from cadcheck.drawing.text.standard_sizes import read_standard_fit
from cadcheck.drawing.units import Units
from tests.analysis.given import bounds, exact


def test_the_json_of_a_near_miss():
    """25 H7/g6 has a play of 0.007 to 0.041, which is 0.001 outside these bounds at each end."""
    found = suggest_fits(exact(25), bounds(0.008, 0.04)).to_dict()
    assert {**found, "nearest": len(found["nearest"])} == {
        "nominal": 25,
        "units": "mm",
        "require": {"min": 0.008, "max": 0.04},
        "standard": "iso",
        "basis": "hole",
        "fits": [],
        "nearest": 3,
        "notes": [],
    }
    assert found["nearest"][0].pop("description").startswith("sliding")
    assert found["nearest"][0] == {
        "name": "H7/g6",
        "fit": "clearance",
        "hole": [25, 25.021],
        "shaft": [24.98, 24.993],
        "min_play": 0.007,
        "max_play": 0.041,
        "tolerance": 0.034,
        "miss": 0.002,
        "preferred": True,
    }


@pytest.mark.parametrize("required", [(0.007, 0.041), (0, 0.041), (None, -0.001), (0.11, None)])
def test_a_fit_that_touches_a_bound_is_suitable(required):
    found = suggest_fits(exact(25), bounds(*required))
    plays = {play for fit in found.fits for play in (fit.min_play, fit.max_play)}
    assert plays >= {exact(end) for end in required if end is not None}
    assert found.nearest == ()


def test_of_equally_wide_fits_the_preferred_come_first_and_then_the_best_centred():
    fits = suggest_fits(exact(25), bounds(-0.012, 0.06), preferred_only=False).fits
    names = [fit.name for fit in fits if fit.name.startswith("H7") and fit.name.endswith("6")]
    assert names[:4] == ["H7/g6", "H7/h6", "H7/fg6", "H7/f6"]


@pytest.mark.parametrize("basis", Basis)
def test_the_wider_search_pairs_a_hole_with_a_shaft_up_to_two_grades_finer(basis):
    names = {fit.name for fit in suggest_fits(exact(25), bounds(0), basis=basis, preferred_only=False).fits}
    assert {name for name in names if name.startswith("H8/h")} == {"H8/h8", "H8/h7", "H8/h6"}
    assert ("H8/e7" in names, "E8/h7" in names) == (basis is Basis.HOLE, basis is Basis.SHAFT)


@pytest.mark.parametrize(("units", "nominal"), [(Units.INCH, 2), (Units.MM, 50.8)])
def test_an_inch_fit_has_the_limits_of_its_class(units, nominal):
    fits = {
        fit.name: fit for fit in suggest_fits(exact(nominal), bounds(0), units, standard=Standard.ANSI).fits
    }
    assert (fits["RC5"].hole, fits["RC5"].shaft) == read_standard_fit("2 in RC5", units)
    assert fits["RC5"].description.startswith("medium running")
    assert fits["LC1"].description.startswith("locational clearance")


@pytest.mark.parametrize(("nominal", "noted"), [(500.126, False), (500.127, True)])
def test_the_note_on_one_source_starts_above_19_69_inches(nominal, noted):
    assert bool(suggest_fits(exact(nominal), bounds(0), standard=Standard.ANSI).notes) is noted
    assert suggest_fits(exact(nominal), bounds(0)).notes == ()


def test_each_standard_is_named():
    assert (Standard.ISO.label, Standard.ANSI.label) == ("ISO 286", "ANSI B4.1")

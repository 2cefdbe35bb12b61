from fractions import Fraction

import pytest

from cadcheck.analysis.fit.suggest import Standard, suggest_fits
from cadcheck.analysis.fit.unknowns import Basis
from cadcheck.drawing.size import Bounds
from cadcheck.drawing.text.standard_sizes import read_standard_fit
from cadcheck.drawing.units import Units


def names(rows):
    return [row["name"] for row in rows]


def test_fits_come_widest_first_with_their_limits(cli):
    # At 25 mm, H8/f7 has 0.020 to 0.074, H7/g6 0.007 to 0.041, and H9/d9 0.065 to 0.169.
    run = cli("suggest", 25, "--min", "0.007", "--max", "0.074", "--json")
    assert (run.status, names(run.json["fits"]), run.json["nearest"]) == (0, ["H8/f7", "H7/g6"], [])
    first = run.json["fits"][0]
    assert (first["hole"], first["shaft"], first["fit"]) == ([25, 25.033], [24.959, 24.98], "clearance")
    assert (first["min_play"], first["max_play"]) == (0.02, 0.074)


def test_interference_on_a_basic_shaft(cli):
    run = cli("suggest", "Ø25", "--min", "-50um", "--max", "-0,01", "--basis", "shaft", "--json")
    assert [(row["name"], row["hole"], row["fit"]) for row in run.json["fits"]] == [
        ("S7/h6", [24.952, 24.973], "interference")
    ]


@pytest.mark.parametrize("size", [("2", "--units", "in"), ("2 in",), ("2", "--standard", "ansi")])
def test_inches_take_the_inch_standard(cli, size):
    run = cli("suggest", *size, "--min", "0.0025", "--max", "0.0055", "--json")
    assert (run.json["units"], names(run.json["fits"])) == ("in", ["RC5"])


def test_a_basic_shaft_keeps_the_play_of_an_inch_fit():
    bounds = Bounds(Fraction("0.0025"), Fraction("0.0055"))
    (fit,) = suggest_fits(Fraction(2), bounds, Units.INCH, basis=Basis.SHAFT).fits
    assert (fit.shaft.hi, fit.min_play, fit.max_play) == (2, bounds.min, bounds.max)


def test_either_standard_works_in_the_other_units():
    (metric,) = suggest_fits(
        Fraction(1), Bounds(Fraction("0.0002"), Fraction("0.002")), Units.INCH, standard=Standard.ISO
    ).fits
    assert (metric.name, metric.min_play * Units.INCH.mm) == ("H7/g6", Fraction("0.007"))
    (inch,) = suggest_fits(
        Fraction("50.8"), Bounds(Fraction("0.0635"), Fraction("0.1397")), standard=Standard.ANSI
    ).fits
    assert inch.name == "RC5"


def test_the_nearest_misses_are_shown_when_nothing_holds(cli):
    arguments = ("suggest", 25, "--min", "0.008", "--max", "0.04")
    run = cli(*arguments, "--json")
    assert (run.status, run.json["fits"]) == (1, [])
    assert (run.json["nearest"][0]["name"], run.json["nearest"][0]["miss"]) == ("H7/g6", 0.002)
    text = cli(*arguments).out
    assert all(words in text for words in ("No preferred fit", "0.007 to 0.041", "--all"))
    assert "H6/fg6" in names(cli(*arguments, "--all", "--json").json["fits"])


@pytest.mark.parametrize("basis", Basis)
@pytest.mark.parametrize("nominal", ["0.1", "18", "700"])
def test_every_suggestion_reads_back_as_a_fit_that_holds(nominal, basis):
    bounds = Bounds(Fraction("-0.05"), Fraction("0.3"))
    fits = suggest_fits(Fraction(nominal), bounds, basis=basis, preferred_only=False).fits
    assert len(fits) > 10
    assert [fit.tolerance for fit in fits] == sorted((fit.tolerance for fit in fits), reverse=True)
    for fit in fits:
        hole, shaft = read_standard_fit(f"{nominal} {fit.name}", Units.MM)
        assert bounds.hold(hole.lo - shaft.hi, hole.hi - shaft.lo)
        assert min(hole.lo, shaft.lo) > 0


def test_sizes_with_one_source_are_flagged(cli):
    assert "one source" in cli("suggest", "20 in", "--min", 0).out
    assert "one source" not in cli("suggest", "19 in", "--min", 0).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("25",), "no bounds"),
        (("25", "--min", "0.05", "--max", "0.01"), "Swap"),
        (("25", "--min", "wide"), 'min: "wide"'),
        (("25 deg", "--min", "0"), "nominal"),
        (("1,250", "--min", "0"), "could mean"),
        (("0", "--min", "0"), "3150"),
        (("4000", "--min", "0"), "3150"),
        (("201 in", "--min", "0"), "200 in"),
    ],
)
def test_bad_input(cli, arguments, words):
    run = cli("suggest", *arguments)
    assert (run.status, run.out) == (2, "")
    assert words in run.err

"""Fits that are found from geometry."""

import cadquery as cq
import pytest

from cadcheck import Fit, check, export, measure
from tests.clashes.assemblies import box, plate, rod, save


def fits_in(path, **parts):
    survey = measure(save(path / "a.step", **parts), jobs=1)
    return [(fit.kind, *fit.parts, fit.internal, fit.external, fit.play, fit.offset) for fit in survey.fits]


def halved_plate():
    bore = cq.Workplane().moveTo(3, 0).threePointArc((0, 3), (-3, 0)).threePointArc((0, -3), (3, 0)).close()
    return box(30, 30, 10, (-15, -15, 0)).cut(bore.extrude(10, clean=False).val())


@pytest.mark.parametrize("holder", [plate, halved_plate, lambda: plate().toNURBS()])
def test_a_hole_is_found_once_however_it_is_made(holder, tmp_path):
    frame = cq.Location((5, 6, 7), (10, 20, 30))
    found = fits_in(tmp_path, pin=rod(5.9, at=(0.03, 0, -5)).moved(frame), plate=holder().moved(frame))
    assert found == [pytest.approx(("hole-pin", "plate", "pin", 6, 5.9, 0.1, 0.03), abs=1e-6)]


def test_a_slot_and_its_rail(tmp_path):
    guide = box(30, 40, 12, (-15, 0, 0)).cut(box(10, 40, 8, (-5, 0, 4)))
    found = fits_in(tmp_path, guide=guide, rail=box(10.02, 30, 20, (-5.01, 5, 5)))
    assert found == [("slot-rail", "guide", "rail", 10, 10.02, -0.02, 0)]


def test_a_bush_makes_two_fits_and_a_pin_short_of_its_hole_none(tmp_path):
    bush = rod(6, 10, (0, 0, 0)).cut(rod(5))
    found = fits_in(tmp_path, plate=plate(), bush=bush, pin=rod(4.9), stray=rod(5.9, 5, (0, 0, 15.5)))
    assert [fit[1:3] for fit in found] == [("plate", "bush"), ("bush", "pin")]


@pytest.mark.parametrize(
    "keys",
    [
        {"hole": "22-23 perp 1 M A", "pin": "18-19 perp 0.5 M A"},
        {"slot": "1.004-1.01 perp .001 M A", "rail": ".995-1", "units": "in"},
        {"fit": "25 H7/g6"},
    ],
)
def test_exported_parts_check_as_their_study_did(keys, cli, tmp_path):
    entry = Fit(**keys, name="fit")
    export(entry, tmp_path)
    study = tmp_path / "found.toml"
    (found,) = cli("measure", tmp_path / "study/fit/nominal.step", "--json", "--study", study).json["fits"]
    drawn = check(entry, cad=False).values
    plays = pytest.approx([drawn[key] * float(entry.units.mm) for key in ("min_play", "max_play")], abs=1e-6)
    assert [found["min_play"], found["max_play"]] == plays
    (again,) = check(study)
    assert [again.measured["min_play"], again.measured["max_play"]] == plays


def test_a_study_is_written_from_bare_geometry_and_never_over_a_file(cli, tmp_path):
    path, study = save(tmp_path / "a.step", plate=plate(), pin=rod(5.9)), tmp_path / "found.toml"
    cli("measure", path, "--study", study)
    (result,) = check(study, cad=False)
    assert (result.name, result.values["min_play"], result.verdict) == ("pin in plate", 0.1, "pass")
    assert cli("measure", path, "--study", study).status == 2

"""How each verdict reaches a CI server."""

from xml.etree import ElementTree

from cadcheck.analysis.fit.problem import FitProblem

FIT = '[[fit]]\nhole = "25.1-25.2"\npin = "24.9-25"\nrequire = { min = 0 }\n'


def test_solids_that_disagree_are_an_error(cli, write, tmp_path, monkeypatch):
    right = FitProblem.max_play.fget
    monkeypatch.setattr(FitProblem, "max_play", property(lambda problem: 2 * right(problem)))
    run = cli("check", write(FIT), "--junit", tmp_path / "junit.xml", "--json")
    assert (run.status, run.json["results"][0]["verdict"]) == (3, "disagree")
    root = ElementTree.parse(tmp_path / "junit.xml").getroot()
    assert [outcome.tag for outcome in root.find(".//testcase")] == ["error"]
    assert (root.get("tests"), root.get("errors")) == ("1", "1")


def test_only_a_pass_has_no_outcome(cli, write, tmp_path):
    study = FIT + FIT.replace("min = 0", "min = 1") + FIT.partition("require")[0]
    cli("check", write(study), "--no-cad", "--junit", tmp_path / "junit.xml")
    cases = ElementTree.parse(tmp_path / "junit.xml").findall(".//testcase")
    assert [[outcome.tag for outcome in case] for case in cases] == [[], ["failure"], ["skipped"]]

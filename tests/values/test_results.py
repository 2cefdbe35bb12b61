"""Typed results: their dictionaries, their attributes, their static types and their schema."""

import copy
import dataclasses
import json
import pickle
from fractions import Fraction

import jsonschema
import pytest

import cadcheck
from cadcheck import Fit, FitMeasured, FitValues, InputError, Stack, StackValues
from cadcheck.checks.kinds import entry_class
from cadcheck.checks.options import Options
from cadcheck.checks.schema import results_schema
from cadcheck.values.plain import plain
from tests.compatibility.surface import STORED
from tests.paths import MODELS

PIN = Fit(hole="22-23 perp 1 M", pin="18.1-19 perp 1 M")
LINKS = [{"name": "items", "size": "10 ±0.3"}, {"name": "cap", "size": "4 ±0.4", "direction": "-"}]
RARE = f"""
[[fit]]
hole = "22-23"
pin = "?"
require = {{ min = 0, max = 0.5 }}

[[fit]]
hole = "22-23 pos 0.2 M"
pin = "21-21.5"
monte_carlo = {{ draws = 1 }}

[[stack]]
links = [{{ size = "10 ±0.1" }}, {{ size = "?", direction = "-" }}]
require = {{ min = 0, max = 0.1 }}

[[stack]]
links = [{{ size = "10 ±0.1" }}]
require = {{ min = 0, max = 1 }}
allocate = {{}}

[[model]]
script = "{(STORED / "lid.py").as_posix()}"
dims = {{ post = "10 ±0.1", lid = "10.3 ±0.1" }}
measure = {{ gap = ["post", "lid"] }}
monte_carlo = {{ draws = 100 }}
"""


@pytest.fixture(scope="module")
def values():
    return cadcheck.check(PIN, cad=False).values


def test_values_are_still_dictionaries_of_plain_json(values):
    written = json.loads(json.dumps(values))
    assert isinstance(values, dict) and isinstance(values["hole"], dict)
    assert values == written and repr(values) == repr(written)
    assert (type(values["min_play"]), values["hole"]["limits"]) == (float, [22, 23])
    assert "min_gap" not in values and values.get("slot") is None
    assert (values | {"min_play": 7})["min_play"] == 7


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_keeps_its_attributes(values, copied):
    assert copied(values) == values
    assert copied(values).hole.zgt == [21, 23]


def test_figures_are_attributes(values):
    assert (values.min_play, values.max_play, values.pin.mmc) == (1, 4.9, 19)
    assert "min_play" in dir(values)
    with pytest.raises(AttributeError, match="Did you mean 'min_play'"):
        _ = values.min_paly
    assert getattr(values, "min_gap", "absent") == "absent"


def test_a_link_may_have_the_name_of_a_method():
    links = cadcheck.check(Stack(links=LINKS), cad=False).values.links
    assert (links["items"].share, links.cap.share) == pytest.approx((36, 64))
    assert [name for name, _ in links.items()] == ["items", "cap"]


def test_a_result_read_from_a_manifest_has_attributes(tmp_path):
    cadcheck.export(PIN, tmp_path)
    (entry,) = cadcheck.export(PIN, tmp_path).entries
    assert (entry.state, entry.result.values.hole.mmc, entry.result.measured.min_play) == ("fresh", 22, 1)
    assert FitMeasured.of(entry.result.measured).pin.limits == (18.1, 19)


def test_static_types(values):
    typed = FitValues.of(values)
    assert (typed.max_play, typed.min_gap, typed.pin.limits[0]) == (Fraction("4.9"), None, Fraction("18.1"))
    assert typed == PIN.analyse(Options(cad=False)).values
    with pytest.raises(dataclasses.FrozenInstanceError):
        typed.min_play = 0
    with pytest.raises(InputError, match="not StackValues"):
        StackValues.of(values)


def test_exact_figures_are_fractions_and_roots_are_floats():
    found = Stack(links=LINKS).analyse(Options(cad=False)).values
    assert (found.worst_case.tolerance, found.rss.tolerance) == (Fraction("0.7"), 0.5)
    assert (type(found.worst_case.min), type(found.rss.min)) == (Fraction, float)


def test_a_stack_with_no_solution_draws_itself_in_a_notebook():
    stack = Stack(links=[{"size": "10 ±0.1"}, {"size": "?"}], require={"min": 0, "max": 0.1})
    assert "0.1 of tolerance is missing" in cadcheck.check(stack, cad=False)._repr_html_()


def test_real_results_meet_the_schema_and_read_back_whole(cli, write):
    schema = cli("schema", "--results").json
    jsonschema.Draft202012Validator.check_schema(schema)
    documents = [
        cli("verify", STORED / "study.toml", "--json").json,
        cli("check", write(RARE), "--cross-check", "--json").json,
        cli("check", MODELS, "--no-cad", "--json").json,
        cli("check", MODELS / "pin-in-hole.toml", "--no-cad", "--sweep", "bore=x,22", "--json").json,
    ]
    for document in documents:
        jsonschema.validate(document, schema)
        for result in document["results"]:
            kind = entry_class(result["kind"])
            for side, types in (("values", "value_types"), ("measured", "measured_types")):
                if figures := result[side]:
                    read = [plain(each.of_or_none(figures)) for each in getattr(kind, types)]
                    assert json.dumps(figures) in map(json.dumps, read)


@pytest.mark.parametrize("wrong", [{"min_play": "1"}, {"min_play": None}, {"play": 1}, {"fit": "loose"}])
def test_the_schema_refuses_a_wrong_result(wrong):
    result = cadcheck.check(PIN, cad=False).to_dict()
    result["values"] |= wrong
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"format": 1, "results": [result]}, results_schema())

import json

import pytest

from cadcheck.errors import InputError
from cadcheck.values.plain import plain
from tests.checks.stack.chains import CLIP, CLIP_GAP, analysed, changed, stack


@pytest.mark.parametrize(
    ("links", "keys", "words"),
    [
        ([], {}, "the chain is empty"),
        (["1 ±0.1"] * 10_001, {}, "past the limit of 10,000"),
        (CLIP + CLIP[:1], {}, '2 links are named "housing"'),
        (changed(CLIP, "cap", sigma=-0.1), {}, 'link "cap": sigma -0.1 is negative'),
        (changed(CLIP, "cap", cp=1e-320), {}, "not a usable number"),
        (changed(CLIP, "cap", cost=0), {}, "greater than 0"),
        (changed(CLIP, "cap", tightest=-1), {}, "tightest: -1 is negative"),
        (changed(CLIP, "cap", direction="up"), {}, '"up" is not a direction'),
        (changed(CLIP, "cap", sensitivity=-1), {}, "both give the sign"),
        (changed(CLIP, "cap", zone="flatness 0.1"), {}, "a size and a zone"),
        (changed(CLIP, "cap", size="5 ±0.1 flatness 0.1"), {}, "a link of its own"),
        (changed(CLIP, "cap", size="2X 5 ±0.1"), {}, "once or 2 times"),
        (changed(CLIP, "cap", size="5 ±1 deg"), {}, "an angle in a chain of lengths"),
        (changed(CLIP, "cap", sizes="5"), {}, "Did you mean 'size'"),
        ([{"name": "a"}], {}, "no size"),
        ([{"zone": "pos 0.2 M"}], {}, "Put the size first"),
        ([{"zone": "flatness 0.1 par 0.2 A"}], {}, "not one known"),
        ([{"zone": -0.1}], {}, "zone"),
        ([{"float": {"hole": "5-5.1", "pin": "5.2-5.3"}}], {}, "does not float"),
        (["?", "?"], {"require": CLIP_GAP}, "both unknown"),
        (["?"], {"require": {"min": 0}}, "needs a requirement"),
        (["? ±0.1"], {}, "needs a requirement"),
        ([{"size": "?", "sensitivity": 0}], {"require": CLIP_GAP}, "sensitivity of 0"),
        (CLIP, {"monte_carlo": {"draws": 10**9 + 1}}, "past the limit of 1,000,000,000"),
        (["1 ±0.1"] * 21, {"monte_carlo": {"draws": 10**9}}, "draws × links"),
        (CLIP, {"monte_carlo": {"draws": 0}}, "draws"),
        (CLIP, {"monte_carlo": {"draws": True}}, "not a number"),
        (CLIP, {"monte_carlo": {"seed": -1}}, "seed"),
        (CLIP, {"allocate": {}}, "no requirement"),
        (CLIP, {"require": CLIP_GAP, "allocate": {"method": "statistical"}}, "cannot be"),
        (CLIP, {"require": CLIP_GAP, "allocate": {"recentre": "housng"}}, "Did you mean 'housing'"),
        (CLIP, {"require": {"min": 0}, "allocate": {"recentre": "cap"}}, "one bound has no centre"),
        ([{"zone": 1}], {"require": CLIP_GAP, "allocate": {"recentre": "link 1"}}, "no nominal to move"),
    ],
)
def test_bad_input_is_refused_with_its_cause(links, keys, words):
    with pytest.raises(InputError) as refused:
        stack(links, **keys)
    assert words in str(refused.value)


@pytest.mark.parametrize("size", ["1 ±0", "1 ±1e-29", "999999999 ±999999999"])
@pytest.mark.parametrize("sensitivity", [0, 6e-17, 1e9])
@pytest.mark.parametrize("method", [{}, {"method": "rss"}, {"method": "statistical", "ppm": 0}])
@pytest.mark.parametrize("bounds", [{"min": 2}, {"min": 1, "max": 1}, {"min": -1e9, "max": 1e-29}])
def test_extreme_figures_give_a_finite_result(size, sensitivity, method, bounds):
    links = [{"size": size, "sensitivity": sensitivity, "distribution": "triangular"}, "0 ±1e-20"]
    values = analysed(
        links, require=bounds | method, allocate={"exponent": 10}, monte_carlo={"draws": 2}
    ).values
    assert 0 <= json.loads(json.dumps(plain(values), allow_nan=False))["statistical"]["ppm"] <= 1e6


def test_the_command_line_names_the_file_the_stack_and_the_link(cli, write):
    study = write('[[stack]]\nname = "gap"\nlinks = [{ name = "shim", size = "1 ±0.1", sigma = -1 }]\n')
    run = cli("check", study, "--no-cad")
    assert run.status == 2
    assert all(word in run.err for word in ("study.toml", '"gap"', '"shim"', "negative"))

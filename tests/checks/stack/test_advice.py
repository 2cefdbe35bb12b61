import re

import pytest

from tests.checks.stack.chains import CLIP, CLIP_GAP, analysed, changed


@pytest.mark.parametrize(
    ("links", "method", "reasons"),
    [
        (CLIP, "rss", ["rss-assumptions-hold"]),
        (CLIP[:3], "worst-case", ["few-links", "dominant-link"]),
        (["1 ±0.1", "1 ±0.1", "1 ±0.1", "1 ±0"], "worst-case", ["few-links"]),
        (changed(CLIP, "cap", size="5 ±0.3"), "worst-case", ["dominant-link"]),
        (changed(CLIP, "cap", shift=0.02), "statistical", ["shifted-link"]),
        (changed(CLIP, "housing", distribution="uniform"), "statistical", ["non-normal-link"]),
        (changed(CLIP, "cap", cp=0.8), "statistical", ["incapable-link"]),
        (changed(CLIP, "cap", sigma=0.03), "statistical", ["incapable-link"]),
    ],
)
def test_the_method_follows_from_the_assumptions_broken(links, method, reasons):
    assert analysed(links).values.advice.present() == {"method": method, "reasons": tuple(reasons)}


def test_a_worst_case_that_holds_needs_no_statistics():
    assert analysed(CLIP, require={"min": -0.15}).values.advice.method == "worst-case"


def test_the_note_names_the_link_at_fault():
    (note,) = analysed(changed(CLIP, "cap", shift=0.02)).notes
    assert 'shifted off centre ("cap")' in note


@pytest.mark.parametrize("sensitivity", [1, -1, 3])
@pytest.mark.parametrize("bound", [{"min": 100}, {"max": -100}, {"min": 100, "max": 101.3}])
@pytest.mark.parametrize("method", [{}, {"method": "rss"}, {"method": "statistical", "ppm": 10}])
def test_the_advised_nominal_makes_the_stack_pass(sensitivity, bound, method):
    links = changed(CLIP, "housing", sensitivity=sensitivity)
    advice = analysed(links, require=bound | method).advice
    size = re.fullmatch(r'Change "housing" to (\S+ ±0.05)\.', advice)[1]
    assert analysed(changed(links, "housing", size=size), require=bound | method).holds


def test_one_link_is_tightened_where_that_is_enough():
    assert analysed(CLIP, require={"min": -0.1, "max": 0.5}).advice == 'Tighten "spacer" from ±0.12 to ±0.07.'


def test_a_fixed_link_is_never_advised():
    links = changed(changed(CLIP, "housing", fixed=True), "spacer", fixed=True)
    advice = analysed(links, require=CLIP_GAP).advice
    assert 'Change "plate" to 5.9 ±0.1' in advice
    assert "housing" not in advice
    assert "spacer" not in advice


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ({"size": "-5 ±0.1", "direction": "-"}, "adds to the result"),
        ({"zone": "pos 0.1 A B(M)"}, "Datum shift is not counted"),
        ({"float": {"hole": "6-6.1 pos 0.1 M", "pin": "5.8-5.9"}}, "counts sizes alone"),
    ],
)
def test_what_may_not_count_as_meant_is_noted(link, words):
    assert any(words in note for note in analysed([link]).notes)

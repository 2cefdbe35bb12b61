"""The figures of docs/validation.md."""

import math

import pytest
from pytest import approx

from cadcheck import Pattern, check, verify
from tests.checks.stack.chains import MOTOR, stack
from tests.paths import MODELS

TEXTBOOK = MODELS / "textbook"


def test_the_motor():
    result = check(stack(MOTOR, units="in"))
    for found in (result.values, result.measured):
        assert (found["mean"], found["worst_case"]["min"], found["worst_case"]["max"]) == (
            0.0615,
            -0.034,
            0.157,
        )
    assert [round(result.values[method]["tolerance"], 5) for method in ("rss", "mrss")] == [0.03808, 0.05047]


def test_the_screw_with_no_projected_zone():
    callouts = {"hole": "8.15-8.4 pos 0.2 M", "fastener": "6.2-6.35 pos 0.4"}
    result = check(Pattern(joint="fixed", at=[[0, 0], [60, 0]], thickness=12, depth=8, **callouts))
    assert (result.values["min_hole"], result.measured["min_play"]) == (8.15, 0)
    assert result.measured["as_built"]["min_play"] == approx(6.35 - 6.35 * math.hypot(1, 0.4 / 8), abs=1e-6)
    assert any("really lean leave a play of -0.0079" in note for note in result.notes)


@pytest.mark.parametrize(
    ("problem", "quantity", "printed", "right"),
    [
        ("misprinted-slot", "slot.zgt", "28.8", [25.4, 25.8]),
        ("largest-hole", "hole.mmc", "10.1", 9.9),
        ("rounded-too-early", "statistical.min", "-0.016", -0.0175),
        ("resultant-condition", "max_play", "3.1", 2.3),
    ],
)
def test_printed_errors(problem, quantity, printed, right):
    (result,) = verify(TEXTBOOK / f"{problem}.toml", cad=False)
    answer = result.answers[quantity]
    assert (printed in answer.claimed, answer.right, answer.correct) == (True, False, approx(right))

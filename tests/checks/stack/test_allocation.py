import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import minimize

from tests.checks.stack.chains import CLIP, CLIP_GAP, analysed, changed, stack

CENTRED = {"recentre": "housing"}
ROWS = st.lists(
    st.fixed_dictionaries(
        {
            "band": st.sampled_from([0.02, 0.05, 0.13, 0.4]),
            "sensitivity": st.sampled_from([1, -1, 0.3, -3]),
            "cost": st.sampled_from([1, 0.2, 7]),
            "tightest": st.sampled_from([0, 0, 0.011, 0.0437, 0.09]),
            "fixed": st.sampled_from([False, False, False, True]),
        }
    ),
    min_size=1,
    max_size=5,
)
METHODS = st.sampled_from(["worst-case", "rss"])


def links_of(rows):
    return [
        {"size": f"0 ±{row['band']}"} | {key: value for key, value in row.items() if key != "band"}
        for row in rows
    ]


@given(ROWS, METHODS, st.sampled_from([0.5, 1, 2]))
def test_the_optimum_is_that_of_a_general_optimiser(rows, method, exponent):
    budget, power = 0.3101, 1 if method == "worst-case" else 2
    allocate = {"method": method, "exponent": exponent}
    found = analysed(links_of(rows), require={"max": budget}, allocate=allocate).values.allocation
    now, factor, cost = (np.array([row[key] for row in rows]) for key in ("band", "sensitivity", "cost"))
    ranges = np.array([[row["band"]] * 2 if row["fixed"] else [row["tightest"] or 1e-6, 10] for row in rows])

    def spare(logs):
        return 1 - np.linalg.norm(factor * np.exp(logs), power) / budget

    assert found.feasible == (spare(np.log(ranges[:, 0])) >= 0)
    if found.feasible:
        best = minimize(
            lambda logs: np.log(cost @ (now / np.exp(logs)) ** exponent / cost.sum()),
            np.log(ranges[:, 0]),
            bounds=np.log(ranges),
            constraints={"type": "ineq", "fun": spare},
            method="SLSQP",
            options={"ftol": 1e-12, "maxiter": 500},
        )
        assert found.cost_ratio == approx(math.exp(best.fun), rel=1e-5)
        bands = [float(link.tolerance) for link in found.links.values()]
        assert bands == approx(np.exp(best.x), rel=5e-3)


@given(ROWS, METHODS, st.sampled_from([{}, {"recentre": "link 1"}]))
def test_the_callouts_make_a_stack_that_passes(rows, method, recentre):
    require = {"min": -0.31, "max": 0.7, "method": method}
    found = analysed(links_of(rows), require=require, allocate=recentre).values.allocation
    if not found.feasible:
        return
    pairs = list(zip(rows, found.links.values(), strict=True))
    redrawn = [{"size": link.callout, "sensitivity": row["sensitivity"]} for row, link in pairs]
    again = analysed(redrawn, require=require)
    assert again.holds
    assert found.holds
    assert again.values.worst_case == found.worst_case
    for row, link in pairs:
        least = row["band"] if row["fixed"] else row["tightest"]
        assert least - 1e-12 <= link.rounded_tolerance <= link.tolerance + 1e-12


def test_centring_the_clip_halves_its_cost():
    placed = analysed(CLIP, require=CLIP_GAP, allocate={})
    centred = analysed(CLIP, require=CLIP_GAP, allocate=CENTRED)
    # With equal costs the least total is (Σ√h)² over the budget.
    least = sum(map(math.sqrt, (0.05, 0.1, 0.12, 0.08))) ** 2 / 4
    assert placed.values.allocation.cost_ratio == approx(least / 0.1)
    assert placed.values.allocation.centred_cost_ratio == approx(least / 0.2)
    assert any("a saving of 50%" in note for note in placed.notes)
    assert centred.values.allocation.cost_ratio == approx(least / 0.2)
    assert centred.values.allocation.links["housing"].mean == Fraction("20.3")
    assert centred.holds is False
    assert '"housing" 20.3 ±0.038' in centred.advice


def test_slack_is_given_back_and_a_round_optimum_stays_round():
    found = analysed(["1 ±0.01"] * 3, require={"min": 2.7}, allocate={}).values.allocation
    assert [link.callout for link in found.links.values()] == ["1 ±0.1"] * 3
    assert found.cost_ratio == approx(0.1)


@pytest.mark.parametrize(
    ("links", "reason", "words"),
    [
        (changed(CLIP, "housing", size="20 ±0.05"), "mean-outside", "the mean, 0,"),
        (changed(CLIP, "plate", fixed=True), "fixed-links", '"plate"'),
        (changed(CLIP, "cap", tightest="±0.11"), "tightest-limits", "need ±0.11 of a budget of ±0.1"),
    ],
)
def test_an_impossible_allocation_says_why_and_whether_centring_helps(links, reason, words):
    analysis = analysed(links, require=CLIP_GAP, allocate={})
    assert analysis.values.allocation.reason == reason
    assert any("No allocation can work" in note and words in note for note in analysis.notes)
    assert any("make an allocation possible" in note for note in analysis.notes)


def test_a_zone_is_called_out_as_a_frame_without_its_bonus():
    found = analysed([{"zone": "8-8.1 pos Ø0.4 M A"}], require={"max": 0.15}, allocate={}).values.allocation
    assert found.links["link 1"].callout == "8-8.1 ⌖ Ø0.2 Ⓜ A"


def test_an_rss_allocation_is_not_advised_for_a_worst_case_requirement():
    analysis = analysed(CLIP, require=CLIP_GAP, allocate={"method": "rss"})
    assert "cheapest" not in analysis.advice
    assert any("do not meet the requirement" in note for note in analysis.notes)


def test_any_tolerances_can_be_priced():
    entry = stack(changed(CLIP, "cap", cost=5), require=CLIP_GAP)
    problem = entry.allocation_problem(entry.problem())
    assert problem.cost_ratio([0.05, 0.1, 0.12, 0.04]) == approx(13 / 8)
    assert problem.cost_ratio([0.05, 0.1, 0.12, 0]) == math.inf

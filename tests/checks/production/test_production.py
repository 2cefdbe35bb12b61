"""Capability, charts and drift, against tables and closed forms."""

import math
from fractions import Fraction
from statistics import NormalDist

import numpy as np
import pytest

from cadcheck.analysis.spc.chart_factors import range_factors
from cadcheck.analysis.spc.control_chart import Rule, control_charts, run_signals
from cadcheck.analysis.spc.drift import drifts
from cadcheck.checks.production.analyse import review_production, tightest_half_band
from cadcheck.checks.production.samples import read_samples
from cadcheck.checks.stack.entry import Stack
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError


def review(folder, **link):
    stack = Stack(links=[{"name": "a", **link}], require={"min": 9.7, "max": 10.3}, folder=folder)
    stated = stack.question()
    return review_production(stack, stated.varying, stated.bounds)


# From "Factors for Constructing Control Charts", credited in docs/production.md.
@pytest.mark.parametrize(
    ("size", "d2", "d3"), [(2, 1.128, 0.853), (5, 2.326, 0.864), (10, 3.078, 0.797), (20, 3.735, 0.729)]
)
def test_range_factors(size, d2, d3):
    assert range_factors(size) == pytest.approx((d2, d3), abs=5e-4)


def test_xbar_r_limits_match_the_tabulated_a2_and_d4():
    charts = control_charts([(1, 2, 3, 4, 5), (2, 3, 4, 5, 6)])
    assert charts.location.upper[0] == pytest.approx(3.5 + 0.577 * 4, abs=2e-3)
    assert charts.range.upper[0] == pytest.approx(2.114 * 4, abs=4e-3)


@pytest.mark.parametrize(
    ("scores", "rule"),
    [
        ([0, -3.1], Rule.BEYOND_LIMITS),
        ([2.1, 0, 2.1], Rule.TWO_OF_THREE),
        ([1.1, 1.1, 0, 1.1, 1.1], Rule.FOUR_OF_FIVE),
        ([-0.1] * 8, Rule.EIGHT_ON_ONE_SIDE),
        ([-0.3, -0.2, -0.1, 0.1, 0.2, 0.3], Rule.SIX_IN_A_TREND),
    ],
)
def test_run_rules(scores, rule):
    assert [(signal.point, signal.rule) for signal in run_signals(scores)] == [(len(scores), rule)]


@pytest.mark.parametrize("shape", [(50, 1), (25, 5), (2000, 1)])
def test_drift_is_found_and_stable_records_are_left_alone(shape):
    rng = np.random.default_rng(1)
    assert sum(drifts(rng.normal(size=shape).tolist()) for _ in range(100)) <= 1
    wear = np.linspace(0, 3, shape[0])[:, None]
    assert sum(drifts((rng.normal(size=shape) + wear).tolist()) for _ in range(20)) >= 19


def test_indices_and_predicted_rejects(tmp_path):
    (tmp_path / "s.csv").write_text("value\n10.0\n10.1\n10.2\n")
    found = review(tmp_path, size="10 ±0.3", samples="s.csv")
    block, within = found.per_term["a"]["samples"], 0.1 * math.sqrt(math.pi) / 2
    expected = [0.1 / within, 0.2 / 3 / within, 1, 2 / 3]
    assert [block[key] for key in ("cp", "cpk", "pp", "ppk")] == pytest.approx(expected, rel=1e-3)
    rejects = 1e6 * (NormalDist().cdf(-2) + NormalDist().cdf(-4))
    assert found.values["production"]["predicted"]["ppm"] == pytest.approx(rejects)
    assert found.values["production"]["designed"]["ppm"] == pytest.approx(2699.8, abs=0.1)


def test_a_process_that_cannot_hold_the_tolerance(tmp_path):
    found = review(tmp_path, size="25 H7", process="drilled")
    assert (found.per_term["a"]["it_grade"], found.per_term["a"]["process_holds"]) == ("IT7", False)
    assert "Drilling cannot" in found.notes[0]
    ((link, term),) = Stack(links=[{"size": "25 H7", "process": "turning"}]).question().varying
    assert tightest_half_band(link, term, Units.MM) == Fraction("0.0105")


@pytest.mark.parametrize("size", ["0 ±0.1", "30 ±1 deg", "9000 ±1"])
def test_no_grade_outside_the_table(tmp_path, size):
    assert review(tmp_path, size=size, process="turning").per_term["a"] == {"process": "turning"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1,5\n2,5\n", ((1.5,), (2.5,))),
        ("Shaft log\n\nNo,Operator,Bore (in)\n1,A,1\n2,B,2\n", ((25.4,), (50.8,))),
        ("subgroup,value\nA,1\nA,2\nB,3\n,4\n", ((1, 2), (3, 4))),
        ("sample;x1;x2\n1;1;2\n2;3;4\n", ((1, 2), (3, 4))),
        ("b,a\n1,2\n3,4\n", ((2,), (4,))),
    ],
)
def test_layouts_of_samples(tmp_path, text, expected):
    (tmp_path / "s.csv").write_text(text)
    assert read_samples(tmp_path / "s.csv", "a", Units.MM).subgroups == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("b,c\n1,2\n3,4", "could be in"),
        ("value\n10\nten", "row 3"),
        ("value\n10", "at least two"),
        ("value\n.39\n.4", "far from"),
    ],
)
def test_bad_samples(tmp_path, text, cause):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        review(tmp_path, size="10 ±0.3", samples="s.csv")

"""Comparing the analysis with the measurement, and giving the verdict."""

from cadcheck.checks.analysis import Analysis
from cadcheck.checks.measurement import Measurement
from cadcheck.checks.result import Comparison, Verdict
from cadcheck.drawing.numbers import show
from cadcheck.values.plain import is_number, leaves


def compare(analysis: Analysis, measurement: Measurement, margin: float) -> tuple[Comparison, ...]:
    """Compare every number that both sides give under one name. `margin` is in the entry's units."""
    values = dict(leaves(analysis.values))
    return tuple(
        Comparison(path, float(value), float(measured), measurement.margins.get(path, margin))
        for path, measured in leaves(measurement.measured)
        if is_number(measured) and is_number(value := values.get(path))
    )


def judge(
    analysis: Analysis, measurement: Measurement, comparisons: tuple[Comparison, ...]
) -> tuple[Verdict, str]:
    for row in comparisons:
        if not row.agrees:
            return Verdict.DISAGREE, (
                f"{row.quantity} is {show(row.analysis)} by analysis but {show(row.measured)} on the solids. "
                "Trust neither until the cause is found."
            )
    if not measurement.consistent:
        return Verdict.DISAGREE, "Two ways of measuring the solids differ: see the notes."
    holds = analysis.holds if measurement.holds is None else measurement.holds
    verdict = Verdict.NONE if holds is None else Verdict.PASS if holds else Verdict.FAIL
    return verdict, measurement.summary or analysis.summary

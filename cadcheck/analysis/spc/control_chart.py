"""Individuals and X-bar/R charts, with the Western Electric rules."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise
from statistics import fmean

from cadcheck.analysis.spc.chart_factors import range_factors
from cadcheck.analysis.statistics.term import SIGMAS


class ChartKind(StrEnum):
    INDIVIDUALS = "individuals"
    XBAR_R = "xbar-r"


class Rule(StrEnum):
    BEYOND_LIMITS = "beyond-limits"
    TWO_OF_THREE = "2-of-3-beyond-2-sigma"
    FOUR_OF_FIVE = "4-of-5-beyond-1-sigma"
    EIGHT_ON_ONE_SIDE = "8-on-one-side"
    SIX_IN_A_TREND = "6-rising-or-falling"


# Each rule as (m, n, k): m of n consecutive points lie more than k sigma from the centre, on the same side.
_ZONES = {
    Rule.BEYOND_LIMITS: (1, 1, SIGMAS),
    Rule.TWO_OF_THREE: (2, 3, 2),
    Rule.FOUR_OF_FIVE: (4, 5, 1),
    Rule.EIGHT_ON_ONE_SIDE: (8, 8, 0),
}
_TREND = 6


@dataclass(frozen=True)
class Signal:
    point: int  # The number of the point that completes the pattern, counted from 1.
    rule: Rule


@dataclass(frozen=True)
class Chart:
    """One control chart. Each point has its own centre and limits, since subgroups may differ in size."""

    points: tuple[float, ...]
    centre: tuple[float, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]
    signals: tuple[Signal, ...]


@dataclass(frozen=True)
class ControlCharts:
    kind: ChartKind
    sigma_within: float
    location: Chart
    range: Chart


def control_charts(subgroups: Sequence[Sequence[float]]) -> ControlCharts:
    """The charts of two or more values, in the order of production.

    If every subgroup has one value, they are an individuals chart and a moving-range chart.
    """
    grouped = any(len(group) > 1 for group in subgroups)
    spans = subgroups if grouped else list(pairwise(group[0] for group in subgroups))
    ranges = tuple(max(span) - min(span) for span in spans)
    factors = [range_factors(len(span)) if len(span) > 1 else (0.0, 0.0) for span in spans]
    sigma = fmean(width / d2 for width, (d2, _) in zip(ranges, factors, strict=True) if d2)
    upper = tuple((d2 + SIGMAS * d3) * sigma for d2, d3 in factors)
    lower = tuple(max(d2 - SIGMAS * d3, 0) * sigma for d2, d3 in factors)
    signals = tuple(
        Signal(index + 1, Rule.BEYOND_LIMITS)
        for index, width in enumerate(ranges)
        if not lower[index] <= width <= upper[index]
    )
    spread = Chart(ranges, tuple(d2 * sigma for d2, _ in factors), lower, upper, signals)
    kind = ChartKind.XBAR_R if grouped else ChartKind.INDIVIDUALS
    return ControlCharts(kind, sigma, _location(subgroups, sigma), spread)


def _location(subgroups: Sequence[Sequence[float]], sigma: float) -> Chart:
    centre = fmean(value for group in subgroups for value in group)
    points = tuple(map(fmean, subgroups))
    errors = [sigma / math.sqrt(len(group)) for group in subgroups]
    scores = [(point - centre) / error for point, error in zip(points, errors, strict=True) if error]
    return Chart(
        points,
        (centre,) * len(points),
        tuple(centre - SIGMAS * error for error in errors),
        tuple(centre + SIGMAS * error for error in errors),
        tuple(run_signals(scores)),
    )


def run_signals(scores: Sequence[float]) -> Iterator[Signal]:
    """The rules that the points break.

    `scores` are their distances from the centre line, in standard errors.
    """
    for end, score in enumerate(scores, 1):
        side = math.copysign(1, score)
        for rule, (count, among, beyond) in _ZONES.items():
            recent = scores[max(end - among, 0) : end]
            if abs(score) > beyond and sum(side * other > beyond for other in recent) >= count:
                yield Signal(end, rule)
        steps = [after - before for before, after in pairwise(scores[max(end - _TREND, 0) : end])]
        if end >= _TREND and (min(steps) > 0 or max(steps) < 0):
            yield Signal(end, Rule.SIX_IN_A_TREND)

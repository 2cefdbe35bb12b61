"""The spread of a gap in production, against its requirement and its worst-case and RSS ranges."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray

from cadcheck.analysis.statistics.sums import Statistical
from cadcheck.analysis.statistics.term import Distribution
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds
from cadcheck.figures import drafting, svg
from cadcheck.figures.axis import Axis
from cadcheck.values.text import show_ppm

_TOP, _BASE, _ROW = 34, 150, 32
_REACH = 4.5  # Standard deviations drawn each side of the mean.
_BINS = 90  # Each side of the mean.


@dataclass(frozen=True)
class Spread:
    """One term of the sum."""

    distribution: Distribution
    sigma: float  # Times its sensitivity.


@dataclass(frozen=True)
class Range:
    name: str
    low: float
    high: float


def density(spreads: Sequence[Spread]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Distances from the mean, and the density of the sum at each, by convolving the terms."""
    step = _REACH * math.hypot(*(spread.sigma for spread in spreads)) / _BINS
    offsets = np.linspace(-_BINS * step, _BINS * step, 2 * _BINS + 1, dtype=np.float64)
    normal = math.hypot(*(each.sigma for each in spreads if each.distribution is Distribution.NORMAL))
    shares = np.exp(-0.5 * (offsets / max(normal, step / 100)) ** 2)
    for spread in spreads:
        flats = {Distribution.UNIFORM: [math.sqrt(3)], Distribution.TRIANGULAR: [math.sqrt(1.5)] * 2}
        for half in flats.get(spread.distribution, []) if spread.sigma else []:
            covered = (half * abs(spread.sigma) / step + 0.5 - np.abs(offsets / step)).clip(0, 1)
            shares = np.convolve(shares, covered / covered.sum(), "same")
    return offsets, shares / shares.sum() / step


def distribution_plot(
    spreads: Sequence[Spread],
    statistical: Statistical,
    ranges: Sequence[Range],
    bounds: Bounds | None,
    title: str,
) -> Markup:
    required = [float(end) for end in ((bounds.min, bounds.max) if bounds else ()) if end is not None]
    mean, reach = statistical.mean, 3.5 * statistical.sigma
    ends = [end for each in ranges for end in (each.low, each.high)]
    axis = Axis.round_values([mean - reach, mean + reach, *ends, *required], 16, svg.WIDTH - 16)
    foot = _BASE + 10 + _ROW * len(ranges)
    marks = list(_requirement(bounds, axis, foot)) if bounds else []
    if any(spread.sigma for spread in spreads):
        marks += _curve(spreads, mean, bounds or Bounds(), axis)
    marks.append(svg.line((axis(mean), _TOP), (axis(mean), _BASE), stroke_dasharray="2 3"))
    marks += [_range(each, _BASE + _ROW * number, axis) for number, each in enumerate(ranges, 1)]
    return svg.figure(f"Distribution of the {title}", foot + 44, [*marks, axis.along_foot(foot, title)])


def spread_words(statistical: Statistical) -> str:
    words = f"Mean {show(statistical.mean, 5)}, σ {show(statistical.sigma, 5)}"
    indices = {"Cp": statistical.cp, "Cpk": statistical.cpk}
    words += "".join(f", {name} {index:.2f}" for name, index in indices.items() if index is not None)
    if statistical.ppm is not None:
        words += f"; {show_ppm(statistical.ppm)} outside the requirement"
    return words + "."


def _requirement(bounds: Bounds, axis: Axis, foot: float) -> Iterator[Markup]:
    left = axis.start if bounds.min is None else axis(float(bounds.min))
    right = axis.end if bounds.max is None else axis(float(bounds.max))
    yield svg.shape([svg.corners(left, _TOP - 10, right, foot)], svg.PALE_GREEN, opacity=0.7)
    for end, x in ((bounds.min, left), (bounds.max, right)):
        if end is not None:
            yield svg.line((x, _TOP - 10), (x, foot), stroke_dasharray="6 3")
    words = f"required: {bounds}"
    yield svg.text(svg.kept_inside((left + right) / 2, words), 12, words, "middle", font_weight="bold")


def _curve(spreads: Sequence[Spread], mean: float, bounds: Bounds, axis: Axis) -> Iterator[Markup]:
    offsets, heights = density(spreads)
    values, rises = mean + offsets, (_BASE - _TOP) * heights / heights.max()

    def area(low: float, high: float) -> list[list[svg.Point]]:
        places = [low, *values[(values > low) & (values < high)].tolist(), high]
        top = [(axis(x), _BASE - float(np.interp(x, values, rises, 0, 0))) for x in places]
        return [[(axis(low), _BASE), *top, (axis(high), _BASE)]]

    yield svg.shape(area(axis.low, axis.high), svg.PALE_BLUE, stroke=svg.BLUE, stroke_width=1.3)
    for low, high in ((axis.low, bounds.min), (bounds.max, axis.high)):
        if low is not None and high is not None:
            tail = area(float(low), float(high))
            yield svg.shape(tail, svg.RED) + drafting.hatching(tail, 1, "#fff", 4)


def _range(each: Range, y: float, axis: Axis) -> Markup:
    left, right = axis(each.low), axis(each.high)
    words = f"{each.name} {show(each.low, 5)} to {show(each.high, 5)}"
    bar = svg.line((left, y), (right, y), stroke_width=2.5)
    stops = Markup().join(svg.line((x, y - 5), (x, y + 5), stroke_width=1.5) for x in (left, right))
    return svg.label(svg.kept_inside((left + right) / 2, words), y - 13, words) + bar + stops

"""The loop diagram: each link as an arrow from the end of the last, and the gap that closes the loop."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from markupsafe import Markup

from cadcheck.figures import drafting, svg
from cadcheck.figures.axis import Axis

_ROW = 34
_SHORTEST = 12  # An arrow shorter than its head is drawn as a diamond.


@dataclass(frozen=True)
class Leg:
    words: str
    length: float  # With its sign.


def loop_diagram(legs: Sequence[Leg], closing: str) -> Markup:
    ends = [0.0, *accumulate(leg.length for leg in legs)]
    axis = Axis.round_values(ends, 12, svg.WIDTH - 12, margin=0.05)
    xs, foot = [axis(end) for end in ends], 30 + _ROW * len(legs)
    marks, labels = [drafting.thin((xs[0], 22), (xs[0], foot + 6))], []
    for number, (leg, start, end) in enumerate(zip(legs, xs, xs[1:], strict=False)):
        y = 30 + _ROW * number
        marks += [drafting.thin((end, y - 6), (end, y + _ROW + 6)), _arrow(start, end, y)]
        words = svg.shortened(leg.words, svg.WIDTH - 8)
        labels.append(svg.label(svg.kept_inside((start + end) / 2, words), y - 12, words))
    marks.append(drafting.dimension((xs[0], foot), (xs[-1], foot), svg.BLUE))
    middle = svg.kept_inside((xs[0] + xs[-1]) / 2, f"{closing}  ")
    labels.append(svg.label(middle, foot + 17, closing, fill=svg.BLUE, font_weight="bold"))
    return svg.figure(f"Loop diagram of {len(legs)} links, closed by {closing}", foot + 30, marks + labels)


def _arrow(start: float, end: float, y: float) -> Markup:
    line = svg.line((start, y), (end, y), stroke_width=1.8)
    if abs(end - start) < _SHORTEST:
        return line + svg.shape(
            [[(end - 5, y), (end, y - 5), (end + 5, y), (end, y + 5)]], "#fff", stroke=svg.INK
        )
    return line + svg.element("circle", cx=start, cy=y, r=2.5) + drafting.arrowhead((end, y), (start, y))

"""A linear axis with round ticks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from markupsafe import Markup

from cadcheck.figures import svg


@dataclass(frozen=True)
class Axis:
    """Values from `low` to `high`, drawn from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    @classmethod
    def round_values(cls, values: Iterable[float], start: float, end: float, margin: float = 0.08) -> "Axis":
        listed = list(values)
        low, high = min(listed), max(listed)
        pad = margin * (high - low) or 0.01 * abs(high) or 1.0
        return cls(low - pad, high + pad, start, end)

    def __call__(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)

    def ticks(self, most: int = 6) -> list[tuple[float, str]]:
        """The position and the label of each tick."""
        least = (self.high - self.low) / most
        power = math.floor(math.log10(least))
        step = next(size * 10.0**power for size in (1, 2, 5, 10) if size * 10.0**power >= least)
        decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
        numbers = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(self(n * step), f"{n * step:.{decimals}f}".replace("-", "−")) for n in numbers]

    def along_foot(self, y: float, title: str) -> Markup:
        drawn = svg.line((self.start, y), (self.end, y))
        longest = max(svg.text_width(words) for _, words in self.ticks())
        for x, words in self.ticks(6 if longest < 55 else 3):
            drawn += svg.line((x, y), (x, y + 4)) + svg.text(x, y + 14, words, "middle", fill=svg.MUTED)
        return drawn + svg.text((self.start + self.end) / 2, y + 32, title, "middle", fill=svg.MUTED)

    def as_grid(self, left: float, right: float, most: int = 6) -> Markup:
        """Horizontal grid lines, labelled at the left."""
        return Markup().join(
            svg.line((left, y), (right, y), stroke=svg.RULE, stroke_width=0.7)
            + svg.text(left - 5, y, words, "end", fill=svg.MUTED, font_size=12)
            for y, words in self.ticks(most)
        )

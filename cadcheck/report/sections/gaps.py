"""The walls that face each other in a section, and the sizes that can be dimensioned on it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from cadcheck.precision import KERNEL_MM
from cadcheck.report.sections.cut import Loops, Section

# A size is drawn as a dimension between two walls that are within this share of it apart. Leaning walls
# are a little further apart, straight across, than their size.
SPAN_SHARE = 0.02
# A gap in a section is the one that the gauge read if the two differ by less than this.
_SAME_GAP_MM = 1e-5


@dataclass(frozen=True)
class Span:
    """A horizontal distance in a section. If it ends before it starts, it is an overlap."""

    start: float
    end: float
    level: float

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Gaps:
    """The gaps between the sliding parts and the fixed ones, at the height of every corner of the section."""

    ahead: tuple[Span, ...] = ()
    behind: tuple[Span, ...] = ()


def crossings(loops: Loops, level: float) -> list[float]:
    """Where a horizontal line enters and leaves a face, from left to right."""
    found: list[float] = []
    for loop in loops:
        following = np.roll(loop, -1, axis=0)
        crossed = (loop[:, 1] > level) != (following[:, 1] > level)
        (x, y), (next_x, next_y) = loop[crossed].T, following[crossed].T
        found += (x + (level - y) / (next_y - y) * (next_x - x)).tolist()
    return sorted(found)


def facing_gaps(section: Section, moving: Collection[int]) -> Gaps:
    ahead, behind = [], []
    for level in _levels(section):
        sliding: list[Span] = []
        fixed: list[Span] = []
        for index, loops in enumerate(section.faces):
            ends = crossings(loops, level)
            (sliding if index in moving else fixed).extend(
                Span(start, end, level) for start, end in zip(ends[::2], ends[1::2], strict=True)
            )
        for part in sliding:
            before = [Span(part.end, wall.start, level) for wall in fixed if wall.end > part.end]
            after = [Span(wall.end, part.start, level) for wall in fixed if wall.start < part.start]
            ahead += sorted(before, key=lambda gap: abs(gap.length))[:1]
            behind += sorted(after, key=lambda gap: abs(gap.length))[:1]
    return Gaps(tuple(ahead), tuple(behind))


def gap_of(gaps: Collection[Span], travel: float) -> Span | None:
    """The gap that gives this travel, nearest the plane's origin; None if the section misses it."""
    same = [gap for gap in gaps if abs(gap.length - travel) < _SAME_GAP_MM]
    return min(same, key=lambda gap: np.hypot(gap.end, gap.level), default=None)


def span_of(loops: Loops, level: float, size: float) -> Span | None:
    """The width of material or of air in a face that is this size, nearest the plane's origin."""
    spans = [Span(start, end, level) for start, end in pairwise(crossings(loops, level))]
    same = [span for span in spans if abs(span.length - size) <= SPAN_SHARE * size]
    return min(same, key=lambda span: min(abs(span.start), abs(span.end)), default=None)


def _levels(section: Section) -> Iterator[float]:
    """The heights at which to look for gaps: just above and below each corner, clear of horizontal edges."""
    corners = [loop[:, 1] for loops in section.faces for loop in loops]
    for low, high in pairwise(np.unique(np.concatenate([[0.0], *corners]).round(9)).tolist()):
        if high - low > 10 * KERNEL_MM:
            yield from (low + KERNEL_MM, high - KERNEL_MM)

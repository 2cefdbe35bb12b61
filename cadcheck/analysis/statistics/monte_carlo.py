"""Seeded random assemblies. Each block of draws has its own stream, so threads do not change the result."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING

from cadcheck.analysis.statistics.sums import process_mean, spread_half_width
from cadcheck.analysis.statistics.term import Distribution, Term
from cadcheck.drawing.size import Bounds
from cadcheck.workers import core_count

if TYPE_CHECKING:
    import numpy as np

    from cadcheck.analysis.arrays import Array

# A standard normal variable lies within this of zero 95 times in 100.
Z_95 = 1.959963984540054
# Monte Carlo draws come in blocks that fit a core's cache. Changing this changes what every seed gives.
BLOCK_DRAWS = 32_768

# Each thread gets this many blocks at a time. More would use more memory and delay Ctrl-C.
_BLOCKS_PER_THREAD = 64


@dataclass(frozen=True)
class Tally:
    """The statistics of some draws. The draws themselves are not kept."""

    draws: int
    mean: float
    squares: float  # The sum of squared distances from the mean.
    min: float
    max: float
    rejects: int

    @classmethod
    def of(cls, values: Array, least: float, most: float) -> Tally:
        """Summarise `values`, and count those outside `least` to `most`. The array is overwritten."""
        import numpy as np

        mean, lowest, highest = float(values.mean()), float(values.min()), float(values.max())
        below = np.count_nonzero(values < least) if lowest < least else 0
        above = np.count_nonzero(values > most) if highest > most else 0
        values -= mean
        values *= values
        return cls(len(values), mean, float(values.sum()), lowest, highest, int(below + above))

    def merged(self, other: Tally) -> Tally:
        draws, step = self.draws + other.draws, other.mean - self.mean
        return Tally(
            draws,
            self.mean + step * other.draws / draws,
            self.squares + other.squares + step**2 * self.draws * other.draws / draws,
            min(self.min, other.min),
            max(self.max, other.max),
            self.rejects + other.rejects,
        )

    @property
    def sigma(self) -> float:
        return math.sqrt(self.squares / max(self.draws - 1, 1))


def share_interval(count: int, draws: int) -> tuple[float, float]:
    """The 95% Wilson score interval of the share `count` / `draws`."""
    centre = (count + Z_95**2 / 2) / (draws + Z_95**2)
    half = Z_95 * math.sqrt(count * (draws - count) / draws + Z_95**2 / 4) / (draws + Z_95**2)
    return centre - half if count else 0.0, centre + half if count < draws else 1.0


def seeded_generator(seed: int, stream: int = 0) -> np.random.Generator:
    """One of the independent streams of a seed."""
    import numpy as np

    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(stream,))))


def draw_sizes(term: Term, generator: np.random.Generator, count: int) -> Array:
    """Random sizes from the term's process, without its sensitivity. Sizes outside the limits are kept."""
    return float(term.process_mean) + _scale(term) * _standard_draws(term.distribution, generator, count)


def simulate(
    sample: Callable[[np.random.Generator, int], Array],
    bounds: Bounds | None,
    draws: int,
    seed: int,
    jobs: int | None = None,
    centre: Fraction = Fraction(0),
) -> Tally:
    """The statistics of `centre` plus the values of `sample(generator, count)`.

    `sample` must return a new array each time, because the array is overwritten.
    """
    least = -math.inf if bounds is None or bounds.min is None else float(bounds.min - centre)
    most = math.inf if bounds is None or bounds.max is None else float(bounds.max - centre)

    def block(index: int) -> Tally:
        count = min(BLOCK_DRAWS, draws - index * BLOCK_DRAWS)
        return Tally.of(sample(seeded_generator(seed, index), count), least, most)

    threads = min(jobs or core_count(), core_count())
    blocks, batch = range(math.ceil(draws / BLOCK_DRAWS)), threads * _BLOCKS_PER_THREAD
    tally = Tally(0, 0.0, 0.0, math.inf, -math.inf, 0)
    with ThreadPoolExecutor(threads) as pool:  # NumPy draws without the interpreter's lock.
        for first in blocks[::batch]:
            tally = reduce(Tally.merged, pool.map(block, blocks[first : first + batch]), tally)
    return Tally(
        draws, centre + tally.mean, tally.squares, centre + tally.min, centre + tally.max, tally.rejects
    )


def simulate_sum(
    terms: Sequence[Term],
    bounds: Bounds | None,
    draws: int,
    seed: int,
    jobs: int | None = None,
    offset: Fraction = Fraction(0),
) -> Tally:
    """The statistics of `offset` plus the terms.

    Each term is drawn separately, so this checks the convolution.
    """
    import numpy as np

    scales = [(term.distribution, term.sensitivity * _scale(term)) for term in terms]

    def deviations(generator: np.random.Generator, count: int) -> Array:
        total = np.zeros(count)
        for distribution, scale in scales:
            drawn = _standard_draws(distribution, generator, count)
            drawn *= scale
            total += drawn
        return total

    return simulate(deviations, bounds, draws, seed, jobs, process_mean(terms, offset))


def _scale(term: Term) -> float:
    return term.sigma if term.distribution is Distribution.NORMAL else float(spread_half_width(term))


def _standard_draws(distribution: Distribution, generator: np.random.Generator, count: int) -> Array:
    """Values about zero, with a standard deviation of one if normal, else with a half-width of one."""
    if distribution is Distribution.NORMAL:
        return generator.standard_normal(count)
    if distribution is Distribution.UNIFORM:
        return generator.uniform(-1, 1, count)
    return generator.random(count) - generator.random(count)

"""Virtual builds: features drawn at random, with the errors that their callouts allow."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock
from typing import Generic, Protocol, TypeVar

import numpy as np

from cadcheck.analysis.fit.problem import Side
from cadcheck.analysis.pattern.best_pose import Places, Reals
from cadcheck.analysis.statistics.monte_carlo import Tally, draw_sizes, simulate
from cadcheck.analysis.statistics.term import SIGMAS, Distribution, Term
from cadcheck.drawing.size import Bounds
from cadcheck.precision import MEASURED_DECIMALS

# This many of the tightest virtual builds are kept, to be built as solids and measured.
_TIGHTEST_BUILT = 3

Made = TypeVar("Made")
Made_co = TypeVar("Made_co", covariant=True)

# A circular normal error exceeds this many standard deviations in 0.27% of parts, as a size exceeds three.
_ROUND_SIGMAS = math.sqrt(-2 * math.log(math.erfc(SIGMAS / math.sqrt(2))))


@dataclass(frozen=True)
class Process:
    """How a feature varies in production. Its axis has the same kind of distribution as its size."""

    side: Side
    term: Term

    def sizes(self, generator: np.random.Generator, shape: tuple[int, ...]) -> Reals:
        return draw_sizes(self.term, generator, math.prod(shape)).reshape(shape)

    def offsets(self, generator: np.random.Generator, sizes: Reals) -> Places:
        """Random offsets from the middle of the zone.

        Each size has its own zone, which includes its bonus.
        """
        size = self.side.feature.size
        zones = [float(self.side.feature.allowed(self.side.frame, limit)) for limit in size.limits]
        if not any(zones):
            return np.zeros(sizes.shape, complex)
        radii = np.interp(sizes, [float(size.lo), float(size.hi)], zones) / 2
        return radii * self.errors(generator, sizes.shape)

    def errors(self, generator: np.random.Generator, shape: tuple[int, ...]) -> Places:
        """Random errors in a zone of radius one.

        The zone is a disc for an axis and a line for a centre plane.
        """
        in_disc = self.side.feature.kind.round
        if self.term.distribution is Distribution.NORMAL:
            x = generator.standard_normal(shape)
            drawn = (
                (x + 1j * generator.standard_normal(shape)) / _ROUND_SIGMAS if in_disc else x / SIGMAS + 0j
            )
            return np.asarray(drawn / float(self.term.cp or 1))
        # The radius has the density rᵃ⁻¹ (1 − r)ᵇ⁻¹. Here a is 2 for a disc, and b is 2 for a triangular
        # process.
        radii = generator.beta(1 + in_disc, 1 + (self.term.distribution is Distribution.TRIANGULAR), shape)
        turns = generator.random(shape) if in_disc else generator.integers(2, size=shape) / 2
        return np.asarray(radii * np.exp(2j * np.pi * turns))


class Factory(Protocol[Made_co]):
    @property
    def batch(self) -> int:
        """How many builds to make at once."""

    def make(self, generator: np.random.Generator, count: int) -> tuple[Reals, Callable[[int], Made_co]]:
        """The plays of some new builds, and a function that describes one of them."""


@dataclass(frozen=True)
class VirtualBuilds(Generic[Made]):
    tally: Tally
    assembled: int
    tightest: tuple[tuple[float, Made], ...]  # The tightest builds with their plays, the least play first.


def build_virtually(
    factory: Factory[Made], bounds: Bounds, draws: int, seed: int, jobs: int | None
) -> VirtualBuilds[Made]:
    tightest: list[tuple[float, Made]] = []
    assembled, lock = 0, Lock()

    def batch(generator: np.random.Generator, count: int) -> Reals:
        nonlocal assembled
        plays, describe = factory.make(generator, count)
        # Rounding keeps a play of zero from being slightly negative.
        plays = plays.round(MEASURED_DECIMALS) + 0.0
        few = np.argpartition(plays, min(_TIGHTEST_BUILT, count) - 1)[:_TIGHTEST_BUILT]
        with lock:
            assembled += int(np.count_nonzero(plays >= 0))
            full = len(tightest) == _TIGHTEST_BUILT
            tightest.extend(
                [(float(plays[i]), describe(i)) for i in few if not full or plays[i] <= tightest[-1][0]]
            )
            # Equal plays are sorted by the builds themselves, so the order of the threads has no effect.
            tightest[:] = sorted(tightest, key=lambda each: (each[0], repr(each[1])))[:_TIGHTEST_BUILT]
        return plays

    def block(generator: np.random.Generator, count: int) -> Reals:
        starts = range(0, count, factory.batch)
        return np.concatenate([batch(generator, min(factory.batch, count - start)) for start in starts])

    tally = simulate(block, bounds, draws, seed, jobs)
    return VirtualBuilds(tally, assembled, tuple(tightest))

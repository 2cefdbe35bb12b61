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

# So many of the tightest virtual builds are made as solids.
TIGHTEST_BUILT = 3


Made = TypeVar("Made")
Made_co = TypeVar("Made_co", covariant=True)

# A circular normal error passes this many standard deviations as seldom as a size passes three: 0.27%.
_ROUND_SIGMAS = math.sqrt(-2 * math.log(math.erfc(SIGMAS / math.sqrt(2))))


@dataclass(frozen=True)
class Process:
    """How a feature is made. Its axis varies over its zone as its size does over its limits."""

    side: Side
    term: Term

    def sizes(self, generator: np.random.Generator, shape: tuple[int, ...]) -> Reals:
        return draw_sizes(self.term, generator, math.prod(shape)).reshape(shape)

    def offsets(self, generator: np.random.Generator, sizes: Reals) -> Places:
        """From the middle of the zone that each size earns, bonus included."""
        size = self.side.feature.size
        zones = [float(self.side.feature.allowed(self.side.frame, limit)) for limit in size.limits]
        if not any(zones):
            return np.zeros(sizes.shape, complex)
        radii = np.interp(sizes, [float(size.lo), float(size.hi)], zones) / 2
        return radii * self.errors(generator, sizes.shape)

    def errors(self, generator: np.random.Generator, shape: tuple[int, ...]) -> Places:
        """In a zone of radius one: a disc for an axis, a line for a centre plane."""
        in_disc = self.side.feature.kind.round
        if self.term.distribution is Distribution.NORMAL:
            x = generator.standard_normal(shape)
            drawn = (
                (x + 1j * generator.standard_normal(shape)) / _ROUND_SIGMAS if in_disc else x / SIGMAS + 0j
            )
            return np.asarray(drawn / float(self.term.cp or 1))
        # The radius has the density rᵃ⁻¹ (1 − r)ᵇ⁻¹: level or peaked, over a line or a disc.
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
    tightest: tuple[tuple[float, Made], ...]  # With their plays, the least first.


def build_virtually(
    factory: Factory[Made], bounds: Bounds, draws: int, seed: int, jobs: int | None
) -> VirtualBuilds[Made]:
    tightest: list[tuple[float, Made]] = []
    assembled, lock = 0, Lock()

    def batch(generator: np.random.Generator, count: int) -> Reals:
        nonlocal assembled
        plays, describe = factory.make(generator, count)
        plays = plays.round(MEASURED_DECIMALS) + 0.0  # Line to line assembles.
        few = np.argpartition(plays, min(TIGHTEST_BUILT, count) - 1)[:TIGHTEST_BUILT]
        with lock:
            assembled += int(np.count_nonzero(plays >= 0))
            full = len(tightest) == TIGHTEST_BUILT
            tightest.extend(
                [(float(plays[i]), describe(i)) for i in few if not full or plays[i] <= tightest[-1][0]]
            )
            # Ties go by the builds themselves, so that the order of the threads cannot matter.
            tightest[:] = sorted(tightest, key=lambda each: (each[0], repr(each[1])))[:TIGHTEST_BUILT]
        return plays

    def block(generator: np.random.Generator, count: int) -> Reals:
        starts = range(0, count, factory.batch)
        return np.concatenate([batch(generator, min(factory.batch, count - start)) for start in starts])

    tally = simulate(block, bounds, draws, seed, jobs)
    return VirtualBuilds(tally, assembled, tuple(tightest))

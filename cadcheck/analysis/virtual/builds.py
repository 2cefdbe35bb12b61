"""Makes many random assemblies, counts those that go together, and keeps the tightest."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock
from typing import Generic, Protocol, TypeVar

import numpy as np

from cadcheck.analysis.arrays import Array
from cadcheck.analysis.statistics.monte_carlo import Tally, simulate
from cadcheck.drawing.size import Bounds
from cadcheck.precision import MEASURED_DECIMALS

# This many of the tightest virtual builds are kept, to be built as solids and measured.
_TIGHTEST_BUILT = 3

Made = TypeVar("Made")
Made_co = TypeVar("Made_co", covariant=True)


class Factory(Protocol[Made_co]):
    @property
    def batch(self) -> int:
        """How many builds to make at once."""

    def make(self, generator: np.random.Generator, count: int) -> tuple[Array, Callable[[int], Made_co]]:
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

    def batch(generator: np.random.Generator, count: int) -> Array:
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

    def block(generator: np.random.Generator, count: int) -> Array:
        starts = range(0, count, factory.batch)
        return np.concatenate([batch(generator, min(factory.batch, count - start)) for start in starts])

    tally = simulate(block, bounds, draws, seed, jobs)
    return VirtualBuilds(tally, assembled, tuple(tightest))

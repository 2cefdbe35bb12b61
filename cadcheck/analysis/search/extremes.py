"""The least and greatest value of a function of toleranced sizes, in few evaluations where it is near linear.

Points are in half-bands from the midpoints, so the limits are the box from −1 to 1.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from itertools import product

import numpy as np
from numpy.typing import NDArray

from cadcheck.analysis.formula.evaluate import Array
from cadcheck.analysis.search.climb import Climb, Function
from cadcheck.analysis.statistics.monte_carlo import seeded_generator

# A sensitivity is the slope between the two limits while the bend there is below this share of it, which
# keeps its error near the square of that. Otherwise it is taken over the small step.
BEND_OF_SLOPE = 0.005
SLOPE_STEP = 0.01
# The search goes further when a corner is off its prediction by this share of the whole range.
CORNER_MISMATCH = 0.02


class Doubt(StrEnum):
    """Why the corners that the sensitivities point to may not be the extremes."""

    TURNS = "turns"  # The result turns back inside one dimension's limits.
    INTERACTS = "interacts"  # The dimensions' effects do not add up.
    CONTACT = "contact"  # The contact moves to another face.


@dataclass(frozen=True)
class Effort:
    noise: float  # A change below this means nothing.
    step: float  # Of gradients.
    scatter: int
    climbs: int
    budget: float  # Evaluations for the further search.
    always: bool = False  # Search further even with no doubt.


@dataclass(frozen=True)
class Extreme:
    point: Array
    value: float


@dataclass(frozen=True)
class Findings:
    centre: float
    slopes: Array  # At the centre, for each half-band.
    chords: Array  # Half of the change from limit to limit.
    least: Extreme
    greatest: Extreme
    doubts: tuple[Doubt, ...]
    off_line: float  # The furthest that any value lay from the straight-line model.
    finished: bool  # False where the further search ran out of evaluations.
    points: Array  # All that were tried, with their values.
    values: Array

    @property
    def range(self) -> float:
        return self.greatest.value - self.least.value

    @property
    def nonlinearity(self) -> float:
        return self.off_line / self.range if self.range > 0 else 0.0


class _SpentError(Exception):
    pass


class Search:
    """Builds the centre, each limit alone, the two worst corners and two others: 2n + 5 points."""

    def __init__(self, function: Function, count: int, effort: Effort) -> None:
        self._function, self._count, self._effort = function, count, effort
        self._known: dict[bytes, tuple[Array, float]] = {}
        self._most = np.inf
        self._random = seeded_generator(0)

    def run(
        self,
        hints: Sequence[Array] = (),
        curved: Sequence[int] = (),
        moved: Callable[[], bool] = lambda: False,
    ) -> Findings:
        """`hints` are tried too, and `curved` dimensions get a small step. `moved` tells of a new contact."""
        axes, noise = np.eye(self._count), self._effort.noise
        star = self._values(np.vstack([np.zeros(self._count), axes, -axes]))
        centre, (above, below) = float(star[0]), np.split(star[1:], 2)
        chords, bends = (above - below) / 2, (above + below) / 2 - centre
        slopes = self._slopes(chords, bends, curved)
        doubts = [Doubt.TURNS] if np.any(2 * np.abs(bends) > np.abs(chords) + noise) else []
        if self._corners_surprise(centre, chords, bends, hints):
            doubts.append(Doubt.INTERACTS)
        finished = True
        if doubts or self._effort.always or (moved() and self._off_line(centre, slopes) > noise):
            finished = self._search_further()
        if moved() and self._off_line(centre, slopes) > noise:
            doubts.append(Doubt.CONTACT)
        extremes, off_line = (self._best(-1), self._best(1)), self._off_line(centre, slopes)
        return Findings(centre, slopes, chords, *extremes, tuple(doubts), off_line, finished, *self._tried())

    def _values(self, points: Array) -> Array:
        rows = points + 0.0  # Adding zero gives -0.0 the bytes of 0.0.
        new = {row.tobytes(): row for row in rows if row.tobytes() not in self._known}
        if new and len(self._known) >= self._most:
            raise _SpentError
        if new:
            values = self._function(np.array(list(new.values())))
            self._known |= {key: (row, value) for (key, row), value in zip(new.items(), values, strict=True)}
        return np.array([self._known[row.tobytes()][1] for row in rows])

    def _tried(self) -> tuple[Array, Array]:
        points, values = zip(*self._known.values(), strict=True)
        return np.array(points), np.array(values)

    def _best(self, sign: int) -> Extreme:
        """Of points that tie, the one nearest a corner."""
        points, values = self._tried()
        tied = np.flatnonzero(sign * values >= (sign * values).max() - self._effort.noise / 100)
        index = tied[(np.abs(points[tied]) == 1).sum(axis=1).argmax()]
        return Extreme(points[index], float(values[index]))

    def _off_line(self, centre: float, slopes: Array) -> float:
        points, values = self._tried()
        return float(np.abs(values - centre - points @ slopes).max())

    def _slopes(self, chords: Array, bends: Array, curved: Sequence[int]) -> Array:
        again = np.abs(bends) > BEND_OF_SLOPE * np.abs(chords) + self._effort.noise
        again[list(curved)] = True
        slopes = chords.copy()
        if again.any():
            steps = np.eye(self._count)[again] * SLOPE_STEP
            above, below = np.split(self._values(np.vstack([steps, -steps])), 2)
            slopes[again] = (above - below) / (2 * SLOPE_STEP)
        return np.where(np.abs(slopes - chords) <= self._effort.noise, chords, slopes)  # Less noisy.

    def _corners_surprise(self, centre: float, chords: Array, bends: Array, hints: Sequence[Array]) -> bool:
        """Build the worst corners and some others. Whether they belie the dimensions' separate effects."""
        noise = self._effort.noise
        top = np.where(chords < -noise, -1.0, 1.0)
        other = top * self._random.permutation(np.resize([1.0, -1.0], self._count))
        corners = np.vstack([top, -top, other, -other, *self._idle_corners(top, np.abs(chords) <= noise)])
        values = self._values(np.vstack([corners, *hints]))[: len(corners)]
        mismatch = float(np.abs(values - centre - corners @ chords - bends.sum()).max())
        if mismatch > CORNER_MISMATCH * np.ptp(values) + noise:
            return True
        if mismatch > noise:  # A weak dimension may act the other way at the corners.
            flips = 1 - 2 * np.eye(self._count)[np.abs(chords) <= 2 * mismatch]
            self._values(np.vstack([top * flips, -top * flips]))
        return bool(max(self._best(1).value - values[0], values[1] - self._best(-1).value) > noise)

    def _idle_corners(self, top: Array, idle: NDArray[np.bool_]) -> list[Array]:
        """Dimensions that do nothing alone may together bring another face into contact."""
        if not idle.any():
            return []
        patterns = self._corners(int(idle.sum()), self._effort.scatter // 2)
        corners = np.vstack([np.tile(sign * top, (len(patterns), 1)) for sign in (1, -1)])
        corners[:, idle] = np.vstack([patterns, patterns])
        return [corners]

    def _corners(self, count: int, most: int) -> Array:
        if 2**count <= most:
            return np.array(list(product((1.0, -1.0), repeat=count)))
        return np.vstack(
            [np.ones(count), -np.ones(count), self._random.choice([1.0, -1.0], (most - 2, count))]
        )

    def _search_further(self) -> bool:
        effort = self._effort
        inside = self._random.uniform(-1, 1, (effort.scatter // 2, self._count))
        self._values(np.vstack([self._corners(self._count, effort.scatter), inside]))
        finished = []
        for sign in (-1, 1):
            self._most = len(self._known) + effort.budget / 2
            with suppress(_SpentError):
                self._climb(sign)
                finished.append(sign)
        return len(finished) == 2

    def _climb(self, sign: int) -> None:
        effort = self._effort

        def climb(start: Array) -> None:
            Climb(lambda rows: sign * self._values(rows), effort.step, effort.noise).run(start)

        points, values = self._tried()
        points = points[np.argsort(-sign * values, kind="stable")]
        for _ in range(effort.climbs):
            if len(points):
                climb(points[0])
                points = points[np.abs(points - points[0]).max(axis=1) >= 1]  # The next starts elsewhere.
        # A climb stops at a corner even where the opposite limit of one dimension is better still.
        for _ in range(self._count):
            best = self._best(sign)
            self._values(best.point * (1 - 2 * np.eye(self._count)))
            if sign * (self._best(sign).value - best.value) <= effort.noise:
                break
            climb(self._best(sign).point)

"""Finds the least and the greatest value of a function of toleranced sizes.

A nearly linear function needs few evaluations. Each size is measured in half-bands from its midpoint, so its
limits are −1 and 1.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from itertools import product

import numpy as np
from numpy.typing import NDArray

from cadcheck.analysis.arrays import Array
from cadcheck.analysis.search.climb import Climb, Function
from cadcheck.analysis.statistics.monte_carlo import seeded_generator

# A sensitivity is the slope from limit to limit, if the curve departs from that line by less than this share
# of its rise. The error is then about the square of this share.
_BEND_OF_SLOPE = 0.005
# Where the curve bends more, the sensitivity is taken over this step on each side of the midpoint.
_SLOPE_STEP = 0.01
# The search is widened when a corner differs from its prediction by this share of the whole range.
_CORNER_MISMATCH = 0.02


class Doubt(StrEnum):
    """A reason why the extremes may not lie at the corners that the sensitivities predict."""

    TURNS = "turns"  # The result rises and then falls, or the reverse, inside one dimension's limits.
    INTERACTS = "interacts"  # The dimensions' effects do not add up.
    CONTACT = "contact"  # The contact moves to another face.


@dataclass(frozen=True)
class Effort:
    """How thoroughly to search."""

    noise: float  # A change smaller than this is ignored.
    step: float  # The step for numerical gradients.
    scatter: int  # How many corners the wider search tries.
    climbs: int  # From how many points it climbs to each extreme.
    budget: float  # The most evaluations that the climbs may use.
    always: bool = False  # Use the wider search even if nothing is in doubt.


@dataclass(frozen=True)
class Extreme:
    point: Array
    value: float


@dataclass(frozen=True)
class Findings:
    centre: float
    slopes: Array  # The sensitivities at the centre, for each half-band.
    chords: Array  # Half of the change from limit to limit.
    least: Extreme
    greatest: Extreme
    doubts: tuple[Doubt, ...]
    off_line: float  # The largest distance of any value from the linear model.
    finished: bool  # False if the wider search used up its evaluations.
    points: Array  # Every point that was tried. `values` has the value at each.
    values: Array

    @property
    def range(self) -> float:
        return self.greatest.value - self.least.value

    @property
    def nonlinearity(self) -> float:
        return self.off_line / self.range if self.range > 0 else 0.0


class _BudgetSpentError(Exception):
    """The search has used up its evaluations."""


class Search:
    """Tries the centre, each limit alone, the two worst corners and two other corners: 2n + 5 points.

    If those show that the function is not linear, it searches more widely.
    """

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
        """Find the extremes.

        The points in `hints` are also tried. The dimensions in `curved` get their sensitivity from a small
        step. `moved` says whether the contact has moved to another face.
        """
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
            raise _BudgetSpentError
        if new:
            values = self._function(np.array(list(new.values())))
            self._known |= {key: (row, value) for (key, row), value in zip(new.items(), values, strict=True)}
        return np.array([self._known[row.tobytes()][1] for row in rows])

    def _tried(self) -> tuple[Array, Array]:
        points, values = zip(*self._known.values(), strict=True)
        return np.array(points), np.array(values)

    def _best(self, sign: int) -> Extreme:
        """The greatest value so far, or the least if `sign` is −1.

        A tie goes to the point nearest a corner.
        """
        points, values = self._tried()
        tied = np.flatnonzero(sign * values >= (sign * values).max() - self._effort.noise / 100)
        index = tied[(np.abs(points[tied]) == 1).sum(axis=1).argmax()]
        return Extreme(points[index], float(values[index]))

    def _off_line(self, centre: float, slopes: Array) -> float:
        points, values = self._tried()
        return float(np.abs(values - centre - points @ slopes).max())

    def _slopes(self, chords: Array, bends: Array, curved: Sequence[int]) -> Array:
        again = np.abs(bends) > _BEND_OF_SLOPE * np.abs(chords) + self._effort.noise
        again[list(curved)] = True
        slopes = chords.copy()
        if again.any():
            steps = np.eye(self._count)[again] * _SLOPE_STEP
            above, below = np.split(self._values(np.vstack([steps, -steps])), 2)
            slopes[again] = (above - below) / (2 * _SLOPE_STEP)
        # The chord has less rounding error.
        return np.where(np.abs(slopes - chords) <= self._effort.noise, chords, slopes)

    def _corners_surprise(self, centre: float, chords: Array, bends: Array, hints: Sequence[Array]) -> bool:
        """Try the worst corners and some others. Return True if the separate effects do not predict them."""
        noise = self._effort.noise
        top = np.where(chords < -noise, -1.0, 1.0)
        other = top * self._random.permutation(np.resize([1.0, -1.0], self._count))
        corners = np.vstack([top, -top, other, -other, *self._idle_corners(top, np.abs(chords) <= noise)])
        values = self._values(np.vstack([corners, *hints]))[: len(corners)]
        mismatch = float(np.abs(values - centre - corners @ chords - bends.sum()).max())
        if mismatch > _CORNER_MISMATCH * np.ptp(values) + noise:
            return True
        if mismatch > noise:  # A dimension with a small effect may act in the opposite direction at a corner.
            flips = 1 - 2 * np.eye(self._count)[np.abs(chords) <= 2 * mismatch]
            self._values(np.vstack([top * flips, -top * flips]))
        return bool(max(self._best(1).value - values[0], values[1] - self._best(-1).value) > noise)

    def _idle_corners(self, top: Array, idle: NDArray[np.bool_]) -> list[Array]:
        """Corners of the dimensions that have no effect alone. Together they may cause a new contact."""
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
            with suppress(_BudgetSpentError):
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
                # The next climb starts far from this one.
                points = points[np.abs(points - points[0]).max(axis=1) >= 1]
        # A climb stops at a corner even if the opposite limit of one dimension is better, so try those.
        for _ in range(self._count):
            best = self._best(sign)
            self._values(best.point * (1 - 2 * np.eye(self._count)))
            if sign * (self._best(sign).value - best.value) <= effort.noise:
                break
            climb(self._best(sign).point)

"""Virtual builds of a hole pattern, each solved for its best pose."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadcheck.analysis.arrays import Array, Places
from cadcheck.analysis.pattern.best_pose import best_poses, least_play
from cadcheck.analysis.pattern.problem import Axis, Build, PatternProblem
from cadcheck.analysis.virtual.process import Process

# So many holes, over all builds, are solved at once: they fit a core's cache. A change here changes the
# results for every seed.
_HOLES_AT_ONCE = 32_768
# With fewer builds at once than this, Python's overhead would be greater than the arithmetic.
_FEWEST_AT_ONCE = 512


@dataclass(frozen=True)
class _Drawn:
    """Random features. Each array has a row for each hole and a column for each build."""

    sizes: Array
    centres: Places
    leans: Places

    def axes(self, build: int) -> tuple[Axis, ...]:
        return tuple(map(Axis, *(each[:, build].tolist() for each in (self.sizes, self.centres, self.leans))))


@dataclass(frozen=True)
class PatternFactory:
    problem: PatternProblem
    hole: Process
    fastener: Process
    mate: Process | None = None

    @property
    def batch(self) -> int:
        return max(_HOLES_AT_ONCE // len(self.problem.places), _FEWEST_AT_ONCE)

    def make(self, generator: np.random.Generator, count: int) -> tuple[Array, Callable[[int], Build]]:
        holes = self._draw(self.hole, generator, count)
        fasteners = self._draw(self.fastener, generator, count, float(self.problem.depth or 0))
        mate = self.mate and self._draw(self.mate, generator, count)

        def describe(build: int) -> Build:
            return Build(holes.axes(build), fasteners.axes(build), mate.axes(build) if mate else ())

        return self._floating(holes, fasteners, mate) if mate else self._fixed(holes, fasteners), describe

    def _draw(self, process: Process, generator: np.random.Generator, count: int, depth: float = 0) -> _Drawn:
        """Draw random features. With a `depth`, the two ends of each axis are drawn independently."""
        sizes = process.sizes(generator, (len(self.problem.places), count))
        offsets = process.offsets(generator, sizes)
        leans = (offsets - process.offsets(generator, sizes)) / depth if depth else np.zeros_like(offsets)
        return _Drawn(sizes, np.array(self.problem.places)[:, None] + offsets, leans)

    def _floating(self, holes: _Drawn, fasteners: _Drawn, mate: _Drawn) -> Array:
        plays = self._plays(holes.centres, mate.centres, holes.sizes + mate.sizes - 2 * fasteners.sizes)
        passing = (np.minimum(holes.sizes, mate.sizes) - fasteners.sizes).min(axis=0)
        return np.where(passing < 0, np.minimum(plays, passing), plays)

    def _fixed(self, holes: _Drawn, studs: _Drawn) -> Array:
        rooms = holes.sizes - studs.sizes
        if not studs.leans.any():
            return self._plays(holes.centres, studs.centres, rooms)
        # A leaning stud is tightest at one face of the plate or the other.
        faces = np.vstack([studs.centres, studs.centres + studs.leans * float(self.problem.thickness)])
        return self._plays(np.tile(holes.centres, (2, 1)), faces, np.tile(rooms, (2, 1)))

    def _plays(self, holes: Places, pins: Places, rooms: Array) -> Array:
        return least_play(holes - pins, rooms) if self.problem.held else best_poses(holes, pins, rooms).play

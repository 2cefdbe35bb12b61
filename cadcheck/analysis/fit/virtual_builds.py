"""Virtual builds of a fit.

A shift, a lean and a bow all cost twice the difference between the two features' offsets: a leaning or
bowed axis reaches its offset on one side of the zone's middle, and as far on the other.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadcheck.analysis.pattern.best_pose import Places, Reals
from cadcheck.analysis.pattern.problem import Axis
from cadcheck.analysis.statistics.monte_carlo import BLOCK_DRAWS
from cadcheck.analysis.virtual_builds import Process


@dataclass(frozen=True)
class FitFactory:
    internal: Process
    external: Process

    @property
    def batch(self) -> int:
        return BLOCK_DRAWS

    def make(
        self, generator: np.random.Generator, count: int
    ) -> tuple[Reals, Callable[[int], tuple[Axis, Axis]]]:
        cavities, cavity_offsets = _draw(self.internal, generator, count)
        pegs, peg_offsets = _draw(self.external, generator, count)

        def describe(build: int) -> tuple[Axis, Axis]:
            return (
                Axis(float(cavities[build]), complex(cavity_offsets[build])),
                Axis(float(pegs[build]), complex(peg_offsets[build])),
            )

        return cavities - pegs - 2 * np.abs(peg_offsets - cavity_offsets), describe


def _draw(process: Process, generator: np.random.Generator, count: int) -> tuple[Reals, Places]:
    """Mating sizes, with any form error that no envelope holds, and offsets."""
    sizes = process.sizes(generator, (count,))
    offsets = process.offsets(generator, sizes)
    if process.side.form_cost:
        form = float(process.side.form_cost) * np.abs(process.errors(generator, (count,)))
        sizes = sizes - form if process.side.feature.kind.internal else sizes + form
    return sizes, offsets

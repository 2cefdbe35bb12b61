"""Virtual builds of a fit.

A shift, a tilt and a bend all reduce the play by twice the difference between the offsets of the two
features. This is because a tilted or bent axis reaches equally far on both sides of the middle of its zone.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadcheck.analysis.arrays import Array, Places
from cadcheck.analysis.pattern.problem import Axis
from cadcheck.analysis.statistics.monte_carlo import BLOCK_DRAWS
from cadcheck.analysis.virtual.process import Process


@dataclass(frozen=True)
class FitFactory:
    internal: Process
    external: Process

    @property
    def batch(self) -> int:
        return BLOCK_DRAWS

    def make(
        self, generator: np.random.Generator, count: int
    ) -> tuple[Array, Callable[[int], tuple[Axis, Axis]]]:
        internals, internal_offsets = _draw(self.internal, generator, count)
        externals, external_offsets = _draw(self.external, generator, count)

        def describe(build: int) -> tuple[Axis, Axis]:
            return (
                Axis(float(internals[build]), complex(internal_offsets[build])),
                Axis(float(externals[build]), complex(external_offsets[build])),
            )

        return internals - externals - 2 * np.abs(external_offsets - internal_offsets), describe


def _draw(process: Process, generator: np.random.Generator, count: int) -> tuple[Array, Places]:
    """Random mating sizes and offsets. A mating size includes any form error outside the envelope."""
    sizes = process.sizes(generator, (count,))
    offsets = process.offsets(generator, sizes)
    if process.side.form_cost:
        form = float(process.side.form_cost) * np.abs(process.errors(generator, (count,)))
        sizes = sizes - form if process.side.feature.kind.internal else sizes + form
    return sizes, offsets

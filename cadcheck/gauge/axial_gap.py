"""The gap at the end of a pile of parts, along z."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import cadquery as cq
import numpy as np

from cadcheck.errors import GeometryError
from cadcheck.gauge.body import placed_solid
from cadcheck.gauge.contacts.tables import SLIDE
from cadcheck.gauge.depth import stops
from cadcheck.gauge.pair import Pair, first_of
from cadcheck.gauge.poses import Point, point
from cadcheck.precision import KERNEL_MM

_UP = np.array([0.0, 0.0, 1.0])
_REMEDY = "Use --no-cad for the analysis alone."


@dataclass(frozen=True)
class AxialGap:
    distance: float  # Negative where the last part runs into the body.
    contact: Point  # On the body's stop face.


def axial_gap(solids: Sequence[cq.Solid]) -> AxialGap:
    """How far the last solid can rise before the first stops it. Each must rest on the one before."""
    parts = [placed_solid(solid) for solid in solids]
    for number, (lower, upper) in enumerate(pairwise(parts), 1):
        if not Pair(upper, lower).contacts(SLIDE, -KERNEL_MM, KERNEL_MM, -_UP):
            raise GeometryError(f"part {number + 1} does not rest on part {number}", _REMEDY)
    stop = first_of(stops(Pair(parts[-1], parts[0]), SLIDE, _UP, (SLIDE, _UP)))
    if stop is None:
        raise GeometryError("nothing stops the last part, so there is no gap to measure", _REMEDY)
    stop.confirm()
    return AxialGap(stop.value, point(stop.theirs))

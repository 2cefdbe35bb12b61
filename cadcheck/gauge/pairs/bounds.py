"""Lower bounds on the distances between elements, from their spans along and away from an axis.

Two points are at least as far apart in space as in the half-plane of radius and height about any axis. For
planes, and for cylinders and circles on one axis, the bound is the distance itself.
"""

from collections.abc import Sequence

import numpy as np

from cadcheck.gauge.pairs import hulls
from cadcheck.gauge.pairs.elements import Element
from cadcheck.gauge.pairs.hulls import CENTRE, END, NORMAL, RADIUS, SLACK, START
from cadcheck.gauge.pairs.poses import Array, placed
from cadcheck.gauge.thresholds import BOUND_PARALLEL


class Spans:
    """Some elements of a solid, in a pose."""

    def __init__(self, elements: Sequence[Element], pose: Array) -> None:
        self._pieces = hulls.moved(np.vstack([element.hull for element in elements]), pose)
        self._starts = np.cumsum([0, *(len(element.hull) for element in elements[:-1])])
        self._faces = np.array([element.dimension == 2 for element in elements])
        self._cylinders = np.array([element.form == "CYLINDER" for element in elements])
        axes = np.array([np.zeros((2, 3)) if each.axis is None else each.axis for each in elements])
        self.axes = np.stack([placed(axes[:, 0], pose), axes[:, 1] @ pose[:3, :3].T], axis=1)

    def about(self, axis: Array) -> Array:
        """For each element, the box that holds its radii and heights."""
        lows, highs = _piece_spans(self._pieces, *axis)
        low, high = np.minimum.reduceat(lows, self._starts), np.maximum.reduceat(highs, self._starts)
        # A face can come nearer to the axis than its edges do, unless it is a parallel cylinder.
        parallel = self._cylinders & (_sines(self.axes[:, 1], axis[1]) < BOUND_PARALLEL)
        low[self._faces & ~parallel, 0] = 0.0
        return np.stack([low, high], axis=1)


def _piece_spans(pieces: Array, origin: Array, direction: Array) -> tuple[Array, Array]:
    points = np.stack([pieces[:, START], pieces[:, END], pieces[:, CENTRE]]) - origin
    heights = points @ direction
    across = points - heights[..., None] * direction
    radii = np.linalg.norm(across, axis=-1)
    slack, radius = pieces[:, SLACK], pieces[:, RADIUS]
    inner = np.linalg.norm(hulls.nearest_to_origin(across[0], across[1]), axis=-1) - slack
    outer = radii[:2].max(axis=0) + slack
    sines = np.where(radius > 0, _sines(pieces[:, NORMAL], direction), 1.0)
    square = sines < BOUND_PARALLEL
    inner = np.where(square, np.maximum(inner, np.abs(radii[2] - radius)), inner)
    outer = np.where(square, np.minimum(outer, radii[2] + radius), outer)
    bottom, top = heights[:2].min(axis=0) - slack * sines, heights[:2].max(axis=0) + slack * sines
    return np.column_stack([inner, bottom]), np.column_stack([outer, top])


def _sines(directions: Array, other: Array) -> Array:
    sines: Array = np.linalg.norm(directions - np.outer(directions @ other, other), axis=-1)
    return sines

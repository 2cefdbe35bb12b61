"""Tests whether the mean of a process moves.

The run rules cannot decide this, because any long record of a stable process breaks some of them.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import fdtrc

# The chance that a stable process is called drifting, whatever the length of its record.
_FALSE_DRIFT_CHANCE = 0.002
# In a long record, even a very small movement is significant. So the standard deviation of the mean must also
# be at least this share of the short-term standard deviation.
_LEAST_WANDER = 0.25
# Fewer points than this are too few to show drift.
_FEWEST_POINTS_FOR_DRIFT = 8


def drifts(subgroups: Sequence[Sequence[float]]) -> bool:
    """Whether an F test finds a straight trend, or differences between subgroups.

    Individual values are first divided into consecutive blocks, which serve as the subgroups.
    """
    values = np.array([value for group in subgroups for value in group])
    if len(values) < _FEWEST_POINTS_FOR_DRIFT or np.ptp(values) == 0:
        return False
    values = values - values.mean()
    if len(subgroups) < len(values):
        blocks = np.split(values, np.cumsum([len(group) for group in subgroups])[:-1])
    else:
        blocks = np.array_split(values, math.isqrt(len(values)))
    order = np.arange(len(values)) - (len(values) - 1) / 2
    trend = float(order @ values) ** 2 / float(order @ order)
    between = sum(len(block) * float(block.mean()) ** 2 for block in blocks)
    total = float(values @ values)
    tests = ((trend, 1), (between, len(blocks) - 1))
    return any(_stands_out(*test, total, len(values), _FALSE_DRIFT_CHANCE / len(tests)) for test in tests)


def _stands_out(explained: float, freedom: int, total: float, count: int, chance: float) -> bool:
    """Whether the `explained` part of the `total` sum of squares is both significant and large enough."""
    left = count - 1 - freedom
    noise = (total - explained) / left
    if noise <= 0:
        return True
    wander = (explained - freedom * noise) / count
    return wander > _LEAST_WANDER**2 * noise and bool(
        fdtrc(freedom, left, explained / freedom / noise) < chance
    )

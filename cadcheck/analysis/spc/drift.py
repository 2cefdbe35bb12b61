"""Whether a process's mean moves. Run rules cannot say: any long stable record breaks some."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import fdtrc

# The chance that a stable process is called drifting, whatever the length of its record.
FALSE_DRIFT_CHANCE = 0.002
# A long record proves even a trivial wander. It counts once the mean's own standard deviation is this
# share of the short-term one.
LEAST_WANDER = 0.25
# Fewer points than this say nothing about drift.
FEWEST_POINTS_FOR_DRIFT = 8


def drifts(subgroups: Sequence[Sequence[float]]) -> bool:
    """F tests for a straight trend, and for differences between subgroups or runs of individuals."""
    values = np.array([value for group in subgroups for value in group])
    if len(values) < FEWEST_POINTS_FOR_DRIFT or np.ptp(values) == 0:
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
    return any(_stands_out(*test, total, len(values), FALSE_DRIFT_CHANCE / len(tests)) for test in tests)


def _stands_out(explained: float, freedom: int, total: float, count: int, chance: float) -> bool:
    left = count - 1 - freedom
    noise = (total - explained) / left
    if noise <= 0:
        return True
    wander = (explained - freedom * noise) / count
    return wander > LEAST_WANDER**2 * noise and bool(
        fdtrc(freedom, left, explained / freedom / noise) < chance
    )

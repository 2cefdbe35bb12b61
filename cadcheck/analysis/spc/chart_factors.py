"""The factors of range charts, from their definitions."""

from functools import cache

import numpy as np
from scipy.integrate import simpson
from scipy.special import ndtr


@cache
def range_factors(size: int) -> tuple[float, float]:
    """d2 and d3: the mean and standard deviation of the range of `size` standard normal values."""
    step = 0.01
    least = np.arange(-8, 8, step)
    width = np.arange(0, 12, step)[:, None]
    density = np.exp(-(least**2) / 2) / np.sqrt(2 * np.pi)
    longer = 1 - size * step * (density * (ndtr(least + width) - ndtr(least)) ** (size - 1)).sum(axis=1)
    mean, square = (float(simpson(weight * longer, dx=step)) for weight in (1, 2 * width[:, 0]))
    return mean, (square - mean**2) ** 0.5

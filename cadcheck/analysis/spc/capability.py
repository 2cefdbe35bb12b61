"""Capability indices."""

from cadcheck.analysis.statistics.term import SIGMAS
from cadcheck.drawing.size import Size


def capability(size: Size, mean: float, sigma: float) -> tuple[float, float] | tuple[None, None]:
    """Cp and Cpk where `sigma` is the short-term spread, or Pp and Ppk where it is the overall spread.

    A process with no spread has no indices.
    """
    if not sigma:
        return None, None
    margin = min(mean - float(size.lo), float(size.hi) - mean)
    return float(size.half_band) / (SIGMAS * sigma), margin / (SIGMAS * sigma)

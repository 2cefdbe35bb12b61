"""Capability indices."""

from cadcheck.analysis.statistics.term import SIGMAS
from cadcheck.drawing.size import Size


def capability(size: Size, mean: float, sigma_within: float, sigma_overall: float) -> dict[str, float]:
    """Cp and Cpk from the short-term spread, Pp and Ppk from the overall one. No spread gives no index."""
    margin = min(mean - float(size.lo), float(size.hi) - mean)
    indices: dict[str, float] = {}
    for name, sigma in (("cp", sigma_within), ("pp", sigma_overall)):
        if sigma:
            indices |= {name: float(size.half_band) / (SIGMAS * sigma), f"{name}k": margin / (SIGMAS * sigma)}
    return indices

"""The figures of a Monte Carlo. Every interval is at 95% confidence."""

from collections.abc import Mapping
from dataclasses import field

from cadcheck.values.block import Block


class MonteCarloValues(Block):
    """The spread of seeded random assemblies. Rejects are counted where there are bounds."""

    draws: int
    seed: int
    mean: float
    mean_interval: tuple[float, float] | None = None  # One draw has no interval and no sigma.
    sigma: float | None = None
    min: float
    max: float
    rejects: int | None = None
    ppm: float | None = None
    ppm_interval: tuple[float, float] | None = None


class VirtualBuildValues(MonteCarloValues):
    """Random assemblies with geometric errors. With no requirement, a reject is one that will not fit."""

    rejects: int = field()
    ppm: float = field()
    ppm_interval: tuple[float, float] = field()
    share_assembled: float
    share_assembled_interval: tuple[float, float]
    tightest: Mapping[str, float]  # The least plays, by their rank from "1".

    def too_few_for(self, allowed_ppm: float) -> bool:
        """Whether the reject rate is within that allowed, but the draws are too few to prove it."""
        return self.ppm <= allowed_ppm < self.ppm_interval[1]

    def proves_at_most(self, allowed_ppm: float) -> bool:
        """A pass needs the whole confidence interval to lie within the rate allowed."""
        return self.ppm_interval[1] <= allowed_ppm


class VirtualBuildsMeasured(Block):
    """The plays of the tightest virtual builds, measured on their solids."""

    tightest: Mapping[str, float]
